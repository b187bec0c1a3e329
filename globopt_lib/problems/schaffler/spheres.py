"""Not in the book: a manifold on which the density of a path has a closed form."""

import numpy as np

from ...core import checks
from .constrained import quadrics
from .smooth import SmoothProblem


def tilted_sphere(d: int = 2) -> SmoothProblem:
    """f = 1 − x₁ on the unit sphere in d variables, where exp(−2f/ε²) is von Mises' density with κ = 2/ε².

    At its minimum f has the curvature 1 along the sphere.
    """
    pole = np.eye(checks.integer("d", d, 2))[0]
    return SmoothProblem(
        lambda x: 1 - x[0],
        [(-1.2, 1.2)] * d,
        name="tilted sphere",
        minimum=0,
        minimizers=pole,
        vectorized=True,
        jac=lambda x: -pole,
        hess=lambda x: np.zeros((d, d)),
        x0=pole,
        constraints=(quadrics(np.ones(d), 1, 1),),
    )
