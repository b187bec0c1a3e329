"""Results of other people's solvers, kept between runs of a benchmark."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

FOLDER = Path(__file__).parents[1] / ".bench" / "peers"


def kept(name: str, compute: Callable[[], Any]) -> Any:
    """The result of `compute`, from a file if it has run before. `name` should hold the solver's version."""
    path = FOLDER / f"{name.replace(' ', '_')}.json"
    if not path.exists():
        text = json.dumps(compute())
        FOLDER.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    return json.loads(path.read_text())
