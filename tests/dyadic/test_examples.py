"""The functions of Remark 1.2 and of section 5 are in the classes that they claim."""

import numpy as np
import pytest

from globopt_lib import dyadic_search
from globopt_lib.dyadic import Plateau, power_bowl


def steepest(problem, x, step):
    y = np.clip(x + step * np.random.default_rng(1).normal(size=x.shape), 0, 1)
    return (abs(problem.values(x) - problem.values(y)) / (np.linalg.norm(x - y, axis=1) + 1e-300)).max()


@pytest.mark.parametrize(("alpha", "d"), [(0.5, 2), (1, 1), (1, 3), (2.5, 2)])
def test_power_bowls(alpha, d):
    problem, M, s, L = power_bowl(alpha, d)
    x = np.random.default_rng(0).random((200_000, d))
    assert 0.9 * M < steepest(problem, x, 1e-4) <= M * (1 + 1e-9)
    for delta in (0.3, 1):
        assert (problem.values(x) <= delta).mean() == pytest.approx(L * delta**s, rel=0.03)


@pytest.mark.parametrize(("d", "s", "n"), [(1, 0.5, 10), (2, 0.5, 24), (2, 1, 25), (3, 1, 30)])
def test_the_pair_of_theorem_5_2(d, s, n):
    F, unit = Plateau(n=n, d=d, s=s, M=1.5, L=2.1), [(0, 1)] * d
    run = dyadic_search(F, unit, M=F.M, k=50, maxfun=n)
    pair = F.pair(run.xs)
    assert F.N % 2 == 0 and (F.N / 2 - 1) ** d <= n < (F.N / 2) ** d
    assert [g.minimum for g in pair] == pytest.approx([-F.beta, 0], abs=1e-15)
    for g in pair:
        assert np.array_equal(dyadic_search(g.func, unit, M=F.M, k=50, maxfun=n).fs, run.fs)
        assert g.values(g.solutions)[0] == pytest.approx(g.minimum, abs=1e-15)
        for side in (F.alpha, 1):  # Lemma 5.1, on the plateau and on the whole cube
            x = side * np.random.default_rng(0).random((100_000, d))
            assert steepest(g, x, 1e-3 * side) <= F.M * (1 + 1e-6) and g.values(x).min() >= g.minimum
            deltas = F.beta * np.geomspace(0.5, 1000, 40)
            volumes = side**d * np.searchsorted(np.sort(g.values(x)), g.minimum + deltas, "right") / len(x)
            assert (volumes <= 1.02 * F.L * deltas**s).all()


def test_the_pair_finds_the_only_empty_cube():
    F = Plateau(n=24, d=2, s=1, M=1.5, L=2.1)
    centres = F.alpha * (np.indices((5, 5)).reshape(2, -1).T + 0.5) / 5
    assert np.allclose(F.pair(np.delete(centres, 3, axis=0))[0].solutions, centres[3])
    with pytest.raises(ValueError, match="Raise n"):
        F.pair(centres)


def test_too_few_points_for_lemma_5_1():
    with pytest.raises(ValueError, match="Raise n, or lower M"):
        Plateau(n=3, d=2, s=1, M=50, L=3)
