"""SciPy's bounds and constraints in the form of chapter 5: h_i(x) = 0 for i < m, and h_i(x) ≤ 0 after."""

import reprlib
from typing import Any

import numpy as np
from scipy.optimize import LinearConstraint, NonlinearConstraint

from ..core import checks
from ..core.box import Box
from ..core.small import max_norm
from ..core.types import Array, BoundsLike
from .derivatives import as_array, differences, second_differences

TOLERANCE = 1e-10


class Region:
    """The feasible region R in `size` variables, with `m` equalities and then `k` inequalities.

    `at` is a point where the constraint functions can be called, to learn how many values each has.
    """

    def __init__(
        self, bounds: BoundsLike | None, constraints: Any, size: int, at: Array | None = None
    ) -> None:
        self.box = Box([(None, None)] if bounds is None else bounds, size=size, finite=False)
        at = self.clip(np.ones(size) if at is None else at)
        listed = constraints if isinstance(constraints, list | tuple) else [constraints]
        listed = [] if constraints is None else listed
        self._parts = [_part(f"constraints[{i}]", each, at) for i, each in enumerate(listed)]
        if np.isfinite([self.box.lower, self.box.upper]).any():
            self._parts.append(_Linear("bounds", np.eye(size), self.box.lower, self.box.upper))
        lb, ub = np.hstack([np.empty((2, 0)), *(part.limits for part in self._parts)])
        equal, below, above = lb == ub, (-np.inf < lb) & (lb < ub), (lb < ub) & (ub < np.inf)
        self._rows = np.concatenate([np.flatnonzero(kind) for kind in (equal, below, above)])
        self._signs = np.repeat([1.0, -1.0, 1.0], [equal.sum(), below.sum(), above.sum()])
        self._limits = np.concatenate([lb[equal], lb[below], ub[above]])
        self.m, self.k = int(equal.sum()), int(below.sum() + above.sum())
        self._floor = np.repeat([-np.inf, 0.0], [self.m, self.k])
        self.empty = self.m + self.k == 0  # no constraint to keep
        self.only_bounds = self.empty or not listed
        self._A: Array | None = None  # the Jacobian, if it is the same everywhere
        if self._parts and all(isinstance(part, _Linear) for part in self._parts):
            self._A, self._b = self.jacobian(at), self._signs * self._limits
            self._A.flags.writeable = False

    def values(self, x: Array) -> Array:
        """Every h_i(x)."""
        if self._A is not None:
            return self._A.dot(x) - self._b
        stacked = _stacked([part.values(x) for part in self._parts])
        return self._signs * (stacked[self._rows] - self._limits)

    def jacobian(self, x: Array) -> Array:
        """The gradients ∇h_i(x), as rows."""
        if self._A is not None:
            return self._A
        return self._signs[:, None] * _stacked([part.jacobian(x) for part in self._parts]).take(self._rows, 0)

    def curvature(self, x: Array, weights: Array) -> Array:
        """Σ weights_i ∇²h_i(x)."""
        total = np.zeros((len(x), len(x)))
        if self.empty or self._A is not None:
            return total
        v = np.bincount(self._rows, self._signs * weights, sum(part.count for part in self._parts))
        for part in self._parts:
            mine, v = v[: part.count], v[part.count :]
            if isinstance(part, _Nonlinear) and np.count_nonzero(mine):
                total += part.curvature(x, mine)
        return total

    def excess(self, x: Array, margin: float = 0.0) -> Array:
        """h_i(x) for the equalities, and P(h_i(x) + margin) for the inequalities."""
        h = self.values(x)
        if margin:
            h[self.m :] += margin
        return np.maximum(h, self._floor)

    def violation(self, x: Array) -> float:
        """The most by which x misses a constraint; inf where one has no value."""
        worst = 0.0 if self.empty else max_norm(self.excess(x))
        return worst if worst < np.inf else np.inf

    def contains(self, x: Array) -> bool:
        """Whether x is feasible up to rounding."""
        if self.violation(x) <= TOLERANCE:
            return True
        return not self.only_bounds and holds(self.excess(x), self.jacobian(x), x)

    def clip(self, x: Array) -> Array:
        """Bounds are kept exactly, and not just up to rounding."""
        return np.minimum(np.maximum(x, self.box.lower), self.box.upper)


def _stacked(parts: list[Array]) -> Array:
    return parts[0] if len(parts) == 1 else np.concatenate(parts)


def holds(residual: Array, A: Array, x: Array) -> bool:
    """Whether constraints with the gradients A are met at x, as closely as their size allows."""
    return bool((abs(residual) - 1e-14 * (abs(A) @ abs(x)) <= TOLERANCE).all())


class _Part:
    """One of SciPy's constraints, lb ≤ c(x) ≤ ub, with `count` values."""

    def __init__(self, name: str, count: int, lb: Any, ub: Any) -> None:
        self.name, self.count = name, count
        try:
            self.limits = np.array([np.broadcast_to(side, count) for side in (lb, ub)], dtype=float)
        except ValueError:
            raise ValueError(f"{name} has {count} values, so lb and ub must have 1 or {count}.") from None
        lb, ub = self.limits
        if not ((lb <= ub) & (lb < np.inf) & (ub > -np.inf)).all():
            raise ValueError(f"{name} is inconsistent: nothing lies between lb = {lb} and ub = {ub}.")


class _Linear(_Part):
    def __init__(self, name: str, A: Array, lb: Any, ub: Any) -> None:
        super().__init__(name, len(A), lb, ub)
        self.A = A

    def values(self, x: Array) -> Array:
        return self.A.dot(x)

    def jacobian(self, x: Array) -> Array:
        return self.A


class _Nonlinear(_Part):
    def __init__(self, name: str, given: NonlinearConstraint, at: Array) -> None:
        self.given = given
        count = np.size(checks.function(f"{name}.fun", given.fun)(at.copy()))
        super().__init__(name, count, given.lb, given.ub)

    def values(self, x: Array) -> Array:
        return as_array(f"{self.name}.fun", self.given.fun(x.copy()), (self.count,))

    def jacobian(self, x: Array) -> Array:
        if not callable(self.given.jac):
            return differences(self.values, x)
        return as_array(f"{self.name}.jac", self.given.jac(x.copy()), (self.count, len(x)))

    def curvature(self, x: Array, v: Array) -> Array:
        if not callable(self.given.hess):
            return second_differences(lambda y: v @ self.jacobian(y), x)
        return as_array(f"{self.name}.hess", self.given.hess(x.copy(), v), x.shape * 2)


def _part(name: str, given: Any, at: Array) -> _Linear | _Nonlinear:
    if isinstance(given, LinearConstraint):
        if given.A.shape[1] != len(at):
            raise ValueError(f"{name}.A has {given.A.shape[1]} columns for {len(at)} variables.")
        return _Linear(name, as_array(f"{name}.A", given.A, given.A.shape), given.lb, given.ub)
    if isinstance(given, NonlinearConstraint):
        return _Nonlinear(name, given, at)
    raise TypeError(
        f"{name} must be SciPy's NonlinearConstraint or LinearConstraint; got {reprlib.repr(given)}. "
        "For g(x) >= 0 write NonlinearConstraint(g, 0, np.inf)."
    )
