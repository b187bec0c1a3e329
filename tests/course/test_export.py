"""The static pages, and their formulas."""

import base64
import io
import json
from urllib.parse import unquote

import nbformat
import pytest
from bs4 import BeautifulSoup
from fontTools.ttLib import TTFont
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from PIL import Image
from PIL.PngImagePlugin import PngInfo

from globopt_lib.course.cells import WIDGET_VIEW
from globopt_lib.course.export import export
from globopt_lib.course.prose import to_html
from tools.catalogue import NOTEBOOKS


def soup(text):
    return BeautifulSoup(text, "html.parser")


def pages_in(out):
    return {path.name: soup(path.read_bytes()) for path in out.glob("*.html")}


def assert_links_hold(out, pages):
    for name, page in pages.items():
        for element in page.select("[href], [src]"):
            address = element.get("href") or element["src"]
            if address.startswith("data:") or (element.name == "a" and address.startswith("http")):
                continue
            target, _, anchor = map(unquote, address.partition("#"))
            assert (out / (target or name)).is_file() and not target.startswith("/"), f"{name}: {address}"
            assert not anchor or pages[target or name].find(id=anchor), f"{name}: {address}"


def test_the_course_as_a_book(tmp_path):
    assert export(NOTEBOOKS[0].parent, tmp_path) == tmp_path / "index.html"
    pages, names = pages_in(tmp_path), [f"{path.stem}.html" for path in NOTEBOOKS]
    assert_links_hold(tmp_path, pages)
    assert [card["href"] for card in pages.pop("index.html").select(".gallery a:has(img)")] == names
    assert [pages[name].select_one("a[rel=next]")["href"] for name in names[:-1]] == names[1:]
    drawn = TTFont(tmp_path / "globopt-files/math.woff")
    assert "MATH" in drawn and {ord("≤"), ord("𝑥")} <= set(drawn.getBestCmap())
    for name, page in pages.items():
        assert page.select(".globopt-explorer img") and page.select("math")
        assert [tex.text for tex in page.select(".unreadable")] == [], "TeX that the site cannot draw"
        assert "still copy" in page.text and page.select("details") or name.startswith("00")
        for words in ("Run All", "grey line", "check answers at once", "Not answered", "$$"):
            assert words not in page.text, name


def test_a_lecturers_own_folder(tmp_path):
    folder, out, png = tmp_path / "mine", tmp_path / "out", io.BytesIO()
    (folder / "my pictures").mkdir(parents=True)
    about, info = {"settings": {"h, steepness": "3"}, "readout": "f < 1 & falling"}, PngInfo()
    info.add_itxt("globopt", json.dumps(about))
    Image.new("RGB", (9, 4)).save(png, "png", pnginfo=info)
    for path in (folder / "my pictures/ä.png", tmp_path / "logo.png", folder / "exam.png"):
        path.write_bytes(png.getvalue())
    data = {"image/png": base64.b64encode(png.getvalue()).decode(), "text/plain": "<Mine explorer>"}
    still = new_output("display_data", data | {WIDGET_VIEW: {"model_id": "gone"}})
    text = (
        "# Welcome\n![](my%20pictures/ä.png) <img src='../logo.png'> [on](week%201.ipynb#Two) [x](gone.ipynb)"
    )
    cells = [
        new_markdown_cell(text),
        new_code_cell("import mine\nmine.Mine(h=3)", outputs=[still]),
        new_code_cell("# Solution\nprint(42)", outputs=[new_output("stream", text="forty-two")]),
    ]
    nbformat.write(new_notebook(cells=cells), folder / "index.ipynb")
    for name in ("week 1", "withdrawn"):
        nbformat.write(new_notebook(cells=[new_markdown_cell("## Two")]), folder / f"{name}.ipynb")
    export(folder, out)
    (folder / "withdrawn.ipynb").unlink()

    assert export(folder, out) == out / "contents.html"
    pages = pages_in(out)
    assert set(pages) == {"contents.html", "index.html", "week 1.html"} and not (out / "exam.png").exists()
    assert_links_hold(out, pages)
    page = pages["index.html"]
    assert page.h1.text == "Welcome" and len(page.select(".prose img")) == 2 and "mine.Mine" not in page.text
    assert [part.text for part in page.select("dt, dd, .globopt-readout")] == [
        "h, steepness",
        "3",
        "f < 1 & falling",
    ]
    assert "forty-two" in page.select_one("details:not([open])").text
    download = nbformat.read(out / unquote(page.select_one("a[download]")["href"]), 4)
    assert [cell.source for cell in download.cells] == [cell.source for cell in cells]


@pytest.mark.parametrize(
    ("markdown", "selector", "text"),
    [
        (r"$a<b$", "math", "a<b"),
        (r"$a$ and ($b$), so", ".unbroken", "(b),"),
        (r"$\mathbb R^d$", "msup", "ℝd"),
        (r"$x = -1$", "mo[lspace='0']", "−"),
        (r"$$\max_i x_i \tag{2.2}$$", "munder", "maxi"),
        (r"$$x \tag{$*$}$$", ".equation > :last-child", "(∗)"),
        (r"$$a \qquad b$$", "math + math", "b"),
        (r"$$\left(a \qquad b\right)$$", "math", "(ab)"),
        (r"\begin{align}a&=b\\c&=d\end{align}", "mtr + mtr", "c=d"),
        ("<div>So $a_1$ and <code>$b$</code></div>", "math:has(+ code)", "a1"),
        (r"$\nosuch{x}$", ".unreadable", r"\nosuch{x}"),
        (r"$x^$", ".unreadable", "x^"),
    ],
)
def test_formulas(markdown, selector, text):
    assert soup(to_html(markdown)).select_one(selector).text == text
