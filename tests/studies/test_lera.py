import pytest

from globopt_lib import Problem
from globopt_lib.studies import load_study, run_study
from globopt_lib.studies.lera import operating_characteristics, printed
from tests.studies.recompute import assert_recomputes


@pytest.mark.parametrize(
    ("name", "tasks"),
    [
        ("lera-table-2", [0, 154, 254, 300, 500, 600, 1200]),
        ("lera-figures", [0, 154, 210, 354, 454, 554, 702, 1054]),
        ("lera-defaults", [0, 43, 165, 420]),
    ],
)
def test_shipped_results_recompute(name, tasks):
    assert_recomputes(name, tasks)


def solved_and_ratio(rows, class_number):
    """How many functions AG solves, and its average on them over the paper's."""
    solved = rows[rows.solved & (rows.class_number == class_number) & (rows.method == "AG")]
    _, average, _ = printed.TABLE_2["AG"][class_number - 1]
    return len(solved), solved.trials.mean() / average


@pytest.mark.parametrize("class_number", [1, 2])
def test_a_fresh_run_of_AG_is_like_table_2(class_number, monkeypatch):
    # Ten times the paper's slowest run. A smaller budget can only lower the number solved.
    monkeypatch.setattr(printed, "BUDGET", 10 * printed.TABLE_2["AG"][class_number - 1][0])
    rows = run_study("lera-table-2", classes=[class_number], methods=["AG"], progress=False)
    solved, ratio = solved_and_ratio(rows, class_number)
    assert solved >= 95 and 1 / 2 <= ratio <= 2


@pytest.mark.parametrize("class_number", range(1, 7))
def test_what_the_notebook_says_of_table_2(class_number):
    """On class 5 our AG is a little more than twice as fast as the paper's."""
    solved, ratio = solved_and_ratio(load_study("lera-table-2"), class_number)
    assert solved >= 96 and (0.45 < ratio < 0.5 if class_number == 5 else 0.7 < ratio < 1.15)


def test_a_run_that_never_stopped_or_missed_is_not_counted():
    rows = load_study("lera-figures").query("figure == '12' and method == 'AG'")
    counts = operating_characteristics("12")["AG"]
    assert len(counts) == (rows.solved & (rows.trials < printed.BUDGET)).sum()


def test_the_defaults_study_takes_a_problem_with_a_known_minimum():
    known = Problem(lambda x: x[0] ** 2, [(-1, 2)], minimum=0)
    assert run_study("lera-defaults", problems=[known], progress=False).solved.all()
    with pytest.raises(ValueError, match="needs the minimum"):
        run_study("lera-defaults", problems=[Problem(known.func, known.bounds)], progress=False)
