"""How much of a user's function an explorer can afford, so that a slow one cannot freeze the kernel."""

import time
from functools import lru_cache

import numpy as np

from ..problems import Problem

SECONDS = 2.0  # for one run, or for one background


def affordable(problem: Problem, wanted: int, runs: int = 1) -> int:
    """`wanted` evaluations for each of `runs` runs, or fewer if they would take too long."""
    cost = _seconds_per_point(problem) * runs
    return wanted if wanted * cost <= SECONDS else min(wanted, max(int(SECONDS / cost), 9))


@lru_cache(maxsize=32)
def _seconds_per_point(problem: Problem) -> float:
    """The fastest of three probes, which a busy machine or a first call's set-up cannot spoil."""
    count = 64 if problem.vectorized else 1
    points = problem.box.from_unit(np.linspace(0.4, 0.6, count)[:, None] * np.ones(problem.box.d))
    times = []
    for _ in range(3):
        start = time.perf_counter()
        problem.values(points)
        times.append(time.perf_counter() - start)
    return min(times) / count
