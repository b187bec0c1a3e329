"""Solutions that stay folded. JupyterLab unfolds the output of every cell that it runs, but not HTML."""

import ast
import inspect
import io
import textwrap
from collections.abc import Callable
from contextlib import redirect_stdout

from IPython.display import Markdown, display


def solution(worked: Callable[[], None]) -> None:
    """Run `solution_1` now, and show its docstring, its code and what it prints in one closed fold.

    Its names are local, so a solution never replaces the student's own work.
    """
    with redirect_stdout(io.StringIO()) as printed:
        worked()
    title = "Show " + worked.__name__.replace("_", " ")
    parts = [
        f'<details><summary style="cursor: pointer"><b>{title}</b></summary>',
        inspect.getdoc(worked) or "",
        f"```python\n{_body(worked)}\n```",
        "It prints:",
        f"```text\n{printed.getvalue().rstrip()}\n```",
        "</details>",
    ]
    display(Markdown("\n\n".join(parts)))


def _body(function: Callable[[], None]) -> str:
    """The code after the docstring."""
    source = textwrap.dedent(inspect.getsource(function))
    (definition,) = ast.parse(source).body
    assert isinstance(definition, ast.FunctionDef)
    first = definition.body[0]
    skipped = first.end_lineno if function.__doc__ else first.lineno - 1
    return textwrap.dedent("\n".join(source.splitlines()[skipped:])).strip()
