import pytest

from tests.contract.solvers import all_cases


def pytest_generate_tests(metafunc):
    """A test with a `case` runs for every solver."""
    if "case" in metafunc.fixturenames:
        only = metafunc.definition.get_closest_marker("only")
        cases = [case for case in all_cases() if only is None or only.kwargs["if_"](case)]
        metafunc.parametrize("case", [pytest.param(case, id=case.name) for case in cases])
