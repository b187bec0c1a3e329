"""One explorer in JupyterLab: frames a second in play, work while untouched, and memory over 3,000 moves."""

import random

import psutil
from playwright.sync_api import Locator, Page

from tools import browser

from .measure import header, row
from .stopwatch import open_blank, run_cell, settle

CODE = "from globopt_lib.explorers import schaffler\nschaffler.RandomPath(show=('eps', 'j'))"


def processes(word: str) -> list[psutil.Process]:
    return [child for child in psutil.Process().children(recursive=True) if word in " ".join(child.cmdline())]


def play(page: Page, box: Locator) -> str:
    box.get_by_role("button", name="Play").click()
    start = page.evaluate("performance.now()")
    box.get_by_role("button", name="Play").wait_for()
    seconds = (page.evaluate("painted.at(-1)") - start) / 1000
    settle(page)
    layers = page.evaluate(f"painted.filter(time => time > {start}).length")
    return f"{layers / 2 / seconds:.0f}"  # a frame is its background and its overlay


def untouched(page: Page) -> str:
    """With the focus still on a slider."""
    page.wait_for_timeout(3000)
    settle(page)
    (kernel,) = processes("ipykernel_launcher")
    sent, seconds = page.evaluate("sent"), sum(kernel.cpu_times()[:2])
    page.wait_for_timeout(60_000)
    return f"{page.evaluate('sent') - sent} messages, {sum(kernel.cpu_times()[:2]) - seconds:.2f} s of CPU"


def memory(page: Page, box: Locator) -> str:
    """Runs of 25 presses on the replay slider, each on another path, so that nearly every frame is new."""
    rng, readings = random.Random(0), []
    noise, steps = (box.locator(f".globopt-control-{name} .noUi-handle") for name in ("eps", "j"))
    for moves in range(0, 3001, 25):
        if moves % 1000 == 0:
            settle(page)
            readings.append(sum(process.memory_full_info().uss for process in processes("chrom")) / 1e6)
        noise.press(rng.choice(["ArrowLeft", "ArrowRight"]))
        steps.focus()
        for _ in range(24):
            page.keyboard.press("ArrowLeft" if moves // 150 % 2 == 0 else "ArrowRight", delay=10)
    return ", ".join(f"{megabytes:.0f}" for megabytes in readings)


def main() -> None:
    header("what", "measured")
    with browser.running() as server, browser.new_page() as page:
        open_blank(page, server, "timed")
        box = run_cell(page, CODE)
        row("frames a second, first play", play(page, box))
        row("frames a second, once fetched", play(page, box))
        box.locator(".globopt-control-j .noUi-handle").focus()
        row("a minute untouched", untouched(page))
        row("browser's MB after 0, 1,000, 2,000 and 3,000 moves", memory(page, box))
