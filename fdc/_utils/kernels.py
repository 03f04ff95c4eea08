"""Compile a kernel once, and find its machine code."""

import types
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numba
from numba.core.errors import NumbaError
from numba.extending import is_jitted

from fdc._utils.bridge import KERNEL, hook_address
from fdc._utils.fingerprint import fingerprint, global_names
from fdc._utils.hooks import HOOKS
from fdc._utils.sources import is_built_in


class _Compiled(NamedTuple):
    address: int
    fingerprint: str  # taken as it was compiled, when Numba froze the values that it uses
    code: Any  # kept, so that the address stays valid


_compiled: WeakKeyDictionary[Any, _Compiled] = WeakKeyDictionary()


def kernel_address(kernel: Any) -> int:
    """Return the address of a Numba kernel's machine code, or 0 for a Python kernel."""
    return _compile(kernel).address if is_jitted(kernel) else 0


def kernel_fingerprint(kernel: Any) -> str:
    """Identify the code that a run with this kernel would execute."""
    frozen = is_jitted(kernel) and not is_built_in(kernel)
    return _compile(kernel).fingerprint if frozen else fingerprint(kernel)


def machine_address(compiled: Any) -> int:
    """Return the address of one of a Numba function's ``overloads``. It needs "calls"."""
    return int(compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name))


def _compile(kernel: Any) -> _Compiled:
    if kernel not in _compiled:
        built_in = is_built_in(kernel)
        code = kernel if built_in else _compile_user_kernel(kernel)
        mark = "" if built_in else fingerprint(kernel)
        if "calls" in HOOKS:
            # A user's kernel is compiled already, and has no return type if it always raises.
            code = code.get_compile_result(KERNEL) if built_in else code.overloads[KERNEL.args]
            address = machine_address(code)
        else:
            address = hook_address(code)
        _compiled.setdefault(kernel, _Compiled(address, mark, code))
    return _compiled[kernel]


def _compile_user_kernel(kernel: Any) -> Any:
    try:
        checked = with_index_checks(kernel, {})
        as_it_is = not (_is_declared(checked) or checked.py_func.__defaults__)
        entry = checked if as_it_is else numba.njit(lambda x, c: checked(x, c))
        entry.compile(KERNEL)
        return entry
    except (NumbaError, TypeError) as error:
        raise TypeError(
            f"Numba cannot compile {kernel.__name__!r} as kernel(x, c), which must take two "
            f"vectors of floats and return one number: {error}"
        ) from error


def with_index_checks(thing: Any, copies: dict[Any, Any]) -> Any:
    """Copy a user's Numba function, and those that it calls, with every index checked.

    Otherwise a wrong ``n_ineq`` would corrupt memory. Anything else is returned as it is.
    """
    if isinstance(thing, types.ModuleType) and any(
        map(_is_user_function, vars(thing).values())
    ):
        return _module_with_index_checks(thing, copies)
    if not _is_user_function(thing):
        return thing
    if thing not in copies:
        old = thing.py_func
        scope, cells = dict(old.__globals__), [types.CellType() for _ in old.__closure__ or ()]
        new = types.FunctionType(old.__code__, scope, None, old.__defaults__, tuple(cells))
        options = {**thing.targetoptions, "nopython": True, "boundscheck": True}
        copies[thing] = numba.jit(locals=thing.locals, **options)(new)
        for name in global_names(old.__code__) & scope.keys():
            scope[name] = with_index_checks(scope[name], copies)
        for cell, original in zip(cells, old.__closure__ or (), strict=True):
            cell.cell_contents = with_index_checks(original.cell_contents, copies)
        if _is_declared(thing):
            for signature in thing.nopython_signatures:
                copies[thing].compile(signature)
            copies[thing].disable_compile()
    return copies[thing]


def _module_with_index_checks(module: types.ModuleType, copies: dict[Any, Any]) -> Any:
    if module not in copies:
        copies[module] = types.ModuleType(module.__name__)
        for name, value in list(vars(module).items()):
            copy = with_index_checks(value, copies) if _is_user_function(value) else value
            setattr(copies[module], name, copy)
    return copies[module]


def _is_declared(function: Any) -> bool:
    """Tell whether a Numba function was given signatures, which may convert its arguments."""
    return not getattr(function, "_can_compile", True)


def _is_user_function(thing: Any) -> bool:
    return is_jitted(thing) and not is_built_in(thing)
