"""Chapter 2's gradient method, the yardstick for direct search."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import OptimizeResult, minimize_scalar

from ..core import checks
from ..core.oracle import Oracle
from ..core.result import Status
from ..core.types import Array, Callback, Objective

FAR = 1e30  # times the scale of the start


def gradient_method(
    func: Objective,
    x0: ArrayLike,
    *,
    jac: Objective,
    h: float = 1.0,
    rule: str = "backtracking",
    eps: float = 1e-6,
    maxiter: int = 10_000,
    args: Any = (),
    maxfun: int = 200_000,
    vectorized: bool = False,
    callback: Callback = None,
) -> OptimizeResult:
    """Iterate x ← x − h ∇f(x), without constraints, until ‖∇f‖ ≤ eps.

    Parameters
    ----------
    func, x0, args, maxfun, vectorized, callback
        As for every solver; see docs/api.md.
    jac : callable
        ``jac(x, *args)`` is the gradient at one point.
    h : float
        The step size, or the first one tried. A constant step needs h < 2/ν, where ν is a Lipschitz
        constant of the gradient.
    rule : {"constant", "backtracking", "exact"}
        Keep h; halve it until f falls by h‖∇f‖²/2; or minimize f along the line.

    Returns
    -------
    OptimizeResult
        Also ``path``, ``path_fs``, ``gradient_norms`` and ``counts`` (evaluations of func) at each
        iterate, ``steps`` with each h_k, and ``njev``.

    Examples
    --------
    >>> result = gradient_method(lambda x: x @ x, [3, 4], jac=lambda x: 2 * x, h=0.25, rule="constant")
    >>> print(result.path[2])
    [0.75 1.  ]
    """
    x, jac = checks.point("x0", x0), checks.function("jac", jac)
    h, eps = checks.number("h", h, above=0), checks.number("eps", eps, least=0)
    line_search, maxiter = RULES[checks.choice("rule", rule, RULES)], checks.integer("maxiter", maxiter)
    oracle = Oracle(func, args=args, maxfun=maxfun, vectorized=vectorized, callback=callback)
    far = FAR * max(1, float(abs(x).max()))
    rows: list[tuple[Array, float, float, int, float]] = []
    with oracle:
        f = oracle(x)
        while True:
            g = checks.returned("jac", jac(x.copy(), *oracle.args), x.shape)
            norm = math.hypot(*g)
            rows.append((x, f, norm, oracle.nfev, h))
            if len(rows) > 1:
                oracle.iteration(step=h)
            if not (norm < 1e100 and f < math.inf and abs(x).max() < far):
                oracle.stop(Status.FAILED, "The run diverged. Lower h, and check that func has a minimum.")
            if norm <= eps:
                oracle.stop(Status.FINISHED, f"The norm of the gradient fell to eps = {eps:g}.")
            if oracle.nit == maxiter:
                oracle.stop(Status.BUDGET, f"Made maxiter = {maxiter} iterations. Raise maxiter to go on.")
            h, f = line_search(oracle, x, f, g, h)
            x = x - h * g
    names = ("path", "path_fs", "gradient_norms", "counts", "steps")
    history = {name: np.array([row[i] for row in rows]) for i, name in enumerate(names)}
    return oracle.result(**history | {"steps": history["steps"][1:]}, njev=len(rows))


def constant(oracle: Oracle, x: Array, f: float, g: Array, h: float) -> tuple[float, float]:
    """Each rule returns the step size, and the value that it leads to."""
    return h, oracle(x - h * g)


def backtracking(oracle: Oracle, x: Array, f: float, g: Array, h: float) -> tuple[float, float]:
    """Every h ≤ 1/ν passes the test, so halving never takes h below 1/(2ν)."""
    while (value := oracle(x - h * g)) > f - h / 2 * (g @ g):
        h /= 2
        if np.array_equal(x - h * g, x):
            oracle.stop(Status.FAILED, "No step along −jac lowers func. Check jac, or raise eps.")
    return h, value


def exact(oracle: Oracle, x: Array, f: float, g: Array, h: float) -> tuple[float, float]:
    """Bracket the nearest minimum along the line, and find it with Brent's method."""
    h, value = backtracking(oracle, x, f, g, h)
    while h < FAR and (further := oracle(x - 2 * h * g)) < value:
        h, value = 2 * h, further
    with np.errstate(invalid="ignore"):  # a parabola through an infinite value
        best = minimize_scalar(lambda t: oracle(x - t * h * g), bounds=(0, 2), options={"xatol": 1e-8})
    return (float(best.x) * h, float(best.fun)) if best.fun < value else (h, value)


RULES = {"constant": constant, "backtracking": backtracking, "exact": exact}
