"""The paper's one experiment beside ours. Both tables are quick, and computed on the spot."""

import numpy as np
import pandas as pd

from ...dyadic import dyadic_search
from ...problems import CLASSIC, Problem

RASTRIGIN, MINIMUM = CLASSIC["R"], -2.0
PRINTED = {"evaluations": {7: "1393"}, "error": {7: "below 2e-05"}}  # by level; the paper gives no M


def table_counts() -> pd.DataFrame:
    """Evaluations up to levels 6, 7 and 8 for three M, and the errors, which are the same for all three."""
    table = {}
    for M in (22.1, 25.69, 27.7):
        levels = dyadic_search(RASTRIGIN.func, RASTRIGIN.bounds, M=M, k=8, vectorized=True).levels
        table["evaluations", f"M = {M}"] = {k: str(levels[k].nfev) for k in (6, 7, 8)}
    table["evaluations", "the paper"] = PRINTED["evaluations"]
    error = [level.estimate - MINIMUM for level in levels]
    table["error", "estimate of the level"] = {k: f"{error[k]:.2e}" for k in (6, 7, 8)}
    table["error", "best so far"] = {k: f"{min(error[: k + 1]):.2e}" for k in (6, 7, 8)}
    table["error", "the paper"] = PRINTED["error"]
    return pd.DataFrame(table).fillna("–").rename(index="level {}".format).T


def table_uniform() -> pd.DataFrame:
    """The error of the uniform partition into 4^k squares."""
    columns = {
        f"level {k}": {"points": f"{4**k:,}", "error": f"{uniform_best(RASTRIGIN, k) - MINIMUM:.2e}"}
        for k in range(5, 12)
    }
    return pd.DataFrame(columns)


def uniform_best(problem: Problem, k: int) -> float:
    """The least value at the centres of all cubes of level k, taken in blocks to save memory."""
    inner = min(k, 14 // problem.d)
    block, shifts = (
        np.indices([2**levels] * problem.d).reshape(problem.d, -1).T for levels in (inner, k - inner)
    )
    centres = (problem.box.from_unit((shift * 2**inner + block + 0.5) / 2**k) for shift in shifts)
    return min(float(np.fmin.reduce(problem.values(points), initial=np.inf)) for points in centres)
