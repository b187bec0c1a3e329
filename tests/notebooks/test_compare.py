"""Notebook 06: its methods against the library, what its prose claims, and typical wrong answers."""

import numpy as np
import pytest

from globopt_lib import minimize
from globopt_lib.explorers.compare.anatomy import EGG_BOX
from globopt_lib.hybrid import dissect
from globopt_lib.problems import CLASSIC, oscillation
from globopt_lib.studies import load_study
from globopt_lib.studies.compare.experiments import BUDGETS
from globopt_lib.studies.compare.tables import relative_errors
from tests.notebooks.reading import Notebook

BOOK = Notebook("06")
cover, mine = BOOK.function("cover"), BOOK.function("mine")
GKLS, DT = "GKLS class 2, no. 1", 10 / 119

WRONG = {
    "share_solved": [
        (lambda errors, d, budget, tau: np.mean(errors[:, budget * (d + 1) - 1] <= tau), "best value so far"),
        (lambda errors, d, budget, tau: np.mean(errors[:, :budget].min(axis=1) <= tau), "units of d + 1"),
    ],
    "step": [
        (lambda a, b, c: (c - a) / (2 * (a - 2 * b + c)), "against the slope"),
        (lambda a, b, c: (a - c) / (2 * (a - 2 * b + c)), "outside the step region"),
        (lambda a, b, c: np.clip((a - c) / (2 * (a - 2 * b + c)), -1, 1), "opens downwards"),
    ],
    "contender": [
        (mine, "not the digits"),
        (lambda f, bounds, budget, rng: cover(f, bounds, 200), "Hartmann 3"),
        (lambda f, bounds, budget, rng: cover(f, bounds, 2), "Cover the box better"),
        (lambda f, bounds, budget, rng: 0, "never called f"),
    ],
    "rigged": [
        ([(-1, 1), (-1, 1)], "midpoint"),
        ([(-1, 2), (-1, 2)], "1/6"),
        ([(0, 0), (0, 0)], "at least 1"),
    ],
    "alias": [
        (lambda omega: 2 * np.pi / DT + omega, np.pi / DT, "not the first"),
        (lambda omega: 2 * omega, np.pi / DT, "another misfit"),
        (lambda omega: 2 * np.pi / DT - omega, 2 * np.pi / DT, "its own twin"),
    ],
}


@pytest.mark.parametrize("key", ["BR", "H3"])
def test_the_cell_covers_like_the_library(key):
    """Until the library stops at coarse cells."""
    problem = CLASSIC[key]
    centres, values = cover(problem.func, problem.bounds, 8)
    run = dissect(problem.func, problem.bounds, without=["polishing"], maxfun=len(values))
    assert len(values) > 30 and np.allclose(np.array(centres)[np.argsort(values)], run.xs[run.fs.argsort()])


def test_the_seed_changes_five_panels(monkeypatch):
    monkeypatch.setattr("globopt_lib.explorers.compare.side_by_side.BUDGET", 100)
    first, second = BOOK.explorer("opening").result, BOOK.explorer("opening", seed=1).result
    assert len(first) == 9 and sum(not np.array_equal(first[k].xs, second[k].xs) for k in first) == 5


def test_three_intervals_win():
    assert "[0.185, 0.222]" in BOOK.explorer("constants").readout
    assert "[0.222, 0.333]" in BOOK.explorer("constants", L=4).readout
    assert "[0.667, 1.000]" in BOOK.explorer("constants", L=10).readout
    assert "cuts 3 of the 9" in BOOK.explorer("constants", every=True).readout
    assert "[0.889, 1.000]" in BOOK.explorer("constants", every=True, k=4).readout


def test_the_step_region_becomes_a_needle_along_the_gully():
    assert "1.0 times as long" in BOOK.explorer("descent").readout
    run = BOOK.explorer("descent", n=45).result.run
    axes, (long, short), _ = np.linalg.svd([model for model in run.models if model.nfev < 45][-1].B)
    assert 15 < long / short < 30 and abs(axes[:, 0] @ [2, 1]) / 5**0.5 > 0.99
    assert BOOK.explorer("descent", n=80).result.run.fs[:80].min() < 1e-8
    after = run.parts[list(run.parts).index("check") :]
    assert after[after != "check"][0] == "cover"


