"""Two calls that let one cached solver work with every problem.

Numba compiles a function anew for each function passed to it. We pass a kernel's *address*
instead, and call it by Numba's own convention, so that its exceptions still reach the caller.
A student of the method can skip this file.
"""

from collections.abc import Callable
from typing import Any, cast
from weakref import WeakValueDictionary

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, overload

from fdc.core.plumbing.arrays import Floats

KERNEL = types.float64(types.float64[::1], types.float64[::1])
_hooks: WeakValueDictionary[int, Callable[[], None]] = WeakValueDictionary()


def hook_address(hook: Callable[[], None]) -> int:
    """Return a handle for `call_python`. The caller must keep ``hook`` alive."""
    _hooks[id(hook)] = hook
    return id(hook)


@intrinsic
def _call_address(typing_context: Any, address: Any, x: Any, c: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        convention = context.call_conv
        kind = convention.get_function_type(KERNEL.return_type, KERNEL.args)
        status, value = convention.call_function(
            builder,
            builder.inttoptr(args[0], kind.as_pointer()),
            KERNEL.return_type,
            KERNEL.args,
            args[1:],
        )
        with cgutils.if_unlikely(builder, status.is_error):
            convention.return_status_propagate(builder, status)
        return value

    return types.float64(types.int64, *KERNEL.args), build


# Call ``kernel(x, c)`` at a `kernels.kernel_address`, from compiled code only.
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
