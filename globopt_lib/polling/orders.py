"""The three polling orders of section 6.1."""

import numpy as np

ORDERS = ("dynamic", "random", "cyclic")


class Order:
    """The order in which a poll tries the m directions."""

    def __init__(self, polling: str, m: int, rng: np.random.Generator) -> None:
        self.polling, self.rng, self.indices = polling, rng, list(range(m))

    def next_poll(self) -> list[int]:
        if self.polling == "random":
            self.rng.shuffle(self.indices)
        return self.indices

    def succeeded(self, place: int) -> None:
        """Dynamic polling tries the winner first next time. Cyclic polling goes on just after it."""
        if self.polling == "dynamic":
            self.indices.insert(0, self.indices.pop(place))
        elif self.polling == "cyclic":
            self.indices = self.indices[place + 1 :] + self.indices[: place + 1]
