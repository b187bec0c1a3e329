"""TeX as MathML, which browsers draw without a script or a network."""

import html
import importlib.util
import re
from functools import lru_cache
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert

TAG = re.compile(r"\\tag(\*?)\{([^{}]*)\}")
# The same formula in TeX that the converter handles well.
PLAINER = {
    r"\\(begin|end)\{(equation\*?|displaymath)\}": "",
    r"\\(begin|end)\{(aligned|align)\}": r"\\\1{align*}",
    r"\\(mathbb|mathcal|mathbf|mathrm|mathfrak|mathsf|boldsymbol) +(\w)": r"\\\1{\2}",
    r"\\mathrm\{(\w+)\}|\{\\rm +(\w+)\}": r"\\text{\1\2}",
}
SIGNS = {":": ("mo", "∶"), "*": ("mo", "∗"), ".": ("mi", ".")}
SCRIPTED = {"msub", "msup", "msubsup", "munder", "mover", "munderover"}
WITH_LIMITS = {"min", "max", "inf", "sup", "lim", "argmin", "argmax"}
OPENING, CLOSING, THIN = set("([{⌊⌈⟨"), set(")]}⌋⌉⟩!"), "0.167em"
UNSPACED = OPENING | CLOSING | set("|‖/∇∂∞…")


@lru_cache(maxsize=4096)
def formula(tex: str, *, block: bool = False) -> str:
    """TeX that cannot be converted is shown as it was typed, with the class `unreadable`."""
    try:
        parts = _parts(TAG.sub("", tex)) if block else [tex]
        mathml = "".join(_mathml(part, block) for part in parts)
    except Exception:  # the converter's errors share no base class
        return f'<code class="unreadable">{html.escape(tex)}</code>'
    if not block:
        return mathml
    number = ""
    if tag := TAG.search(tex):
        text = re.sub(r"\$(.+?)\$", lambda found: formula(found[1]), html.escape(tag[2]))
        number = f"<span>{text}</span>" if tag[1] else f"<span>({text})</span>"
    return f'<span class="equation"><span>{mathml}</span>{number}</span>'


def font() -> Path:
    """STIX Two Math, as ziamath ships it. Few devices have a font with tall brackets and large sums."""
    spec = importlib.util.find_spec("ziamath")
    if spec is None or spec.origin is None:
        raise ValueError("The formulas need the font in ziamath. Install it with: pip install ziamath")
    return Path(spec.origin).parent / "fonts/STIXTwoMath-Regular.ttf"


def write_font(characters: set[str], path: Path) -> None:
    """The part of the font that draws these characters, under a tenth of the whole."""
    from fontTools import subset  # matplotlib's dependency

    options = subset.Options(layout_features=["flac", "dtls"], name_IDs=["*"], flavor="woff")
    # Browsers draw a variable with its italic twin, from these blocks, and a root's sign on their own.
    implied = [*range(0x1D434, 0x1D468), *range(0x1D6E2, 0x1D71C), *map(ord, "ℎ√ ")]
    subsetter, whole = subset.Subsetter(options), subset.load_font(font(), options)
    subsetter.populate(unicodes=[*implied, *map(ord, characters)])
    subsetter.subset(whole)
    subset.save_font(whole, path, options)


def _parts(tex: str) -> list[str]:
    """Formulas that stand side by side, so that a narrow page can put one under the other."""
    parts = [part for part in tex.split(r"\qquad") if part.strip()]
    pairs = [("{", "}"), (r"\left", r"\right"), (r"\begin", r"\end")]
    return parts if all(part.count(a) == part.count(b) for part in parts for a, b in pairs) else [tex]


def _mathml(tex: str, block: bool) -> str:
    for pattern, replacement in PLAINER.items():
        tex = re.sub(pattern, replacement, tex)
    root = ElementTree.fromstring(convert(tex, display="block" if block else "inline"))
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
        if re.match(r"\\[a-zA-Z]", element.text or ""):
            raise ValueError(f"unknown command {element.text}")
        if element.tag == "msup" and element[1].text in ("′", "″", "‴"):
            element.tag = "mrow"  # the font's primes are raised already
        if element.text in SIGNS and element.tag != "mtext":
            element.tag, element.text = SIGNS[element.text]
    for row in root.iter():
        if row.tag not in SCRIPTED:
            _space_as_tex_does(list(row))
    return ElementTree.tostring(root, encoding="unicode", short_empty_elements=False)


def _space_as_tex_does(row: list[Element]) -> None:
    """The converter writes a flat row, in which a browser takes every sign for a binary operator."""
    cores = [item[0] if item.tag in SCRIPTED else item for item in row]
    after_operand = False
    for item, core, following in zip(row, cores, [*cores[1:], None], strict=False):
        text = core.text or ""
        if core.tag in ("mi", "mo") and re.fullmatch(r"[a-zA-Z]{2,}", text):  # sin, max, \operatorname
            apart = following is not None and following.text not in OPENING | CLOSING | {","}
            core.tag = "mo"
            core.attrib |= {"lspace": THIN if after_operand else "0", "rspace": THIN if apart else "0"}
            if text in WITH_LIMITS and item.tag == "msub":
                item.tag = "munder"
                core.set("movablelimits", "true")
        elif core.tag == "mo" and (
            len(row) == 1 or text in UNSPACED or (text in "+−±∗" and not after_operand)
        ):
            core.attrib |= {"lspace": "0", "rspace": "0"}
        if core.tag == "mo" and "minsize" not in core.attrib and "form" not in core.attrib:
            core.attrib.setdefault("stretchy", "false")  # as in TeX, only \left and \big make a bracket grow
        after_operand = core.tag != "mo" or text in CLOSING | {"|", "‖", "∞", "…"}
