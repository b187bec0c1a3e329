"""Dodangeh's tables beside ours."""

import numpy as np
import pandas as pd

from ...core import checks
from ...polling.orders import ORDERS
from ...problems.convex import CONVEX, gradient
from ..store import load_study
from ..study import labelled
from . import printed

COUNTED = ["iterations", "successes", "evaluations"]


def table_constants() -> pd.DataFrame:
    """μ and ν of Tables 6.1, 6.2, 6.5, 6.6, 6.9, 6.10 and 6.13: extreme eigenvalues at ten random starts."""
    starts = np.random.default_rng(0).uniform(-10, 10, (10, 4))
    table = {}
    for number, (mu, nu) in printed.CONSTANTS.items():
        func = CONVEX[f"P{number}"].func
        hessians = [
            (gradient(func, starts + e) - gradient(func, starts - e)) / 2e-4 for e in 1e-4 * np.eye(4)
        ]
        eigenvalues = np.linalg.eigvalsh(np.stack(hessians, axis=-1))
        table[number] = {
            ("μ", "ours"): np.nan if mu is None else eigenvalues.min(),
            ("μ", "thesis"): mu or np.nan,
            ("ν", "ours"): eigenvalues.max(),
            ("ν", "thesis"): nu,
        }
    return pd.DataFrame(table).T.rename_axis("problem")


def table_of_set(number: int) -> pd.DataFrame:
    """Table 6.3, 6.4, 6.7, 6.8, 6.11, 6.12 or 6.14, for set 1 to 7. Counts read "ours (the thesis's)"."""
    last = 3 * checks.integer("number", number, 1, 7)
    rows = _runs("rotated" if number == 7 else "coordinate")
    means = rows.groupby(["polling", "number"])[[*COUNTED, "error", "gradient"]].mean()
    table = {}
    for polling in ORDERS:
        for problem in range(last - 2, last + 1):
            ours, theirs = means.loc[polling, problem], printed.COUNTS[problem][polling]
            counts = {name: f"{ours[name]:,.0f} ({n:,})" for name, n in zip(COUNTED, theirs, strict=True)}
            table[polling, problem] = counts | {"f − f*": f"{ours.error:.1e}", "‖∇f‖": f"{ours.gradient:.1e}"}
    return labelled(pd.DataFrame(table).T.rename_axis(["polling", "problem"]), rows)


def table_evaluations() -> pd.DataFrame:
    """Mean evaluations on all 21 problems, ours along [I −I], and their ratio to the printed ones."""
    rows = _runs("coordinate")
    means = rows.groupby(["polling", "number"]).evaluations.mean()
    columns = {}
    for polling in ORDERS:
        theirs = pd.Series({number: counts[polling][2] for number, counts in printed.COUNTS.items()})
        columns[polling, "ours"] = means[polling].round().astype(int)
        columns[polling, "thesis"] = theirs
        columns[polling, "ratio"] = (means[polling] / theirs).round(2)
    return labelled(pd.DataFrame(columns).rename_axis("problem"), rows)


def _runs(directions: str) -> pd.DataFrame:
    rows = load_study("dodangeh-tables")
    rows["number"] = rows.problem.str.removeprefix("problem ").astype(int)
    return labelled(rows[rows.directions == directions], rows)
