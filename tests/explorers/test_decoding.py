"""What the notebook reads from the decoding explorers."""

import numpy as np

from globopt_lib.diffusion.decoding import decide
from globopt_lib.explorers.decoding import ErrorRates, OneCheck, OneWord


def test_a_violated_check_makes_two_valleys_and_turns_the_weaker_bit():
    explorer = OneCheck()
    assert decide(explorer.result[0]).tolist() == [[1, -1], [-1, 1]]
    assert decide(explorer.set(L2=4).result[0]).tolist() == [[-1, 1], [1, -1]]
    (x,), _ = explorer.set(L2=2, L3=7).result
    assert (x > np.array([3, 2])).all()


def test_the_opening_word_defeats_bm_and_local_descent_but_not_the_search():
    explorer = OneWord()
    assert "turned 3 bits" in explorer.readout and "BM 3, local 4, global 0, ML 0" in explorer.readout
    assert explorer.result.f["global"] < explorer.result.f["local"]


def test_the_verdict_goes_both_ways():
    explorer = ErrorRates()
    assert "better than BM" in explorer.readout and "worse" not in explorer.readout
    assert "worse than BM" in explorer.set(code="BCH(255,191)").readout
