"""Two codes in a row: the minimizer of the first decoding is the received word of the second."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...core import checks
from ...core.types import Array, Seed
from .codes import Code, decide
from .search import decode_global

CLEAN = 1e-3  # the least relative variance that is believed: 27 dB at rate 1


def second_snr(x: ArrayLike, rate: float, u: ArrayLike | None = None) -> float:
    """SNR₂ in decibels: that of the channel which would deliver x as its received words.

    Scaled so that u·x has mean 1, x has some variance σ², and SNR₂ = 1 / (2 · rate · σ²) for a code of this
    `rate` k₁/k. A receiver does not know the sent bits `u` and takes the signs of x, which flatters it.
    """
    x, rate = np.asarray(x, dtype=float), checks.number("rate", rate, above=0, most=1)
    aligned = x * (decide(x) if u is None else np.asarray(u))
    if not (aligned.size and 0 < aligned.mean() < np.inf):
        raise ValueError("x says nothing about the bits: u·x must have a positive, finite mean.")
    return float(-10 * np.log10(2 * rate * max(aligned.var() / aligned.mean() ** 2, CLEAN)))


def second_values(x: Array, rate: float) -> Array:
    """The channel values 4 · rate · SNR₂ · y of the second decoding, where y is x scaled to mean size 1."""
    return 4 * rate * 10 ** (second_snr(x, rate) / 10) * x / abs(x).mean()


def decode_concatenated(inner: Code, outer: Code, L: ArrayLike, *, rng: Seed = None, **options: Any) -> Array:
    """Decode words that `outer` encoded and `inner` then encoded again, in two global minimizations.

    Returns the minimizer z of the second, whose signs are the bits. `options` go to `decode_global`.

    Examples
    --------
    >>> from globopt_lib.diffusion.decoding import bch, transmit
    >>> inner, outer = bch(31, 21), bch(21, 11)
    >>> L = transmit(inner, outer.encode([-1] + [1] * 10), snr=5, rng=0)
    >>> decide(decode_concatenated(inner, outer, L, rng=0))
    array([-1.,  1.,  1.,  1.,  1.,  1.,  1.,  1.,  1.,  1.,  1.])
    """
    if outer.n != inner.k:
        raise ValueError(
            f"The words of outer have {outer.n} bits, but inner takes {inner.k}. Use outer=bch({inner.k}, k)."
        )
    rng = checks.generator(rng)
    x = decode_global(inner, L, rng=rng, **options)
    return decode_global(outer, second_values(x, outer.k / outer.n), rng=rng, **options)
