"""Read the cells of a text file or a workbook, in any usual number format."""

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
_NO_VALUE = ("nan", "na", "n/a", "#n/a", "#num!", "#div/0!", "null", "none", "-")
_RULE = re.compile(r"(```|~~~)\w*|[-=_]{3,}|:-+:?|-+:|")  # a fence, a ruled line or nothing


def grids(
    file: Path, encoding: str | None = None, sheet: str | None = None
) -> dict[str, list[Line]]:
    """Return every table that a file might hold, for the caller to choose from.

    A workbook gives one for each sheet, by its name, or only ``sheet``. A text file gives one
    for each possible separator, by that character.
    """
    if is_workbook(file):
        return _sheets(file, sheet)
    if sheet is not None:
        raise ValueError(f"there is no sheet {sheet!r}: it is not a workbook")
    text = _text(file, encoding or "UTF-8")
    found = {}
    for separator in "\t;,| ":
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        try:
            found[separator] = _nonempty_lines((reader.line_num, row) for row in reader)
        except csv.Error:  # an unclosed quotation mark, for this separator
            continue
    return found


def is_workbook(file: Path) -> bool:
    """Tell a workbook by its content, whatever it is called."""
    with file.open("rb") as stream:
        return stream.read(4) in _SIGNATURES


def _sheets(file: Path, sheet: str | None) -> dict[str, list[Line]]:
    command = [sys.executable, "-P", workbook.__file__, *([] if sheet is None else [sheet])]
    done = subprocess.run(command, input=file.read_bytes(), capture_output=True, check=False)
    if re.search(rb"MemoryError|memory allocation|limit exceeded", done.stderr):
        raise ValueError(workbook.TOO_LARGE)
    if done.returncode:
        said = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise ValueError(f"it is not a workbook that can be opened: {said}")
    sheets = json.loads(done.stdout)
    if sheet is not None and sheet not in sheets:
        raise ValueError(f"there is no sheet {sheet!r}: its sheets are {', '.join(sheets)}")
    return {name: _nonempty_lines(rows) for name, rows in sheets.items()}


def _text(file: Path, encoding: str) -> str:
    try:
        if "\0" not in (text := file.read_text(encoding)):
            return text.replace("\ufeff", "").rstrip("\x1a")
    except LookupError:
        raise ValueError(f"there is no encoding called {encoding!r}") from None
    except UnicodeError:
        pass
    raise ValueError(
        f"it is neither a workbook nor text in the encoding {encoding}. Save it as UTF-8 text "
        "(from MATLAB, with writetable), or name its encoding, such as "
        f"{option('encoding', 'cp1252')} for Excel's CSV in a Western language, or "
        f"{option('encoding', 'utf-16')} for its Unicode Text"
    )


def _nonempty_lines(rows: Iterable[tuple[int, Iterable[object]]]) -> list[Line]:
    lines = [(number, [_value(cell) for cell in row]) for number, row in rows]
    return [(n, cells) for n, cells in lines if not all(_RULE.fullmatch(str(c)) for c in cells)]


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
    if not re.fullmatch(rf"[-+]?(?=[.,]?\d){whole}(?:[{decimal}]\d*)?(?:[ed][-+]?\d+)?", text):
        return None
    return float(re.sub(groups, "", text).replace(decimal, ".").replace("d", "e"))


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
        why = (
            f"has another decimal mark than {mark!r}" if is_number(cell) else "is not a number"
        )
        raise ValueError(f"line {line}: {cell!r} {why}")
    if decimal is None and not any(misfits.values()):
        for line, cell in filled:
            if isinstance(cell, str) and ("," in cell or (commas_likely and "." in cell)):
                raise ValueError(
                    f"line {line}: {cell!r} could be {as_number(cell, '.'):g} or "
                    f"{as_number(cell, ','):g}; say which decimal mark is meant, with "
                    f"{option('decimal', '.')} or {option('decimal', ',')}"
                )
    return cells.map(lambda cell: as_number(cell, mark)).astype(float)


def option(name: str, value: str | list[str] | dict[str | int, str]) -> str:
    """Spell an option of `read_results` for Python and for the command line.

    >>> print(option("where", {"step": "100"}))
    where={'step': '100'} (--where "step=100")
    """
    each = [f"{k}={v}" for k, v in value.items()] if isinstance(value, dict) else value
    flag = "--" + name.replace("columns", "column")
    flags = " ".join(f'{flag} "{text}"' for text in ([each] if isinstance(each, str) else each))
    return f"{name}={value!r} ({flags})"
