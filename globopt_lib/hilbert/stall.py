"""Telling when the search is stuck at a minimum along the curve that need not be one in the box."""

import numpy as np

from ..core.types import Array

FAR = 0.02  # of a side: a best trial with no neighbour this near in some direction is not pinned down
LOPSIDED = 1000  # nor is one whose neighbours are this many times nearer along the curve than in the box


def open_distance(points: Array, best: int) -> float:
    """How far one can go from the best point of the unit cube, along some axis, without a trial or a wall.

    Each trial counts for the one of the 2N directions in which it lies most.
    """
    steps, y = np.delete(points - points[best], best, axis=0), points[best]
    axis = abs(steps).argmax(axis=1)
    along = steps[np.arange(len(steps)), axis]
    nearest = np.concatenate([y, 1 - y])
    np.minimum.at(nearest, axis + len(y) * (along > 0), abs(along))
    return float(nearest.max())


def stall(positions: Array, points: Array, best: int, delta: float, cell: float) -> str:
    """Words for a run that has closed in on its best trial along the curve, but not in the box."""
    x = np.sort(positions)
    i = int(np.searchsorted(x, positions[best]))
    length = float(np.diff(x[max(i - 1, 0) : i + 2]).max())
    # The curve passes through the centres of its cells, so it cannot come nearer to a wall than half of one.
    distance, N = open_distance(points, best), points.shape[1]
    if length > delta or distance <= max(cell, min(FAR, LOPSIDED * length ** (1 / N))):
        return ""
    return (
        "The search has stalled at the curve's resolution: x is a minimum along the curve, but in one "
        f"direction no trial lies within {distance:.2g} of the box's side, and more trials help slowly. "
        "Finish with direct_search(func, result.x, bounds=bounds). To look for other valleys, raise r."
    )
