"""Notebook 04: its method against the library, what its prose claims, and typical wrong answers."""

import numpy as np
import pytest

from globopt_lib import direct_search
from globopt_lib.exercises import dodangeh as check
from globopt_lib.polling import cosine_measure, positive_spanning_set
from globopt_lib.problems import CONVEX
from globopt_lib.problems.convex import PLANE, SMOOTH
from globopt_lib.studies import dodangeh as tables
from tests.notebooks.reading import Notebook

BOOK = Notebook("04")
poll = BOOK.function("poll")
COMPASS = positive_spanning_set("coordinate", 2).T

WRONG = {
    "cm": [
        (lambda a: np.cos(np.radians(np.diff(a).max() / 2)), "round to the first"),
        (lambda a: np.cos(np.radians(np.diff([*a, a[0] + 360]).max())), "halves the gap"),
        (lambda a: np.cos(np.diff([*a, a[0] + 360]).max() / 2), "radians"),
    ],
    "tolerance": [
        (lambda eps, n, nu: eps / (n**0.5 * (nu / 2 + 1e-3)), "step_tol / β"),
        (lambda eps, n, nu: eps / (nu + 2e-3), "1/√n"),
        (lambda eps, n, nu: eps / (n**0.5 * nu), "adds C"),
    ],
    "rate": [(lambda p: p - 1, "Solve for e"), (lambda p: 1 / p, "Which power")],
    "jumping": [
        (lambda f, x: poll(f, x, COMPASS)[-1], "several add up"),
        (lambda f, x: x, "Go on"),
        (lambda f, x: 0 * x, "none that you evaluated"),
    ],
    "cost": [(lambda x0, step: direct_search(CONVEX["P8"].func, x0, step=step, C=1e-3).nfev, "f_target")],
    "share": [(lambda w: np.pi / w, "one side"), (lambda w: (2 * np.pi / w) ** 2, "side 2")],
}


@pytest.mark.parametrize(
    "problem", [PLANE["tilted bowl"], PLANE["kink"], CONVEX["P10"]], ids=lambda p: p.name
)
@pytest.mark.parametrize("directions", ["coordinate", "uniform"])
@pytest.mark.parametrize("rules", [{"C": 1e-3}, {"C": 1, "beta": 0.3, "gamma": 2}])
def test_the_cell_takes_the_steps_of_the_library(problem, directions, rules):
    x0, D = np.random.default_rng(0).uniform(-2, 2, problem.d), positive_spanning_set(directions, problem.d)
    run = direct_search(problem.func, x0, step=1, directions=D, step_tol=1e-5, **rules)
    assert np.array_equal(poll(problem.func, x0, D.T, step_tol=1e-5, **rules), run.path)


def test_the_opening_picture_is_the_first_failure():
    explorer = BOOK.explorer("opener")
    assert explorer.result.outcomes[:8].tolist() == ["poll"] * 7 + ["failure"]
    assert "Iteration 7: with α = 0.5 the poll fails after 4 evaluations" in explorer.readout


def test_only_the_search_step_helps_in_the_curved_valley():
    assert "error 4.1" in BOOK.explorer("valley").readout and BOOK.explorer("valley", gamma=2).result.fun > 4
    assert 3e-6 < BOOK.explorer("valley", pattern=True).result.fun < 3e-5


def test_the_slice():
    assert "Rejected" in BOOK.explorer("slice").readout
    assert "as the parabola promised" in BOOK.explorer("slice", alpha=0.45).readout
    assert "Accepted, though" in BOOK.explorer("slice", alpha=0.65).readout
    assert BOOK.explorer("slice", alpha=0.7).readout.endswith("α = 1.4. In fact σ = 1.")


def test_five_directions_are_cheapest_in_the_plane():
    assert "cosine 0.707 with −∇f, and at worst cm(D) = 0.707" in BOOK.explorer("cosine", angle=45).readout
    assert "= 8.00" in BOOK.explorer("cosine").readout and "= 12.00" in BOOK.explorer("cosine", m=3).readout
    assert "= 7.64" in BOOK.explorer("cosine", m=5).readout
    costs = BOOK.explorer("cosine", m=12).figure.axes[2].lines[0].get_xydata()
    assert len(costs) == 10 and costs[costs[:, 1].argmin(), 0] == 5


def test_a_flat_spot_with_a_large_error():
    assert "Non-convex: error 1.00, slope 0.00" in BOOK.explorer("convexity", u=0).readout


def test_each_halving_takes_twice_as_long():
    explorer = BOOK.explorer("reciprocal")
    halved = [np.argmax(explorer.result <= e) for e in (1 / 2, 1 / 4, 1 / 8)]
    assert explorer.values["j"] == 10 and np.diff([0, *halved]).tolist() == [10, 19, 39]
    assert np.diff(1 / explorer.result).min() >= explorer.values["q"]


