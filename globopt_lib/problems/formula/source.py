"""Typed text: its limits, its plain spelling, and errors that point into it."""

import reprlib
import unicodedata

MAX_LENGTH = 2000
MAX_NESTING = 40
MAX_VARIABLES = 100

_CONTEXT = 30  # characters shown on each side of a mistake
_ALIKE = {"-": "−–—‐‑‒", "*": "·⋅∙•∗", "/": "÷∕⁄", "|": "∣", "^": "ˆ", "≤": "⩽", "≥": "⩾", "μ": "µ"}
_PLAIN = {typed: plain for plain, group in _ALIKE.items() for typed in group}


class Source:
    """A formula or box as typed. `plain` has one character for each of `text`, so that places agree."""

    def __init__(self, text: str, what: str) -> None:
        if not isinstance(text, str):
            raise TypeError(f'The {what} must be text, such as "x^2 + y^2"; got {reprlib.repr(text)}.')
        self.text, self.what = text, what
        if len(text) > MAX_LENGTH:
            advice = f"a {what} may have at most {MAX_LENGTH} characters, and this one has {len(text)}."
            raise self.mistake(MAX_LENGTH, MAX_LENGTH + 1, advice)
        self.plain = "".join(map(_plain, text))
        if not self.plain.strip():
            example = "[-3, 3] x [-2, 2]" if what == "box" else "x^2 + sin(3y)"
            raise ValueError(f"The {what} is empty. Type one such as {example}.")

    def mistake(self, start: int, end: int, advice: str) -> ValueError:
        """An error whose first line says everything in words; the next two mark the place."""
        end = min(end, start + _CONTEXT)
        first, last = max(start - _CONTEXT, 0), end + _CONTEXT
        before = "…" * (first > 0) + _visible(self.text[first:start])
        here = _visible(self.text[start:end])
        after = _visible(self.text[end:last]) + "…" * (last < len(self.text))
        place = f'character {start + 1} of the {self.what}, "{here}"'
        if not here:
            place = f"the end of the {self.what}"
        carets = " " * _width(before) + "^" * max(_width(here), 1)
        return ValueError(f"At {place}: {advice}\n    {before}{here}{after}\n    {carets}")


def _plain(character: str) -> str:
    if _is_blank(character):
        return " "
    # Italic and wide letters come with pasted text. A raised or lowered one means something else.
    if unicodedata.decomposition(character).startswith(("<font>", "<wide>")):
        character = unicodedata.normalize("NFKC", character)[0]
    return _PLAIN.get(character, character.lower()[0])


def _is_blank(character: str) -> bool:
    return character.isspace() or unicodedata.category(character) == "Cf"  # Cf: invisible marks


def _visible(text: str) -> str:
    return "".join(" " if _is_blank(c) else c if c.isprintable() else "?" for c in text)


def _width(text: str) -> int:
    return sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in text if not unicodedata.combining(c))
