"""Chapter 1's baselines, and Appendices B and C."""

import math

import numpy as np
import pytest
from scipy.stats import kstest

from globopt_lib import diffusion
from globopt_lib.problems.schaffler import EXAMPLES

F = EXAMPLES["1.1"].func


@pytest.mark.parametrize(("eps", "p"), [(None, 0.4), (2**0.5, 0.8)])
def test_the_basin_probabilities_of_example_1_1(eps, p):
    run = diffusion.random_search(F, [(-1, 1)] * 2, m=4000, eps=eps, vectorized=True, rng=0)
    assert run.success and run.samples.shape == (4000, 2) and (run.nfev == 4000) == (eps is None)
    assert (abs(run.samples) <= 0.4).all(axis=1).mean() == pytest.approx(p**2, abs=0.025)


def test_rejection_sampling_knows_its_limits():
    given = {"bounds": [(-1, 1)] * 2, "m": 1000, "eps": 1, "rng": 0}
    assert "Lower floor" in diffusion.random_search(F, floor=1, **given).message
    assert diffusion.random_search(F, maxfun=300, **given).nfev == 300


def test_annealing_at_a_constant_temperature_is_metropolis_sampling():
    run = diffusion.simulated_annealing(
        lambda x: x[0], [(0, 1)], steps=20_000, beta=lambda k: 3, spread=0.5, rng=0
    )
    assert kstest(run.chain[::20, 0], "truncexpon", (3, 0, 1 / 3)).pvalue > 0.01


def test_annealing_cools_into_the_central_basin():
    run = diffusion.simulated_annealing(F, [(-1, 1)] * 2, steps=3000, spread=0.2, rng=0)
    assert run.nfev == 3001 and abs(run.chain[-500:]).max() < 0.4 and abs(run.xs).max() <= 1


@pytest.mark.parametrize("m", [16, 18, 25])
def test_the_period_is_full_just_when_hull_and_dobell_say(m):
    primes = [p for p in (2, 3, 4, 5) if m % p == 0]  # 4 has the same condition as a prime
    for a, b in np.ndindex(m, m):
        full = math.gcd(b, m) == 1 and all((a - 1) % p == 0 for p in primes)
        assert (diffusion.cycle_length(a, b, m) == m) == full


def test_the_books_sequence():
    assert np.allclose(
        15 * diffusion.congruential(9, 1, 16, 14), [0, 1, 10, 11, 4, 5, 14, 15, 8, 9, 2, 3, 12, 13]
    )


def test_the_polar_method_gives_independent_gaussians():
    z = diffusion.polar(diffusion.congruential(1541, 2957, 14_000, 14_000))
    assert len(z) / 14_000 == pytest.approx(np.pi / 4, abs=0.01)
    assert kstest(z, "norm").pvalue > 0.01 and kstest(z[::2] ** 2 + z[1::2] ** 2, "chi2", (2,)).pvalue > 0.01
    assert not len(diffusion.polar(np.array([0.5, 0.5, 1, 1, 0.3])))


def test_comparing_two_values_through_a_noisy_gradient():
    noisy = diffusion.noisy_gradient(lambda x: x, h=0.25, rng=0)  # f = ‖x‖²/2
    estimates = np.array([diffusion.noisy_difference(noisy, [0, 0], [1.2, 1.6], h=0.25) for _ in range(2000)])
    assert kstest((estimates - 2) / 2, "norm").pvalue > 0.01
    assert (estimates < 0).mean() == pytest.approx(diffusion.comparison_error(2, 2), abs=0.025)
