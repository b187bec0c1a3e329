"""CORE(r, M): the paper's example, and Theorems 2.2 and 2.6."""

import numpy as np
import pytest

from globopt_lib import dyadic_search
from globopt_lib.dyadic import cost_bound_core, interpolation_scheme, power_bowl
from globopt_lib.problems import CLASSIC
from tests.dyadic.waves import Waves

R = CLASSIC["R"]


@pytest.mark.parametrize(
    ("M", "counts"), [(22.1, [845, 1105, 1393]), (25.69, [1037, 1393, 1789]), (27.7, [1081, 1437, 1885])]
)
def test_counts_of_section_6(M, counts):
    result = dyadic_search(R.func, R.bounds, M=M, k=8)
    assert [level.nfev for level in result.levels[6:]] == counts and result.nfev == counts[-1]
    errors = [level.estimate + 2 for level in result.levels[6:]]
    assert errors == pytest.approx([2.17e-5, 1.34e-2, 3.08e-3], rel=5e-3)
    assert result.estimate == result.levels[8].estimate and result.fun == result.levels[6].estimate


@pytest.mark.parametrize(("d", "seed"), [(d, seed) for d in (1, 2, 3) for seed in range(12 // d)])
def test_the_guarantees_on_random_functions(d, seed):
    f = Waves(seed, d)
    minimum, minimizer = f.minimum()
    for r in (1, 2, 3, 4):
        M, scheme = f.M(r), interpolation_scheme(d, r)
        result = dyadic_search(f, f.bounds, M=M, k=24 // max(r, 2), r=r, maxfun=60_000, vectorized=True)
        assert len(result.levels) >= 4 and "too small" not in result.message
        for level in result.levels:
            live = level.corners[level.kept]
            assert (abs(live + level.side / 2 - minimizer) <= level.side / 2 + 1e-9).all(axis=1).any()
            if r == 1:  # (2.3)
                assert -1e-12 <= level.estimate - minimum <= M * np.linalg.norm(f.widths) / 2 ** (level.k + 1)
            else:  # (2.24)
                assert abs(level.estimate - minimum) <= scheme.C * M * (f.widths.mean() / 2**level.k) ** r
        assert result.lower_bound <= minimum <= result.fun + 1e-12
        assert result.gap <= 2.01 * M * result.levels[-1].error


@pytest.mark.parametrize("r", [1, 2, 3, 4])
def test_each_level_is_the_children_of_the_kept_cubes(r):
    f = Waves(0, 2)
    levels = dyadic_search(f, f.bounds, M=f.M(r), k=6, r=r, vectorized=True).levels
    assert not all(level.kept.all() for level in levels)
    for parent, child in zip(levels, levels[1:], strict=False):
        margin = (1 if r == 1 else 2) * f.M(r) * parent.error  # (2.2) and (2.22)
        assert np.array_equal(parent.kept, parent.estimates - margin <= parent.estimates.min())
        h = child.side
        expected = {(x + i, y + j) for x, y in parent.corners[parent.kept] for i in (0, h) for j in (0, h)}
        assert sorted(expected) == sorted(map(tuple, child.corners))
        assert child.nfev - parent.nfev == r * (r + 1) // 2 * len(expected) + (r > 1)


@pytest.mark.parametrize(("alpha", "d"), [(0.5, 2), (0.75, 2), (1, 1), (1, 2), (2, 2), (1, 3)])
def test_cost_2_9_and_rate_on_the_power_bowls(alpha, d):
    problem, M, s, L = power_bowl(alpha, d)
    levels = dyadic_search(problem.func, problem.bounds, M=M, k=25, vectorized=True).levels
    assert all(level.nfev <= cost_bound_core(level.k, M=M, L=L, s=s, d=d) for level in levels)
    assert np.log2(levels[-1].nfev / levels[-2].nfev) == pytest.approx(d - s, abs=0.07)


@pytest.mark.parametrize("r", [1, 2, 3, 4])
def test_a_contradicted_M_is_reported(r):
    assert "too small" in dyadic_search(R.func, R.bounds, M=0.1, k=5, r=r).message


@pytest.mark.parametrize("r", [1, 2, 3, 4])
def test_missing_values_void_the_bound(r):
    result = dyadic_search(lambda x: np.nan if x[0] > 0.6 else (x[0] - 0.3) ** 2, [(0, 1)], M=2, k=8, r=r)
    assert result.fun < 1e-5 and result.lower_bound == -np.inf and "not finite" in result.message


@pytest.mark.parametrize("r", [2, 3, 4])
def test_smooth_runs_end_at_resolution_with_a_true_bound(r):
    result = dyadic_search(R.func, R.bounds, M=18**r + 2, k=10**6, r=r, vectorized=True)
    assert result.success and "resolution" in result.message and "too small" not in result.message
    assert result.lower_bound <= -2 <= result.fun and result.gap < 1e-13
