"""`minimize` in boxes that stand for "no bound"."""

import numpy as np
import pytest
from scipy.optimize import rosen

from globopt_lib import minimize
from globopt_lib.problems import CLASSIC

C = np.array([0.3, -1.7])
SHAPES = {  # each with its minimizer
    "bowl": (lambda x: np.sum((x - C) ** 2), C),
    "far bowl": (lambda x: np.sum((x - C - 2e5) ** 2), C + 2e5),
    "cone": (lambda x: np.linalg.norm(x - C), C),
    "far cone": (lambda x: np.linalg.norm(x - C - 2e5), C + 2e5),
    "rosenbrock": (rosen, np.ones(2)),
}


@pytest.mark.parametrize("s", [1e6, 1e9])
@pytest.mark.parametrize("lower", [-1, -0.37])
@pytest.mark.parametrize("shape", SHAPES)
def test_the_minimizer_is_found_to_a_few_roundings_of_a_side(shape, lower, s):
    func, x = SHAPES[shape]
    result = minimize(func, [(lower * s, s)] * 2, maxfun=400, rng=0)
    assert result.success and len(result.xl) == 1
    roundings = 50 if shape == "rosenbrock" else 4  # its valley is 50 times longer than wide
    assert result.x == pytest.approx(x, rel=0, abs=roundings * np.spacing(s))


def test_huge_ordinary_and_fixed_sides_together():
    result = minimize(lambda x: rosen(x[1:]), [(5, 5), (-1e9, 1e9), (-2, 3), (0, 1e6)], maxfun=400, rng=0)
    assert result.success and result.fun < 1e-10 and result.parts[0] == "guess"


def test_a_huge_box_that_is_meant_is_searched_whole():
    problem = CLASSIC["GP"]
    result = minimize(lambda x: problem.func(x / 1e8), [(-2e8, 2e8)] * 2, maxfun=1000, rng=0)
    assert result.success and result.funl == pytest.approx([3, 30, 84, 840])


def test_a_valley_too_long_to_follow_is_no_success_and_a_guess_mends_it():
    def far(x):
        return rosen(x - 1e6)

    lost = minimize(far, [(-1e9, 1e9)] * 2, maxfun=400, rng=0)
    assert not lost.success and "give a first guess x0" in lost.message
    found = minimize(far, [(-1e9, 1e9)] * 2, x0=[1e6 - 1.2, 1e6 + 1], maxfun=400, rng=0)
    assert found.success and found.fun < 1e-9


@pytest.mark.parametrize("s", [1e12, 1e20, 1e300])
def test_a_box_that_rounds_x_coarsely_is_no_success(s):
    result = minimize(lambda x: abs(x - C).max(), [(-s, s), (-5, 5)], maxfun=300, rng=0)
    assert not result.success and "rounded to" in result.message and "Narrow the bounds" in result.message


@pytest.mark.parametrize("s", [1e4, 1e9])
def test_a_side_that_is_huge_only_by_its_units_costs_little_more(s):
    result = minimize(lambda x: x[0] + (x[1] / s - 2) ** 2, [(0, 1), (0, s)], maxfun=30, rng=0)
    assert result.fun == pytest.approx(1, abs=1e-9)
