"""The course as static web pages."""

import re
import shutil
from pathlib import Path

import nbformat
from jinja2 import DictLoader
from nbconvert import HTMLExporter

from .files import shipped_notebooks

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
HOW_TO_RUN, STILL = (
    "No sliders? Choose Run ▸ Run All Cells.",
    "This is a still copy; the notebook has sliders.",
)

# JupyterLab's look, with folded solutions and without the scripts that only widgets and diagrams need.
TEMPLATE = """
{%- extends 'lab/index.html.j2' -%}
{%- block html_head_js -%}{%- endblock html_head_js -%}
{%- block html_head_js_mermaidjs -%}{%- endblock html_head_js_mermaidjs -%}
{%- block data_png scoped -%}
{{ super() | replace('<img ', '<img alt="A still picture; the text around it describes it" ') }}
{%- endblock data_png -%}
{%- block input_group -%}
{%- if cell.metadata.get('jupyter', {}).get('source_hidden') -%}
<details><summary style="margin-left: 5em">Solution</summary>{{ super() }}</details>
{%- else -%}{{ super() }}{%- endif -%}
{%- endblock input_group -%}
"""


def export(folder: Path, out: Path) -> Path:
    """Write a page for every notebook in `folder`, and return the one to open first."""
    notebooks = {path: _read(path) for path in sorted(folder.glob("*.ipynb"))}
    exporter = HTMLExporter(extra_loaders=[DictLoader({"course": TEMPLATE})], template_file="course")
    out.mkdir(parents=True, exist_ok=True)
    for path, notebook in notebooks.items():
        page, _ = exporter.from_notebook_node(without_widgets(notebook), {"metadata": {"name": path.stem}})
        page = re.sub(r'(href="[^":]*)\.ipynb(?=["#])', r"\1.html", page).replace(HOW_TO_RUN, STILL)
        (out / f"{path.stem}.html").write_text(page, encoding="utf-8")
    return shutil.copyfile(out / f"{shipped_notebooks()[0].stem}.html", out / "index.html")


def without_widgets(notebook: nbformat.NotebookNode) -> nbformat.NotebookNode:
    """Pictures stay and widgets go: without its kernel a saved widget shows an error or a dead slider."""
    notebook.metadata.pop("widgets", None)
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            output.get("data", {}).pop(WIDGET_VIEW, None)
    return notebook


def _read(path: Path) -> nbformat.NotebookNode:
    try:
        return nbformat.reads(path.read_text(encoding="utf-8-sig"), as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError):
        raise ValueError(f"{path} is not a readable notebook. Repair it, or move it away.") from None
