"""Plan a study, make the runs that are missing, and return them as one table."""

import math
import os
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Executor
from typing import Any

import pandas as pd
from tqdm import tqdm

from fdc._evaluation.problem import Problem
from fdc._runs.columns import Row, as_frame
from fdc._solving.registry import Method, get_method
from fdc._study.cell import Cell
from fdc._study.resuming import Runs, check_users_runs, explain_fresh_starts
from fdc._study.store import RunStore, Store
from fdc._study.workers import Block, Keep, run_locally, run_on, usable_cores
from fdc._utils import checks
from fdc.problems import get_problem

BLOCK_SIZE = 5  # the most runs that a worker can lose when a study is killed
MOST_RUNS = 1_000_000  # in one study, whose rows then take gigabytes of memory


def run_study(
    problems: Iterable[Problem | str] | Problem | str,
    methods: Iterable[str | Method] | Mapping[str, str | Method] | str | Method,
    runs: int = 25,
    seed: int = 0,
    max_evals: int | Callable[[Problem], int] | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    out: str | os.PathLike[str] | RunStore | None = None,
    *,
    history: bool = False,
    progress: bool = True,
    until_solved: bool = False,
) -> pd.DataFrame:
    """Run every method on every problem, many times.

    Parameters
    ----------
    problems
        Problems or their names.
    methods
        Anything that `solve` takes as a method, in a list or in a dictionary whose keys are
        the labels to use. Each run gets its own copy of an optimiser that is an object.
    runs
        The number of independent runs of each method on each problem.
    seed
        A run's own seed comes from this, the problem's and the method's names, and the run's
        number. So a row does not depend on what else was asked for, or on where it ran.
    max_evals
        The cap on each run, or a function that gives it for a problem. The default is each
        problem's own. ``lambda p: 7 * p.max_evals`` gives each case of ``"fdc-agde"`` a whole
        budget, without which it seldom succeeds; see `solve`.
    workers
        The number of cores to use; by default, all. Your own plain Python kernels, scores and
        optimisers run one at a time unless you pass an ``executor``.
    executor
        Any ``concurrent.futures.Executor``, such as Dask's ``client.get_executor()``.
    out
        A folder that keeps finished runs. A later study reuses those made with the same code
        and settings, and leaves all others alone; see `load_runs`. Runs of your own code
        are reused only if one of them, made again, gives the same result.
    history
        Add the columns ``history_nfev``, ``history_violation`` and ``history_best_feasible``.
        For FDC-AGDE they follow the winning case.
    progress
        Show a progress bar.
    until_solved
        End each run at its first success. That saves time, and changes neither ``solved`` nor
        the evaluations to feasibility and to success. The other columns then describe a
        shorter run.

    Returns
    -------
    pandas.DataFrame
        A row for each run, with ``problem``, ``method``, ``run`` (from 0), ``max_evals``,
        ``best_known``, the ``seed`` that makes `solve` repeat it, and these fields of its
        result: ``fun``, ``fitness``, ``violation``, ``feasible``, ``best_feasible``, ``nfev``,
        ``evals_to_feasible``, ``evals_to_success``, ``nan_trials``, ``winner`` and ``x``.
        ``solved`` says whether any feasible point came within 1e-8 of ``best_known``.

    Examples
    --------
    >>> runs = run_study(["P7", "P8"], ["agde", "case7"], runs=3, progress=False)
    >>> len(runs), bool(runs.feasible.all())
    (12, True)
    """
    numbers = range(checks.whole_number("runs", runs))
    cores = usable_cores() if workers is None else checks.whole_number("workers", workers)
    if executor is not None and not isinstance(executor, Executor):
        raise TypeError(
            "executor must be a concurrent.futures.Executor (for Dask, client.get_executor()), "
            f"not {executor!r}"
        )
    plan = _plan(problems, methods, max_evals, checks.seed(seed), bool(until_solved))
    if (total := len(numbers) * sum(len(cell.parts) or 1 for _, cell in plan)) > MOST_RUNS:
        raise ValueError(
            f"runs={len(numbers):,} would make {total:,} runs in all, and the limit is "
            f"{MOST_RUNS:,}. It counts repeats, such as 25; the budget of each is max_evals."
        )
    store = out if out is None or isinstance(out, RunStore) else Store(out)
    if store:
        store.expect([cell for _, cell in plan], len(numbers), history)

    def make(runs: Runs, keep: Keep) -> None:
        if executor is None:
            run_locally(_blocks(runs, cores), cores, keep)
        else:
            run_on(executor, _blocks(runs, cores), keep)

    finished = _Finished(store, numbers, plan)
    finished.resume(make)
    if total := len(finished.to_do(at_most=True)):
        finished.check_writable()
        with tqdm(total=total, unit="run", **({} if progress else {"disable": True})) as bar:

            def keep(cell: Cell, rows: list[Row], sound: bool) -> None:
                finished.add(cell, rows, sound)
                bar.update(len(rows))

            while to_do := finished.to_do():
                make(to_do, keep)
                bar.total = bar.n + len(finished.to_do(at_most=True))
    for _, cell in plan:
        joined = [
            cell.join(n, [finished.of(part)[n] for part in finished.parts(cell, n)])
            for n in finished.missing(cell)
        ]
        finished.add(cell, joined)

    rows = ({**finished.of(cell)[n], "method": label} for label, cell in plan for n in numbers)
    return as_frame(rows, history)


