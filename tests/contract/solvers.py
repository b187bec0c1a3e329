"""The solvers under contract. Each cases_*.py beside this file lists its own in CASES."""

import importlib
import inspect
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

BOX = [(-1, 2), (-2, 1)]
MINIMIZER = np.array([0.3, -0.7])


def bowl(x):
    """For one point or for columns, with the same rounding either way. Its minimum is 1."""
    a, b = x[0] - 0.3, x[1] + 0.7
    return 1 + a * a + 2 * b * b


def slope(x):
    """The gradient of `bowl`."""
    return np.array([2 * (x[0] - 0.3), 4 * (x[1] + 0.7)])


@dataclass(frozen=True)
class Case:
    """How to call one solver on any small problem."""

    name: str
    solver: Callable
    options: dict = field(default_factory=dict)  # must solve `bowl` to 1e-3, quickly
    required: dict = field(default_factory=dict)  # the keywords that have no default
    bad: tuple = ()  # (keyword, value) pairs that are out of range
    deep: dict = field(default_factory=dict)  # asks for more refinement than floating point has
    huge: dict = field(default_factory=dict)  # asks for more work than any budget allows
    path: bool = False  # its history is its accepted path
    # The keywords that carry units, when the variables are stretched by the array s and the values by c.
    units: Callable = lambda s, c: {}

    @property
    def needs_start(self):
        start = inspect.signature(self.solver).parameters.get("x0")
        return start is not None and start.default is start.empty

    @property
    def walled(self):
        """Whether it keeps every evaluation inside the bounds."""
        return self.options.get("method") != "penalty"

    def accepts(self, keyword):
        return keyword in inspect.signature(self.solver).parameters

    def keywords(self, **changes):
        return ({"rng": 1} if self.accepts("rng") else {}) | self.required | self.options | changes

    def run(self, func=bowl, bounds=BOX, x0=None, **changes):
        """A method that needs a start gets the midpoint of the box."""
        if not self.needs_start:
            return self.solver(func, bounds, **self.keywords(**changes))
        start = np.mean(bounds, axis=1) if x0 is None else x0
        return self.solver(func, start, bounds=bounds, **self.keywords(**changes))


class Spy:
    """An objective that keeps a copy of every point it is given."""

    def __init__(self, func=bowl):
        self.func, self.points = func, []

    def __call__(self, x):
        self.points.extend(np.atleast_2d(x.T).copy())
        return self.func(x)


def all_cases():
    paths = sorted(Path(__file__).parent.glob("cases_*.py"))
    return [case for path in paths for case in importlib.import_module(f"tests.contract.{path.stem}").CASES]
