"""A function with its box, and whatever is known of its minimum."""

from dataclasses import KW_ONLY, dataclass, field
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from ..core import checks
from ..core.box import Box
from ..core.objective import value_at, values_at
from ..core.types import Array, BoundsLike, Objective
from . import formula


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

    @classmethod
    def from_formula(
        cls,
        text: str,
        bounds: BoundsLike | str,
        *,
        name: str | None = None,
        minimum: float | None = None,
        minimizers: ArrayLike = (),
    ) -> Self:
        """A vectorized problem from a typed formula. The text is parsed, and never run as code.

        Parameters
        ----------
        text : str
            Such as ``"sin(3x) cos(2y) + x^2/9"``, in any letter case. The variables are x, y, z, or x1, x2,
            ..., or x[0], x[1], ..., or those named by a leading ``f(a, b) =`` or by the box. ``log`` is the
            natural logarithm. Outside a function's domain the value is NaN, and overflow gives inf.
        bounds : (min, max) pairs, scipy.optimize.Bounds or str
            Text may be ``"[-3, 3] x [0, 2pi]"``, ``"[-3, 3]^2"``, ``"-3..3"`` or
            ``"-3 <= x <= 3, y in [0, 1]"``. A single unnamed interval serves all variables.
        name : str, optional
            By default the text, shortened to fit a title.
        minimum, minimizers
            As for `Problem`.

        Raises
        ------
        ValueError
            For a mistake, a decimal comma, a form with two readings such as ``1/2x``, or more than 2000
            characters, 40 levels of nesting or 100 variables. The first line names the place in words, and
            two more mark it with carets.

        Examples
        --------
        >>> Problem.from_formula("x² + 3|y|", "-2..2").values([[1, -1], [2, 0]])
        array([4., 4.])
        """
        func, sides = formula.read(text, bounds)
        name = formula.title(text) if name is None else name
        return cls(func, sides, name=name, minimum=minimum, minimizers=minimizers, vectorized=True)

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
        if not self.vectorized:
            return np.array([self._value(x) for x in rows])
        try:
            return values_at(self.func, rows)
        except Exception as error:
            x = self._failing_point(rows, type(error))
            place = f"{len(rows)} points at once (vectorized=True)" if x is None else f"x = {x.tolist()}"
            error.add_note(f"Raised while evaluating func at {place}.")
            raise

    def _value(self, x: Array) -> float:
        try:
            return value_at(self.func, x)
        except Exception as error:
            error.add_note(f"Raised while evaluating func at x = {x.tolist()}.")
            raise

    def _failing_point(self, rows: Array, kind: type[Exception]) -> Array | None:
        """A row that raises this kind of error alone. Halving finds it for about the cost of the batch."""

        def fails(part: Array) -> bool:
            try:
                values_at(self.func, part)
            except Exception as error:
                return isinstance(error, kind)
            return False

        while len(rows) > 1:
            first, second = np.array_split(rows, 2)
            rows = first if fails(first) else second
        return rows[0] if len(rows) and fails(rows) else None

    def __repr__(self) -> str:
        return f"<Problem {self.name!r}, d = {self.d}>"
