"""The solver contract for pareto_search, whose values are vectors and whose answer is a set."""

import inspect
import tracemalloc
from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import Bounds, NonlinearConstraint, OptimizeResult

from globopt_lib import pareto_search, scipy_method
from tests.contract.solvers import BOX, Spy
from tests.contract.test_units import draw

START = [0.5, -0.5]


def bowls(x):
    """For one point or for columns. The Pareto set is 0 <= x₁ <= 1 on the line x₂ = −0.7."""
    a, b, c = x[0], x[0] - 1, x[1] + 0.7
    return np.array([a * a + c * c, b * b + 2 * c * c])


def jacobian(x):
    return [[2 * x[0], 2 * (x[1] + 0.7)], [2 * (x[0] - 1), 4 * (x[1] + 0.7)]]


def run(func=bowls, x0=START, **changes):
    return pareto_search(
        func, x0, **{"eps": 0.5, "maxiter": 40, "polish": 6, "bounds": BOX, "rng": 1} | changes
    )


def assert_valid(result, func=bowls):
    F = result.fun
    assert result.x.ndim == 2 and np.array_equal(F, [func(x) for x in result.x]) and np.isfinite(F).all()
    assert (F[:, None] <= F).all(axis=2).sum() == len(F) >= 1


def assert_solved(result):
    assert abs(result.x[:, 1] + 0.7).max() < 1e-2 and abs(result.x[:, 0] - 0.5).max() < 0.51


def test_result_and_history():
    spy = Spy(bowls)
    result = run(spy)
    assert isinstance(result, OptimizeResult) and result.success is True and type(result.status) is int
    assert_valid(result)
    assert_solved(result)
    assert type(result.nfev) is int and result.nfev == len(spy.points) and result.nit == len(result.hs) == 40
    assert result.xs[0].tolist() == START and np.array_equal(result.fs, bowls(result.xs.T).T)
    assert not (result.fs[:, None] < result.fun).all(axis=2).any()
    lines = repr(result).splitlines()
    assert len(lines) <= 30 and max(map(len, lines)) < 300


def test_without_polishing_the_answer_is_all_of_the_path_that_is_not_dominated():
    result = run(polish=0, maxiter=150)
    assert_valid(result)
    assert (result.fun[:, None] <= result.fs).all(axis=2).any(axis=0).all()
    assert (result.x[:, None] == result.xs).all(axis=2).any(axis=1).all()


def test_polish_may_be_switched_on_and_off():
    assert np.array_equal(run(polish=False, maxiter=10).x, run(polish=0, maxiter=10).x)
    assert len(run(polish=True, maxiter=10).x) == 100


def test_the_front_of_the_path_stands_beside_the_completed_one():
    alone, completed = run(polish=False), run()
    assert np.array_equal(alone.xs, completed.xs) and np.array_equal(alone.x, alone.x_path)
    assert np.array_equal(alone.x, completed.x_path) and np.array_equal(alone.fun, completed.fun_path)


def test_required_arguments_are_enough():
    result = pareto_search(bowls, [3, 2], rng=0)
    assert result.success and len(result.x) == 100 and np.diff(np.r_[0, result.x[:, 0], 1]).max() < 0.02
    assert_solved(result)
    assert 1 <= inspect.signature(pareto_search).parameters["maxfun"].default < np.inf


@pytest.mark.parametrize("vectorized", [False, True])
def test_one_dimension_and_one_objective(vectorized):
    result = run(lambda x: [x[0] ** 2, (x[0] - 1) ** 2], 2, bounds=None, vectorized=vectorized)
    assert result.x.shape[1] == 1 and abs(result.x - 0.5).max() < 0.51
    single = run(lambda x: bowls(x)[0], vectorized=vectorized)
    assert single.x.shape == (1, 2) and single.fun.shape == (1, 1) and single.fun[0, 0] < 1e-6


@pytest.mark.parametrize("vectorized", [False, True])
@pytest.mark.parametrize("maxfun", [1, 2, 7, 23, 300])
def test_budget_is_exact_and_named(maxfun, vectorized):
    spy = Spy(bowls)
    result = run(spy, maxfun=maxfun, vectorized=vectorized)
    assert 1 <= result.nfev == len(spy.points) <= maxfun and not result.success
    assert "maxfun" in result.message and "aise" in result.message
    assert_valid(result)


