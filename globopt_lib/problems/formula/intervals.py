"""A typed box, such as "[-3, 3] x [0, 2pi]", "[-3, 3]^2", "-3..3" or "-3 <= x <= 3, y in [0, 1]"."""

import math
from typing import TypeAlias

from .parser import CLOSING, DECIMAL_COMMA, Parser
from .program import run
from .source import MAX_VARIABLES, Source
from .tokens import Token, tokenize

Side: TypeAlias = tuple[float, float]

_FORMS = "Write the box as in [-3, 3] x [0, 1], or -3 <= x <= 3, 0 <= y <= 1."
_SEPARATORS = (",", ";", "*", "times")


def read_box(source: Source) -> tuple[list[Side], list[str]]:
    """The intervals, and their variables if the text names them."""
    reader = _BoxParser(source, tokenize(source, None))
    sides = reader.box()
    if 0 < len(reader.labels) < len(sides):
        raise source.mistake(0, len(source.text), "name the variable of every interval, or of none.")
    return sides, reader.labels


class _BoxParser(Parser):
    """The ends of intervals are formulas without variables."""

    def __init__(self, source: Source, tokens: list[Token]) -> None:
        super().__init__(source, tokens)
        self.labels: list[str] = []
        self.begun = 0  # where the current interval starts
        self.depths: list[int] = []
        depth, dots = 0, max((i for i, token in enumerate(tokens) if token.kind == ".."), default=0)
        for i, token in enumerate(tokens):
            depth -= token.kind in CLOSING.values()
            self.depths.append(depth)
            depth += token.kind in CLOSING
            if token.value == "×" and depth == 0 and i < dots:
                tokens[i] = token._replace(kind="times")  # in 0..1 × 2..3, not a product of numbers

    def factor_follows(self) -> bool:
        return self.peek().kind != "variable" and super().factor_follows()

    def expect(self, *kinds: str) -> Token:
        if token := self.take(*kinds):
            return token
        if self.peek().kind == "end" and self.open:
            raise self.mistake("a closing bracket is missing.")
        self.blame_decimal_comma()
        raise self.mistake(
            f"{'more is needed' if self.peek().kind == 'end' else 'this does not fit'}. {_FORMS}"
        )

    def blame_decimal_comma(self) -> None:
        """In an interval that makes no sense, a comma between digits is the likely cause."""
        for at in range(self.begun, self.at + 1):
            if self.is_decimal_comma(at):
                raise self.mistake(DECIMAL_COMMA, self.tokens[at])

    def box(self) -> list[Side]:
        outer = {t.kind for t, depth in zip(self.tokens, self.depths, strict=True) if depth == 0}
        if (
            "," in outer
            and not self.opens_interval(0)
            and not outer & {"..", ":", "<", ">", "variable", "in"}
        ):
            sides = [self.pair(",")]  # only a lone interval may go without brackets: "0,5; 1,5" is not two
        else:
            sides = self.intervals()
        self.expect("end")
        return sides

    def intervals(self) -> list[Side]:
        sides = self.item()
        while self.separator() or self.opens_interval(self.at):
            if self.peek().kind in ("end", *CLOSING.values()):
                break
            sides += self.item()
            if len(sides) > MAX_VARIABLES:
                raise self.mistake(f"a box may have at most {MAX_VARIABLES} variables.", self.peek(-1))
        return sides

    def separator(self) -> bool:
        if self.peek().value == "x" and self.peek(1).kind not in ("in", "=", ":", "<", ">", ",", "end"):
            return bool(self.take("variable"))
        comma = self.take(*_SEPARATORS)
        if comma and self.peek().value == "and":
            self.take(";")
        return bool(comma)

    def opens_interval(self, at: int) -> bool:
        """Whether a bracket here holds intervals or their ends, unlike that of (1 + 2)..4."""
        if self.tokens[at].kind not in CLOSING:
            return False
        for token, depth in zip(self.tokens[at + 1 :], self.depths[at + 1 :], strict=True):
            if depth <= self.depths[at]:
                break
            if token.kind in (",", ";", ".."):
                return True
        return self.tokens[at].kind == "["

    def item(self) -> list[Side]:
        if not self.is_decimal_comma(self.at - 1):
            self.begun = self.at
        if "variable" in (self.peek().kind, self.peek(self.peek().kind == "(").kind):
            return self.membership()
        if self.opens_interval(self.at):
            return self.bracketed()
        if self.take("|"):
            names = self.names()
            self.expect("|")
            self.expect("<")
            first = self.peek()
            radius = self.number()
            return self.label(names, [self.side(first, -radius, radius)])
        first = self.peek()
        one = self.number()
        sign = self.expect("..", ":", "<", ">")
        if sign.kind in ("..", ":"):
            return [self.side(first, one, self.number())]
        names = self.names()
        self.expect(sign.kind)
        low, high = (one, self.number()) if sign.kind == "<" else (self.number(), one)
        return self.label(names, [self.side(first, low, high)])

    def membership(self) -> list[Side]:
        """Names and then their intervals, as in "x, y in [0, 1]"."""
        bracket = self.take("(")
        names = self.names()
        if bracket:
            self.expect(")")
        self.expect("in", "=", ":")
        if not self.opens_interval(self.at):
            return self.label(names, [self.pair("..", ":")])
        sides = self.bracketed()
        while self.peek().value in ("x", "×", "*") and self.opens_interval(self.at + 1):
            self.at += 1
            sides += self.bracketed()
        if len(sides) > 1 and [name.value for name in names] == ["x"]:
            return sides  # x is the whole point
        return self.label(names, sides)

    def bracketed(self) -> list[Side]:
        """[0, 1], or a list of intervals, with its power."""
        self.begun = self.at
        with self.inside(self.expect(*CLOSING).kind):
            sides = self.intervals() if self.opens_interval(self.at) else [self.pair(",", ";", "..", ":")]
            self.expect(*CLOSING.values())  # any will do: an open end counts as closed
        self.begun = self.at
        return sides * self.repeats(len(sides))

    def repeats(self, size: int) -> int:
        count = self.take("raised")
        if self.peek().kind == "^" and self.peek(1).value in ("d", "n"):
            self.at += 2
        elif not count and self.peek().kind in ("^", "*") and self.peek(1).kind == "number":
            self.at += 1
            count = self.take("number")
        if count and not (1 <= count.value * size <= MAX_VARIABLES and count.value.is_integer()):
            raise self.mistake(f"a box has a whole number of variables, from 1 to {MAX_VARIABLES}.", count)
        return int(count.value) if count else 1

    def pair(self, *separators: str) -> Side:
        first, low = self.peek(), self.number()
        comma, at = self.expect(*separators), self.at
        high = self.number()
        # "0,5-3" may mean from 0.5 to 3.
        if self.is_decimal_comma(at - 1) and any(token.kind == "-" for token in self.tokens[at : self.at]):
            raise self.mistake(DECIMAL_COMMA, comma)
        return self.side(first, low, high)

    def number(self) -> float:
        start = self.at
        steps = self.sum()
        for token in self.tokens[start : self.at]:
            if token.kind == "variable":
                raise self.mistake(f"the end of an interval must be a finite number. {_FORMS}", token)
        return float(run(tuple(steps), {}))

    def side(self, first: Token, low: float, high: float) -> Side:
        if low <= high and math.isfinite(high - low):
            return low, high
        if self.peek().kind in (",", ";", ".."):
            self.blame_decimal_comma()
        advice = "the smaller end comes first" if low > high else "an interval must be finite"
        raise self.source.mistake(first.start, self.peek(-1).end, f"{advice}; got {low:g} to {high:g}.")

    def names(self) -> list[Token]:
        names = [self.expect("variable")]
        while self.peek().kind == "," and self.peek(1).kind == "variable":
            self.at += 1
            names.append(self.expect("variable"))
        return names

    def label(self, names: list[Token], sides: list[Side]) -> list[Side]:
        if len(sides) not in (1, len(names)):
            raise self.mistake(f"give one interval, or one for each variable; got {len(sides)}.", names[0])
        for name in names:
            if name.value in self.labels:
                raise self.mistake("this variable has an interval already.", name)
            self.labels.append(name.value)
        return sides * len(names) if len(sides) == 1 else sides
