"""10⁶ vectorized evaluations in two dimensions by CORE and UNIV, beside the objective alone."""

import numpy as np

from globopt_lib import dyadic_search, universal_dyadic_search
from globopt_lib.problems import CLASSIC

from .measure import header, in_fresh_process, megabytes, row, seconds

N = 1_000_000
# For r >= 2 a true M reaches floating-point resolution long before 10⁶ evaluations, so M is far too large.
RUNS = {
    "CORE(1, 27.7)": (dyadic_search, {"M": 27.7, "k": 50}),
    **{f"CORE({r}, 10¹²)": (dyadic_search, {"M": 1e12, "k": 50, "r": r}) for r in (2, 3, 4)},
    "UNIV(1, 10)": (universal_dyadic_search, {"R": 10}),
}


def measured(name: str) -> tuple[int, float, float, float]:
    (solver, options), problem, runs = RUNS[name], CLASSIC["R"], []
    options = options | {"maxfun": N, "vectorized": True}
    total = seconds(lambda: runs.append(solver(problem.func, problem.bounds, **options)), 1)
    peak = megabytes("VmHWM")
    batches = np.array_split(runs[0].xs, 20)
    return runs[0].nfev, total, seconds(lambda: [problem.func(batch.T.copy()) for batch in batches], 1), peak


def main() -> None:
    header("method", "evaluations", "time", "objective alone", "peak memory of the process")
    for name in RUNS:
        n, total, alone, peak = in_fresh_process(measured, name)
        row(name, f"{n:,}", f"{total:.2f} s", f"{alone:.2f} s", f"{peak:.0f} MB")