def test_vectorized_gives_the_same_run():
    def columns(x):
        assert x.ndim == 2 and len(x) == 2
        return bowls(x)

    plain, vectorized = run(), run(columns, vectorized=True)
    assert np.array_equal(plain.xs, vectorized.xs) and np.array_equal(plain.x, vectorized.x)
    assert (plain.nfev, plain.nit) == (vectorized.nfev, vectorized.nit)


@pytest.mark.parametrize("func", [lambda x: bowls(x).sum(axis=1), lambda x: bowls(x).T])
def test_function_that_is_not_vectorized(func):
    with pytest.raises(ValueError, match="vectorized=False"):
        run(func, vectorized=True)


def test_callback_sees_each_step_and_may_spoil_it():
    seen = []

    def callback(intermediate_result):
        seen.append(np.r_[intermediate_result.x, intermediate_result.fun])
        intermediate_result.x[:] = intermediate_result.fun[:] = 99

    result = run(callback=callback)
    assert np.array_equal(seen, np.c_[result.xs, result.fs][1:]) and np.array_equal(result.x, run().x)


def test_callback_can_stop_the_run():
    def stop(intermediate_result):
        raise StopIteration

    result = run(callback=stop)
    assert result.nit == 1 and not result.success and "callback" in result.message
    assert_valid(result)


def test_runs_repeat_and_leave_global_randomness_alone():
    before = np.random.get_state()  # noqa: NPY002
    assert np.array_equal(run().x, run(rng=np.random.default_rng(1)).x)
    assert not np.array_equal(run().xs, run(rng=2).xs)
    np.testing.assert_equal(np.random.get_state(), before)  # noqa: NPY002


@pytest.mark.parametrize("args", [(5.0,), 5.0])
def test_args_reach_the_function_and_jac(args):
    result = run(lambda x, lift: bowls(x) + lift, jac=lambda x, lift: jacobian(x), args=args)
    assert_valid(result, lambda x: bowls(x) + 5)


def test_jac_gives_the_path_of_the_differences_for_fewer_evaluations():
    exact, differences = run(jac=jacobian, maxiter=8, polish=0), run(maxiter=8, polish=0)
    assert np.allclose(exact.xs, differences.xs, atol=1e-6) and exact.nfev < differences.nfev / 3
    assert run(jac=jacobian, maxiter=8).x == pytest.approx(run(maxiter=8).x, abs=1e-3)


@pytest.mark.parametrize("shape", [(2,), (3, 2), (2, 2), (6,)])
def test_jac_of_the_wrong_shape(shape):
    with pytest.raises(ValueError, match=r"jac must return shape \(2, 3\).*row for each objective"):
        run(x0=[0, 0, 0], bounds=None, jac=lambda x: np.ones(shape))


BAD = [
    ("eps", -1),
    ("eps", np.nan),
    ("delta", 0),
    ("h_max", 0),
    ("maxiter", 2.5),
    ("polish", -1),
    ("rng", -1),
]
BAD += [("maxfun", 0), ("maxfun", np.inf), ("vectorized", "yes"), ("method", "wish"), ("x0", [0, np.nan])]


@pytest.mark.parametrize(("name", "value"), BAD)
def test_values_out_of_range_are_named(name, value):
    spy = Spy(bowls)
    with pytest.raises(ValueError, match=rf"\b{name}\b.*must") as error:
        run(spy, **{name: value})
    assert repr(value) in str(error.value) and not spy.points


def test_minimize_refuses_it():
    with pytest.raises(ValueError, match="Call it directly"):
        scipy_method(pareto_search)


def test_forms_of_bounds_and_starts_agree():
    forms = [np.array(BOX), ((-1.0, 2.0), [-2, 1]), Bounds([-1, -2], [2, 1])]
    xs = run(x0=np.array([1.0, 0.0]), polish=0).xs
    assert all(np.array_equal(run(x0=(1, 0), bounds=b, polish=0).xs, xs) for b in forms)


def test_front_on_the_boundary_from_a_start_outside():
    result = run(bounds=[(0.2, 0.7), (-0.1, 0.3)])
    assert result.x[:, 1] == pytest.approx(-0.1, abs=1e-6)
    assert all(((points >= [0.2, -0.1]) & (points <= [0.7, 0.3])).all() for points in (result.x, result.xs))


