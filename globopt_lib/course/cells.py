"""The kinds of cell in a notebook, and the hints in its text that hold only in JupyterLab."""

from __future__ import annotations

import ast
import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from nbformat import NotebookNode

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
HINTS = {
    "run": r"No sliders\? Choose Run ▸ Run All Cells\.",
    "exercise": r"Replace each `\.\.\.` and run the cell: its check answers at once\.",
    "solution": r"Each solution is folded under its exercise\.",
    "grey line": r"Each solution is folded\. Try the exercise first, then click the grey line to open it\.",
}


def is_explorer(output: Mapping[str, Any]) -> bool:
    """Whether an output is an explorer with its still picture."""
    data = output.get("data", {})
    return "image/png" in data and bool(re.fullmatch(r"<\w+ explorer>", "".join(data.get("text/plain", ""))))


def tagged(cell: NotebookNode, *tags: str) -> bool:
    return any(tag in cell.metadata.get("tags", []) for tag in tags)


def is_solution(cell: NotebookNode) -> bool:
    return tagged(cell, "solution") or (cell.cell_type == "code" and cell.source.startswith("# Solution"))


def unanswered(cell: NotebookNode) -> bool:
    """Whether an exercise's output only asks for an answer, which the reader of a page cannot give."""
    return tagged(cell, "exercise") and all(
        o.get("text", "").startswith("Not answered") for o in cell.outputs
    )


def only_shows(cell: NotebookNode) -> bool:
    """Whether a cell is just imports and one call for a picture or a table, and so not worth reading."""
    try:
        *imports, last = ast.parse(cell.source).body
    except (SyntaxError, ValueError):
        return False
    rich = any(set(output.get("data", {})) - {"text/plain"} for output in cell.outputs)
    is_call = isinstance(last, ast.Expr) and isinstance(last.value, ast.Call)
    own_function = re.search(r"\b(lambda|Problem)\b", ast.unparse(last))
    plain = all(isinstance(line, ast.Import | ast.ImportFrom) for line in imports)
    return rich and is_call and plain and not own_function and not tagged(cell, "method", "exercise")


def with_hints(notebook: NotebookNode, hints: Mapping[str, str]) -> NotebookNode:
    """Reword the `HINTS` of these names. A hint in brackets that becomes empty takes them with it."""
    for cell in notebook.cells:
        for name, text in hints.items() if cell.cell_type == "markdown" else ():
            pattern = HINTS[name] if text else rf" ?(\({HINTS[name]}\)|{HINTS[name]})"
            cell.source = re.sub(pattern, text, cell.source)
    return notebook


def without_solutions(notebook: NotebookNode) -> NotebookNode:
    notebook.cells = [cell for cell in notebook.cells if not is_solution(cell)]
    return with_hints(notebook, {"solution": "", "grey line": ""})


def without_widgets(notebook: NotebookNode) -> NotebookNode:
    """Pictures stay and widgets go: without its kernel a saved widget shows an error or a dead slider."""
    notebook.metadata.pop("widgets", None)
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            output.get("data", {}).pop(WIDGET_VIEW, None)
    return notebook
