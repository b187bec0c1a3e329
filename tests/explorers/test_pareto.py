"""The Pareto explorers on the user's own objectives, and what the notebook reads from their pictures."""

import numpy as np
import pytest

from globopt_lib import Problem
from globopt_lib.explorers.pareto import CommonDescent, ParetoFront

BOTH = pytest.mark.parametrize("kind", [CommonDescent, ParetoFront])


def two(x):
    return [np.sum(x**2), np.sum((x - 1) ** 2)]


def overwriting(x):
    values = two(x)
    x[:] = 0
    return values


def overflowing(x):
    with np.errstate(over="ignore"):
        return two(x) + np.exp(2000 * (x[0] - 1)) * np.ones(2)


AWKWARD = {
    "NaN on half": lambda x: [np.nan, 0] if x[0] < 0.45 else two(x),
    "NaN in the middle": lambda x: [np.nan, np.nan] if abs(x - 0.5).max() < 1e-9 else two(x),
    "overflow": overflowing,
    "constant": lambda x: (3, 4),
    "overwrites x": overwriting,
    "six objectives": lambda x: [np.sum((x - [np.cos(a), np.sin(a)]) ** 2) for a in range(6)],
}
HOPELESS = {
    "finite": lambda x: [np.nan, 1],
    "None": lambda x: None,
    "1j": lambda x: [1, 1j],
    "one objective": lambda x: 1.0,
    "division": lambda x: 1 // 0,
}


@pytest.fixture(autouse=True)
def little_time(monkeypatch):
    monkeypatch.setattr("globopt_lib.explorers.effort.SECONDS", 0.01)


@BOTH
@pytest.mark.parametrize("func", AWKWARD.values(), ids=AWKWARD)
def test_awkward_objectives_are_drawn(kind, func):
    explorer = kind(problem=Problem(func, [(-1, 2)] * 2, name=r"cost_in $ <b>\oops{$"))
    assert explorer.result is not None and "nan" not in explorer.readout
    explorer.close()


@BOTH
@pytest.mark.parametrize("word", HOPELESS)
def test_hopeless_objectives_are_explained(kind, word):
    with pytest.raises((ValueError, TypeError, ZeroDivisionError), match=word):
        kind(problem=Problem(HOPELESS[word], [(-1, 2)] * 2))


@pytest.mark.parametrize("d", [1, 5])
def test_other_dimensions(d):
    problem = Problem(two, [(-1, 2)] * d)
    explorer = ParetoFront(problem=problem, polished=True)
    assert explorer.result.x.shape[1] == d and "cap" in explorer.readout
    with pytest.raises(ValueError, match="2 variables"):
        CommonDescent(problem=problem)


@BOTH
def test_a_bare_function_is_asked_for_its_box(kind):
    with pytest.raises(TypeError, match=r"Problem\(func, bounds\)"):
        kind(problem=two)


def test_v_of_three_bowls_points_away_from_their_triangle(monkeypatch):
    monkeypatch.setattr("globopt_lib.explorers.effort.SECONDS", 60)
    explorer = CommonDescent(x1=0.5, x2=0.1)
    assert explorer.result.v == pytest.approx([0, -1], abs=1e-6)
    assert explorer.result.curve[-1] == pytest.approx([0, -0.6], abs=1e-6)
    assert "v = 0" in explorer.set(x2=0.5).readout


def test_what_the_notebook_says_of_too_little_and_too_much_noise():
    explorer, counts = ParetoFront(), {}
    for eps in (0, 0.3, 1.5):
        counts[eps] = len(explorer.set(eps=eps).result.x)
    assert counts[0] == 1 and counts[0.3] > 100 and counts[1.5] < counts[0.3] / 2
