import numpy as np
import pytest
from numpy import cos, sin, sqrt
from scipy.optimize import minimize

from globopt_lib.problems.schaffler import (
    EXAMPLES,
    NO_SOLUTION,
    PROBLEMS,
    TWO_SOLUTIONS,
    Complementarity,
    random_complementarity,
)

EVERY = [pytest.param(p, id=p.name) for p in (*PROBLEMS.values(), *EXAMPLES.values())]


def slope(function, x, v):
    return (function(x + 1e-6 * v) - function(x - 1e-6 * v)) / 2e-6


@pytest.mark.parametrize("problem", EVERY)
def test_derivatives_agree_with_differences(problem):
    rng = np.random.default_rng(0)
    for x, v in rng.uniform(-1, 1, (8, 2, problem.d)):
        g, H = problem.jac(x), problem.hess(x)
        assert slope(problem.func, x, v) == pytest.approx(g @ v, abs=1e-7 * (1 + abs(g).sum()))
        assert np.allclose(slope(problem.jac, x, v), H @ v, rtol=1e-6, atol=1e-7 * (1 + abs(H).max()))
        for c in problem.constraints:
            weights = rng.random(len(c.fun(x)))
            assert np.allclose(slope(c.fun, x, v), c.jac(x) @ v, atol=1e-6)
            assert np.allclose(weights @ slope(c.jac, x, v), c.hess(x, weights) @ v, atol=1e-6)


@pytest.mark.parametrize("problem", EVERY)
def test_minimizers_and_columns(problem):
    assert np.allclose(problem.values(problem.solutions), problem.minimum, atol=1e-12)
    points = np.random.default_rng(1).uniform(-1, 1, (3, problem.d))
    assert np.allclose(problem.values(points), [problem.func(x) for x in points])
    for c in problem.constraints:
        for x in (*problem.solutions, problem.x0):
            assert (c.lb - 1e-9 <= c.fun(x)).all() and (c.fun(x) <= c.ub + 1e-9).all()


def root(k, t):
    inside = 3 + k * t**2 - 2 * cos(k * t) - k * t**2 * cos(k * t) + k**2 / 4 * t**4 - sin(k * t) ** 2
    return sqrt(inside)


AS_PRINTED = {
    2: lambda x: (
        9.5 * x[0] ** 2 - cos(19 * x[0]) + 792 * sum((3 * x[2:] + sin(x[1:-1]) ** 2) ** 2) + root(12, x[1])
    ),
    3: lambda x: (
        [18, 15, 6] @ x[97:] ** 2
        - [3, 2.5, 1] @ cos(12 * x[97:])
        + 980 * sum((x[:97] - x[2:99] ** 2) ** 2)
        + 6.5
    ),
    9: lambda x: 2 + 12 * x[79] ** 2 - 2 * cos(12 * x[79]) + 720 * sum((x[:79] - sin(cos(x[1:]) - 1)) ** 2),
    10: lambda x: 1000 * sum((x[1:] - np.log(x[:-1] ** 2 + 1)) ** 2) - 1 + root(19, x[0]),
    11: lambda x: sum(0.06 * x**2 - cos(1.2 * x)) + 2,
    14: lambda x: (
        4 + 8 * x[0] ** 2 - 4 * cos(8 * x[0]) + sum(x[2:4] ** 2) + (x[4] - 1) ** 2 + sum(x[5:] ** 2)
    ),
}


@pytest.mark.parametrize("number", AS_PRINTED)
def test_the_printed_formulas(number):
    for x in np.random.default_rng(2).uniform(-1, 1, (5, PROBLEMS[number].d)):
        assert PROBLEMS[number].func(x) == pytest.approx(AS_PRINTED[number](x), rel=1e-12)


@pytest.mark.parametrize(("number", "height"), [(4, 2.8e10), (8, 4e10), (10, 2e6), (14, 2.27e4)])
def test_the_printed_starting_values(number, height):
    assert PROBLEMS[number].func(PROBLEMS[number].x0) == pytest.approx(height, rel=0.005)


@pytest.mark.parametrize("number", [2, 3])
def test_the_start_is_a_local_minimum(number):
    problem = PROBLEMS[number]
    assert abs(problem.jac(problem.x0)).max() < 0.01 and np.linalg.eigvalsh(problem.hess(problem.x0))[0] > 0


@pytest.mark.parametrize("number", [11, 15, 16])
def test_constrained_minima_against_a_grid(number):
    problem = PROBLEMS[number]
    x = np.reshape(
        np.meshgrid(*(np.linspace(*side, 401) for side in problem.limits or [(-1, 1)] * 2)), (2, -1)
    )
    if number == 16:
        x = x[:, (np.hypot(*x) >= 0.1 - 1e-12) & (np.hypot(*x) <= 1)]
    assert problem.func(x).min() == pytest.approx(problem.minimum)


def test_planted_complementarity():
    lcp, solution, x0 = random_complementarity(8, rng=3)
    assert lcp.residual(solution) < 1e-12 and (solution[::2] == 0).all() and (solution[1::2] > 0).all()
    assert np.isclose(lcp.solutions(), solution).all(axis=1).any()
    assert lcp.residual(lcp.refine(solution + 0.01)) < 1e-7 and lcp.residual(x0) > 1


def test_the_examples_in_the_plane():
    assert np.allclose(TWO_SOLUTIONS.solutions(), [(1.4, 1.2), (2, 0)]) and not len(NO_SOLUTION.solutions())
    starts = np.random.default_rng(0).uniform(-1, 4, (10, 2))
    assert min(minimize(NO_SOLUTION.func, x, jac=NO_SOLUTION.jac).fun for x in starts) > 0.3
    with pytest.raises(ValueError, match="C must have shape"):
        Complementarity([1, 2], [[1, 2]])
