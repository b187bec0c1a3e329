"""The tables of notebook 02."""

import pytest

from globopt_lib.problems import CLASSIC
from globopt_lib.studies import cohen
from globopt_lib.studies.cohen.tables import uniform_best
from globopt_lib.trisection import grid_search


def test_the_papers_count_appears_at_two_levels():
    counts = cohen.table_counts().loc["evaluations"]
    assert counts.at["M = 25.69", "level 7"] == counts.at["M = 22.1", "level 8"] == "1393"


@pytest.mark.parametrize(("key", "k"), [("R", 0), ("R", 6), ("BR", 9), ("g6", 16)])
def test_uniform_levels_are_grids(key, k):
    problem = CLASSIC[key]
    grid = grid_search(problem.func, problem.bounds, n=2 ** (k * problem.d), vectorized=True)
    assert uniform_best(problem, k) == pytest.approx(grid.fun, abs=1e-13)


def test_only_a_lucky_uniform_level_is_cheap():
    errors = cohen.table_uniform().loc["error"].astype(float)
    assert errors[errors < 1e-4].to_dict() == pytest.approx(
        {"level 6": 2.17e-5, "level 11": 8.2e-6}, rel=0.01
    )
