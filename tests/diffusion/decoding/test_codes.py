"""The codes, the channel and the two decoders that do not minimize, against tables and brute force."""

from itertools import product

import numpy as np
import pytest
from scipy.stats import norm

from globopt_lib.diffusion.decoding import CODES, bch, decide, decode_bm, decode_ml, random_bits, transmit
from globopt_lib.diffusion.decoding.codes import generator_polynomial

EVERY = pytest.mark.parametrize("code", [*CODES.values(), bch(21, 11), bch(45, 33)], ids=lambda c: c.name)
HAMMING = CODES["Hamming(7,4)"]


def all_words(code):
    return code.encode(list(product([1, -1], repeat=code.k)))


def test_hamming_has_the_books_sixteen_words():
    printed = [
        "+++",
        "---",
        "--+",
        "++-",
        "-+-",
        "+-+",
        "+--",
        "-++",
        "+--",
        "-++",
        "-+-",
        "+-+",
        "--+",
        "++-",
        "+++",
        "---",
    ]
    assert ["".join("+" if bit > 0 else "-" for bit in c[4:]) for c in all_words(HAMMING)] == printed


@pytest.mark.parametrize(
    ("name", "t", "octal"),
    [
        ("BCH(31,21)", 2, 0o3551),
        ("BCH(31,16)", 3, 0o107657),
        ("BCH(63,45)", 3, 0o1701317),
        ("BCH(63,30)", 6, 0o157464165547),
        ("BCH(127,99)", 4, 0o3447023271),
        ("BCH(255,191)", 8, 0o2663470176115333714567),
    ],
)
def test_standard_generators_and_cyclic_words(name, t, octal):
    code = CODES[name]
    assert code.t == t and generator_polynomial(code.field, t) == [int(digit) for digit in f"{octal:b}"]
    c = code.encode(random_bits(code, 20, rng=0))
    assert code.contains(np.roll(c, 5, axis=1)).all()


@pytest.mark.parametrize(
    "code", [HAMMING, bch(15, 5), bch(21, 11), CODES["BCH(31,16)"]], ids=lambda c: c.name
)
def test_least_distance_by_enumeration(code):
    assert (all_words(code)[1:] < 0).sum(axis=1).min() == 2 * code.t + 1


def test_channel_has_the_books_error_probability_and_log_odds():
    code = CODES["BCH(31,21)"]
    u = random_bits(code, 4000, rng=0)
    aligned = transmit(code, u, 3, rng=1) * code.encode(u)
    assert (aligned < 0).mean() == pytest.approx(norm.sf(np.sqrt(2 * 21 / 31 * 10**0.3)), rel=0.04)
    assert (abs(aligned - 2) < 0.3).sum() / (abs(aligned + 2) < 0.3).sum() == pytest.approx(np.e**2, rel=0.12)


def with_errors(code, counts, rng):
    u = random_bits(code, len(counts), rng)
    wrong = rng.random((len(counts), code.n)).argsort(axis=1) < np.array(counts)[:, None]
    return u, np.where(wrong, -1, 1) * code.encode(u)


@EVERY
def test_berlekamp_massey_corrects_up_to_t_errors(code):
    u, received = with_errors(code, list(range(code.t + 1)) * 40, np.random.default_rng(0))
    assert np.array_equal(decode_bm(code, received), u)


@pytest.mark.parametrize("code", [HAMMING, bch(15, 5), bch(21, 11)], ids=lambda c: c.name)
def test_berlekamp_massey_is_bounded_distance_decoding_on_any_word(code):
    received, words = decide(np.random.default_rng(0).normal(size=(400, code.n))), all_words(code)
    distances = (code.n - received @ words.T) / 2
    expected = np.where(distances.min(axis=1)[:, None] <= code.t, words[distances.argmin(axis=1)], received)
    assert np.array_equal(decode_bm(code, received), expected[:, : code.k])


@pytest.mark.parametrize("code", [HAMMING, bch(21, 11), CODES["BCH(31,16)"]], ids=lambda c: c.name)
@pytest.mark.parametrize("snr", [-5, 2])
def test_maximum_likelihood_against_all_code_words(code, snr):
    L, words = transmit(code, random_bits(code, 60, rng=0), snr, rng=1), all_words(code)
    assert np.array_equal(decode_ml(code, L), words[(L @ words.T).argmax(axis=1), : code.k])


def test_maximum_likelihood_is_never_less_likely_than_the_sent_word_and_knows_its_limit():
    code = CODES["BCH(127,99)"]
    u = random_bits(code, 20, rng=0)
    L = transmit(code, u, 3, rng=1)
    assert ((L * (code.encode(decode_ml(code, L)) - code.encode(u))).sum(axis=1) >= 0).all()
    with pytest.raises(ValueError, match="Raise candidates"):
        decode_ml(code, L, candidates=10)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: bch(31, 20), "Choose k from: 26, 21, 16"),
        (lambda: bch(300, 20), "n must be"),
        (lambda: HAMMING.encode([0, 1, 1, 0]), "only"),
        (lambda: HAMMING.encode([1, 1, 1]), r"4 finite numbers.*\(3,\)"),
        (lambda: decode_bm(HAMMING, [np.nan] * 7), "7 finite numbers"),
        (lambda: decode_ml("Hamming(7,4)", [1] * 7), "CODES"),
        (lambda: transmit(HAMMING, [1] * 4, np.inf), "snr must be"),
    ],
)
def test_mistakes_are_named(call, words):
    with pytest.raises((TypeError, ValueError), match=words):
        call()
