"""Chapter 3: adaptive methods against fixed points, on members of one class."""

import math
from functools import lru_cache, partial
from itertools import product
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ... import trisection as horn
from ...core.types import Array, Objective
from ...trisection.fooling import adaptive_pit
from ..controls import IntSlider, menu
from ..explorer import Explorer
from ..parts import legend, log_axes
from ..style import BLUE, BOUND, GREEN, GREY, LIGHT, ORANGE, PURPLE

BUDGET, POSITIONS, L = 2048, 8, 2.0
DIMENSIONS = (1, 2, 3)
N = 2 ** np.arange(12)
COLOURS = {"S": ORANGE, "Z": BLUE, "grid": GREEN, "random": PURPLE}
SHAPES = ("bowl", "cone", "hidden pit")  # all in F(L = 2, D = 2^d, ϱ = 1/2)


class Rates(Explorer):
    """Errors of adaptive and non-adaptive methods. Bowl and cone are averaged over their positions."""

    controls = {
        "d": IntSlider("d, dimension", 2, DIMENSIONS[0], DIMENSIONS[-1]),
        "shape": menu("f, function", "the worst of the three", ["the worst of the three", *SHAPES]),
    }

    def __init__(self, **start: Any) -> None:
        # There are just nine cases, so no move need wait for one.
        for shape, d in product(SHAPES, DIMENSIONS):
            _errors(shape, d)
        super().__init__(**start)

    def compute(self, d: int, shape: str) -> dict[str, Array]:
        shapes = [shape] if shape in SHAPES else list(SHAPES)
        worst = np.max([_errors(name, d) for name in shapes], axis=0)
        return dict(zip(COLOURS, worst, strict=True))

    def stage(self, figure: Figure) -> Any:
        axes = figure.subplots(1, 2, sharey=True)
        for ax, title in zip(axes, ("Points fixed in advance", "Points chosen adaptively"), strict=True):
            log_axes(ax)
            ax.set(title=title, xlabel="n, evaluations", xlim=(1, BUDGET), ylim=(1e-6, 2))
            ax.grid(axis="y", color=LIGHT)
        axes[0].set(ylabel="error")
        methods = {name: {"color": COLOURS[name]} for name in ("grid", "random", "S", "Z")}
        upper, lower = {"color": GREY, **BOUND}, {"color": GREY, "ls": ":"}
        legend(figure, methods | {"guarantee of grid and of S": upper, "no method can promise less": lower})
        return axes

    def draw(self, axes: Any, result: dict[str, Array], d: int) -> str:
        slopes, first = [], max(64, 8**d)
        for name, error in result.items():
            axes[int(name in "SZ")].plot(
                N, np.maximum(error, 1.2e-6), color=COLOURS[name], lw=4 if name == "S" else 2
            )
            fitted = (first <= N) & (error > 1e-14)
            slope = (
                np.polyfit(np.log(N[fitted]), np.log(error[fitted]), 1)[0] if fitted.sum() > 2 else -np.inf
            )
            slopes.append(f"{name} {slope:.2f}" if slope > -5 / d else f"{name} far steeper")
        _draw_bounds(axes[0], axes[1], d)
        return (
            f"Slopes from n = {first}: {', '.join(slopes)}. Theory: −1/d = {-1 / d:.2f}, −2/d = {-2 / d:.2f}."
        )


def _draw_bounds(left: Axes, right: Axes, d: int) -> None:
    D, n, steps = 2.0**d, np.array([8**d, 10 * BUDGET]), range(1, 25)  # the lower bounds need m >= 8
    left.plot(n, L / (2 * n ** (1 / d)), color=GREY, **BOUND)
    left.plot(n, [horn.lower_bound_nonadaptive(each, L=L, d=d) for each in n], color=GREY, ls=":")
    cost = [horn.cost_bound_S(L, k, D=D, rho=0.5, d=d) for k in steps]
    right.plot(cost, [horn.error_bound_S(L, k) for k in steps], color=GREY, **BOUND)
    right.plot(n, [horn.lower_bound_adaptive(each, L=L, D=D, d=d) for each in n], color=GREY, ls=":")


@lru_cache(maxsize=9)
def _errors(shape: str, d: int) -> Array:
    """Rows for S, Z, the grid and random search; a column for each budget in N."""
    rng = np.random.default_rng(0)
    if shape == "hidden pit":
        # With m^d >= n + 2 cells one is never visited, so each method sees only the plateau of (3.10).
        sides = [max(8, math.ceil((n + 2) ** (1 / d))) for n in N]
        pits = [adaptive_pit(np.zeros(d), m, L=L, D=2.0**d) for m in sides]
        return np.hstack([_best_values(pit.plateau, d, [n], rng) for pit, n in zip(pits, N, strict=True)])
    functions = [partial(_radial, shape=shape, centre=c) for c in rng.random((POSITIONS, d, 1))]
    return np.mean([_best_values(f, d, N, rng) for f in functions], axis=0)


def _radial(x: Array, shape: str, centre: Array) -> Array:
    r = abs(x - centre).max(axis=0)
    return r**2 if shape == "bowl" else L * r


def _best_values(f: Objective, d: int, budgets: Any, rng: np.random.Generator) -> Array:
    given: dict[str, Any] = {"func": f, "bounds": [(0, 1)] * d, "vectorized": True}
    runs = (
        horn.trisection_search(**given, L=L, k=40, maxfun=max(budgets)),
        horn.universal_trisection_search(**given, maxfun=max(budgets)),
        horn.random_search(**given, n=max(budgets), rng=rng),
    )
    S, Z, random = ([run.fs[:n].min() for n in budgets] for run in runs)
    return np.array([S, Z, [horn.grid_search(**given, n=n).fun for n in budgets], random])
