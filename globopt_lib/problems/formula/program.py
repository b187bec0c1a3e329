"""All that a formula can do, and the loop that does it."""

import operator
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

CONSTANTS = {"pi": np.pi, "π": np.pi, "e": np.e}

_TRIGONOMETRIC = ("sin", "cos", "tan", "sinh", "cosh", "tanh")
_AS_IN_NUMPY = ("exp", "expm1", "log", "log2", "log10", "log1p", "sqrt", "cbrt", "square", "abs", "fabs")
UNARY: dict[str, Callable[..., Any]] = {
    **{name: getattr(np, name) for name in (*_TRIGONOMETRIC, *_AS_IN_NUMPY, "sign", "floor", "ceil")},
    **{prefix + name: getattr(np, "arc" + name) for name in _TRIGONOMETRIC for prefix in ("a", "arc")},
    "cot": lambda x: 1 / np.tan(x),
    "sec": lambda x: 1 / np.cos(x),
    "csc": lambda x: 1 / np.sin(x),
    "ln": np.log,
    "sgn": np.sign,
    "round": np.rint,
    "erf": special.erf,
    "gamma": special.gamma,
}
BINARY = {"atan2": np.arctan2, "arctan2": np.arctan2, "pow": np.power, "power": np.power, "mod": np.mod}
# These take two values or more, and are applied pair by pair.
FOLDED = {
    "min": np.minimum,
    "max": np.maximum,
    "minimum": np.minimum,
    "maximum": np.maximum,
    "hypot": np.hypot,
}
FUNCTIONS = UNARY.keys() | BINARY.keys() | FOLDED.keys()

# Python's own operators are quicker on single numbers, but its / and ** can raise.
_OPERATORS: dict[str, Callable[..., Any]]
_OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": np.divide, "^": np.power}
_OF_ONE: dict[str, Callable[..., Any]] = {**UNARY, "-": operator.neg}
_OF_TWO: dict[str, Callable[..., Any]] = {**BINARY, **FOLDED, **_OPERATORS}

# Postfix order: ("number", 2.0), ("variable", "x"), ("unary", "sin") or ("binary", "+").
Step: TypeAlias = tuple[str, Any]


def run(steps: tuple[Step, ...], variables: dict[str, Any]) -> Any:
    """The value of the steps. All is floating point, so no step is slow and none raises."""
    stack: list[Any] = []
    with np.errstate(all="ignore"):
        for kind, what in steps:
            if kind == "binary":
                right = stack.pop()
                stack[-1] = _OF_TWO[what](stack[-1], right)
            elif kind == "unary":
                stack[-1] = _OF_ONE[what](stack[-1])
            else:
                stack.append(variables[what] if kind == "variable" else what)
    return stack.pop()


@dataclass(frozen=True)
class Formula:
    """A typed function of one point, or of points as columns. It holds only plain data, so it pickles."""

    text: str
    variables: tuple[str, ...]
    steps: tuple[Step, ...] = field(repr=False)

    def __call__(self, x: ArrayLike) -> Any:
        x = np.array(x, dtype=float, ndmin=1)
        if len(x) != len(self.variables):
            raise ValueError(f"This formula takes points ({', '.join(self.variables)}); got shape {x.shape}.")
        value = run(self.steps, dict(zip(self.variables, x, strict=True)))
        return float(value) if x.ndim == 1 else np.full(x.shape[1:], value)
