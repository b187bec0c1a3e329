"""What Theorems 3.3 and 3.6 say in one dimension, by quadrature, and the same measured on many paths."""

from collections.abc import Callable

import numpy as np
from scipy.integrate import cumulative_trapezoid, trapezoid

from ..core import checks
from ..core.types import Array
from .ensemble import Ensemble


def boltzmann(x: Array, f: Array, eps: float) -> Array:
    """The density λ ∝ exp(−2f/ε²), from the values f on a fine grid x."""
    weights = np.exp(-2 * (f - f.min()) / checks.number("eps", eps, above=0) ** 2)
    return weights / trapezoid(weights, x)


def total_variation(samples: Array, x: Array, density: Array, edges: Array) -> float:
    """The most by which the samples and the density disagree on the probability of a set of bins."""
    expected = np.diff(np.interp(edges, x, cumulative_trapezoid(density, x, initial=0)))
    gaps = np.histogram(samples, edges)[0] / samples.size - expected
    return float(abs(gaps).sum() + abs(gaps.sum())) / 2  # what lies outside the edges is one more bin


def mean_hitting_time(f: Callable[[Array], Array], x0: float, r: float, eps: float, far: float) -> float:
    """The expected time from x0 > r down to r, if paths stay below `far`.

    It solves Dynkin's equation (ε²/2) T'' − f' T' = −1 with T(r) = 0 and T'(far) = 0.
    """
    x, beta = np.linspace(r, far, 4001), 2 / checks.number("eps", eps, above=0) ** 2
    log_weights = -beta * f(x)
    # T'(y) = β ∫_y^far exp(β (f(y) − f(z))) dz, summed in logarithms since the factors overflow.
    cells = np.logaddexp(log_weights[1:], log_weights[:-1]) + np.log((x[1] - x[0]) / 2)
    slope = beta * np.exp(np.logaddexp.accumulate(cells[::-1])[::-1] - log_weights[:-1])
    return float(np.interp(x0, x[:-1], cumulative_trapezoid(slope, x[:-1], initial=0)))


def distances(paths: Ensemble, centre: Array, steps: int) -> Array:
    """How near each path has come to `centre` by each step, with a row for each step from 0."""
    seen = [paths.x] + [paths.advance() for _ in range(steps)]
    return np.minimum.accumulate(np.linalg.norm(np.array(seen) - centre[:, None], axis=1))
