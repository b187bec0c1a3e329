"""What notebook 02 says about its pictures."""

import numpy as np
import pytest

from globopt_lib.explorers import cohen
from globopt_lib.explorers.cohen.common import RASTRIGIN, WAVE, measured_M


def test_nine_valleys_and_then_one():
    explorer = cohen.Partition()
    assert "1,461 evaluations, 112 live cubes" in explorer.readout
    for k, valleys in ((7, 9), (8, 5), (9, 1)):
        level = explorer.result.levels[k]
        centres = RASTRIGIN.box.from_unit(level.corners[level.kept] + level.side / 2)
        assert len(np.unique(np.round(centres * 18 / (2 * np.pi)) + 0.0, axis=0)) == valleys


def test_small_M_loses_the_minimum():
    explorer = cohen.Partition(problem="Rastrigin, wider box", k=9)
    assert measured_M(explorer.values["problem"], 1) / 1.02 < 28
    assert not any("discarded" in explorer.set(M=M).readout for M in (28, 25, 20, 16, 13, 10))
    assert "error 0.12. Every minimizer has been discarded" in explorer.set(M=6.3).readout
    assert all(level.kept.all() for level in explorer.set(M=1000).result.levels)


@pytest.mark.parametrize(
    ("problem", "exact"), [(WAVE, [5.5, 25, 125, 625]), (RASTRIGIN, [27.7, 326, 18**3, 18**4])]
)
def test_measured_constants_are_just_above_the_true_ones(problem, exact):
    ratios = [measured_M(problem, r) / M for r, M in enumerate(exact, 1)]
    assert min(ratios) >= 1 and max(ratios) < 1.03


def test_smoothness_pays_for_many_digits_only():
    explorer = cohen.Smoothness()
    assert "25 for r = 1, 67 for r = 2, 49 for r = 3, 64 for r = 4" in explorer.readout
    assert "over 45,000 for r = 1, 282 for r = 2, 191 for r = 3, 152 for" in explorer.set(eps=1e-9).readout

    def cost(r, eps):
        levels = explorer.result[r].levels
        return min((lv.nfev for lv in levels if measured_M(RASTRIGIN, r) * lv.error <= eps), default=np.inf)

    explorer.set(problem="Rastrigin")
    assert all(cost(1, eps) < cost(r, eps) for r in (2, 3, 4) for eps in (1, 0.1, 0.01))
    assert max(cost(3, 1e-9), cost(4, 1e-9)) < 19_000 and cost(1, 1e-9) == np.inf


def test_measured_exponents():
    explorer = cohen.LevelSetExponent()
    for alpha in (0.75, 1, 3):
        result = explorer.set(alpha=alpha).result
        assert (result.s, result.rate) == pytest.approx((1 / alpha, -1 / (2 - 1 / alpha)), rel=0.02)


def test_buckets_and_their_price():
    explorer = cohen.Buckets()
    run = explorer.result
    assert "4 buckets open" in explorer.readout and run.depths[[0, 5]].tolist() == [16, 3]
    assert run.counts[0] > sum(level.kept.sum() for level in run.levels) / 2
    assert "error 88" in explorer.set(problem="Goldstein–Price", R=3, k=52).readout
    assert all(explorer.set(R=R).result.fun < 3.001 for R in (4, 5, 6, 7))
    assert (
        "level 4, which CORE reaches with 329 evaluations: UNIV pays 133" in cohen.PriceOfNotKnowing().readout
    )


def test_cost_grows_like_the_logarithm_of_d():
    explorer = cohen.FewVariables()
    small, large = explorer.result.run, explorer.set(d=1000).result.run
    assert large.nfev / small.nfev == pytest.approx(np.log(1000) / np.log(32), rel=0.1) and large.fun < 1e-4


def test_every_method_is_fooled():
    explorer = cohen.HiddenPair()
    for method in explorer.controls["method"].options:
        for n, s in ((8, 0.5), (48, 1), (399, 1.5)):
            plateau, pair, runs = explorer.compute(method, n, s)
            assert np.array_equal(runs[0].fs, runs[1].fs) and runs[0].fun >= plateau.beta
            assert pair[1].minimum - pair[0].minimum == pytest.approx(plateau.beta)


@pytest.mark.parametrize("active", [1, 2, 3])
def test_the_cost_curve_passes_through_the_full_runs(active):
    """The curve comes from runs in ℓ variables only."""
    explorer = cohen.FewVariables(active=active)
    curve = dict(explorer.figure.axes[2].lines[1].get_xydata().tolist())
    for d in (4, 32, 256):
        assert explorer.set(d=d).result.run.nfev == curve[d]
