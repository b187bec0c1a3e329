"""Notebook 02: its method against the library, what its prose claims, and typical wrong answers."""

import math
import re

import numpy as np
import pytest

from globopt_lib import dyadic_search, universal_dyadic_search
from globopt_lib.dyadic import interpolation_scheme
from globopt_lib.exercises import cohen as check
from globopt_lib.explorers.cohen.common import RASTRIGIN, measured_M
from tests.notebooks.reading import Notebook

BOOK = Notebook("02")
core = BOOK.function("core")
C = interpolation_scheme(d=1, r=3).C


def forgetful(f, centre, side, M, k):
    """Keeps the best value for its answer, but not for its line."""
    seen = []
    core(lambda x: seen.append(f(x)) or seen[-1], centre, side, M, k)
    return min(seen) - M * np.sqrt(len(centre)) * side / 2 ** (k + 1), min(seen)


def chords_with(margin):
    def chords(f, a, b, M, k):
        lefts, h = [a], b - a
        for _ in range(k + 1):
            lows = {x: min(f(x), f(x + h)) for x in lefts}
            best = min(lows.values())
            lefts = [x + t for x, low in lows.items() if low - margin(M, h) <= best for t in (0, h / 2)]
            h /= 2
        return best

    return chords


WRONG = {
    "level_for": [
        (lambda eps: math.ceil(math.log(125 * C / eps, 8)), "side 4"),
        (lambda eps: int(math.log(125 * C * 64 / eps, 8)), "Round up"),
    ],
    "growth": [(lambda alpha, d: 2**d, "uniform"), (lambda alpha, d: d - d / (2 * alpha), "the exponent")],
    "bracket": [
        (forgetful, "save no evaluation"),
        (lambda *given: [forgetful(*given)[1]] * 2, "above the minimum"),
        (lambda *given: (-10, forgetful(*given)[1]), "apart"),
        (lambda *given: (-10, core(*given)[0]), "not the best value"),
    ],
    "chords": [
        (chords_with(lambda M, h: 0), "too narrow"),
        (chords_with(lambda M, h: M * h**2 / 32), "too narrow"),
        (chords_with(lambda M, h: M * h / 8), "square of h"),
        (lambda *_: -2, "no value that you saw"),
    ],
    "trap": [
        (lambda x: (x - 0.3) ** 2, 0.8, "narrow dip"),
        (lambda x: abs(x - 0.3), 0.8, "CORE notices"),
        (lambda x: (x - 0.3) ** 2, 2, "in [0, 1]"),
    ],
    "family": [
        (np.eye, "Fewer will do"),
        (lambda d: [[(i >> b) & 1 for i in range(d)] for b in range(int(math.log2(d)))], "no row separates"),
    ],
}


@pytest.mark.parametrize("d", [1, 2, 3])
def test_core_in_the_cell_is_the_librarys(d):
    rng = np.random.default_rng(d)
    for M in (0.5, 4, 12):
        w, phase = rng.uniform(1, 4, (2, d))

        def f(x, w=w, phase=phase):
            return np.sin(w * x + phase).sum()

        estimate, live, n = core(f, np.full(d, 0.5), 3.0, M, 7 - d)
        run = dyadic_search(f, [(-1, 2)] * d, M=M, k=7 - d)
        last = run.levels[-1]
        assert (estimate, n) == (pytest.approx(run.estimate), run.nfev)
        assert np.allclose(in_order(live), in_order(3 * (last.corners[last.kept] + last.side / 2) - 1))


def in_order(centres):
    return sorted(np.round(centres, 9).tolist())


def test_the_papers_double_margin_is_a_right_answer_too():
    assert "Right" in check.chords.verdict(chords_with(lambda M, h: M * h**2 / 4))


def test_nine_valleys_and_then_one():
    def valleys(explorer):
        level = explorer.result.levels[explorer.values["k"]]
        centres = RASTRIGIN.box.from_unit(level.corners[level.kept] + level.side / 2)
        return len(np.unique(np.round(centres * 18 / (2 * np.pi)) + 0.0, axis=0))

    assert "1,461 evaluations, 112 live cubes" in BOOK.explorer("opening").readout
    assert (valleys(BOOK.explorer("opening")), valleys(BOOK.explorer("opening", k=9))) == (9, 1)
    in_the_cell = BOOK.run("core")
    assert (in_the_cell["n"], len(in_the_cell["live"])) == (1461, 112)


def test_one_cube_by_hand():
    def survivors(explorer):
        count = 2 ** explorer.values["k"]
        return sum("Q is live" in explorer.set(x=4 * (Q + 0.5) / count).readout for Q in range(count))

    assert survivors(BOOK.explorer("one-cube")) == 8 - 3
    assert "Q is live" in BOOK.explorer("one-cube", x=3.25).readout
    assert survivors(BOOK.explorer("one-cube", k=4)) == 3


