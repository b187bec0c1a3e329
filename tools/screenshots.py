"""A notebook as a student sees it after Run All, two screens a picture: python -m tools.screenshots 01."""

import io
import sys

from PIL import Image
from playwright.sync_api import Page

from .browser import new_page, open_notebook, run_all, running, shut_down_kernels
from .catalogue import ROOT, notebooks_matching


def screens(page: Page) -> list[Image.Image]:
    scroller = page.locator(".jp-WindowedPanel-outer")
    total, height = scroller.evaluate("node => [node.scrollHeight, node.clientHeight]")
    pictures = []
    for top in range(0, total - height + 100, height - 40):
        scroller.evaluate(f"node => node.scrollTop = {top}")
        page.wait_for_timeout(300)
        pictures.append(Image.open(io.BytesIO(page.screenshot(clip=scroller.bounding_box()))))
    return pictures


def main(prefixes: list[str]) -> None:
    (ROOT / "screenshots").mkdir(exist_ok=True)
    with running() as server, new_page(height=1500) as page:
        for path in notebooks_matching(prefixes):
            open_notebook(page, server, path.name)
            run_all(page)
            page.wait_for_timeout(2000)
            pictures = screens(page)
            width, height = pictures[0].size
            for first in range(0, len(pictures), 2):
                spread = Image.new("RGB", (2 * width, height), "white")
                for side, picture in enumerate(pictures[first : first + 2]):
                    spread.paste(picture, (side * width, 0))
                spread.save(ROOT / (name := f"screenshots/{path.name[:2]}-{first // 2 + 1}.png"))
                print(name)
            shut_down_kernels(page, server)


if __name__ == "__main__":
    main(sys.argv[1:])
