"""Find the table in a file, and account for every line that is not one of its rows."""

import re
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from fdc._reader.headings import SUMMARY_ROW, looks_like, role_of
from fdc._reader.sheets import Line, as_label, grids, is_number, is_workbook, option

NEEDS_RUNS = "ranks and tests need each run's own value"
_MEAN_AND_SPREAD = r"[-+−]?\d[\d.,eE+−-]*\s*(?:(?:±|\+/?-|\$?\\pm)[\s$]*\d|\(\s*±?\d+[.,eE])"


@dataclass
class Table:
    """The headings and cells of a file. Rows are indexed by their lines, columns from 0."""

    names: list[str]
    cells: pd.DataFrame
    commas_likely: bool
    left_out: list[str] = field(default_factory=list)

    def find(self, heading: str | int) -> list[int]:
        """Return the columns with this heading, or else the one at this place, from 1."""
        wanted = str(heading).strip().casefold()
        found = [k for k, name in enumerate(self.names) if name.casefold() == wanted]
        return found or [k for k in range(len(self.names)) if str(k + 1) == wanted]

    def key(self, column: int) -> str | int:
        """Return what an option would call a column."""
        name = self.names[column]
        return name if name and len(self.find(name)) == 1 else column + 1

    def quote(self, columns: list[int]) -> str:
        """Name columns in a message."""
        names = [repr(self.names[k]) if self.names[k] else f"column {k + 1}" for k in columns]
        return ", ".join(names if len(names) < 13 else [*names[:10], "...", names[-1]])

    def has_numbers(self, column: int) -> bool:
        """Tell whether any cell of a column is a number."""
        return any(map(is_number, self.cells[column]))

    def text(self, column: int) -> pd.Series:
        """Return a column's cells as they were typed."""
        return self.cells[column].map(as_label)

    def labels(self, column: int, role: str) -> pd.Series:
        """Return a column of labels, with merged cells filled in."""
        labels = self.text(column)
        blank = labels == ""
        # A merged cell holds its label in its first row only. Blanks cannot be merged cells if
        # the column starts with one, or if it repeats a label on the next row anywhere.
        repeats = (~blank & (labels == labels.shift())).any()
        if blank.any() and (blank.iloc[0] or repeats):
            raise ValueError(f"line {labels.index[blank][0]} has no {role}")
        return labels.mask(blank).ffill()

    def select(self, where: Mapping[str | int, object], label_columns: Iterable[int]) -> None:
        """Keep the rows that hold the given values."""
        for column in label_columns if where else ():  # a merged cell's first row may go
            self.cells[column] = self.labels(column, str(self.key(column)))
        for heading, value in where.items():
            for column in self.find(heading):
                kept = self.text(column).str.casefold() == str(value).casefold()
                if not kept.any():
                    raise ValueError(f"no row has {value!r} under {heading!r}")
                self.cells = self.cells[kept]
                self.left_out.append(f"{(~kept).sum()} rows whose {heading} is not {value}")

    def refuse_summaries(self, columns: Iterable[int], pattern: str = SUMMARY_ROW) -> None:
        """Refuse a row that is labelled as a statistic, and a cell such as ``5 ± 2``."""
        for column in columns:
            cells = self.text(column).drop_duplicates()
            for line, cell in cells[~cells.str.fullmatch(r"[-+\d.,eE]*")].items():
                if re.match(_MEAN_AND_SPREAD, cell):
                    raise ValueError(f"line {line}: {cell!r} is a summary, but {NEEDS_RUNS}")
                if cell == "+/=/-" or looks_like(pattern, cell):
                    raise ValueError(
                        f"line {line} is a summary ({cell!r} under {self.quote([column])}), "
                        f"but {NEEDS_RUNS}. Leave such rows out with {option('skip', cell)}, "
                        "or, if they are runs, give the column's role with "
                        + option("columns", "ROLE", self.key(column))
                    )


