"""Read the cells of a text file or a workbook, in any usual encoding and number format."""

import codecs
import csv
import io
import json
import math
import re
import subprocess
import sys
import unicodedata
from collections.abc import Iterable
from pathlib import Path
from typing import TypeAlias

import pandas as pd

from fdc._reader import workbook

Value: TypeAlias = str | float
Line: TypeAlias = tuple[int, list[Value]]  # a row that is not empty, and its number in the file

_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # how a zip archive and an old .xls begin
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NO_VALUE = ("nan", "na", "n/a", "#n/a", "#num!", "#div/0!", "null", "none", "-")


def grids(
    file: Path, encoding: str | None = None, sheet: str | None = None
) -> dict[str, list[Line]]:
    """Return every table that a file might hold, for the caller to choose from.

    A workbook gives one for each sheet, by its name, or only ``sheet``. A text file gives one
    for each possible separator, by that character.
    """
    data = file.read_bytes()
    if is_workbook(file):
        return _sheets(data, sheet)
    if sheet is not None:
        raise ValueError(f"there is no sheet {sheet!r}: it is not a workbook")
    text = _decode(data, encoding)
    found = {}
    for separator in "\t;,| ":
        reader = csv.reader(
            io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True
        )
        try:
            found[separator] = _nonempty_lines((reader.line_num, row) for row in reader)
        except csv.Error:  # an unclosed quotation mark, for this separator
            continue
    return found


def is_workbook(file: Path) -> bool:
    """Tell a workbook by its content, whatever it is called."""
    with file.open("rb") as stream:
        return stream.read(4) in _SIGNATURES


def _sheets(data: bytes, sheet: str | None) -> dict[str, list[Line]]:
    command = [sys.executable, "-P", workbook.__file__, *([] if sheet is None else [sheet])]
    done = subprocess.run(command, input=data, capture_output=True, check=False)
    if re.search(rb"MemoryError|memory allocation", done.stderr):
        limit = f"{workbook.MOST_BYTES / 2**30:g} GB"
        raise ValueError(f"it is too large to open in {limit} of memory. {workbook.ADVICE}")
    if done.returncode:
        said = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise ValueError(f"it is not a workbook that can be opened: {said}")
    answer = json.loads(done.stdout)
    if "refusal" in answer:
        raise ValueError(answer["refusal"])
    return {name: _nonempty_lines(rows) for name, rows in answer["sheets"].items()}


def _wide_encoding(data: bytes) -> str | None:
    """Recognise UTF-16 or UTF-32, by a byte order mark or by many zero bytes."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    start = data[:200]
    if start.count(0) > len(start) / 3:
        return "utf-16-be" if start[0] == 0 else "utf-16-le"
    return None


def _decode(data: bytes, encoding: str | None) -> str:
    encoding = encoding or _wide_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise ValueError(f"there is no encoding called {encoding!r}") from None
    except UnicodeDecodeError:
        if encoding:
            raise ValueError(f"it is not in the encoding {encoding}") from None
        text = data.decode("cp1252", errors="replace")
    if "\0" in text or text.startswith("MATLAB 5"):
        raise ValueError("it is neither text nor a workbook; from MATLAB, use writetable")
    return text.replace("\ufeff", "").rstrip("\x1a")


def _nonempty_lines(rows: Iterable[tuple[int, Iterable[object]]]) -> list[Line]:
    lines = [(number, [_value(cell) for cell in row]) for number, row in rows]
    return [(number, cells) for number, cells in lines if any(cell != "" for cell in cells)]


def _value(cell: object) -> Value:
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return float(cell)
    text = unicodedata.normalize("NFC", str(cell)).replace("\xa0", " ").strip(" \t\n\u200b")
    return re.sub(r"^'(?=[=+@-])", "", text)  # an apostrophe that says "not a formula"


def as_label(cell: Value) -> str:
    """Return a cell as it was typed: a workbook holds the label 7 as 7.0."""
    return f"{cell:.15g}" if isinstance(cell, float) else cell


def as_number(cell: Value, decimal: str) -> float | None:
    """Read a cell with this decimal mark, or return None if it is not such a number.

    >>> as_number("1.234,5", ","), as_number("1,5", "."), as_number("−1D-2", ".")
    (1234.5, None, -0.01)
    """
    if isinstance(cell, float):
        return cell
    text = re.sub("[−–]", "-", cell.lower()).replace("∞", "inf")
    if text in _NO_VALUE:
        return math.nan
    if re.fullmatch(r"[-+]?inf(inity)?", text):
        return float(text)
    # The digits before the decimal mark may be in threes, with one of `groups` between them.
    groups = "[ \u202f'’" + ("," if decimal == "." else ".") + "]"
    whole = rf"(?:[1-9]\d{{0,2}}(?:{groups}\d{{3}})+|\d*)"
    if not re.fullmatch(rf"[-+]?(?=\D?\d){whole}(?:[{decimal}]\d*)?(?:[ed][-+]?\d+)?", text):
        return None
    try:
        return float(re.sub(groups, "", text).replace(decimal, ".").replace("d", "e"))
    except ValueError:
        return None


def is_number(cell: Value) -> bool:
    """Tell whether a cell is a number with either decimal mark. A dash or "none" is not."""
    readable = any(as_number(cell, mark) is not None for mark in ".,")
    return readable and bool(re.search(r"\d|nan|inf|∞|#", as_label(cell).lower()))


def as_numbers(cells: pd.DataFrame, decimal: str | None, commas_likely: bool) -> pd.DataFrame:
    """Read cells, indexed by their lines, with the one decimal mark that fits them all.

    ``commas_likely`` says that the separator is a semicolon, so even ``1.234`` is ambiguous.
    """
    filled = [(n, cell) for name in cells for n, cell in cells[name].items() if cell != ""]
    marks = decimal or ".,"
    misfits = {m: [(n, c) for n, c in filled if as_number(c, m) is None] for m in marks}
    mark = min(marks, key=lambda mark: len(misfits[mark]))
    for line, cell in misfits[mark]:
        if not is_number(cell):
            raise ValueError(f"line {line}: {cell!r} is not a number")
        if decimal:
            raise ValueError(
                f"line {line}: {cell!r} is not a number with the decimal mark {mark!r}"
            )
        raise ValueError(f"line {line}: {cell!r} has another decimal mark than other cells")
    if decimal is None and not any(misfits.values()):
        for line, cell in filled:
            if isinstance(cell, str) and ("," in cell or (commas_likely and "." in cell)):
                raise ValueError(
                    f"line {line}: {cell!r} could be {as_number(cell, '.'):g} or "
                    f"{as_number(cell, ','):g}; say which decimal mark is meant, with "
                    + option("decimal", ",")
                )
    return cells.map(lambda cell: as_number(cell, mark)).astype(float)


def option(name: str, value: str, heading: str | int | None = None) -> str:
    """Spell an option of `read_results` for Python and for the command line.

    >>> print(option("where", "100", "step"))
    where={'step': '100'} (--where "step=100")
    """
    flag = "--" + name.replace("columns", "column")
    if heading is None:
        return f'{name}={[value] if name == "skip" else value!r} ({flag} "{value}")'
    return f'{name}={{{heading!r}: {value!r}}} ({flag} "{heading}={value}")'
