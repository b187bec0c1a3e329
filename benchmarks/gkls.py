"""Mean trials of `minimize` and of SciPy's DIRECT until one is near the minimizer of a GKLS function.

python -m benchmarks gkls [FIRST LAST [CLASSES]], as in `gkls 31 60 4,5`. Develop on functions 1 to 30.
"""

import math
from functools import partial

import numpy as np

from globopt_lib.problems.gkls import gkls_problem
from globopt_lib.studies.lera.experiments import trials_until

from .kept import kept
from .measure import header, row
from .peers import DIRECTS, Solve, ours, with_version

BUDGET = 90_000  # Lera and Sergeyev's, as are the radii of the balls


def trials(solve: Solve, class_number: int, numbers: range) -> list[int]:
    """A run that never arrives counts as BUDGET."""
    return [_trials(solve, class_number, number) for number in numbers]


def _trials(solve: Solve, class_number: int, number: int) -> int:
    problem, rng = gkls_problem(class_number, number), np.random.default_rng([class_number, number])
    centre, rho = problem.solutions[0].tolist(), (0.01 if class_number <= 4 else 0.02) * math.sqrt(problem.d)
    return trials_until(
        lambda y, _: math.dist(y.tolist(), centre) <= rho,
        problem.func,
        lambda f: solve(f, np.array(problem.bounds, dtype=float), BUDGET, rng),
        BUDGET,
    )["trials"]


def main(first: str = "31", last: str = "100", classes: str = "1,2,3,4,5,6") -> None:
    numbers = range(int(first), int(last) + 1)
    header("class", "minimize", *DIRECTS, "ratio to the better")
    for c in map(int, classes.split(",")):
        runs = [trials(ours, c, numbers)] + [
            kept(f"gkls {with_version(name)} {c} {first} {last}", partial(trials, solve, c, numbers))
            for name, solve in DIRECTS.items()
        ]
        means, misses = np.mean(runs, axis=1), np.equal(runs, BUDGET).sum(axis=1)
        cells = [
            f"{mean:,.0f}" + (f" ({n} missed)" if n else "") for mean, n in zip(means, misses, strict=True)
        ]
        row(c, *cells, f"{means[0] / means[1:].min():.2f}")
