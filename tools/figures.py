"""Write figures/: each notebook's signature picture, and the README's animation."""

import io

from PIL import Image

from globopt_lib.explorers import horn
from globopt_lib.explorers.start.gallery import SIGNATURES

from . import browser
from .catalogue import ROOT

FOLDER = ROOT / "figures"


def signatures() -> None:
    for name, kind in SIGNATURES.items():
        kind().figure.savefig(FOLDER / f"{name}.png")
        print(f"figures/{name}.png")


def animation() -> None:
    """The real explorer in JupyterLab: k runs up at h = 3, and then h is dragged to the right."""
    if browser.CHROMIUM is None:
        raise SystemExit("The animation needs Chromium on PATH. Install it, and run make figures again.")
    frames = []
    with browser.running() as server, browser.new_page() as page:
        browser.open_cells(
            page,
            server,
            "film.ipynb",
            [f"import {horn.__name__} as horn\nhorn.ChosenPoints(k=4, show=('h', 'k'))"],
        )
        browser.run_all(page)
        explorer = page.locator(".globopt-explorer")
        for slider in [1] * 11 + [0] * 3:
            browser.press(explorer, "ArrowRight", slider)
            page.wait_for_timeout(300)
            frames.append(Image.open(io.BytesIO(explorer.screenshot())).convert("RGB"))
    pauses = [400] * 10 + [1600, 900, 900, 2000]
    frames[0].save(FOLDER / "slider.gif", save_all=True, append_images=frames[1:], duration=pauses, loop=0)
    print("figures/slider.gif")


if __name__ == "__main__":
    signatures()
    animation()
