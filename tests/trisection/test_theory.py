import itertools

import numpy as np
import pytest

from globopt_lib import Problem
from globopt_lib import trisection as horn
from globopt_lib.trisection.banach_mazur import distortion, matrix
from globopt_lib.trisection.fooling import adaptive_pit, empty_cells, nonadaptive_pits


def assert_in_class(problem, L, D, rho):
    rng = np.random.default_rng(0)
    x = rng.random((20_000, problem.d))
    y = np.clip(x + rng.normal(0, 0.01, x.shape), 0, 1)
    assert (abs(problem.values(x) - problem.values(y)) <= L * abs(x - y).max(axis=1) + 1e-12).all()
    delta = np.linspace(rho / 50, rho, 50)
    assert (horn.level_set_measure(problem, delta) <= D * delta ** (problem.d / 2) + 2e-3).all()


@pytest.mark.parametrize("example", horn.EXAMPLES.values(), ids=horn.EXAMPLES)
def test_examples_are_in_their_class_and_obey_both_theorems(example):
    assert_in_class(*example)
    problem, L, D, rho = example
    for k in range(1, 14):
        S = horn.trisection_search(problem.func, problem.bounds, L=L, k=k, vectorized=True)
        assert -1e-15 <= S.fun - problem.minimum <= horn.error_bound_S(L, k)
        assert S.nfev <= horn.cost_bound_S(L, k, D=D, rho=rho, d=1)
    for h, k in [(3, 10), (3, 16), (4, 15)]:
        Z = horn.universal_trisection_search(problem.func, problem.bounds, h=h, k=k, vectorized=True)
        assert Z.fun - problem.minimum <= horn.error_bound_Z(L, h, k) < np.inf
        assert Z.nfev <= horn.cost_bound_Z(L, h, k, D=D, rho=rho, d=1) < np.inf


def test_bounds_against_their_other_printed_forms():
    assert horn.error_bound_Z(9, 3, 10) == pytest.approx(9**4 / 2 * 3**-9)  # (2.10)
    eps = horn.error_bound_S(5, 30)
    assert horn.cost_bound_S(5, 30, D=2, rho=1, d=2) <= 2 * 5**2 / 4 * 27 / eps  # Theorem 2.1.2 (c)
    assert horn.lower_bound_randomized(8, L=2, D=1, d=2) == pytest.approx(7 / 8 * (2 * 0.25 / 8) / 2)


def test_level_set_measure_against_closed_form():
    delta = np.array([0.1, 0.5, 0.9])
    measure = horn.level_set_measure(horn.EXAMPLES["g2"].problem, delta)
    assert measure == pytest.approx(2 / np.pi * np.arcsin(delta), abs=1e-4)
    assert horn.EXAMPLES["g3"].problem.minimum == pytest.approx(-0.00011269, abs=1e-8)


@pytest.mark.parametrize("d", [1, 2])
def test_fooling_functions_are_in_the_class_and_fool(d):
    m, L, D, box = 8, 2, 1, [(0, 1)] * d
    bare = adaptive_pit(np.zeros(d), m, L=L, D=D)
    seen = horn.universal_trisection_search(bare.plateau, box, maxfun=m**d - 2)
    pit = adaptive_pit(empty_cells(seen.xs, m, 2 * bare.reach)[0], m, L=L, D=D)
    fooled = horn.universal_trisection_search(pit, box, maxfun=m**d - 2)
    assert np.array_equal(fooled.xs, seen.xs) and pit(pit.minimizer) == 0
    assert fooled.fun >= pit.depth == pytest.approx(horn.lower_bound_adaptive(m**d - 2, L=L, D=D, d=d))

    points = np.random.default_rng(0).random((m**d - 1, d))
    first, second = nonadaptive_pits(empty_cells(points, m)[0], m, L=L)
    assert np.array_equal(first(points.T), second(points.T))
    assert first(second.minimizer) == pytest.approx(horn.lower_bound_nonadaptive(m**d - 1, L=L, d=d))
    for each in (pit, first, second):
        assert_in_class(Problem(each, box, minimum=0, vectorized=True), L, D, rho=0.5)


def test_banach_mazur_against_a_matrix_inverse():
    cube = np.array(list(itertools.product((-1, 1), repeat=3))).T
    for x in np.random.default_rng(0).uniform(-1, 1, (50, 6)):
        assert distortion(x) == pytest.approx(abs(np.linalg.solve(matrix(x), cube)).sum(axis=0).max())
    assert horn.BANACH_MAZUR.values(horn.BANACH_MAZUR.solutions) == pytest.approx(9 / 5)
    assert distortion(np.ones(6)) == np.inf


def test_brownian_path_has_the_wiener_covariance_in_any_order():
    times, rng = np.array([0.5, 0.9, 0.1, 0.7, 0.5]), np.random.default_rng(0)
    samples = [[path([t]) for t in times] for path in (horn.BrownianPath(rng) for _ in range(6000))]
    assert np.cov(np.transpose(samples)) == pytest.approx(np.minimum.outer(times, times), abs=0.04)


def test_local_error_against_closed_forms():
    assert horn.local_error(np.zeros(1), np.zeros(1)) == pytest.approx(np.sqrt(2 / np.pi), rel=1e-5)
    assert horn.local_error(np.ones(1), np.zeros(1)) == pytest.approx(np.sqrt(np.pi / 8), rel=1e-5)


@pytest.mark.parametrize("n", [12, 200])
def test_local_error_against_sampled_minima(n):
    rng = np.random.default_rng(n)
    run = horn.minimize_path(horn.BrownianPath(rng), n)
    t, first = np.unique(run.xs[:, 0], return_index=True)
    y = np.tile(run.fs[first], (20_000, 1))
    y = np.c_[y, y[:, -1] + np.sqrt(1 - t[-1]) * rng.normal(size=len(y))]
    a, b, gaps = y[:, :-1], y[:, 1:], np.diff(t, append=1)
    minima = (a + b - np.sqrt((a - b) ** 2 + 2 * gaps * rng.exponential(size=a.shape))) / 2  # of each bridge
    assert horn.local_error(run.xs[:, 0], run.fs) == pytest.approx(
        run.fun - minima.min(axis=1).mean(), rel=0.04
    )
