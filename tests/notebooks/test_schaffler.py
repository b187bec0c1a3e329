"""Notebook 05: its methods against the library, and what its text says of each named setting."""

import re

import numpy as np
import pytest

from globopt_lib import diffusion_search
from globopt_lib.diffusion.pareto import least_norm_point
from globopt_lib.problems.schaffler import PROBLEMS
from globopt_lib.studies.decoding import table_failures, table_ordered
from tests.notebooks.reading import Notebook

BOOK = Notebook("05")


def cooling(kick):
    def cool(grad, x, noises, h, rng):
        for eps in noises:
            x = x - h * grad(x) + eps * kick(h, rng, len(x))
        return x

    return cool


def unit(x):
    return x / np.linalg.norm(x)


WRONG = {
    "variances": [(lambda a, h, eps: [eps**2 / (2 * a)] * 2, "limit")],
    "rescaled": [
        (lambda c, eps, h: (c * eps, h / c), "not f / ε"),
        (lambda c, e, h: (c**0.5 * e, h), "h must"),
    ],
    "cool": [
        (cooling(lambda h, rng, n: h * rng.standard_normal(n)), "√h"),
        (cooling(lambda h, rng, n: h**0.5 * rng.standard_normal()), "of its own"),
    ],
    "accept": [(lambda rise, eps: np.exp(-2 * rise / eps**2), "at most 1")],
    "sphere_step": [
        (lambda x, g, h, noise: x - h * g + noise, "back to the sphere"),
        (lambda x, g, h, noise: unit(x + h * g + noise), "wrong place"),
    ],
    "front": [
        (lambda F: [row for row in F if not (row > F).all(axis=1).any()], "is dominated"),
        (lambda F: [row for row in F if not (row >= F).all(axis=1).any()], "itself"),
    ],
    "check_odds": [(lambda a, b: 2 * np.arctanh(np.tanh(a / 2) * np.tanh(b / 2)), "logaddexp")],
}


def number(before, id, **setting):
    """The number that follows these words in a readout."""
    readout = BOOK.explorer(id, **setting).readout
    return float(re.search(rf"{before} ([\d,]+(\.\d+)?)", readout)[1].replace(",", ""))


@pytest.mark.parametrize("h_max", [1 / 256, 1])
def test_path_is_the_librarys_explicit_method(h_max):
    f = PROBLEMS[1]
    ours = BOOK.function("path")(f.jac, f.x0, 1, 0.1, h_max, 30, np.random.default_rng(3))
    run = diffusion_search(
        f.func, f.x0, jac=f.jac, eps=1, delta=0.1, h_max=h_max, maxiter=30, polish=0, rng=3
    )
    assert ours == pytest.approx(run.xs, abs=1e-7)


def test_common_descent_is_the_librarys_shortest_vector():
    common_descent, rng = BOOK.function("common_descent"), np.random.default_rng(0)
    for shape in [(1, 2), (2, 2), (3, 2), (5, 2), (4, 6)] * 4:
        G = rng.standard_normal(shape) + rng.random()
        assert common_descent(G) == pytest.approx(least_norm_point(G), abs=1e-4)


def test_noise_traps_finds_or_wanders():
    assert BOOK.explorer("opening").result.f_s < 0.01
    assert BOOK.explorer("opening", eps=0.1).result.f_s > 12
    assert np.median(BOOK.explorer("opening", eps=10).result.fs) > 12


def test_the_cloud_forgets_its_start():
    assert "Boltzmann" not in BOOK.explorer("cloud").readout
    for setting in ({"j": 300}, {"j": 2000}, {"j": 2000, "x0": -1.2}):
        assert number("1.40,", "cloud", **setting) == pytest.approx(80, abs=3)


def test_only_slow_cooling_brings_all_to_the_best_well():
    assert number("0.40,", "cooling", j=2000) == 5 and number("puts", "cooling", j=2000) == 100
    assert 55 < number("0.40,", "cooling", j=2000, cooling=0.25) < 66
    assert number("0.40,", "cooling", j=2000, cooling=5) == 99


def test_hitting_times():
    assert number("Mean time", "hitting") == pytest.approx(number("exactly", "hitting"), rel=0.25)
    assert number("exactly", "hitting", eps=0.4) == pytest.approx(5700, abs=1)
    assert BOOK.explorer("hitting", n=4, eps=1.2).readout.startswith("150 of 150")
    assert int(BOOK.explorer("hitting", n=4, eps=3).readout.split()[0]) < 50


def test_explicit_euler_blows_up_past_0_002():
    assert "dies out" in BOOK.explorer("stiff", h=0.0019).readout
    assert "never shrinks" in BOOK.explorer("stiff", h=0.002).readout
    assert abs(BOOK.explorer("stiff", h=0.0021).result).max() > 1e9
    assert abs(BOOK.explorer("stiff", h=1.1, scheme="implicit").result[-1]).max() < 0.1


def test_a_quarter_of_the_tolerance_costs_one_halving():
    settings = ({}, {"delta": 0.13}, {"delta": 0.032})
    assert [number("After", "step-control", **setting) for setting in settings] == [1, 2, 3]


def test_long_steps_freeze_the_path():
    frozen = BOOK.explorer("frozen", h_max="1").result
    assert frozen.f_s > 1.5 and frozen.xs[200:].std(axis=0).max() < 0.02
    assert BOOK.explorer("frozen", h_max="1/4").result.f_s > 1.5
    assert BOOK.explorer("frozen", h_max="1/16").result.f_s < 0.01


