"""Finished runs on disk: format ``fdc-runs``, version 1.

::

    <folder>/<problem>/<method>-<key>/settings.json
    <folder>/<problem>/<method>-<key>/runs-<first>-<last>-<checksum>.csv

The key is a hash of the settings, so other code or settings get a folder of their own. A CSV
file holds one block, with a ``format_version`` column and then those of `columns.COLUMNS`.
It appears whole or not at all, is never changed, and has the start of its SHA-256 in its name.
Windows line ends, and the copies that editors and sync tools make, change nothing that is read.
"""

import contextlib
import csv
import hashlib
import io
import json
import os
import re
import tempfile
import uuid
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Protocol, runtime_checkable

import pandas as pd

from fdc._runs.columns import COLUMNS, Row, as_frame, as_text
from fdc._study.cell import Cell

FORMAT, VERSION = "fdc-runs", 1
_BLOCKS = "runs-*.csv"
_DEVICES = re.compile(r"aux|con|nul|prn|com\d|lpt\d", re.IGNORECASE)  # no folder, on Windows


class DamagedFileError(Exception):
    """A stored file is not what was written."""


@runtime_checkable
class RunStore(Protocol):
    """What a study needs of the place that keeps its runs. `Store` explains each method."""

    def expect(self, cells: Sequence[Cell], runs: int, history: bool) -> None: ...
    def check_writable(self) -> None: ...
    def read(self, cell: Cell) -> list[Row]: ...
    def write(self, cell: Cell, rows: list[Row], label: str) -> None: ...
    def other_settings(self, cell: Cell) -> list[dict[str, Any]]: ...


class Store:
    """The folder in which a study keeps its runs."""

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self.folder = Path(folder).expanduser()
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
        except FileExistsError:
            raise NotADirectoryError(f"out must be a folder, but {folder} is a file") from None
        except OSError as error:
            raise self._refusal(error) from None

    def expect(self, cells: Sequence[Cell], runs: int, history: bool) -> None:
        """Called with a study's plan before anything is read. A folder has no use for it."""

    def check_writable(self) -> None:
        """Fail now, rather than after the first runs are made."""
        try:
            tempfile.TemporaryFile(dir=self.folder).close()
        except OSError as error:
            raise self._refusal(error) from None

    def _refusal(self, error: OSError) -> OSError:
        return type(error)(
            f"cannot keep runs in {self.folder.absolute()}: {error.strerror}. Any that are "
            "there already are safe. Mend this and repeat the study, or choose another folder; "
            "the book's chapters take theirs from the environment variable FDC_STORE."
        )

    def read(self, cell: Cell) -> list[Row]:
        """Return a cell's stored runs. A damaged file is named and set aside."""
        rows: list[Row] = []
        names = {"problem": cell.problem.name, "method": cell.name}
        for file in sorted(self._home(cell).glob(_BLOCKS)):
            try:
                rows += ({**row, **names} for row in _read_block(file))
            except DamagedFileError:
                _set_aside(file, "its runs will be computed again")
        if rows:
            with contextlib.suppress(OSError):  # a read-only folder still gives its runs
                self._write_settings(cell)
        return rows

    def write(self, cell: Cell, rows: list[Row], label: str) -> None:
        """Keep a block of a cell's runs, under the label that the study gave the method."""
        lines = [[as_text({**row, "method": label}[name]) for name in COLUMNS] for row in rows]
        # Python 3.11's csv leaves a carriage return unquoted, and cannot read it back.
        has_return = any("\r" in field for line in lines for field in line)
        text = io.StringIO()
        quoting: Any = csv.QUOTE_ALL if has_return else csv.QUOTE_MINIMAL
        writer = csv.writer(text, lineterminator="\n", quoting=quoting)
        writer.writerow(["format_version", *COLUMNS])
        writer.writerows([VERSION, *line] for line in lines)
        data = text.getvalue().encode(errors="backslashreplace")
        name = f"runs-{rows[0]['run']:04d}-{rows[-1]['run']:04d}-{_checksum(data)}.csv"
        try:
            self._write_settings(cell)
            _write_whole(self._home(cell) / name, data)
        except OSError as error:
            raise self._refusal(error) from error

    def other_settings(self, cell: Cell) -> list[dict[str, Any]]:
        """Return the settings of the other stored runs of this method on this problem."""
        home, found = self._home(cell), []
        for file in sorted(home.parent.glob(f"{_slug(cell.name)}-*/settings.json")):
            with contextlib.suppress(OSError, ValueError):
                if file.parent != home and isinstance(
                    old := json.loads(file.read_bytes()), dict
                ):
                    found.append(old)
        return found

    def _home(self, cell: Cell) -> Path:
        return self.folder / _slug(cell.problem.name) / f"{_slug(cell.name)}-{cell.key}"

    def _write_settings(self, cell: Cell) -> None:
        file = self._home(cell) / "settings.json"
        settings = {"format": FORMAT, "format_version": VERSION, **cell.settings}
        data = json.dumps(settings, indent=1).encode()
        if file.exists():
            if _unix(file.read_bytes()) == data:
                return
            _set_aside(file, "it will be written again")
        _write_whole(file, data)


