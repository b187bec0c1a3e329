"""The decoding explorers at their ends. tests/notebooks/test_schaffler.py has what the notebook says."""

import pytest

from globopt_lib.explorers.decoding import OneWord


@pytest.mark.parametrize("snr", [0, 7])
@pytest.mark.parametrize("code", ["Hamming(7,4)", "BCH(31,21)"])
def test_no_bar_is_cut_off(code, snr):
    explorer = OneWord(code=code, snr=snr)
    low, high = explorer.figure.axes[0].get_ylim()
    for x in explorer.result.answers.values():
        heights = x * explorer.result.sent[: len(x)]
        assert low < heights.min() and heights.max() < high
