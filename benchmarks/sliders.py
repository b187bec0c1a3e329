"""Key press to new pixels in JupyterLab, beside `interact` on the same figure. Argument: horn[.Name]."""

import time
from statistics import median
from typing import NamedTuple

from playwright.sync_api import Locator, Page

from globopt_lib.explorers.controls import Control, Slider, Stops
from globopt_lib.explorers.explorer import Explorer, _parameters
from tools import browser
from tools.catalogue import ROOT, all_explorers

from .measure import header, row
from .with_interact import sliders_in_order

PRESSES, BURST = 5, 30
OPPOSITE = {"ArrowLeft": "ArrowRight", "ArrowRight": "ArrowLeft"}

# A slider that only swaps two finished pictures. No way of drawing in the kernel can be faster.
FLOOR = """
import ipywidgets
from globopt_lib.explorers import horn

pictures = [bytes(horn.LevelSets(delta=delta)._panel.picture.value) for delta in (0.1, 0.5)]
slider, image = ipywidgets.IntSlider(50), ipywidgets.Image(value=pictures[0], format="url")
slider.observe(lambda change: setattr(image, "value", pictures[change.new % 2]), "value")
ipywidgets.VBox([slider, image]).add_class("floor")
"""

# Notes, on the page's own clock, when a key goes down and when each new picture has been painted.
STOPWATCH = """() => {
    window.keys = []; window.frames_ = []; window.arrived = 0;
    document.addEventListener('keydown', event => { keys.push(event.timeStamp); arrived = 0; }, true);
    new MutationObserver(changes => { arrived += changes.length; })
        .observe(document.body, {subtree: true, attributeFilter: ['src']});
    const painted = () => { frames_.push(performance.now()); window.onFrame?.(); };
    document.addEventListener('load', () => requestAnimationFrame(painted), true);
}"""


def towards_middle(box: Locator, slider: int) -> str:
    return "ArrowLeft" if browser.away_from_end(box, slider) == "Home" else "ArrowRight"


def settle(page: Page) -> None:
    """Wait until the kernel is idle and no picture has come for a while."""
    page.wait_for_timeout(100)
    page.locator(".jp-Notebook-ExecutionIndicator[data-status=idle]").wait_for()
    page.wait_for_function("() => performance.now() - (frames_.at(-1) ?? 0) > 200", polling=100)


def latencies(page: Page, box: Locator, slider: int, presses: int, key: str) -> list[float]:
    """Milliseconds for each press. All go one way, so that no run comes from the cache."""
    box.scroll_into_view_if_needed()
    handle, times = box.locator(".noUi-handle").nth(slider), []
    handle.focus()
    settle(page)
    for _ in range(presses):
        page.evaluate(
            "() => { window.next = new Promise(done => { window.onFrame = done; setTimeout(done, 5000); }); }"
        )
        page.keyboard.down(key)
        time.sleep(0.15)  # talking to the browser now would take processor time from the redraw
        times.append(
            page.evaluate("() => next.then(() => frames_.find(t => t > keys.at(-1)) - keys.at(-1) || null)")
        )
        page.keyboard.up(key)
        settle(page)
    return [ms for ms in times if ms is not None]  # a press may leave the picture as it was


def redraws_after_burst(page: Page, box: Locator, slider: int) -> list[int]:
    """How many pictures arrive after the last of many quick presses, and how many are painted after it."""
    key = towards_middle(box, slider)
    box.locator(".noUi-handle").nth(slider).focus()
    for _ in range(BURST):
        page.keyboard.press(key)
    page.wait_for_timeout(500)
    settle(page)
    return page.evaluate("() => [arrived, frames_.filter(time => time > keys.at(-1)).length]")


def show(page: Page, server: browser.Server, name: str, call: str, selector: str) -> Locator:
    """In a kernel of its own, so that neither side finds the other's runs in a cache."""
    code = (
        f"import sys; sys.path.append({str(ROOT)!r})\n"
        "from benchmarks.with_interact import with_interact\n"
        f"from globopt_lib.explorers import {name.partition('.')[0]}\n{call}"
    )
    browser.open_cells(page, server, f"{name}.ipynb", [code])
    browser.run_all(page)
    page.locator(f"{selector} img").wait_for()
    page.evaluate(STOPWATCH)
    return page.locator(selector)


class Timing(NamedTuple):
    presses: int
    key: str
    times: list[float]
    burst: list[int]


def time_ours(page: Page, box: Locator, slider: int, control: Control) -> Timing:
    steps = len(control.options) - 1 if isinstance(control, Stops) else 2 * PRESSES
    if isinstance(control, Slider) and isinstance(control.step, int):
        steps = int(control.high - control.low) // control.step
    presses, key = min(PRESSES, (steps + 1) // 2), towards_middle(box, slider)
    times = latencies(page, box, slider, presses, key)
    if not times:  # this side of the slider is held by another one, as r_g is by d/2
        box.get_by_role("button", name="Reset").click()
        key = OPPOSITE[key]
        times = latencies(page, box, slider, presses, key)
    burst = redraws_after_burst(page, box, slider)
    box.get_by_role("button", name="Reset").click()
    settle(page)
    return Timing(presses, key, times, burst)


def time_interact(page: Page, box: Locator, slider: int, ours: Timing) -> list[float]:
    """The same presses, and then back to the start."""
    times = latencies(page, box, slider, ours.presses, ours.key)
    for _ in range(ours.presses):
        box.locator(".noUi-handle").nth(slider).press(OPPOSITE[ours.key])
    page.wait_for_timeout(500)
    settle(page)
    return times


def compare(page: Page, server: browser.Server, name: str, kind: type[Explorer]) -> None:
    sliders = sliders_in_order(kind.controls)
    box = show(page, server, name, f"{name}()", ".globopt-explorer")
    timings = [time_ours(page, box, slider, control) for slider, control in enumerate(sliders.values())]
    browser.shut_down_kernels(page, server)
    box = show(page, server, name, f"with_interact({name})", ".with-interact")
    for slider, (key, ours) in enumerate(zip(sliders, timings, strict=True)):
        fast, slow = ours.times, time_interact(page, box, slider, ours)
        work = "solves" if key in _parameters(kind.compute) else "replays"
        if not (fast and slow):
            row(name, key, work, *["no new picture"] * 6)
            continue
        times = [f"{ms:.0f}" for ms in (median(fast), max(fast), median(slow))]
        row(name, key, work, *times, f"{median(slow) / median(fast):.1f}", *ours.burst)
    browser.shut_down_kernels(page, server)


def floor(page: Page, server: browser.Server) -> None:
    browser.open_cells(page, server, "floor.ipynb", [FLOOR])
    browser.run_all(page)
    page.evaluate(STOPWATCH)
    times = latencies(page, page.locator(".floor"), 0, 20, "ArrowLeft")
    row("no drawing at all", "", "", f"{median(times):.0f}", f"{max(times):.0f}", "", "", "", "")
    browser.shut_down_kernels(page, server)


def main(*prefixes: str) -> None:
    delays = "median ms", "worst ms", "interact ms", "ratio"
    header("explorer", "slider", "it", *delays, "arrive after burst", "painted after burst")
    with browser.running() as server, browser.new_page() as page:
        floor(page, server)
        for prefix in prefixes or [""]:
            for name, kind in all_explorers(prefix).items():
                if sliders_in_order(kind.controls):
                    compare(page, server, name, kind)
