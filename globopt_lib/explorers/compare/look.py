"""One look per method: the course's methods in solid lines, SciPy's in dashed ones."""

from typing import Any

from ...studies.compare.methods import METHODS
from ..style import BLACK, BLUE, GREEN, GREY, ORANGE, PURPLE, RED, SKY

INDIGO = "#332288"  # from Paul Tol's palette, since the course's own has no ninth colour that shows on grey
COLOURS = dict(zip(METHODS, (BLUE, ORANGE, GREEN, PURPLE, SKY, BLACK, RED, GREY, INDIGO), strict=True))
LINES: dict[str, dict[str, Any]] = {
    name: {"color": colour, "ls": "--" if name.startswith("SciPy") else "-"}
    for name, colour in COLOURS.items()
}
