import numpy as np
import pytest

from globopt_lib import Problem, direct_search
from globopt_lib.problems.convex import CONVEX
from globopt_lib.studies import StudyError, load_study, run_study
from globopt_lib.studies.dodangeh import printed, table_constants, table_evaluations, table_of_set
from tests.studies.recompute import assert_recomputes


@pytest.mark.parametrize(
    ("name", "tasks"),
    [("dodangeh-tables", [0, 65, 125, 205, 305, 365, 470]), ("dodangeh-dimension", [1, 29, 50])],
)
def test_shipped_results_recompute(name, tasks):
    assert_recomputes(name, tasks, rtol=1e-5)


def test_every_run_of_the_study_reached_its_target():
    assert load_study("dodangeh-tables").error.max() <= 1e-6
    assert load_study("dodangeh-dimension").evaluations.notna().all()


@pytest.mark.parametrize("polling", ["random", "cyclic"])
def test_the_study_is_within_a_factor_of_the_tables_on_all_21_problems(polling):
    ratio = table_evaluations()[polling, "ratio"]
    assert len(ratio) == 21 and ratio.between(1 / 1.6, 1.6).all()


@pytest.mark.parametrize("polling", ["random", "cyclic"])
@pytest.mark.parametrize("number", [4, 5, 6, 7, 8, 10, 13, 16, 17, 19, 20, 21])
def test_fresh_runs_are_within_a_factor_of_the_tables(number, polling):
    problem, rng = CONVEX[f"P{number}"], np.random.default_rng(number)
    options = {"polling": polling, "f_target": problem.minimum + 1e-6, "rng": rng}
    starts = rng.uniform(-10, 10, (200 if number <= 6 else 10, 4))  # as in the study, set 2 gets more
    mean = np.mean([direct_search(problem.func, x0, **options).nfev for x0 in starts])
    assert 1 / 1.6 < mean / printed.COUNTS[number][polling][2] < 1.6


def test_set_7_agrees_along_rotated_directions_too():
    rows = load_study("dodangeh-tables").query("directions == 'rotated'")
    means = rows.groupby(["problem", "polling"]).evaluations.mean()
    ratios = [mean / printed.COUNTS[int(name[-2:])][polling][2] for (name, polling), mean in means.items()]
    assert len(ratios) == 9 and min(ratios) > 1 / 1.6 and max(ratios) < 1.6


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
