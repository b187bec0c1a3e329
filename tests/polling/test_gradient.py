import numpy as np
import pytest
from scipy.optimize import rosen, rosen_der

from globopt_lib.polling import GradientBounds, gradient_method, positive_spanning_set
from globopt_lib.problems.convex import SMOOTH, quadratic, turned

BOWL = quadratic([1, 10], turned(20))
SLACK = 1 + 1e-6  # some bounds are attained, and rounding may then fall on either side


def descend(problem, x0, **options):
    return gradient_method(problem.func, x0, jac=problem.jac, **{"maxiter": 40} | options)


def test_constant_steps_follow_the_closed_form():
    run = descend(quadratic([1, 10], np.eye(2)), [3, 2], h=0.05, rule="constant")
    assert np.allclose(run.path, [3, 2] * np.array([0.95, 0.5]) ** np.arange(41)[:, None])
    assert run.nit == len(run.steps) == 40 and run.njev == 41 and "maxiter" in run.message


def test_exact_steps_follow_the_closed_form():
    run = descend(BOWL, [3, 2], rule="exact", maxiter=8)
    g = BOWL.jac(run.path[:-1])
    assert np.allclose(run.steps, (g * g).sum(axis=1) / (g * BOWL.jac(g)).sum(axis=1), rtol=1e-6)


def test_backtracking_needs_no_nu():
    run = descend(BOWL, [3, 2], h=1000, maxiter=1000)
    assert run.success and run.steps.min() >= 1 / (2 * BOWL.nu)
    assert (-np.diff(run.path_fs) >= run.gradient_norms[:-1] ** 2 / (4 * BOWL.nu)).all()


def test_no_rate_is_violated():
    rng, problems = np.random.default_rng(0), list(SMOOTH.values()) * 3
    for n in rng.integers(1, 5, 40):
        problems.append(
            quadratic(10 ** rng.uniform(-1, 1, n), positive_spanning_set("rotated", n, rng)[:, :n])
        )
    for problem in problems:
        x0, h = rng.uniform(-2, 2, problem.d), rng.uniform(0.05, 1.99) / problem.nu
        run, bounds = descend(problem, x0, h=h, rule="constant"), GradientBounds(nu=problem.nu, h=h)
        k, gap, distance = np.arange(len(run.path)), run.path_fs[0], np.linalg.norm(x0)
        assert (np.minimum.accumulate(run.gradient_norms) <= bounds.least_gradient(k, gap)).all()
        if problem.R:
            assert (run.path_fs <= SLACK * bounds.convex_error(k, distance)).all()
        if problem.mu:
            promise = bounds.strongly_convex_distance(k, problem.mu, distance)
            assert (np.linalg.norm(run.path, axis=1) <= SLACK * promise).all()
            errors = descend(problem, x0, rule="exact", maxiter=8).path_fs
            promise = bounds.exact_search_error(np.arange(len(errors)), problem.nu / problem.mu, gap)
            assert (errors <= SLACK * promise + 1e-12).all()


def test_the_linear_rates_are_attained():
    worst, k = turned(20) @ [10, 1], np.arange(9)
    run = descend(BOWL, worst, rule="exact", maxiter=8)
    assert np.allclose(run.path_fs, GradientBounds.exact_search_error(k, 10, run.path_fs[0]))
    distances = np.linalg.norm(descend(BOWL, worst, h=2 / 11, rule="constant", maxiter=8).path, axis=1)
    assert np.allclose(
        distances, GradientBounds(nu=10, h=2 / 11).strongly_convex_distance(k, 1, distances[0])
    )


def test_failures_say_why():
    assert "Lower h" in descend(BOWL, [3, 2], h=0.3, rule="constant", maxiter=999).message
    assert "Check jac" in gradient_method(rosen, [3, 2], jac=lambda x: -rosen_der(x)).message
    assert "has a minimum" in gradient_method(np.sum, [3, 2], jac=np.ones_like, rule="exact").message
    assert "finite" in gradient_method(lambda x: np.nan, [3, 2], jac=rosen_der).message
    assert gradient_method(rosen, [3, 2], jac=rosen_der, rule="exact", maxfun=30).nfev == 30
    with pytest.raises(ValueError, match=r"jac must return shape \(2,\)"):
        gradient_method(rosen, [3, 2], jac=rosen)
    with pytest.raises(ValueError, match="h must"):
        GradientBounds(nu=2, h=1)
