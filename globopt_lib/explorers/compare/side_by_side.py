"""Nine methods on one function."""

from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ...problems import CLASSIC, Problem
from ...problems.gkls import gkls_problem
from ...studies.compare.methods import METHODS, RANDOMIZED, Run, run_method
from ..controls import SEED, IntSlider, problem_menu
from ..effort import affordable
from ..explorer import Explorer
from ..landscape import draw_best, draw_landscape, draw_points
from ..parts import counted, errors, legend
from ..style import BEST, MINIMIZER
from .look import COLOURS

BUDGET = 1000


class SideBySide(Explorer):
    """The first n points of every method, finite differences and polishing included."""

    size = (9.6, 4.5)
    controls = {
        "n": IntSlider("n, budget", 400, 10, BUDGET, step=10, play=True),
        "problem": problem_menu(CLASSIC["R"], CLASSIC["BR"], gkls_problem(2, 1), CLASSIC["g6"]),
        "seed": SEED,
    }

    def __init__(self, **start: Any) -> None:
        self._run = lru_cache(maxsize=2 * len(METHODS))(run_method)  # half the methods ignore the seed
        super().__init__(**start)

    def compute(self, problem: Problem, seed: int) -> dict[str, Run]:
        budget = affordable(problem, BUDGET, runs=len(METHODS))
        return {
            name: self._run(name, problem, budget, seed if name in RANDOMIZED else 0)
            for name in self.progress(METHODS)
        }

    def stage(self, figure: Figure, problem: Problem) -> Any:
        *axes, spare = figure.subplots(2, 5).ravel()
        spare.remove()
        for ax, name in zip(axes, METHODS, strict=True):
            draw_landscape(ax, problem)
            ax.set(xticks=[], yticks=[])
            ax.set_title(name, size=11)
        legend(figure, {"best point so far": BEST, "minimizer": MINIMIZER})
        return axes

    def draw(self, axes: Any, result: dict[str, Run], problem: Problem, n: int) -> str:
        best = {}
        for ax, (name, run) in zip(axes, result.items(), strict=True):
            draw_points(ax, run.xs[:n], run.fs[:n], color=COLOURS[name], ms=3.5)
            best[name] = draw_best(ax, run.xs[:n], run.fs[:n])
        lowest = np.array([np.fmin.reduce(run.fs) for run in result.values()])
        floor = np.fmin.reduce(lowest) - errors(problem, lowest)[-1]  # the minimum, or the best known value
        gaps = {name: max(np.fmin(value, np.inf) - floor, 0) for name, value in best.items()}
        ranking = ", ".join(f"{name} {gaps[name]:.1g}" for name in sorted(gaps, key=gaps.__getitem__))
        budget = max(len(run.fs) for run in result.values())
        capped = " (all that this slow function allows)" if budget < n else ""
        what = "Errors" if problem.minimum is not None else "Distances from the best value found"
        return f"{what} after {counted(min(n, budget))}{capped}: {ranking}."
