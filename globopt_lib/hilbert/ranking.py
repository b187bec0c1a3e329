"""A table of values whose least entry is found in logarithmic time."""

from heapq import heapify, heappop, heappush
from typing import Any

Entry = tuple[Any, ...]


class Ranking:
    """A heap in which an item's value can change. Outdated entries are dropped when they surface."""

    def __init__(self) -> None:
        self.entries: dict[int, Entry] = {}
        self._heap: list[Entry] = []

    def set(self, item: int, value: float, tie_break: float = 0.0) -> None:
        self.entries[item] = entry = (value, tie_break, item)
        heappush(self._heap, entry)
        if len(self._heap) > 3 * len(self.entries) + 64:  # keeps memory proportional to the items
            self._heap = list(self.entries.values())
            heapify(self._heap)

    def discard(self, item: int) -> None:
        self.entries.pop(item, None)

    def least(self) -> Entry:
        """(value, tie_break, item). There must be an item."""
        heap, entries = self._heap, self.entries
        while entries.get(heap[0][2]) is not heap[0]:
            heappop(heap)
        return heap[0]
