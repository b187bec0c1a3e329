"""The play button of a replay slider."""

from typing import Any

import ipywidgets as widgets

STOPPED, READY = 0, 1  # the stop button sets the clock to its minimum, which must be a change to be seen


class Player:
    """A clock in the browser, whose ticks move the slider on.

    The two are not linked: a link sends a message of its own ahead of every move by hand, which delays
    the picture. While the kernel is busy the browser merges ticks, so frames drop and never queue.
    """

    def __init__(self, slider: Any) -> None:
        stops = (slider.max - slider.min) // slider.step
        self.slider, self._seen = slider, (READY, False)
        self.clock = widgets.Play(
            value=READY,
            min=STOPPED,
            max=10**9,
            interval=500 if stops <= 50 else 150,
            show_repeat=False,
            layout={"flex": "none", "width": "90px"},
        )
        self.clock.observe(self._follow, ["value", "playing"])  # one message may change both, in any order
        self.row = widgets.HBox([slider, self.clock])

    @property
    def _at_end(self) -> bool:
        return self.slider.value + self.slider.step > self.slider.max

    def _follow(self, _: Any) -> None:
        slider, clock = self.slider, self.clock
        (before, was_playing), self._seen = self._seen, (clock.value, clock.playing)
        if clock.value == STOPPED:
            slider.value, clock.value = slider.min, READY
        elif clock.playing and not was_playing and self._at_end:
            slider.value = slider.min
        elif clock.playing and clock.value > before:
            slider.value += (clock.value - before) * slider.step
            clock.playing = not self._at_end
