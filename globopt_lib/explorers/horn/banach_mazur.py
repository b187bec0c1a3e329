"""Section 5.1: an octahedron squeezed between two cubes."""

import itertools
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.optimize import OptimizeResult
from scipy.spatial import ConvexHull
from scipy.spatial.transform import Rotation

from ...core.types import Array
from ...trisection import BANACH_MAZUR, universal_trisection_search
from ...trisection.banach_mazur import matrix
from ..controls import IntSlider, LogSlider
from ..explorer import Explorer
from ..parts import draw_errors, legend, log_axes
from ..style import BLUE, BOUND, GREY, LIGHT, ORANGE, RED

BUDGET = 100_000
CUBE = np.array(list(itertools.product((-1.0, 1.0), repeat=3)))
OCTAHEDRON = np.vstack([np.eye(3), -np.eye(3)])
CUBE_EDGES = [(a, b) for a, b in itertools.combinations(range(8), 2) if (CUBE[a] != CUBE[b]).sum() == 1]
OCTAHEDRON_EDGES = [(a, b) for a, b in itertools.combinations(range(6), 2) if b != a + 3]


class BanachMazur(Explorer):
    """The best octahedron after n evaluations, inside the unit cube and around the largest cube that fits."""

    controls = {
        "n": LogSlider("n, evaluations", 10_000, 1, BUDGET),
        "angle": IntSlider("view, in degrees", 25, 0, 355, step=5, play=True),
    }

    def compute(self) -> OptimizeResult:
        return universal_trisection_search(
            BANACH_MAZUR.func, BANACH_MAZUR.bounds, maxfun=BUDGET, vectorized=True
        )

    def stage(self, figure: Figure) -> Any:
        left, right = figure.subplots(1, 2)
        left.set(xlim=(-1.6, 1.6), ylim=(-1.5, 1.5), aspect="equal", title="Cube, octahedron, cube")
        left.set_axis_off()
        log_axes(right, "x")
        right.set(xlim=(0.9, 1.2 * BUDGET), ylim=(1.6, 3.1), xlabel="n, evaluations", ylabel="‖T‖ · ‖T⁻¹‖")
        right.set(title="Ratio of the two cubes")
        right.axhline(9 / 5, color=RED, **BOUND)
        solids = {
            "outer cube": {"color": GREY},
            "octahedron": {"color": BLUE},
            "inner cube": {"color": ORANGE},
        }
        legend(figure, solids | {"9/5": {"color": RED, **BOUND}})
        return left, right

    def draw(self, axes: Any, result: OptimizeResult, n: float, angle: int) -> str:
        left, right = axes
        fs = result.fs[: round(n)]
        ratio, T = fs.min(), matrix(result.xs[fs.argmin()])
        view = Rotation.from_euler("zx", [angle, -72], degrees=True).as_matrix()[:2]
        _draw_solid(left, CUBE @ view.T, CUBE_EDGES, GREY, 0)
        _draw_solid(left, OCTAHEDRON @ (view @ T).T, OCTAHEDRON_EDGES, BLUE, 0.12)
        _draw_solid(left, CUBE @ view.T / ratio, CUBE_EDGES, ORANGE, 0.35)
        best = np.minimum.accumulate(result.fs)
        draw_errors(right, best, color=LIGHT)
        draw_errors(right, best[: len(fs)], color=BLUE, marker="o", markevery=[-1])
        return f"After n = {len(fs):,} the outer cube is {ratio:.7f} times the inner one; 9/5 = 1.8."


def _draw_solid(ax: Axes, corners: Array, edges: list[tuple[int, int]], colour: str, alpha: float) -> None:
    """A projected solid. Plain 2-D axes turn much faster than matplotlib's 3-D ones."""
    ax.fill(*corners[ConvexHull(corners).vertices].T, color=colour, alpha=alpha, lw=0)
    strokes = np.concatenate([corners[edges], np.full((len(edges), 1, 2), np.nan)], axis=1)
    ax.plot(*strokes.reshape(-1, 2).T, color=colour, lw=1.6)
