"""The committed form of the notebooks. nbval runs them."""

import copy
import re

import nbformat
import pytest

from tools.catalogue import NOTEBOOKS, all_explorers
from tools.refresh_notebooks import committed_form


@pytest.fixture(params=NOTEBOOKS, ids=lambda path: path.name)
def notebook(request):
    return nbformat.read(request.param, as_version=4)


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def test_committed_form(notebook):
    nbformat.validate(notebook)
    assert notebook == committed_form(copy.deepcopy(notebook)), "run: make notebooks"
    cells = code_cells(notebook)
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    for output in (output for cell in cells for output in cell.outputs):
        assert output.output_type != "error" and output.get("name") != "stderr"
        text = output.get("data", {}).get("text/plain", "")
        assert "explorer failed" not in text
        assert not text.endswith(" explorer>") or "image/png" in output.data
    assert not any("NBVAL" in cell.source for cell in cells), "nbval must stay strict"


def test_an_explorer_opens_it_and_exercises_close_it(notebook):
    cells = code_cells(notebook)
    assert notebook.cells[1] is cells[0] and "image/png" in cells[0].outputs[0].data
    solutions = [cell for cell in cells if cell.source.startswith("# Solution")]
    assert all("assert" in cell.source for cell in solutions)
    assert len(solutions) >= 4 or notebook.cells[0].source.startswith("# 0")


def test_every_explorer_is_in_a_notebook():
    code = "\n".join(cell.source for path in NOTEBOOKS for cell in code_cells(nbformat.read(path, 4)))
    assert set(all_explorers()) <= set(re.findall(r"\w+\.\w+(?=\()", code))
