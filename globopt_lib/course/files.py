"""Reading notebooks, and copying them out of the package."""

from __future__ import annotations

import os
import shutil
from pathlib import Path
from typing import TYPE_CHECKING

from .cells import is_solution, without_solutions

if TYPE_CHECKING:
    from nbformat import NotebookNode


def shipped_notebooks() -> list[Path]:
    """A wheel holds the notebooks inside the package; a checkout holds them beside it."""
    package = Path(__file__).parents[1]
    folder = package / "notebooks" if (package / "notebooks").is_dir() else package.parent / "notebooks"
    return notebooks_in(folder)


def notebooks_in(folder: Path) -> list[Path]:
    """The notebooks at the top of a folder, but not hidden ones, such as the copies that macOS leaves."""
    return sorted(path for path in folder.glob("[!.]*.ipynb") if path.is_file())


def init(folder: Path, *, solutions: bool = True) -> tuple[list[Path], list[Path]]:
    """Copy the notebooks that `folder` lacks. Returns the new files, and those left as they were."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Name a folder for the notebooks.")
    folder.mkdir(parents=True, exist_ok=True)
    copied, kept = [], []
    for source in shipped_notebooks():
        target = folder / source.name
        if os.path.lexists(target):
            kept.append(target)
            continue
        if solutions:
            shutil.copyfile(source, target)
        else:
            write(without_solutions(read(source)), target)
        copied.append(target)
    return copied, kept


def has_solutions(path: Path) -> bool:
    return any(map(is_solution, read(path).cells))


def read(path: Path) -> NotebookNode:
    import nbformat  # slow to load, and copying does without it

    try:
        return nbformat.reads(path.read_text(encoding="utf-8-sig"), as_version=4)
    except (ValueError, AttributeError, TypeError, nbformat.ValidationError):
        raise ValueError(f"{path} is not a readable notebook. Repair it, or move it away.") from None


def write(notebook: NotebookNode, path: Path) -> None:
    import nbformat

    nbformat.write(notebook, path)
