"""Follow one randomized curve of steepest descent, and minimize locally from its best point."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import OptimizeResult

from ..core import checks
from ..core.history import History
from ..core.oracle import Oracle
from ..core.result import Status
from ..core.types import Array, BoundsLike, Callback, Objective, Seed
from .derivatives import Derivatives
from .feasible import feasible_point
from .field import Field
from .path import Path
from .polishing import Incumbent, minimize_locally, runs_away, starts
from .region import Region
from .stepper import Stepper
from .walks import RISING, PenaltyWalk, Walk, start_walk

SCHEMES = ("auto", "explicit", "semi-implicit")


def diffusion_search(
    func: Objective,
    x0: ArrayLike,
    *,
    eps: float,
    delta: float = 0.1,
    h_max: float = 1 / 64,
    maxiter: int = 1500,
    jac: Objective | None = None,
    hess: Objective | None = None,
    bounds: BoundsLike | None = None,
    constraints: Any = (),
    polish: int = 1,
    scheme: str = "auto",
    control: str = "halving",
    method: str = "auto",
    c: float | Sequence[float] = RISING,
    gamma: float = 1e-6,
    rng: Seed = None,
    args: Any = (),
    maxfun: int = 2_000_000,
    vectorized: bool = False,
    callback: Callback = None,
) -> OptimizeResult:
    """Minimize a smooth function along a path of dX = −∇f(X) dt + ε dB.

    Parameters
    ----------
    func, x0, bounds, rng, args, maxfun, vectorized, callback
        As for every solver; see docs/api.md. One iteration is one accepted step. Trial steps and
        differences may look outside the bounds. The path leaves a tenth of `maxfun` to the polishing.
    eps : float
        ε, the strength of the noise. The path readily climbs barriers of height about ε².
    delta : float
        δ: a step is accepted if one step and two half steps end less than δ apart.
    h_max : float
        The longest step in time. The book's is 1, at which a semi-implicit path can freeze in a narrow well.
    maxiter : int
        The number of steps.
    jac, hess : callable, optional
        The gradient and the Hessian at one point, even if `vectorized`. Both receive `args`.
    constraints : NonlinearConstraint, LinearConstraint, or a list of them
    polish : int
        Minimize locally from the best point in each of this many stretches of the path; 0 for none.
    scheme : {"auto", "explicit", "semi-implicit"}
        Section 3.4 or 3.3; "auto" is semi-implicit if `hess` is given. A missing derivative is replaced by
        central differences, for the gradient with the step ``gamma · max(1, |x_i|)``.
    control : {"halving", "bridge", "fixed"}
        The book's step-size control, its refinement by a Brownian bridge, or steps of `h_max`.
    method : {"auto", "projection", "slack", "active-set", "penalty"}
        How constraints are kept. "auto" projects on equalities, and uses the active set for inequalities.
    c : float or rising list of floats
        For "penalty": the weights, each used for an equal share of the steps.

    Returns
    -------
    OptimizeResult
        ``x`` is the best feasible point found. ``xs`` and ``fs`` are the path from its start, ``hs`` its
        step sizes, and ``x_s`` and ``f_s`` its best point before polishing. ``njev`` and ``nhev`` count
        gradients and Hessians. ``maxcv`` is the largest violation of a constraint at ``x``, and
        ``violations`` the same at each point of the path.

    References
    ----------
    S. Schäffler, *Global Optimization: A Stochastic Approach*, Springer 2012, chapters 3 and 5.

    Examples
    --------
    >>> def wells(x):
    ...     return (6 * x**2 - np.cos(12 * x) + 1).sum()
    >>> result = diffusion_search(wells, [-1, 1], eps=1, rng=0)
    >>> print(result.fun < 1e-10, len(result.xs))
    True 1501
    """
    x0, maxiter = checks.point("x0", x0), checks.integer("maxiter", maxiter, 0)
    polish = checks.integer("polish", int(polish) if isinstance(polish, bool) else polish, 0)
    implicit = (
        hess is not None if checks.choice("scheme", scheme, SCHEMES) == "auto" else scheme != "explicit"
    )
    remedy = "Raise maxfun, lower maxiter, or pass jac."
    oracle = Oracle(
        func, args=args, maxfun=maxfun, vectorized=vectorized, callback=callback, remedy=remedy, record=False
    )
    derivatives = Derivatives(oracle, jac, hess, gamma)
    # A semi-implicit step is stable at any h, so it is worth trying h_max every time.
    stepper = Stepper(eps=eps, delta=delta, h_max=h_max, restart=implicit, control=control, rng=rng)
    field = Field(derivatives.gradient, derivatives.hessian if implicit else None)
    region = Region(bounds, constraints, len(x0), x0)
    walk = start_walk(field, x0, region, stepper, method, c, stage=max(1, maxiter // max(1, np.size(c))))
    best = Incumbent(region, walk.x)
    path = ScalarPath(oracle, walk, best, maxiter)

    with oracle:
        if not region.contains(walk.x):  # a penalty path; a run that is cut short still needs an answer
            _offer_nearby(oracle, best, walk.x, stepper.rng)
        ending = path.follow(maxiter if region.box.d else 0, reserve=oracle.maxfun // 10 * bool(polish))
        chosen = starts(path.merits, max(polish, 1))
        if chosen and isinstance(walk, PenaltyWalk):
            _offer_nearby(oracle, best, path.points.xs[chosen[0]], stepper.rng)
        for j in chosen[: polish if region.box.d else 0]:
            minimize_locally(derivatives, best, path.points.xs[j], path.points.fs[j])
        if polish and runs_away(oracle, best, path.points.xs[0]):
            oracle.stop(Status.UNBOUNDED, "x ran away, so func seems unbounded below. Give bounds.")
        if ending is None:
            oracle.stop_at_budget()
        oracle.stop(*ending)
    return _outcome(oracle, derivatives, path, best)


class ScalarPath(Path):
    """The points of a path with their values. Each is offered to `best`."""

    def __init__(self, oracle: Oracle, walk: Walk, best: Incumbent, maxiter: int) -> None:
        super().__init__(oracle, walk)
        self.best, self.points = best, History(maxiter + 1)

    @cached_property
    def merits(self) -> Array:
        """The values by which the points of the finished path are compared."""
        if not isinstance(self.walk, PenaltyWalk):
            return self.points.fs
        return self.points.fs + np.fmin([self.walk.surcharge(x) for x in self.points.xs], math.inf)

    def _record(self, x: Array, f: float) -> None:
        self.points.append(x, f)
        self.best.offer(x, f)

    def _for_callback(self) -> dict[str, Any]:
        return {"x": self.best.x.copy(), "fun": self.best.f}


def _offer_nearby(oracle: Oracle, best: Incumbent, x: Array, rng: np.random.Generator) -> None:
    inside = feasible_point(best.region, x, rng)
    best.offer(inside, oracle(inside))


def _outcome(oracle: Oracle, derivatives: Derivatives, path: ScalarPath, best: Incumbent) -> OptimizeResult:
    if oracle.best_f == -math.inf:
        best.x, best.f = oracle.best_x, oracle.best_f
    if not len(path.points.fs):
        path.points.append(best.x, best.f)
    xs, fs, s = path.points.xs, path.points.fs, int(path.merits.argmin())
    if best.f == math.inf:  # no feasible point had a value, so the nearest thing to an answer is x_s
        best.x, best.f = xs[s].copy(), float(fs[s])
        if oracle.status == Status.FINISHED:
            oracle.status = Status.FAILED
        oracle.message += " No feasible point with a finite value was found."
    return oracle.result(
        x=best.x,
        fun=best.f,
        xs=xs,
        fs=fs,
        hs=np.array(path.hs),
        x_s=xs[s].copy(),
        f_s=float(fs[s]),
        njev=derivatives.njev,
        nhev=derivatives.nhev,
        maxcv=best.region.violation(best.x),
        violations=np.array([best.region.violation(x) for x in xs]),
    )
