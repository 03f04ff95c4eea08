"""Make the published runs from every study that the book reports."""

import os
import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from fdc._evaluation.problem import Problem
from fdc._runs.columns import HISTORY_COLUMNS, Row, as_text
from fdc._study.cell import Cell
from fdc._study.identity import digest
from fdc._utils import checks
from fdc.problems import CATALOGUE, get_problem
from fdc_book._published import files
from fdc_book._published.record import arithmetic, environment
from fdc_book._published.store import PublishedStore
from fdc_book.replication.experiments import Experiments

Studies = Mapping[str, Callable[[Experiments], pd.DataFrame]]


class Collector(PublishedStore):
    """Remembers the runs that studies use, and which studies use each cell.

    Runs come from ``release`` if this very code made them, or from a folder, or are computed.
    """

    def __init__(
        self, folder: str | os.PathLike[str] | None, release: files.Release | None = None
    ) -> None:
        super().__init__(release, folder)
        self.cells: dict[str, Cell] = {}
        self.study, self.studies = "", dict[str, list[str]]()
        self._wanted: dict[str, tuple[int, bool]] = {}
        self._rows: dict[str, dict[int, Row]] = {}
        self._made: set[str] = set()  # the cells that were not taken from the release

    def expect(self, cells: Sequence[Cell], runs: int, history: bool) -> None:
        """Note a study's cells."""
        super().expect(cells, runs, history)
        for cell in cells:
            if (key := files.identity(cell)) is None:
                raise ValueError(
                    f"{cell.name} on {cell.problem.name} cannot be published: it uses "
                    "more than plain data and built-in functions and dataclasses"
                )
            if self.cells.setdefault(key, cell).identity != cell.identity:
                raise ValueError(
                    f"two studies run {cell.name} on {cell.problem.name} with the same "
                    "settings and different code; give one of the functions another name"
                )
            if self.study not in self.studies.setdefault(key, []):
                self.studies[key].append(self.study)
            most, with_history = self._wanted.get(key, (0, False))
            self._wanted[key] = max(most, runs), with_history or history

    def _published(self, cell: Cell, history: bool) -> list[Row]:
        rows = super()._published(cell, history)
        return rows if len(rows) >= self._runs else []  # a cell's runs come from one machine

    def read(self, cell: Cell) -> list[Row]:
        """Return a cell's runs so far."""
        if self._ready.get(cell.key):
            rows = self._ready[cell.key]
            self._rows[cell.key] = {r["run"]: r for r in rows} | self._rows.get(cell.key, {})
            return rows
        if cell.key not in self._made:
            self._rows[cell.key] = {row["run"]: row for row in super().read(cell)}
            self._made.add(cell.key)
        return list(self._rows[cell.key].values())

    def write(self, cell: Cell, rows: list[Row], label: str) -> None:
        """Remember runs, and keep them in the folder."""
        super().write(cell, rows, label)
        self._rows[cell.key].update((row["run"], row) for row in rows)

    def about(self, key: str, machine: str) -> files.Line:
        """Return a cell's `files.ABOUT`. It stays in its file while that study uses it."""
        cell, studies = self.cells[key], self.studies[key]
        old = self.release.lines.get(key, [{}])[0] if self.release else {}
        homes = [f"runs/{re.sub(r'[^a-z0-9]+', '-', name.lower())}.csv.xz" for name in studies]
        kept = None if cell.key in self._made else self.release
        return {
            "studies": "; ".join(studies),
            "study_seed": str(cell.seed),
            "until_solved": str(cell.until_solved),
            "problem_changes": _changes(cell.problem),
            "source": old["source"] if kept else cell.identity.code,
            "machine": digest(kept.arithmetic(key)) if kept else machine,
            "file": old["file"] if old.get("file") in homes else homes[0],
        }

    def rows(self, key: str) -> list[Row]:
        """Return the runs of one of `cells`, with histories only if a study used them."""
        cell, (runs, history) = self.cells[key], self._wanted[key]
        blank = {} if history else dict.fromkeys(HISTORY_COLUMNS, np.empty(0))
        return [{**self._rows[cell.key][n], **blank, "method": cell.name} for n in range(runs)]


def _changes(problem: Problem) -> str:
    """Say how a problem differs from the built-in one of its name."""
    if problem.name not in CATALOGUE:
        return ""
    usual = vars(get_problem(problem.name))
    return "; ".join(
        "another kernel" if name == "kernel" else f"{name}={as_text(value)}"
        for name, value in vars(problem).items()
        if name not in ("title", "max_evals") and not np.array_equal(value, usual[name])
    )


def publish(
    studies: Studies,
    store: str | os.PathLike[str] | None = None,
    folder: Path = files.FOLDER,
    runs: int = 25,
    workers: int | None = None,
) -> int:
    """Write the runs of ``studies`` in ``folder``, and return their number.

    Runs that this very code has left in ``folder`` or in ``store`` are reused. The study called
    "paper" is the one that `fdc_book.published_runs` returns.
    """
    release = files.load(folder) if checks.writable(folder / "record.json").exists() else None
    collector, sizes = Collector(store, release), {}
    experiments = Experiments(runs, out=collector, workers=workers)
    for collector.study, study in sorted(studies.items(), key=lambda s: s[0] != "paper"):
        made = study(experiments)
        sizes[collector.study] = len(made)
        if collector.study == "paper":
            keys = {(c.problem.name, c.name): key for key, c in collector.cells.items()}
            paper = [
                keys[pair]
                for pair in dict.fromkeys(zip(made.problem, made.method, strict=True))
            ]
    here = arithmetic()
    about = {key: collector.about(key, digest(here)) for key in collector.cells}
    earlier = map(release.arithmetic, release.lines) if release else ()
    known = {digest(machine): machine for machine in (here, *earlier)}
    record = {
        "environment": environment(),
        "arithmetic": here,
        "machines": {
            name: known[name] for name in sorted({a["machine"] for a in about.values()})
        },
        "runs": runs,
        "seed": experiments.seed,
        "studies": sizes,
        "paper": paper,
    }
    cells = [(cell, collector.rows(key)) for key, cell in collector.cells.items()]
    files.save(folder, cells, record, about)
    return sum(len(rows) for _, rows in cells)
