"""Hash what built-in code does, wherever it is kept and however it is commented.

The hash of a function covers its `syntax`, and that of the functions, classes and constants
that it names, and so on. A class named in a signature counts too, since the function may call
its methods. The names of built-in modules do not count, and nor does anything in a module that
declares ``CHANGES_NO_NUMBER = True``.
"""

import ast
import hashlib
import types
import uuid
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from fdc._utils import sources
from fdc._utils.syntax import Hint, Speller, does_something

_THIS_PROCESS = uuid.uuid4().hex[:16]
_LOOSE = ""  # stands for a file's statements that define no name, such as `TABLE[0] = 1`


class _Definition(NamedTuple):
    file: Path
    name: str


def has_code_hash(thing: Any) -> bool:
    """Tell whether ``thing`` is a built-in module, or a top-level function or class of one."""
    thing = sources.unwrap(thing)
    if isinstance(thing, types.FunctionType | type):
        return sources.is_built_in(thing) and _name(thing).isidentifier()
    return isinstance(thing, types.ModuleType) and sources.is_built_in(thing)


def code_hash(thing: Any) -> str:
    """Hash a built-in function or class. A module gives the hash of its whole package.

    If a file has been edited since it was imported, the hash belongs to this process alone.
    """
    thing, file = sources.unwrap(thing), sources.file_of(thing)
    if file is None or not has_code_hash(thing):
        raise TypeError(f"{thing!r} is not defined at the top level of a built-in module")
    try:
        if isinstance(thing, types.ModuleType):
            digest, files = _hash_package(sources.package_of(file))
        else:
            digest, files = _hash(_Definition(file, _name(thing)))
    except (OSError, SyntaxError, KeyError):  # its file has gone, or is half written
        return _THIS_PROCESS
    return _THIS_PROCESS if sources.edited_since_import(*files) else digest


def _name(thing: Any) -> str:
    return thing.__qualname__ if isinstance(thing, type) else thing.__code__.co_qualname


@cache
def _hash_package(folder: Path) -> tuple[str, set[Path]]:
    found = (d for file in sources.python_files(folder) for d in _everything(file))
    return _hash(*sorted(found, key=lambda d: (d.name, d.file)))


@cache
def _hash(*roots: _Definition) -> tuple[str, set[Path]]:
    """Hash all that some definitions reach, each known by the order in which it is met."""
    digest, queue, hinted = hashlib.sha256(), list(roots), set[_Definition]()
    place = {definition: k for k, definition in enumerate(queue)}

    def number(definition: _Definition) -> int:
        if definition not in place:
            place[definition] = len(queue)
            queue.append(definition)
        return place[definition]

    for definition in queue:  # which grows
        for token in _tokens(definition):
            if isinstance(token, Hint):
                hinted |= _classes(token.meaning)
            else:
                text = number(token) if isinstance(token, _Definition) else token
                digest.update(f"{text} ".encode())
        if definition == queue[-1]:  # last, so that the order of the hints does not matter
            for named in sorted(hinted, key=lambda d: (d.name, d.file)):
                number(named)
    return digest.hexdigest()[:16], {definition.file for definition in queue}


@cache
def _classes(definition: _Definition) -> frozenset[_Definition]:
    """Find the built-in classes that a type stands for, through any aliases."""
    statements = _read(definition.file).statements[definition.name]
    if any(isinstance(statement, ast.ClassDef) for statement in statements):
        return frozenset([definition])
    named = {t for t in _tokens(definition) if isinstance(t, _Definition) and t.name != _LOOSE}
    is_alias = all(isinstance(s, ast.Assign | ast.AnnAssign) for s in statements)
    return frozenset().union(*map(_classes, named - {definition} if is_alias else ()))


class _Module(NamedTuple):
    """A file's top-level statements by the names that they define, and its imports."""

    statements: dict[str, list[ast.stmt]]
    imports: dict[str, list[str]]  # from the name that is bound to the full dotted name


@cache
def _read(file: Path) -> _Module:
    tree, statements, imports = (
        ast.parse(file.read_bytes()),
        defaultdict(list),
        defaultdict(list),
    )
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            for alias in node.names:
                imports[alias.asname or alias.name].append(f"{node.module}.{alias.name}")
        elif isinstance(node, ast.Import):
            for alias in node.names:
                top = alias.name.partition(".")[0]
                imports[alias.asname or top].append(alias.name if alias.asname else top)
    for statement in filter(does_something, tree.body):
        for name in sorted(set(_names_defined(statement))) or [_LOOSE]:
            statements[name].append(statement)
    return _Module(dict(statements), dict(imports))


def _names_defined(node: ast.AST) -> Iterator[str]:
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        yield node.name
        if isinstance(node, ast.FunctionDef) and ast.Call in map(type, node.decorator_list):
            yield _LOOSE  # it may be registered in another's place, as by Numba's `overload`
    elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
        yield node.id
    elif isinstance(node, ast.Expr | ast.Attribute | ast.Subscript):
        if not isinstance(getattr(node, "ctx", None), ast.Load):  # a call, or a change in place
            yield _LOOSE
    else:
        for child in ast.iter_child_nodes(node):
            yield from _names_defined(child)


@cache
def _tokens(definition: _Definition) -> list[str | _Definition | Hint]:
    file, statements = definition.file, _read(definition.file).statements

    def meanings(node: ast.AST) -> list[_Definition | str] | None:
        if (found := _meanings(node, file)) is None:
            return None
        each = (d for m in found for d in (_everything(m) if isinstance(m, Path) else [m]))
        return [d for d in each if isinstance(d, str) or _can_change_a_number(d.file)]

    tokens = list(Speller(meanings).spell(statements[definition.name]))
    return [*tokens, _Definition(file, _LOOSE)] if _LOOSE in statements else tokens


def _can_change_a_number(file: Path) -> bool:
    return "CHANGES_NO_NUMBER" not in _read(file).statements


Meaning = (
    _Definition | Path | str
)  # built-in code, a built-in module, or another library's name


def _meanings(node: ast.AST, file: Path) -> list[Meaning] | None:
    """Say what ``name`` or ``built_in_module.name`` may refer to. Anything else gives None."""
    if isinstance(node, ast.Name):
        return _look_up(file, node.id)
    if isinstance(node, ast.Attribute):
        owners = _meanings(node.value, file) or []
        if len(owners) == 1 and isinstance(owners[0], Path):
            return _member(owners[0], node.attr) or None
    return None


def _look_up(file: Path, name: str) -> list[Meaning]:
    module = _read(file)
    found: list[Meaning] = [_Definition(file, name)] if name in module.statements else []
    for dotted in dict.fromkeys(module.imports.get(name, ())):
        found += _imported(dotted, file)
    return found


def _imported(dotted: str, file: Path) -> list[Meaning]:
    top, *names = dotted.split(".")
    for package in (sources.PACKAGE, sources.package_of(file)):
        if package is not None and package.name == top:
            found: list[Meaning] = [package / "__init__.py"]
            for name in names:
                found = [m for f in found if isinstance(f, Path) for m in _member(f, name)]
            return found
    return [dotted]


@cache
def _member(module: Path, name: str) -> list[Meaning]:
    if module.name == "__init__.py":
        for file in (module.with_name(f"{name}.py"), module.parent / name / "__init__.py"):
            if file in sources.python_files(module.parent):
                return [file]
    return _look_up(module, name)


def _everything(file: Path) -> list[_Definition]:
    return [_Definition(file, name) for name in sorted(_read(file).statements)]