def find_table(
    file: Path, sheet: str | None, encoding: str | None, skip: Iterable[str]
) -> Table:
    """Return the table of a file, without the rows that have a cell in ``skip``."""
    every = grids(file, encoding, sheet)
    headers = {name: found for name, lines in every.items() if (found := _header(lines))}
    if not headers:
        raise ValueError(
            "found no header with results below it. Head the columns 'problem', 'method' and "
            "'value', or 'problem' and then the name of each method. Bare numbers are read "
            "only from a pair of files such as NAME_RC01_F.txt and NAME_RC01_CV.txt"
        )
    headers = {name: found for name, found in headers.items() if found[0]} or headers
    if is_workbook(file) and len(headers) > 1:
        raise ValueError(
            f"the sheets {', '.join(headers)} all hold results; choose one with "
            + option("sheet", next(iter(headers)))
        )
    # Labels may hold spaces, so any other separator is likelier.
    name = max(headers, key=lambda name: (name != " ", headers[name]))
    table = _rows(every[name], -headers[name][-1], {label.casefold() for label in skip})
    table.commas_likely = name == ";"
    if is_workbook(file):
        table.left_out += [f"the sheet {other!r}" for other in every if other != name]
    return table


def _header(lines: list[Line]) -> tuple[int, int, int] | None:
    """Find the header among the first 50 lines: it has numbers below it.

    Returns how many headings are known (0 unless one is a problem or a method), how many there
    are, and minus its place. The greatest is the likeliest header.
    """

    def has_results(cells: list) -> bool:
        return any(is_number(cell) or re.match(_MEAN_AND_SPREAD, str(cell)) for cell in cells)

    found = []
    for place, (_, line) in enumerate(lines[:50]):
        names = [as_label(cell) for cell in line if cell != ""]
        roles = {role_of(name) for name in names} - {None}
        known = len(roles) if roles & {"problem", "method"} else 0
        below = [cells for _, cells in lines[place + 1 : place + 3]]
        # A known header may have a second line, of units, which is then refused as a row.
        has_units = known and len({len(cells) for cells in (line, *below)}) == 1
        rows = [cells for cells in below[: 2 if has_units else 1] if len(cells) > 1]
        if len(names) > 1 and any(map(has_results, rows)) and (known or not has_results(names)):
            found.append((known, len(names), -place))
    return max(found, default=None)


def _rows(lines: list[Line], start: int, skip: set[str]) -> Table:
    """Split the lines into a header, rows, and remarks above, among or below them."""
    header, width = lines[start][1], len(lines[start][1])
    body = [(n, cells) for n, cells in lines[start + 1 :] if cells != header]
    labels = {cells[0] for _, cells in body if _filled(cells) > 1}
    end = len(body)
    while end and _is_sentence(cells := body[end - 1][1]) and cells[0] not in labels:
        end -= 1
    remarks, skipped, rows = [*lines[:start], *body[end:]], [], {}
    for number, cells in body[:end]:
        if re.match(r"#(?!\d|N/A|NUM!|DIV/0!)", as_label(cells[0])):  # "#2" is a label
            remarks.append((number, cells))
        elif skip and skip & {as_label(cell).casefold() for cell in cells}:
            skipped.append(number)
        elif _filled(cells[width:]):
            raise ValueError(
                f"line {number} has more cells than the header. Does a decimal comma or a "
                "label hold the separator? Put it in quotation marks"
            )
        else:
            rows[number] = [*cells, *[""] * width][:width]
    if not rows:
        raise ValueError("there are no results below the header")
    for number, cells in remarks:
        if _filled(cells) >= _filled(header) and any(map(is_number, cells)):
            warnings.warn(f"line {number} is left out, but may hold results", stacklevel=2)
    left_out = [f"line {n} ({' '.join(map(as_label, c)).strip()[:40]!r})" for n, c in remarks]
    left_out += [f"{len(skipped)} skipped rows"] if skipped else []
    grid = pd.DataFrame(list(rows.values()), index=list(rows), dtype=object)
    return Table([as_label(cell) for cell in header], grid, False, left_out)


def _filled(cells: list) -> int:
    return len(cells) - cells.count("")


def _is_sentence(cells: list) -> bool:
    return _filled(cells) == 1 and " " in as_label(cells[0])
