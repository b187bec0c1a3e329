"""Key press to new pixels in JupyterLab, beside `interact` on the same figure. Arguments: horn[.Name] ..."""

import os
import re
from statistics import median
from typing import NamedTuple

from playwright.sync_api import Locator, Page

from globopt_lib.explorers.controls import Slider, Stops
from globopt_lib.explorers.explorer import Explorer, _parameters
from tools import browser
from tools.catalogue import all_explorers

from .measure import header, row
from .stopwatch import STOPWATCH, press, settle, show

PRESSES = 3
REST = 700  # ms on the slider before each press
HUB = 100  # ms of added round trip

# A slider that only swaps two finished pictures. Nothing that waits for the kernel can be faster.
FLOOR = """
import base64, ipywidgets
from globopt_lib.explorers import horn

files = [horn.ChosenPoints().frame(k=k).png() for k in (10, 11)]
pictures = [b"data:image/png;base64," + base64.b64encode(file) for file in files]
slider, image = ipywidgets.IntSlider(50), ipywidgets.Image(value=pictures[0], format="url")
slider.observe(lambda change: setattr(image, "value", pictures[change.new % 2]), "value")
ipywidgets.VBox([slider, image]).add_class("globopt-explorer")
"""
SIDES = {
    "rested": "{name}(show={sliders})",
    "cold": "{name}._ahead = lambda *_: None\n{name}(show={sliders})",
    "interact": "from benchmarks.with_interact import with_interact\nwith_interact({name}, {sliders})",
}


class Timing(NamedTuple):
    near: float  # median ms
    hub: float
    kilobytes: float  # a move


def time_slider(page: Page, handle: Locator, rest: int, presses: int = PRESSES) -> Timing:
    """All presses go one way, towards the far end, so that no run comes from the kernel's cache."""
    low, now, high = (float(handle.get_attribute(f"aria-value{part}") or 0) for part in ("min", "now", "max"))
    key, medians, before = (
        "ArrowLeft" if now - low > high - now else "ArrowRight",
        [],
        page.evaluate("received"),
    )
    handle.focus()
    for delay in (0, HUB):
        page.evaluate(f"delay = {delay}")
        times = []
        for _ in range(presses):
            page.wait_for_timeout(rest) if rest else settle(page)
            times.append(press(page, key))
        medians.append(median([ms for ms in times if ms is not None] or [float("nan")]))
    settle(page)
    page.evaluate("delay = 0")
    return Timing(*medians, (page.evaluate("received") - before) / 2000 / presses)


def compare(page: Page, server: browser.Server, name: str, kind: type[Explorer]) -> None:
    """The sliders in view that have room for all the presses."""
    sliders = [
        key
        for key in kind.shown or kind.controls
        if isinstance(kind.controls[key], Slider | Stops) and len(kind.controls[key].notches()) > 3 * PRESSES
    ]
    sides, timings = dict(SIDES), {}
    if other := os.environ.get("GLOBOPT_BASELINE"):  # another checkout, whose sliders have the same symbols
        sides["baseline"] = "{name}()"
    for side, call in sides.items() if sliders else ():
        path = f"sys.path.insert(0, {other!r})\n" if side == "baseline" else ""
        code = f"{path}from globopt_lib.explorers import {name.partition('.')[0]}\n{call}"
        box = show(page, server, code.format(name=name, sliders=sliders))
        for key in sliders:
            symbol = re.compile(f"^{re.escape(kind.controls[key].label.partition(',')[0])},")
            slider = box.locator(".widget-slider", has=page.get_by_text(symbol)).first
            if slider.count():
                timings[key, side] = time_slider(
                    page, slider.locator(".noUi-handle"), REST * (side == "rested")
                )
    for key in sliders:
        work = "solves" if key in _parameters(kind.compute) else "replays"
        rested, cold, interact = (timings[key, side] for side in SIDES)
        times = [f"{t.near:.0f} / {t.hub:.0f}" for t in (rested, cold, interact)]
        ratios = f"{interact.near / rested.near:.1f} / {interact.hub / rested.hub:.1f}"
        baseline = timings.get((key, "baseline"))
        then = f"{baseline.near:.0f} / {baseline.hub:.0f}, {baseline.kilobytes:.0f} kB" if baseline else ""
        row(name, key, work, *times, ratios, f"{cold.kilobytes:.0f}", then)


def main(*prefixes: str) -> None:
    print(f"Median milliseconds, on this machine / with {HUB} ms of added round trip.\n")
    header("explorer", "slider", "it", *SIDES, "interact ÷ rested", "kB a cold move", "baseline")
    with browser.running() as server, browser.new_page() as page:
        page.add_init_script(STOPWATCH)
        floor = time_slider(page, show(page, server, FLOOR).locator(".noUi-handle"), 0, 8)
        row("two finished pictures", "", "", "", f"{floor.near:.0f} / {floor.hub:.0f}", "", "", "", "")
        for prefix in prefixes or [""]:
            for name, kind in all_explorers(prefix).items():
                compare(page, server, name, kind)
