"""Run notebooks and save them in their committed form: python -m tools.refresh_notebooks [01 ...]."""

import sys
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from globopt_lib.course.export import without_widgets

from .catalogue import notebooks_matching

METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


def committed_form(notebook: nbformat.NotebookNode) -> nbformat.NotebookNode:
    """No widgets, no traces of this run or this machine, and solutions folded."""
    notebook.metadata = nbformat.from_dict(METADATA)
    for cell in notebook.cells:
        solution = cell.cell_type == "code" and cell.source.startswith("# Solution")
        cell.metadata = nbformat.from_dict({"jupyter": {"source_hidden": True}} if solution else {})
    return without_widgets(notebook)


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    start = time.perf_counter()
    where = {"metadata": {"path": str(path.parent)}}
    NotebookClient(notebook, kernel_name="python3", resources=where, coalesce_streams=True).execute()
    nbformat.write(committed_form(notebook), path)
    print(f"{path.name}: ran in {time.perf_counter() - start:.0f} s")


if __name__ == "__main__":
    for chosen in notebooks_matching(sys.argv[1:]):
        refresh(chosen)
