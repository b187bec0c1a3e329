"""Steps 1 to 3 of the scheme: the intervals between the trials, their Hölder estimates and characteristics."""

import math

from .ranking import Ranking

HUGE = 1e250  # larger values are cut to this, so that no slope overflows
NONE = -1


def characteristic(x0: float, x1: float, z0: float, z1: float, rh: float, N: int) -> tuple[float, float]:
    """The candidate y in the interval from x0 to x1, and the characteristic M, for the constant rh."""
    y = (x0 + x1) / 2 - (z1 - z0) / (2 * rh * (x1 - x0) ** ((1 - N) / N))  # (2.5)
    if not x0 < y < x1:  # by rounding, or because rh is below the slope between the ends
        return y, min(z0, z1)
    return y, min(z0 - rh * (y - x0) ** (1 / N), z1 - rh * (x1 - y) ** (1 / N))  # (2.6)


class Intervals:
    """The trials as a linked list. Interval i runs from trial i to the trial `after[i]` on its right.

    `tuning` is None for the global estimate (3.1), or else the reading of (3.6): "printed" or "rooted".
    Either way h_i = max(floor_i, c · weight_i), where only the one number c depends on distant trials.
    """

    def __init__(self, z0: float, z1: float, *, N: int, xi: float, tuning: str | None) -> None:
        self.N, self.xi, self.tuning = N, xi, tuning
        self.x, self.z = [0.0, 1.0], [z0, z1]
        self.before, self.after = [NONE, 0], [1, NONE]
        self.best = int(z1 < z0)
        self.worst = max((z for z in self.z if z < math.inf), default=-math.inf)
        self.ends: dict[int, tuple[float, float]] = {}
        self.root: dict[int, float] = {}  # length^(1/N)
        self.m: dict[int, float] = {NONE: 0.0, 1: 0.0}  # (3.3); there is no interval beyond either end
        self._steepest, self._longest = Ranking(), Ranking()
        self._measure(0)
        self._update_c()

    def length(self, i: int) -> float:
        return self.x[self.after[i]] - self.x[i]

    def estimate(self, i: int) -> float:
        """h_i: HOLDER-CONST(1) without local tuning, and HOLDER-CONST(2) with it."""
        if self.tuning is None:
            return max(self.xi, self.c)  # (3.1), where c = h^k
        lambda_i = max(self.m[self.before[i]], self.m[i], self.m[self.after[i]])  # (3.5)
        gamma_i = self.c * self.weight(i)  # (3.6), where c = h^k / X^max
        return max(lambda_i, gamma_i, self.xi)  # (3.4)

    def weight(self, i: int) -> float:
        if self.tuning is None:
            return 1.0
        return self.root[i] if self.tuning == "rooted" else self.length(i)

    def candidate(self, i: int, rh: float) -> tuple[float, float]:
        """(y_i, M_i) for the constant rh."""
        z0, z1 = self.ends[i]
        return characteristic(self.x[i], self.x[self.after[i]], z0, z1, rh, self.N)

    def split(self, t: int, x: float, z: float) -> list[int]:
        """Add a trial inside interval t. Returns the intervals that changed in more than c."""
        new, right = len(self.x), self.after[t]
        self.x.append(x)
        self.z.append(z)
        self.before.append(t)
        self.after.append(right)
        self.after[t] = self.before[right] = new
        changed = [t, new]
        if z < self.z[self.best]:
            self.best = new
        if self.worst < z < math.inf:
            if self.worst == -math.inf:  # the first finite value, from which all stand-ins now follow
                changed = [*self.ends, new]
            self.worst = z
        for i in changed:
            self._measure(i)
        self._update_c()
        if self.tuning is not None:
            changed += [i for i in (self.before[t], right) if i in self.ends]
        return changed

    def _measure(self, i: int) -> None:
        j = self.after[i]
        z0, z1 = self.z[i], self.z[j]
        if not (-HUGE < z0 < HUGE and -HUGE < z1 < HUGE):
            z0, z1 = self._stand_ins(z0, z1)
        self.ends[i] = z0, z1
        self.root[i] = root = (self.x[j] - self.x[i]) ** (1 / self.N)
        self.m[i] = m = abs(z1 - z0) / root
        self._steepest.set(i, -m)
        if self.tuning is not None:
            self._longest.set(i, -root)

    def _stand_ins(self, z0: float, z1: float) -> tuple[float, float]:
        """An end without a value borrows the other end's, or else the worst so far, and so gives no slope."""
        if max(z0, z1) == math.inf:
            z0 = z1 = min(z0, z1, self.worst) if self.worst > -math.inf else 0.0
        return min(max(z0, -HUGE), HUGE), min(max(z1, -HUGE), HUGE)

    def _update_c(self) -> None:
        self.h = -self._steepest.least()[0]  # (3.2); it falls when the steepest interval is split
        self.c = self.h if self.tuning is None else self.h / -self._longest.least()[0]
