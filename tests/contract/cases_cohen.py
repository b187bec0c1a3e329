from globopt_lib import dyadic_search, few_variables_search, universal_dyadic_search
from tests.contract.solvers import Case

CASES = [
    Case(
        "CORE",
        dyadic_search,
        required={"M": 8, "k": 7},
        bad=(("M", 0), ("M", float("nan")), ("k", -1), ("k", 2.5), ("r", 0), ("r", 5)),
        deep={"M": 1, "k": 10**9},
        huge={"k": 10**9},
        units=lambda s, c: {"M": 8 * c / s.max()},
    ),
    Case(
        "CORE-cubic",
        dyadic_search,
        required={"M": 1, "k": 4},
        options={"r": 4},
        huge={"k": 10**9},
        units=lambda s, c: {"M": c / s.max() ** 4},
    ),
    Case(
        "UNIV",
        universal_dyadic_search,
        options={"R": 4},
        bad=(("R", 0), ("R", 2.5), ("r", 5), ("M0", 0)),
        deep={"R": 10},
        huge={"R": 10**9},
    ),
    Case(
        "HDUNIV",
        few_variables_search,
        required={"active": 2},
        options={"R": 4},
        bad=(("active", 0), ("active", 7), ("R", 0), ("r", 5), ("M0", -1)),
        deep={"R": 10},
        huge={"R": 10**9},
    ),
]
