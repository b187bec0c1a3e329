"""Why trying many starts is not enough either."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ...core.types import Array
from ..controls import SEED, IntSlider, Slider
from ..explorer import Explorer
from ..parts import counted, dot, draw_boxes, legend, log_axes, patch
from ..style import BLUE, GREEN, GREY, RED

STARTS, MOST = 1000, 12


class Dimension(Explorer):
    """Random starts in the unit cube, and those that land in a basin of a given width."""

    controls = {
        "d": IntSlider("d, variables", 2, 2, MOST),
        "width": Slider("w, width of the basin", 0.3, 0.1, 0.8, 0.05),
        "seed": SEED,
    }
    shown = ("d", "width")

    def compute(self, seed: int) -> Array:
        return np.random.default_rng(seed).random((STARTS, MOST))

    def stage(self, figure: Figure) -> Any:
        left, right = figure.subplots(1, 2)
        left.set(title="1,000 starts, seen from above", xlim=(0, 1), ylim=(0, 1), xlabel="x₁", ylabel="x₂")
        left.set_box_aspect(1)
        log_axes(right, "y")
        right.set(title="Starts needed for one hit, on average", xlim=(1.5, MOST + 0.5), ylim=(1, 2e12))
        right.set(xlabel="d, variables", ylabel="starts")
        right.axhline(STARTS, color=GREY, ls=":")
        entries = {"the basin's shadow": patch(GREEN, 0.25), "miss": dot(GREY), "hit": dot(RED)}
        legend(figure, entries | {"1,000 starts": {"color": GREY, "ls": ":"}})
        return left, right

    def draw(self, axes: Any, result: Array, d: int, width: float) -> str:
        left, right = axes
        hit = (abs(result[:, :d] - 0.5) < width / 2).all(axis=1)
        middle = np.full((1, 2), 0.5)
        draw_boxes(left, middle - width / 2, middle + width / 2, fc=GREEN, alpha=0.25, lw=0)
        left.plot(*result[~hit, :2].T, **dot(GREY, 3))
        left.plot(*result[hit, :2].T, **dot(RED, 5))
        so_far = np.arange(2, d + 1)
        right.plot(so_far, width**-so_far, color=BLUE, marker="o", ms=9, markevery=[-1])
        hits = counted(int(hit.sum()), "hit")
        return f"{hits} among {STARTS:,} starts. On average one start in {width**-d:,.0f} hits."
