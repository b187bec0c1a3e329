import numpy as np
import pytest
from scipy.optimize import minimize

from globopt_lib.problems import CLASSIC

# As listed by Törn and Žilinskas (1989) and by Dixon and Szegő (1978), to the digits usually quoted.
PUBLISHED = {"C": -1.0316, "BR": 0.3979, "GP": 3, "G2": 0, "R": -2, "H3": -3.8628, "H6": -3.3224, "G10": 0}
PUBLISHED |= {"S5": -10.1532, "S7": -10.4029, "S10": -10.5364}


@pytest.mark.parametrize("key", PUBLISHED)
def test_minima_are_the_published_ones(key):
    problem = CLASSIC[key]
    assert problem.values(problem.solutions) == pytest.approx(PUBLISHED[key], abs=5e-5)


@pytest.mark.parametrize("key", CLASSIC)
def test_columns_agree_with_points_and_scipy_finds_nothing_lower(key):
    problem = CLASSIC[key]
    points = problem.box.from_unit(np.random.default_rng(0).random((5000, problem.d)))
    values = problem.values(points)
    assert values[:20] == pytest.approx([problem.func(x) for x in points[:20]])
    starts = [*points[np.argsort(values)[:3]], *problem.solutions]
    found = min(minimize(problem.func, x, bounds=problem.bounds).fun for x in starts)
    assert problem.minimum - 1e-10 <= found <= problem.minimum + 1e-5
