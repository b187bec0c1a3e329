import pickle

import numpy as np
import pytest

from globopt_lib.hilbert import HilbertCurve, holder_constant

SMALL = [(1, 1), (1, 9), (2, 1), (2, 6), (3, 4), (4, 3), (5, 2), (11, 1)]
FINEST = [(N, 52 // N) for N in (1, 2, 3, 4, 7, 13, 26, 52)]


@pytest.mark.parametrize(("N", "m"), SMALL)
def test_every_cell_is_visited_once_through_neighbours(N, m):
    cells = HilbertCurve(N, m).cells(np.arange(2 ** (N * m)))
    assert len(np.unique(cells, axis=0)) == 2 ** (N * m) and cells.min() == 0 and cells.max() == 2**m - 1
    assert (abs(np.diff(cells, axis=0)).sum(axis=1) == 1).all()


@pytest.mark.parametrize(("N", "m"), [pair for pair in FINEST if pair[1] > 1])
def test_the_finest_curves_step_to_neighbours_and_refine_the_level_before(N, m):
    rng, curve = np.random.default_rng(0), HilbertCurve(N, m)
    numbers = np.r_[rng.integers(1, curve.size, 200), 2 ** np.arange(N * m)]
    assert (abs(curve.cells(numbers) - curve.cells(numbers - 1)).sum(axis=1) == 1).all()
    assert np.array_equal(curve.cells(numbers) // 2, HilbertCurve(N, m - 1).cells(numbers >> N))


def test_hilberts_own_picture_and_the_line():
    drawn = "00 10 11 01 02 03 13 12 22 23 33 32 31 21 20 30"
    assert [f"{i}{j}" for i, j in HilbertCurve(2, 2).cells(np.arange(16))] == drawn.split()
    x = np.linspace(0, 1, 50)
    assert np.allclose(HilbertCurve(1, 3)(x)[:, 0], 1 / 16 + x * 7 / 8)


@pytest.mark.parametrize(("N", "m"), SMALL + FINEST)
def test_one_point_and_arrays_agree(N, m):
    curve = pickle.loads(pickle.dumps(HilbertCurve(N, m)))
    x = np.r_[0, 1, 0.5, 0.25, np.nextafter(1, 0), np.random.default_rng(0).random(45)]
    assert np.array_equal(curve(x), [curve.point(each) for each in x.tolist()])
    assert curve(0.5).shape == (N,) and curve(x.reshape(5, 10)).shape == (5, 10, N)


@pytest.mark.parametrize(("N", "m"), SMALL + FINEST[:5])
def test_holder_condition(N, m):
    """(1.4) and (1.5). The worst F with L = 1 is the distance from one of the two points."""
    rng, curve = np.random.default_rng(1), HilbertCurve(N, m)
    x = rng.random(5000)
    other = (x + 10 ** rng.uniform(-12, 0, 5000)) % 1
    distance = 3 * np.linalg.norm(curve(x) - curve(other), axis=1)
    assert (distance <= holder_constant(1, [(-1, 2)] * N) * abs(x - other) ** (1 / N)).all()


def test_what_floats_cannot_tell_apart_is_refused():
    with pytest.raises(ValueError, match="at most 17 for N = 3; got 18.*52 binary digits"):
        HilbertCurve(3, 18)
    for x in (-0.1, [0.5, 1.1], np.nan):
        with pytest.raises(ValueError, match=r"x must lie in \[0, 1\]"):
            HilbertCurve(2)(x)
    with pytest.raises(ValueError, match="from 0 to 15"):
        HilbertCurve(2, 2).cells([16])
