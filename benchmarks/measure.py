"""Clocks and scales for the benchmarks."""

import multiprocessing
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any


def seconds(work: Callable[[], Any], repeats: int = 3) -> float:
    """The least processor time of several runs, which other programs disturb least."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def megabytes(field: str = "VmRSS", pid: int | str = "self") -> float:
    """A process's resident memory on Linux: now (VmRSS) or at its peak (VmHWM)."""
    line = next(
        line for line in Path(f"/proc/{pid}/status").read_text().splitlines() if line.startswith(field)
    )
    return int(line.split()[1]) / 1024


def in_fresh_process(function: Callable[..., Any], *args: Any) -> Any:
    """So that a peak of memory belongs to this work alone."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(function, args)


def row(*cells: Any) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(*titles: str) -> None:
    row(*titles)
    row(*["---"] * len(titles))
