"""A notebook that `globopt lab` saved reopens with its pictures."""

import nbformat
from playwright.sync_api import expect

from globopt_lib.course.cells import WIDGET_VIEW
from tools import browser


def test_a_saved_notebook_reopens_with_pictures_and_other_widgets_are_left_alone(page, lab):
    explorer = "from globopt_lib.explorers import start\nstart.Dimension()"
    browser.open_cells(page, lab, "saved.ipynb", [explorer, "import ipywidgets\nipywidgets.IntSlider()"])
    browser.run_all(page)
    live = page.locator(".globopt-explorer")
    live.wait_for()
    with page.expect_response(lambda r: r.request.method == "PUT" and "contents/saved.ipynb" in r.url):
        page.keyboard.press("Control+s")  # autosave sends the same request
    browser.press(live, browser.away_from_end(live))  # saving took nothing from the open page
    ours, theirs = (cell.outputs[0].data for cell in nbformat.read(lab.folder / "saved.ipynb", 4).cells)
    assert WIDGET_VIEW not in ours and WIDGET_VIEW in theirs

    browser.shut_down_kernels(page, lab)
    browser.open_notebook(page, lab, "saved.ipynb")
    first = page.locator(".jp-CodeCell").first
    expect(first.locator(".jp-RenderedImage img")).to_be_visible()
    assert "model not found" not in first.inner_text()
    browser.shut_down_kernels(page, lab)
