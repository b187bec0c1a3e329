import numpy as np
import pytest

from globopt_lib import Problem, direct_search
from globopt_lib.problems.convex import CONVEX
from globopt_lib.studies import StudyError, load_study, run_study
from globopt_lib.studies.dodangeh import (
    printed,
    table_constants,
    table_dynamic,
    table_evaluations,
    table_of_set,
)
from tests.studies.recompute import assert_recomputes


@pytest.mark.parametrize(
    ("name", "tasks"),
    [
        ("dodangeh-tables", [0, 65, 125, 305, 450]),
        ("dodangeh-unit-step", [125, 205, 365]),
        ("dodangeh-dimension", [1, 29, 50]),
    ],
)
def test_shipped_results_recompute(name, tasks):
    assert_recomputes(name, tasks, rtol=1e-5)


def test_every_run_of_the_study_reached_its_target():
    assert load_study("dodangeh-tables").error.max() <= 1e-6
    assert load_study("dodangeh-dimension").evaluations.notna().all()


def test_all_three_orders_are_within_a_factor_1_3_of_the_tables():
    """Along the thesis's directions: the coordinates, but rotated ones for set 7."""
    table, rotated = table_evaluations(), load_study("dodangeh-tables").query("directions == 'rotated'")
    ratios = table.xs("ours", axis=1, level=1) / table.xs("thesis", axis=1, level=1)
    for (name, polling), mean in rotated.groupby(["problem", "polling"]).evaluations.mean().items():
        if column := {"sid-psm": "dynamic", "random": "random", "cyclic": "cyclic"}.get(polling):
            ratios.loc[int(name[-2:]), column] = mean / printed.COUNTS[int(name[-2:])][column][2]
    assert ratios.shape == (21, 3) and ratios.stack().between(1 / 1.3, 1.3).all()


def test_the_first_step_explains_five_problems_and_the_order_four_more():
    table = table_dynamic().loc[:18]
    far = {column: table.index[~table[column].between(1 / 1.45, 1.45)].tolist() for column in table}
    assert list(far.values()) == [[4, 5, 6, 8, 9, 15], [14, 15, 17, 18], [], []]


def test_tables_from_rows_that_have_only_the_three_orders():
    """As released results do."""
    rows = load_study("dodangeh-unit-step")
    assert table_evaluations(rows)["dynamic", "ratio"][9] > 7 and table_of_set(7, rows).shape == (9, 5)
    with pytest.raises(ValueError, match="dynamic must be one of 'dynamic'"):
        table_evaluations(rows, dynamic="swap")


@pytest.mark.parametrize("polling", ["random", "cyclic"])
@pytest.mark.parametrize("number", [4, 5, 6, 7, 8, 10, 13, 16, 17, 19, 20, 21])
def test_fresh_runs_are_within_a_factor_of_the_tables(number, polling):
    problem, rng = CONVEX[f"P{number}"], np.random.default_rng(number)
    options = {"polling": polling, "f_target": problem.minimum + 1e-6, "rng": rng, "step": "sid-psm"}
    starts = rng.uniform(-10, 10, (200 if number <= 6 else 10, 4))  # as in the study, set 2 gets more
    mean = np.mean([direct_search(problem.func, x0, **options).nfev for x0 in starts])
    assert 1 / 1.6 < mean / printed.COUNTS[number][polling][2] < 1.6


def test_the_quadratics_have_the_printed_constants():
    table = table_constants().loc[7:15].map(lambda value: float(f"{value:.4g}"))
    assert table.xs("ours", axis=1, level=1).equals(table.xs("thesis", axis=1, level=1))


def test_each_set_has_its_table():
    assert all(table_of_set(number).shape == (9, 5) for number in range(1, 8))
    assert table_of_set(4).evaluations["cyclic", 12].endswith("(321,389)")


def test_the_users_own_problem_needs_its_minimum():
    def study(**known):
        mine = Problem(lambda x: abs(x).sum(), [(-1, 1)] * 2, **known)
        return run_study("dodangeh-tables", problems=[mine], starts=1, progress=False)

    assert (study(minimum=0).error <= 1e-6).all()
    with pytest.raises(StudyError, match="minimum"):
        study()
