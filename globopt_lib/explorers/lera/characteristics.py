"""Figures 5 to 8 and 10 to 12: how many of a class's 100 functions are solved within k trials."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ...core.types import Array
from ...studies.lera import operating_characteristics, printed
from ...studies.lera.experiments import ROOTED
from ...studies.lera.tables import CLASS_OF_PANEL
from ..controls import Choice, LogSlider
from ..explorer import Explorer
from ..parts import legend, log_axes
from ..style import BLACK, BLUE, GREEN, GREY, LIGHT, ORANGE, PURPLE, RED

COLOURS = {"AG": BLUE, "AGI": ORANGE, "AL": GREEN, "ALI": RED, "DIRECT": BLACK, "LBDIRECT": PURPLE}
PAPER: dict[str, Any] = {"marker": "D", "ms": 8, "mec": "white", "ls": "", "zorder": 4}
FIGURES = {f"{panel}: class {c}, rule (a)": panel for panel, c in CLASS_OF_PANEL.items()} | {
    f"{panel}: class {experiment.class_number}, rule ({'b' if experiment.eps else 'a'})": panel
    for panel, experiment in printed.FIGURES.items()
}


class OperatingCharacteristics(Explorer):
    """Read from the results of `globopt study lera-table-2` and `globopt study lera-figures`."""

    controls = {
        "panel": Choice("figure of the paper", next(iter(FIGURES)), FIGURES),
        "trials": LogSlider("k, trials", 100, 10, printed.BUDGET),
    }

    def compute(self, panel: str) -> dict[str, Array]:
        curves = operating_characteristics(panel)
        # Figure 8 shares its class and rule with Figure 5, so all six methods can meet there.
        rivals = operating_characteristics("5 left") if panel == "8" else {}
        return curves | {method: trials for method, trials in rivals.items() if method != "AG"}

    def stage(self, figure: Figure) -> Any:
        ax = figure.subplots()
        log_axes(ax, "x")
        ax.set(xlabel="k, trials", ylabel="functions solved, of 100", xlim=(8, 1e5), ylim=(-2, 104))
        ax.set_title("Computed by: globopt study lera-table-2 and lera-figures")
        ax.grid(axis="y", color=LIGHT)
        methods = {method: {"color": colour} for method, colour in COLOURS.items()}
        legend(
            figure, methods | {"rooted (3.6)": {"color": GREY, "ls": ":"}, "paper": PAPER | {"color": GREY}}
        )
        return ax

    def draw(self, ax: Any, result: dict[str, Array], panel: str, trials: float) -> str:
        for method, counts in result.items():
            solved = np.r_[0, 1 : len(counts) + 1, len(counts)]
            style = {"color": COLOURS[method.removesuffix(ROOTED)], "ls": ":" if ROOTED in method else "-"}
            ax.plot(np.r_[1, counts, printed.BUDGET], solved, drawstyle="steps-post", **style)
        for figure, method, n, count in printed.QUOTED:
            if figure == panel:
                ax.plot(n, count, color=COLOURS[method], **PAPER)
        ax.plot([trials, trials], [-2, 104], color=GREY, lw=1)
        tally = "; ".join(f"{method} {(counts <= trials).sum()}" for method, counts in result.items())
        return f"Solved within {trials:,.0f} trials: {tally}."
