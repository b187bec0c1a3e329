"""What a study is, and how the course's studies are found."""

import importlib
import inspect
import pkgutil
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..core import checks
from ..problems import Problem
from .store import Row, StudyError, plain


@dataclass(frozen=True)
class Study:
    """Independent tasks that each give rows of a table.

    `tasks(**parameters)` lists the tasks as dicts, and its defaults are the course's settings.
    `run(rng, **task)` returns one row or a list of rows. The task's entries, except lists, join each row.
    """

    name: str
    summary: str
    tasks: Callable[..., list[dict[str, Any]]]
    run: Callable[..., Row | list[Row]]

    def parameters(self, given: Mapping[str, Any]) -> dict[str, Any]:
        defaults = {name: p.default for name, p in inspect.signature(self.tasks).parameters.items()}
        if unknown := [name for name in given if name not in defaults]:
            known = ", ".join(defaults) or "none"
            raise StudyError(f"{self.name} has no parameter {unknown[0]!r}. Its parameters: {known}.")
        # One value where a list is expected means a list of one.
        single = [name for name, value in given.items() if isinstance(value, str) or not np.iterable(value)]
        return defaults | dict(given) | {k: [given[k]] for k in single if isinstance(defaults[k], tuple)}

    def rows(self, index: int, task: dict[str, Any], seed: int) -> list[Row]:
        """Run one task. Its random numbers depend on its index alone, not on which worker runs it."""
        found = self.run(np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(index,))), **task)
        labels = {key: value for key, value in plain(task).items() if not isinstance(value, list)}
        return [
            {"task": index} | labels | plain(row) for row in ([found] if isinstance(found, dict) else found)
        ]


def problems_named(given: Iterable[str | Problem], catalogue: Mapping[str, Problem]) -> list[Problem]:
    """For a study's `problems` parameter: keys of the catalogue, or the user's own problems."""
    return [
        p if isinstance(p, Problem) else catalogue[checks.choice("problems", p, catalogue)] for p in given
    ]


def labelled(table: pd.DataFrame, rows: pd.DataFrame) -> pd.DataFrame:
    """`table`, marked with the command that wrote the `rows` it is made from."""
    table.attrs = dict(rows.attrs)
    return table


def list_studies() -> dict[str, str]:
    """The name and the summary of every study."""
    return {name: study.summary for name, study in _studies().items()}


def find_study(name: str) -> Study:
    if name not in _studies():
        raise StudyError(f"There is no study {name!r}. Choose from: {', '.join(_studies())}.")
    return _studies()[name]


@cache
def _studies() -> dict[str, Study]:
    """Every module or package here lists its own studies in STUDIES."""
    names = [found.name for found in pkgutil.iter_modules([str(Path(__file__).parent)])]
    modules = [importlib.import_module(f"{__package__}.{name}") for name in names]
    return {study.name: study for module in modules for study in getattr(module, "STUDIES", ())}
