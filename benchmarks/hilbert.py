"""Microseconds per trial on a bowl and on many valleys: our four methods, iOpt and SciPy's DIRECT."""

import gc
import importlib
import math
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import direct

from globopt_lib import hilbert_search

from .measure import header, row, seconds

IOPT = Path(__file__).parents[1] / ".bench" / "iopt"
# iOpt declares about 70 dependencies, of which its solver imports these.
PACKAGES = ["iOpt==0.5.0", "depq", "pathos", "dill", "multiprocess", "pox", "ppft"]
BUDGETS = (5_000, 50_000)
LEVEL = 10  # iOpt's default


def bowl(y: Any) -> float:
    return (y[0] - 0.3) ** 2 + (y[-1] + 0.2) ** 2


def waves(y: Any) -> float:
    return math.sin(17 * y[0]) * math.sin(13 * y[1]) + math.sin(11 * y[2])


# On a bowl the trials crowd into one spot and the estimates rest. Among many valleys the longest interval is
# split all the time, and each such split moves every characteristic of AL and ALI.
CASES = {"bowl, N = 2": (bowl, 2, 2.0), "bowl, N = 4": (bowl, 4, 2.0), "waves, N = 3": (waves, 3, 4.0)}


def ours(variant: str, func: Callable, N: int, r: float, n: int) -> int:
    return hilbert_search(func, [(-1, 1)] * N, variant=variant, r=r, level=LEVEL, maxfun=n).nfev


def scipy_direct(func: Callable, N: int, r: float, n: int) -> int:
    return direct(func, [(-1, 1)] * N, maxfun=n, maxiter=n, locally_biased=False, vol_tol=0, len_tol=0).nfev


def iopt(func: Callable, N: int, r: float, n: int) -> int:
    from iOpt.problem import Problem
    from iOpt.solver import Solver
    from iOpt.solver_parametrs import SolverParameters

    class Given(Problem):
        def calculate(self, point: Any, function_value: Any) -> Any:
            function_value.value = func(point.float_variables)
            return function_value

    problem = Given()
    problem.dimension = problem.number_of_float_variables = N
    problem.number_of_objectives = 1
    problem.float_variable_names = np.arange(N).astype(str)
    problem.lower_bound_of_float_variables, problem.upper_bound_of_float_variables = -np.ones(N), np.ones(N)
    parameters = SolverParameters(eps=1e-300, r=r, iters_limit=n, evolvent_density=LEVEL)
    return Solver(problem, parameters).solve().number_of_global_trials


def load_iopt() -> bool:
    """Install iOpt beside the environment, not in it, since only this benchmark uses it."""
    install = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", str(IOPT), *PACKAGES]
    if not (IOPT / "iOpt").exists() and subprocess.run(install, check=False).returncode:
        print("pip could not install iOpt, so its rows and the ratios are left out.\n")
        return False
    sys.path.append(str(IOPT))
    vars(np).setdefault("infty", np.inf)  # iOpt uses a name that NumPy 2 dropped
    importlib.import_module("iOpt.solver")  # so that importing is not timed
    return True


def microseconds(run: Callable[[int], int], n: int) -> float:
    gc.collect()  # so that no run pays for the garbage of the one before
    trials: list[int] = []
    return 1e6 * seconds(lambda: trials.append(run(n)), 1) / trials[0]


def main() -> None:
    with_iopt = load_iopt()
    header("function", "r", "method", *(f"µs at {n:,}" for n in BUDGETS), "growth", "times below iOpt")
    for title, case in CASES.items():
        runs = {"iOpt": partial(iopt, *case)} if with_iopt else {}
        runs |= {variant: partial(ours, variant, *case) for variant in ("AG", "AGI", "AL", "ALI")}
        runs["SciPy's DIRECT"] = partial(scipy_direct, *case)
        # Whole rounds are repeated, so that a slow spell of the machine does not fall on one method.
        rounds = [[[microseconds(run, n) for n in BUDGETS] for run in runs.values()] for _ in range(3)]
        costs = dict(zip(runs, np.min(rounds, axis=0), strict=True))
        for name, (few, many) in costs.items():
            ratios = f"{costs['iOpt'][0] / few:.1f}, {costs['iOpt'][1] / many:.1f}" if with_iopt else "–"
            row(title, f"{case[2]:g}", name, f"{few:.1f}", f"{many:.1f}", f"{many / few:.2f}", ratios)