def test_which_schemes_sample_the_density():
    stated = {"semi-implicit, as printed": 0.61, "explicit, as printed": 0.11, "semi-implicit, bridge": 0.08}
    for scheme, distance in stated.items():
        assert number("the theory", "density", scheme=scheme) == pytest.approx(distance, abs=0.015)
    assert max(number("the theory", "density"), number("the theory", "density", sigma=2)) < 0.05


def test_complementarity():
    assert "residual 0.05" in BOOK.explorer("complementarity").readout
    none = BOOK.explorer("complementarity", lcp="no solution")
    assert "residual 1, so no solution" in none.readout and none.result.f_s > 0.35


def test_penalty_minimizers_miss_the_box():
    assert [number("box by", "penalty", **setting) for setting in ({}, {"c": 10000})] == [0.6, 0.04]
    assert number("box by", "penalty", c=0.001) > 5
    assert BOOK.explorer("penalty", eps=0).result.x_s[1] == pytest.approx(4.8, abs=0.05)


def test_the_path_gets_round_the_ellipse_with_enough_noise():
    assert number("f =", "manifold", j=200) < 0.5 and number("f =", "manifold", j=200, eps=1) == 9


def test_only_the_books_predictor_has_the_right_variance():
    assert number("angle is", "predictors", h=1) == pytest.approx(2, rel=0.1)
    for scheme, ratio in {"semi-implicit": 2 / 3, "trapezoidal": 1}.items():
        assert number("angle is", "predictors", h=1, scheme=scheme) == pytest.approx(ratio, rel=0.1)


def test_the_active_set_reaches_the_corner_unless_h_max_is_1():
    result = BOOK.explorer("active-set", j=500).result
    assert result.f_s < 1.45 and (result.active[:-1] & ~result.active[1:]).any()
    assert BOOK.explorer("active-set", j=500, h_max="1").result.f_s > 3


def test_v_vanishes_between_the_centres():
    assert "−1.32, −2.84, −1.32" in BOOK.explorer("common-descent").readout
    assert "v = 0" in BOOK.explorer("common-descent", x=[0, 0]).readout


def test_too_little_and_too_much_noise_for_a_front():
    none, some, much = (number("steps:", "front", **setting) for setting in ({"eps": 0}, {}, {"eps": 1.5}))
    assert none == 1 and some > 100 and much < some / 2
    assert number("Completed: 30 points, on average", "front", polished=True) == 0


def test_completion_finds_the_pieces_that_the_path_misses():
    assert BOOK.explorer("front", problem="ZDT3").result.x[:, 0].max() < 0.6
    x = BOOK.explorer("front", problem="ZDT3", polished=True).result.x
    assert np.histogram(x[:, 0], [0, 0.1, 0.3, 0.5, 0.7, 0.9])[0].all()
    assert "no end" in BOOK.explorer("front", problem="Problem 17", polished=True).readout


def test_problem_18s_arc_is_near_the_path_but_not_the_reverse():
    assert number("set is on average", "problem-18", steps=1000) < 0.1
    assert number("points, on average", "problem-18", steps=1000) == pytest.approx(0.8, abs=0.1)
    assert number("Completed: 30 points, on average", "problem-18", steps=1000, polished=True) == 0


def test_a_violated_check_makes_two_valleys_and_turns_the_weaker_bit():
    assert np.sign(BOOK.explorer("one-check").result[0]).tolist() == [[1, -1], [-1, 1]]
    assert np.sign(BOOK.explorer("one-check", L2=4).result[0]).tolist() == [[-1, 1], [1, -1]]
    (x,), _ = BOOK.explorer("one-check", L3=7).result
    assert (x > np.array([3, 2])).all()


def test_one_word():
    readout = BOOK.explorer("one-word").readout
    assert "BM 3, local 4, global 0, ML 0" in readout and "no decision" in readout
    assert "BM 3, local 0" in BOOK.explorer("one-word", snr=4).readout
    assert "BM 0" in BOOK.explorer("one-word", snr=5).readout and number("ML", "one-word", seed=26) > 0


def test_on_the_short_code_only_global_decoding_is_far_ahead_of_bm():
    rates, gains = BOOK.explorer("error-rates").result
    against_bm = {
        name: (rates.loc[name].rate / rates.loc["BM"].rate).loc[3:] for name in ("local", "book's rule")
    }
    assert (against_bm["local"] > 1).all() and against_bm["book's rule"].between(0.5, 1.5).all()
    snr2 = gains.loc["global"].snr2.loc[3:]
    assert (snr2 - snr2.index).between(4, 5).all()


def test_the_verdict_on_long_codes_depends_on_the_count():
    assert "worse" not in BOOK.explorer("error-rates").readout
    assert "worse than BM" in BOOK.explorer("error-rates", code="BCH(255,191)").readout

    def rates(column):
        return column.str.split().str[0].astype(float)

    failures, ordered = table_failures(), table_ordered()
    losing = rates(failures["global"]) > rates(failures["BM, kept"])
    assert list(failures.index[losing]) == ["BCH(127,99)", "BCH(255,191)"]
    assert (rates(failures["global"]) < rates(failures["BM, guessed"])).all()
    assert (rates(ordered["ordered (ours)"]) < rates(ordered["BM"])).all()


def test_generators():
    assert number("Period", "generator") == 1024 and number("Period", "generator", a=38) == 1
    assert number("Period", "generator", a=1541, b=2957, m=14000) == 14000


def test_the_solver_finds_the_lowest_ripple():
    names = BOOK.run("solver")
    grid = np.stack(np.meshgrid(*[np.linspace(-3, 3, 201)] * 2), axis=-1)
    assert names["result"].fun <= names["ripples"].values(grid).min()
