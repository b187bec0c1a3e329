"""Every check: unanswered, with the notebook's solution, with typical wrong answers and with nonsense.

The checks in globopt_lib/exercises/NAME.py take their wrong answers from `WRONG` in test_NAME.py here.
"""

import importlib
import inspect
import pkgutil

import numpy as np
import pytest

from globopt_lib import exercises
from globopt_lib.exercises import folding
from globopt_lib.exercises.checking import RIGHT, UNANSWERED, WRONG, Check
from tests.notebooks.reading import Notebook
from tools.catalogue import NOTEBOOKS

CHECKS = {
    f"{found.name}.{name}": value
    for found in pkgutil.iter_modules(exercises.__path__)
    for name, value in vars(importlib.import_module(f"{exercises.__name__}.{found.name}")).items()
    if isinstance(value, Check)
}
NONSENSE = [None, "text", np.nan, [], np.zeros((2, 3, 4)), {"a": 1}, 1j, print]
NONSENSE += [lambda *_, value=value: value for value in NONSENSE] + [lambda: 0, lambda *_: 1 / 0]


def exercises_of(path):
    """(notebook, the cell to work in, the solution after it)."""
    book = Notebook(path.name)
    return [(book, cell, book.cells[book.cells.index(cell) + 1]) for cell in book.tagged("exercise")]


EXERCISES = {f"{path.name[:2]}-{found[1].id}": found for path in NOTEBOOKS for found in exercises_of(path)}


@pytest.fixture
def verdicts(monkeypatch):
    """Fills with (check, verdict)."""
    given, verdict = [], Check.verdict

    def noted(check, *answers, **named):
        given.append((check, verdict(check, *answers, **named)))
        return given[-1][1]

    monkeypatch.setattr(Check, "verdict", noted)
    return given


@pytest.mark.parametrize("name", EXERCISES)
def test_an_exercise_waits_calmly_and_its_solution_is_right(name, verdicts, monkeypatch):
    book, exercise, solution = EXERCISES[name]
    book.run(exercise.id)
    asked = [check for check, _ in verdicts]
    assert asked and all(verdict.startswith(UNANSWERED) for _, verdict in verdicts), verdicts

    verdicts.clear()
    shown = []
    monkeypatch.setattr(folding, "display", shown.append)
    assert solution in book.tagged("solution")
    book.run(solution.id)
    assert [check for check, _ in verdicts] == asked
    assert all(verdict.startswith(RIGHT) for _, verdict in verdicts), verdicts
    (fold,) = shown
    assert fold.data.split("\n\n")[1].strip(), "explain the solution in its docstring"


def test_every_check_is_in_an_exercise(verdicts):
    for book, exercise, _ in EXERCISES.values():
        book.run(exercise.id)
    assert [name for name, check in CHECKS.items() if check not in dict(verdicts)] == []


@pytest.mark.parametrize("name", CHECKS)
def test_a_typical_wrong_answer_gets_its_hint(name):
    module, check = name.split(".")
    cases = importlib.import_module(f"tests.notebooks.test_{module}").WRONG[check]
    assert cases
    for *answers, hint in cases:
        verdict = CHECKS[name].verdict(*answers)
        assert verdict.startswith(WRONG) and hint and hint in verdict, verdict


@pytest.mark.parametrize("name", CHECKS)
def test_nonsense_is_wrong_and_raises_nothing(name):
    count = len(inspect.signature(CHECKS[name]).parameters)
    for answer in NONSENSE:
        assert CHECKS[name].verdict(*[answer] * count).startswith(WRONG), answer
