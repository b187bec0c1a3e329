"""Perfect hashing, and HDUNIV(r, R)."""

import itertools
import math

import numpy as np
import pytest

from globopt_lib import few_variables_search, universal_dyadic_search
from globopt_lib.dyadic import cost_bound_univ, separating_partitions
from globopt_lib.dyadic.partitions import separates
from globopt_lib.problems import CLASSIC


def all_separated(partitions, subsets, l):
    """ℓ variables are in ℓ different sets if their sets, as bits, fill a word of ℓ bits."""
    done = np.zeros(len(subsets), dtype=bool)
    for partition in partitions:
        done |= np.bitwise_or.reduce(1 << partition[subsets], axis=1) == 2**l - 1
    return done.all()


@pytest.mark.parametrize(
    ("l", "sizes"),
    [(1, [1, 2, 9]), (2, [*range(2, 35), 200]), (3, [*range(3, 30), 82]), (4, [4, 5, 9, 20]), (6, [7, 12])],
)
def test_every_subset_is_separated(l, sizes):
    for d in sizes:
        partitions, risk = separating_partitions(d, l, rng=d)
        assert all_separated(partitions, np.array(list(itertools.combinations(range(d), l))), l) and risk == 0
        assert len(partitions) <= max(1, 2 * l * math.e**l * math.log(d))  # (4.2)


@pytest.mark.parametrize(("l", "most"), [(2, 10), (3, 49), (4, 400)])
def test_a_thousand_variables(l, most):
    partitions, risk = separating_partitions(1000, l, rng=0)
    subsets = np.random.default_rng(0).integers(1000, size=(20_000, l))
    subsets = subsets[separates(np.arange(1000), subsets)]
    assert len(partitions) <= most and len(subsets) > 19_000 and all_separated(partitions, subsets, l)
    union_bound = math.comb(1000, l) * (1 - math.factorial(l) / l**l) ** len(partitions)
    assert risk == 0 if l < 4 else risk == pytest.approx(union_bound) and risk <= 1e-6


@pytest.mark.parametrize("hidden", [(17, 145), (199, 198), (0, 128)])
def test_two_hidden_variables_among_200(hidden):
    branin, hidden = CLASSIC["BR"], list(hidden)
    bounds = np.tile([-1.0, 3.0], (200, 1))
    bounds[hidden] = branin.bounds
    bounds[5] = 2  # fixed
    result = few_variables_search(lambda x: branin.func(x[hidden]), bounds, active=2, vectorized=True)
    assert result.success and result.x.shape == (200,) and result.x[5] == 2
    assert result.fun - branin.minimum < 1e-5
    told_which = universal_dyadic_search(branin.func, branin.bounds, R=result.R, vectorized=True)
    assert (result.fun, result.estimate) == pytest.approx((told_which.fun, told_which.estimate), abs=1e-12)
    assert abs(branin.solutions - result.x[hidden]).max(axis=1).min() < 1e-2
    assert result.nit == 8 and result.nfev <= 8 * cost_bound_univ(result.R, d=2)  # Theorem 4.2(i)
    assert result.minima.min() == result.fun and result.estimates.min() == result.estimate


@pytest.mark.parametrize(("d", "l", "r", "error"), [(1000, 3, 1, 5e-3), (30, 3, 3, 1e-12), (7, 4, 1, 5e-3)])
def test_more_hidden_variables(d, l, r, error):
    hidden, target = np.random.default_rng(d).choice(d, l, replace=False), np.array([0.2, 0.9, 0.45, 0.7][:l])

    def bowl(x):
        return ((x[hidden].T - target) ** 2).sum(axis=-1)

    result = few_variables_search(bowl, [(0, 1)] * d, active=l, r=r, rng=0, vectorized=True)
    assert result.success and result.fun == bowl(result.x) < error


def test_fewer_variables_matter_than_allowed():
    result = few_variables_search(lambda x: abs(x[3] - 0.3), [(0, 1)] * 9, active=2, R=5)
    assert result.fun < 1e-2
