"""What notebook 01 says about its pictures."""

import numpy as np

from globopt_lib.explorers import horn


def test_large_h_stays_in_a_wrong_valley():
    explorer = horn.ChosenPoints()
    assert "1,949 evaluations" in explorer.readout and "error 0.00038" in explorer.readout
    assert all("error 0.97" in explorer.set(h=h).readout for h in (6, 12))


def test_small_L_loses_the_minimum():
    explorer = horn.KeptCells()
    assert "discarded" not in explorer.readout + explorer.set(L=20).readout
    assert "Every minimizer has been discarded" in explorer.set(L=6.3).readout


def test_worst_case_rates():
    result = horn.Rates().result
    slopes = {name: np.log2(error[-1] / error[-6]) / 5 for name, error in result.items()}
    assert np.allclose(
        [slopes[name] for name in ("S", "Z", "grid", "random")], [-1, -1, -0.5, -0.5], atol=0.1
    )


def test_every_method_is_fooled():
    explorer = horn.FoolingFunction()
    for method in ("random", "grid", "S", "Z"):
        for n in (2, 7, 40):
            pits, runs = explorer.set(method=method, n=n).result
            assert np.allclose(runs[0].fs, runs[1].fs) and runs[0].fun >= pits[0].depth * (1 - 1e-9)
