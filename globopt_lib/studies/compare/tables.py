"""Data profiles, after Moré and Wild, *Benchmarking derivative-free optimization algorithms* (2009)."""

import numpy as np
import pandas as pd

from ...core import checks
from ...core.types import Array
from ...problems import CLASSIC
from ..store import load_study
from ..study import labelled
from .experiments import BUDGETS

_CLASSIC_NAMES = [problem.name for problem in CLASSIC.values()]
GROUPS = {
    "all": lambda rows: rows,
    "classic functions": lambda rows: rows[rows.problem.isin(_CLASSIC_NAMES)],
    "GKLS in 2-D": lambda rows: rows[~rows.problem.isin(_CLASSIC_NAMES) & (rows.d == 2)],
    "GKLS in 3-D": lambda rows: rows[~rows.problem.isin(_CLASSIC_NAMES) & (rows.d == 3)],
}


def relative_errors(rows: pd.DataFrame, group: str = "all") -> dict[str, Array]:
    """For each method, runs by BUDGETS: the error as a share of the error at the box's midpoint."""
    rows = GROUPS[group](rows)
    best = np.array(rows.best.tolist(), dtype=float)
    lowest_found = pd.Series(best[:, -1], index=rows.index).groupby(rows.problem).transform("min")
    minimum = rows.minimum.astype(float).fillna(lowest_found).to_numpy()
    scale = rows.midpoint.to_numpy() - minimum
    scale = np.where(np.isfinite(scale) & (scale > 0), scale, 1.0)  # else errors stay absolute
    with np.errstate(invalid="ignore"):  # a function with no finite value is solved by none
        errors = np.maximum(best - minimum[:, None], 0) / scale[:, None]
    return {method: errors[rows.method == method] for method in rows.method.unique()}


def table_solved(rows: pd.DataFrame | None = None, *, tau: float = 1e-3) -> pd.DataFrame:
    """The share of runs with a relative error of at most `tau`, by method and budget.

    `rows` come from ``run_study("compare", ...)``; by default they are the course's own.
    """
    tau = checks.number("tau", tau, above=0)
    rows = load_study("compare") if rows is None else rows
    table = {
        method: {
            f"{n}·(d + 1)": f"{(error[:, BUDGETS.index(n)] <= tau).mean():.0%}" for n in (20, 100, 300, 1000)
        }
        for method, error in relative_errors(rows).items()
    }
    return labelled(pd.DataFrame(table).T, rows)
