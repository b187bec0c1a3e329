from globopt_lib import hilbert_search
from tests.contract.solvers import Case

BAD = (
    ("variant", "ALL"),
    ("r", 1),
    ("eps", -1),
    ("delta", 0),
    ("xi", 0),
    ("level", 0),
    ("level", 27),
    ("gamma", 2),
    ("L", 0),
    ("target", [0, 0, 0]),
    ("rho", 0.1),
)
DEEP = {"r": 1.5, "delta": 1e-300}

# Between them, these two set each switch both ways.
CASES = [
    Case("ALI", hilbert_search, {"maxfun": 600}, bad=BAD, deep=DEEP, huge={"r": 1e6}),
    Case("AG", hilbert_search, {"variant": "AG", "r": 1.5, "maxfun": 600}, deep=DEEP, huge={"r": 1e6}),
]
