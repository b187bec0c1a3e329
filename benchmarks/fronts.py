"""pareto_search at its defaults beside pymoo's NSGA-II, which gets the same number of evaluations.

python -m benchmarks fronts [SEEDS [MAXFUN [NAME ...]]]. Needs the extra `bench`.
"""

import time
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import NonlinearConstraint, OptimizeResult
from scipy.spatial import KDTree

from globopt_lib import pareto_search
from globopt_lib.core.types import Array
from globopt_lib.diffusion.pareto import non_dominated

from .measure import header, row

NAMES = "zdt1 zdt2 zdt3 bnh tnk zdt4 zdt6 dtlz1 dtlz2 dtlz5 dtlz7 osy srn kursawe welded_beam truss2d carside"
T = np.linspace(0, 1, 4001)


def load(name: str) -> Any:
    from pymoo.problems import get_problem, multi

    return multi.SRN() if name == "srn" else get_problem(name)


def part(problem: Any, key: str, xs: Array) -> Array:
    """The objectives "F" or constraints "G" at the rows of xs, without the overhead of pymoo's wrapper."""
    out: dict[str, Any] = {}
    with np.errstate(all="ignore"):
        problem._evaluate(xs, out)
    return np.column_stack(out[key]) if isinstance(out[key], list) else out[key]


def padded(first: Array, rest: float, size: int) -> Array:
    return np.c_[first, np.full((len(first), size - np.size(first[0])), rest)]


def tnk_set() -> Array:
    angle = T * np.pi / 2
    return np.sqrt(1 + 0.1 * np.cos(16 * angle) + 1e-12)[:, None] * np.c_[np.sin(angle), np.cos(angle)]


def osy_set() -> Array:
    """The five pieces in Deb, Multi-Objective Optimization using Evolutionary Algorithms, 2001."""
    corners = [
        ([5, 1, 1, 0, 5, 0], [5, 1, 5, 0, 5, 0]),
        ([5, 1, 1, 0, 1, 0], [5, 1, 5, 0, 1, 0]),
        ([4.056, 2.056 / 3, 1, 0, 1, 0], [5, 1, 1, 0, 1, 0]),
        ([0, 2, 1, 0, 1, 0], [0, 2, 3.732, 0, 1, 0]),
        ([0, 2, 1, 0, 1, 0], [1, 1, 1, 0, 1, 0]),
    ]
    return np.vstack([np.linspace(a, b, 2000) for a, b in corners])


def grid(*sides: Array) -> Array:
    return np.stack(np.meshgrid(*sides), axis=-1).reshape(-1, len(sides))


# Points that include the Pareto set, densely. For the other problems all the runs together stand in.
SETS: dict[str, Callable[[int], Array]] = {
    **dict.fromkeys(["zdt1", "zdt2", "zdt3", "zdt4", "zdt6"], lambda d: padded(np.r_[T, T**2 / 100], 0, d)),
    **dict.fromkeys(["dtlz1", "dtlz2", "dtlz5"], lambda d: padded(grid(T[::20], T[::20]), 0.5, d)),
    "dtlz7": lambda d: padded(grid(T[::16], T[::16]), 0, d),
    "bnh": lambda d: np.c_[5 * T, np.minimum(5 * T, 3)],
    "tnk": lambda d: tnk_set(),
    "osy": lambda d: osy_set(),
    "srn": lambda d: grid(-5 + 6.5 * T[::10], 2.5 + 12.5 * T[::2]),
}


def reference(name: str, found: list[Array]) -> Array:
    """The true front, thinned to one point in each cell of a fine grid so that all its parts count alike."""
    problem = load(name)
    if name in SETS:
        xs = SETS[name](problem.n_var)
        xs = xs[(part(problem, "G", xs) <= 1e-9).all(axis=1)] if problem.n_ieq_constr else xs
        found = [part(problem, "F", xs).round(12)]
    F = np.vstack(found)
    F = F[non_dominated(F)]
    cells = np.floor((F - F.min(axis=0)) / np.ptp(F, axis=0) * (1000 if problem.n_obj == 2 else 80))
    return F[np.unique(cells, axis=0, return_index=True)[1]]


def igd(F: Array, truth: Array) -> float:
    """The mean distance from the true front to the nearest row of F, where the front is 1 wide each way."""
    extent = np.ptp(truth, axis=0)
    return float(KDTree(F / extent).query(truth / extent)[0].mean())


def ours(name: str, seed: int, maxfun: int) -> OptimizeResult:
    problem, rng = load(name), np.random.default_rng(seed)
    limits = NonlinearConstraint(lambda x: part(problem, "G", x[None])[0], -np.inf, 0)
    return pareto_search(
        lambda x: part(problem, "F", x.T).T,
        rng.uniform(problem.xl, problem.xu),
        bounds=np.c_[problem.xl, problem.xu],
        constraints=limits if problem.n_ieq_constr else (),
        vectorized=True,
        maxfun=maxfun,
        rng=rng,
    )


def nsga2(name: str, seed: int, evaluations: int) -> Array:
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.optimize import minimize

    with np.errstate(all="ignore"):
        return minimize(load(name), NSGA2(pop_size=100), ("n_eval", evaluations), seed=seed).F


def main(seeds: str = "3", maxfun: str = "200000", *names: str) -> None:
    header("problem", "evaluations", "IGD, median", "worst", "NSGA-II, median", "success", "time ratio")
    for name in names or NAMES.split():
        start = time.process_time()
        runs = [ours(name, seed, int(maxfun)) for seed in range(int(seeds))]
        middle = time.process_time()
        rivals = [nsga2(name, seed, run.nfev) for seed, run in enumerate(runs)]
        ratio = (middle - start) / (time.process_time() - middle)
        truth = reference(name, [run.fun for run in runs] + rivals)
        mine, theirs = [igd(run.fun, truth) for run in runs], [igd(F, truth) for F in rivals]
        figures = (f"{value:.4f}" for value in (np.median(mine), max(mine), np.median(theirs)))
        cost, won = np.median([run.nfev for run in runs]), sum(run.success for run in runs)
        row(name + "*" * (name not in SETS), f"{cost:,.0f}", *figures, f"{won} of {seeds}", f"{ratio:.2f}")
