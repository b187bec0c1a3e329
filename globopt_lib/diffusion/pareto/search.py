"""Follow one randomized curve of dominated points, and keep what no other point dominates."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import OptimizeResult

from ...core import checks
from ...core.result import Status
from ...core.types import BoundsLike, Callback, Objective, Seed
from ...core.vector_oracle import VectorOracle
from ..field import Field
from ..region import Region
from ..stepper import Stepper
from ..walks import RISING, start_walk
from .direction import least_norm_point
from .dominance import non_dominated
from .gradients import Gradients
from .path import VectorPath
from .polishing import Polisher

POLISHED = 100


def pareto_search(
    func: Objective,
    x0: ArrayLike,
    *,
    eps: float,
    delta: float = 0.1,
    h_max: float = 1.0,
    maxiter: int = 1500,
    jac: Objective | None = None,
    bounds: BoundsLike | None = None,
    constraints: Any = (),
    polish: int = POLISHED,
    method: str = "auto",
    c: float | Sequence[float] = RISING,
    gamma: float = 1e-6,
    rng: Seed = None,
    args: Any = (),
    maxfun: int = 2_000_000,
    vectorized: bool = False,
    callback: Callback = None,
) -> OptimizeResult:
    """Find Pareto points of several smooth objectives along a path of dX = −v(X) dt + ε dB.

    v is the shortest vector in the convex hull of the gradients.

    Parameters
    ----------
    func : callable
        Returns the l objectives at x. With `vectorized`, it maps shape (d, S) to shape (l, S).
    x0, bounds, rng, args, maxfun, vectorized
        As for every solver; see docs/api.md. The path leaves a quarter of `maxfun` to the polishing.
    eps : float
        ε, the strength of the noise. With 0 the path is the curve of dominated points, and ends at one point.
    delta, h_max, maxiter, constraints, method, c, gamma
        As for `diffusion_search`. The steps are explicit, because v has no derivative.
    jac : callable, optional
        The gradients at one point, as the rows of an (l, d) array.
    polish : int
        Carry up to this many well-spread non-dominated points of the path to the front by local
        minimization, and return those. With 0, the book's method, return all of them as they are.
    callback : callable, optional
        Gets the newest point of the path as ``x``, and its values as ``fun``, after each step.

    Returns
    -------
    OptimizeResult
        ``x`` (m, d) and ``fun`` (m, l) are feasible points of which none dominates another, in order of the
        first objective. ``xs`` and ``fs`` are the path from its start, and ``hs`` its step sizes. ``njev``
        counts Jacobians, and ``maxcv`` is the largest violation of a constraint in ``x``.

    References
    ----------
    S. Schäffler, *Global Optimization: A Stochastic Approach*, Springer 2012, chapter 6.

    Examples
    --------
    Every x between 0 and 2 is a best compromise between being near 0 and being near 2.

    >>> result = pareto_search(lambda x: [x[0] ** 2, (x[0] - 2) ** 2], [5], eps=1, maxiter=500, rng=0)
    >>> print(result.x.min().round(), result.x.max().round(), result.fun.shape[1])
    0.0 2.0 2
    """
    x0, maxiter = checks.point("x0", x0), checks.integer("maxiter", maxiter, 0)
    polish = checks.integer("polish", POLISHED * polish if isinstance(polish, bool) else polish, 0)
    remedy = "Raise maxfun, lower maxiter or polish, or pass jac."
    oracle = VectorOracle(
        func, args=args, maxfun=maxfun, vectorized=vectorized, callback=callback, remedy=remedy
    )
    gradients, region = Gradients(oracle, jac, None, gamma), Region(bounds, constraints, len(x0), x0)
    field = Field(gradients.gradient, combine=lambda G: least_norm_point(G.T))
    stepper = Stepper(eps=eps, delta=delta, h_max=h_max, rng=rng)
    walk = start_walk(field, x0, region, stepper, method, c, stage=max(1, maxiter // max(1, np.size(c))))
    path, polisher = VectorPath(oracle, walk), None

    with oracle:
        ending = path.follow(maxiter if region.box.d else 0, reserve=oracle.maxfun // 4 * bool(polish))
        path.move_inside()
        if polish and path.points and region.box.d:
            with np.errstate(over="ignore", invalid="ignore"):  # huge values only make poor starts
                polisher = Polisher(gradients, region, np.array(path.points), np.array(path.values), polish)
                polisher.run()
        if ending is None:
            oracle.stop_at_budget()
        oracle.stop(*ending)
    return _outcome(oracle, path, polisher, gradients.njev)


def _outcome(oracle: VectorOracle, path: VectorPath, polisher: Polisher | None, njev: int) -> OptimizeResult:
    d, l = len(path.walk.x), oracle.l or 1
    x, fun = np.reshape(path.points, (-1, d)), np.reshape(path.values, (-1, l))
    if polisher is not None:
        x, fun = polisher.x, polisher.fun
        if polisher.runaways:
            oracle.message += (
                " Some points were left unpolished, because they kept improving far beyond the path. "
                "There may be no Pareto point: add bounds, or start nearer."
            )
    if not len(x) and oracle.status != Status.UNBOUNDED:
        oracle.status = Status.FAILED if oracle.status == Status.FINISHED else oracle.status
        oracle.message += " No feasible point with finite values was found."
    front = non_dominated(fun)
    return oracle.result(
        x=x[front],
        fun=fun[front],
        xs=np.reshape(path.xs, (-1, d)),
        fs=np.reshape(path.fs, (-1, l)),
        hs=np.array(path.hs),
        njev=njev,
        maxcv=max(map(path.walk.region.violation, x[front]), default=0.0),
    )
