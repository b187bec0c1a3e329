"""Pointing, units and extremes. tests/notebooks/test_schaffler.py has what the notebook says."""

import numpy as np
import pytest

from globopt_lib import Problem
from globopt_lib.explorers import constrained, schaffler
from globopt_lib.explorers.schaffler.steepest_descent import exact


@pytest.mark.parametrize(
    "kind",
    [schaffler.ComplementarityPath, constrained.Penalty, constrained.ActiveSet, constrained.ManifoldPath],
)
def test_the_path_starts_where_its_ring_is_put(kind):
    explorer = kind()
    before, handles = explorer.values["x0"], explorer.frame().handles
    left, top, right, bottom = handles[-1].area
    explorer._pointed(len(handles) - 1, 0.3 * left + 0.7 * right, 0.6 * top + 0.4 * bottom)
    assert explorer.values["x0"] != before
    assert explorer.result.xs[0, :2] == pytest.approx(explorer.values["x0"])


def test_a_start_in_the_ellipse_goes_to_the_rim_and_the_corrector_stays_in_its_panel():
    explorer = constrained.ManifoldPath(x0=(2, 0), eps=20, delta=1)
    assert explorer.result.xs[0].tolist() == [3, 0, 0] and explorer.result.violations.max() < 1e-8
    for j in (1, 50, 200):
        step = explorer.set(j=j).figure.axes[2]
        assert abs(step.lines[-1].get_ydata()).max() < step.get_ylim()[1]


def test_small_steps_follow_the_exact_curve_from_any_start():
    explorer = schaffler.SteepestDescent(x0=(1, 2), h=0.0002)
    assert explorer.result[-1] == pytest.approx(exact(explorer.values["example"], 0.1, (1, 2))[0], abs=1e-3)
    assert explorer.figure.axes[1].lines[0].get_ydata().max() > 100


def test_each_halving_quarters_the_distance():
    errors = np.array([tried.error for _, tried in schaffler.StepControl(delta=0.002).result])
    assert errors[-2] >= 0.002 > errors[-1] and np.allclose(errors[:-1] / errors[1:], 4, atol=1.2)


def test_a_generator_without_gaussians_says_so():
    explorer = schaffler.CongruentialGenerator(a=1, b=0)
    assert "rejects every pair" in explorer.figure.axes[1].texts[0].get_text()


@pytest.mark.parametrize(("length", "height"), [(1e-6, 1e9), (1e5, 1e-8)])
def test_a_path_finds_the_best_well_in_any_units(length, height):
    def wells(x):
        return height * (6 * (x / length) ** 2 - np.cos(12 * x / length) + 1).sum(axis=0)

    explorer = schaffler.RandomPath(
        problem=Problem(wells, [(-1.5 * length, 1.5 * length)] * 2, vectorized=True)
    )
    assert explorer.result.f_s < height and "ε stands for" in explorer.readout