def test_smoothness_narrows_the_margin_of_small_cubes_only():
    def read(**setting):
        text = BOOK.explorer("smooth-cube", **setting).readout
        return *map(float, re.search(r"margin (\S+) .* line at (\S+),", text).groups()), "Q is live" in text

    (margin_1, line_1, live_1), (margin_2, line_2, live_2), (margin_3, _, live_3) = (
        read(),
        read(r=2),
        read(r=3),
    )
    assert (live_1, live_2, live_3) == (True, True, False) and 0 < margin_1 - margin_2 < line_2 - line_1
    assert (round(margin_1, 2), round(margin_3, 2)) == (0.69, 0.11)
    *curves, _ = BOOK.explorer("smooth-cube", r=4, k=2).figure.axes[1].lines
    assert np.argmin([dict(curve.get_xydata().tolist())[2] for curve in curves]) == 0 and len(curves) == 4


def test_too_small_an_M_is_noticed_but_not_always():
    start = BOOK.explorer("too-small")
    assert 25 < measured_M(start.values["problem"], 1) / 1.02 < 28 and "notices" not in start.readout
    assert "notices" not in BOOK.explorer("too-small", M=25).readout
    assert "notices" in BOOK.explorer("too-small", M=20).readout
    assert "error 3.1e-06. The method notices" in BOOK.explorer("too-small", M=10).readout
    lost = BOOK.explorer("too-small", M=6.3).readout
    assert "error 0.12. Every minimizer has been discarded" in lost and "guarantee 0" not in lost
    assert all(level.kept.all() for level in BOOK.explorer("too-small", M=1000).result.levels)


def test_measured_exponents():
    for setting, expected in (({}, (1, -1)), ({"alpha": 3}, (1 / 3, -0.6))):
        result = BOOK.explorer("level-sets", **setting).result
        assert (result.s, result.rate) == pytest.approx(expected, rel=0.02)
    cone = BOOK.explorer("level-sets", alpha=0.5).result.run
    assert len(set(np.diff([level.nfev for level in cone.levels[3:]]))) == 1


def test_smoothness_pays_for_many_digits_only():
    def costs(**setting):
        text = BOOK.explorer("smoothness", **setting).readout.replace(",", "")
        return [math.inf if over else int(n) for over, n in re.findall(r"(over )?(\d+) for r", text)]

    assert costs() == [25] and min(costs(r=4)[1:]) > 25
    assert costs(r=4, eps=1e-9) == [math.inf, 282, 191, 152]
    assert np.argmin(costs(problem="Rastrigin", r=4, eps=0.01)) == 0
    assert max(costs(problem="Rastrigin", r=4, eps=1e-9)[2:]) < 19_000


def test_buckets_and_their_price():
    assert "64 buckets open" in BOOK.explorer("buckets").readout
    assert "4 buckets open" in BOOK.explorer("buckets", k=6).readout
    run = BOOK.explorer("buckets", k=17).result
    assert run.depths[[0, 5]].tolist() == [16, 3] and (np.diff(run.depths) <= 0).all()
    assert run.counts[0] > sum(level.kept.sum() for level in run.levels) / 2
    assert (
        "level 4, which CORE reaches with 329 evaluations: UNIV pays 133"
        in BOOK.explorer("price", R=7).readout
    )
    steep = BOOK.explorer("steep")
    assert "error 88" in steep.readout and steep.result.M0 == 1
    scaled = universal_dyadic_search((gp := steep.values["problem"]).func, gp.bounds, R=3)
    assert scaled.M0 > 100 and scaled.fun < 4
    assert BOOK.explorer("steep", R=4).result.fun < 3.001


@pytest.mark.parametrize(("scale", "holds"), [(1, True), (0.01, False)])
def test_theorem_3_2_needs_a_constant_of_at_least_one(scale, holds):
    run = universal_dyadic_search(lambda x: scale * (x[0] - 0.3) ** 2, [(0, 1)], R=6, M0=1)
    M = 1.4 * scale
    depth = run.depths[max(0, math.ceil(math.log2(M)))]
    assert (abs(run.estimate) <= 3 * 0.5 * M / 2**depth) == holds


def test_cost_grows_like_the_logarithm_of_d():
    small, large = (
        BOOK.explorer("few-variables").result.run,
        BOOK.explorer("few-variables", d=1000).result.run,
    )
    assert large.nfev / small.nfev == pytest.approx(2, rel=0.05) and large.fun < 1e-4


def test_a_larger_s_shrinks_plateau_and_pit():
    before, after = (
        BOOK.explorer("hidden-pair").result.plateau,
        BOOK.explorer("hidden-pair", s=1.5).result.plateau,
    )
    assert after.alpha < before.alpha and after.beta < before.beta


@pytest.mark.parametrize("cell", ["opening", "level-sets", "buckets", "hidden-pair"])
def test_squares_are_drawn_square(cell):
    box = BOOK.explorer(cell).figure.axes[0].bbox
    assert box.width == pytest.approx(box.height, rel=0.01)


def test_a_setting_must_be_listed_in_its_cell():
    with pytest.raises(AssertionError, match=r"globopt\.named"):
        BOOK.explorer("opening", k=3)