def load_runs(folder: str | os.PathLike[str], history: bool = False) -> pd.DataFrame:
    """Open every run kept in a folder, whatever code or settings made it.

    The table is like that of `run_study`, with one more column, ``source``: the subfolder whose
    ``settings.json`` says how the run was made. Each method has the label under which it was
    first run, and a case that ran inside FDC-AGDE has rows such as ``fdc-agde/case1``. Nothing
    is changed on disk; a damaged file is named in a warning and left out.
    """
    root = Path(folder).expanduser()
    if not root.is_dir():
        raise FileNotFoundError(f"there is no folder of runs at {root}")
    rows = {}
    sources: dict[object, str] = {}
    for file in sorted(root.rglob(_BLOCKS), key=lambda file: (len(str(file.parent)), file)):
        home = file.parent.relative_to(root)
        if any(part.startswith(".") for part in home.parts):  # such as Jupyter's checkpoints
            continue
        # A copy of a folder, such as "P7 (1)", has the keys of the original and a longer name.
        key = re.findall(r"-([0-9a-f]{16})", home.name)
        source = sources.setdefault(
            (home.parent.parent, key[-1]) if key else home, home.as_posix()
        )
        try:
            rows.update(
                {(source, r["run"]): {**r, "source": source} for r in _read_block(file)}
            )
        except DamagedFileError:
            warnings.warn(f"{file} is damaged, and its runs are left out", stacklevel=2)
    return as_frame((rows[key] for key in sorted(rows)), history, extra=["source"])


def _read_block(file: Path) -> list[Row]:
    data = file.read_bytes()
    if f"-{_checksum(data)}" not in file.stem:
        data = _unix(data)
    if f"-{_checksum(data)}" not in file.stem:
        raise DamagedFileError
    csv.field_size_limit(max(csv.field_size_limit(), len(data)))  # a point can be that long
    texts = list(csv.DictReader(io.StringIO(data.decode(), newline="")))
    if (version := int(texts[0]["format_version"])) != VERSION:
        raise ValueError(f"{file} has format version {version}, which needs a newer fdc-agde")
    if any(None in text.values() for text in texts):  # a line that is cut in two
        raise DamagedFileError
    return [{name: parse(text[name]) for name, parse in COLUMNS.items()} for text in texts]


def _write_whole(file: Path, data: bytes) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    draft = file.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        draft.write_bytes(data)
        draft.replace(file)
    except PermissionError:  # Windows cannot replace a file that another study is reading
        if not file.exists() or file.read_bytes() != data:
            raise
    finally:
        draft.unlink(missing_ok=True)


def _set_aside(file: Path, remedy: str) -> None:
    aside = file.with_name(f"{file.name}.{_checksum(file.read_bytes())[:6]}.damaged")
    warnings.warn(f"{file} is damaged; {remedy}. It is kept as {aside.name}.", stacklevel=2)
    file.replace(aside)


def _unix(data: bytes) -> bytes:
    return data.replace(b"\r\n", b"\n")


def _checksum(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:12]


def _slug(name: str) -> str:
    slug = re.sub(r"[^A-Za-z0-9_-]+", "_", name)[:60]
    return f"{slug}_" if _DEVICES.fullmatch(slug) else slug
