"""Copying the notebooks out of the package."""

import os
import shutil
from pathlib import Path


def shipped_notebooks() -> list[Path]:
    """A wheel holds the notebooks inside the package; a checkout holds them beside it."""
    package = Path(__file__).parents[1]
    folder = package / "notebooks" if (package / "notebooks").is_dir() else package.parent / "notebooks"
    return sorted(folder.glob("*.ipynb"))


def init(folder: Path) -> tuple[list[Path], list[Path]]:
    """Copy the notebooks that `folder` lacks. Returns the new files, and those left as they were."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Name a folder for the notebooks.")
    folder.mkdir(parents=True, exist_ok=True)
    copied, kept = [], []
    for source in shipped_notebooks():
        target = folder / source.name
        if os.path.lexists(target):
            kept.append(target)
        else:
            copied.append(shutil.copyfile(source, target))
    return copied, kept
