"""Where compiled code is kept, how it is loaded, and how to wait least for the compiler."""

import atexit
import contextlib
import gc
import os
import shutil
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
import platformdirs
from numba.core import event

from fdc._utils.hooks import HOOKS
from fdc._utils.sources import is_built_in

CHANGES_NO_NUMBER = True  # so an edit here keeps stored runs: see `code_hash`
NOTICE = "fdc: compiling, which may take half a minute. The result is kept for next time."
PATIENCE = 120  # seconds to wait for another process, which may have been suspended
_numba: Any = numba  # its type hints leave out its settings


@cache
def cache_root() -> Path:
    """The folder of compiled code. It is always safe to delete."""
    base = _numba.config.CACHE_DIR or platformdirs.user_cache_dir()
    with contextlib.suppress(OSError):
        return _writable(Path(os.path.expanduser(base), "fdc-agde"))
    # That folder is not writable. Numba's own fallback would not be named after a hash of the
    # source, and so could hold stale code. Use a temporary folder instead.
    if sys.platform != "win32":
        with contextlib.suppress(OSError):
            root = _writable(Path(tempfile.gettempdir(), f"fdc-agde-{os.getuid()}"), 0o700)
            # The files there are executed, so no other user may be able to write them.
            if root.lstat().st_uid == os.getuid() and not root.lstat().st_mode & 0o022:
                return root
    root = Path(tempfile.mkdtemp(prefix="fdc-agde-"))
    atexit.register(shutil.rmtree, root, ignore_errors=True)
    return root


def _writable(folder: Path, mode: int = 0o777) -> Path:
    """Create and return a folder, or raise ``OSError`` if no file can be written in it."""
    folder.mkdir(mode, parents=True, exist_ok=True)
    tempfile.TemporaryFile(dir=folder).close()
    return folder


def keep(compiled: Any, folder: str) -> None:
    """Have a Numba function keep its code in a subfolder of `cache_root`."""
    previous = _numba.config.CACHE_DIR
    _numba.config.CACHE_DIR = str(cache_root() / folder)
    try:
        if "cache" in HOOKS:
            vars(compiled)["_cache"] = _Cache(compiled.py_func)
            vars(compiled)["compile"] = _one_process_at_a_time(compiled)
        else:
            compiled.enable_caching()
    finally:
        _numba.config.CACHE_DIR = previous


class _Compiling(event.Listener):
    """While Numba compiles our code: tell a person why they wait, and shorten the wait."""

    def __init__(self) -> None:
        self.told, self.outermost = False, None

    def on_start(self, event: Any) -> None:
        function = event.data["dispatcher"]
        if self.outermost is None and is_built_in(function):
            watched = "ipykernel" in sys.modules or (sys.stderr and sys.stderr.isatty())
            if watched and not self.told and not os.environ.get("FDC_QUIET"):
                print(NOTICE, file=sys.stderr, flush=True)
            self.told, self.outermost, self.collects = True, event.data, gc.isenabled()
            gc.disable()  # the compiler makes millions of objects, and keeps most of them

    def on_end(self, event: Any) -> None:
        if event.data is self.outermost:
            self.outermost = None
            if self.collects:
                gc.enable()


event.register("numba:compile", _Compiling())

if "cache" in HOOKS:
    from numba.core.caching import FunctionCache
    from numba.core.compiler_lock import global_compiler_lock
    from numba.core.runtime import rtsys

    def _one_process_at_a_time(compiled: Any) -> Callable[[Any], Any]:
        """Wrap ``compile``, so that of two processes one compiles and the other loads."""
        compile_now, code = compiled.compile, compiled.py_func.__code__

        def compile_in_turn(signature: Any) -> Any:
            folder = Path(compiled.stats.cache_path)
            name = f"{Path(code.co_filename).stem}.{code.co_name}"
            if any(folder.glob(f"{name}-*.nbi")):
                return compile_now(signature)
            from filelock import FileLock  # which takes longer than loading stored code

            lock = FileLock(folder / f"{name}.lock", PATIENCE, is_singleton=True)
            # Numba's own lock comes first, or two threads could each hold one of the two.
            with global_compiler_lock, contextlib.ExitStack() as held:
                with contextlib.suppress(OSError, NotImplementedError):  # then both compile
                    held.enter_context(lock)
                return compile_now(signature)

        return compile_in_turn

    class _Cache(FunctionCache):
        """Numba's disk cache, but a file that cannot be read or written raises no error."""

        def load_overload(self, signature: Any, context: Any) -> Any:
            with contextlib.suppress(Exception):
                # Numba would first load its whole compiler, which takes longer than most runs.
                rtsys.initialize(context)
                return self._load_overload(signature, context)
            with contextlib.suppress(Exception):
                return super().load_overload(signature, context)
            with contextlib.suppress(OSError):
                self.flush()  # a file is damaged: forget it, and it will be written again
            return None

        def save_overload(self, signature: Any, code: Any) -> None:
            with contextlib.suppress(OSError):  # such as a full disk
                super().save_overload(signature, code)
