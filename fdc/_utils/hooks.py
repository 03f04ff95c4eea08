"""The private parts of Numba that this package uses, and whether the installed Numba has them.

A *hook* is a speed-up that needs such parts. Each has a slower, public alternative that gives
the same results. The alternative is used if a part is missing, or if the environment variable
``FDC_NUMBA_WITHOUT`` names the hook or says ``all``.
``python -m benchmarks hooks`` measures what each one gains.
"""

import os
import pkgutil

CHANGES_NO_NUMBER = True  # so an edit here keeps stored runs: see `code_hash`

# Each hook, and the names below ``numba`` that it needs.
NEEDS = {
    # Call a kernel at its address, and not by way of Python.
    "calls": [
        "core.callconv:CPUCallConv.call_function",
        "core.callconv:CPUCallConv.get_function_type",
        "core.callconv:CPUCallConv.return_exc",
        "core.callconv:CPUCallConv.return_status_propagate",
        "core.codegen:JITCodeLibrary.get_pointer_to_function",
        "core.dispatcher:Dispatcher.get_compile_result",
        "core.pythonapi:PythonAPI.call_function_objargs",
        "core.pythonapi:PythonAPI.gil_ensure",
    ],
    # Compile without reference counts.
    "counts": ["core.cpu:CPUTargetOptions._nrt"],
    # Load stored code without loading the compiler, replace a damaged file, and wait for
    # another process that is compiling the same function.
    "cache": [
        "core.caching:FunctionCache._load_overload",
        "core.compiler_lock:global_compiler_lock",
        "core.runtime:rtsys.initialize",
    ],
}


def _exists(name: str) -> bool:
    try:
        pkgutil.resolve_name(f"numba.{name}")
    except (ImportError, AttributeError):
        return False
    return True


def usable() -> frozenset[str]:
    """Name the hooks that Numba has and the user has not turned off."""
    turned_off = set(os.environ.get("FDC_NUMBA_WITHOUT", "").replace(",", " ").split())
    if unknown := turned_off - {*NEEDS, "all"}:
        raise ValueError(
            f"FDC_NUMBA_WITHOUT must name {', '.join(NEEDS)} or all, not {min(unknown)!r}"
        )
    if "all" in turned_off:
        return frozenset()
    found = {hook for hook, names in NEEDS.items() if all(map(_exists, names))} - turned_off
    if "calls" not in found:  # Python can be handed only arrays whose references are counted
        found.discard("counts")
    return frozenset(found)


HOOKS = usable()
