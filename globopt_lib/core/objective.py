"""Calling the user's function: it gets a copy of its argument, and what it returns is checked."""

from typing import Any

from . import checks
from .types import Array, Objective

_SCALAR = "A function with several values needs pareto_search, or a sum of them."
_COLUMNS = (
    "With vectorized=True it gets S points as the columns of x and returns S values: "
    "reduce with axis=0, or pass vectorized=False."
)


def value_at(func: Objective, x: Array, args: tuple[Any, ...] = ()) -> float:
    """The value of a plain function at one point."""
    value = func(x.copy(), *args)
    return float(value if isinstance(value, float) else checks.returned("func", value, (), _SCALAR))


def values_at(func: Objective, points: Array, args: tuple[Any, ...] = ()) -> Array:
    """The values of a vectorized function at the rows of `points`."""
    return checks.returned("func", func(points.T.copy(), *args), (len(points),), _COLUMNS)
