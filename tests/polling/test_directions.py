import numpy as np
import pytest

from globopt_lib.polling import cosine_measure, positive_spanning_set


@pytest.mark.parametrize("n", [1, 2, 3, 5, 8, 40])
def test_known_cosine_measures(n):
    minimal = 1 / np.sqrt(n * n + 2 * (n - 1) * np.sqrt(n))
    for name, cm in {"coordinate": n**-0.5, "rotated": n**-0.5, "uniform": 1 / n, "minimal": minimal}.items():
        assert cosine_measure(positive_spanning_set(name, n, rng=n)) == pytest.approx(cm)


def test_the_uniform_basis_has_equal_angles():
    D = positive_spanning_set("uniform", 6)
    assert np.allclose(D.T @ D, np.where(np.eye(7), 1, -1 / 6))


def test_five_directions_are_best_in_the_plane():
    cm = {m: cosine_measure(positive_spanning_set(m, 2)) for m in range(3, 13)}
    assert all(cm[m] == pytest.approx(np.cos(np.pi / m)) for m in cm)
    assert min(cm, key=lambda m: m / cm[m] ** 2) == 5


@pytest.mark.parametrize("seed", range(30))
def test_random_matrices_against_a_sweep_of_the_circle(seed):
    D = np.random.default_rng(seed).standard_normal((2, 4))
    angles = np.linspace(0, 2 * np.pi, 20_001)
    swept = (np.c_[np.cos(angles), np.sin(angles)] @ (D / np.hypot(*D))).max(axis=1).min()
    if swept > 0:
        assert cosine_measure(D) == pytest.approx(swept, abs=2e-4)
    else:
        with pytest.raises(ValueError, match="span positively"):
            cosine_measure(D)


@pytest.mark.parametrize(
    ("directions", "n", "words"),
    [
        (np.eye(2), 2, r"acute angle with \[-1\. -1\.\]"),
        ([[1, -1, 0], [0, 0, 1]], 2, r"acute angle with \[ 0\. -1\.\]"),
        ([[1, -1, 2], [1, -1, 2]], 2, "span positively"),
        ([[1, 0, 0, -1], [0, 1, 0, -1]], 2, "Column 2"),
        ([[1, 0], [0, 1], [-1, -1]], 2, "Transpose"),
        ([[1, np.nan]], 1, "finite"),
        (None, 2, "matrix"),
        (5, 3, "in the plane"),
        ("coordinate", 10**5, "from 1 to 2000"),
    ],
)
def test_bad_sets_are_refused_with_the_reason(directions, n, words):
    with pytest.raises(ValueError, match=words):
        positive_spanning_set(directions, n)


def test_a_hull_that_is_too_large_is_refused():
    W = np.random.default_rng(0).standard_normal((30, 30))
    with pytest.raises(ValueError, match="too many facets"):
        cosine_measure(np.c_[W, -W])
