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
KEPT = ("tags", "globopt")  # of a cell's metadata: its kind, and the settings that the prose names


def committed_form(notebook: nbformat.NotebookNode) -> nbformat.NotebookNode:
    """No widgets, no traces of this run or this machine, and solutions folded."""
    notebook.metadata = nbformat.from_dict(METADATA)
    for cell in notebook.cells:
        metadata = {key: cell.metadata[key] for key in KEPT if cell.metadata.get(key)}
        if cell.cell_type == "code" and cell.source.startswith("# Solution"):
            metadata["jupyter"] = {"source_hidden": True}
        cell.metadata = nbformat.from_dict(metadata)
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
