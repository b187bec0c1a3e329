"""Search steps: guesses that are tried before the poll, and that the theory leaves free."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeAlias

from numpy.typing import ArrayLike

from ..core.types import Array

Search: TypeAlias = Callable[[Sequence[Array], float], Iterable[ArrayLike]]


def pattern(visited: Sequence[Array], alpha: float) -> list[Array]:
    """Repeat the last few moves in one jump. A zigzag averages out to the direction of its valley."""
    x = visited[-1]
    return [x + (x - visited[-1 - moves]) for moves in (2, 8, 32) if moves < len(visited)]


SEARCHES: dict[str, Search] = {"pattern": pattern}
