"""python -m benchmarks [NAME [ARGUMENT ...]]: one benchmark, or all."""

import importlib
import pkgutil
import sys
from pathlib import Path

names = [
    found.name for found in pkgutil.iter_modules([str(Path(__file__).parent)]) if found.name != "__main__"
]
for name in sys.argv[1:2] or names:
    if name not in names:
        raise SystemExit(f"There is no benchmark {name!r}. Choose from: {', '.join(names)}.")
    module = importlib.import_module(f"benchmarks.{name}")
    if hasattr(module, "main"):
        print(f"\n## {name}: {module.__doc__.splitlines()[0]}\n", flush=True)
        module.main(*sys.argv[2:])
