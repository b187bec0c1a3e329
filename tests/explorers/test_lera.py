"""What notebook 03 says about its pictures."""

import numpy as np
import pytest

from globopt_lib.explorers import lera
from globopt_lib.explorers.lera.one_step import ESTIMATES


def test_a_small_r_misses_the_minimum():
    explorer = lera.ChosenPoints()
    assert explorer.result.success and explorer.result.fun < -0.95
    assert explorer.set(r=1.1).result.fun > -0.9 and "cap" in explorer.readout


@pytest.mark.parametrize("level", range(2, 7))
def test_touching_cells_lie_far_apart_on_the_curve(level):
    here, there = (line.get_xdata()[0] for line in lera.Curve(level=level).figure.axes[1].lines[-2:])
    assert abs(here - there) > 0.65


@pytest.mark.parametrize("estimate", ESTIMATES)
def test_the_next_trial_is_at_the_lowest_mark_and_is_the_solvers(estimate):
    explorer = lera.OneStep(estimate=estimate, k=12)
    *_, marks, _, chosen = explorer.figure.axes[1].lines
    assert chosen.get_xdata()[0] == explorer.result.positions[12]
    assert chosen.get_ydata()[0] == marks.get_ydata().min()


def test_the_minorant_is_under_the_graph_only_for_a_large_r():
    explorer = lera.OneStep()
    for r, holds in ((1.3, False), (5, True)):
        graph, minorant, *_ = explorer.set(r=r).figure.axes[1].lines
        under = np.interp(graph.get_xdata(), *minorant.get_data()) <= graph.get_ydata() + 1e-9
        assert under.all() == holds


def test_only_the_printed_margin_overshoots():
    explorer = lera.Guarantees()
    best, on_curve, on_box, as_printed = explorer.result.lines
    assert (on_curve <= best).all() and (on_box <= 0).all() and as_printed[-1] > 0
    assert "false" in explorer.readout and "false" not in explorer.set(tip="inside").readout
