"""Every notebook in real JupyterLab, started by `globopt lab`, with no network."""

import nbformat
import pytest
from playwright.sync_api import expect

from tools import browser
from tools.catalogue import NOTEBOOKS

CUT_OFF = "labels => labels.filter(l => l.scrollWidth > l.clientWidth + 1).map(l => l.textContent)"


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.name)
def test_notebook_runs_and_its_sliders_redraw(page, lab, path):
    outputs = [out for cell in nbformat.read(path, 4).cells for out in cell.get("outputs", [])]
    count = sum(out.get("data", {}).get("text/plain", "").endswith(" explorer>") for out in outputs)
    outside = browser.outside_requests(page)
    browser.open_notebook(page, lab, path.name)
    expect(page.locator(".jp-OutputArea .jp-RenderedImage img").first).to_be_visible()  # before it is run

    browser.run_all(page)
    assert page.locator('[data-mime-type="application/vnd.jupyter.stderr"]').all_inner_texts() == []
    expect(page.locator(".globopt-explorer img.widget-image")).to_have_count(count)
    assert page.locator(".globopt-explorer .widget-label").evaluate_all(CUT_OFF) == []
    first = page.locator(".globopt-explorer").first
    browser.press(first, browser.away_from_end(first))

    page.locator("mjx-container").first.wait_for(state="attached")
    assert page.locator("mjx-merror").all_inner_texts() == [] and outside == []
    browser.shut_down_kernels(page, lab)
