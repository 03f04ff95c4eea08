"""Write out a piece of source as the tokens that bear on what it computes.

Comments, docstrings, layout, messages, the names of local variables and the types of arguments
are left out. The tokens are the same in every version of Python.
"""

import ast
import builtins
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

_IGNORED_FIELDS = {"ctx", "kind", "type_comment"}
_TELLS = {"warn", "add_note", "print"}  # calls that only pass a message on


class Hint(NamedTuple):
    """Something that a type annotation names."""

    meaning: Any


def does_something(node: object) -> bool:
    """Tell a statement from a docstring, an import, or a message that is only passed on."""
    if isinstance(node, ast.Expr):
        is_told = _is_telling(node.value) and not _effects(node.value)
        return not (isinstance(node.value, ast.Constant) or is_told)
    return not isinstance(node, ast.Import | ast.ImportFrom)


def _is_telling(node: ast.AST) -> bool:
    called = node.func if isinstance(node, ast.Call) else None
    return getattr(called, "attr", getattr(called, "id", None)) in _TELLS


def _effects(node: ast.AST) -> list[ast.AST]:
    """Find the calls inside a message, since one may draw a random number, for instance."""
    found: list[ast.AST] = []
    for child in ast.iter_child_nodes(node):
        found += [child] if isinstance(child, ast.Call | ast.NamedExpr) else _effects(child)
    return found


class Speller:
    """Spells one top-level statement.

    ``meanings`` says what ``name`` or ``module.name`` refers to outside the statement, and
    gives None for any other expression. Those meanings become tokens, in place of the name.
    """

    def __init__(self, meanings: Callable[[ast.AST], list[Any] | None]) -> None:
        self._meanings = meanings
        self._locals: dict[str, int] | None = None  # None outside a function

    def spell(self, node: Any, in_raise: bool = False) -> Iterator[Any]:
        """Yield the tokens of a node, of a list of nodes, or of a field's plain value."""
        if isinstance(node, list):
            for item in filter(does_something, node):
                yield from self.spell(item, in_raise)
        elif not isinstance(node, ast.AST):
            yield ascii(node)
        elif in_raise and _is_text(node):
            yield "message"
        elif _is_telling(node):
            yield from ("told(", *self.spell(_effects(node)), ")")
        elif isinstance(node, ast.JoinedStr):  # Python 3.12 may add empty pieces
            pieces = [piece for piece in node.values if getattr(piece, "value", None) != ""]
            yield from ("f(", *self.spell(pieces), ")")
        elif isinstance(node, ast.Name) and node.id in (self._locals or {}):
            yield f"local {(self._locals or {})[node.id]}"
        elif (meanings := self._meanings(node)) is not None:
            yield from (f"name {vars(node).get('id') or vars(node)['attr']}", *meanings)
        elif isinstance(node, ast.FunctionDef) and self._locals is None:
            self._locals = self._number_locals(node)
            yield from self._fields(node, in_raise)
            self._locals = None
        else:
            yield from self._fields(node, in_raise or isinstance(node, ast.Raise))

    def _fields(self, node: ast.AST, in_raise: bool) -> Iterator[Any]:
        yield f"{type(node).__name__}("
        for field, value in ast.iter_fields(node):
            if field in _IGNORED_FIELDS or value is None or value == []:
                continue
            # Outside a function an annotation can matter, as `KW_ONLY` does in a dataclass.
            if field in ("annotation", "returns") and self._locals is not None:
                yield from (Hint(t) for t in self.spell(value) if not isinstance(t, str))
            else:
                yield from (f"{field}=", *self.spell(value, in_raise))
        yield ")"

    def _number_locals(self, function: ast.FunctionDef) -> dict[str, int]:
        """Number the variables whose names can mean nothing to any other code."""
        stored, named = [], set(vars(builtins))
        for node in ast.walk(function):
            if isinstance(node, ast.Name):
                if node.id in ("locals", "eval", "exec"):
                    return {}
                if isinstance(node.ctx, ast.Store) and not self._meanings(node):
                    stored.append(node.id)
            elif isinstance(node, ast.arg):  # a caller may pass it by name
                named.add(node.arg)
            elif isinstance(node, ast.Global | ast.Nonlocal):
                named.update(node.names)
            elif isinstance(name := getattr(node, "name", None), str):  # `def`, `except … as`
                named.add(name)
        return {name: k for k, name in enumerate(dict.fromkeys(stored)) if name not in named}


def _is_text(node: ast.AST) -> bool:
    if isinstance(node, ast.Constant):
        return isinstance(node.value, str)
    return isinstance(node, ast.JoinedStr)
