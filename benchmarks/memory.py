"""Memory over 1,000 slider moves and 1,000 solves, and of a kernel that has run each notebook."""

import gc
from collections.abc import Callable

import nbformat
import numpy as np
from nbclient import NotebookClient

from globopt_lib.explorers import horn
from tools.catalogue import NOTEBOOKS, ROOT

from .measure import header, in_fresh_process, megabytes, row
from .solvers import SOLVERS


def trend(work: Callable[[], object]) -> list[str]:
    """Resident memory after 200, 600 and 1,000 calls. The first 200 fill the caches."""
    readings = []
    for calls in (200, 400, 400):
        for _ in range(calls):
            work()
        gc.collect()
        readings.append(f"{megabytes():.0f} MB")
    return readings


def moves() -> list[str]:
    """Nearly every move is to a new run, so an unbounded cache would show."""
    explorer, rng = horn.KeptCells(), np.random.default_rng(0)
    L, eps = (explorer._panel.inputs[name] for name in ("L", "eps"))

    def move() -> None:
        slider = L if rng.random() < 0.5 else eps
        slider.index = int(rng.integers(len(slider.options)))

    return trend(move)


def solves(name: str) -> list[str]:
    return trend(lambda: SOLVERS[name](maxfun=300))


def kernel(path: str) -> str:
    notebook = nbformat.read(path, as_version=4)
    report = "from benchmarks.measure import megabytes as m; print(f'{m():.0f} MB, {m(\"VmHWM\"):.0f} MB')"
    notebook.cells.append(nbformat.v4.new_code_cell(report))
    NotebookClient(notebook, resources={"metadata": {"path": str(ROOT)}}).execute()
    return notebook.cells[-1].outputs[0].text.strip()


def main() -> None:
    header("work", "after 200", "after 600", "after 1,000")
    row("slider moves", *in_fresh_process(moves))
    for name in SOLVERS:
        row(name, *in_fresh_process(solves, name))
    print()
    header("notebook", "kernel after Run All, and its peak")
    for path in NOTEBOOKS:
        row(path.name, kernel(str(path)))
