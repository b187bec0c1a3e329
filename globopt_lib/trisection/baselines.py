"""The non-adaptive methods that Horn's are measured against."""

from scipy.optimize import OptimizeResult

from ..core import checks
from ..core.box import Box
from ..core.oracle import Oracle
from ..core.result import Status
from ..core.types import Array, BoundsLike, Objective, Seed
from ..problems.sampling import midpoint_grid, points_per_side


def grid_search(func: Objective, bounds: BoundsLike, *, n: int, vectorized: bool = False) -> OptimizeResult:
    """Example 3.1.3 in d dimensions: the best centre of the finest equidistant grid with at most n cells."""
    box = Box(bounds)
    return _best_of(func, midpoint_grid(box, points_per_side(checks.integer("n", n), box.d)), vectorized)


def random_search(
    func: Objective, bounds: BoundsLike, *, n: int, rng: Seed = None, vectorized: bool = False
) -> OptimizeResult:
    """The best of n independent uniform points."""
    box = Box(bounds)
    unit = checks.generator(rng).random((checks.integer("n", n), box.d))
    return _best_of(func, box.from_unit(unit), vectorized)


def _best_of(func: Objective, points: Array, vectorized: bool) -> OptimizeResult:
    oracle = Oracle(func, maxfun=len(points), vectorized=vectorized)
    with oracle:
        oracle.batch(points)
        oracle.iteration()
        oracle.stop(Status.FINISHED, f"Evaluated all {len(points)} points.")
    return oracle.result()
