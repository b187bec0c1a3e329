"""The solvers that `minimize` is measured against. Each call is one run, which a benchmark may repeat."""

import warnings
from collections.abc import Callable
from importlib.metadata import version
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy import optimize

from globopt_lib import minimize
from globopt_lib.core.types import Array, Objective
from globopt_lib.studies.rival import direct

Solve = Callable[[Objective, Array, int, Generator], Any]  # f, rows of (min, max), budget, rng


def ours(f: Objective, bounds: Array, budget: int, rng: Generator) -> None:
    minimize(f, bounds, maxfun=budget, rng=rng)


def _direct(f: Objective, bounds: Array, budget: int, rng: Generator, **options: Any) -> None:
    direct(f, bounds.tolist(), maxfun=budget, maxiter=budget, vol_tol=0, len_tol=0, **options)


def _slsqp(f: Objective, bounds: Array, budget: int, rng: Generator) -> None:
    options = {"ftol": 1e-11, "maxiter": budget}
    optimize.minimize(f, rng.uniform(*bounds.T), method="SLSQP", bounds=bounds, options=options)


def _cma(f: Objective, bounds: Array, budget: int, rng: Generator, lq: bool = False) -> None:
    """The start and first step of COCO's own example. Each restart doubles the population."""
    with warnings.catch_warnings(action="ignore"):
        import cma

        centre, widths = bounds.mean(axis=1), np.ptp(bounds, axis=1)
        options = {"verbose": -9, "seed": int(rng.integers(1, 2**31)), "tolfun": 1e-12}
        options |= {} if lq else {"bounds": bounds.T.tolist()}  # bounds would bend lq's model
        run = cma.fmin_lq_surr2 if lq else cma.fmin2
        run(
            f,
            lambda: centre + widths * rng.uniform(-0.4, 0.4, len(bounds)),
            widths[0] / 5,
            options,
            restarts=9,
        )


PEERS: dict[str, Solve] = {
    "dual_annealing": lambda f, bounds, budget, rng: optimize.dual_annealing(f, bounds, seed=rng),
    "direct": lambda *task: _direct(*task, eps=0),  # the default eps forbids the finer targets
    "differential_evolution": lambda f, bounds, _, rng: optimize.differential_evolution(f, bounds, seed=rng),
    "SLSQP, restarted": _slsqp,
    "IPOP-CMA-ES": _cma,
    "lq-CMA-ES": lambda *task: _cma(*task, lq=True),
}
DIRECTS: dict[str, Solve] = {
    "DIRECT": lambda *task: _direct(*task, locally_biased=False),
    "DIRECT, locally biased": _direct,
}


def with_version(peer: str) -> str:
    return f"{peer} {version('cma' if 'CMA' in peer else 'scipy')}"
