"""The objective against the printed formula, and the decoders that minimize it."""

from decimal import Decimal, localcontext
from itertools import product
from math import prod

import numpy as np
import pytest
from scipy.optimize import minimize

from globopt_lib.diffusion import decoding
from globopt_lib.diffusion.decoding import CODES, bch, decide, decode_global, decode_local, objective

HAMMING, BCH = CODES["Hamming(7,4)"], CODES["BCH(31,21)"]


def printed(code, x, L):
    """Section 4.2 word for word, with enough digits to survive its cancellation."""
    with localcontext(prec=150):
        x, L = [Decimal(a) for a in x], [Decimal(a) for a in L]
        factors = [(a.exp() - 1) / (a.exp() + 1) for a in x]
        products = [prod(factors[j] for j in np.flatnonzero(row)) for row in code.J]
        beliefs = x + [((1 + P) / (1 - P)).ln() for P in products]
        return float(sum((a - b) ** 2 for a, b in zip(beliefs, L, strict=True)))


def sent(code, words, snr, seed=0):
    rng = np.random.default_rng(seed)
    u = decoding.random_bits(code, words, rng)
    return u, decoding.transmit(code, u, snr, rng)


@pytest.mark.parametrize("code", [HAMMING, BCH], ids=lambda c: c.name)
@pytest.mark.parametrize(("size", "zeros"), [(0.01, 0), (3, 0), (100, 0), (3, 1), (3, 2)])
def test_objective_and_gradient_against_the_printed_formula(code, size, zeros):
    rng = np.random.default_rng(1)
    x, L = size * rng.uniform(0.5, 2, code.k) * decide(rng.normal(size=code.k)), rng.normal(0, 5, code.n)
    x[:zeros] = 0
    f, g = objective(code, x, L)
    assert f == pytest.approx(printed(code, x, L), rel=1e-12)
    slopes = [(printed(code, x + e, L) - printed(code, x - e, L)) / 2e-4 for e in 1e-4 * np.eye(code.k)[:4]]
    assert g[:4] == pytest.approx(slopes, abs=1e-5)


def test_local_decoding_ends_where_scipy_can_go_no_lower():
    _, L = sent(BCH, 20, 2)
    for x, word in zip(decode_local(BCH, L), L, strict=True):
        f = objective(BCH, x, word)[0]
        assert f <= objective(BCH, word[:21], word)[0]
        assert minimize(lambda y, word: objective(BCH, y, word), x, args=(word,), jac=True).fun > f - 1e-6


def test_global_decoding_finds_the_lowest_minimum_of_all_orthants():
    _, L = sent(HAMMING, 15, 2)
    found = objective(HAMMING, decode_global(HAMMING, L, rng=0), L)[0]
    for f, word in zip(found, L, strict=True):
        starts = product([-3, 3], repeat=4)
        runs = [minimize(lambda y, w: objective(HAMMING, y, w), x, args=(word,), jac=True) for x in starts]
        assert f < min(run.fun for run in runs) + 0.1  # the rough descents cannot rank closer values


@pytest.mark.parametrize(("code", "words", "steps"), [(HAMMING, 3000, 50), (BCH, 800, 300)], ids=["7", "31"])
def test_global_decoding_beats_berlekamp_massey_at_4_db(code, words, steps):
    u, L = sent(code, words, 4, seed=7)
    ours = (decide(decode_global(code, L, maxiter=steps, rng=0)) != u).sum()
    assert ours < 0.7 * (decoding.decode_bm(code, L) != u).sum()


@pytest.mark.parametrize("decode", [decode_local, decode_global, decoding.decode_bm, decoding.decode_ml])
def test_one_word_no_words_no_signal_and_no_noise(decode):
    u, L = sent(HAMMING, 1, 40)
    assert np.array_equal(decide(decode(HAMMING, L[0].tolist())), u[0])
    assert decode(HAMMING, np.empty((0, 7))).shape == (0, 4)
    assert np.isfinite(decode(HAMMING, np.zeros(7))).all()


def test_global_decoding_repeats_and_checks_its_settings():
    _, L = sent(HAMMING, 5, 1)
    assert np.array_equal(*(decode_global(HAMMING, L, maxiter=20, every=None, rng=3) for _ in range(2)))
    for name, value in {"eps": -1, "delta": 0, "maxiter": 0, "every": 0}.items():
        with pytest.raises(ValueError, match=f"{name} must"):
            decode_global(HAMMING, L, **{name: value})


def test_snr2_of_the_raw_channel_is_its_snr_and_decoding_raises_it():
    u, L = sent(BCH, 2000, 4)
    assert decoding.second_snr(L[:, :21], 21 / 31, u) == pytest.approx(4, abs=0.1)
    x = decode_global(BCH, L[:100], rng=0)
    assert decoding.second_snr(x, 21 / 31) >= decoding.second_snr(x, 21 / 31, u[:100]) > 6


def test_two_stages_beat_berlekamp_massey_twice():
    outer, rng = bch(21, 11), np.random.default_rng(0)
    w = decoding.random_bits(outer, 300, rng)
    L = decoding.transmit(BCH, outer.encode(w), 2.5, rng)
    ours = (decide(decoding.decode_concatenated(BCH, outer, L, rng=0)) != w).sum()
    assert ours < 0.7 * (decoding.decode_bm(outer, decoding.decode_bm(BCH, L)) != w).sum()
    with pytest.raises(ValueError, match=r"bch\(21, k\)"):
        decoding.decode_concatenated(BCH, HAMMING, L)
