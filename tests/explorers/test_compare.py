"""What notebooks 00 and 06 say about their pictures."""

import pytest

from globopt_lib.explorers import compare, start
from globopt_lib.problems.oscillation import TRUTH, misfit


def test_local_fit_needs_a_good_guess_and_the_global_one_needs_good_data():
    explorer = compare.OscillationFit()
    assert abs(explorer.result.local[0] - TRUTH[0]) > 3
    assert explorer.result.best == pytest.approx(TRUTH, abs=0.05)
    assert explorer.set(omega0=6).result.local == pytest.approx(explorer.result.best, abs=1e-3)
    y, _, best, _ = explorer.set(noise=1.3).result
    assert abs(best[0] - TRUTH[0]) > 3 and misfit(best, y) < misfit(TRUTH, y)


def test_ripples_trap_the_walk():
    explorer = start.Basins()
    assert "local minimum" in explorer.readout
    assert "global minimum" in explorer.set(x0=1.5).readout
    assert "100% of all starts" in explorer.set(ripples=0).readout
