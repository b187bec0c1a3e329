"""What notebook 04 says about its pictures."""

import numpy as np
import pytest

from globopt_lib import Problem
from globopt_lib.explorers import dodangeh


def test_the_opening_picture_is_the_first_failure():
    explorer = dodangeh.Poll()
    assert explorer.result.outcomes[:8].tolist() == ["poll"] * 7 + ["failure"]
    assert "Iteration 7: with α = 0.5 the poll fails after 4 evaluations" in explorer.readout


def test_only_the_search_step_helps_in_the_curved_valley():
    explorer = dodangeh.Poll(problem="Rosenbrock", across=0.2, up=0.75, k=149)
    assert "error 4.1" in explorer.readout and explorer.set(gamma=2).result.fun > 4
    assert explorer.set(gamma=1, pattern=True).result.fun < 3e-5


def test_the_kink_stops_four_directions_and_not_eight():
    explorer = dodangeh.Poll(problem="kink", across=0.8, up=0.8)
    assert set(explorer.result.outcomes) == {"failure"} and explorer.result.fun == pytest.approx(0.72)
    assert explorer.set(directions=8).result.fun < 1e-6


def test_a_start_without_a_value_is_moved():
    holed = Problem(lambda x: np.nan if x[0] > 0 else x @ x, [(-1, 1)] * 2)
    explorer = dodangeh.Poll(problem=holed)
    assert "start is moved" in explorer.readout and "moved" not in explorer.set(across=0.2).readout


def test_caps_cover_the_sphere_when_the_readout_says_so():
    explorer, points = dodangeh.SphereCaps(), np.random.default_rng(0).standard_normal((50_000, 3))
    for name, D in dodangeh.sphere.SETS.items():
        cosines = (points @ (D / np.linalg.norm(D, axis=0))).max(axis=1) / np.linalg.norm(points, axis=1)
        widest = np.degrees(np.arccos(cosines.min()))
        assert "leave gaps" in explorer.set(directions=name, radius=int(widest)).readout
        assert "cover the sphere" in explorer.set(radius=int(widest) + 2).readout


def test_complexity_figures():
    explorer = dodangeh.Complexity()

    def needed(**moves):
        return np.argmax(explorer.set(**moves).result[1] <= 0.01)

    assert (needed(p=3), needed(p=2), needed(example="convex")) == (19, 44, 49)
    assert 550 < needed(example="non-convex") < 650 and 900 < needed(example="strongly convex", p=1.5) < 1100


def test_small_C_helps_the_run_and_hurts_the_bound():
    explorer = dodangeh.ErrorRates()
    assert "67 iterations" in explorer.readout and "about 540" in explorer.readout
    assert "25 iterations" in explorer.set(C=1e-3).readout and "about 120,000" in explorer.readout


def test_only_direct_search_notices_a_rotation():
    explorer = dodangeh.BesideGradient()
    tilted = explorer.result[1].path_fs
    assert "takes 24 iterations" in explorer.readout and "57 gradients" in explorer.readout
    assert np.allclose(explorer.set(rotation=0).result[1].path_fs, tilted)
    assert all("search takes 17 iterations" in explorer.set(condition=Q).readout for Q in (100, 10))
    assert "diverges" in explorer.set(h=2.1).readout
    assert "diverges" not in explorer.set(rule="backtracking").readout


def test_the_minimal_basis_loses_in_high_dimension():
    costs = dodangeh.Dimension().result
    ratio = costs.uniform / costs.coordinate
    assert 0.9 < ratio[2] < 1.1 and 1.7 < ratio[32] < 2.3 and costs.minimal[32] > costs.uniform[32]


def test_dynamic_polling_drifts_along_the_level_set():
    explorer = dodangeh.WideningLevelSet()
    assert explorer.result.x[0] == 51 and explorer.result.nfev < 100
    assert explorer.set(C=1e-4).result.x[0] > 100
    assert all(explorer.set(C=1e-3, polling=order).result.x[0] < 15 for order in ("random", "cyclic"))
