"""What the explorers of random paths share, so that the same thing looks the same in each."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from scipy.optimize import OptimizeResult

from ...core.result import Status
from ...core.types import Array
from ...diffusion import diffusion_search
from ...problems import Problem
from ...problems.schaffler import SmoothProblem
from ..controls import Choice, LogSlider, Stops
from ..effort import affordable
from ..landscape import draw_points, sampled, value_range
from ..style import BLUE, START

PATH: dict[str, Any] = {"color": BLUE, "lw": 0.8}
H_MAX: Choice = Stops(
    "h_max, longest step", "1/64", {f"1/{n}": 1 / n for n in (1024, 256, 64, 16, 4)} | {"1": 1.0}
)


def noise(value: float, low: float, high: float) -> LogSlider:
    return LogSlider("ε, noise", value, low, high)


def tolerance(value: float, low: float, high: float) -> LogSlider:
    return LogSlider("δ, tolerance", value, low, high)


def follow(problem: Problem, x0: Array, **settings: Any) -> OptimizeResult:
    """An unpolished path. A problem without derivatives of its own is kept in its box, by explicit steps."""
    plain: dict[str, Any] = {"func": problem.func, "bounds": problem.bounds, "vectorized": problem.vectorized}
    given: dict[str, Any] = problem.arguments if isinstance(problem, SmoothProblem) else plain
    given.update(x0=x0, polish=0, maxfun=affordable(problem, 60_000), **settings)
    return diffusion_search(**given)


def draw_path(ax: Axes, xs: Array, fs: Array) -> None:
    draw_points(ax, xs, fs, marker="", ls="-", **PATH)
    draw_points(ax, xs[:1], fs[:1], **START)


def stage_values(ax: Axes, problem: Problem, steps: int, share: float = 0.6) -> None:
    """For `stage`: f against the step, up to the level below which this share of the picture lies."""
    low, high = value_range(problem)
    level = min(float(np.nanquantile(sampled(problem)[2], share)), high)
    span = (level if level > low else high) - low
    ax.set(title="f along the path", xlabel="j, step", ylabel="f")
    ax.set(xlim=(0, steps), ylim=(low - 0.04 * span, low + span))


def early_end(result: OptimizeResult) -> str:
    """For a readout: why the path is shorter than asked for, if it is."""
    if result.status == Status.BUDGET:
        return f" This explorer's cap of evaluations ends the path at step {result.nit:,}."
    return "" if result.success else f" {result.message}"
