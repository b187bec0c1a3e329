"""Lera and Sergeyev's results beside ours."""

import numpy as np
import pandas as pd

from ...core import checks
from ...core.types import Array
from ..store import load_study
from ..study import labelled
from . import printed

# Figures 5 to 7 show the runs of Table 2, a class to a panel.
CLASS_OF_PANEL = {f"{5 + i // 2} {'right' if i % 2 else 'left'}": i + 1 for i in range(6)}
PANELS = (*CLASS_OF_PANEL, *printed.FIGURES)


def operating_characteristics(figure: str) -> dict[str, Array]:
    """By method, the sorted numbers of trials of the runs that found the minimizer and stopped."""
    if checks.choice("figure", figure, PANELS) in CLASS_OF_PANEL:
        rows = load_study("lera-table-2")
        rows = rows[rows.class_number == CLASS_OF_PANEL[figure]]
    else:
        rows = load_study("lera-figures")
        rows = rows[rows.figure == figure]
    done = rows.solved & rows.stopped.ne(False)  # DIRECT has no such entry
    return {method: np.sort(rows.trials[done & (rows.method == method)]) for method in rows.method.unique()}


def table_2() -> pd.DataFrame:
    """Average and maximal trials under rule (a), with the number of unsolved functions in brackets.

    As in the paper an unsolved function counts as 90,000. The last column leaves those out.
    """
    rows, table = load_study("lera-table-2"), {}
    for (c, method), runs in rows.groupby(["class_number", "method"], sort=False):
        most, mean, unsolved = printed.TABLE_2[method][c - 1]
        table[f"class {c}", method] = {
            ("maximum", "paper"): _maximum(most, unsolved),
            ("maximum", "ours"): _maximum(runs.trials.max(), (~runs.solved).sum()),
            ("average", "paper"): f"{'>' if unsolved else ''}{mean:,.0f}",
            ("average", "ours"): f"{'' if runs.solved.all() else '>'}{runs.trials.mean():,.0f}",
            ("average", "ours, solved only"): f"{runs.trials[runs.solved].mean():,.0f}",
        }
    return labelled(pd.DataFrame(table).T, rows)


def _maximum(trials: int, unsolved: int) -> str:
    return f"{trials:,} ({unsolved})" if unsolved else f"{trials:,}"


def table_quoted() -> pd.DataFrame:
    """The points of the operating characteristics that the paper's text gives in numbers."""
    table = {
        (f"Figure {figure}", method): {
            "within trials": f"{n:,}",
            "paper": solved,
            "ours": int((operating_characteristics(figure)[method] <= n).sum()),
        }
        for figure, method, n, solved in printed.QUOTED
    }
    frame = pd.DataFrame(table).T
    frame.attrs["command"] = "globopt study lera-table-2 and lera-figures"
    return frame


def table_defaults() -> pd.DataFrame:
    """For each version: functions solved, and the geometric mean of the trials, failures at the budget."""
    rows, table = load_study("lera-defaults"), {}
    for (variant, r, gamma, level), runs in rows.groupby(["variant", "r", "gamma", "level"], sort=False):
        name = variant + (", (3.6) as printed" if gamma == "printed" else "")
        table[name + (f", level {level}" if level else ""), f"r = {r:g}"] = {
            f"solved, of {len(runs)}": int(runs.solved.sum()),
            "typical trials": round(np.exp(np.log(runs.trials).mean())),
        }
    return labelled(pd.DataFrame(table).T, rows)
