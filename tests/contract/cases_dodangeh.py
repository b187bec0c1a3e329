from globopt_lib import direct_search
from tests.contract.solvers import Case

BAD = {"step": 0, "C": 0, "p": 1, "beta": 1, "gamma": 0.5, "step_max": 0, "step_tol": -1}
BAD |= {"f_target": float("nan"), "polling": "best", "directions": "diagonal", "search": "newton"}

CASES = [
    Case(
        "direct",
        direct_search,
        bad=(*BAD.items(), ("directions", 2), ("x_scale", "box"), ("step", "long")),
        deep={"step_tol": 0},
        huge={"step_tol": 0},
    ),
    Case(
        "direct-search-step",
        direct_search,
        options={"search": "pattern", "polling": "random", "gamma": 2, "step_max": 4},
        units=lambda s, c: {"step_max": 4 * s.max()},
        deep={"step_tol": 0},
        huge={"step_tol": 0, "directions": "rotated"},
    ),
]
