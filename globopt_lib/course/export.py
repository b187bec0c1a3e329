"""The course as static web pages."""

import base64
import copy
import hashlib
import io
import json
import os
import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlsplit

from bs4 import BeautifulSoup
from jinja2 import pass_context
from jinja2.utils import htmlsafe_json_dumps
from nbconvert import HTMLExporter
from nbformat import NotebookNode
from PIL import Image

from . import book, formulas
from .book import Chapter
from .cells import is_explorer, is_solution, only_shows, unanswered, with_hints, without_widgets
from .files import notebooks_in, read, write
from .live import FRAMES, RECORDING
from .live.run import record
from .prose import to_html

__all__ = ["export", "without_widgets"]

ASSETS = "globopt-files"  # the one folder in `out` whose files are all ours to replace
# Our files, each after those that it shares with the notebook's explorers.
SHARED = Path(__file__).parents[1] / "widgets/static"
BUNDLES = {"book.css": [], "live.css": ["picture.css"], "live.js": ["view.js", "player.js", "store.js"]}
HINTS = {
    "run": "This is a still copy; the notebook has sliders.",
    "exercise": "To have your answers checked, download the notebook and run it.",
    "grey line": "Each solution is folded under its exercise.",
}


def export(folder: Path, out: Path, *, live: bool = False, frames: int = FRAMES, workers: int = -1) -> Path:
    """Write a page for every notebook in `folder`, and return the one to open first.

    With `live`, `workers` kernels run the notebooks, and record each explorer within a budget of `frames`.
    """
    saved = {path: without_widgets(read(path)) for path in notebooks_in(folder)}
    shown = record(saved, out / ASSETS / "frames", frames, workers) if live else copy.deepcopy(saved)
    hints = HINTS | ({"run": ""} if live else {})
    chapters = [Chapter.of(path, with_hints(shown[path], hints), f"{path.stem}.html") for path in shown]
    _renew_assets(out, saved)
    front = _free_name({path.stem for path in saved})
    context = {"home": front, "assets": ASSETS, "live": live, "recording": RECORDING}
    pages = {front: BeautifulSoup(book.render("front", chapters=chapters, **context), "html.parser")}
    exporter, addresses = _exporter(out), {chapter.path.resolve(): chapter.address for chapter in chapters}
    for chapter in chapters:
        page = pages[f"{chapter.path.stem}.html"] = _page(chapter, chapters, exporter, **context)
        _mend_links(page, folder, addresses, out)
    for name, page in pages.items():
        (out / name).write_text(str(page), encoding="utf-8")
    used = {letter for page in pages.values() for math in page.find_all("math") for letter in math.get_text()}
    formulas.write_font(used, out / ASSETS / "math.woff")
    return out / front


def _free_name(taken: set[str]) -> str:
    """The front page gives way to a notebook of the same name."""
    names = ["index", "contents", *(f"contents-{n}" for n in range(len(taken)))]
    return next(f"{name}.html" for name in names if name not in {stem.lower() for stem in taken})


def _renew_assets(out: Path, notebooks: Mapping[Path, NotebookNode]) -> None:
    """A notebook that was withdrawn takes its page and its pictures with it."""
    assets = out / ASSETS
    for earlier in notebooks_in(assets / "notebooks"):
        (out / f"{earlier.stem}.html").unlink(missing_ok=True)
    for part in ("notebooks", "pictures"):
        shutil.rmtree(assets / part, ignore_errors=True)
        (assets / part).mkdir(parents=True, exist_ok=True)
    for path, notebook in notebooks.items():
        write(notebook, assets / "notebooks" / path.name)
    for name, parts in BUNDLES.items():
        texts = [(SHARED / part).read_text(encoding="utf-8") for part in parts]
        texts.append((book.STATIC / name).read_text(encoding="utf-8"))
        (assets / name).write_text("\n".join(texts), encoding="utf-8")


def _exporter(out: Path) -> HTMLExporter:
    @pass_context
    def markdown(template: Any, source: str) -> str:
        return to_html(source, template.get("cell", {}).get("attachments"))

    def picture(png: str) -> dict[str, Any]:
        """As a file of its own, which the browser fetches when the reader comes near."""
        image = Image.open(io.BytesIO(base64.b64decode(png)))
        address = f"{ASSETS}/pictures/{hashlib.sha256(png.encode()).hexdigest()[:16]}.webp"
        image.save(out / address, lossless=True, method=0, quality=50)
        about = json.loads(image.info.get("globopt", "{}"))  # an explorer's settings and readout
        return about | {"src": address, "width": image.width, "height": image.height}

    tests = (is_explorer, is_solution, only_shows, unanswered)
    filters = {"markdown2html": markdown, "picture": picture, "tojson": htmlsafe_json_dumps} | {
        test.__name__: test for test in tests
    }
    return HTMLExporter(
        template_file="chapter.html.j2", extra_template_paths=[str(book.TEMPLATES)], filters=filters
    )


def _page(
    chapter: Chapter, chapters: Sequence[Chapter], exporter: HTMLExporter, **context: Any
) -> BeautifulSoup:
    context |= {"download": f"{ASSETS}/notebooks/{quote(chapter.path.name)}"}
    parts = {"head": book.render("head", title=chapter.title, **context)}
    parts |= book.bars(chapter, chapters, **context)
    text, _ = exporter.from_notebook_node(chapter.notebook, {"book": context | parts})
    return BeautifulSoup(text, "html.parser")


def _mend_links(page: BeautifulSoup, folder: Path, pages: Mapping[Path, str], out: Path) -> None:
    """Links to notebooks lead to their pages, and the other files that the text names are copied."""
    for element, attribute, file in list(book.local_links(page, folder)):
        if not element.find_parent("main") or str(element[attribute]).startswith(ASSETS):
            continue
        relative = Path(os.path.normpath(file.relative_to(folder)))
        address = urlsplit(str(element[attribute]))
        if file.resolve() in pages:
            element[attribute] = address._replace(path=pages[file.resolve()]).geturl()
        elif file.is_file() and (relative.parts[0] != ".." or attribute == "src"):
            if relative.parts[0] == "..":
                name = hashlib.sha256(file.read_bytes()).hexdigest()[:16] + file.suffix
                relative = Path(ASSETS, "pictures", name)
            if (out / relative).resolve() != file.resolve():
                (out / relative).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(file, out / relative)
            element[attribute] = address._replace(path=quote(relative.as_posix())).geturl()
        elif file.suffix == ".ipynb":  # a notebook that was left out
            element.unwrap()
