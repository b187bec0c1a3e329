"""Section 5.2: Z(h, α, ·) on a Brownian path, and its mean error."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from scipy.optimize import OptimizeResult

from ...core.types import Array
from ...studies.horn.experiments import ALPHAS
from ...studies.horn.printed import MEAN_ERRORS
from ...studies.horn.tables import mean_errors
from ...trisection import BrownianPath, local_error, minimize_path
from ..controls import SEED, IntSlider, stops
from ..explorer import Explorer
from ..landscape import draw_best, draw_points
from ..parts import dot, legend, log_axes
from ..style import BLACK, BLUE, GREY, ORANGE

MOST = 1600
TIMES = np.linspace(0, 1, 1025)[:, None]
_mean_errors = lru_cache(len(ALPHAS))(mean_errors)  # each call reads the study's file


class Searched(NamedTuple):
    run: OptimizeResult
    outline: Array  # the path at TIMES
    means: pd.DataFrame


class BrownianSearch(Explorer):
    """The points of Z(3, α, ·) on one path, beside the mean error over 1,000 paths."""

    controls = {
        "alpha": stops("α, Hölder exponent", 0.49, ALPHAS),
        "n": IntSlider("n, evaluations", 200, 10, MOST, step=10, play=True),
        "seed": SEED,
    }
    shown = ("alpha", "n")

    def compute(self, alpha: float, seed: int) -> Searched:
        path = BrownianPath(seed)
        outline = np.array([path(t) for t in TIMES])  # drawn first, so that every α meets the same picture
        return Searched(minimize_path(path, MOST, alpha=alpha), outline, _mean_errors(alpha))

    def stage(self, figure: Figure) -> Any:
        left, right = figure.subplots(1, 2, width_ratios=(1.3, 1))
        left.set(title="A Brownian path", xlim=(0, 1), ylim=(-0.2, 2.6), xlabel="x")
        left.set(ylabel="height above the lowest known value")
        log_axes(right)
        right.set(title="Mean error", xlim=(8, 2400), ylim=(1e-6, 1), xlabel="n, evaluations", ylabel="error")
        mean, spread = np.transpose(list(MEAN_ERRORS.values()))
        right.errorbar(list(MEAN_ERRORS), mean, 2 * spread, fmt="s", color=ORANGE, ms=5, lw=1)
        right.plot([8, 2400], 0.4 / np.sqrt([8, 2400]), color=GREY, ls=":")
        ours = {
            "ours ± 2 s.e., with fit": dot(BLUE) | {"ls": "-"},
            "this path": {**dot(BLACK), "marker": "D"},
        }
        others = {"Horn, α = 0.49": {**dot(ORANGE), "marker": "s"}, "slope −1/2": {"color": GREY, "ls": ":"}}
        legend(figure, ours | others)
        return left, right

    def draw(self, axes: Any, result: Searched, n: int) -> str:
        left, right = axes
        xs, fs = result.run.xs[: n + 1], result.run.fs[: n + 1]
        ground = min(result.outline.min(), result.run.fun)
        left.plot(TIMES, result.outline - ground, color=GREY, lw=0.6)
        draw_points(left, xs, fs - ground, color=BLUE, ms=4)
        best, error = ground + draw_best(left, xs, fs - ground), local_error(xs[:, 0], fs)
        budgets, (mean, spread, _) = result.means.index.to_numpy(), result.means.to_numpy().T
        slope, intercept = np.polyfit(np.log(budgets), np.log(mean), 1)
        right.plot(budgets, np.exp(intercept) * budgets**slope, color=BLUE, lw=1)
        right.plot(budgets, mean, "o", color=BLUE, ms=3.5)
        right.vlines(budgets, mean - 2 * spread, mean + 2 * spread, color=BLUE)
        right.plot([n], [error], "D", color=BLACK)
        return (
            f"This path: best value {best:.4f}, expected to lie {error:.2g} above its minimum. "
            f"Mean error: fitted slope {slope:.2f} (globopt study horn-wiener)."
        )
