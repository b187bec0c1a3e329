"""Timing a page on its own clock, for the benchmarks of sliders and pages."""

import time

from playwright.sync_api import Locator, Page

from tools import browser
from tools.catalogue import ROOT

# Notes each key, the animation frame after each new picture, and the kernel's traffic.
# `delay` holds back every message to the kernel, as the way to a hub and back would.
STOPWATCH = """
Object.assign(window, {keys: [], painted: [], received: 0, sent: 0, delay: 0, active: 0});
document.addEventListener('keydown', event => keys.push(event.timeStamp), true);
const note = () => requestAnimationFrame(() => { painted.push(performance.now()); window.onFrame?.(); });
document.addEventListener('load', note, true);
const draw = CanvasRenderingContext2D.prototype.drawImage;
CanvasRenderingContext2D.prototype.drawImage = function (...a) { draw.apply(this, a); note(); };
window.WebSocket = class extends WebSocket {
    constructor(...a) {
        super(...a);
        this.addEventListener('message', ({data}) => {
            received += data.byteLength ?? data.length;
            active = performance.now();
        });
    }
    send(data) {
        sent++;
        active = performance.now();
        delay ? setTimeout(() => super.send(data), delay) : super.send(data);
    }
};
"""


def open_blank(page: Page, server: browser.Server, name: str, library: str | None = None) -> None:
    """A timed page with a kernel of its own. `library` is a folder that holds another globopt_lib."""
    page.add_init_script(STOPWATCH)
    page.set_default_timeout(browser.PATIENCE)
    paths = [path for path in (library, str(ROOT)) if path]
    browser.open_cells(page, server, f"{name}.ipynb", [f"import sys; sys.path[:0] = {paths}", "pass"])
    browser.run_all(page)


def run_cell(page: Page, code: str) -> Locator:
    """Run this in place of the page's last code, and wait for its explorer."""
    editor = page.locator(".jp-CodeCell .cm-content").nth(1)
    editor.fill(code)
    editor.press("Control+Enter")
    settle(page)
    page.locator(".globopt-explorer").locator("img, canvas").locator("visible=true").first.wait_for()
    settle(page)
    return page.locator(".globopt-explorer")


def settle(page: Page) -> None:
    """Wait until the kernel is idle and has been silent for a while."""
    page.wait_for_timeout(100)
    page.locator(".jp-Notebook-ExecutionIndicator[data-status=idle]").wait_for()
    page.wait_for_function("() => performance.now() - active > 200 + delay", polling=100)


def press(page: Page, key: str) -> float | None:
    """Milliseconds from the key to the next picture, or None if the picture stays as it was."""
    page.evaluate("() => { window.next = new Promise(done => { onFrame = done; setTimeout(done, 3000); }); }")
    page.keyboard.down(key)
    time.sleep(0.15)  # talking to the browser now would take processor time from the redraw
    delay = page.evaluate("() => next.then(() => painted.find(t => t > keys.at(-1)) - keys.at(-1) || null)")
    page.keyboard.up(key)
    return delay
