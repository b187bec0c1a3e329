"""`minimize` and its peers on COCO's 24 BBOB functions: the share of targets reached.

python -m benchmarks bbob [DIMENSIONS [INSTANCES]], as in `bbob 2,3 1,2,3`. Develop on instances 1 to 5.
"""

import itertools
from contextlib import suppress
from functools import partial

import numpy as np

from globopt_lib.core.types import Array

from .kept import kept
from .measure import header, row
from .peers import PEERS, Solve, ours, with_version

TARGETS = np.logspace(2, -8, 51)  # COCO's, for f - min f
BUDGETS = (100, 500)  # times d


class _Over(Exception):
    """The budget is spent, or the last target reached."""


def errors_of_run(solve: Solve, function: int, d: int, instance: int) -> list[float]:
    """The error after each of BUDGETS. A solver that stops early starts again."""
    import cocoex

    problem = cocoex.BareProblem("bbob", function, d, instance)
    minimum, budget, errors = problem.best_value(), BUDGETS[-1] * d, []

    def f(x: Array) -> float:
        value = problem(np.asarray(x, dtype=float))
        errors.append(value - minimum)
        if len(errors) >= budget or errors[-1] <= TARGETS[-1]:
            raise _Over
        return value

    rng = np.random.default_rng([function, d, instance])
    with suppress(_Over):
        while True:
            solve(f, np.array([(-5.0, 5.0)] * d), budget, rng)
    return [float(np.nanmin(errors[: n * d])) for n in BUDGETS]


def shares(solve: Solve, d: int, instance: int) -> list[list[float]]:
    """The share of TARGETS reached, by function and budget."""
    errors = np.array([errors_of_run(solve, function, d, instance) for function in range(1, 25)])
    return (errors[..., None] <= TARGETS).mean(axis=-1).tolist()


def peer_shares(peer: str, d: int, instance: int) -> list[list[float]]:
    return kept(f"bbob {with_version(peer)} {d} {instance}", partial(shares, PEERS[peer], d, instance))


def _sample(peer: str, d: int, instances: list[int]) -> list[int]:
    """The dearest runs take fewer instances."""
    if peer == "lq-CMA-ES":
        return instances[:1] if d < 10 else []
    return instances if d < 10 else instances[:2]


def cell(table: Array) -> str:
    """The mean over all axes but that of BUDGETS."""
    return " / ".join(f"{share:.2f}" for share in table.reshape(-1, len(BUDGETS)).mean(axis=0))


def main(dimensions: str = "2,3,5,10", instances: str = "11,12,13,14,15") -> None:
    ds, numbers = ([int(n) for n in text.split(",")] for text in (dimensions, instances))
    print("After 100·d / 500·d evaluations. From d = 10 on, two instances; lq-CMA-ES, one and d < 10.\n")
    mine = {d: np.array([shares(ours, d, i) for i in _sample("minimize", d, numbers)]) for d in ds}
    theirs = {
        peer: {d: np.array([peer_shares(peer, d, i) for i in _sample(peer, d, numbers)]) for d in ds}
        for peer in PEERS
    }
    header("method", *(f"d = {d}" for d in ds))
    for name, tables in ({"minimize": mine} | theirs).items():
        row(name, *(cell(table) if table.size else "–" for table in tables.values()))
    row("minimize on lq-CMA-ES's instance", *(cell(mine[d][0]) if d < 10 else "–" for d in ds))
    del theirs["lq-CMA-ES"]
    best = {d: np.max([tables[d].mean(axis=(0, 1)) for tables in theirs.values()], axis=0) for d in ds}
    row("lead over the best but lq-CMA-ES", *(cell(mine[d] - best[d]) for d in ds))
    print("\nWhere a peer is at least 0.1 ahead after 500·d evaluations:\n")
    header("d", "function", "minimize", "peer", "its share")
    for d, k in itertools.product(ds, range(24)):
        share, peer = max((tables[d][:, k, -1].mean(), peer) for peer, tables in theirs.items())
        if share >= mine[d][:, k, -1].mean() + 0.1:
            row(d, f"f{k + 1}", f"{mine[d][:, k, -1].mean():.2f}", peer, f"{share:.2f}")
