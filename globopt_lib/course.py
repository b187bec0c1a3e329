"""The notebooks as a course: copying them out of the package, and opening them."""

import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path


def shipped_notebooks() -> list[Path]:
    """A wheel holds the notebooks inside the package; a checkout holds them beside it."""
    package = Path(__file__).parent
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


def lab(folder: Path, options: Sequence[str]) -> int:
    """JupyterLab at the first notebook. Its token stays on."""
    start = f"--LabApp.default_url=/lab/tree/{shipped_notebooks()[0].name}"
    root = ["--allow-root"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    where = ["--ip=127.0.0.1", f"--ServerApp.root_dir={folder.resolve()}"]
    return _become("jupyterlab", [*where, start, *root, *options])


def _become(module: str, arguments: Sequence[str]) -> int:
    """Hand the terminal to a server of this same environment, so that Ctrl-C reaches it."""
    command = [sys.executable, "-m", module, *arguments]
    sys.stdout.flush()
    if os.name != "nt":  # Windows has no true exec
        os.execv(sys.executable, command)
    return subprocess.call(command)
