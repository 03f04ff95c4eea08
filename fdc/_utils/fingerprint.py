"""Hash a user's own problem or method, so that an edit to it is noticed.

cloudpickle writes out the data, and we only say what *code* is. Left alone it would write an
importable function as its name, as joblib's and Dask's hashes do, and so miss every edit.

No hash sees all that Python code depends on, such as a file that it opens or a module that it
imports as it runs. So a study also makes a stored run again before it trusts the rest.
"""

import dis
import functools
import hashlib
import types
import uuid
from typing import Any

import cloudpickle
import numpy as np
from numba.extending import is_jitted

from fdc._utils.code_hash import code_hash, has_code_hash
from fdc._utils.libraries import library_version

CHANGES_NO_NUMBER = True  # so an edit here keeps stored runs: see `code_hash`
UNKNOWN = "cannot be hashed "
_VALUES = (type(None), int, float, complex, str, bytes, tuple, range, np.generic, np.dtype)


def fingerprint(thing: Any) -> str:
    """Hash a value. For a function this covers its code and all that the code refers to.

    What cannot be hashed gives `UNKNOWN`, the reason, and random digits that match no other.
    """
    try:
        return _hash(thing)
    except Exception as error:  # a user's object may raise anything, or be nested too deeply
        return f"{UNKNOWN}({type(error).__name__}: {error}) {uuid.uuid4().hex[:16]}"


def _hash(thing: Any) -> str:
    digest = hashlib.sha256()
    _Pickler(types.SimpleNamespace(write=digest.update)).dump(thing)
    return digest.hexdigest()[:16]


class _Pickler(cloudpickle.Pickler):
    def __init__(self, file: Any) -> None:
        super().__init__(file, protocol=4)
        self.fast = True  # or it would matter whether two equal strings are one object
        self._seen: dict[int, tuple[int, Any]] = {}

    def persistent_id(self, thing: Any) -> Any:
        """Return what to write in the place of ``thing``, or None to write it as usual."""
        if isinstance(thing, _VALUES):
            return None
        if id(thing) in self._seen:
            return "again", self._seen[id(thing)][0]
        self._seen[id(thing)] = len(self._seen), thing  # kept, so that its id is not reused
        return _stand_in(thing)


def _stand_in(thing: Any) -> list[Any] | None:
    if isinstance(thing, set | frozenset):  # whose order changes from process to process
        return ["set", *sorted(map(_hash, thing))]
    if isinstance(thing, types.CodeType):  # wherever in a file or a notebook it stands
        arguments = thing.co_argcount, thing.co_kwonlyargcount, thing.co_varnames
        return [thing.co_code, thing.co_consts, thing.co_names, arguments]
    if has_code_hash(thing):
        return [code_hash(thing)]
    if isinstance(thing, types.ModuleType):
        return library_version(thing.__name__) or [
            {k: v for k, v in vars(thing).items() if not k.startswith("__")}
        ]
    if is_jitted(thing):
        return [thing.py_func, thing.targetoptions]
    if isinstance(thing, types.FunctionType):
        return _function(thing)
    if isinstance(thing, type):
        if release := library_version(thing.__module__):
            return [*release, thing.__qualname__]
        return [thing.__bases__, {k: v for k, v in vars(thing).items() if _is_behaviour(k, v)}]
    if isinstance(thing, functools.cached_property):  # which holds a lock in Python 3.11
        return [type(thing), thing.func]
    if hasattr(thing, "__wrapped__"):  # such as a function under functools.cache
        return [type(thing), thing.__wrapped__, getattr(thing, "__dict__", None)]
    return None


def _is_behaviour(name: str, value: Any) -> bool:
    if name.startswith("__annotate"):  # from Python 3.14, annotations are a function
        return False
    if name.startswith("__"):
        return isinstance(value, types.FunctionType | staticmethod | classmethod)
    return name != "_abc_impl" and not isinstance(value, types.MemberDescriptorType)


def _function(function: types.FunctionType) -> list[Any]:
    captured = [cell.cell_contents for cell in function.__closure__ or ()]
    if release := library_version(function.__globals__.get("__name__", "")):
        return [*release, function.__qualname__, *captured]
    scope = function.__globals__
    used = {name: scope[name] for name in sorted(global_names(function.__code__) & {*scope})}
    defaults = function.__defaults__, function.__kwdefaults__
    return [function.__code__, defaults, captured, used, vars(function)]


def global_names(code: types.CodeType) -> set[str]:
    """Return the global names that some code reads, in its inner functions too."""
    steps = dis.get_instructions(code)
    names = {step.argval for step in steps if step.opname in ("LOAD_GLOBAL", "LOAD_NAME")}
    inner = (constant for constant in code.co_consts if isinstance(constant, types.CodeType))
    return names.union(*map(global_names, inner))
