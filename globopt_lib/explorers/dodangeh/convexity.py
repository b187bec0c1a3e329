"""Inequality (4.6): on a convex function a small slope means a small error."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ...problems.convex import SMOOTH
from ..controls import Slider
from ..explorer import Explorer
from ..landscape import draw_landscape
from ..parts import dot, legend
from ..style import BLACK, BLUE, GREEN, GREY, LIGHT, MINIMIZER, RED

ALONG = np.array([0.8, 0.6])  # the direction of the three valleys
U = np.linspace(-2.5, 2.5, 201)
RING = -1.15  # the height of the handle, where it hides neither bar
BAR: dict[str, Any] = {"lw": 4, "solid_capstyle": "butt"}


class Convexity(Explorer):
    """The three examples from above and along their floors, each with its tangent at one point."""

    controls = {"u": Slider("u, along the floor", 1.2, -1.5, 1.5, 0.05)}
    shown = ("u",)
    size = (9.6, 5.2)

    def stage(self, figure: Figure) -> Any:
        maps, floors = figure.subplots(2, 3, height_ratios=[1, 1.2])
        for above, floor, example in zip(maps, floors, SMOOTH.values(), strict=True):
            draw_landscape(above, example)
            above.plot(*np.outer(ALONG, U), color=BLUE, lw=1.2)
            floor.axhline(0, color=LIGHT, lw=1)
            floor.plot(U, example.values(np.outer(U, ALONG)), color=BLUE)
            floor.set(xlabel="u", xlim=(U[0], U[-1]), ylim=(-1.5, 1.7))
            if example.R:
                floor.plot(0, 0, **MINIMIZER)
        floors[0].set(ylabel="f on the floor")
        entries: dict[str, dict[str, Any]] = {
            "floor": {"color": BLUE},
            "tangent": {"color": BLACK, "lw": 1.2},
        }
        entries |= {"error": {"color": RED, **BAR}, "slope × distance": {"color": GREEN, **BAR}}
        legend(figure, entries | {"minimizer": MINIMIZER})
        return maps, floors

    def draw(self, axes: Any, result: None, u: float) -> str:
        x, words = u * ALONG, []
        for above, floor, example in zip(*axes, SMOOTH.values(), strict=True):
            error, slope = example.func(x), example.jac(x) @ ALONG
            above.plot(*x, **dot(BLACK))
            floor.plot(U, error + slope * (U - u), color=BLACK, lw=1.2)
            floor.plot([u, u], [0, error], color=RED, **BAR)
            words.append(f"{example.name.capitalize()}: error {error:.2f}, slope {abs(slope):.2f}")
            if example.R:
                floor.plot([0, u], [error, error], color=GREY, lw=1, ls=":")
                floor.plot([0, 0], [error, error - slope * u], color=GREEN, **BAR)
                words[-1] += f", slope × distance {abs(slope * u):.2f}"
            floor.plot(u, error, **dot(BLACK))
            floor.plot([u, u], [RING, 0], color=LIGHT, lw=1, zorder=0)
            self.handle(floor, "u", (u, RING))
        return ". ".join(words) + "."