@pytest.mark.parametrize("gamma", [1, 2])
def test_each_success_gains_what_the_argument_says(gamma):
    example, C = SMOOTH["convex"], 1
    run = direct_search(example.func, [1.3, 0.7], step=1, C=C, gamma=gamma, maxfun=1000)
    omega = C * (0.5 * cosine_measure(run.directions) / (example.nu / 2 + C)) ** 2
    e, failed = run.path_fs, run.outcomes == "failure"
    later = ~failed & (failed.cumsum() > 0)
    q = omega / example.R(e[0]) ** 2
    assert later.sum() > 50 and (np.diff(1 / e)[later] >= q).all()


def test_small_C_helps_the_run_and_hurts_the_bound():
    assert all(words in BOOK.explorer("rates").readout for words in ("67 iterations", "about 540"))
    assert all(words in BOOK.explorer("rates", C=1e-3).readout for words in ("25 iterations", "120,000"))


def test_iterations_until_the_gradient_is_small():
    def needed(**setting):
        return np.argmax(BOOK.explorer("complexity", **setting).result[1] <= 0.01)

    assert (needed(p=3), needed(), needed(example="convex")) == (19, 44, 49)
    assert 550 < needed(example="non-convex") < 650 and 900 < needed(p=1.5) < 1100


def test_only_direct_search_notices_a_rotation():
    def needed(**setting):
        return [np.argmax(run.path_fs <= 1e-6) for run in BOOK.explorer("beside", **setting).result]

    assert (needed(), needed(rotation=0), needed(rule="exact")) == ([24, 57], [17, 57], [24, 17])
    assert needed(condition=100, rotation=0)[0] == 17 and 260 < needed(condition=100)[0] < 280


def test_the_last_gaps_close():
    assert BOOK.explorer("sphere", radius=54).readout == "Caps of 54° leave gaps."
    assert "54.7°" in BOOK.explorer("sphere", radius=55).readout


def test_the_minimal_basis_loses_in_high_dimension():
    costs = BOOK.explorer("dimension", n=32).result
    ratio = costs.uniform / costs.coordinate
    assert 0.9 < ratio[2] < 1.1 and 1.7 < ratio[32] < 2.3 and costs.minimal[32] > costs.uniform[32]
    assert (np.polyfit(np.log(costs.index[4:]), np.log(costs.iloc[4:]), 1)[0] < 2).all()


def test_the_kink_stops_four_directions_and_not_eight():
    explorer = BOOK.explorer("kink", k=13)
    assert set(explorer.result.outcomes) == {"failure"} and "error 0.72. The step size" in explorer.readout
    assert BOOK.explorer("kink", directions="8, uniform", k=13).result.fun < 1e-6


def test_dynamic_polling_drifts_along_the_level_set():
    run = BOOK.explorer("widening", far=60).result
    assert run.x[0] == 51 and run.nfev < 100
    assert all(BOOK.explorer("widening", polling=order).result.x[0] < 15 for order in ("random", "cyclic"))


def test_what_explains_the_dynamic_counts():
    def ratios(**setting):
        return BOOK.explorer("counts", **setting).result["dynamic", "ratio"]

    assert np.flatnonzero(ratios() > 1.5).tolist() == [3, 4, 5, 7, 8]  # problems 4, 5, 6, 8 and 9
    stepped = ratios(runs="SID-PSM's step")
    assert stepped[[4, 5, 6, 8, 9]].between(0.9, 1.1).all()
    assert stepped[[14, 15, 17, 18]].between(0.6, 0.7).all()
    for runs in ("its step and order", "its step, and swap"):
        readout = BOOK.explorer("counts", runs=runs).readout
        assert readout.count("none") == 2 and readout.endswith("(outside the band: 21).")
    ours, printed = tables.table_of_set(7).evaluations["dynamic", 21].strip(")").split(" (")
    assert 1 / 1.3 < int(ours) / int(printed) < 1.3


def test_the_three_observations():
    ours = BOOK.explorer("counts", runs="its step and order").result.xs("ours", axis=1, level=1)
    assert (ours.idxmax() == 12).all() and (ours.loc[16:18].to_numpy() < ours.loc[13:15].to_numpy()).all()
    P12, limits = CONVEX["P12"].func, {"f_target": 1e-6, "maxfun": 3000}
    assert direct_search(P12, [3, -7, 5, 1], **limits).fun > 1e-6
    assert direct_search(P12, [3, -7, 5, 1], x_scale="auto", **limits).fun <= 1e-6


def test_the_librarys_search_step_is_an_answer_too():
    def jumping(f, x):
        return direct_search(f, x, step=1, search="pattern", f_target=1e-6).x

    assert check.jumping.verdict(jumping).startswith("✓")
