"""A control's widgets on the page, and its position as a number that the browser knows too."""

from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

import ipywidgets as widgets


class MenuWithFields(widgets.Dropdown):
    """A menu whose last entry opens text fields beneath it. They fire on Enter, not on every letter."""

    def __init__(self, fields: Mapping[str, str], **menu: Any) -> None:
        super().__init__(**menu)
        self.fields = [
            widgets.Text(text, description=label, continuous_update=False, layout={"display": "none"})
            for label, text in fields.items()
        ]
        self.row = widgets.VBox([self, *self.fields])
        self.observe(self._open, "value")

    def _open(self, _: Any) -> None:
        for field in self.fields:
            field.layout.display = None if self.value == self.options[-1] else "none"


class Input(NamedTuple):
    """A slider `replays` if it needs no new run, and else `solves`."""

    widget: Any
    role: Literal["replays", "solves", "other"]
    play: bool

    @property
    def trait(self) -> str | None:
        """The trait that holds the position as a number, if one does."""
        if hasattr(self.widget, "options"):
            return "index"
        return None if isinstance(self.widget, widgets.Text) else "value"

    @property
    def row(self) -> Any:
        return getattr(self.widget, "row", self.widget)

    @property
    def fields(self) -> list[Any]:
        return [self.widget, *getattr(self.widget, "fields", ())]

    def number(self, position: Any) -> float | None:
        """None for a position that only text can tell."""
        if self.trait == "index":
            return self._positions.index(position) if position in self._positions else None
        return float(f"{position:.12g}") if self.trait else None

    def position(self, number: float) -> Any:
        if self.trait == "index":
            return self._positions[int(number)]
        return type(self.widget.value)(number)

    @property
    def _positions(self) -> list[Any]:
        return [option[1] if isinstance(option, tuple) else option for option in self.widget.options]
