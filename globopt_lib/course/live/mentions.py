"""The values that a text gives to a symbol, as in "at h = 12" or "$\\varepsilon = 10^{-3}$"."""

import re
import unicodedata
from contextlib import suppress

NUMBER = r"(-?\d+(?:,\d{3}(?!\d))*(?:\.\d+)?(?:e-?\d+)?)(?:/(\d+)|(?:[·×]10)?\^(-?\d+))?"
SUPERSCRIPT = re.compile("[⁻⁰¹²³⁴-⁹]+")


def mentions(symbol: str, text: str) -> list[float]:
    pattern = rf"(?<![\w/^]){re.escape(_plain(symbol))} ?= ?{NUMBER}"
    return [_value(found) for found in re.finditer(pattern, _plain(text))]


def _value(found: re.Match[str]) -> float:
    number, divisor, power = float(found[1].replace(",", "")), float(found[2] or 1), int(found[3] or 0)
    if found[3] is None:
        return number / (divisor or 1)
    return float(f"{number}e{power}") if re.search("[·×]", found[0]) else float(f"{number**power:.12g}")


def _plain(text: str) -> str:
    """Without Markdown and TeX, so that x₀, `x0` and $x_0$ read alike."""
    text = unicodedata.normalize("NFKC", SUPERSCRIPT.sub(r"^\g<0>", text)).replace("−", "-")
    text = re.sub(r" ?(\\cdot|\\times|·|×) ?", "·", text)
    return re.sub(r"[$*`{}_]|\\[,;!]", "", re.sub(r"\\(?:var)?([a-zA-Z]+)", _greek, text))


def _greek(command: re.Match[str]) -> str:
    name, case = command[1].upper().replace("LAMBDA", "LAMDA"), "SMALL" if command[1].islower() else "CAPITAL"
    with suppress(KeyError):
        return unicodedata.lookup(f"GREEK {case} LETTER {name}")
    return " "
