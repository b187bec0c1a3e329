"""Section 4.2: the channel that adds Gaussian noise. Every `snr` is in decibels."""

import numpy as np
from numpy.typing import ArrayLike

from ...core import checks
from ...core.types import Array, Seed
from .codes import Code, words


def noise_variance(code: Code, snr: float) -> float:
    """σ² = n / (2k · SNR). The energy of k bits is spread over n, so check bits are not free."""
    return float(code.n / (2 * code.k * 10 ** (checks.number("snr", snr, least=-100, most=100) / 10)))


def transmit(code: Code, u: ArrayLike, snr: float, rng: Seed = None) -> Array:
    """Encode the bits `u`, or each row of them, and send them at `snr` decibels.

    Returns the channel values L = 2y/σ² of what is received, y. Each is the logarithm of the odds that
    its bit was +1, judged by that one number. Every decoder starts from them.

    Examples
    --------
    >>> from globopt_lib.diffusion.decoding import CODES, decide
    >>> decide(transmit(CODES["Hamming(7,4)"], [1, 1, -1, 1], snr=20, rng=0))
    array([ 1.,  1., -1.,  1., -1., -1.,  1.])
    """
    c, variance = code.encode(u), noise_variance(code, snr)
    y = c + np.sqrt(variance) * checks.generator(rng).standard_normal(c.shape)
    return 2 * y / variance


def random_bits(code: Code, count: int, rng: Seed = None) -> Array:
    """`count` rows of k fair bits ±1."""
    return 1.0 - 2.0 * (checks.generator(rng).random((checks.integer("count", count), code.k)) < 0.5)


def as_rows(code: Code, L: ArrayLike) -> tuple[Array, tuple[int, ...]]:
    """Checked channel values with a word in each row, and the shape that the decoder's answer takes."""
    if not isinstance(code, Code):
        raise TypeError(f'code must be a Code, such as CODES["BCH(31,21)"] or bch(15, 7); got {code!r}.')
    values = words("L", L, code.n)
    return values.reshape(-1, code.n), (*values.shape[:-1], code.k)
