"""Running a study: in parallel, with progress, and resumably."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd
from joblib import Parallel, delayed, parallel_config
from tqdm import tqdm

from ..core import checks
from .checkpoint import Checkpoint
from .store import FORMAT, Row, StudyError, as_table, plain, save
from .study import Study, find_study


def run_study(
    name: str,
    *,
    out: str | os.PathLike[str] | None = None,
    workers: int = 1,
    scheduler: str | None = None,
    seed: int = 0,
    progress: bool = True,
    **parameters: Any,
) -> pd.DataFrame:
    """Run a study and return its rows, which are the same for any number of workers.

    Parameters
    ----------
    name : str
        One of `list_studies()`.
    out : path, optional
        A folder for NAME.json. With it, an interrupted run resumes where it stopped.
    workers : int
        The number of processes; -1 means one per core.
    scheduler : str, optional
        The address of a Dask scheduler, whose workers then run the tasks.
    **parameters
        The study's own settings; `globopt study NAME --describe` lists them.

    Examples
    --------
    >>> rows = run_study("horn-values", problems=["BR"], budgets=[250], progress=False)
    >>> print(rows.best.round(9).tolist())
    [0.397935486]
    """
    study, seed = find_study(name), checks.integer("seed", seed, 0)
    workers = -1 if workers == -1 else checks.integer("workers", workers)
    parameters = study.parameters(parameters)
    tasks = study.tasks(**parameters)
    if not tasks:
        raise StudyError(f"These parameters leave {name} with no tasks. Give each list at least one entry.")
    header = {"format": FORMAT, "study": name, "parameters": plain(parameters), "seed": seed}
    folder = None if out is None else _writable(Path(out))
    checkpoint = Checkpoint(folder, header, parameters)
    jobs = [delayed(_job)(study, i, task, seed) for i, task in enumerate(tasks) if i not in checkpoint.done]
    with (
        _backend(workers, scheduler),
        tqdm(desc=name, total=len(tasks), initial=len(tasks) - len(jobs), disable=not progress) as bar,
    ):
        for index, rows in Parallel(return_as="generator_unordered", batch_size=1)(jobs):
            checkpoint.add(index, rows)
            bar.update()
    stored = header | {"rows": [row for index in range(len(tasks)) for row in checkpoint.done[index]]}
    if folder:
        save(stored, folder)
    checkpoint.discard()
    return as_table(stored)


def _job(study: Study, index: int, task: dict[str, Any], seed: int) -> tuple[int, list[Row]]:
    return index, study.rows(index, task, seed)


def _writable(folder: Path) -> Path:
    if folder.resolve().is_relative_to(Path(__file__).resolve().parents[1]):
        raise StudyError(f"{folder} is inside the installed package. Choose a folder of your own.")
    folder.mkdir(parents=True, exist_ok=True)
    return folder


@contextmanager
def _backend(workers: int, scheduler: str | None) -> Iterator[None]:
    if scheduler is None:
        with parallel_config(n_jobs=workers):
            yield
        return
    try:
        from distributed import Client
    except ImportError:
        raise StudyError('A scheduler needs Dask. Install it with: pip install "distributed"') from None
    try:
        client = Client(scheduler, timeout=5)
    except (OSError, ValueError) as error:
        raise StudyError(f"No Dask scheduler answers at {scheduler} ({error}). Check the address.") from None
    with client, parallel_config(backend="dask", n_jobs=-1):
        yield
