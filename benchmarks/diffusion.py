"""A path of 1,500 steps on Problem 1, and the cost per path when paths are batched."""

from functools import partial

import numpy as np

from globopt_lib.diffusion import Ensemble, diffusion_search
from globopt_lib.problems.schaffler import PROBLEMS

from .measure import header, row, seconds

PROBLEM, STEPS = PROBLEMS[1], 1500
VERSIONS = {
    "semi-implicit": {},
    "explicit": {"hess": None},
    "explicit, central differences": {"hess": None, "jac": None},
    "explicit, active set in a box": {"hess": None, "bounds": PROBLEMS[15].limits},
}


def ensemble(count: int) -> None:
    start = np.tile(PROBLEM.x0[:, None], count)
    paths = Ensemble(lambda x, which: PROBLEM.jac(x), start, eps=1, h_max=1 / 64, rng=0)
    for _ in range(STEPS):
        paths.advance()


def main() -> None:
    header("version", "time per path")
    for name, changes in VERSIONS.items():
        run = partial(diffusion_search, **PROBLEM.arguments | changes, eps=1, maxiter=STEPS, rng=0)
        row(name, f"{1000 * seconds(run):.0f} ms")
    row("explicit, 1,000 paths at once", f"{seconds(partial(ensemble, 1000), 1):.2f} ms")
