"""A store that puts the published runs in front of a folder, and counts what it hands out."""

import os
from collections.abc import Callable, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from fdc._runs.columns import Row, same_run
from fdc._study.cell import Cell, run_block
from fdc._study.store import Store
from fdc_book._published.files import Release

__all__ = ["PublishedStore", "one_run", "same_run"]


class PublishedStore:
    """What `run_study` takes as ``out`` to load the runs that a release holds.

    A run is loaded only for the very settings and code that made it: see `Cell.identity`.
    Any other run is computed, and kept in ``folder`` if there is one.

    ``loaded`` and ``computed`` name the runs that studies have asked for, by where they came
    from, and ``on_change`` is called when they change.
    """

    def __init__(
        self,
        release: Release | None,
        folder: str | os.PathLike[str] | None,
        on_change: Callable[["PublishedStore"], None] = lambda store: None,
    ) -> None:
        self.release, self._on_change = release, on_change
        self.folder = None if folder is None else Path(folder).expanduser()
        self.loaded: set[tuple[str, int]] = set()
        self.computed: set[tuple[str, int]] = set()
        self._ready: dict[str, list[Row]] = {}

    @cached_property
    def _store(self) -> Store | None:  # no folder is made until something is computed
        return None if self.folder is None else Store(self.folder)

    def expect(self, cells: Sequence[Cell], runs: int, history: bool) -> None:
        """Find the published runs of a study's cells, and count what is left to compute."""
        self._runs, self._ready = runs, {}
        for cell in cells:
            rows = self._ready[cell.key] = self._published(cell, history)[:runs]
            self.loaded |= {(cell.key, n) for n in range(len(rows))}
            self.computed |= {(cell.key, n) for n in range(len(rows), runs)}
        self._on_change(self)

    def _published(self, cell: Cell, history: bool) -> list[Row]:
        key = cell.identity.settings
        rows = self.release.rows(key) if self.release else []
        if not (self.release and rows and self.release.same_source(key, cell)):
            return []
        return [] if history and not rows[0]["history_nfev"].size else rows

    def read(self, cell: Cell) -> list[Row]:
        """Return a cell's published runs, and those in the folder if more are wanted."""
        rows = self._ready.get(cell.key, [])
        if len(rows) == self._runs or self._store is None:
            return rows
        return [*self._store.read(cell), *rows]

    def write(self, cell: Cell, rows: list[Row], label: str) -> None:
        """Keep computed runs in the folder, unless they were joined from loaded ones."""
        if self._store and not any(self._ready.get(part.key) for part in cell.parts):
            self._store.write(cell, rows, label)

    def other_settings(self, cell: Cell) -> list[dict[str, Any]]:
        """Return none: a chapter says for itself which runs it had to compute."""
        return []

    def check_writable(self) -> None:
        """Fail now, rather than after the first runs are made."""
        if self._store:
            self._store.check_writable()


def one_run(cell: Cell, number: int = 0) -> Row:
    """Make one run of a cell here, exactly as a study does."""
    if cell.parts:
        return cell.join(number, [one_run(part, number) for part in cell.parts])
    return run_block(cell, [number], cell.code())[0]