def test_equal_bounds_fix_variables():
    result = run(bounds=[(0.5, 0.5), (-2, 1)])
    assert (result.x[:, 0] == 0.5).all() and (result.xs[:, 0] == 0.5).all()
    assert_solved(result)
    result = run(bounds=[(1, 1), (0, 0)])
    assert result.success and result.x.tolist() == [[1, 0]] and "Every variable is fixed" in result.message


@pytest.mark.parametrize("side", [(1, -2), (np.nan, 1), (-2, np.nan)])
def test_bad_bounds_name_their_index(side):
    with pytest.raises(ValueError, match=r"bounds\[1\]"):
        run(bounds=[(-1, 2), side])


@pytest.mark.parametrize("side", [(-np.inf, 1), (-2, None)])
def test_open_bounds(side):
    assert_solved(run(bounds=[(-1, 2), side]))


@pytest.mark.parametrize("bounds", [(0, 1), [], [(0, 1, 2)], "01"])
def test_bounds_that_are_not_pairs(bounds):
    with pytest.raises(ValueError, match=r"\(min, max\) pair"):
        run(bounds=bounds)


@pytest.mark.parametrize("d", [2, 30])
def test_huge_requests_stay_small(d):
    tracemalloc.start()
    try:
        result = run(x0=np.zeros(d), bounds=None, maxiter=10**9, polish=10**9, maxfun=1000, vectorized=True)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert result.nfev <= 1000 and len(result.x) and peak < 5e6


def test_a_tolerance_beyond_floating_point_ends():
    assert_valid(run(delta=1e-300, maxiter=3))


@pytest.mark.parametrize(
    "wrap", [list, tuple, np.atleast_2d, lambda v: [v[0], v[1:]], lambda v: v.astype(np.longdouble)]
)
def test_any_flat_sequence_will_do(wrap):
    assert np.array_equal(run(lambda x: wrap(bowls(x)), maxiter=5).fun, run(maxiter=5).fun)


def test_any_real_numbers_will_do():
    assert np.array_equal(run(lambda x: list(map(Fraction, bowls(x))), maxiter=5).fun, run(maxiter=5).fun)


@pytest.mark.parametrize(
    ("value", "words"),
    [
        (None, "None"),
        ([1, None], "None"),
        ([1, 2j], "2j"),
        ("1.5", "str"),
        (np.ones((2, 2)), r"shape \(2, 2\)"),
        ([], r"shape \(0,\)"),
        ([1, [2, 3]], "flat list"),
    ],
)
def test_other_returns_are_described(value, words):
    with pytest.raises((TypeError, ValueError), match=words):
        run(lambda x: value)


def test_a_changing_number_of_objectives():
    spy = Spy(lambda x: np.ones(2 if len(spy.points) < 4 else 3))
    with pytest.raises(ValueError, match=r"shape \(2,\).*shape \(3,\).*equally many"):
        run(spy)


@pytest.mark.parametrize("vectorized", [False, True])
def test_function_may_overwrite_or_keep_x_and_reuse_its_answer(vectorized):
    kept, buffers = [], {}

    def rude(x):
        answer = buffers.setdefault(x.shape, bowls(x))
        answer[:] = bowls(x)
        x[:] = len(kept)
        kept.append(x)
        return answer

    result = run(rude, vectorized=vectorized)
    assert np.array_equal(result.fs, run().fs) and all((x == i).all() for i, x in enumerate(kept))


@pytest.mark.parametrize("kind", [ZeroDivisionError, StopIteration, ValueError, np.linalg.LinAlgError])
@pytest.mark.parametrize("polishing", [False, True])
def test_exceptions_pass_through_with_a_note(kind, polishing):
    error, spy, when = kind("from the user"), Spy(bowls), run(maxiter=5).nfev - 3 if polishing else 12

    def failing(x):
        if len(spy.points) == when:
            raise error
        return spy(x)

    with pytest.raises(kind) as caught:
        run(failing, maxiter=5)
    best = min((bowls(x).tolist() for x in spy.points), key=sum)
    assert caught.value is error and "x = [" in error.__notes__[0] and str(best) in error.__notes__[0]


@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_one_objective_has_no_value_on_half_the_box(bad):
    result = run(lambda x: [0, bad] if x[0] > 0.55 else bowls(x), maxiter=150)
    assert_valid(result)
    assert result.success and result.xs[:, 0].max() <= 0.55 and np.median(abs(result.x[:, 1] + 0.7)) < 0.05


def test_nan_at_the_first_point():
    result = run(lambda x: [np.nan, 0] if x.tolist() == START else bowls(x))
    assert_valid(result)
    assert_solved(result)


