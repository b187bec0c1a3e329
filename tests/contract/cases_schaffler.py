from globopt_lib import diffusion_search
from tests.contract.solvers import Case

BAD = (
    ("eps", -1),
    ("eps", float("nan")),
    ("delta", 0),
    ("h_max", 0),
    ("maxiter", 2.5),
    ("polish", -1),
    ("scheme", "implicit"),
    ("control", "none"),
    ("method", "barrier"),
    ("c", (10, 1)),
    ("gamma", 0),
)
HUGE = {"maxiter": 10**9}
VERSIONS = {
    "diffusion": {},
    "diffusion-semi-implicit-slack": {"scheme": "semi-implicit", "method": "slack", "control": "bridge"},
    "diffusion-penalty": {"method": "penalty", "polish": 2},
}

CASES = [
    Case(
        name,
        diffusion_search,
        options={"maxiter": 25} | options,
        required={"eps": 0.5},
        bad=BAD,
        huge=HUGE,
        path=True,
        units=lambda s, c: {"eps": 0.5 * c**0.5},
    )
    for name, options in VERSIONS.items()
]
CASES += [Case("diffusion-own-eps", diffusion_search, {"maxiter": 25, "polish": 2}, huge=HUGE, path=True)]
