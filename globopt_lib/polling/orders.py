"""The three polling orders of section 6.1, and two more readings of the dynamic one."""

import numpy as np

ORDERS = ("dynamic", "random", "cyclic")
READINGS = ("dynamic", "sid-psm", "swap")  # all try the last winner first, and differ in what follows
POLLINGS = (*ORDERS, *READINGS[1:])


class Order:
    """The order in which a poll tries the m directions."""

    def __init__(self, polling: str, m: int, rng: np.random.Generator) -> None:
        self.polling, self.rng, self.indices = polling, rng, list(range(m))

    def next_poll(self) -> list[int]:
        if self.polling == "random":
            self.rng.shuffle(self.indices)
        return self.indices

    def succeeded(self, place: int) -> None:
        """Reorder after the direction at this place of the poll has won."""
        indices = self.indices
        if self.polling == "dynamic":  # the others follow by how lately they won
            indices.insert(0, indices.pop(place))
        elif self.polling == "sid-psm":  # the others follow as they are stored
            self.indices = [indices.pop(place), *sorted(indices)]
        elif self.polling == "swap":
            indices[0], indices[place] = indices[place], indices[0]
        elif self.polling == "cyclic":
            self.indices = indices[place + 1 :] + indices[: place + 1]
