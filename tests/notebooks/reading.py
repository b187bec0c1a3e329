"""Taking a notebook at its word: its functions, its cells and its explorers, without a kernel."""

import ast
import dis
import linecache
from functools import cache
from types import CodeType

import nbformat

from globopt_lib.explorers.explorer import Explorer
from tools.catalogue import notebooks_matching


class Notebook:
    """`Notebook("02")`. Cells are named by their ids. Only the earlier statements that one needs are run."""

    def __init__(self, prefix):
        (self.path,) = notebooks_matching([prefix])
        self.cells = nbformat.read(self.path, as_version=4).cells
        self._explorers = {}

    def cell(self, id):
        by_id = {cell.id: cell for cell in self.cells}
        assert id in by_id, f"{self.path.name} has no cell {id!r}"
        return by_id[id]

    def tagged(self, tag):
        return [cell for cell in self.cells if tag in cell.metadata.get("tags", [])]

    def function(self, name):
        """A function or class from a method cell."""
        cells = [c for c in self.tagged("method") if any(name in _bound(s) for s in _statements(c.source))]
        assert len(cells) == 1, f"{len(cells)} method cells define {name}"
        return self._run(self._before(cells[0]) + _statements(cells[0].source), {name})[name]

    def run(self, id):
        """Run one cell. Returns its names, with the value of a last expression as "_"."""
        own = _statements(self.cell(id).source)
        names = self._run(self._before(self.cell(id)), set().union(*map(_used, own)))
        for statement in own:
            names["_"] = eval(statement, names)
        return names

    def explorer(self, id, **setting):
        """The cell's explorer as it starts, then moved to a setting that the cell's metadata names."""
        named = self.cell(id).metadata.get("globopt", {}).get("named", [])
        assert not setting or setting in named, f"list {setting} under globopt.named in the cell {id!r}"
        if id not in self._explorers:
            explorer = self.run(id)["_"]
            assert isinstance(explorer, Explorer), f"the cell {id!r} does not end in an explorer"
            self._explorers[id] = explorer
        self._explorers[id].reset()
        return self._explorers[id].set(**setting)

    def _before(self, cell):
        """Without the solutions, since a copy to hand out has none."""
        earlier = [c for c in self.cells[: self.cells.index(cell)] if c not in self.tagged("solution")]
        return [s for c in earlier if c.cell_type == "code" for s in _statements(c.source)]

    def _run(self, statements, needed):
        chosen = []
        while (found := [s for s in statements if _bound(s) & needed]) != chosen:
            chosen, needed = found, needed.union(*(_used(s) - _bound(s) for s in found))
        names = {"__name__": "__main__"}
        for statement in chosen:
            exec(statement, names)
        return names


@cache
def _statements(source):
    """Each compiled alone, with its source kept where `inspect` looks for it."""
    file = f"<cell {hash(source)}>"
    linecache.cache[file] = (len(source), None, (source + "\n").splitlines(keepends=True), file)
    return [
        compile(ast.Expression(node.value), file, "eval")
        if isinstance(node, ast.Expr)
        else compile(ast.Module([node], []), file, "exec")
        for node in ast.parse(source).body
    ]


def _bound(code):
    return {i.argval for i in dis.get_instructions(code) if i.opname in ("STORE_NAME", "STORE_GLOBAL")}


def _used(code):
    own = {i.argval for i in dis.get_instructions(code) if i.opname in ("LOAD_NAME", "LOAD_GLOBAL")}
    return own.union(*(_used(inner) for inner in code.co_consts if isinstance(inner, CodeType)))
