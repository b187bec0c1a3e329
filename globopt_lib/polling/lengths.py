"""Measuring the length of each variable, by probing func along it. This is our addition to the thesis."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..core.box import Box
from ..core.oracle import Oracle
from ..core.types import Array
from ..core.units import rounding

WIDEST = 1e10  # how far to look for any change of f along a variable without bounds


class Probe(NamedTuple):
    """What steps of ±h along one variable do to f."""

    h: float
    drop: float  # the larger decrease
    change: float  # the larger change, up or down
    vertex: float  # how far off the parabola through the three values has its minimum, in units of h


@dataclass
class Ruler:
    """Measures at x, where the value f is finite, with steps of at most `far`."""

    oracle: Oracle
    box: Box
    x: Array
    f: float
    far: float

    def lengths(self, guess: Array) -> tuple[Array, float]:
        """Steps that all change f by about as much as the best of them can lower it, and that change.

        If no variable lowers f, the change is 0 and the guess stands.
        """
        free, lengths = np.flatnonzero(self.box.free).tolist(), guess.copy()
        probes = [self._downhill(i, float(guess[i])) for i in free]
        drop = max(probe.drop for probe in probes)
        if drop <= rounding(self.f):
            return lengths, 0.0
        change = 3 * drop  # a parabola that falls by 1 to its vertex rises by 3 on the other side
        lengths[free] = [self._matching(i, probe, change) for i, probe in zip(free, probes, strict=True)]
        return lengths, change

    def _downhill(self, i: int, h: float) -> Probe:
        """A step of about the distance to a minimum along variable i, or the last that was tried."""
        noise, least = rounding(self.f), max(2 * math.ulp(self.x[i]), 1e-20 * min(h, 1))
        now = self._probe(i, max(h, least))
        while now.change <= 8 * noise and now.h < (room := self._room(i, flat=True)):
            now = self._probe(i, min(16 * now.h, room))
        while now.drop <= noise < now.change and now.h > least:
            now = self._probe(i, max(now.h * min(max(now.vertex, 1e-3), 1 / 4), least))
        while now.drop > noise and now.h < self.far and (longer := self._probe(i, 4 * now.h)).drop > now.drop:
            now = longer
        return now

    def _matching(self, i: int, now: Probe, change: float) -> float:
        """The step along variable i that changes f by about `change`, if there is room for it."""
        short = now.h / 4
        while now.change < change and now.h < self._room(i):
            factor = min(max(math.sqrt(change / now.change), 2), 1e3) if now.change else 1e3
            longer = self._probe(i, min(factor * now.h, self._room(i)))
            if 1e3 * rounding(self.f) < longer.change < 1.1 * now.change:  # out of the well, onto a plateau
                break
            short, now = now.h, longer
        return now.h if now.change <= change else max(now.h * math.sqrt(change / now.change), short)

    def _room(self, i: int, flat: bool = False) -> float:
        """How far to probe where f does not fall. Further out, func may not expect to be called."""
        side = float(self.box.upper[i] - self.box.lower[i])
        size = max(abs(float(self.x[i])), 1.0)
        return side if side < math.inf else max(size, WIDEST) if flat else size

    def _probe(self, i: int, h: float) -> Probe:
        rises = []
        for step in (h, -h):
            y = self.x.copy()
            y[i] = min(max(float(y[i]) + step, self.box.lower[i]), self.box.upper[i])
            if y[i] != self.x[i] and math.isfinite(y[i]):
                rises.append(self.oracle(y) - self.f)
        curved = len(rises) == 2 and 0 < sum(rises) < math.inf
        vertex = abs(rises[0] - rises[1]) / sum(rises) / 2 if curved else 1 / 8
        return Probe(h, -min(rises, default=0.0), max(map(abs, rises), default=0.0), vertex)