class _Finished:
    """The runs in hand, from the store or newly made."""

    def __init__(
        self, store: RunStore | None, wanted: range, plan: list[tuple[str, Cell]]
    ) -> None:
        self._labels = {p.key: f"{label}/{p.name}" for label, cell in plan for p in cell.parts}
        self._labels |= {cell.key: label for label, cell in plan}
        self._store, self._wanted, self._cells = store, wanted, [cell for _, cell in plan]
        self._rows: dict[str, dict[int, Row]] = {}
        self._editions: dict[str, Cell] = {}
        self._workers_trusted = True

    def resume(self, make: Callable[[Runs, Keep], None]) -> None:
        """Check the stored runs of a user's code, and say why any runs cannot be reused."""
        if not (store := self._store):
            return

        def make_again(runs: Runs) -> dict[tuple[str, int], Row]:
            made = {}

            def keep(cell: Cell, rows: list[Row], sound: bool) -> None:
                self.add(cell, [], sound)
                made.update({(cell.key, row["run"]): row for row in rows})

            if runs:
                make(runs, keep)
            return made

        for key, (edition, rows) in check_users_runs(store, self._cells, make_again).items():
            self._editions[key], self._rows[key] = edition, {row["run"]: row for row in rows}
        fresh = [c for c in self._cells if not any(map(self.of, [c, *c.parts]))]
        explain_fresh_starts(store, map(self._edition, fresh))

    def _edition(self, cell: Cell) -> Cell:
        return self._editions.get(cell.key, cell)

    def of(self, cell: Cell) -> dict[int, Row]:
        if cell.key not in self._rows:
            stored = self._store.read(cell) if self._store else []
            self._rows[cell.key] = {row["run"]: row for row in stored}
        return self._rows[cell.key]

    def missing(self, cell: Cell) -> list[int]:
        return [n for n in self._wanted if n not in self.of(cell)]

    def parts(self, cell: Cell, number: int) -> Iterator[Cell]:
        """Yield the cells that make up a run, as far as any success that ends it."""
        for part in cell.parts or [cell]:
            yield part
            if cell.until_solved and self.of(part).get(number, {}).get("solved"):
                return

    def to_do(self, at_most: bool = False) -> Runs:
        """Return the runs that are sure to be needed, or all that may be, by key and number."""
        runs = {}
        for cell in self._cells:
            for n in self.missing(cell):
                left = [part for part in self.parts(cell, n) if n not in self.of(part)]
                wanted = left if at_most or not cell.until_solved else left[:1]
                runs.update({(part.key, n): part for part in wanted})
        return runs

    def add(self, cell: Cell, rows: list[Row], sound: bool = True) -> None:
        if not sound:
            self._distrust_workers(cell)
        if self._store and rows:
            self._store.write(self._edition(cell), rows, self._labels[cell.key])
        self.of(cell).update((row["run"], row) for row in rows)

    def _distrust_workers(self, cell: Cell) -> None:
        if self._workers_trusted:
            self._store, self._workers_trusted = None, False
            warnings.warn(
                f"a worker's copy of {cell.problem.name} or {cell.name} is not known to be the "
                "same as ours, so its runs may be those of old code, and no more are stored. "
                "If you have edited your code, restart the workers.",
                stacklevel=2,
            )

    def check_writable(self) -> None:
        if self._store:
            self._store.check_writable()


def _plan(
    problems: Any, methods: Any, max_evals: Any, seed: int, until_solved: bool = False
) -> list[tuple[str, Cell]]:
    """Check the request, and list its cells with their methods' labels."""
    chosen = [get_problem(problem) for problem in _listed("problems", problems)]
    is_labelled = isinstance(methods, Mapping)
    found = [
        get_method(m) for m in _listed("methods", methods.values() if is_labelled else methods)
    ]
    labels = [str(label) for label in methods] if is_labelled else [name for name, _ in found]
    _no_repeats("problems", [p.name for p in chosen], "give each Problem its own name=")
    _no_repeats("methods", labels, "pass a dictionary of labels and methods")
    plan = []
    for problem in chosen:
        budget = max_evals(problem) if callable(max_evals) else max_evals
        budget = checks.whole_number(
            "max_evals", problem.max_evals if budget is None else budget
        )
        for label, (name, method) in zip(labels, found, strict=True):
            plan.append((label, Cell(problem, name, method, budget, seed, until_solved)))
    return plan


def _listed(what: str, things: Any) -> list[Any]:
    listed = (
        [things] if isinstance(things, str) or not isinstance(things, Iterable) else [*things]
    )
    if not listed:
        raise ValueError(f"{what} is empty, so there is nothing to run")
    return listed


def _no_repeats(what: str, names: list[str], remedy: str) -> None:
    name, count = Counter(names).most_common(1)[0]
    if count > 1:
        raise ValueError(f"{count} {what} are called {name!r}; list each once, or {remedy}")


def _blocks(runs: Runs, cores: int) -> list[Block]:
    """Cut runs into blocks, small enough to keep every core busy to the end."""
    by_cell: dict[str, tuple[Cell, list[int]]] = {}
    for (key, number), cell in runs.items():
        by_cell.setdefault(key, (cell, []))[1].append(number)
    missing = sorted(by_cell.values(), key=lambda pair: -pair[0].budget * pair[0].problem.dim)
    size = max(1, min(BLOCK_SIZE, math.ceil(len(runs) / (8 * cores))))
    return [
        Block(cell, sorted(numbers)[k : k + size])
        for cell, numbers in missing
        for k in range(0, len(numbers), size)
    ]
