"""UNIV(r, R) against a literal reading of section 3, and Theorem 3.2."""

import itertools
import math

import numpy as np
import pytest

from globopt_lib import universal_dyadic_search
from globopt_lib.dyadic import cost_bound_univ
from globopt_lib.problems import CLASSIC
from tests.dyadic.waves import Waves

RASTRIGIN = CLASSIC["R"]


def literal_univ(f, d, R):
    """UNIV(1, R) on the unit cube, with a list of cubes for each bucket."""
    root, C = (0, (0,) * d), math.sqrt(d) / 2

    def children(Q):
        return [(Q[0] + 1, tuple(2 * np.array(Q[1]) + bits)) for bits in itertools.product((0, 1), repeat=d)]

    def value(Q):
        return f((np.array(Q[1]) + 0.5) / 2 ** Q[0])

    buckets = [[root] for j in range(2 ** (R * d)) if (j + 1) ** 2 <= 2 ** (R * d)]
    closed, added, k, n = set(), {root}, 0, 1
    while added:
        level = {child: value(child) for Q in added for child in children(Q)}
        added, k, n, least = set(), k + 1, n + len(level), min(level.values())
        for j, bucket in enumerate(buckets):
            passing = [Q for Q in level if level[Q] - 2 ** (j + 1) * C / 2**k <= least]
            if j in closed or len(bucket) + len(passing) >= 2 ** (R * d) / (j + 1) ** 2:
                closed.add(j)
            else:
                bucket += passing
                added |= set(passing)
    first = {Q: j for j in reversed(range(len(buckets))) for Q in buckets[j]}
    leaves = [Q for Q in first if not any(child in first for child in children(Q))]
    return n, list(map(len, buckets)), min(value(Q) + 2 ** first[Q] * C / 2 ** Q[0] for Q in leaves)


@pytest.mark.parametrize(("d", "R"), [(1, 1), (1, 5), (2, 1), (2, 3), (2, 4), (3, 2), (3, 3)])
def test_against_the_literal_algorithm(d, R):
    for seed in range(4):
        waves = Waves(seed, d)

        def f(x, waves=waves):
            return waves(x) + 30 * ((x - 0.45) ** 2).sum()  # a minimum inside, where the buckets fill

        n, counts, estimate = literal_univ(f, d, R)
        result = universal_dyadic_search(f, [(0, 1)] * d, R=R)
        assert (result.nfev, result.counts.tolist()) == (n, counts)
        assert result.estimate == pytest.approx(estimate, abs=1e-12)


@pytest.mark.parametrize(
    ("R", "n", "error"), [(4, 753, 3e-9), (5, 3145, 3e-9), (6, 12677, 2e-10), (7, 50273, 1e-11)]
)
def test_rastrigin_on_the_unit_square(R, n, error):
    side = RASTRIGIN.box.side
    result = universal_dyadic_search(
        lambda u: RASTRIGIN.func(side * u - 1), [(0, 1)] * 2, R=R, vectorized=True
    )
    assert result.nfev == n and result.fun + 2 < error
    in_its_box = universal_dyadic_search(RASTRIGIN.func, RASTRIGIN.bounds, R=R, M0=1 / side, vectorized=True)
    assert in_its_box.nfev == n


@pytest.mark.parametrize("r", [1, 2, 3, 4])
@pytest.mark.parametrize(("d", "R"), [(1, 9), (2, 4), (3, 3)])
def test_quotas_cost_and_error(d, R, r):
    noise = np.random.default_rng(0)
    for f in (lambda x: noise.random(x.shape[1]), lambda x: 0 * x[0], waves := Waves(1, d)):
        result = universal_dyadic_search(f, waves.bounds, R=R, r=r, vectorized=True)
        quotas = 2 ** (R * d) / np.arange(1, len(result.counts) + 1) ** 2
        assert result.success and quotas[-1] >= 1 and (result.counts <= quotas).all()
        assert (np.diff(result.depths) <= 0).all()  # Remark 3.1
        assert result.nfev <= cost_bound_univ(R, d=d, r=r)  # Theorem 3.2(i)
    M = max(waves.M(r), 1)
    last = result.levels[result.depths[math.ceil(math.log2(M))]]
    assert abs(result.estimate - waves.minimum()[0]) <= 3 * M * last.error + 1e-14  # (3.7), and rounding


@pytest.mark.parametrize("R", [5, 7, 10**6])
def test_a_cone_ends_at_floating_point_resolution(R):
    # With R = 10⁶ no bucket ever closes, and the budget must end the run instead.
    result = universal_dyadic_search(
        lambda x: abs(x.T - [0.3, 0.6]).sum(axis=-1), [(0, 1)] * 2, R=R, vectorized=True
    )
    if R > 100:
        assert "maxfun" in result.message and not result.success
    else:
        assert result.success and "resolution" in result.message and result.fun < 1e-14
        assert result.estimate < 1e-14 and len(np.unique(result.xs, axis=0)) == result.nfev


@pytest.mark.parametrize("r", [1, 3])
@pytest.mark.parametrize("maxfun", [500, 5000])
def test_the_default_R_fits_the_budget(maxfun, r):
    result = universal_dyadic_search(RASTRIGIN.func, RASTRIGIN.bounds, r=r, maxfun=maxfun, vectorized=True)
    assert result.success and cost_bound_univ(result.R + 1, d=2, r=r) > maxfun


def test_values_near_the_largest_float():
    result = universal_dyadic_search(lambda x: 1.7e308 * np.cos(x[0]), [(0, 5)], R=12, M0=1e-300)
    assert result.x[0] == pytest.approx(np.pi, abs=1e-6)
