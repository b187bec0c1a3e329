"""The runs behind Horn's tables."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...core import checks
from ...problems import CLASSIC, Problem
from ...trisection import BANACH_MAZUR, BrownianPath, local_error, minimize_path, universal_trisection_search
from ..store import Row
from ..study import Study, problems_named
from . import printed

ALPHAS = (0.1, 0.2, 0.3, 0.4, 0.49, 0.6, 0.8, 1.0)


def _values(problems: Sequence[Any] = tuple(CLASSIC), budgets: Sequence[int] = printed.BUDGETS) -> list[Row]:
    budgets = [checks.integer("budgets", n) for n in budgets]
    return [{"problem": problem, "budgets": budgets} for problem in problems_named(problems, CLASSIC)]


def _versions(
    problems: Sequence[Any] = tuple(CLASSIC),
    budgets: Sequence[int] = printed.BUDGETS,
    h: Sequence[int] = printed.H,
) -> list[Row]:
    versions = [{"features": features, "h": each} for features in printed.RANK_SUMS for each in h]
    return [task | version for task in _values(problems, budgets) for version in versions]


def _banach_mazur(budgets: Sequence[int] = tuple(printed.BANACH_MAZUR)) -> list[Row]:
    return _values([BANACH_MAZUR], budgets)


def _best_values(
    rng: np.random.Generator, problem: Problem, budgets: list[int], h: int = 3, features: str = "F2"
) -> list[Row]:
    """One run serves every budget, since a shorter run is the start of a longer one."""
    result = universal_trisection_search(
        problem.func,
        problem.bounds,
        h=h,
        features=[] if features == "none" else features.split(),
        maxfun=max(budgets),
        vectorized=problem.vectorized,
    )
    return [{"n": n, "best": np.fmin.reduce(result.fs[:n])} for n in budgets]


def _wiener(
    alphas: Sequence[float] = ALPHAS, batches: int = 20, budgets: Sequence[int] = tuple(printed.MEAN_ERRORS)
) -> list[Row]:
    batches, budgets = checks.integer("batches", batches), [checks.integer("budgets", n) for n in budgets]
    return [{"alpha": alpha, "budgets": budgets} for alpha in alphas for _ in range(batches)]


def _wiener_h(
    h: Sequence[int] = (3, 6, 12), batches: int = 3, budgets: Sequence[int] = tuple(printed.MEAN_ERRORS)
) -> list[Row]:
    return [
        task | {"h": checks.integer("h", each)} for each in h for task in _wiener([0.49], batches, budgets)
    ]


def _local_errors(rng: np.random.Generator, alpha: float, budgets: list[int], h: int = 3) -> list[Row]:
    """(5.11) for a batch of 50 paths: the mean of the local errors and of their squares, and the median."""
    runs = [minimize_path(BrownianPath(rng), max(budgets), alpha=alpha, h=h) for _ in range(50)]
    errors = {n: np.array([local_error(r.xs[: n + 1, 0], r.fs[: n + 1]) for r in runs]) for n in budgets}
    return [
        {"n": n, "paths": len(e), "error": e.mean(), "square": (e**2).mean(), "typical": np.median(e)}
        for n, e in errors.items()
    ]


STUDIES = [
    Study("horn-versions", "Horn's Table 4.1: 48 versions of Z on 13 functions", _versions, _best_values),
    Study("horn-values", "Horn's Table 4.2: best values of Z(3,·) with F2", _values, _best_values),
    Study("horn-banach-mazur", "Horn's Table 5.1: the Banach–Mazur distance", _banach_mazur, _best_values),
    Study("horn-wiener", "Horn's Table 5.2: mean errors on Brownian paths", _wiener, _local_errors),
    Study("horn-wiener-h", "The same at α = 0.49, for several h", _wiener_h, _local_errors),
]
