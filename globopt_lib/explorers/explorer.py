"""The one Explorer on which all are built."""

import base64
import inspect
import time
from collections import OrderedDict
from collections.abc import Callable, Collection, Iterator, Mapping
from functools import cache
from typing import Any, ClassVar, Self, TypeVar

from matplotlib.figure import Figure

from ..core.result import Result, Status
from .canvas import Canvas, rendering
from .controls import Control, Slider
from .panel import Panel

T = TypeVar("T")
SLOW = 0.5  # seconds of work beyond which sliders fire on release and progress is shown


class Explorer:
    """Controls, a figure and a readout. Keywords set the controls' starting values.

    `result`, `figure`, `readout` and `values` are those now shown. `set(h=5)` moves a control from code.

    A subclass supplies `controls` and three methods. Each names the controls that it needs as parameters,
    and runs again only when one of those changes:

    - ``compute(...)`` returns the result, which is cached.
    - ``stage(figure, ...)`` draws the background, fixes the axes, and returns them.
    - ``draw(axes, result, ...)`` adds the moving artists with plain matplotlib, and returns the readout.
    """

    controls: ClassVar[Mapping[str, Control]]
    size: ClassVar[tuple[float, float]] = (9.6, 4.0)  # inches, at 100 pixels each
    cache_size: ClassVar[int] = 16
    raise_errors: ClassVar[bool] = False  # the tests set this

    def __init__(self, **start: Any) -> None:
        self._check_names(start)
        self._controls = {
            name: control.starting_at(name, start[name]) if name in start else control
            for name, control in self.controls.items()
        }
        self._panel = Panel(self._controls, self._moved, self.reset)
        self._wanted = {name: control.value for name, control in self._controls.items()}
        self._cache: OrderedDict[tuple[Any, ...], Any] = OrderedDict()
        self._staged: tuple[Any, ...] | None = None
        self._canvas = Canvas(self.size)
        self._moving_widgets = self._slow = False
        self.result: Any = None
        self.error: BaseException | None = None
        self.readout = ""
        self._refresh()

    def compute(self, *args: Any, **kwargs: Any) -> Any:
        """Optional, for an explorer whose drawing needs no run."""

    def stage(self, *args: Any, **kwargs: Any) -> Any:
        raise NotImplementedError

    def draw(self, *args: Any, **kwargs: Any) -> str:
        raise NotImplementedError

    def ends(self, result: Any) -> Mapping[str, int]:
        """Optional: where replay sliders end for this result, so that no part of a slider is dead."""
        return {}

    def progress(self, items: Collection[T]) -> Iterator[T]:
        """Loop over `items` in `compute`; a bar appears if that takes long."""
        shown = time.perf_counter() + SLOW / 2
        for done, item in enumerate(items):
            if time.perf_counter() > shown:
                self._panel.show_progress(done / len(items))
                shown = time.perf_counter() + 0.1
            yield item

    @property
    def figure(self) -> Figure:
        return self._canvas.figure

    @property
    def values(self) -> dict[str, Any]:
        return {name: self._controls[name].meaning(w.value) for name, w in self._panel.inputs.items()}

    def set(self, **values: Any) -> Self:
        """Move controls, and redraw once."""
        self._check_names(values)
        self._wanted |= {name: self._controls[name].position(name, v) for name, v in values.items()}
        self._refresh()
        return self

    def reset(self) -> None:
        """Go back to the starting values."""
        self.set(**{name: control.value for name, control in self._controls.items()})

    def close(self) -> None:
        """Remove the explorer from the page and free its memory."""
        self._panel.close()
        self._cache.clear()

    def _moved(self, name: str) -> None:
        if not self._moving_widgets:
            self._wanted[name] = self._panel.inputs[name].value
            self._refresh()

    def _refresh(self) -> None:
        try:
            self._place_widgets({})
            self.result = self._computed()
            if isinstance(self.result, Result) and self.result.status == Status.NO_FINITE_VALUE:
                raise ValueError(self.result.message)
            self._place_widgets(self.ends(self.result))
            self._render()
            self.error = None
        except (Exception, KeyboardInterrupt) as error:
            self.result, self.error, self._staged = None, error, None
            self.readout = _explain(error)
            self._panel.show_failure(self.readout)
            if self.raise_errors or isinstance(error, KeyboardInterrupt):
                raise

    def _place_widgets(self, ends: Mapping[str, int]) -> None:
        """A slider cut short by `ends` goes back to the value asked for when there is room again."""
        self._moving_widgets = True
        try:
            for name, widget in self._panel.inputs.items():
                control, wanted = self._controls[name], self._wanted[name]
                if name in ends and isinstance(control, Slider):
                    widget.max = max(min(ends[name], control.high), control.low + control.step)
                control.place(widget, wanted)
        finally:
            self._moving_widgets = False

    def _computed(self) -> Any:
        inputs = _inputs(self.compute, self.values)
        key = tuple(inputs.values())
        if key not in self._cache:
            sliders = {name: c for name in inputs if isinstance(c := self._controls[name], Slider)}
            if self._slow or any(slider.slow for slider in sliders.values()):
                self._panel.show_progress(0)
            start = time.perf_counter()
            self._cache[key] = self.compute(**inputs)
            # A user's own function can make any explorer slow.
            self._slow = time.perf_counter() - start > SLOW
            for name, slider in sliders.items():
                self._panel.inputs[name].continuous_update = not (self._slow or slider.slow)
            if len(self._cache) > self.cache_size:
                self._cache.popitem(last=False)
        self._cache.move_to_end(key)
        return self._cache[key]

    def _render(self) -> None:
        values = self.values
        scenery = _inputs(self.stage, values)
        with rendering():
            if tuple(scenery.values()) != self._staged:
                self._canvas = Canvas(self.size)
                self._axes = self.stage(self.figure, **scenery)
                self._canvas.freeze()
                self._staged = tuple(scenery.values())
            self._canvas.clear()
            self.readout = self.draw(self._axes, self.result, **_inputs(self.draw, values))
            png = self._canvas.png()
        self._panel.show(png, self.readout)

    def _check_names(self, values: Mapping[str, Any]) -> None:
        if unknown := [name for name in values if name not in self.controls]:
            raise TypeError(f"{type(self).__name__} has no {unknown[0]!r}; use {', '.join(self.controls)}.")

    def __repr__(self) -> str:
        # Constant while all is well, so that nbval passes on any machine and notices a failure.
        return f"<{type(self).__name__} explorer{f' failed: {self.readout}' if self.error else ''}>"

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        """The live widget, and a still picture for readers without a kernel."""
        bundle = self._panel.box._repr_mimebundle_() | {"text/plain": repr(self)}
        if self.error is None:
            bundle["image/png"] = base64.b64encode(self._panel.png).decode()
        return bundle


def _inputs(method: Any, values: Mapping[str, Any]) -> dict[str, Any]:
    """The controls that a method names as parameters."""
    return {name: values[name] for name in _parameters(method.__func__) if name in values}


@cache
def _parameters(function: Callable[..., Any]) -> tuple[str, ...]:
    return tuple(inspect.signature(function).parameters)


def _explain(error: BaseException) -> str:
    if isinstance(error, KeyboardInterrupt):
        return "Interrupted. Move a control or press Reset to go on."
    return " ".join(
        [f"No picture for these settings. {type(error).__name__}: {error}", *getattr(error, "__notes__", [])]
    )
