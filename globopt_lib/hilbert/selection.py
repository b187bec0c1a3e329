"""Step 4 of the scheme: which interval gets the next trial."""

import math
from collections.abc import Iterable

from .intervals import Intervals
from .ranking import Ranking


class Selection:
    """SELECT(1) and the local half of SELECT(2), without a pass over all intervals.

    A change of the shared number c moves every characteristic, and that can happen on a fixed share of
    all trials. But M_i only falls as h_i grows. So an interval far from the lead is filed under the M_i
    of a generous h_i, a lower bound that lasts until c outgrows it. Only a leader is made exact, and an
    exact leader is the true minimum. The k-th in line is refiled about once in k changes of c, and
    1 + 1/2 + ... + 1/n is about log n.
    """

    def __init__(self, intervals: Intervals, *, r: float, delta: float, resolution: float) -> None:
        self.intervals, self.r, self.delta, self.resolution = intervals, r, delta, resolution
        self.retired: set[int] = set()  # intervals that floating point cannot split
        self._filed: dict[int, tuple[float, float]] = {}  # the h_i used, and its y_i
        self._by_M, self._by_expiry = Ranking(), Ranking()
        self._lead = -math.inf
        self._right_next = True
        self.update([0])

    def lowest(self) -> tuple[int, float] | None:
        """(t, y_t) for the least characteristic, the leftmost of equals (3.7); None if all are retired."""
        self._renew_expired()
        while self._by_M.entries:
            self._lead, _, t = self._by_M.least()
            h, y = self._filed[t]
            if h != (exact := self.intervals.estimate(t)):
                self._file(t, exact)
            elif self._can_split(t, y):
                return t, y
        return None

    def beside_best(self) -> tuple[int, float] | None:
        """(t, y_t) to the right and to the left of the best trial in turn; None if neither exceeds δ."""
        intervals, best = self.intervals, self.intervals.best
        for right in (self._right_next, not self._right_next):
            t = best if right else intervals.before[best]
            if t in intervals.ends and t not in self.retired and intervals.length(t) > self.delta:  # (3.8)
                y, _ = intervals.candidate(t, self.r * intervals.estimate(t))
                if self._can_split(t, y):
                    self._right_next = not right
                    return t, y
        return None

    def update(self, changed: Iterable[int]) -> None:
        for i in changed:
            if i not in self.retired:
                self._file(i, self.intervals.estimate(i))

    def _file(self, i: int, h: float) -> None:
        intervals = self.intervals
        y, M = intervals.candidate(i, self.r * h)
        self._filed[i] = h, y
        self._by_M.set(i, M, intervals.x[i])
        self._by_expiry.set(i, max(h / intervals.weight(i), intervals.c))

    def _renew_expired(self) -> None:
        """Refile what c has outgrown, with room in h_i to fall about halfway to the lead."""
        intervals = self.intervals
        while self._by_M.entries and (first := self._by_expiry.least())[0] < intervals.c:
            i = first[2]
            behind = max(self._by_M.entries[i][0] - self._lead, 0.0) if self._lead > -math.inf else 0.0
            self._file(i, intervals.estimate(i) + behind / (2 * self.r * intervals.root[i]))

    def _can_split(self, t: int, y: float) -> bool:
        """Whether y_t is a new point. If not, the interval is retired."""
        intervals = self.intervals
        if intervals.x[t] < y < intervals.x[intervals.after[t]] and intervals.root[t] > self.resolution:
            return True
        self.retired.add(t)
        self._by_M.discard(t)
        self._by_expiry.discard(t)
        return False
