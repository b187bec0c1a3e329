"""An explorer's widgets: controls above, then the picture, then the readout."""

import base64
from collections.abc import Callable, Mapping
from typing import Any

import ipywidgets as widgets

from .controls import Control
from .display import as_html
from .play import Player
from .style import RED


class Panel:
    """Knows how things look on the page, and nothing of what is computed."""

    def __init__(
        self, controls: Mapping[str, Control], moved: Callable[[str], None], reset: Callable
    ) -> None:
        self.inputs = {name: control.widget() for name, control in controls.items()}
        for name, widget in self.inputs.items():
            widget.observe(lambda _, name=name: moved(name), "value")
        replays = [name for name, control in controls.items() if getattr(control, "play", False)]
        rows = [widget for name, widget in self.inputs.items() if name not in replays]
        # A replay has a row of its own, just above the picture, like the timeline of a film.
        timelines = [Player(self.inputs[name]).row for name in replays]
        self.reset_button = widgets.Button(description="Reset", layout={"width": "70px", "flex": "none"})
        self.reset_button.on_click(lambda _: reset())
        self.png = b""
        self.picture = widgets.Image(format="url", layout={"max_width": "100%", "align_self": "flex-start"})
        self.readout = widgets.HTML(layout={"flex": "1 1 auto", "min_height": "44px"})
        self.bar = widgets.FloatProgress(max=1, layout={"display": "none", "width": "160px", "flex": "none"})
        columns = {"grid_template_columns": "repeat(auto-fill, minmax(390px, 1fr))", "grid_gap": "0 12px"}
        footer = widgets.HBox([self.readout, self.bar, self.reset_button])
        parts = [widgets.GridBox(rows, layout=columns), *timelines, self.picture, footer]
        self.box = widgets.VBox(parts, layout={"max_width": "1000px"}).add_class("globopt-explorer")

    def show(self, png: bytes, text: str) -> None:
        self.png = png
        # A data URL loads in the page itself. Plain bytes would first go to the browser's blob store.
        self.picture.value = b"data:image/png;base64," + base64.b64encode(png)
        self.picture.layout.visibility = None
        self._say(text)

    def show_progress(self, done: float) -> None:
        """The old picture stays in place, and the readout says that it is out of date."""
        self.bar.value = done
        self._say("Computing… The picture still shows the previous settings.", "font-style: italic", bar=True)

    def show_failure(self, text: str) -> None:
        self.picture.layout.visibility = "hidden"
        self._say(text, f"color: {RED}; font-weight: bold")

    def close(self) -> None:
        _close(self.box)

    def _say(self, text: str, css: str = "", *, bar: bool = False) -> None:
        self.readout.value = f'<div style="line-height: 1.4; font-size: 14px; {css}">{as_html(text)}</div>'
        self.bar.layout.display = None if bar else "none"


def _close(widget: Any) -> None:
    """ipywidgets keeps every widget alive, with its layout and style, until it is closed."""
    for part in (
        *getattr(widget, "children", ()),
        getattr(widget, "layout", None),
        getattr(widget, "style", None),
    ):
        if part is not None:
            _close(part)
    widget.close()
