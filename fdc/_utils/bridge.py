"""Calling a function by its address, so that one compiled solver serves every problem.

Numba compiles a function anew for each function passed to it. So a solver is given the address
of the problem's kernel instead, and calls it by Numba's own convention, which lets exceptions
reach the caller. That needs private parts of Numba: the "calls" entry of `hooks.NEEDS`. Without
them an address is only a key of a dictionary, and each call goes through Python.
"""

from collections.abc import Callable
from typing import Any
from weakref import WeakValueDictionary

from llvmlite import ir
from numba import objmode, types
from numba.extending import intrinsic, overload

from fdc._utils.arrays import Floats
from fdc._utils.hooks import HOOKS

KERNEL = types.float64(types.float64[::1], types.float64[::1])
_functions: WeakValueDictionary[int, Callable[..., Any]] = WeakValueDictionary()


def hook_address(hook: Callable[..., Any]) -> int:
    """Return the address by which to call a function. The caller must keep ``hook`` alive."""
    _functions[id(hook)] = hook
    return id(hook)


def call_kernel(address: int, x: Floats, c: Floats) -> float:
    """Call ``kernel(x, c)`` at a `kernels.kernel_address`, from compiled code only."""
    return float(_functions[address](x, c))


def call_python(address: int) -> None:
    """Call the function at a `hook_address`, from compiled code or (as here) from Python."""
    _functions[address]()


@overload(call_kernel)
def _compiled_call_kernel(address, x, c):  # type: ignore[no-untyped-def]
    def by_python(address, x, c):  # type: ignore[no-untyped-def]
        with objmode(f="float64"):
            f = call_kernel(address, x, c)
        return f

    def directly(address, x, c):  # type: ignore[no-untyped-def]
        return _call_machine_code(address, x, c)

    return directly if "calls" in HOOKS else by_python


@overload(call_python)
def _compiled_call_python(address):  # type: ignore[no-untyped-def]
    def by_python(address):  # type: ignore[no-untyped-def]
        with objmode():
            call_python(address)

    def directly(address):  # type: ignore[no-untyped-def]
        _call_object(address)

    return directly if "calls" in HOOKS else by_python


_intrinsic: Any = intrinsic  # its type hints keep the first argument, which Numba supplies


def _build_call(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    """Generate a call of the compiled code at ``args[0]``, and pass on its exception."""
    convention, returns, takes = context.call_conv, signature.return_type, signature.args[1:]
    kind = convention.get_function_type(returns, takes)
    function = builder.inttoptr(args[0], kind.as_pointer())
    status, value = convention.call_function(builder, function, returns, takes, args[1:])
    with builder.if_then(status.is_error, likely=False):
        convention.return_status_propagate(builder, status)
    return value


@_intrinsic
def _call_machine_code(typing_context: Any, address: Any, x: Any, c: Any) -> Any:
    return types.float64(types.int64, *KERNEL.args), _build_call


@_intrinsic
def try_compiled(typing_context: Any, address: Any, argument: Any) -> Any:
    """From compiled code, call the function at ``address``, which returns True or False.

    It must have been compiled for this very type of argument. Without "calls" none has an
    address, so the answer is False.
    """

    def refuse(context: Any, *_: Any) -> Any:
        return context.get_constant(types.boolean, False)

    return types.boolean(types.int64, argument), _build_call if "calls" in HOOKS else refuse


@_intrinsic
def _call_object(typing_context: Any, address: Any) -> Any:
    """Generate a call of the Python object at ``address``, holding the interpreter's lock."""

    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        python = context.get_python_api(builder)
        lock = python.gil_ensure()
        hook = builder.inttoptr(args[0], ir.IntType(8).as_pointer())
        result = python.call_function_objargs(hook, [])
        python.decref(result)
        python.gil_release(lock)
        with builder.if_then(builder.icmp_unsigned("==", result, result.type(None)), False):
            context.call_conv.return_exc(builder)
        return context.get_dummy_value()

    return types.none(types.int64), build
