"""SciPy's bounds and constraints in the form of chapter 5: h_i(x) = 0 for i < m, and h_i(x) ≤ 0 after."""

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import OptimizeWarning

from ..core.box import Box
from ..core.small import max_norm
from ..core.types import Array, BoundsLike
from ..core.units import EPS, units, variable_scales
from .constraints import Linear, Nonlinear, listed, parsed
from .differences import Stencil

TOLERANCE = 1e-10
ORDINARY = (1e-2, 1e3)  # the sizes of a start, a constraint or a slope that are left as they are


class Region:
    """The feasible region R in `size` variables, with `m` equalities and then `k` inequalities.

    `at` is a point where the constraint functions can be called. With `walls` they are never called outside
    the bounds. `scale` has a length for each variable, and `unit` a size for each h_i; both are 1 on
    problems of ordinary scale. h_i may miss 0 by its `tolerance`.
    """

    def __init__(
        self,
        bounds: BoundsLike | None,
        constraints: Any,
        size: int,
        at: Array | None = None,
        *,
        x_scale: ArrayLike | None = None,
        walls: bool = True,
    ) -> None:
        self.box = Box([(None, None)] if bounds is None else bounds, size=size, finite=False)
        self.walls = self.box if walls else None
        at, constraints = self.clip(np.ones(size) if at is None else at), listed(constraints)
        _warn_of_keep_feasible(constraints if walls else [*constraints, bounds])
        stencil = Stencil(at, scale := _first_scale(at, self.box, x_scale), self.walls)
        self._parts = [parsed(f"constraints[{i}]", each, at, stencil) for i, each in enumerate(constraints)]
        of_constraints = sum(part.count for part in self._parts)
        if np.isfinite([self.box.lower, self.box.upper]).any():
            self._parts.append(Linear("bounds", np.eye(size), self.box.lower, self.box.upper))
        lb, ub = np.hstack([np.empty((2, 0)), *(part.limits for part in self._parts)])
        equal, below, above = lb == ub, (-np.inf < lb) & (lb < ub), (lb < ub) & (ub < np.inf)
        self._rows = np.concatenate([np.flatnonzero(kind) for kind in (equal, below, above)])
        self._signs = np.repeat([1.0, -1.0, 1.0], [equal.sum(), below.sum(), above.sum()])
        self._limits = np.concatenate([lb[equal], lb[below], ub[above]])
        self.m, self.k = int(equal.sum()), int(below.sum() + above.sum())
        self._floor = np.repeat([-np.inf, 0.0], [self.m, self.k])
        self.is_bound = self._rows >= of_constraints
        self.empty = self.m + self.k == 0  # no constraint to keep
        self.only_bounds = bool(self.is_bound.all())
        self.by_differences = any(isinstance(p, Nonlinear) and not callable(p.given.jac) for p in self._parts)
        self._A: Array | None = None  # the Jacobian, if it is the same everywhere
        if self._parts and all(isinstance(part, Linear) for part in self._parts):
            self._A, self._b = self.jacobian(at), self._signs * self._limits
            self._A.flags.writeable = False
        self.rescale(scale, at)

    @property
    def ncev(self) -> int:
        """How often the user's constraint functions have been called, all together."""
        return sum(part.calls for part in self._parts)

    def rescale(self, scale: Array, at: Array) -> None:
        """Take these lengths of the variables, and measure the constraints by them at a point."""
        self.scale = scale
        for part in self._parts:
            if isinstance(part, Nonlinear):
                part.use(Stencil(at, scale, self.walls))
        self.unit = units(self._sizes(at), *(ORDINARY if (scale == 1).all() else (1, 1)))
        # A large constraint is held to the same absolute tolerance, for as long as rounding allows.
        relative = np.clip(1, self.unit / 1000, self.unit)
        self.tolerance = TOLERANCE * relative + 2 * EPS * abs(self._limits)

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
            if isinstance(part, Nonlinear) and np.count_nonzero(mine):
                total += part.curvature(x, mine)
        return total

    def excess(self, x: Array, margin: float = 0.0) -> Array:
        """h_i(x) for the equalities, and P(h_i(x) + margin · unit) for the inequalities."""
        h = self.values(x)
        if margin:
            h[self.m :] += margin * self.unit[self.m :]
        return np.maximum(h, self._floor)

    def violation(self, x: Array) -> float:
        """The most by which x misses a constraint; inf where one has no value."""
        worst = 0.0 if self.empty else max_norm(self.excess(x))
        return worst if worst < np.inf else np.inf

    def contains(self, x: Array) -> bool:
        """Whether x is feasible up to rounding."""
        if self.empty:
            return True
        excess = self.excess(x)
        worst = max_norm(excess / self.tolerance)
        if worst <= 1:
            return True
        # Only a near miss is worth a Jacobian.
        near = worst < 1e9 and not self.only_bounds
        return near and holds(excess, self.jacobian(x), x, self.tolerance)

    def clip(self, x: Array) -> Array:
        """Bounds are kept exactly, and not just up to rounding."""
        return np.minimum(np.maximum(x, self.box.lower), self.box.upper)

    def _sizes(self, at: Array) -> Array:
        """How much each h_i changes over one length. Where it is flat, as x·x is at 0, its limits tell."""
        if self.empty:
            return np.empty(0)
        with np.errstate(all="ignore"):
            slopes, gaps = abs(self.jacobian(at) * self.scale).max(axis=1), abs(self.values(at))
            widest = np.zeros(self._rows.max() + 1)
            np.maximum.at(widest, self._rows, gaps)
            flat = (slopes < widest[self._rows] / 1000) & ~self.is_bound
        return np.where(flat & (self._A is None), np.where(gaps > slopes, gaps, widest[self._rows]), slopes)


