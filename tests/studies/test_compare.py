import numpy as np
import pytest

from globopt_lib import Problem
from globopt_lib.studies import load_study, run_study
from globopt_lib.studies.compare import table_solved, with_your_method
from globopt_lib.studies.compare.methods import METHODS, run_method
from tests.contract.solvers import BOX, Spy, bowl
from tests.studies.recompute import assert_recomputes


@pytest.mark.parametrize("name", METHODS)
def test_every_method_is_billed_for_exactly_the_budget_inside_the_box(name):
    spy = Spy()
    problem = Problem(spy, BOX)
    run = run_method(name, problem, 700, 0)
    assert len(spy.points) == 700 and np.array_equal(run.xs, spy.points)
    assert all(map(problem.box.contains, run.xs)) and run.fs.min() < 1.001


def test_shipped_results_recompute():
    """Not SciPy's runs, which change with its version, nor the Hilbert curve's, which magnify rounding."""
    rows = load_study("compare")
    ours = rows.method.isin(["trisection Z", "dyadic UNIV", "direct search"])
    assert_recomputes("compare", rows.task[ours & rows.problem.isin(["Hartmann 3", "GKLS class 1, no. 3"])])


def test_profile_of_a_users_problem_with_unknown_minimum():
    methods = ["direct search", "trisection Z"]
    rows = run_study("compare", problems=[Problem(bowl, BOX)], methods=methods, seeds=2, progress=False)
    assert table_solved(rows, tau=1e-9)["1000·(d + 1)"].tolist() == ["100%", "0%"]


def test_your_method_is_measured_like_a_stored_one():
    rows = with_your_method(METHODS["trisection Z"], name="again", problems=["BR", "gkls-1-2"])
    assert set(rows.method) == {*METHODS, "again"} and rows.problem.nunique() == 2
    again, stored = (rows.best[rows.method == name].tolist() for name in ("again", "trisection Z"))
    assert np.allclose(again, stored, rtol=1e-9, atol=0)


def test_your_method_is_restarted_or_stopped_at_the_budget():
    def once(f, bounds, budget, rng):
        f(rng.uniform(*np.transpose(bounds)))

    def forever(*task):
        while True:
            once(*task)

    first, second = (run_method(method, Problem(bowl, BOX), 50, 0) for method in (once, forever))
    assert len(first.xs) == 50 and np.array_equal(first.xs, second.xs)
    with pytest.raises(ValueError, match="never called f"):
        run_method(lambda *task: None, Problem(bowl, BOX), 50)


def test_what_notebook_06_concludes():
    share = table_solved().map(lambda cell: int(cell[:-1]))
    assert (share.idxmax() == "minimize").all()
    share = share.drop("minimize")
    assert share.idxmax().tolist() == ["SciPy annealing", "SciPy annealing", "SciPy DIRECT", "dyadic UNIV"]
    assert (share.loc["SciPy DIRECT"] > share.loc["trisection Z"]).iloc[1:].all()
