"""What notebook 05 says about its pictures."""

import re

import numpy as np
import pytest

from globopt_lib.explorers import constrained, schaffler


def test_noise_traps_finds_or_wanders_and_h_max_freezes():
    explorer = schaffler.RandomPath()
    assert explorer.result.f_s < 0.01
    assert explorer.set(eps=0.1).result.f_s > 12
    assert np.median(explorer.set(eps=10).result.fs) > 12
    frozen = explorer.set(eps=1, h_max="1").result
    assert frozen.f_s > 1.5 and frozen.xs[200:].std(axis=0).max() < 0.02


def test_explicit_euler_blows_up_past_0_002():
    explorer = schaffler.SteepestDescent()
    assert "dies out" in explorer.readout and "never shrinks" in explorer.set(h=0.002).readout
    assert "blows up" in explorer.set(h=0.0021).readout and abs(explorer.result).max() > 1e9
    assert (
        "dies out" in explorer.set(h=1.1, scheme="implicit").readout and abs(explorer.result[-1]).max() < 0.1
    )


def test_which_schemes_sample_the_density():
    explorer = schaffler.Density()

    def distance(**values):
        explorer.reset()
        return float(re.search(r"theory (\d\.\d\d)\.", explorer.set(**values).readout)[1])

    assert max(distance(), distance(sigma=2), distance(scheme="semi-implicit, bridge")) < 0.1
    assert min(distance(eps=0.4), distance(scheme="semi-implicit, as printed")) > 0.4


def test_each_halving_quarters_the_distance():
    errors = np.array([tried.error for _, tried in schaffler.StepControl(delta=0.002).result])
    assert errors[-2] >= 0.002 > errors[-1] and np.allclose(errors[:-1] / errors[1:], 4, atol=1.2)


def test_hitting_times():
    explorer = schaffler.HittingTime()
    measured, exact = map(float, re.findall(r"\d+\.\d\d", explorer.readout))
    assert measured == pytest.approx(exact, rel=0.25)
    assert "at least" in explorer.set(eps=0.4).readout and "exactly 5,7" in explorer.readout


def test_complementarity():
    explorer = schaffler.ComplementarityPath()
    assert "so a solution" in explorer.readout
    assert "so no solution" in explorer.set(lcp="no solution").readout and explorer.result.f_s > 0.35


def test_generators():
    explorer = schaffler.CongruentialGenerator()
    assert "Period 1,024 of" in explorer.readout and "Period 1 of" in explorer.set(a=38).readout
    assert "Period 14,000 of" in explorer.set(a=1541, b=2957, m=14_000).readout
    assert "rejects every pair" in explorer.set(a=1, b=0).figure.axes[1].texts[0].get_text()


def test_penalty_minimizers_miss_the_box():
    explorer = constrained.Penalty(eps=0)
    assert "by 0.60" in explorer.readout and explorer.result.x_s[1] > 4
    assert "by 0.15" in explorer.set(c=100).readout or "by 0.16" in explorer.readout


def test_the_path_gets_round_the_ellipse_with_enough_noise():
    explorer = constrained.ManifoldPath()
    assert explorer.result.xs[:, 0].min() < 0 and "Best f = 9.00" in explorer.set(eps=1).readout
    assert "Outside" not in explorer.readout and "Outside the left picture" in explorer.set(eps=20).readout
    assert np.nanmax(np.abs(explorer.figure.axes[0].lines[1].get_data_3d())) <= 13


def test_the_active_set_reaches_the_corner_unless_h_max_is_1():
    explorer = constrained.ActiveSet()
    assert explorer.result.f_s < 1.45 and explorer.result.active.mean() > 0.3
    assert explorer.set(h_max="1").result.f_s > 3
