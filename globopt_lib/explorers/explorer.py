"""The one Explorer on which all are built."""

import base64
import json
import time
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, ClassVar, Self, TypeVar

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..widgets.frames import Frame
from ..widgets.inputs import Input
from ..widgets.panel import Panel, Source
from .canvas import Canvas, rendering
from .controls import Control, Slider, Stops
from .handles import handle_in
from .points import Clicks, Point
from .settings import Positions, Settings
from .studio import SLOW, Drawing, Studio, arguments
from .style import DPI

T = TypeVar("T")


class Explorer:
    """Controls, a figure and a readout. Keywords set the controls' starting values.

    `show` names the controls in view; the others are folded away. `result`, `figure`, `readout` and `values`
    are those now shown. `set(h=5)` moves a control from code.

    A subclass supplies `controls` and three methods. Each names the controls that it needs as parameters,
    and runs again only when one of those changes. They also run for frames that are fetched ahead,
    so they must not store anything in the explorer.

    - ``compute(...)`` returns the result, which is cached.
    - ``stage(figure, ...)`` draws the background, fixes the axes, and returns them.
    - ``draw(axes, result, ...)`` adds the moving artists with plain matplotlib, and returns the readout.
    """

    controls: ClassVar[Mapping[str, Control]]
    shown: tuple[str, ...] = ()  # at most three; without it, the first three
    size: ClassVar[tuple[float, float]] = (9.6, 4.0)  # inches, at 100 pixels each
    cache_size: ClassVar[int] = 16
    raise_errors: ClassVar[bool] = False  # the tests set this

    def __init__(self, *, show: str | Sequence[str] | None = None, **start: Any) -> None:
        self._settings = settings = Settings(type(self).__name__, self.controls, start)
        names = (self.shown or list(settings.controls)[:3]) if show is None else show
        settings.check(names := [names] if isinstance(names, str) else list(names))
        self.shown = tuple(dict.fromkeys(getattr(self.controls[name], "point", name) for name in names))
        source = Source(self._moved, self._pointed, self._ahead, self._refresh, self.reset)
        inputs = {name: self._input(name, control) for name, control in settings.controls.items()}
        self._panel = Panel(
            source, inputs, self.shown, (round(self.size[0] * DPI), round(self.size[1] * DPI))
        )
        self._studio = Studio(self, settings)
        self._drawing = Drawing(Canvas(self.size), "", (), {}, settings.wanted)
        self._values = settings.values(settings.wanted)
        self._placing = False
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
            if time.perf_counter() > shown and not self._studio.unseen:
                self._panel.show_progress(done / len(items))
                shown = time.perf_counter() + 0.1
            yield item

    def handle(
        self, ax: Axes, name: str, at: Any = None, value: Callable | None = None, *, hover: bool = False
    ) -> None:
        """In `draw`: the pointer moves the control `name` in this axes, by a ring at the data point `at`.

        ``value(x, y)`` is the control's value for a place: by default (x, y) for a `Point`, and else x.
        Each click adds to a `Clicks`. With `hover`, a mouse need not be pressed.
        """
        control = self.controls[name]
        meant = value or (lambda x, y: (x, y) if isinstance(control, Point) else x)
        kind = "click" if isinstance(control, Clicks) else "hover" if hover else "drag"
        self._studio.handles.append(handle_in(ax, kind, (name,), control.label, at, meant))

    def turnable(self, ax: Axes, *names: str, spin: int = -1) -> None:
        """In `draw`: dragging in this axes steps the slider of the viewer's azimuth, and of the elevation.

        `spin=1` is for an angle that turns the object, not the viewer.
        """
        self._studio.handles.append(handle_in(ax, "turn", names, "The view")._replace(spin=spin))

    @property
    def figure(self) -> Figure:
        return self._drawing.canvas.figure

    @property
    def values(self) -> dict[str, Any]:
        return {name: self._values[name] for name in self.controls}

    def set(self, **values: Any) -> Self:
        """Move controls, and redraw once."""
        changed = {
            name: v for name, v in values.items() if name != "problem" or v is not self._values.get(name)
        }
        self._settings.wanted = self._settings.moved(changed)
        self._refresh()
        return self

    def frame(self, **values: Any) -> Frame:
        """The picture and readout that `set` would give. The explorer stays as it is."""
        return self._studio.frame(self._settings.moved(values))

    def reset(self) -> None:
        """Go back to the starting values."""
        self._settings.wanted = self._settings.start
        self._refresh()

    def close(self) -> None:
        """Remove the explorer from the page and free its memory."""
        self._panel.close()
        self._studio.runs.clear()

    # What the page asks for.

    def _moved(self, name: str) -> None:
        if not self._placing:
            self._refresh(name, lambda control, _: control.read(self._panel.inputs[name]))

    def _pointed(self, index: int, x: float, y: float) -> None:
        if index < len(self._drawing.handles) and (handle := self._drawing.handles[index]).move:
            move = handle.move
            self._refresh(handle.names[0], lambda control, position: control.nearest(move(x, y), position))

    def _ahead(self, changes: Positions, scale: int) -> Frame | None:
        """A failure is shown when the student gets there, not before."""
        with suppress(Exception):
            positions = self._settings.wanted | changes
            if not self._studio.would_wait(self._settings.values(positions)):
                return self._studio.frame(positions, scale)
        return None

    def _refresh(self, name: str | None = None, move: Callable[[Control, Any], Any] | None = None) -> None:
        settings, studio = self._settings, self._studio
        try:
            if name and move:
                position = move(settings.bound(name, settings.wanted), settings.wanted[name])
                settings.wanted = settings.wanted | {name: position}
            with rendering():
                self._values = settings.values(settings.wanted)
                self._place_widgets({})
                if studio.would_wait(self._values):
                    self._panel.show_progress(0)
                self.result = studio.computed(self._values)
                self._drawing = drawing = studio.drawn(
                    settings.wanted, self.result, studio.staged(self._values)
                )
                self._values = settings.values(drawing.positions)
                self.readout, self.error = drawing.readout, None
                self._place_widgets(drawing.tops)
                self._panel.show(settings.wanted, lambda: studio.painted(drawing))
        except (Exception, KeyboardInterrupt) as error:
            self.result, self.error, self.readout = None, error, _explain(error)
            studio.canvases.clear()
            self._panel.show_failure(settings.wanted, self.readout)
            if self.raise_errors or isinstance(error, KeyboardInterrupt):
                raise

    # The widgets.

    def _input(self, name: str, control: Control) -> Input:
        role: Any = "solves" if arguments(self.compute, {name: control}) else "replays"
        slides = isinstance(control, Slider | Stops)
        return Input(control.widget(), role if slides else "other", getattr(control, "play", False))

    def _place_widgets(self, tops: Mapping[str, int]) -> None:
        settings, self._placing = self._settings, True
        try:
            for name, widget in self._panel.inputs.items():
                if name in tops:
                    widget.max = tops[name]
                settings.bound(name, settings.wanted).place(widget, settings.wanted[name])
            for name, slider in self._studio.solving_sliders.items():
                self._panel.inputs[name].continuous_update = not (self._studio.slow or slider.slow)
        finally:
            self._placing = False

    def __repr__(self) -> str:
        # Constant while all is well, so that nbval passes on any machine and notices a failure.
        return f"<{type(self).__name__} explorer{f' failed: {self.readout}' if self.error else ''}>"

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        """The live widget, and for readers without a kernel a still that carries its settings and readout."""
        bundle = self._panel.box._repr_mimebundle_() | {"text/plain": repr(self)}
        if self.error is None:
            with rendering():
                frame = self._studio.painted(self._drawing)
            settings = {self.controls[name].label: frame.texts[name] for name in self.shown}
            note = json.dumps({"settings": settings, "readout": frame.readout})
            bundle["image/png"] = base64.b64encode(frame.png(globopt=note)).decode()
        return bundle


def _explain(error: BaseException) -> str:
    if isinstance(error, KeyboardInterrupt):
        return "Interrupted. Move a control or press Reset to go on."
    return " ".join(
        [f"No picture for these settings. {type(error).__name__}: {error}", *getattr(error, "__notes__", [])]
    )
