"""What the explorers of Z share, so that the same thing looks the same in each."""

from collections.abc import Sequence

from scipy.optimize import OptimizeResult

from ...core.result import Status
from ...problems import Problem
from ...trisection import universal_trisection_search
from ..controls import IntSlider
from ..effort import affordable
from ..style import BLACK, BLUE, GREEN, ORANGE, PURPLE, RED, SKY

H = IntSlider("h, steepness", 3, 2, 12)
CONSTANT_COLOURS = (BLACK, BLUE, SKY, GREEN, ORANGE, RED, PURPLE)  # L = 1, 3, 9, ...; the last serves onward


def run_Z(
    problem: Problem, h: int, budget: int, k: int | None = None, features: Sequence[str] = ("F2",)
) -> OptimizeResult:
    maxfun = affordable(problem, budget)
    return universal_trisection_search(
        problem.func,
        problem.bounds,
        h=h,
        k=k,
        features=features,
        maxfun=maxfun,
        vectorized=problem.vectorized,
    )


def cap_in_words(result: OptimizeResult, n: int) -> str:
    """Says so when the first n points are all that the explorer could afford."""
    cut = result.status == Status.BUDGET and n == result.nfev
    return f" The last diagonal is cut short by this explorer's cap of {n:,} evaluations." if cut else ""
