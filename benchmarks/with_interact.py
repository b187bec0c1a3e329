"""An explorer done the usual way, for comparison: `interact` with a new figure on every move."""

from collections.abc import Mapping
from typing import Any

import ipywidgets as widgets
import matplotlib.pyplot as plt

from globopt_lib.explorers.canvas import rendering
from globopt_lib.explorers.controls import Control, Slider, Stops
from globopt_lib.explorers.explorer import Explorer, _inputs
from globopt_lib.explorers.style import DPI


def sliders_in_order(controls: Mapping[str, Control]) -> dict[str, Control]:
    """The sliders as they stand on the page, where those with a play button come last."""
    sliders = [(name, c) for name, c in controls.items() if isinstance(c, Slider | Stops)]
    return dict(sorted(sliders, key=lambda item: getattr(item[1], "play", False)))


def with_interact(kind: type[Explorer]) -> Any:
    """The same controls, drawing code and cache of runs, so that only the way of redrawing differs."""
    hidden = kind()

    def redraw(**positions: Any) -> None:
        hidden._wanted |= positions
        hidden._place_widgets({})
        result, values = hidden._computed(), hidden.values
        with rendering():
            figure = plt.figure(figsize=kind.size, dpi=DPI, layout="constrained")
            axes = hidden.stage(figure, **_inputs(hidden.stage, values))
            for ax in figure.axes:
                ax.set_autoscale_on(False)
            print(hidden.draw(axes, result, **_inputs(hidden.draw, values)))
            plt.show()

    controls = {
        name: kind.controls[name].widget() for name in {**sliders_in_order(kind.controls), **kind.controls}
    }
    for name in hidden.ends(hidden.result):
        controls[name].max = hidden._panel.inputs[name].max
    return widgets.interactive(redraw, **controls).add_class("with-interact")
