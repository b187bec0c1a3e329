"""Local minimization by SciPy from points of the path, and the record of the best feasible point."""

import math
import warnings
from typing import Any

import numpy as np
from scipy.optimize import Bounds, minimize

from ..core.oracle import Oracle
from ..core.types import Array
from .derivatives import Derivatives
from .feasible import independent_rows, restore
from .region import Region

FAR = 100  # times the scale of the start
FARTHER = 2.0 ** np.arange(-10, 11)  # the first is short, so that a true minimum costs one evaluation nearby


class Incumbent:
    """The best feasible point. The oracle's best will not do: differences and penalties look outside R."""

    def __init__(self, region: Region, x: Array) -> None:
        self.region, self.x, self.f = region, x, math.inf

    def offer(self, x: Array, f: float) -> None:
        if f < self.f and self.region.contains(x) and self.region.box.contains(x):
            self.x, self.f = x.copy(), f


def starts(merits: Array, count: int) -> list[int]:
    """The best point in each of `count` equal stretches of the path, best first. The first is x_s."""
    stretches = np.array_split(np.arange(len(merits)), min(count, len(merits)))
    best = [int(stretch[merits[stretch].argmin()]) for stretch in stretches]
    return sorted((j for j in best if merits[j] < math.inf), key=lambda j: merits[j])


def minimize_locally(derivatives: Derivatives, best: Incumbent, x: Array, f: float) -> None:
    """L-BFGS-B, or SLSQP under constraints, from a point x with the value f."""
    region, oracle = best.region, derivatives.oracle
    high = f + 1 + abs(f)  # stands in for inf, at which SciPy's line searches give up

    def value(y: Array) -> float:
        if not np.isfinite(y).all():
            return high
        y = region.clip(y)
        found = oracle(y)
        best.offer(y, found)
        return found if found < 1e100 or found <= f else high

    def gradient(y: Array) -> Array:
        g = derivatives.gradient(region.clip(y)) if np.isfinite(y).all() else y
        return np.where(abs(g) < 1e100, g, 0)

    given: dict[str, Any] = {"jac": gradient, "bounds": Bounds(region.box.lower, region.box.upper)}
    with np.errstate(over="ignore", invalid="ignore"), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Values in x were outside bounds")  # by rounding; they are clipped
        if region.only_bounds:
            minimize(value, x, method="L-BFGS-B", options={"ftol": 1e-13, "gtol": 1e-8}, **given)
        else:
            options = {"ftol": 1e-12, "maxiter": 300}
            end = minimize(
                value, x, method="SLSQP", constraints=_for_slsqp(region, x), options=options, **given
            )
            if np.isfinite(end.x).all():
                value(restore(region, end.x))  # SLSQP may stop just outside R


def runs_away(oracle: Oracle, best: Incumbent, x0: Array) -> bool:
    """Whether the best point lies far from the start, and f falls all the way to 1,000 times as far."""
    escape = np.where(abs(best.x - x0) > FAR * max(1, abs(x0).max()), best.x - x0, 0)
    if not escape.any() or oracle.remaining < len(FARTHER):
        return False
    last = best.f
    with np.errstate(over="ignore", invalid="ignore"):
        for x in best.x + np.outer(FARTHER, escape):
            if not (best.region.contains(x) and (f := oracle(x)) < last):
                return False
            last = f
    return True


def _for_slsqp(region: Region, x: Array) -> list[dict[str, Any]]:
    """SLSQP wants c(x) ≥ 0, and fails on redundant equalities."""
    kinds = {"eq": independent_rows(region.jacobian(x)[: region.m]), "ineq": region.m + np.arange(region.k)}
    return [
        {"type": kind, "fun": lambda y, i: -region.values(y)[i], "jac": lambda y, i: -region.jacobian(y)[i]}
        | {"args": (rows,)}
        for kind, rows in kinds.items()
        if len(rows)
    ]
