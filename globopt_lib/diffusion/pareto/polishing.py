"""Local minimization for several objectives, which carries points of the path the rest of the way.

The book stops at the path. But noise keeps a path off the front, and with three objectives a poor point is
seldom dominated by another of a finite set. So a point with the values r is replaced by a minimizer of

    max_i (f_i − r_i) / s_i + ρ Σ_i (f_i − r_i) / s_i,

where s_i is the extent of the front in f_i (Wierzbicki's achievement function). It falls whenever one
objective falls and none rises, so its global minimizers are Pareto points, on concave fronts too.
"""

import warnings
from typing import Any

import numpy as np
from scipy.optimize import Bounds, minimize

from ...core.types import Array
from ..feasible import independent_rows, restore
from ..region import Region
from .dominance import non_dominated
from .gradients import Gradients

RHO = 0.01  # small, since the ends of a front where one objective costs 1/ρ times another are cut off
REACH = 10  # how many times the path's extent a point may move before we conclude that it would never stop


def achievement(gaps: Array, rho: float = RHO) -> Any:
    """The function above for gaps (f − r) / s, or for each row of them."""
    return gaps.max(axis=-1) + rho * gaps.sum(axis=-1)


def spread_out(F: Array, count: int) -> list[int]:
    """Up to `count` rows, each as far as possible from those chosen before it."""
    chosen, distance = [0], np.full(len(F), np.inf)
    while len(chosen) < min(count, len(F)):
        distance = np.minimum(distance, abs(F - F[chosen[-1]]).sum(axis=1))
        chosen.append(int(distance.argmax()))
    return chosen


class Polisher:
    """Improves `count` well-spread non-dominated points among the feasible (xs, fs).

    They are the rows of `x` and `fun`, which are valid at any time, since the budget may end at any time.
    """

    def __init__(self, gradients: Gradients, region: Region, xs: Array, fs: Array, count: int) -> None:
        self.gradients, self.region, self.xs, self.fs = gradients, region, xs, fs
        front = non_dominated(fs)
        # A front may be one point. Then the path's typical height above it tells the units.
        typical = np.median(fs, axis=0) - fs.min(axis=0)
        s = np.max([np.ptp(fs[front], axis=0), typical / 10, 1e-6 * abs(fs[front]).max(axis=0)], axis=0)
        self.s = np.where((s > 0) & (s < np.inf), s, 1.0)
        self.width = float(max(np.ptp(xs, axis=0).max(), 1e-3 * abs(xs).max())) or 1.0
        chosen = front[spread_out(fs[front] / self.s, count)]
        self.x, self.fun = xs[chosen], fs[chosen]
        self.runaways = 0

    def run(self) -> None:
        for i, r in enumerate(self.fun.copy()):
            gaps = (self.fs - r) / self.s
            merits = np.fmin(achievement(gaps), np.inf)
            # A larger ρ prefers a start that is far better in one objective and barely worse in the rest.
            for j in dict.fromkeys([np.fmin(achievement(gaps, 20 * RHO), np.inf).argmin(), merits.argmin()]):
                x, f = self._descend(self.xs[j], self.fs[j], r)
                if achievement((f - r) / self.s) < merits.min():
                    self.x[i], self.fun[i] = x, f
                    break

    def _descend(self, x: Array, f: Array, r: Array) -> tuple[Array, Array]:
        """SLSQP on the smooth form: minimize t/ρ + Σ gaps with every gap ≤ t, in z = (move / width, t)."""
        local, box = _Local(self, x, f, r), self.region.box
        reach = REACH * max(1, 1 / self.width)
        lower, upper = (np.clip((side - x) / self.width, -reach, reach) for side in (box.lower, box.upper))
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Values in x were outside bounds")  # by rounding
            z = minimize(
                lambda z: z[-1] / RHO + local.gaps(z).sum(),
                np.append(0 * x, ((f - r) / self.s).max()),
                jac=lambda z: np.append(local.slopes(z).sum(axis=0), 1 / RHO),
                method="SLSQP",
                bounds=Bounds(np.append(lower, -np.inf), np.append(upper, np.inf)),
                constraints=local.constraints(),
                options={"ftol": 1e-9, "maxiter": 60},
            ).x
        if abs(z[:-1]).max() > 0.99 * reach:
            self.runaways += 1
            return x, f
        y = local.point(z) if self.region.only_bounds else restore(self.region, local.point(z))
        return (y, local.values(y)) if self.region.contains(y) else (x, f)


class _Local:
    """The problem around x in the variables z. SLSQP asks twice at every point, so answers are kept."""

    def __init__(self, polisher: Polisher, x: Array, f: Array, r: Array) -> None:
        self.gradients, self.region = polisher.gradients, polisher.region
        self.x, self.r, self.s, self.width = x, r, polisher.s, polisher.width
        self._values, self._slopes = {x.tobytes(): f}, dict[bytes, Array]()

    def point(self, z: Array) -> Array:
        return self.region.clip(self.x + self.width * z[:-1]) if np.isfinite(z).all() else self.x

    def values(self, y: Array) -> Array:
        if (key := y.tobytes()) not in self._values:
            self._values[key] = self.gradients.oracle(y)
        return self._values[key]

    def gaps(self, z: Array) -> Array:
        return np.minimum((self.values(self.point(z)) - self.r) / self.s, 1e8)  # SLSQP gives up at inf

    def slopes(self, z: Array) -> Array:
        y = self.point(z)
        if (key := y.tobytes()) not in self._slopes:
            G = self.gradients.gradient(y) * self.width / self.s
            self._slopes = {key: np.where(abs(G) < 1e100, G, 0).T}
        return self._slopes[key]

    def constraints(self) -> list[dict[str, Any]]:
        """In SLSQP's form c(z) ≥ 0, and without the redundant equalities on which it fails."""
        region, ones = self.region, np.ones((len(self.r), 1))
        below_t = {"fun": lambda z: z[-1] - self.gaps(z), "jac": lambda z: np.hstack([-self.slopes(z), ones])}
        listed: list[dict[str, Any]] = [{"type": "ineq", **below_t}]
        if not region.only_bounds:
            equalities = independent_rows(region.jacobian(self.x)[: region.m])
            for kind, rows in {"eq": equalities, "ineq": region.m + np.arange(region.k)}.items():
                if len(rows):
                    listed.append({"type": kind, "fun": self._room, "jac": self._normals, "args": (rows,)})
        return listed

    def _room(self, z: Array, rows: Array) -> Array:
        return -self.region.values(self.point(z))[rows]

    def _normals(self, z: Array, rows: Array) -> Array:
        A = self.region.jacobian(self.point(z))[rows]
        return np.hstack([-self.width * A, np.zeros((len(A), 1))])
