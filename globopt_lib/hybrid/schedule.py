"""Share the evaluations among the parts. No rule looks at the budget, so a longer run extends a shorter."""

import numpy as np

from ..core.types import Array
from . import hops
from .cover import Cover, Start
from .huge import is_huge, modest_guess, sizes_at
from .valleys import Valleys

SHARES = {"cover": 1.0, "polish": 2.0, "hop": 0.3, "finish": 0.3}
REWARD = 1.2  # added to the hops' share for each that finds a lower valley


class Schedule:
    """The job that is furthest behind its share goes next, but a new record is polished at once."""

    def __init__(self, valleys: Valleys) -> None:
        self.valleys, self.points, self.without = valleys, valleys.points, valleys.setup.without
        self.cells = Cover(self.points)
        self.shares, self.spent = dict(SHARES), dict.fromkeys(SHARES, 0)
        self.hops = 0

    def run(self, x0: Array | None) -> None:
        """Only the oracle ends it."""
        points = self.points
        jobs = {
            "cover": self.cover,
            "polish": self.polish,
            "hop": self.hop,
            "finish": self.valleys.finish_next,
        }
        if x0 is not None:
            points.evaluate_guess(x0)
            self.descend_from_guess(sizes_at(x0, points.box))
        elif is_huge(points.box):
            self.try_near_zero()
        while True:
            job, before = self.choose(), len(points)
            jobs[job]()
            self.spent[job] += len(points) - before

    def try_near_zero(self) -> None:
        """A huge side stands for "no bound" if f rises both ways along it. Else it is just in small units."""
        points, guess = self.points, modest_guess(self.points.box)
        points.evaluate_guess(guess)
        sizes = sizes_at(guess, points.box)
        for i in np.flatnonzero(sizes < 1):
            probes = points.U[0] + np.outer([1e-3, -1e-3], np.eye(points.d)[i])
            rows = points.evaluate_all(probes[abs(probes[:, i] - 0.5) <= 0.5], "guess")
            if points.F[rows].min() <= points.F[0]:
                sizes[i] = 1
        if sizes.min() < 1:
            self.descend_from_guess(sizes)

    def descend_from_guess(self, sizes: Array) -> None:
        if "polishing" not in self.without:
            size = float(np.exp(np.log(sizes).mean()))  # a shape of volume 1 can grow to fill the cube
            self.valleys.polish(0, 0.05 * size, np.diag(sizes / size))

    def choose(self) -> str:
        valleys, d = self.valleys, self.points.d
        if self.spent["cover"] < 4 * d or "polishing" in self.without:
            return "cover"
        if self.points.record < valleys.polished:
            return "polish"
        ready = {
            "cover": True,
            "polish": bool(valleys.starts),
            "hop": len(self.points) > 100 * d and "hops" not in self.without,
            "finish": len(self.points) > 100 * d and bool(valleys.abandoned),
        }
        return min((job for job in ready if ready[job]), key=lambda job: self.spent[job] / self.shares[job])

    def cover(self) -> None:
        points = self.points
        if "trisection" in self.without:
            rows = points.evaluate_all(self.valleys.setup.rng.random((2 * points.d, points.d)), "cover")
            self.valleys.add([Start(points.F[row], row, 0.1) for row in rows])
        else:
            self.valleys.add(self.cells.refine())
        points.oracle.iteration()

    def polish(self) -> None:
        points, valleys = self.points, self.valleys
        if valleys.starts and (valleys.starts[0].value <= points.record or points.record >= valleys.polished):
            valleys.polish_next()
        else:  # a record that a check has stumbled on
            valleys.polish(points.best, 0.01)

    def hop(self) -> None:
        points, old = self.points, self.points.best
        hops.HOPS[self.hops % len(hops.HOPS)](self.valleys)
        self.hops += 1
        if np.abs(points.U[points.best] - points.U[old]).max() > 1e-5:
            self.shares["hop"] += REWARD
        points.oracle.iteration()
