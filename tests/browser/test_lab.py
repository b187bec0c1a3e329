"""Every notebook in real JupyterLab, started by `globopt lab`, with no network."""

import re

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
    assert min(page.locator(".noUi-base").evaluate_all("tracks => tracks.map(t => t.clientWidth)")) >= 120
    first = page.locator(".globopt-explorer").first
    browser.press(first, browser.away_from_end(first))

    page.locator("mjx-container").first.wait_for(state="attached")
    assert page.locator("mjx-merror").all_inner_texts() == [] and outside == []
    browser.shut_down_kernels(page, lab)


def test_lab_wants_its_token_and_opens_at_the_start(page, lab):
    page.context.clear_cookies()
    assert page.request.get(f"{lab.url}/api/contents").status == 403
    page.goto(f"{lab.url}/?token={lab.token}")
    expect(page.locator("h1:visible").first).to_contain_text("0 · ")
    page.locator(f".jp-Notebook a[href*='{NOTEBOOKS[1].name}']").first.click()
    expect(page.locator("h1:visible").first).to_contain_text("1 · ")
    browser.shut_down_kernels(page, lab)


def test_play_interrupt_and_a_second_run_of_the_cell(page, lab):
    code = """
import os, signal
from globopt_lib import Problem
from globopt_lib.explorers import horn

def f(x):
    if os.path.exists("interrupt"):
        os.remove("interrupt")
        os.kill(os.getpid(), signal.SIGINT)  # what the stop button sends
    return (x[0] - 0.3) ** 2 + abs(x[1])

horn.ChosenPoints(problem=Problem(f, [(-1, 2)] * 2), k=3)
"""
    browser.open_cells(page, lab, "twice.ipynb", [code])
    explorer = page.locator(".globopt-explorer")
    for _ in range(2):
        browser.run_all(page)
        expect(explorer).to_contain_text("Z(3, 3)")
        browser.press(explorer, "ArrowRight")
    (lab.folder / "interrupt").touch()
    explorer.locator(".noUi-handle").first.press("ArrowRight")
    expect(explorer).to_contain_text(re.compile(r"Interrupted|Z\(5, 3\)"))  # a subshell's thread ignores it
    explorer.get_by_role("button", name="Reset").click()
    expect(explorer).to_contain_text("Z(3, 3)")
    explorer.locator(".widget-play button").first.click()
    expect(explorer).to_contain_text(re.compile(r"Z\(3, ([6-9]|\d\d)\)"))
    browser.shut_down_kernels(page, lab)


def test_play_at_the_end_of_a_run_replays_it_once(page, lab):
    code = "from globopt_lib.explorers import horn\nhorn.DiagonalScheme(problem='Branin', k=15)"
    browser.open_cells(page, lab, "replay.ipynb", [code])
    browser.run_all(page)
    explorer = page.locator(".globopt-explorer")
    expect(explorer).to_contain_text("Z(3, 12)")
    explorer.locator(".widget-play button").first.click()
    expect(explorer).to_contain_text(re.compile(r"Z\(3, \d\)"))
    expect(explorer.locator(".widget-play .fa-play")).to_be_visible()  # the pause sign has gone again
    expect(explorer).to_contain_text("Z(3, 12)")
    browser.shut_down_kernels(page, lab)


def test_slider_and_picture_agree_when_a_move_crosses_the_kernels_own(page, lab):
    """The kernel shortens k for a new h while the student is already moving k."""
    code = """
import time
from globopt_lib.explorers import horn

class Late(horn.ChosenPoints):
    def ends(self, result):
        time.sleep(1)
        return super().ends(result)

Late()
"""
    browser.open_cells(page, lab, "crossing.ipynb", [code])
    browser.run_all(page)
    explorer = page.locator(".globopt-explorer")
    explorer.locator(".noUi-handle").nth(0).press("End")
    explorer.locator(".noUi-handle").nth(1).press("Home")
    expect(explorer).to_contain_text("Z(12, 1):")
    expect(explorer.locator(".widget-readout").nth(1)).to_have_text("1", timeout=20_000)
    browser.shut_down_kernels(page, lab)
