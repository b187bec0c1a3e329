"""A feasible start, by minimizing Σ h_i² as section 5.1 suggests."""

import numpy as np
from scipy.linalg import qr

from ..core.types import Array
from .region import TOLERANCE, Region

RESTARTS = 24


def restore(region: Region, x: Array, margin: float = 0.0) -> Array:
    """Gauss–Newton steps of least length towards R. The caller checks whether they arrived."""
    x = region.clip(x)
    for _ in range(100):
        r = region.excess(x, margin)
        rows = (r != 0) | (np.arange(len(r)) < region.m)
        if abs(r).max() <= TOLERANCE / 100 or not np.isfinite(A := region.jacobian(x)[rows]).all():
            break
        step = np.linalg.lstsq(A, np.nan_to_num(r[rows]), rcond=None)[0]
        for length in 0.5 ** np.arange(30):
            if np.linalg.norm(region.excess(x - length * step, margin)) < np.linalg.norm(r):
                x = x - length * step
                break
        else:
            break
    return region.clip(x)


def feasible_point(region: Region, x0: Array, rng: np.random.Generator) -> Array:
    """x0 if it is feasible, else a feasible point nearby. Σ h_i² has local minima too, hence the restarts."""
    if region.contains(x0):
        return region.clip(x0)
    least = np.inf
    for attempt in range(RESTARTS):
        spread = 0.01 * 1.5**attempt * np.maximum(1, abs(x0)) if attempt else 0
        with np.errstate(all="ignore"):
            x = restore(region, x0 + spread * rng.standard_normal(len(x0)))
            if region.contains(x):
                return x
            least = min(least, region.violation(x))
    raise ValueError(
        f"The constraints seem inconsistent: from x0 and {RESTARTS - 1} other starts, the least violation "
        f"was {least:.3g}. Check bounds and constraints, or give a feasible x0."
    )


def regular_point(region: Region, x: Array) -> Array:
    """The feasible x, or a point just inside R from it, where the active gradients are independent."""
    for margin in (0.0, 1e-4):
        y = restore(region, x, margin) if margin else x
        active = region.values(y) >= -10 * TOLERANCE
        active[: region.m] = True
        if region.contains(y) and len(independent_rows(region.jacobian(y)[active])) == active.sum():
            return y
    raise ValueError(
        f"The gradients of the active constraints are linearly dependent, or not finite, at x = {x}, so "
        'there is no tangent space. Drop redundant constraints, start elsewhere, or use method="penalty".'
    )


def independent_rows(A: Array) -> Array:
    """The indices of a largest set of linearly independent rows."""
    lengths = np.linalg.norm(A, axis=1)
    usable = np.flatnonzero(np.isfinite(lengths) & (lengths > 0))
    if not len(usable):
        return usable
    R, order = qr((A[usable] / lengths[usable, None]).T, mode="r", pivoting=True)
    return np.sort(usable[order[: (abs(np.diag(R)) > 1e-7).sum()]])
