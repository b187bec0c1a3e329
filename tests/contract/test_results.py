"""The solver contract of docs/api.md: result, history, budget, callback, randomness and arguments."""

import inspect

import numpy as np
import pytest
from scipy.optimize import OptimizeResult

import globopt_lib
from tests.contract.solvers import BOX, MINIMIZER, Spy, all_cases, bowl


def test_every_single_objective_solver_is_under_contract():
    public = {name for name in globopt_lib.__all__ if name.endswith("_search")} - {"pareto_search"}
    assert public <= {case.solver.__name__ for case in all_cases()}


def test_result_and_history(case):
    spy = Spy()
    result = case.run(spy)
    assert isinstance(result, OptimizeResult) and result.success is True
    assert result.x.shape == (2,) and type(result.fun) is float and result.fun == bowl(result.x)
    assert result.fun < 1 + 1e-3 and np.allclose(result.x, MINIMIZER, atol=0.05)
    assert result.nit >= 1 and type(result.status) is int and result.message
    assert type(result.nfev) is int and result.nfev == len(spy.points)
    assert np.array_equal(result.fs, bowl(result.xs.T)) and result.fun <= result.fs.min()
    assert case.path or np.array_equal(result.xs, spy.points)
    lines = repr(result).splitlines()
    assert len(lines) <= 30 and max(map(len, lines)) < 300


def test_required_arguments_are_enough(case):
    seed = {"rng": 0} if case.accepts("rng") else {}
    result = case.solver(bowl, [1, 0] if case.needs_start else BOX, **case.required, **seed)
    assert result.success and result.fun < 1 + 1e-3


def test_one_dimension(case):
    result = case.run(lambda x: (x[0] - 0.3) ** 2, [(-1, 2)])
    assert result.x.shape == (1,) and result.fun < 1e-3


@pytest.mark.parametrize("vectorized", [False, True])
@pytest.mark.parametrize("maxfun", [1, 2, 7, 23])
def test_budget_is_exact_and_named(case, maxfun, vectorized):
    spy = Spy()
    result = case.run(spy, maxfun=maxfun, vectorized=vectorized)
    assert 1 <= result.nfev == len(spy.points) <= maxfun
    assert result.fun == bowl(result.x)
    assert "maxfun" in result.message and "aise" in result.message


def test_default_budget_is_finite(case):
    default = inspect.signature(case.solver).parameters["maxfun"].default
    if default is None:  # it depends on other arguments, so ask for endless work on a function without end
        noise = np.random.default_rng(0)
        keywords = case.huge | {"maxfun": None, "vectorized": True}
        assert "maxfun" in case.run(lambda x: noise.random(x.shape[1]), **keywords).message
    else:
        assert 1 <= default < np.inf


def test_vectorized_gives_the_same_run(case):
    def columns(x):
        assert x.ndim == 2 and len(x) == 2
        return bowl(x)

    plain, vectorized = case.run(), case.run(columns, vectorized=True)
    assert np.array_equal(plain.xs, vectorized.xs) and np.array_equal(plain.x, vectorized.x)
    assert (plain.nfev, plain.nit) == (vectorized.nfev, vectorized.nit)


def test_callback_sees_each_iteration_and_may_keep_or_spoil_x(case):
    seen = []

    def callback(intermediate_result):
        seen.append((intermediate_result.x.copy(), intermediate_result.fun))
        intermediate_result.x[:] = 99

    result = case.run(callback=callback)
    assert len(seen) == result.nit and all(fun == bowl(x) for x, fun in seen)
    assert np.array_equal(result.xs, case.run().xs) and result.fun == bowl(result.x)


def test_callback_can_stop_the_run(case):
    def stop(intermediate_result):
        raise StopIteration

    spy = Spy()
    result = case.run(spy, callback=stop)
    assert result.nit == 1 and not result.success and "callback" in result.message
    assert result.fun == bowl(result.x) and result.nfev == len(spy.points)


def test_runs_repeat_and_leave_global_randomness_alone(case):
    before = np.random.get_state()  # noqa: NPY002
    first = case.run()
    second = case.run(rng=np.random.default_rng(1)) if case.accepts("rng") else case.run()
    assert np.array_equal(first.xs, second.xs)
    np.testing.assert_equal(np.random.get_state(), before)  # noqa: NPY002


@pytest.mark.parametrize("args", [(5.0,), 5.0])
def test_args_reach_the_function(case, args):
    result = case.run(lambda x, lift: bowl(x) + lift, args=args, maxfun=50)
    assert result.fun == bowl(result.x) + 5


def test_values_out_of_range_are_named(case):
    seed = [("rng", -1)] if case.accepts("rng") else []
    for name, value in [*case.bad, *seed, ("maxfun", 0), ("maxfun", np.inf), ("vectorized", "yes")]:
        spy = Spy()
        with pytest.raises(ValueError, match=rf"\b{name}\b.*must") as error:
            case.run(spy, **{name: value})
        assert repr(value) in str(error.value) and not spy.points
