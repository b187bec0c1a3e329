from globopt_lib import trisection_search, universal_trisection_search
from tests.contract.solvers import Case

CASES = [
    Case(
        "S",
        trisection_search,
        required={"L": 12, "k": 6},
        bad=(("L", 0), ("L", float("nan")), ("k", 0), ("k", 2.5)),
        deep={"L": 1, "k": 10**9},
        huge={"k": 10**9},
        units=lambda s, c: {"L": 12 * c / s.max()},
    ),
    Case(
        "Z",
        universal_trisection_search,
        options={"maxfun": 1500},
        bad=(("h", 0), ("k", -1), ("alpha", 1.5), ("L1", -1), ("features", "F4")),
        deep={"h": 10**9, "k": 10**6},
        huge={"k": 10**9},
    ),
]
