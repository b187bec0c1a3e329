"""A figure that draws its background once, and then only what moves."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from .png import encode
from .style import DPI, ON_TOP, RC

_LOCK = threading.RLock()


@contextmanager
def rendering() -> Iterator[None]:
    """The course's style, for one thread at a time: callbacks use threads, and mathtext cannot."""
    with _LOCK, matplotlib.rc_context(RC):
        yield


class Canvas:
    """Whatever is in the figure at `freeze` is background. What is added later lasts for one frame."""

    def __init__(self, size: tuple[float, float]) -> None:
        self.figure = Figure(figsize=size, dpi=DPI, layout="constrained")
        self._agg = FigureCanvasAgg(self.figure)

    def freeze(self) -> None:
        """Draw the background. Ticks and labels are most of a figure's cost, so the axes now stay fixed."""
        self._agg.draw()
        self.figure.set_layout_engine("none")
        for ax in self.figure.axes:
            ax.set_autoscale_on(False)
        self._background = self._agg.copy_from_bbox(self.figure.bbox)
        self._fixed = {artist for ax in self.figure.axes for artist in ax.get_children()}
        self._frames = self._frames_of_axes()

    def clear(self) -> None:
        """Remove the last frame's artists."""
        for ax in self.figure.axes:
            for artist in self._moving(ax):
                artist.remove()
            ax.containers.clear()
            ax.set_prop_cycle(None)

    def png(self) -> bytes:
        """The background with the moving artists on it."""
        if self._frames_of_axes() != self._frames:
            raise RuntimeError("draw changed the limits, title or labels of an axes. Set those in stage.")
        self._agg.restore_region(self._background)
        for ax in self.figure.axes:
            on_top = [line for line in ax.lines if line in self._fixed and line.zorder >= ON_TOP]
            for artist in sorted(self._moving(ax) + on_top, key=Artist.get_zorder):
                if hasattr(artist, "do_3d_projection"):
                    artist.do_3d_projection()
                ax.draw_artist(artist)
        return encode(np.asarray(self._agg.buffer_rgba()))

    def _moving(self, ax: Axes) -> list[Artist]:
        return [artist for artist in ax.get_children() if artist not in self._fixed]

    def _frames_of_axes(self) -> list[tuple[Any, ...]]:
        return [
            (ax.get_xlim(), ax.get_ylim(), ax.get_title(), ax.get_xlabel(), ax.get_ylabel())
            for ax in self.figure.axes
        ]
