"""Figures 5.4 and 5.8 to 5.13: a path on the hyperboloid of Problem 12."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...core.types import Array
from ...diffusion.field import Field
from ...diffusion.region import Region
from ...diffusion.stepper import Stepper
from ...diffusion.walks import SlackWalk
from ...problems.schaffler import PROBLEMS
from ..controls import SEED, IntSlider
from ..explorer import Explorer
from ..landscape import draw_landscape
from ..parts import counted, legend, patch
from ..schaffler.common import PATH, START, noise, tolerance
from ..style import BEST, GREEN, GREY, MINIMIZER, ORANGE, PURPLE

PROBLEM, STEPS = PROBLEMS[12], 200
REGION = Region(None, PROBLEM.constraints, 3)
FRAME = np.array([(-4, 10), (-12, 12), (-6, 8)])
ANGLES = np.linspace(0, 2 * np.pi, 49)
PREDICTOR: dict[str, Any] = {"color": ORANGE, "marker": "o", "markevery": [-1], "lw": 2.5}
CORRECTOR: dict[str, Any] = {"color": GREEN, "marker": "o", "markevery": [-1], "lw": 2.5}


class Run(NamedTuple):
    """The path, for each step the end of its first half, and for each point its violation."""

    xs: Array
    middles: Array
    walk: SlackWalk
    violations: Array


class ManifoldPath(Explorer):
    """The path in space, its shadow in the plane, and the predictor and corrector of its latest step."""

    controls = {
        "eps": noise(2, 0.5, 20),
        "j": IntSlider("j, steps", STEPS, 1, STEPS, play=True),
        "delta": tolerance(0.1, 0.02, 1),
        "seed": SEED,
    }

    def compute(self, eps: float, delta: float, seed: int) -> Run:
        stepper = Stepper(eps=eps, delta=delta, h_max=1, restart=True, rng=seed)
        walk = SlackWalk(Field(PROBLEM.jac, PROBLEM.hess), PROBLEM.x0, REGION, stepper)
        xs, middles = [walk.x], []
        for _ in self.progress(range(STEPS)):
            xs.append(walk.advance())
            middles.append(stepper.trials[-1][1].middle)
        return Run(np.array(xs), np.array(middles), walk, np.array([REGION.violation(x) for x in xs]))

    def stage(self, figure: Figure) -> Any:
        grid = figure.add_gridspec(1, 3, width_ratios=[1.25, 1.2, 0.85])
        space: Any = figure.add_subplot(grid[0], projection="3d")
        plane, step = figure.add_subplot(grid[1]), figure.add_subplot(grid[2])
        height = np.linspace(-5, 5, 11)[:, None]
        radius = np.sqrt(1 + height**2)
        surface = 2 + radius * np.cos(ANGLES), 3 * radius * np.sin(ANGLES), height + 0 * ANGLES
        space.plot_wireframe(*surface, color=GREY, alpha=0.45, lw=0.6, cstride=3)
        space.plot(*PROBLEM.solutions.T, **MINIMIZER)
        space.set(title="On the manifold M", xlabel="x₁", ylabel="x₂", zlabel="x₃")
        space.set(xlim=FRAME[0], ylim=FRAME[1], zlim=FRAME[2])
        space.set(xticks=[0, 5, 10], yticks=[0, 10], zticks=[-5, 0, 5])
        space.view_init(elev=14, azim=-80)
        space.set_box_aspect(None, zoom=0.95)
        space.grid(False)
        for axis in (space.xaxis, space.yaxis, space.zaxis):
            axis.pane.set_visible(False)
        draw_landscape(plane, PROBLEM)
        plane.fill(2 + np.cos(ANGLES), 3 * np.sin(ANGLES), color=PURPLE, alpha=0.6, lw=0)
        plane.set(title="Without x₃")
        step.set(title="Step j, first half", xlabel="along the tangent", ylabel="along the normal")
        step.set(xlim=(-0.4, 1.4), ylim=(-0.12, 0.12), xticks=[0, 1], yticks=[-0.1, 0, 0.1])
        entries = {"path": PATH, "best point": BEST, "minimizer": MINIMIZER, "excluded": patch(PURPLE, 0.6)}
        legend(figure, entries | {"M": {"color": GREY}, "predictor": PREDICTOR, "corrector": CORRECTOR})
        return space, plane, step

    def draw(self, axes: Any, result: Run, j: int) -> str:
        space, plane, step = axes
        xs = result.xs[: j + 1]
        fs = PROBLEM.values(xs)
        outside = ((xs < FRAME[:, 0] - 1) | (xs > FRAME[:, 1] + 1)).any(axis=1)  # 3-D axes clip nothing
        for ax, shown in ((space, np.where(outside[:, None], np.nan, xs)), (plane, xs[:, :2])):
            ax.plot(*shown.T, **PATH)
            ax.plot(*shown[:1].T, **START)
            ax.plot(*shown[[fs.argmin()]].T, **BEST)
        length, correction = _draw_step(step, result.walk, xs[-2], result.middles[j - 1])
        return (
            f"Best f = {fs.min():.2f}. Step {j}: predictor {length:.2g} long, "
            f"corrector {correction:.2g}. Largest violation {result.violations[: j + 1].max():.0e}."
            + (f" Outside the left picture: {counted(outside.sum(), 'point')}." if outside.any() else "")
        )


def _draw_step(ax: Axes, walk: SlackWalk, x: Array, end: Array) -> tuple[float, float]:
    """The plane of the predictor and the normal at x, in units of the predictor. Returns the two lengths."""
    step = walk.manifold.scheme(x)
    move, normal = step.Pr @ (end - x), step.A[0] / np.linalg.norm(step.A[0])
    length, along = float(np.linalg.norm(move)), np.linspace(-0.4, 1.4, 19)
    ax.plot(along, [(step.corrector(x + t * move) - x) @ normal / length for t in along], color=GREY)
    correction = float((end - x) @ normal)
    ax.plot([0, 1], [0, 0], **PREDICTOR)
    ax.plot([1, 1], [0, correction / length], **CORRECTOR)
    return length, abs(correction)
