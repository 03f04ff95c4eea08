"""The runs behind this release: format ``fdc-published``, version 1.

``data/runs.csv.xz`` has a row for each run: ``cell`` and ``source``, which are the hashes of
its settings and its code (an `Identity`), and then the columns of a stored run.
The histories are empty unless a study asked for them. ``data/record.json`` names the
software and the machine, the cells of the paper's study, and the SHA-256 of the runs.
"""

import csv
import dataclasses
import functools
import hashlib
import io
import json
import lzma
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pandas as pd

from fdc._runs.columns import COLUMNS, Row, as_frame, as_text
from fdc._study.cell import Cell

FORMAT, VERSION = "fdc-published", 1
FOLDER = Path(__file__).with_name("data")


def published_runs(history: bool = False) -> pd.DataFrame:
    """Return this release's runs of the paper's study, without computing anything.

    The table is that of `run_study`, for eleven methods on eleven problems. FDC-AGDE is read
    as the best of seven cases, with seven times the budget of each other method. ``fdc verify``
    checks these runs.

    Parameters
    ----------
    history
        Add the histories, as `run_study` does.

    Examples
    --------
    >>> runs = published_runs()
    >>> runs.problem.nunique(), runs.method.nunique(), len(runs)
    (11, 11, 3025)
    """
    release = load()
    return as_frame((r for key in release.record["paper"] for r in release.rows(key)), history)


@dataclasses.dataclass(frozen=True)
class Release:
    """Published runs, kept as text until they are asked for, and their record."""

    record: dict[str, Any]
    lines: dict[str, list[dict[str, str]]]

    def rows(self, key: str | None) -> list[Row]:
        """Return the runs of the cell with this `identity`, if it has any."""
        lines = self.lines.get(key or "", [])
        return [{name: parse(line[name]) for name, parse in COLUMNS.items()} for line in lines]

    def same_source(self, key: str, cell: Cell) -> bool:
        """Tell whether the code that would run a cell is the code that did."""
        return self.lines[key][0]["source"] == cell.identity.code


def load(folder: Path | None = None) -> Release:
    """Read the published runs, by default those inside this package."""
    folder = folder or FOLDER
    record = json.loads((folder / "record.json").read_text(encoding="utf-8"))
    if record["format_version"] != VERSION:
        raise ValueError(f"the published runs in {folder} need a newer fdc-agde")
    data = (folder / "runs.csv.xz").read_bytes()
    if hashlib.sha256(data).hexdigest() != record["sha256"]:
        raise ValueError(f"{folder / 'runs.csv.xz'} is damaged; install fdc-agde again")
    return Release(record, _unpack(data))


@functools.lru_cache(maxsize=1)
def _unpack(data: bytes) -> dict[str, list[dict[str, str]]]:
    lines: dict[str, list[dict[str, str]]] = {}
    for line in csv.DictReader(io.StringIO(lzma.decompress(data).decode())):
        lines.setdefault(line["cell"], []).append(line)
    return lines


def save(folder: Path, cells: Iterable[tuple[Cell, list[Row]]], record: dict[str, Any]) -> None:
    """Write runs and their record. The same runs of the same code give the same file."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["cell", "source", *COLUMNS])
    for cell, rows in cells:
        for row in rows:
            writer.writerow([*cell.identity, *(as_text(row[name]) for name in COLUMNS)])
    data = lzma.compress(text.getvalue().encode())
    head = {"format": FORMAT, "format_version": VERSION}
    record = {**head, "sha256": hashlib.sha256(data).hexdigest(), **record}
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "runs.csv.xz").write_bytes(data)
    (folder / "record.json").write_bytes(f"{json.dumps(record, indent=1)}\n".encode())


def identity(cell: Cell) -> str | None:
    """Return what the ``cell`` column would hold for a cell. A user's own code gives None."""
    return cell.identity.settings if cell.is_built_in else None
