"""v against a general solver, dominance against its definition, and the known fronts against a grid."""

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, minimize

from globopt_lib.diffusion.pareto import least_norm_point, non_dominated
from globopt_lib.problems.multiobjective import MULTIOBJECTIVE


def by_slsqp(G):
    l, Q = len(G), G @ G.T
    simplex = {"bounds": [(0, 1)] * l, "constraints": LinearConstraint(np.ones(l), 1, 1)}
    return minimize(lambda z: (z @ Q @ z, 2 * Q @ z), np.ones(l) / l, jac=True, tol=1e-14, **simplex).x @ G


@pytest.mark.parametrize("l", [1, 2, 3, 5, 12])
@pytest.mark.parametrize("d", [1, 2, 3, 10])
def test_v_is_zero_or_lowers_every_objective_and_solves_the_quadratic_program(l, d):
    rng = np.random.default_rng([l, d])
    for trial in range(16):
        G = rng.normal(size=(l, d)) + rng.normal(size=d) * (trial % 3)
        G = G.round() if trial % 2 else G  # repeated, parallel and zero gradients
        v = least_norm_point(G)
        assert not v.any() or (G @ -v < 0).all()
        assert (G @ v >= v @ v - 1e-11).all()
        assert v == pytest.approx(by_slsqp(G), abs=1e-5)


def test_v_for_gradients_of_any_size():
    for scale in (1e-200, 1e200):
        assert least_norm_point(scale * np.eye(2)) / scale == pytest.approx([0.5, 0.5])
    G = np.array([[1e7, 1e7], [-1.0, 0.0]])
    assert least_norm_point(G) == pytest.approx([-0.5, 0.5], rel=1e-6)
    assert least_norm_point(G[::-1] * [[1], [1e9]]) == pytest.approx([-0.5, 0.5], rel=1e-6)
    assert np.isnan(least_norm_point([[np.inf, 0], [1, 1]])).all()
    with pytest.raises(ValueError, match="row for each objective"):
        least_norm_point([1, 2])


@pytest.mark.parametrize("l", [1, 2, 3, 4, 6])
@pytest.mark.parametrize("digits", [1, 9])
def test_non_dominated_against_the_definition(l, digits):
    rng = np.random.default_rng(l)
    F = (rng.dirichlet(np.ones(l), 900) + 0.1 * rng.random((900, l))).round(digits)
    F[:2, 0] = np.nan, np.inf
    finite = F[2:]
    beaten = ((finite[:, None] <= finite).all(axis=2) & (finite[:, None] < finite).any(axis=2)).any(axis=0)
    assert np.array_equal(F[non_dominated(F)], np.unique(finite[~beaten], axis=0))


def test_non_dominated_copes_with_more_points_than_pairs_allow():
    F = np.random.default_rng(0).dirichlet(np.ones(3), 60_000)  # equal sums, so none dominates another
    assert len(non_dominated(np.vstack([F + 0.01, F]))) == 60_000


@pytest.mark.parametrize("key", ["18", "concave", "disconnected"])
def test_known_pareto_sets_against_a_grid(key):
    problem = MULTIOBJECTIVE[key]
    side = np.linspace(0, 1, 111)
    xs = problem.box.from_unit(np.stack(np.meshgrid(side, side), axis=-1).reshape(-1, 2))
    xs = xs[abs((xs**2).sum(axis=1) - 14.5) <= 10.5] if key == "18" else xs
    fs, front = problem.values(xs), problem.values(problem.solutions)
    excess = np.max([a[:, None] - b for a, b in zip(fs.T, front.T, strict=True)], axis=0)
    assert excess.min() > -1e-5  # no grid point beats the front
    shortfall = np.max([b - a[:, None] for a, b in zip(fs.T, front.T, strict=True)], axis=0)
    assert shortfall.min(axis=1).max() < 0.02  # and the front matches or beats every grid point
