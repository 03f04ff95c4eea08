"""Where blocks of runs are made: on threads, in processes, here, or on a given executor."""

import contextlib
import dataclasses
import queue
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import CancelledError, Executor, Future, ThreadPoolExecutor
from typing import Any, NamedTuple

import loky  # its processes start safely from notebooks and from scripts with no main guard
from numba.extending import is_jitted

from fdc._runs.columns import Row
from fdc._solving.compiled import CompiledOptimiser
from fdc._solving.registry import has_python_score
from fdc._study.cell import Cell, run_block
from fdc._utils.sending import pack_error, this_process
from fdc._utils.sources import is_built_in

Keep = Callable[[Cell, list[Row], bool], None]  # the flag says whether the runs may be stored


class Block(NamedTuple):
    """Some runs of one cell: the unit of work, and of storage."""

    cell: Cell
    numbers: Sequence[int]


def usable_cores() -> int:
    """Count the cores that this process may use, within any quota of its container."""
    return int(loky.cpu_count())


def run_locally(blocks: Sequence[Block], workers: int, keep: Keep) -> None:
    """Run each block wherever it is both quick and safe on this machine."""
    places: dict[Callable[[list[Block], int, Keep], None], list[Block]] = {}
    for block in blocks:
        places.setdefault(_place(block.cell) if workers > 1 else _run_here, []).append(block)
    for place, group in places.items():
        (place if len(group) > 1 else _run_here)(group, min(workers, len(group)), keep)


def run_on(
    executor: Executor, blocks: Sequence[Block], keep: Keep, cancel: bool = True
) -> None:
    """Run blocks on an executor. After an error or Ctrl-C, those that finished are kept.

    Those that have not started are then cancelled, unless ``cancel`` is false.
    """
    waiting, over = {}, threading.Event()

    def stop_when_over() -> None:
        if over.is_set():
            raise CancelledError

    watch = stop_when_over if isinstance(executor, ThreadPoolExecutor) else None
    try:
        for cell, numbers in blocks:
            future = executor.submit(_task, cell, numbers, cell.code(), this_process(), watch)
            waiting[future] = cell
        for future in _as_completed(waiting):
            if isinstance(outcome := future.result(), Exception):
                raise outcome
            keep(waiting[future], *outcome)
            del waiting[future]
    finally:
        started = [future for future in waiting if not (cancel and future.cancel())]
        over.set()
        for future in started:
            if future.done() and not future.exception() and isinstance(future.result(), tuple):
                keep(waiting[future], *future.result())


def _as_completed(futures: Iterable[Future]) -> Iterator[Future]:
    """Yield futures as they end. Windows hears Ctrl-C only between waits, so each is short."""
    ended: queue.SimpleQueue[Future] = queue.SimpleQueue()
    left = set(futures)
    for future in left:
        future.add_done_callback(ended.put)
    while left:
        with contextlib.suppress(queue.Empty):
            future = ended.get(timeout=0.1)
            left.remove(future)
            yield future


def _task(
    cell: Cell,
    numbers: Sequence[int],
    code: dict[str, str],
    origin: tuple[str, int],
    watch: Callable[[], None] | None,
) -> Any:
    """Return the runs and whether they may be stored or, from another process, their error."""
    if origin == this_process():
        return run_block(cell, numbers, code, watch), True
    try:
        sound = cell.is_as_planned()  # before the runs change any state
        # A cell brings the study's identity along. A copy has that of this worker's code.
        return run_block(dataclasses.replace(cell), numbers, code, watch), sound
    except Exception as error:
        return pack_error(error)


def _place(cell: Cell) -> Callable[[list[Block], int, Keep], None]:
    kernel, method = cell.problem.kernel, cell.method
    if has_python_score(method):
        return _run_here
    if cell.is_built_in and dataclasses.is_dataclass(kernel):  # another library evaluates it
        return _run_in_processes
    # A user's Python code may be unsafe on threads and impossible to send to a process.
    if not callable(method) or isinstance(method, CompiledOptimiser):
        return _run_on_threads if is_jitted(kernel) else _run_here
    return _run_in_processes if is_built_in(method) and is_built_in(kernel) else _run_here


def _run_here(blocks: list[Block], workers: int, keep: Keep) -> None:
    for cell, numbers in blocks:
        keep(cell, run_block(cell, numbers, cell.code()), True)


def _run_on_threads(blocks: list[Block], workers: int, keep: Keep) -> None:
    pool = ThreadPoolExecutor(workers)
    try:
        run_on(pool, blocks, keep)
    finally:
        pool.shutdown(wait=False)


def _run_in_processes(blocks: list[Block], workers: int, keep: Keep) -> None:
    limits = "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"
    # Short runs here compile what the workers need, where a person can be told of the wait.
    for cell in {cell.name: cell for cell, _ in blocks}.values():
        dataclasses.replace(cell, budget=min(cell.budget, 100)).make(0)
    settings = dict.fromkeys([*limits, "FDC_QUIET"], "1")
    pool = loky.ProcessPoolExecutor(workers, timeout=10, env=settings)
    try:
        # loky fails to kill its workers if it meets a cancelled future on the way.
        run_on(pool, blocks, keep, cancel=False)
    except BaseException:
        pool.shutdown(kill_workers=True)
        raise
    pool.shutdown()
