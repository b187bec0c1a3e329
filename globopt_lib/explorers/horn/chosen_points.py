"""Figures 4.1 to 4.3: where Z evaluates."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from scipy.optimize import OptimizeResult

from ...core.result import Status
from ...problems import CLASSIC, Problem
from ...studies.horn.printed import RANK_SUMS
from ..controls import IntSlider, LogSlider, menu, problem_menu
from ..explorer import Explorer
from ..landscape import dot_size, draw_best, draw_landscape, draw_points
from ..parts import best_in_words, counted, dot, draw_errors, errors, legend, stage_errors
from ..style import BEST, BLUE, MINIMIZER
from .common import CONSTANT_COLOURS, H, cap_in_words, run_Z

BUDGET = 16_000


class ChosenPoints(Explorer):
    """The points of Z(h, k), coloured by the constant that chose them, beside the error."""

    controls = {
        "h": H,
        "k": IntSlider("k, diagonals", 15, 1, 60, play=True),
        "problem": problem_menu(*(CLASSIC[key] for key in ("R", "BR", "C", "GP", "G2", "g6", "H3", "S5"))),
        "features": menu("features", "F2", RANK_SUMS),
        "L1": LogSlider("L(1), first guess", 1.0, 1e-12, 1e12, step=1),
    }
    shown = ("h", "k", "problem")

    def compute(self, problem: Problem, h: int, features: str, L1: float) -> OptimizeResult:
        return run_Z(problem, h, BUDGET, k=60, features=[] if features == "none" else features.split(), L1=L1)

    def ends(self, result: OptimizeResult) -> dict[str, int]:
        return {"k": int(result.diagonals[-1]) if result.status == Status.BUDGET else 60}

    def stage(self, figure: Figure, problem: Problem, L1: float) -> Any:
        left, right = figure.subplots(1, 2)
        draw_landscape(left, problem)
        stage_errors(right, problem, BUDGET)
        names = [f"L = {L1:g}", *(f"{'' if L1 == 1 else '×'}{3**i}" for i in range(1, len(CONSTANT_COLOURS)))]
        names[-1] += " up"
        constants = {name: dot(colour) for name, colour in zip(names, CONSTANT_COLOURS, strict=True)}
        legend(figure, constants | {"best": BEST, "minimizer": MINIMIZER})
        return left, right

    def draw(self, axes: Any, result: OptimizeResult, problem: Problem, h: int, k: int, L1: float) -> str:
        left, right = axes
        n = int(np.searchsorted(result.diagonals, k, side="right"))
        xs, fs = result.xs[:n], result.fs[:n]
        group = np.minimum(np.log(result.constants[:n] / L1) / np.log(3), len(CONSTANT_COLOURS) - 1).round()
        for i in np.unique(group)[::-1].astype(int):  # small constants on top, since their points are few
            draw_points(left, xs[group == i], fs[group == i], color=CONSTANT_COLOURS[i], ms=dot_size(n))
        best = draw_best(left, xs, fs)
        draw_errors(right, errors(problem, result.fs)[:n], color=BLUE, marker="o", markevery=[-1])
        return (
            f"Z({h}, {k}): {counted(n)}, constants up to L = {result.constants[:n].max():g}, "
            f"{best_in_words(problem, best)}.{cap_in_words(result, n)}"
        )
