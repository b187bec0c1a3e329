"""Arithmetic in the field with 2^m elements, on which the BCH codes are built."""

from functools import cache

import numpy as np

# A primitive polynomial for each m, with its coefficients as binary digits: 0o13 is z³ + z + 1.
PRIMITIVE = {3: 0o13, 4: 0o23, 5: 0o45, 6: 0o103, 7: 0o211, 8: 0o435}


class Field:
    """An element is an integer below 2^m. Addition is XOR, and every element but 0 is a power of α = 2."""

    def __init__(self, m: int) -> None:
        self.order = 2**m - 1
        self._powers = [1]
        while len(self._powers) < self.order:
            doubled = 2 * self._powers[-1]
            self._powers.append(doubled ^ PRIMITIVE[m] if doubled > self.order else doubled)
        self.powers = np.array(self._powers)
        self.log = {element: exponent for exponent, element in enumerate(self._powers)}

    def times(self, a: int, b: int) -> int:
        return self._powers[(self.log[a] + self.log[b]) % self.order] if a and b else 0

    def inverse(self, a: int) -> int:
        return self._powers[-self.log[a] % self.order]


@cache
def field(m: int) -> Field:
    return Field(m)