@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_no_finite_value(bad):
    result = run(lambda x: [1, bad])
    assert result.success is False and "finite" in result.message
    assert result.x.shape == result.fun.shape == (0, 2)


def test_values_that_overflow():
    def steep(x):
        with np.errstate(over="ignore"):
            return bowls(x) + [0, np.expm1(1500 * max(x[0] - 0.8, 0))]

    result = run(steep, maxiter=150)
    assert_valid(result, steep)
    assert np.median(abs(result.x[:, 1] + 0.7)) < 0.05


def test_minus_infinity_ends_the_run():
    spy = Spy(lambda x: [1, -np.inf] if len(spy.points) == 5 else bowls(x))
    result = run(spy)
    assert not result.success and "unbounded" in result.message and result.nfev == 5


def test_constant_objectives():
    flat = run(lambda x: (7, 0))
    assert flat.fun.tolist() == [[7, 0]] and not flat.success and "collapsed" in flat.message
    assert run(lambda x: (7, bowls(x)[0])).fun == pytest.approx(np.array([[7, 0]]), abs=1e-4)


def test_a_solver_can_run_inside_the_objective():
    result = run(lambda x: bowls(x) + run(maxfun=2).nfev * 0, maxfun=30)
    assert np.array_equal(result.xs, run(maxfun=30).xs)


def unitless(func=bowls, x0=START, **changes):
    return pareto_search(func, x0, **{"maxiter": 20, "polish": 9, "bounds": BOX, "rng": 1} | changes)


@pytest.mark.parametrize("bounded", [True, False])
@pytest.mark.parametrize("kind", ["variables", "each variable", "moved", "values", "offset", "all"])
@pytest.mark.parametrize("seed", range(2))
def test_units_change_nothing(kind, bounded, seed):
    rng = np.random.default_rng([seed, len(kind)])
    (s, t, *first), (_, _, *second) = draw(kind, rng), draw(kind, rng)
    c, b = np.transpose([first, second])  # each objective has units of its own
    box = (np.array(BOX).T * s + t).T if bounded else None
    result = unitless(lambda y: c * bowls((y - t) / s) + b, s * START + t, bounds=box)
    # The arc of (a², (1 − a)²), cut into 8 equal parts.
    a = np.linspace(0, 1, 10_001)
    arc = np.r_[0, np.hypot(np.diff(a**2), np.diff((1 - a) ** 2)).cumsum()]
    even = np.c_[np.interp(np.linspace(0, arc[-1], 9), arc, a), np.full(9, -0.7)]
    assert result.success and (result.x - t) / s == pytest.approx(even, abs=0.015)
    assert result.nfev < 6000


@pytest.mark.parametrize(("x0", "x_scale"), [([0, 0], [1e-9, 1e9]), ([1e-21, 1e-3], None)])
def test_a_start_that_does_not_tell_the_scale(x0, x_scale):
    result = unitless(lambda y: bowls(y / [1e-9, 1e9]), x0, bounds=None, x_scale=x_scale)
    assert result.success and result.x[[0, -1]] / [1e-9, 1e9] == pytest.approx(
        np.array([[0, -0.7], [1, -0.7]]), abs=1e-2
    )


@pytest.mark.parametrize("eps", [None, 0.5])
def test_bounds_are_walls(eps):
    spy, limit = Spy(bowls), Spy(lambda x: x @ x)
    box, constraint = np.array([(0.2, 0.7), (-0.1, 0.3)]), NonlinearConstraint(limit, 0, 0.4)
    result = unitless(spy, bounds=box, constraints=constraint, eps=eps)
    points = np.array(spy.points + limit.points)
    assert ((box[:, 0] <= points) & (points <= box[:, 1])).all() and result.ncev == len(limit.points)
    assert result.x[[0, -1], 0] == pytest.approx([0.2, 0.39**0.5], abs=1e-4)


def test_habits_from_scipy():
    spy, seen = Spy(lambda x: (bowls(x), jacobian(x))), []
    below = {"type": "ineq", "fun": lambda x, most: most - x[0], "args": (0.6,)}
    result = unitless(spy, jac=True, constraints=below, callback=lambda xk: seen.append(xk))
    assert result.success and result.nfev == len(spy.points) and np.array_equal(seen, result.xs[1:])
    assert result.x[[0, -1], 0] == pytest.approx([0, 0.6], abs=1e-4)
