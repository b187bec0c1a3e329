"""Nine methods on many functions."""

from functools import cache
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ...core.types import Array
from ...studies import load_study
from ...studies.compare.experiments import BUDGETS
from ...studies.compare.tables import GROUPS, relative_errors
from ..controls import LogSlider, menu, stops
from ..explorer import Explorer
from ..parts import legend, log_axes
from ..style import LIGHT
from .look import LINES


class Profiles(Explorer):
    """Median errors and data profiles over a set of problems, from `globopt study compare`."""

    size = (9.6, 4.5)
    controls = {
        "tau": LogSlider("τ, accuracy asked", 1e-3, 1e-8, 0.1, step=0.5),
        "budget": stops("budget / (d + 1)", 200, BUDGETS[5:]),
        "group": menu("problems", "all", GROUPS),
    }

    def compute(self, group: str) -> dict[str, Array]:
        return _errors(group)

    def stage(self, figure: Figure) -> Any:
        left, right = figure.subplots(1, 2)
        log_axes(left)
        log_axes(right, "x")
        for ax in (left, right):
            ax.set(xlim=(1, BUDGETS[-1]), xlabel="evaluations / (d + 1)")
        left.set(title="Median error", ylim=(1e-9, 3), ylabel="error / error at the midpoint")
        right.set(title="Data profile", ylim=(-2, 102), ylabel="runs that reach τ, in %")
        legend(figure, LINES, columns=5)
        return left, right

    def draw(self, axes: Any, result: dict[str, Array], tau: float, budget: int) -> str:
        left, right = axes
        left.plot(left.get_xlim(), [tau, tau], color=LIGHT, lw=4)
        right.plot([budget, budget], right.get_ylim(), color=LIGHT, lw=4)
        shares = {}
        for name, error in result.items():
            solved = 100 * (error <= tau).mean(axis=0)
            left.plot(BUDGETS, np.maximum(np.median(error, axis=0), 1.3e-9), **LINES[name])
            right.plot(BUDGETS, solved, **LINES[name])
            shares[name] = solved[BUDGETS.index(budget)]
        ranking = sorted(shares, key=shares.__getitem__, reverse=True)
        return (
            f"Solved within {budget}·(d + 1): {', '.join(f'{name} {shares[name]:.0f}%' for name in ranking)}."
        )


@cache
def _errors(group: str) -> dict[str, Array]:
    return relative_errors(load_study("compare"), group)