def slowdown(**setting):
    """The evaluations until an error of 10⁻⁶, over those with nothing left out."""
    explorer = BOOK.explorer("apart", **setting)
    goal = explorer.values["problem"].minimum + 1e-6
    run, whole = (np.argmax(run.fs <= goal) or np.inf for run in explorer.result)
    return run / whole


def test_each_function_misses_another_ingredient():
    assert slowdown(without="polishing") == slowdown(problem=GKLS, without="polishing") == np.inf
    assert (
        slowdown(without="memory") == slowdown(without="hops") == slowdown(problem=GKLS, without="hops") == 1
    )
    assert 3 < slowdown(without="stretching") < 5.5
    assert slowdown(problem=GKLS, without="stretching") < 1.1
    assert slowdown(problem=GKLS, without="memory") > 2
    assert 3.3 < slowdown(problem=GKLS, without="model") < 4.7
    assert slowdown(problem=GKLS, without="trisection") < 1


def test_most_seeds_need_hops_on_the_egg_box():
    def solved(*without):
        runs = (dissect(EGG_BOX.func, EGG_BOX.bounds, without=without, maxfun=600, rng=s) for s in range(5))
        return sum(run.fun < 1e-6 for run in runs)

    assert solved() >= 3 and solved("hops") <= 1


def test_it_misses_a_narrow_pit_and_reports_success():
    run = minimize(lambda x: min(x @ x, 1e3 * np.hypot(*x - 0.62) - 1), [(-1, 1)] * 2, maxfun=500, rng=0)
    assert run.success and run.fun > -0.5


def test_a_local_method_wins_on_one_valley():
    names = BOOK.run("one-valley")
    assert names["local"].nfev < names["ours"].nfev and names["local"].fun < 1e-6 < 1 < names["ours"].fun


def test_the_local_fit_needs_a_good_guess_and_the_global_one_good_data():
    fits = BOOK.explorer("fit").result
    assert abs(fits.local[0] - 7.3) > 3 and fits.best == pytest.approx(oscillation.TRUTH, abs=0.05)
    for omega0, found in ((4, True), (15, True), (18, False)):
        assert np.allclose(BOOK.explorer("fit", omega0=omega0).result.local, fits.best, atol=1e-3) == found
    y, _, best, _ = BOOK.explorer("fit", noise=1.3).result
    assert abs(best[0] - 7.3) > 3 and oscillation.misfit(best, y) < oscillation.misfit(oscillation.TRUTH, y)


def test_the_cell_fits_the_readings_of_the_picture():
    names, fits = BOOK.run("spring"), BOOK.explorer("fit").result
    assert np.allclose(names["y"], fits.y) and np.allclose(names["result"].x, fits.best, atol=1e-3)


def solved(explorer, budget):
    tau, column = explorer.values["tau"], BUDGETS.index(budget)
    return {name: np.mean(error[:, column] <= tau) for name, error in explorer.result.items()}


def test_covering_methods_lose_most_ground():
    rough, fine = solved(BOOK.explorer("profiles"), 200), solved(BOOK.explorer("profiles", tau=1e-8), 200)
    assert all(rough[name] > 0.8 and fine[name] < 0.1 for name in ("dyadic UNIV", "SciPy DIRECT"))
    assert rough["SciPy annealing"] - fine["SciPy annealing"] < 0.05


def test_randomized_descent_wins_on_griewank():
    rows = load_study("compare")
    errors = relative_errors(rows[rows.problem == "Griewank 10"])
    assert errors["minimize"][:, -1].min() > 1e-4 and errors["randomized descent"][:, -1].max() < 1e-10


def test_minimize_creeps_along_a_terrace():
    run = BOOK.explorer("own").result["minimize"]
    xs, fs = run.xs[:400], run.fs[:400]
    assert np.mean(np.linalg.norm(xs - xs[fs.argmin()], axis=1) < 0.3) > 0.5


def test_the_students_method_keeps_up_until_many_digits_are_asked():
    share = solved(BOOK.explorer("own-profile"), 200)
    assert sorted(share.values())[2] <= share["yours"] < share["minimize"]
    assert solved(BOOK.explorer("own-profile", tau=1e-8), 200)["yours"] < share["yours"] / 2
