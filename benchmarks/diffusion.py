"""A path of 1,500 steps on Problem 1, the cost per path in a batch, and three designs without eps."""

from functools import partial

import numpy as np

from globopt_lib.diffusion import Ensemble, diffusion_search
from globopt_lib.problems.designs import DESIGNS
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


def designs(runs: int = 10) -> None:
    """At the defaults, from random starts. A run counts if feasible and within 1e-5 of the optimum."""
    header("design", "solved", "success while infeasible", "median nfev", "median ncev")
    for name, (func, bounds, constraints, minimum) in DESIGNS.items():
        starts = np.random.default_rng(0).uniform(*np.transpose(bounds), (runs, len(bounds)))
        search = partial(diffusion_search, func, bounds=bounds, constraints=constraints)
        results = [search(x0, rng=seed) for seed, x0 in enumerate(starts)]
        solved = sum(r.maxcv < 1e-6 and abs(r.fun / minimum - 1) < 1e-5 for r in results)
        false = sum(r.success and r.maxcv >= 1e-6 for r in results)
        counts = (f"{np.median([r[key] for r in results]):,.0f}" for key in ("nfev", "ncev"))
        row(name, f"{solved}/{runs}", str(false), *counts)


def main() -> None:
    header("version", "time per path")
    for name, changes in VERSIONS.items():
        run = partial(diffusion_search, **PROBLEM.arguments | changes, eps=1, maxiter=STEPS, rng=0)
        row(name, f"{1000 * seconds(run):.0f} ms")
    row("explicit, 1,000 paths at once", f"{seconds(partial(ensemble, 1000), 1):.2f} ms")
    designs()
