"""A function with its box, and whatever is known of its minimum."""

from dataclasses import KW_ONLY, dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from ..core import checks
from ..core.box import Box
from ..core.objective import value_at, values_at
from ..core.types import Array, BoundsLike, Objective


@dataclass(frozen=True, eq=False, repr=False)
class Problem:
    """A function to explore or study.

    Parameters
    ----------
    func : callable
        ``func(x) -> float`` for a vector ``x``.
    bounds : (min, max) pairs or scipy.optimize.Bounds
    name : str
        Shown in titles and tables, as plain text.
    minimum : float, optional
        The global minimum, if known.
    minimizers : array_like of shape (m, d), optional
        Points where it is attained.
    vectorized : bool
        Whether ``func`` also takes points as the columns of a (d, S) array, and returns S values.

    Examples
    --------
    >>> bowl = Problem(lambda x: x[0] ** 2 + x[1] ** 2, [(-1, 2), (-1, 2)], name="bowl", minimum=0)
    >>> bowl.values([[1, 1], [0, 2]])
    array([2., 4.])
    """

    func: Objective
    bounds: BoundsLike
    _: KW_ONLY
    name: str = "your function"
    minimum: float | None = None
    minimizers: ArrayLike = ()
    vectorized: bool = False
    box: Box = field(init=False)

    def __post_init__(self) -> None:
        checks.function("func", self.func)
        object.__setattr__(self, "box", Box(self.bounds))
        if self.minimum is not None:
            checks.number("minimum", self.minimum)
        if np.size(self.minimizers) % self.d:
            raise ValueError(f"minimizers must be points with {self.d} coordinates; got {self.minimizers!r}.")

    @property
    def d(self) -> int:
        """The number of variables."""
        return len(self.box.lower)

    @property
    def solutions(self) -> Array:
        """The known minimizers, as rows."""
        return np.asarray(self.minimizers, dtype=float).reshape(-1, self.d)

    def values(self, points: ArrayLike) -> Array:
        """The values at the rows of `points`."""
        rows = np.asarray(points, dtype=float).reshape(-1, self.d)
        if self.vectorized:
            return values_at(self.func, rows)
        return np.array([value_at(self.func, x) for x in rows])

    def __repr__(self) -> str:
        return f"<Problem {self.name!r}, d = {self.d}>"
