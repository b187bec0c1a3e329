"""The solver contract: what users of SciPy write without thinking either works or is explained."""

import numpy as np
import pytest
from scipy.optimize import BFGS, OptimizeResult, OptimizeWarning

from globopt_lib.core.oracle import Oracle
from tests.contract.solvers import MINIMIZER, Spy, bowl, slope


def test_a_parameter_named_xk_gets_the_point_and_any_other_the_result(case):
    points, results, named = [], [], []
    case.run(callback=lambda xk: points.append(xk))
    case.run(callback=results.append)
    case.run(callback=lambda *, intermediate_result: named.append(intermediate_result.x))
    assert type(points[0]) is np.ndarray and isinstance(results[0], OptimizeResult)
    assert np.array_equal(points, [result.x for result in results]) and np.array_equal(points, named)


def test_an_xk_that_is_read_as_a_result_gets_one(case):
    values = []
    assert case.run(callback=lambda xk: values.append(xk.fun)).nit == len(values) > 0


def test_a_failing_callback_is_told_the_convention(case):
    with pytest.raises(KeyError) as caught:
        case.run(callback=lambda x: x[0])
    convention, best = caught.value.__notes__
    assert "named xk" in convention and "Best so far: f([" in best


def test_true_from_a_callback_warns_once_and_stops_nothing(case):
    with pytest.warns(OptimizeWarning, match="StopIteration") as caught:
        result = case.run(callback=lambda xk: True)
    assert len(caught) == 1 and result.nfev == case.run().nfev


def test_a_function_of_x_and_y_gets_a_hint(case):
    with pytest.raises(TypeError) as caught:
        case.run(lambda x, y: x + y)
    assert "lambda v: f(*v)" in caught.value.__notes__[0]
    with pytest.raises(TypeError) as caught:
        case.run(lambda x: len(x[0]))
    assert "lambda v" not in str(caught.value.__notes__)


def test_ctrl_c_between_evaluations_notes_the_best_point(case, monkeypatch):
    def interrupt(self, **fields):
        raise KeyboardInterrupt

    monkeypatch.setattr(Oracle, "iteration", interrupt)
    spy = Spy()
    with pytest.raises(KeyboardInterrupt) as caught:
        case.run(spy)
    assert str(min(map(bowl, spy.points))) in caught.value.__notes__[-1]


@pytest.mark.only(if_=lambda case: case.accepts("jac"))
def test_jac_true(case):
    spy = Spy(lambda x: (bowl(x), slope(x)))
    result = case.run(spy, jac=True)
    assert np.allclose(result.x, MINIMIZER, atol=1e-4) and result.nfev == len(spy.points)
    with pytest.raises(ValueError, match=r"\(value, gradient\)"):
        case.run(bowl, jac=True)


@pytest.mark.only(if_=lambda case: case.accepts("hess"))
@pytest.mark.parametrize("hess", ["2-point", "3-point", BFGS()], ids=["2-point", "3-point", "BFGS"])
def test_hessian_strategies(case, hess):
    assert np.allclose(case.run(jac=slope, hess=hess).x, MINIMIZER, atol=1e-4)


@pytest.mark.only(if_=lambda case: case.accepts("constraints"))
def test_dict_constraints(case):
    line = {"type": "eq", "fun": lambda x: x[0] + x[1], "jac": lambda x: [1, 1]}
    right = {"type": "ineq", "fun": lambda x: x[0] - 0.6}
    assert np.allclose(case.run(constraints=[line, right]).x, [0.6, -0.6], atol=1e-4)
