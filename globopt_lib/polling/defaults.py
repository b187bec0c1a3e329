"""The first step, the forcing function and the tolerance, where the user leaves them to us.

The thesis's α₀ = 1 and C = 10⁻³, and our tolerance 10⁻⁷, suit lengths and values near 1. There they stay,
and the run is Algorithm 3.1.1 to the letter. Elsewhere they follow what the run sees of func.
"""

import math

import numpy as np

from ..core.box import Box
from ..core.types import Array
from ..core.units import rounding, unit, variable_scales
from .algorithm import Algorithm, State
from .lengths import Ruler

C = 1e-3
TOLERANCE = 1e-7
SMALL = 1e-3  # a length below this is not ordinary; the thesis's random starts come this near to 0
PATIENCE = 60  # iterations per variable between two measurements: about twice what a round bowl needs in all
CRAWL = 1000  # iterations after which a start that tells no length stops being trusted
NEAR_ZERO = 1 / 300  # of the largest scale; a smaller start may stand for 0, or be in other units


def ordinary(x0: Array, box: Box) -> bool:
    """Whether steps of 1 suit every variable, as far as the box and the start tell."""
    scales, closed = variable_scales(x0, box)[box.free], np.isfinite(box.widths)
    sides = scales[closed]
    alike = sides.max(initial=0) / 4 <= sides.min(initial=math.inf)
    return bool(alike and all(unit(side) == 1 for side in sides) and all(unit(s, SMALL) == 1 for s in scales))


class Forcing:
    """Lowers C where it would refuse every decrease that func has to offer. It never raises C."""

    def __init__(self, algorithm: Algorithm, step: float) -> None:
        self.algorithm, self.ordinary_change, self.seen = algorithm, 100 * algorithm.rules.rho(step), 0.0

    def after_failure(self, change: float, drop: float, alpha: float) -> bool:
        """`change` is typical of the failed poll, and `drop` is the run's. Says whether C was lowered."""
        self.seen = max(self.seen, change, drop)
        # Where ordinary values flatten out near a minimum, the thesis's C stays, short of a standstill.
        margin = 10 if self.seen < self.ordinary_change else 1e-4
        return change < margin * self.algorithm.rules.rho(alpha) and self.lower(change, alpha)

    def lower(self, change: float, alpha: float) -> bool:
        """Ask of a step α no more than a thousandth of `change`."""
        rules = self.algorithm.rules
        if not 0 < C * change < rules.rho(alpha):
            return False
        self.algorithm.rules = rules._replace(C=math.exp(math.log(C * change) - rules.p * math.log(alpha)))
        return self.algorithm.rules.C < rules.C


class Scales:
    """Measures the variables when the run calls for it, and stretches the directions to match."""

    def __init__(self, algorithm: Algorithm, box: Box, far: float, at_once: bool) -> None:
        self.algorithm, self.box, self.far, self.x0 = algorithm, box, far, algorithm.visited[0]
        tiny = abs(self.x0) < NEAR_ZERO * variable_scales(self.x0, box).max()
        self.blind = bool((tiny[box.free] & np.isinf(box.widths)).any())
        self.due = (
            0 if at_once else CRAWL if self.blind else math.inf
        )  # the iteration of the next measurement
        self.first: Array | None = None  # the lengths first measured
        self.checked = False

    def measure(self, now: State, forcing: Forcing | None) -> State:
        """An iteration that is all search step: probe along each variable, and go to the best point seen."""
        algorithm, oracle, free = self.algorithm, self.algorithm.oracle, self.box.free
        guess = now.alpha * algorithm.shape
        if oracle.nit == 0:
            guess = variable_scales(now.x, self.box) / 8
        lengths, change = guess, 0.0
        if now.f < math.inf:
            lengths, change = Ruler(oracle, self.box, now.x, now.f, self.far).lengths(guess)
        self.due = oracle.nit + PATIENCE * self.box.d
        if self.first is None and (change or oracle.nit == 0):
            self.first = lengths
        algorithm.stretch(lengths, free)
        alpha = min(float(lengths[free].max()), algorithm.rules.M)
        if forcing:
            forcing.ordinary_change = math.inf
            forcing.lower(change, alpha)
        if not oracle.best_f < now.f - algorithm.rules.rho(alpha):
            return State(now.x, now.f, alpha, "failure", oracle.nfev)
        algorithm.visited.append(oracle.best_x.copy())
        return State(algorithm.visited[-1], oracle.best_f, alpha, "search", oracle.nfev)

    def settled(self, now: State, change: float, drop: float) -> bool:
        """Whether the run may stop after a failed poll. If a last measurement is called for, it falls due."""
        moved, free = abs(now.x - self.x0), self.box.free
        if self.first is None:
            fine = now.alpha < TOLERANCE
            doubtful = (moved < SMALL) | (self.blind and change <= rounding(now.f))
        else:
            lengths = np.maximum(self.first, moved)
            scale = np.minimum(lengths, 1)
            if change <= max(
                1e-6 * drop, rounding(now.f)
            ):  # then large variables need no more digits than small
                scale = abs(now.x).clip(scale, lengths)
            fine, doubtful = (now.alpha * self.algorithm.shape < TOLERANCE * scale)[free].all(), moved == 0
        if fine and not self.checked and doubtful[(self.box.lower < now.x) & (now.x < self.box.upper)].any():
            self.due, self.checked = 0, True
            return False
        return bool(fine)
