"""The runs behind this release: format ``fdc-published``, version 2.

- ``data/runs/*.csv.xz`` hold the runs, a file for each study. A row has ``cell``, the hash of
  its settings, and then the columns of a stored run. The histories are empty unless a study
  asked for them. A cell that several studies use is in one file only.
- ``data/cells.csv`` has a row for each cell: see `ABOUT`.
- ``data/record.json`` names the software, the machines, the cells of the paper's study, and
  the SHA-256 of each file.

The hash of the code is in ``cells.csv`` alone, so runs that come out the same after an edit
leave their file as it was. Version 1 has one file, ``runs.csv.xz``, with a column ``source``.
"""

import contextlib
import csv
import dataclasses
import functools
import hashlib
import io
import json
import lzma
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from fdc._runs.columns import COLUMNS, Row, as_frame, as_text
from fdc._study.cell import Cell

FORMAT, VERSION = "fdc-published", 2
FOLDER = Path(__file__).with_name("data")
INDEX = "cells.csv"
#: What is said of each cell, beside its hash.
ABOUT = (
    "studies",  # those that use it, with "; " between
    "study_seed",
    "until_solved",
    "problem_changes",  # how the problem differs from the built-in one of its name
    "source",  # the hash of the code that made the runs
    "machine",  # which of the record's "machines" made them
    "file",
)
Line = dict[str, str]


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
    lines: Mapping[str, list[Line]]

    def rows(self, key: str | None) -> list[Row]:
        """Return the runs of the cell with this `identity`, if it has any."""
        lines = self.lines.get(key or "", [])
        return [{name: parse(line[name]) for name, parse in COLUMNS.items()} for line in lines]

    def same_source(self, key: str, cell: Cell) -> bool:
        """Tell whether the code that would run a cell is the code that did."""
        return self.lines[key][0]["source"] == cell.identity.code

    def arithmetic(self, key: str) -> dict[str, str]:
        """Describe the machine that made a cell's runs."""
        machine = self.lines[key][0].get("machine")
        return self.record.get("machines", {}).get(machine) or self.record["arithmetic"]


def load(folder: Path | None = None) -> Release:
    """Open the published runs, by default those inside this package."""
    folder = folder or FOLDER
    record = json.loads((folder / "record.json").read_text(encoding="utf-8"))
    if record["format_version"] == 1:
        return Release(record, _unpack(_checked(folder / "runs.csv.xz", record["sha256"])))
    if record["format_version"] != VERSION:
        raise ValueError(f"the published runs in {folder} need a newer fdc-agde")
    data = {name: _checked(folder / name, sha256) for name, sha256 in record["files"].items()}
    return Release(record, _Lines(data))


def _checked(file: Path, sha256: str) -> bytes:
    if hashlib.sha256(data := file.read_bytes()).hexdigest() != sha256:
        raise ValueError(f"{file} is damaged; install fdc-agde again")
    return data


class _Lines(Mapping[str, list[Line]]):
    """Each cell's runs, with all that is said of it. A file is unpacked when it is needed."""

    def __init__(self, data: dict[str, bytes]) -> None:
        self._data, self._lines = data, dict[str, list[Line]]()
        self._index = {c["cell"]: c for c in csv.DictReader(io.StringIO(data[INDEX].decode()))}

    def __getitem__(self, key: str) -> list[Line]:
        if key not in self._lines:
            about = self._index[key]
            lines = _unpack(self._data[about["file"]])[key]
            self._lines[key] = [about | line for line in lines]
        return self._lines[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._index)

    def __len__(self) -> int:
        return len(self._index)


@functools.lru_cache(maxsize=64)
def _unpack(data: bytes) -> dict[str, list[Line]]:
    lines: dict[str, list[Line]] = {}
    for line in csv.DictReader(io.StringIO(lzma.decompress(data).decode())):
        lines.setdefault(line["cell"], []).append(line)
    return lines


def save(
    folder: Path,
    cells: Iterable[tuple[Cell, list[Row]]],
    record: dict[str, Any],
    about: Mapping[str, Line] | None = None,
) -> None:
    """Write runs and their record, in the place of any that were published in ``folder``.

    ``about`` has each cell's `ABOUT`. The same runs give the same files.
    """
    index, runs = [], dict[str, list[Line]]()
    for cell, rows in cells:
        key, source = cell.identity
        said = {"source": source, "file": "runs/runs.csv.xz", **(about or {}).get(key, {})}
        index.append({"cell": key, **said})
        lines = ({"cell": key} | {name: as_text(row[name]) for name in COLUMNS} for row in rows)
        runs.setdefault(said["file"], []).extend(lines)
    data = {INDEX: as_csv(index, ["cell", *ABOUT])}
    for name, listed in runs.items():
        listed.sort(key=lambda line: (line["problem"], line["method"], line["cell"]))
        data[name] = _packed(as_csv(listed, ["cell", *COLUMNS]), folder / name)
    hashes = {name: hashlib.sha256(data[name]).hexdigest() for name in sorted(data)}
    record = {"format": FORMAT, "format_version": VERSION, "files": hashes, **record}
    data["record.json"] = f"{json.dumps(record, indent=1)}\n".encode()
    outdated = _listed_in(folder) - data.keys()
    (folder / "runs").mkdir(parents=True, exist_ok=True)
    for name, content in data.items():
        (folder / name).write_bytes(content)
    for name in outdated:
        (folder / name).unlink(missing_ok=True)


def as_csv(lines: Iterable[Line], columns: list[str]) -> bytes:
    """Write some columns of lines, under their names."""
    text = io.StringIO()
    writer = csv.DictWriter(text, columns, extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    writer.writerows(lines)
    return text.getvalue().encode()


def _packed(text: bytes, file: Path) -> bytes:
    """Compress a text, unless the file holds it: another liblzma might write other bytes."""
    with contextlib.suppress(OSError, lzma.LZMAError):
        if lzma.decompress(old := file.read_bytes()) == text:
            return old
    return lzma.compress(text)


def _listed_in(folder: Path) -> set[str]:
    if not (record := folder / "record.json").exists():
        return set()
    return {*json.loads(record.read_bytes()).get("files", ["runs.csv.xz"])}


def identity(cell: Cell) -> str | None:
    """Return what the ``cell`` column would hold for a cell. A user's own code gives None."""
    return cell.identity.settings if cell.is_built_in else None