class Stretched(Region):
    """A region as a path sees it: in the variables u = x / stretch, and with each h_i divided by `size`."""

    def __init__(self, region: Region, stretch: Array, size: Array) -> None:
        vars(self).update(vars(region))
        self._region, self._stretch, self._size = region, stretch, size
        self._factors = stretch / size[:, None]
        self.box = Box(np.transpose([region.box.lower, region.box.upper] / stretch), finite=False)
        self.scale, self.unit = region.scale / stretch, region.unit / size
        self.tolerance = region.tolerance / size

    def values(self, x: Array) -> Array:
        return self._region.values(x * self._stretch) / self._size

    def jacobian(self, x: Array) -> Array:
        return self._region.jacobian(x * self._stretch) * self._factors

    def curvature(self, x: Array, weights: Array) -> Array:
        H = self._region.curvature(x * self._stretch, weights / self._size)
        return H * self._stretch * self._stretch[:, None]


def holds(residual: Array, A: Array, x: Array, tolerance: Array) -> bool:
    """Whether constraints with the gradients A are met at x, as closely as the rounding of x allows."""
    return bool((abs(residual) - 1e-14 * (abs(A) @ abs(x)) <= tolerance).all())


def _first_scale(x: Array, box: Box, x_scale: ArrayLike | None) -> Array:
    """What `x_scale`, the box and the start tell."""
    scales = variable_scales(x, box, x_scale)
    if x_scale is not None:
        return scales
    boxed = box.free & np.isfinite(box.upper - box.lower)
    scales = np.where(boxed | (scales > 1e-15), scales, 1)  # a smaller start is a 0 with a rounding error
    return np.where(boxed, units(scales), units(scales, *ORDINARY))


def _stacked(parts: list[Array]) -> Array:
    return parts[0] if len(parts) == 1 else np.concatenate(parts)


def _warn_of_keep_feasible(given: list[Any]) -> None:
    if any(np.any(getattr(each, "keep_feasible", False)) for each in given):
        warnings.warn(
            'keep_feasible is honoured only for bounds, and not by method="penalty": trial steps, '
            "differences and polishing may call func where a constraint fails. "
            "Let func return NaN where it has no value.",
            OptimizeWarning,
            stacklevel=4,
        )
