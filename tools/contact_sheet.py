"""One picture per explorer with every control at its ends: python -m tools.contact_sheet [horn[.Name]]."""

import sys
import time

from PIL import Image

from globopt_lib.explorers.explorer import Explorer

from .catalogue import ROOT, all_explorers


def frames(kind: type[Explorer]) -> list[Image.Image]:
    """The default, then each control's extremes. Prints their readouts and costs in the same order."""
    explorer, pictures = kind(), []
    moves = [{name: end} for name, c in kind.controls.items() for end in c.extremes() if end != c.value]
    for number, move in enumerate([{}, *moves], 1):
        explorer.reset()
        start = time.process_time()
        explorer.set(**move)
        print(f"  {number}. {move} {1000 * (time.process_time() - start):.0f} ms: {explorer.readout}")
        pictures.append(Image.fromarray(explorer.frame().pixels))
    return pictures


def main(prefixes: list[str]) -> None:
    (ROOT / "screenshots").mkdir(exist_ok=True)
    for prefix in prefixes or [""]:
        for name, kind in all_explorers(prefix).items():
            print(f"screenshots/{name}.png")
            pictures = frames(kind)
            width, height = (side * 2 // 3 for side in pictures[0].size)
            sheet = Image.new("RGB", (3 * width, -(-len(pictures) // 3) * height), "white")
            for i, picture in enumerate(pictures):
                sheet.paste(picture.resize((width, height)), (i % 3 * width, i // 3 * height))
            sheet.save(ROOT / "screenshots" / f"{name}.png")


if __name__ == "__main__":
    main(sys.argv[1:])
