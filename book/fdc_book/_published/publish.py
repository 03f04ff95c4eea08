"""Make the published runs from every study that the book reports."""

import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from fdc._runs.columns import HISTORY_COLUMNS, Row
from fdc._study.cell import Cell
from fdc._utils import checks
from fdc_book._published import files
from fdc_book._published.record import arithmetic, environment
from fdc_book._published.store import PublishedStore
from fdc_book.replication.experiments import Experiments

Studies = Mapping[str, Callable[[Experiments], pd.DataFrame]]


class Collector(PublishedStore):
    """Computes every run, or takes it from a folder, and remembers those that studies use."""

    def __init__(self, folder: str | os.PathLike[str] | None) -> None:
        super().__init__(None, folder)
        self.cells: dict[str, Cell] = {}
        self._wanted: dict[str, tuple[int, bool]] = {}
        self._rows: dict[str, dict[int, Row]] = {}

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
            most, with_history = self._wanted.get(key, (0, False))
            self._wanted[key] = max(most, runs), with_history or history

    def read(self, cell: Cell) -> list[Row]:
        """Return a cell's runs so far."""
        if cell.key not in self._rows:
            self._rows[cell.key] = {row["run"]: row for row in super().read(cell)}
        return list(self._rows[cell.key].values())

    def write(self, cell: Cell, rows: list[Row], label: str) -> None:
        """Remember runs, and keep them in the folder."""
        super().write(cell, rows, label)
        self._rows[cell.key].update((row["run"], row) for row in rows)

    def rows(self, key: str) -> list[Row]:
        """Return the runs of one of `cells`, with histories only if a study used them."""
        cell, (runs, history) = self.cells[key], self._wanted[key]
        blank = {} if history else dict.fromkeys(HISTORY_COLUMNS, np.empty(0))
        return [{**self._rows[cell.key][n], **blank, "method": cell.name} for n in range(runs)]


def publish(
    studies: Studies,
    store: str | os.PathLike[str] | None = None,
    folder: Path = files.FOLDER,
    runs: int = 25,
    workers: int | None = None,
) -> int:
    """Write the runs of ``studies`` in ``folder``, and return their number.

    Runs that this very code has left in ``store`` are reused. The study called "paper" is the
    one that `fdc_book.published_runs` returns.
    """
    for file in ("runs.csv.xz", "record.json"):
        checks.writable(folder / file)
    collector = Collector(store)
    experiments = Experiments(runs, out=collector, workers=workers)
    paper = studies["paper"](experiments)[["problem", "method"]].drop_duplicates()
    keys = {(cell.problem.name, cell.name): key for key, cell in collector.cells.items()}
    sizes = {name: len(study(experiments)) for name, study in studies.items()}
    record = {
        "environment": environment(),
        "arithmetic": arithmetic(),
        "runs": runs,
        "seed": experiments.seed,
        "studies": sizes,
        "paper": [keys[problem, method] for problem, method in paper.to_numpy()],
    }
    cells = [(cell, collector.rows(key)) for key, cell in collector.cells.items()]
    files.save(folder, cells, record)
    return sum(len(rows) for _, rows in cells)
