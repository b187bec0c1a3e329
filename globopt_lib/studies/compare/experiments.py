"""Every method on every problem of a set."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...core import checks
from ...problems import CLASSIC, Problem
from ...problems.gkls import gkls_problem
from ..store import Row
from ..study import Study, problems_named
from .methods import METHODS, RANDOMIZED, Method, run_method

# In units of d + 1 evaluations, the price of one gradient by differences.
BUDGETS = (1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 70, 100, 150, 200, 300, 500, 700, 1000)
GKLS = {f"gkls-{c}-{n}": (c, n) for c in (1, 2, 3, 4) for n in range(1, 11)}


def problems_of(given: Sequence[Any]) -> list[Problem]:
    """Keys of CLASSIC or GKLS, or problems."""
    catalogue = CLASSIC | {key: gkls_problem(*numbers) for key, numbers in GKLS.items() if key in given}
    return problems_named(given, catalogue)


def _tasks(
    problems: Sequence[Any] = (*CLASSIC, *GKLS), methods: Sequence[str] = tuple(METHODS), seeds: int = 3
) -> list[Row]:
    tasks = [
        {"problem": problem, "method": checks.choice("methods", method, METHODS)}
        for problem in problems_of(problems)
        for method in methods
        for _ in range(checks.integer("seeds", seeds) if method in RANDOMIZED else 1)
    ]
    # A task's seed goes by its place. With `minimize` last, the others run the same with and without it.
    return sorted(tasks, key=lambda task: task["method"] == "minimize")


def measure(rng: np.random.Generator, problem: Problem, method: str | Method) -> Row:
    """The best value of one run after each of BUDGETS."""
    counts = (problem.d + 1) * np.array(BUDGETS)
    fs = run_method(method, problem, int(counts[-1]), rng).fs
    best = np.minimum.accumulate(np.fmin(fs, np.inf))[np.minimum(counts, len(fs)) - 1]
    midpoint = problem.values((problem.box.lower + problem.box.upper) / 2)[0]
    return {"d": problem.d, "minimum": problem.minimum, "midpoint": midpoint, "best": best}


STUDIES = [Study("compare", "Our methods beside SciPy on 13 classic and 40 GKLS functions", _tasks, measure)]
