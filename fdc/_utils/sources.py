"""Which code is built in, where its files are, and whether they have changed."""

import hashlib
import sys
import time
import types
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

CHANGES_NO_NUMBER = True  # so an edit here keeps stored runs: see `code_hash`
PACKAGE = Path(__file__).resolve().parents[1]
CORE = ("_utils", "_evaluation", "_method")  # the folders that any compiled code may call

_IMPORTED_AT = time.time()
_packages = {PACKAGE}


def register(init_file: str) -> None:
    """Count another package's code as built in, given its ``__init__.py``.

    Its compiled kernels are trusted to keep within their arrays, and its runs are identified by
    its source alone. So its functions must not depend on state that changes at run time.
    """
    _packages.add(Path(init_file).resolve().parent)
    package_of.cache_clear()


def unwrap(function: Any) -> Any:
    """Return the Python function inside a compiled one, whether Numba is on or off."""
    function = getattr(function, "py_func", function)
    if isinstance(function, types.FunctionType) and _is_numpy_errstate(function):
        return vars(function)["__wrapped__"]
    return function


def _is_numpy_errstate(function: types.FunctionType) -> bool:
    return function.__code__.co_qualname.startswith("errstate.")


def file_of(thing: Any) -> Path | None:
    """Return the built-in file that defines a module, function, class or object's class."""
    thing = unwrap(thing)
    if isinstance(thing, types.FunctionType):  # whose `__module__` a wrapper may have copied
        return _built_in(thing.__globals__.get("__file__"))
    if not isinstance(thing, types.ModuleType):
        thing = sys.modules.get((thing if isinstance(thing, type) else type(thing)).__module__)
    return _built_in(getattr(thing, "__file__", None))


def _built_in(name: str | None) -> Path | None:
    return _resolved(name) if name and package_of(_resolved(name)) else None


@cache
def _resolved(name: str) -> Path:
    return Path(name).resolve()


@cache
def package_of(file: Path) -> Path | None:
    """Return the folder of the built-in package that holds a file."""
    return next((package for package in _packages if file.is_relative_to(package)), None)


def is_built_in(function: Any) -> bool:
    """Tell whether some code comes with this library, and is not a user's."""
    return file_of(function) is not None


def part_of(function: Callable[..., Any]) -> str:
    """Name the library's top-level folder or file that defines ``function``.

    Code from outside the library may call any of it, and gives the whole, ``""``.
    """
    return _part(file_of(function))


def part_of_module(module: str) -> str:
    """Return `part_of` for a module that has been imported."""
    return _part(file_of(sys.modules.get(module)))


def _part(file: Path | None) -> str:
    if file is None or package_of(file) != PACKAGE or file == PACKAGE / "__init__.py":
        return ""
    return file.relative_to(PACKAGE).parts[0]


@cache
def python_files(part: str | Path) -> list[Path]:
    """List a part's modules, without the copies that editors and sync tools leave by them."""
    path = PACKAGE / part
    if not path.is_dir():
        return [path]
    return sorted(
        file
        for file in path.rglob("*.py")
        if all(map(str.isidentifier, file.relative_to(path).with_suffix("").parts))
    )


@cache
def source_hash(*parts: str | Path) -> str:
    """Hash the text of some folders or files, comments and all, whatever its line ends."""
    digest = hashlib.sha256()
    for file in sorted({file for part in parts for file in python_files(part)}):
        digest.update(file.name.encode())
        digest.update(file.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:16]


def edited_since_import(*parts: str | Path) -> bool:
    """Tell whether this process may hold a mixture of old and new code, which no hash names."""
    try:
        times = [file.stat().st_mtime for part in set(parts) for file in python_files(part)]
    except OSError:  # a file has gone
        return True
    now = time.time()
    return any(_IMPORTED_AT < edit <= now for edit in times)
