"""Descriptions of controls. Each explorer builds its own widgets from them, so no state is shared."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

import ipywidgets as widgets
import numpy as np

from ..core import checks
from ..problems import Problem


@dataclass(frozen=True)
class Control:
    """`label` gives symbol and meaning, as in "h, steepness"; about 24 characters fit."""

    label: str
    value: Any

    def starting_at(self, name: str, value: Any) -> "Control":
        """This control with another starting value, which is checked."""
        return replace(self, value=self.position(name, value))

    def position(self, name: str, value: Any) -> Any:
        """The widget's value for a value given by keyword."""
        raise NotImplementedError

    def meaning(self, position: Any) -> Any:
        """What the explorer's methods get for the widget's value."""
        return position

    def extremes(self) -> list[Any]:
        """Both ends, or every option."""
        raise NotImplementedError

    def widget(self) -> Any:
        raise NotImplementedError

    def place(self, widget: Any, position: Any) -> None:
        widget.value = position  # a slider clips this to its range

    def _common(self) -> dict[str, Any]:
        layout = widgets.Layout(flex="1 1 auto", width="auto", min_width="0")
        style = {"description_width": "160px"}
        return {"description": self.label, "value": self.value, "layout": layout, "style": style}


@dataclass(frozen=True)
class Slider(Control):
    """A real number. `slow` is for work over half a second: the slider then fires on release."""

    low: float
    high: float
    step: float = 0.01
    _: KW_ONLY
    slow: bool = False

    def position(self, name: str, value: Any) -> Any:
        return checks.number(name, value, least=self.low, most=self.high)

    def meaning(self, position: Any) -> Any:
        return float(f"{position:.12g}")  # the browser's 0.30000000000000004 must find 0.3 in the cache

    def extremes(self) -> list[Any]:
        return [self.low, self.high]

    def widget(self) -> Any:
        decimals = len(f"{self.step:.10f}".rstrip("0").partition(".")[2])
        return widgets.FloatSlider(
            min=self.low, max=self.high, readout_format=f".{decimals}f", **self._common()
        )

    def _common(self) -> dict[str, Any]:
        return super()._common() | {"step": self.step, "continuous_update": not self.slow}


@dataclass(frozen=True)
class LogSlider(Slider):
    """A scale parameter. `step` is in powers of ten.

    It stops at round numbers, so the value shown is the value used. ipywidgets' own log slider
    would turn a starting value of 40 into 39.81.
    """

    step: float = 0.1

    def widget(self) -> Any:
        common = self._common()
        del common["step"]
        return widgets.SelectionSlider(options=self._options(self.value), **common)

    def place(self, widget: Any, position: Any) -> None:
        if position not in dict(widget.options).values():
            widget.options = self._options(position)
        widget.value = position

    def _options(self, extra: float) -> list[tuple[str, float]]:
        first, last = (round(math.log10(end) / self.step) for end in (self.low, self.high))
        ladder = [float(f"{10 ** (k * self.step):.2g}") for k in range(first + 1, last)]
        numbers = sorted({self.low, self.high, self.value, extra, *ladder})
        return [(f"{n:,.12g}" if n < 1e7 else f"{n:g}", n) for n in numbers]


@dataclass(frozen=True)
class IntSlider(Slider):
    """A whole number. `play` is for a slider that replays a recorded run, and adds a play button."""

    low: int
    high: int
    step: int = 1
    _: KW_ONLY
    play: bool = False

    def position(self, name: str, value: Any) -> Any:
        return checks.integer(name, value, self.low, self.high)

    def meaning(self, position: Any) -> Any:
        return position

    def widget(self) -> Any:
        return widgets.IntSlider(min=self.low, max=self.high, **self._common())


@dataclass(frozen=True)
class Toggle(Control):
    """On or off."""

    def position(self, name: str, value: Any) -> Any:
        return bool(checks.choice(name, value, (False, True)))

    def extremes(self) -> list[Any]:
        return [False, True]

    def widget(self) -> Any:
        return widgets.Checkbox(**self._common())


@dataclass(frozen=True)
class Choice(Control):
    """A menu. `options` maps each entry's text to its meaning, and `value` is an entry's text."""

    options: Mapping[str, Any]

    def position(self, name: str, value: Any) -> Any:
        for text, meaning in self.options.items():
            if not isinstance(value, np.ndarray) and value == meaning:
                return text
        return checks.choice(name, value, self.options)

    def meaning(self, position: Any) -> Any:
        return self.options[position]

    def extremes(self) -> list[Any]:
        return list(self.options)

    def widget(self) -> Any:
        return widgets.Dropdown(options=list(self.options), **self._common())


@dataclass(frozen=True)
class Stops(Choice):
    """A slider over a few uneven values; see `stops`."""

    def widget(self) -> Any:
        return widgets.SelectionSlider(options=list(self.options), **self._common())


@dataclass(frozen=True)
class ProblemChoice(Choice):
    """A menu of test functions, which the user's own `Problem` joins. `dimensions` are those it can show."""

    dimensions: range | None = None

    def starting_at(self, name: str, value: Any) -> Control:
        if not isinstance(value, Problem) or value in self.options.values():
            return super().starting_at(name, value)
        if self.dimensions is not None and value.d not in self.dimensions:
            allowed = " to ".join(map(str, sorted({self.dimensions[0], self.dimensions[-1]})))
            raise ValueError(
                f"This explorer shows functions of {allowed} variables, and {value.name} has {value.d}. "
                "Hold the others fixed inside func, or call the solver directly."
            )
        if not value.box.free.all():
            raise ValueError("A variable with equal bounds has no axis to draw. Fix it inside func instead.")
        return replace(self, value=value.name, options={**self.options, value.name: value})

    def position(self, name: str, value: Any) -> Any:
        if callable(value):
            raise TypeError(f"{name} needs a box too. Pass {name}=Problem(func, bounds).")
        if isinstance(value, Problem) and value not in self.options.values():
            raise ValueError(f"{value.name} is not in this menu. Start a new explorer with {name}=...")
        return super().position(name, value)


def problem_menu(*problems: Problem, dimensions: range | None = None) -> ProblemChoice:
    """The function menu, starting at the first of `problems`."""
    return ProblemChoice("f, function", problems[0].name, {p.name: p for p in problems}, dimensions)


def menu(label: str, value: str, texts: Iterable[str]) -> Choice:
    """A menu whose entries mean their own text."""
    return Choice(label, value, {text: text for text in texts})


def stops(label: str, value: float, numbers: Iterable[float]) -> Stops:
    """A slider that stops only at these numbers."""
    return Stops(label, f"{value:g}", {f"{number:g}": number for number in numbers})


SEED = IntSlider("seed, random draw", 0, 0, 30)
