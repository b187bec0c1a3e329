"""One constraint in any of SciPy's forms, as lb ≤ c(x) ≤ ub with its derivatives."""

import reprlib
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np
from scipy.optimize import LinearConstraint, NonlinearConstraint

from ..core import checks
from ..core.types import Array
from .derivatives import as_array
from .differences import Stencil, differences, second_differences

MEMORY = 2_000_000  # about how many numbers a constraint remembers of its values, and again of its Jacobians


class Constraint:
    """It has `count` values, and the rows of `limits` are lb and ub. `calls` counts those of the user's c."""

    def __init__(self, name: str, count: int, lb: Any, ub: Any) -> None:
        self.name, self.count, self.calls = name, count, 0
        try:
            self.limits = np.array([np.broadcast_to(side, count) for side in (lb, ub)], dtype=float)
        except ValueError:
            raise ValueError(f"{name} has {count} values, so lb and ub must have 1 or {count}.") from None
        lb, ub = self.limits
        if not ((lb <= ub) & (lb < np.inf) & (ub > -np.inf)).all():
            raise ValueError(f"{name} is inconsistent: nothing lies between lb = {lb} and ub = {ub}.")


class Linear(Constraint):
    def __init__(self, name: str, A: Array, lb: Any, ub: Any) -> None:
        super().__init__(name, len(A), lb, ub)
        self.A = A

    def values(self, x: Array) -> Array:
        return self.A.dot(x)

    def jacobian(self, x: Array) -> Array:
        return self.A


class Nonlinear(Constraint):
    """Beyond the walls of `stencil` it has the values of the nearest point inside.

    The corrector, the test of feasibility and the next step all ask about the same point, so answers are
    remembered. Do not write to them.
    """

    def __init__(self, name: str, given: NonlinearConstraint, at: Array, stencil: Stencil) -> None:
        self.given, self.stencil = given, stencil
        first = checks.function(f"{name}.fun", given.fun)(at.copy())
        super().__init__(name, np.size(first), given.lb, given.ub)
        self._first, self.calls = (at.tobytes(), as_array(f"{name}.fun", first, (self.count,))), 1
        self._values = lru_cache(MEMORY // (len(at) + self.count + 40))(self._evaluate)
        self._jacobians = lru_cache(MEMORY // (len(at) * (self.count + 1) + 40) + 2)(self._differentiate)

    def use(self, stencil: Stencil) -> None:
        """Take differences elsewhere from now on."""
        self.stencil = stencil
        if not callable(self.given.jac):
            self._jacobians.cache_clear()

    def values(self, x: Array) -> Array:
        return self._values(self.stencil.inside(x).tobytes())

    def jacobian(self, x: Array) -> Array:
        return self._jacobians(self.stencil.inside(x).tobytes())

    def curvature(self, x: Array, v: Array) -> Array:
        """Σ v_i ∇²c_i(x)."""
        x = self.stencil.inside(x)
        if not callable(self.given.hess):
            return second_differences(lambda y: v @ self.jacobian(y), x, self.stencil)
        return as_array(f"{self.name}.hess", self.given.hess(x.copy(), v), x.shape * 2)

    def _evaluate(self, key: bytes) -> Array:
        if key == self._first[0]:
            return self._first[1]
        self.calls += 1
        return as_array(f"{self.name}.fun", self.given.fun(np.frombuffer(key).copy()), (self.count,))

    def _differentiate(self, key: bytes) -> Array:
        x = np.frombuffer(key)
        if not callable(self.given.jac):
            return differences(lambda y: self._values(y.tobytes()), x, self.stencil)
        return as_array(f"{self.name}.jac", self.given.jac(x.copy()), (self.count, len(x)))


def listed(constraints: Any) -> list[Any]:
    """The constraints, whether none, one or several were given."""
    if constraints is None:
        return []
    return list(constraints) if isinstance(constraints, list | tuple) else [constraints]


def parsed(name: str, given: Any, at: Array, stencil: Stencil) -> Linear | Nonlinear:
    """`at` is a point where c can be called, to learn how many values it has."""
    if isinstance(given, LinearConstraint):
        if given.A.shape[1] != len(at):
            raise ValueError(f"{name}.A has {given.A.shape[1]} columns for {len(at)} variables.")
        return Linear(name, as_array(f"{name}.A", given.A, given.A.shape), given.lb, given.ub)
    if isinstance(given, Mapping):
        given = _from_dict(name, given)
    if isinstance(given, NonlinearConstraint):
        return Nonlinear(name, given, at, stencil)
    raise TypeError(
        f"{name} must be SciPy's NonlinearConstraint, LinearConstraint or dict; got {reprlib.repr(given)}. "
        "For g(x) >= 0 write NonlinearConstraint(g, 0, np.inf)."
    )


def _from_dict(name: str, given: Mapping[str, Any]) -> NonlinearConstraint:
    """{"type": "eq", "fun": g} means g(x) = 0, and "ineq" means g(x) ≥ 0."""
    if unknown := set(given) - {"type", "fun", "jac", "args"}:
        raise ValueError(f"{name} must have only the keys type, fun, jac and args; got {sorted(unknown)}.")
    kind, args = given.get("type"), given.get("args", ())
    kind = checks.choice(f"{name}['type']", kind.lower() if isinstance(kind, str) else kind, ("eq", "ineq"))
    fun: Any = checks.function(f"{name}['fun']", given.get("fun"))
    jac: Any = given.get("jac")
    args = args if np.iterable(args) else (args,)
    return NonlinearConstraint(
        lambda x: fun(x, *args),
        0,
        0 if kind == "eq" else np.inf,
        jac=(lambda x: jac(x, *args)) if callable(jac) else "3-point",
    )
