"""The check values are the output of the original program, ACM TOMS Algorithm 829."""

import numpy as np
import pytest
from scipy.optimize import approx_fprime

from globopt_lib.problems.gkls import GKLS_CLASSES, gkls_function, gkls_problem
from globopt_lib.problems.gkls.stream import Stream

# (class, function, point, value), each inside a dent, so that it depends on every step of the generator.
PROBES = [
    (1, 52, [-0.9547789389062398, -0.25078605653028463], 0.8871798803784168),
    (2, 97, [0.9955751326614704, 0.2517255811998208], 1.394324567471897),
    (3, 1, [0.51922579364631, 0.5185404120054043, 0.5268798893756754], 0.5368912472805527),
    (4, 61, [0.034335156909380604, -0.8782139169961027, 0.25741613208014313], 0.5024363215730981),
    (
        5,
        29,
        [-0.3599192933438279, 0.04964480439718672, -0.11770343091614031, -0.6904613962624778],
        2.6345684885781324,
    ),
    (
        6,
        84,
        [-0.645474250732107, 0.4636254357608054, -0.7127016649138649, -0.6371524968458537],
        5.194739675495555,
    ),
]


def test_random_numbers():
    stream = Stream(2000900)
    assert [stream.draw() * 2**52, stream.draw() * 2**52] == [534544799382057, 3596696450974320]
    stream.open_block()
    assert stream.draw() == 0.11022850732261702


def test_vertex_and_global_minimizer():
    F = gkls_function(9, d=2 / 3, r_g=1 / 3)
    assert np.allclose(F.T, [-0.7114329187739132, 0.35308407572765077], rtol=0, atol=1e-12)
    assert np.allclose(F.P[0], [-0.9105609153409193, 0.9893171190597735], rtol=0, atol=1e-12)


@pytest.mark.parametrize(("class_number", "number", "point", "value"), PROBES)
def test_values_of_the_original_program(class_number, number, point, value):
    assert gkls_problem(class_number, number).func(point) == pytest.approx(value, rel=0, abs=1e-12)


@pytest.mark.parametrize("class_number", GKLS_CLASSES)
def test_columns_agree_with_points_and_nothing_is_below_the_minimum(class_number):
    problem, rng = gkls_problem(class_number, 17), np.random.default_rng(0)
    F = problem.func
    points = np.vstack([rng.uniform(-1, 1, (300, problem.d)), F.P + rng.normal(0, 0.05, F.P.shape), F.P])
    values = problem.values(points)
    assert np.array_equal(values, [F(y) for y in points]) and np.array_equal(values[-9:], F.f)
    assert values.min() == problem.minimum == problem.values(problem.solutions)[0] == -1
    assert np.linalg.norm(F.P[0] - F.T) == pytest.approx(GKLS_CLASSES[class_number][1])


@pytest.mark.parametrize(("N", "m"), [(2, 2), (2, 30), (5, 7)])
def test_dents_are_apart_and_join_the_paraboloid_smoothly(N, m):
    F = gkls_function(3, N=N, m=m, d=0.8, r_g=0.25, f_star=-2)
    gaps = np.linalg.norm(F.P[:, None] - F.P, axis=2) - F.r[:, None] - F.r
    assert len(F.P) == m - 1 and (gaps[~np.eye(m - 1, dtype=bool)] > 0).all() and (F.f[1:] > -2).all()
    for y in F.P + (F.r[:, None] - 1e-9) / np.sqrt(N):
        assert F(y) == pytest.approx(((y - F.T) ** 2).sum(), abs=1e-9)
        assert np.allclose(approx_fprime(y, F, -1e-8), 2 * (y - F.T), atol=1e-3)


@pytest.mark.parametrize("bad", [{"N": 1}, {"m": 1}, {"d": 1}, {"r_g": 0.34}, {"f_star": 0}])
def test_parameters_out_of_range_are_named(bad):
    with pytest.raises(ValueError, match=f"^{next(iter(bad))} must"):
        gkls_function(1, **bad)


def test_other_mistakes_are_named():
    with pytest.raises(ValueError, match="class_number must be an integer from 1 to 6"):
        gkls_problem(7, 1)
    with pytest.raises(ValueError, match="function_number must be an integer from 1 to 100"):
        gkls_problem(1, 0)
    with pytest.raises(ValueError, match="takes 2 coordinates"):
        gkls_problem(1, 1).func(np.zeros((5, 2)))
