"""The nodes, the constant C(d, r), and the minima of the interpolants."""

import math

import numpy as np
import pytest
from scipy.optimize import minimize

from globopt_lib.dyadic import interpolation_scheme
from globopt_lib.dyadic.polynomials import grid
from tests.dyadic.waves import Waves

SIZES = [(d, r) for r in (2, 3, 4) for d in (1, 2, 3, 4)] + [(6, 3), (12, 2)]


def sample(d, n=3000):
    return np.r_[np.random.default_rng(d).uniform(-1, 1, (n, d)), grid((-1.0, 1.0), d)]


@pytest.mark.parametrize(("d", "r"), SIZES)
def test_polynomials_are_reproduced_and_the_lebesgue_bound_is_tight(d, r):
    scheme, u = interpolation_scheme(d, r), sample(d)
    assert len(scheme.nodes) == math.comb(d + r - 1, d) and abs(scheme.nodes).max() < 1
    w = np.linspace(0.3, 1, d)
    assert np.allclose(scheme.interpolate((scheme.nodes @ w + 0.5) ** (r - 1), u), (u @ w + 0.5) ** (r - 1))
    seen = abs(scheme.interpolate(np.eye(len(scheme.nodes)), u)).sum(axis=0).max()
    assert seen <= scheme.lebesgue and (d > 3 or scheme.lebesgue < 1.2 * seen)


@pytest.mark.parametrize("r", [2, 3, 4])
def test_one_dimension_is_chebyshev_interpolation(r):
    scheme = interpolation_scheme(1, r)
    assert np.allclose(scheme.nodes[:, 0], np.polynomial.chebyshev.chebpts1(r))
    exact = sum(1 / np.tan((2 * i + 1) * np.pi / (4 * r)) for i in range(r)) / r
    assert exact <= scheme.lebesgue <= exact + 0.01


@pytest.mark.parametrize("r", [1, 2, 3, 4])
@pytest.mark.parametrize("d", [1, 2, 3])
def test_interpolation_error_2_16(d, r):
    scheme, u = interpolation_scheme(d, r), sample(d, 500)
    for seed in range(10):
        f = Waves(seed, d)
        for k in range(6):
            half = f.widths / 2 ** (k + 1)
            P = scheme.interpolate(f((f.lower + half * scheme.nodes).T), u)
            assert abs(P - f((f.lower + half * u).T)).max() <= f.M(r) * scheme.error(2 * half)


@pytest.mark.parametrize(("d", "r"), SIZES)
def test_the_constant_holds_where_every_derivative_is_largest(d, r):
    """On (±u₁ ± ... ± u_d)^r / r!, whose derivatives of order r are ±1."""
    scheme, u, signs = interpolation_scheme(d, r), sample(d, 300), grid((-1.0, 1.0), d)[:64]
    at_nodes, at_u = ((signs @ points.T) ** r / math.factorial(r) for points in (scheme.nodes, u))
    worst = abs(scheme.interpolate(at_nodes, u) - at_u).max()
    assert worst <= scheme.error(np.full(d, 2.0))


@pytest.mark.parametrize(("d", "r"), SIZES[:-1])
def test_minima_of_interpolants_against_scipy(d, r):
    scheme, u = interpolation_scheme(d, r), sample(d)
    noise = np.random.default_rng(r).normal(size=(8, len(scheme.nodes)))
    values = np.r_[noise, 0.05 * noise + (scheme.nodes**2).sum(axis=1)]  # minima on the rim, and inside
    for row, least, point, width in zip(values, *scheme.minima(values), strict=True):

        def P(x, row=row):
            return scheme.interpolate(row, x[None])[0]

        polished = minimize(P, u[scheme.interpolate(row, u).argmin()], bounds=[(-1, 1)] * d, tol=1e-14).fun
        assert abs(point).max() <= 1 and P(point) == pytest.approx(least, abs=1e-11)
        assert least - width <= polished + 1e-12 and width < (1e-8 if r == 4 else 1e-12)


@pytest.mark.parametrize("r", [3, 4])
def test_a_whole_line_of_minimizers_is_still_enclosed(r):
    scheme = interpolation_scheme(2, r)
    x, y = scheme.nodes.T
    least, _, width = scheme.minima(np.array([(x - 0.3) ** 2, (x + 0.7 * y - 0.1) ** 2, 0 * x]))
    assert (least - width <= 1e-14).all() and (least >= -1e-14).all() and width.max() < 1e-2


def test_too_many_variables_for_r():
    with pytest.raises(ValueError, match=r"r = 4 allows at most 4 variables at a time; got 5\. Lower r"):
        interpolation_scheme(5, 4)
