"""`direct_search`: the arguments, the stopping rules and the history around Algorithm 3.1.1."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import OptimizeResult

from ..core import checks
from ..core.box import Box
from ..core.oracle import Oracle
from ..core.result import Status
from ..core.scipy_adapter import tolerance
from ..core.types import Array, BoundsLike, Callback, Objective, Seed
from .algorithm import Algorithm, Rules, State
from .directions import positive_spanning_set
from .orders import ORDERS, Order
from .searches import SEARCHES, Search

FAR = 1e30  # times the scale of the start: a run that gets there is taken to have no minimum to find


@tolerance("step_tol")
def direct_search(
    func: Objective,
    x0: ArrayLike,
    *,
    step: float = 1.0,
    directions: str | int | ArrayLike = "coordinate",
    polling: str = "dynamic",
    C: float = 1e-3,
    p: float = 2,
    beta: float = 0.5,
    gamma: float = 1.0,
    step_max: float | None = None,
    search: str | Search | None = None,
    step_tol: float = 1e-7,
    f_target: float | None = None,
    bounds: BoundsLike | None = None,
    rng: Seed = None,
    args: Any = (),
    maxfun: int = 200_000,
    vectorized: bool = False,
    callback: Callback = None,
) -> OptimizeResult:
    """Find a local minimum by trying steps along fixed directions, without derivatives.

    Parameters
    ----------
    func, args, maxfun, vectorized, callback, rng
        As for every solver; see docs/api.md. A poll stops at its first success, so even a vectorized
        function gets one point at a time.
    x0 : array_like
        The start. If it is outside the bounds, the nearest point inside is used.
    step, step_max : float
        The first step size α₀, and the cap M of Assumption 4.1.1.
    directions : str, int or array_like
        "coordinate", "minimal", "uniform", "rotated", a number of directions in the plane, or a matrix
        with a direction in each column. See `positive_spanning_set`.
    polling : {"dynamic", "random", "cyclic"}
        Try the last winner first, shuffle, or go on after the last direction tried.
    C, p : float
        A step of size α succeeds if it lowers f by more than C·αᵖ.
    beta, gamma : float
        The factors on the step size after a failure and after a success.
    search : "pattern" or callable, optional
        Guesses to try before each poll. "pattern" extrapolates the last moves, which pays in narrow
        valleys. A function ``search(visited, alpha)`` gets the iterates so far, the current one last, and
        returns a list of points, of which at most one per direction is tried.
    step_tol, f_target : float
        Stop when a failure takes the step size below `step_tol`, or an iterate's value reaches `f_target`.
    bounds : (min, max) pairs or scipy.optimize.Bounds, optional
        Points outside count as failures and are not evaluated. Only directions that include the
        coordinate ones are sure to slide along a bound.

    Returns
    -------
    OptimizeResult
        ``x`` is the best point evaluated, which may be one rejected for too small a decrease. For
        k = 0, ..., nit, ``path[k]``, ``path_fs[k]`` and ``steps[k]`` are x_k, f(x_k) and α_k. Iteration k
        evaluated ``xs[counts[k]:counts[k + 1]]``, and ``outcomes[k]`` is "search" or "poll" for the step
        that succeeded, or else "failure". ``directions`` is D, and ``rules`` holds C, p, beta, gamma and M.

    References
    ----------
    M. Dodangeh, *Worst case complexity of direct search under convexity*, thesis, Coimbra 2014,
    Algorithm 3.1.1.

    Examples
    --------
    >>> result = direct_search(lambda x: (x[0] - 0.3) ** 2 + (x[0] + x[1]) ** 2, [5, 5])
    >>> print(result.x.round(4), result.success)
    [ 0.3 -0.3] True
    """
    x = checks.point("x0", x0)
    box = Box([(None, None)] if bounds is None else bounds, size=len(x), finite=False)
    step, step_tol = checks.number("step", step, above=0), checks.number("step_tol", step_tol, least=0)
    target = -math.inf if f_target is None else checks.number("f_target", f_target)
    rules = Rules(
        checks.number("C", C, above=0),
        checks.number("p", p, above=1),
        checks.number("beta", beta, above=0, below=1),
        checks.number("gamma", gamma, least=1),
        math.inf if step_max is None else checks.number("step_max", step_max, least=step),
    )
    generator = checks.generator(rng)
    D = _directions(directions, box, generator)
    order = Order(checks.choice("polling", polling, ORDERS), len(D), generator)
    if search is not None and not callable(search):
        search = SEARCHES[checks.choice("search", search, SEARCHES)]
    remedy = "Raise maxfun to go on. In a narrow valley, search='pattern' saves evaluations."
    oracle = Oracle(func, args=args, maxfun=maxfun, vectorized=vectorized, callback=callback, remedy=remedy)

    start = x.clip(box.lower, box.upper)
    algorithm = Algorithm(oracle, D, order, rules, search, None if bounds is None else box, [start])
    states = _run(algorithm, step, step_tol, target)
    result = oracle.result(**_history(states), directions=D.T, rules=rules)
    result.message += _warnings(result, box, moved=not np.array_equal(start, x))
    return result


def _run(algorithm: Algorithm, step: float, step_tol: float, target: float) -> list[tuple]:
    """Iterate until a stopping rule applies. The states are bare tuples, which garbage collection skips."""
    oracle, x = algorithm.oracle, algorithm.visited[0]
    far = FAR * max(1, step, float(abs(x).max()))
    now = State(x, -math.inf, step, "start", 1)  # stands if the very first value is −inf
    states = [tuple(now)]
    with oracle:
        now = now._replace(f=oracle(x))
        states[0] = tuple(now)
        if len(algorithm.D) == 0:
            oracle.stop(Status.FINISHED, "The bounds fix every variable.")
        if not _moves(now, algorithm.D):
            oracle.stop(Status.FAILED, f"step = {step:g} is below the resolution of x0. Raise step.")
        while now.f > target:
            now = algorithm.iterate(now.x, now.f, now.alpha)
            states.append(tuple(now))
            oracle.iteration(step=now.alpha)
            if now.outcome != "failure":
                if now.alpha > far or (now.outcome == "search" and abs(now.x).max() > far):
                    oracle.stop(Status.UNBOUNDED, "x ran away, so func seems unbounded below. Give bounds.")
            elif now.alpha < step_tol:
                oracle.stop(Status.FINISHED, f"The step size fell below step_tol = {step_tol:g}.")
            elif not _moves(now, algorithm.D):
                oracle.stop(Status.RESOLUTION, "The step size reached floating-point resolution.")
        oracle.stop(Status.FINISHED, f"Reached f_target = {target:g}.")
    return states


def _moves(state: State, D: Array) -> bool:
    """Whether some poll point differs from x. Among the tiniest floats, β·α can round back to α."""
    return state.alpha > 1e-300 and any((state.x + state.alpha * d != state.x).any() for d in D)


def _directions(directions: Any, box: Box, rng: np.random.Generator) -> Array:
    """The directions as rows, with zeros for the variables that the bounds fix."""
    if isinstance(directions, str):
        inner = positive_spanning_set(directions, max(box.d, 1), rng)[: box.d]
    else:  # the projection of a positive spanning set is one too
        inner = positive_spanning_set(directions, len(box.free))[box.free]
    D = np.zeros((inner.shape[1], len(box.free)))
    D[:, box.free] = inner.T
    return D[D.any(axis=1)]


def _history(states: list[tuple]) -> dict[str, Array]:
    columns = ([state[i] for state in states] for i in range(len(State._fields)))
    path, path_fs, steps, outcomes, counts = map(np.array, columns)
    return {"path": path, "path_fs": path_fs, "steps": steps, "outcomes": outcomes[1:], "counts": counts}


def _warnings(result: OptimizeResult, box: Box, moved: bool) -> str:
    """What the stopping rule alone does not tell."""
    words = " x0 was moved inside the bounds." if moved else ""
    if result.status == Status.BUDGET and result.nit >= 40 and np.isinf(box.widths).any():
        _, early, middle, late, last = result.path_fs[np.linspace(0, result.nit, 5).astype(int)].tolist()
        if late - last >= 0.9 * (early - middle) > 0:
            words += " f was falling as fast as ever: it may be unbounded below, or the step too short."
    if result.success and result.outcomes[-1:].tolist() == ["failure"]:
        D = result.directions.T
        axes = np.sign(D[np.count_nonzero(D, axis=1) == 1])
        blocked = not all(map(box.contains, result.path[-1] + result.steps[-2] * D))
        if blocked and len(np.unique(axes, axis=0)) < 2 * box.d:
            words += " These directions can stall at a bound, as here they may have. Use 'coordinate'."
        if abs(result.x - result.path[-1]).max() > 1000 * result.steps[-2] * abs(D).max():
            words += " A better point far away was refused for too small a decrease. Lower C, or rescale f."
    return words
