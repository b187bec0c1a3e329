"""The Hilbert curve p_m: a broken line through the centres of the 2^(N·m) cells of the unit cube.

Write a cell's number in base 2^N. Each digit picks one of the 2^N children of the cube reached so far.
The children are visited in Gray code order, in which one coordinate changes at a time, and each child
is turned and mirrored so that the curve leaves it next to where it enters the following one.
"""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..core import checks
from ..core.types import Array

BITS = 52  # the binary digits of a float, which is all that x can tell of a cell


class HilbertCurve:
    """The curve of level m in the unit cube of N dimensions. The default level is the finest possible.

    Examples
    --------
    >>> p = HilbertCurve(2, level=1)
    >>> p([0, 1 / 3, 0.5, 1])
    array([[0.25, 0.25],
           [0.25, 0.75],
           [0.5 , 0.75],
           [0.75, 0.25]])
    """

    def __init__(self, N: int, level: int | None = None) -> None:
        self.N = N = checks.integer("N", N)
        if N > BITS:
            raise ValueError(
                f"The curve can fill at most {BITS} dimensions, since x needs one of its {BITS} binary "
                f"digits for each; got N = {N}. Fix some variables, or use direct_search."
            )
        self.level = m = BITS // N if level is None else checks.integer("level", level)
        if N * m > BITS:
            raise ValueError(
                f"level must be at most {BITS // N} for N = {N}; got {level!r}. The curve has 2^(N·level) "
                f"cells, and the {BITS} binary digits of a float x cannot tell more than 2^{BITS} apart."
            )
        self.size = 2 ** (N * m)
        # `point` takes several levels at once, about a byte of the cell's number, from a cache.
        stride = max(8 // N, 1)
        parts = [(min(stride, m - below), below) for below in reversed(range(0, m, stride))]
        self._strides = [(_table(N, m, n), N * below, 2 ** (N * n) - 1, below) for n, below in parts]

    def __call__(self, x: ArrayLike) -> Array:
        """p_m(x) for a number or an array of numbers in [0, 1]. The coordinates lie along a new last axis."""
        x = np.asarray(x, dtype=float)
        if not (inside := (x >= 0) & (x <= 1)).all():
            raise ValueError(f"x must lie in [0, 1]; got {x[~inside][0]}.")
        t = x * (self.size - 1)
        number = np.minimum(t.astype(np.int64), self.size - 2)
        here, there = self.cells(number), self.cells(number + 1)
        return (here + 0.5 + (t - number)[..., None] * (there - here)) / 2**self.level

    def cells(self, numbers: ArrayLike) -> Array:
        """The integer coordinates, from 0 to 2^m − 1, of the cells with these numbers along the curve."""
        numbers = np.asarray(numbers)
        if numbers.dtype.kind not in "iu" or ((numbers < 0) | (numbers >= self.size)).any():
            raise ValueError(f"numbers must be integers from 0 to {self.size - 1}; got {numbers}.")
        packed, _, _ = _descend(self.N, self.level, self.level, numbers.astype(np.int64), 0)
        return (np.asarray(packed)[..., None] >> self.level * np.arange(self.N)) & (2**self.level - 1)

    def point(self, x: float) -> Array:
        """The same as a call, for one float in [0, 1]: unchecked, and many times faster."""
        m, t = self.level, x * (self.size - 1)
        number = int(t) if t < self.size - 1 else self.size - 2
        here, there = self._neighbours(number)
        side = 1 << m
        y = [((here >> shift & (side - 1)) + 0.5) / side for shift in range(0, self.N * m, m)]
        axis = ((there - here).bit_length() - 1) // m  # neighbours differ by 1 in one coordinate
        y[axis] += (t - number if there > here else number - t) / side
        return np.array(y)

    def _neighbours(self, number: int) -> tuple[int, int]:
        """The packed cells `number` and `number + 1`, which nearly always share all but the last stride."""
        packed = turn = 0
        for table, shift, mask, below in self._strides:
            digits, last_turn = number >> shift & mask, turn
            part, mirror, turn = table(digits, turn)
            packed ^= (part << below) ^ mirror * ((1 << below) - 1)  # mirroring flips all the finer bits
        if digits == mask:
            return packed, self._neighbours(number + 1)[0]
        return packed, packed ^ part ^ table(digits + 1, last_turn)[0]

    def __reduce__(self) -> tuple[Any, ...]:
        return HilbertCurve, (self.N, self.level)  # a cache cannot be pickled

    def __repr__(self) -> str:
        return f"HilbertCurve({self.N}, level={self.level})"


def _descend(N: int, m: int, levels: int, digits: Any, turn: Any) -> tuple[Any, Any, Any]:
    """Follow `levels` digits down from a cube whose pattern has its axes rotated by `turn` places.

    Returns the cell, packed with coordinate j in the m bits from j·m on; the axes along which the cell's
    own pattern is mirrored, packed alike; and its turn. `digits` may be an integer or an array of them.
    """
    packed = mirror = 0
    for level in reversed(range(levels)):
        digit = (digits >> N * level) & (2**N - 1)
        corner = _rotate(_gray(digit), turn + 1, N) ^ mirror
        packed = packed | _spread(corner, N, m) << level
        earlier = digit - (digit > 0)
        mirror = mirror ^ _rotate(_gray(earlier & ~1), turn + 1, N)  # the corner where the child is entered
        turn = (turn + 1 + (digit > 0) * _changing_axis(earlier | 1)) % N  # the axis along which it is left
    return packed, _spread(mirror, N, m), turn


@lru_cache(maxsize=16)
def _table(N: int, m: int, levels: int) -> Callable[[int, int], tuple[int, int, int]]:
    """`_descend`, remembering its answers."""
    return lru_cache(maxsize=2**14)(partial(_descend, N, m, levels))


def _spread(bits: Any, N: int, m: int) -> Any:
    """Move bit j to place j·m."""
    return sum((bits >> j & 1) << j * m for j in range(N))


def _gray(i: Any) -> Any:
    return i ^ i >> 1


def _rotate(bits: Any, by: Any, N: int) -> Any:
    """Shift N bits to the left; those that fall off come back on the right."""
    return (bits & ((1 << (N - by)) - 1)) << by | bits >> (N - by)


def _changing_axis(i: Any) -> Any:
    """The one bit in which the Gray codes of i and i + 1 differ."""
    bit = _gray(i) ^ _gray(i + 1)
    return bit.bit_length() - 1 if isinstance(bit, int) else np.frexp(bit)[1].astype(np.int64) - 1
