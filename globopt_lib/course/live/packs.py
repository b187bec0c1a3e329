"""Frames as script files, which a page can load even from the disk, where it may fetch nothing else."""

import base64
import hashlib
import json
from pathlib import Path
from typing import Any

SIZE = 200_000  # bytes: enough for a few dozen neighbours, and quick on a phone


class Packs:
    """Numbered files in `folder`. An item that many frames share is stored once."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.count = folder, 0
        self._open: dict[str, str] = {}
        self._places: dict[str, int] = {}

    def add(self, item: Any) -> tuple[str, int]:
        """Its key and its file's number. An image becomes Base64."""
        text = json.dumps(base64.b64encode(item).decode() if isinstance(item, bytes) else item)
        key = hashlib.sha256(text.encode()).hexdigest()[:12]
        if key not in self._places:
            if sum(map(len, self._open.values())) > SIZE:
                self.flush()
            self._open[key], self._places[key] = text, self.count
        return key, self._places[key]

    def flush(self) -> None:
        items = ",\n".join(f'"{key}": {text}' for key, text in self._open.items())
        script = f"document.currentScript.items = {{\n{items}\n}};\n"
        (self.folder / f"{self.count}.js").write_text(script, encoding="ascii")
        self._open, self.count = {}, self.count + 1
