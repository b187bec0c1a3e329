"""Running notebooks side by side, each in a kernel that records its explorers."""

import copy
import hashlib
import json
import os
import shutil
import sys
import threading
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any

from joblib import cpu_count
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, DeadKernelError
from nbformat import NotebookNode
from tqdm import tqdm

from ...core import checks
from ..cells import is_explorer, without_widgets
from . import RECORDING

ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def record(
    notebooks: Mapping[Path, NotebookNode], folder: Path, budget: int, workers: int
) -> dict[Path, NotebookNode]:
    """Copies of the notebooks after a run, in which each explorer's output holds the index of its frames.

    `folder` keeps the frames, and those that an earlier call left there are used again where they still hold.
    """
    workers = cpu_count() if workers == -1 else checks.integer("workers", workers)
    order = {"folder": str(folder.resolve()), "budget": checks.integer("frames", budget)}
    runs = [_Run(path, copy.deepcopy(notebook), order) for path, notebook in notebooks.items()]
    folder.mkdir(parents=True, exist_ok=True)
    total = sum(cell.cell_type == "code" for run in runs for cell in run.notebook.cells)
    with tqdm(desc="Recording", total=total, unit="cell") as bar, ThreadPoolExecutor(workers) as pool:
        longest_first = sorted(runs, key=lambda run: -sum(map(is_explorer, _outputs(run.notebook))))
        futures = [pool.submit(run.execute, bar) for run in longest_first]
        try:
            wait(futures)  # one notebook's failure leaves the others to finish, for the next call
        except KeyboardInterrupt:
            for run in runs:
                run.stop()
            raise
    for future in futures:
        future.result()
    found = [
        o.data[RECORDING] for run in runs for o in _outputs(run.notebook) if RECORDING in o.get("data", {})
    ]
    kept = sum(recording["kept"] for recording in found)
    print(f"Explorers recorded: {len(found) - kept}. Unchanged: {kept}.", file=sys.stderr)
    for recording in found:
        recording["index"] = json.loads((folder / recording["name"] / "index.json").read_text())
    for stale in set(os.listdir(folder)) - {recording["name"] for recording in found}:
        shutil.rmtree(folder / stale, ignore_errors=True)
    return {run.path: without_widgets(run.notebook) for run in runs}


def _outputs(notebook: NotebookNode) -> Iterator[NotebookNode]:
    return (output for cell in notebook.cells for output in cell.get("outputs", []))


class _Run:
    def __init__(self, path: Path, notebook: NotebookNode, order: dict[str, Any]) -> None:
        self.path, self.notebook, self.order = path, notebook, order
        # A blocking manager would wait for ever for a kernel that has died.
        self.kernel, self.stopped = AsyncKernelManager(kernel_name="python3"), threading.Event()

    def execute(self, bar: tqdm) -> None:
        if self.stopped.is_set():
            return
        client = NotebookClient(self.notebook, km=self.kernel, coalesce_streams=True, startup_timeout=600)
        earlier = hashlib.sha256()
        with client.setup_kernel(cwd=str(self.path.parent), env=os.environ | ONE_THREAD, cleanup_kc=True):
            for index, cell in enumerate(self.notebook.cells):
                if cell.cell_type == "code" and not self.stopped.is_set():
                    self._execute_cell(client, index, earlier.hexdigest())
                    earlier.update(cell.source.encode())
                    bar.update()

    def stop(self) -> None:
        """At once. Nothing that was finished is lost."""
        self.stopped.set()
        if process := getattr(self.kernel.provisioner, "process", None):
            process.kill()

    def _execute_cell(self, client: Any, index: int, earlier: str) -> None:
        cells, cell = self.notebook.cells, self.notebook.cells[index]
        text = " ".join(c.source for c in cells[max(index - 1, 0) : index + 2] if c.cell_type == "markdown")
        named = cell.metadata.get("globopt", {}).get("named", [])
        order = json.dumps(
            self.order | {"named": named, "text": text, "code": cell.source, "earlier": earlier}
        )
        client.kc.execute(f"__import__('{__package__}.kernel', fromlist='_').prepare({order!r})", silent=True)
        where = f"Cell {index + 1} of {self.path}"
        try:
            client.execute_cell(cell, index)
        except CellExecutionError as error:
            raise ValueError(
                f"{where} fails with {error.ename}: {error.evalue}. Mend it, and go on."
            ) from None
        except DeadKernelError:
            raise ValueError(f"{where} ends its kernel. If memory is short, try --workers 1.") from None
        for output in cell.outputs:
            about = output.get("data", {}).get(RECORDING, {})
            if output.output_type == "error" and "raises-exception" not in cell.metadata.get("tags", []):
                about = {"failure": f"{output.ename}: {output.evalue}"}
            if "failure" in about:
                raise ValueError(f"{where} could not be recorded. {about['failure']}")
            for reason in about.get("skipped", []):
                tqdm.write(f"{where} names a setting that is left out: {reason}", file=sys.stderr)
