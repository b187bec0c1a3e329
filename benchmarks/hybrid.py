"""The own cost of `minimize` for each evaluation, and what each of its ingredients is worth.

python -m benchmarks hybrid [cost | ingredients [D [GKLS_CLASSES]]]
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.random import Generator
from scipy.optimize import dual_annealing

from globopt_lib import minimize
from globopt_lib.core.types import Array, Objective
from globopt_lib.hybrid import INGREDIENTS, dissect

from . import bbob, gkls
from .measure import header, row, seconds


def ripples(x: Array) -> float:
    """Many valleys, so that descents, the dearest part, take their full share."""
    return float(((x - 0.3) ** 2 - np.cos(5 * x)).sum())


def microseconds(solve: Callable[..., object], d: int, n: int) -> float:
    """For each evaluation, less the time of f itself."""
    x, repeats = np.zeros(d), 3 if n < 10_000 else 1
    run = seconds(lambda: solve(ripples, [(-4, 5)] * d, maxfun=n), repeats)
    return 1e6 * (run - seconds(lambda: [ripples(x) for _ in range(n)], repeats)) / n


def cost() -> None:
    header("d", "evaluations", "µs, minimize", "µs, dual_annealing", "ratio")
    for d, n in ((2, 1000), (5, 2500), (5, 25_000), (10, 2500), (20, 2500)):
        solvers = partial(minimize, rng=0), partial(dual_annealing, seed=0, maxiter=n)
        mine, theirs = (microseconds(solve, d, n) for solve in solvers)
        row(d, f"{n:,}", f"{mine:.0f}", f"{theirs:.0f}", f"{mine / theirs:.1f}")


def _less(without: list[str], f: Objective, bounds: Array, budget: int, rng: Generator) -> None:
    dissect(f, bounds, without=without, maxfun=budget, rng=rng)


def ingredients(d: str = "3", classes: str = "1,2,3") -> None:
    numbers = [int(c) for c in classes.split(",")]
    header("without", f"BBOB, d = {d}, instance 11", *(f"GKLS class {c}, 31 to 50" for c in numbers))
    for without in ([], *([name] for name in INGREDIENTS)):
        solve = partial(_less, without)
        trials = [np.mean(gkls.trials(solve, c, range(31, 51))) for c in numbers]
        row(*without or ["nothing"], bbob.cell(np.array(bbob.shares(solve, int(d), 11))), *map(round, trials))


def main(part: str = "", *sample: str) -> None:
    if part not in ("", "cost", "ingredients"):
        raise SystemExit(f"There is no part {part!r}. Choose cost or ingredients.")
    if part != "ingredients":
        cost()
        print()
    if part != "cost":
        ingredients(*sample)
