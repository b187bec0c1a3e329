"""The solver contract: in any units, the answer is as good and costs about the same."""

import numpy as np
import pytest

from tests.contract.solvers import BOX, bowl

START = np.array([1.5, 0.5])
KINDS = ("variables", "each variable", "moved", "values", "offset", "all")


def draw(kind, rng):
    """(s, t, c, b): the user's variables are s·x + t, and the user's values c·f + b."""
    s, t, c, b = np.ones(2), np.zeros(2), 1.0, 0.0
    if kind in ("variables", "each variable", "all"):
        s = s * 10 ** rng.uniform(-9, 9, 1 if kind == "variables" else 2)
    if kind in ("moved", "all"):
        t = s * rng.choice([-1, 1], 2) * 10 ** rng.uniform(3, 7, 2)
    if kind in ("values", "all"):
        c = 10 ** rng.uniform(-12, 12)
    if kind in ("offset", "all"):
        b = c * rng.choice([-1e9, 1e9])
    return s, t, c, b


def assert_as_good(case, s, t=0.0, c=1.0, b=0.0, bounded=True, **changes):
    s = np.array(s, dtype=float)
    box = (np.array(BOX).T * s + t).T

    def func(y):
        return c * bowl((y - t) / s) + b

    plain = case.run(bounds=BOX if bounded else None, x0=START)
    result = case.run(func, box if bounded else None, x0=s * START + t, **case.units(s, c) | changes)
    # Ten times the plain run's error, or what the rounding of an offset hides.
    allowed = max(10 * (plain.fun - 1), 1e-8, 1e-14 * abs(b / c))
    assert result.success, result.message
    assert bowl((result.x - t) / s) - 1 <= allowed, (s, t, c, b)
    assert result.nfev <= 3 * plain.nfev, (s, t, c, b)


@pytest.mark.parametrize("kind", KINDS)
def test_random_scales_and_offsets(case, kind):
    rng = np.random.default_rng(KINDS.index(kind))
    for _ in range(3):
        assert_as_good(case, *draw(kind, rng))


@pytest.mark.parametrize(
    ("s", "c"), [((1e-9, 1e-9), 1e12), ((1e9, 1e9), 1e-12), ((1e-9, 1e9), 1), ((1, 1), 1e-12), ((1, 1), 1e12)]
)
def test_the_ends_of_the_range(case, s, c):
    assert_as_good(case, s, c=c)


@pytest.mark.only(if_=lambda case: case.needs_start)
@pytest.mark.parametrize("s", [(1e-9, 1), (1e9, 1e4), (1e-5, 1e5)])
def test_without_bounds_the_start_tells_the_scale(case, s):
    assert_as_good(case, s, bounded=False)


@pytest.mark.only(if_=lambda case: case.needs_start)
def test_x_scale_tells_what_the_start_cannot(case):
    assert_as_good(case, (1e-6, 1e3), t=np.array([5, -1e10]), bounded=False, x_scale=[1e-6, 1e3])
    with pytest.raises(ValueError, match="x_scale must"):
        case.run(x_scale=[1, 0])
