"""Two calls that let one cached solver work with every problem.

Numba compiles a function anew for each function passed to it. We pass a kernel's *address*
instead, and call it by Numba's own convention, so that its exceptions still reach the caller.
A student of the method can skip this file.
"""

from collections.abc import Callable
from typing import Any, cast
from weakref import WeakKeyDictionary, WeakValueDictionary

import numba
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.errors import NumbaError
from numba.extending import intrinsic, is_jitted, overload

from fdc.core.arrays import Floats

_KERNEL = types.float64(types.float64[::1], types.float64[::1])
_compiled: WeakKeyDictionary[Any, Any] = WeakKeyDictionary()
_hooks: WeakValueDictionary[int, Callable[[], None]] = WeakValueDictionary()


def is_ours(function: Callable[..., Any]) -> bool:
    """Tell whether ``function`` is part of this package."""
    return (getattr(function, "__module__", None) or "").startswith("fdc.")


def kernel_address(kernel: Any) -> int:
    """Return the address of a Numba kernel's machine code, or 0 for a Python kernel."""
    if not is_jitted(kernel):
        return 0
    if kernel not in _compiled:
        code = _compile_kernel(kernel)  # kept, so that the address stays valid
        address = code.library.get_pointer_to_function(code.fndesc.llvm_func_name)
        _compiled.setdefault(kernel, (address, code))
    return int(_compiled[kernel][0])


def _compile_kernel(kernel: Any) -> Any:
    if is_ours(kernel):
        return kernel.get_compile_result(_KERNEL)
    # A reader's kernel gets index checks, so that a wrong n_ineq cannot corrupt memory.
    options = {**kernel.targetoptions, "nopython": True, "boundscheck": True}
    try:
        checked = numba.jit(_KERNEL, locals=kernel.locals, **options)(kernel.py_func)
    except (NumbaError, TypeError) as error:
        raise TypeError(
            f"Numba cannot compile {kernel.__name__!r} as kernel(x, c), which must take two "
            f"vectors of floats and return one number: {error}"
        ) from error
    return checked.overloads[_KERNEL.args]


def hook_address(hook: Callable[[], None]) -> int:
    """Return a handle for `call_python`. The caller must keep ``hook`` alive."""
    _hooks[id(hook)] = hook
    return id(hook)


@intrinsic
def _call_address(typing_context: Any, address: Any, x: Any, c: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        convention = context.call_conv
        kind = convention.get_function_type(_KERNEL.return_type, _KERNEL.args)
        status, value = convention.call_function(
            builder,
            builder.inttoptr(args[0], kind.as_pointer()),
            _KERNEL.return_type,
            _KERNEL.args,
            args[1:],
        )
        with cgutils.if_unlikely(builder, status.is_error):
            convention.return_status_propagate(builder, status)
        return value

    return types.float64(types.int64, *_KERNEL.args), build


# Call ``kernel(x, c)`` at a `kernel_address`, from compiled code only.
call_kernel = cast(Callable[[int, Floats, Floats], float], _call_address)


def call_python(address: int) -> None:
    """Call the function at a `hook_address`, from compiled code or (as here) from Python."""
    _hooks[address]()


@intrinsic
def _call_object(typing_context: Any, address: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        python = context.get_python_api(builder)
        lock = python.gil_ensure()
        hook = builder.inttoptr(args[0], ir.IntType(8).as_pointer())
        result = python.call_function_objargs(hook, [])
        python.decref(result)
        python.gil_release(lock)
        with cgutils.if_unlikely(builder, cgutils.is_null(builder, result)):
            context.call_conv.return_exc(builder)
        return context.get_dummy_value()

    return types.none(types.int64), build


@overload(call_python)
def _compiled_call_python(address):  # type: ignore[no-untyped-def]
    return lambda address: _call_object(address)  # type: ignore[call-arg]
