"""Starting JupyterLab or Voilà on a folder of notebooks."""

import importlib.util
import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from .files import shipped_notebooks


def lab(folder: Path, options: Sequence[str]) -> int:
    """JupyterLab at the first notebook. Its token stays on."""
    start = f"--LabApp.default_url=/lab/tree/{shipped_notebooks()[0].name}"
    root = ["--allow-root"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    where = ["--ip=127.0.0.1", f"--ServerApp.root_dir={folder.resolve()}"]
    return _become("jupyterlab", [*where, start, *root, *options])


def serve(folder: Path, ip: str, options: Sequence[str]) -> int:
    """Voilà, whose visitors can move sliders but cannot run code of their own."""
    if importlib.util.find_spec("voila") is None:
        raise ValueError("serve needs Voilà, the extra 'serve'. Install it with: pip install voila")
    return _become("voila", [str(folder.resolve()), f"--Voila.ip={ip}", *options])


def _become(module: str, arguments: Sequence[str]) -> int:
    """Hand the terminal to a server of this same environment, so that Ctrl-C reaches it."""
    command = [sys.executable, "-m", module, *arguments]
    sys.stdout.flush()
    if os.name != "nt":  # Windows has no true exec
        os.execv(sys.executable, command)
    return subprocess.call(command)
