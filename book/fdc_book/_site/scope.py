"""Giving a cell the names that the cells above it define.

Every run starts afresh, so its result depends on the code in the page and not on the order in
which buttons were pressed. To keep that quick, only the statements that the cell needs are run.
"""

import ast
import builtins
import functools
import re
import symtable
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple


class Statement(NamedTuple):
    """A statement at the top level of a cell, with the global names that it uses and sets."""

    code: str
    reads: set[str]
    writes: set[str]
    calls: set[str]  # whose methods it calls for their effect, as in rows.append(x)
    imports: bool = False
    cell: int = 0  # which of the cells above it is in


@functools.lru_cache(maxsize=256)
def statements(cell: str) -> list[Statement]:
    """Split a cell up. One that Python cannot read stays whole, and fails when it is run.

    >>> [(sorted(s.reads), sorted(s.writes)) for s in statements("y = 2 * x; z[0] = y")]
    [(['x'], ['y']), (['y', 'z'], ['z'])]
    """
    try:
        return [_statement(part) for node in ast.parse(cell).body for part in _parts(node)]
    except (SyntaxError, ValueError):
        assigned = " ".join(re.findall(r"^(?:def \w+|[\w, ]+=)", cell, re.MULTILINE))
        return [Statement(cell, set(), set(re.findall(r"\w+", assigned)), set())]


def _parts(node: ast.stmt) -> list[ast.stmt]:
    """Split an import of several names, of which the browser may have only some."""
    if isinstance(node, ast.Import):
        return [ast.Import([name]) for name in node.names]
    if isinstance(node, ast.ImportFrom):
        return [ast.ImportFrom(node.module, [name], node.level) for name in node.names]
    return [node]


class _AsGenerators(ast.NodeTransformer):
    def visit(self, node: ast.AST) -> ast.AST:
        node = self.generic_visit(node)
        if isinstance(node, ast.DictComp):
            return ast.GeneratorExp(ast.Tuple([node.key, node.value]), node.generators)
        if isinstance(node, ast.ListComp | ast.SetComp):
            return ast.GeneratorExp(node.elt, node.generators)
        return node


def _statement(node: ast.stmt) -> Statement:
    code = ast.unparse(node)
    # Python 3.12 and later count a comprehension's variables as global, but no generator's.
    table = symtable.symtable(ast.unparse(_AsGenerators().visit(ast.parse(code))), "", "exec")
    reads = set(_globals_read(table))
    writes = {s.get_name() for s in table.get_symbols() if s.is_assigned() or s.is_imported()}
    calls: set[str] = set()
    if not isinstance(node, ast.FunctionDef | ast.ClassDef):
        for part in ast.walk(node):
            if isinstance(part, ast.AugAssign):
                reads |= _owner(part.target)
            elif isinstance(part, ast.Subscript | ast.Attribute):
                writes |= _owner(part) if isinstance(part.ctx, ast.Store) else set()
            elif isinstance(part, ast.Expr) and isinstance(part.value, ast.Call):
                called = part.value.func
                calls |= _owner(called) if isinstance(called, ast.Attribute) else set()
    return Statement(code, reads, writes, calls, isinstance(node, ast.Import | ast.ImportFrom))


def _globals_read(table: symtable.SymbolTable) -> Iterator[str]:
    yield from (
        s.get_name() for s in table.get_symbols() if s.is_referenced() and s.is_global()
    )
    for child in table.get_children():
        yield from _globals_read(child)


def _owner(node: ast.expr) -> set[str]:
    """Return the name at the start of an expression such as ``run.X[0]``."""
    while isinstance(node, ast.Subscript | ast.Attribute):
        node = node.value
    return {node.id} if isinstance(node, ast.Name) else set()


def _inputs(cell: str) -> set[str]:
    """Return the names that a cell uses before it has set them."""
    inputs: set[str] = set()
    own: set[str] = set()
    for statement in statements(cell):
        inputs |= statement.reads - own
        own |= statement.writes
    return inputs


def needed(cell: str, above: Sequence[str]) -> list[Statement]:
    """Return the statements above a cell that set a name which it uses, however indirectly."""
    wanted = _inputs(cell)
    earlier = [s._replace(cell=k) for k, code in enumerate(above) for s in statements(code)]
    imported = {name for s in earlier if s.imports for name in s.writes}  # calls leave them be
    while True:
        chosen = [s for s in earlier if (s.writes | (s.calls - imported)) & wanted]
        more = {name for s in chosen for name in s.reads} - wanted
        if not more:
            return chosen
        wanted |= more


def basis(cell: str, above: Sequence[str]) -> dict[str, list[Any]]:
    """Say what a cell's result rests on: some of the cells above, and the chapter's own names.

    >>> basis("print(np.sqrt(y))", ["import numpy as np", "x = 1", "z = 2", "y = x"])
    {'used': [0, 1, 3], 'names': ['x', 'y']}
    """
    chosen = needed(cell, above)
    names = _inputs(cell).union(*(s.reads for s in chosen))
    names = names.difference(dir(builtins), *(s.writes for s in chosen if s.imports))
    return {"used": sorted({s.cell for s in chosen}), "names": sorted(names)}


class Failure(NamedTuple):
    """Why a name has no value: the statement that should have set it, and the first error."""

    statement: Statement
    cause: Exception


def prepare(cell: str, above: Sequence[str], names: dict[str, Any]) -> dict[str, Failure]:
    """Put what `cell` needs into `names`. Return the failure behind each missing name."""
    failures: dict[str, Failure] = {}
    for statement in needed(cell, above):
        try:
            exec(compile(statement.code, "<a cell above>", "exec"), names)
        except Exception as error:
            earlier = failures.get(str(error.name)) if type(error) is NameError else None
            for name in statement.writes:  # an older value would be a wrong one
                names.pop(name, None)
                failures[name] = Failure(statement, earlier.cause if earlier else error)
    return failures
