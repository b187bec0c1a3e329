"""Calling the user's function: it gets a copy of its argument, and what it returns is checked."""

import reprlib
from typing import Any

import numpy as np

from . import checks
from .types import Array, Objective

_SCALAR = (
    "A function with several values needs pareto_search, or a sum of them. "
    "One that returns its gradient too needs jac=True, in a solver that has jac."
)
_COLUMNS = (
    "With vectorized=True it gets S points as the columns of x and returns S values: "
    "reduce with axis=0, or pass vectorized=False."
)


def call(func: Objective, x: Array, args: tuple[Any, ...]) -> Any:
    """What func returns for a copy of x."""
    try:
        return func(x.copy(), *args)
    except TypeError as error:
        if not checks.takes(func, 1 + len(args)):
            error.add_note(
                "func is called as func(x, *args), with all the variables in the one array x. "
                "For f(x, y) pass lambda v: f(*v), and give any constants in args."
            )
        raise


def value_at(func: Objective, x: Array, args: tuple[Any, ...] = ()) -> float:
    """The value of a plain function at one point."""
    value = call(func, x, args)
    return float(value if isinstance(value, float) else checks.returned("func", value, (), _SCALAR))


def values_at(func: Objective, points: Array, args: tuple[Any, ...] = ()) -> Array:
    """The values of a vectorized function at the rows of `points`."""
    return checks.returned("func", call(func, points.T, args), (len(points),), _COLUMNS)


class Paired:
    """A function that returns (value, gradient), as one that returns the value and keeps the gradient."""

    def __init__(self, func: Objective) -> None:
        self.func = func
        self.x, self.gradient = np.empty(0), np.empty(0)

    def __call__(self, x: Array, *args: Any) -> Any:
        pair = call(self.func, x, args)
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise ValueError(
                f"With jac=True, func must return (value, gradient); it returned {reprlib.repr(pair)}."
            )
        self.x, self.gradient = x, pair[1]
        if x.ndim == 2:  # vectorized, so the points lie along the last axis
            self.x, self.gradient = x[:, -1], np.asarray(pair[1])[..., -1]
        return pair[0]
