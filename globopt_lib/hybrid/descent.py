"""Go down one valley: direct search, with a search step from a quadratic model before each poll."""

import math

import numpy as np
from scipy.linalg.lapack import dgesv, dsyev  # NumPy's solve and eigh, without their overhead

from ..core.types import Array
from ..core.units import EPS
from .ingredients import Setup
from .model import Model, fit
from .points import Points
from .step import slide_along_walls, step_in_ball
from .stretch import flatten, is_regular, stretch
from .vectors import is_inside, largest, squares


class Descent:
    """Its steps from the point in `row` are B·z with |z| <= 1, where B = radius·shape.

    Values enter only as ratios of differences, so the units and the origin of f do not matter.
    """

    def __init__(self, points: Points, setup: Setup, row: int, radius: float, shape: Array) -> None:
        d = points.d
        self.points, self.setup = points, setup
        self.row, self.radius, self.shape, self.first_radius = row, radius, shape, radius
        self.least_radius = max(1e-13 * points.yardsticks.min(), points.resolution)
        self.inverse = np.linalg.inv(shape)
        self.m = min(3 * d * (d + 3) // 4, 7 * d)  # 1.5 points to each coefficient, while that is cheap
        self.pool = points.nearest(points.U[row], 3 * self.m + 1)  # the rows that models choose from
        self.H, self.unit = np.zeros((d, d)), 0.0  # the last model's curvature, for the next to start from
        self.value = float(points.F[row])
        self.trail = [self.value]
        self.promise = math.inf  # the gain that the last model predicted
        self.trusted = False  # whether the last search step went to the model's own minimum, and gained that

    @property
    def hope(self) -> float:
        """How much more may be gained: the model's promise and, unless it is trusted, the recent gains."""
        if self.radius < self.least_radius:
            return 0.0
        if self.trusted:
            return self.promise
        steps = self.points.d + 1
        return self.trail[-steps - 1] - self.value + self.promise if len(self.trail) > steps else math.inf

    def step(self) -> None:
        """Try the model's lowest point; if it disappoints, poll. Then adapt the step region."""
        model, crowded = self._model()
        w, V = dsyev(model.q.H)[:2]
        z = slide_along_walls(model.q, step_in_ball(model.q.g, w, V), model.centre, model.B)
        gain, length = self._search(model, z), math.sqrt(z @ z)
        if gain > 0.6 * self.promise:
            factor = min(max(2 * length, 0.5), 2.0)
        elif gain > 0.1 * self.promise:
            factor = max(length, 0.7)
        elif self._poll(model) > 0:
            factor = 2.0 if "model" in self.setup.without else 1.0  # else steps could never grow
        else:
            factor = 0.7 if crowded else 1.0  # a model without near points failed for want of them
        if gain == -math.inf:  # no value there: shrink that way only, so that steps turn along the edge
            self._reshape(model, 0.7 ** (1 / len(z)), flatten(z, 0.7))
        else:
            self._reshape(model, min(factor, 1 / self.radius), stretch(w, V))
        self.trail.append(self.value)

    def _search(self, model: Model, z: Array) -> float:
        """The search step, unless it promises no more than rounding. Returns the gain."""
        step, self.promise = model.B @ z, max(-model.q(z), 0.0) * model.unit
        if self.trusted and largest(step / self.points.yardsticks) < 1e-10:
            self.promise = 0.0  # near f = 0, rounding would let it go on for hundreds of digits
        if self.promise <= EPS * abs(self.value) or "model" in self.setup.without:
            return 0.0
        gain = self._attempt(model.centre + step, "model")
        self.trusted = math.sqrt(z @ z) < 0.9 and abs(gain - self.promise) < 0.2 * self.promise
        return gain

    def _attempt(self, u: Array, part: str) -> float:
        """Evaluate f at u, and move there if it is lower. Returns the gain."""
        row = self.points.evaluate(u, part)
        value = float(self.points.F[row])
        gain = self.value - value
        self.pool = np.concatenate([self.pool[1 - 6 * self.m :], [row]])
        if gain > 0:
            self.row, self.value = row, value
        return gain

    def _model(self) -> tuple[Model, bool]:
        """The model of the m nearest points, and whether many of them are within two steps."""
        points, u, B = self.points, self.points.U[self.row], self.radius * self.shape
        Z = points.offsets(self.pool, u) @ (self.inverse.T / self.radius)
        distances = squares(Z)
        near = distances.argsort(kind="stable")[1 : self.m + 1]
        y = points.F[self.pool[near]] - self.value
        if (unit := largest(y)) == math.inf:
            near, y = near[y < math.inf], y[y < math.inf]
            unit = largest(y)
        # Curvature that was learnt from far larger values is mostly their error.
        H = self.H * (self.unit / unit if self.unit < 1e6 * unit else 0.0)
        q = fit(Z.take(near, axis=0), y / (unit or 1.0), H)
        model = Model(len(points), u, self.value, B, unit, q, self.pool[near])
        if self.setup.models is not None:
            self.setup.models.append(model)
        return model, bool(np.count_nonzero(distances < 4) > 2 * points.d)

    def _poll(self, model: Model) -> float:
        """One random direction: downhill by the model, unless a wall is there. It also feeds the next fit."""
        z, u = self.setup.rng.standard_normal(self.points.d), self.points.U[self.row]
        step = model.B @ z / math.copysign(math.sqrt(z @ z), -z @ model.q.g)
        return self._attempt(u + step if is_inside(u + step) else u - step, "poll")

    def _reshape(self, model: Model, factor: float, T: Array) -> None:
        """Scale the step region by `factor`, stretch it by T, and carry the curvature along."""
        self.radius *= factor
        self.H, self.unit = model.q.H * factor**2, model.unit
        shape = self.shape @ T
        inverse = dgesv(T, self.inverse)[2]
        yards = self.points.yardsticks  # beside a huge side, a shape may be extreme only in the cube
        regular = is_regular(shape, inverse) or is_regular(shape / yards[:, None], inverse * yards)
        if regular and "stretching" not in self.setup.without:
            self.shape, self.inverse, self.H = shape, inverse, T @ self.H @ T
