"""Find the table in a file, and account for every line that is not one of its rows."""

import re
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from fdc._reader.headings import LABELS, SUMMARY_ROW, TALLY, looks_like, role_of
from fdc._reader.sheets import Line, as_label, as_number, grids, is_number, is_workbook, option

NEEDS_RUNS = "ranks and tests need each run's own value"
_MEAN_AND_SPREAD = r"[-+−]?\d[\d.,eE+−-]*\s*(?:(?:±|\+/?-|\$?\\pm)[\s$]*\d|\(\s*±?\d+[.,eE])"


@dataclass
class Table:
    """The headings and cells of a file. Rows are indexed by their lines, columns from 0."""

    names: list[str]
    cells: pd.DataFrame
    left_out: list[str]
    commas_likely: bool = False
    roles: dict[int, str | None] = field(default_factory=dict)  # of each column
    stated: set[int] = field(default_factory=set)  # the columns whose role the user gave

    def having(self, *roles: str | None) -> list[int]:
        """Return the columns that have one of these roles."""
        return [k for k, role in self.roles.items() if role in roles]

    def headed(self, pattern: str, columns: Iterable[int]) -> list[int]:
        """Return those of the columns whose headings look like a pattern."""
        return [k for k in columns if looks_like(pattern, self.names[k])]

    def find(self, heading: str | int) -> list[int]:
        """Return the columns with this heading, or else the one at this place, from 1."""
        wanted = str(heading).strip().casefold()
        found = [k for k, name in enumerate(self.names) if name.casefold() == wanted]
        return found or [k for k in range(len(self.names)) if str(k + 1) == wanted]

    def key(self, column: int) -> str | int:
        """Return what an option would call a column."""
        name = self.names[column]
        return name if name and "=" not in name and len(self.find(name)) == 1 else column + 1

    def advise(self, role: str, columns: list[int]) -> str:
        """Spell the option that gives columns a role."""
        return option("columns", {self.key(k): role for k in columns})

    def quote(self, columns: list[int]) -> str:
        """Name columns in a message."""
        names = [repr(self.names[k]) if self.names[k] else f"column {k + 1}" for k in columns]
        return ", ".join(names if len(names) < 13 else [*names[:10], "...", names[-1]])

    def text(self, column: int) -> pd.Series:
        """Return a column's cells as they were typed."""
        return self.cells[column].map(as_label)

    def numbers(self, column: int) -> pd.Series:
        """Return a column's numbers, with either decimal mark, and NaN for other cells."""
        cells = self.text(column).str.replace(",", ".")
        return cells.map(lambda cell: as_number(cell, ".")).astype(float)

    def labels(self, column: int) -> pd.Series:
        """Return a column of labels, with merged cells filled in."""
        labels = self.text(column)
        blank = labels == ""
        # A merged cell holds its label in its first row only. Blanks cannot be merged cells if
        # the column starts with one, or if it repeats a label on the next row anywhere.
        repeats = (~blank & (labels == labels.shift())).any()
        if blank.any() and (blank.iloc[0] or repeats):
            raise ValueError(f"line {labels.index[blank][0]} has no {self.roles[column]}")
        return labels.mask(blank).ffill()

    def select(self, where: Mapping[str | int, object]) -> None:
        """Keep the rows that hold the given values."""
        for column in self.having(*LABELS) if where else ():  # a merged cell's first row may go
            self.cells[column] = self.labels(column)
        for heading, value in where.items():
            for column in self.find(heading):
                kept = self.text(column).str.casefold() == str(value).casefold()
                if not kept.any():
                    raise ValueError(f"no row has {value!r} under {heading!r}")
                self.cells = self.cells[kept]
                self.left_out.append(f"{(~kept).sum()} rows whose {heading} is not {value}")

    def refuse_summaries(self, columns: Iterable[int], tallies: Iterable[int]) -> None:
        """Refuse rows labelled as statistics or, under ``tallies``, as tallies; and 5 ± 2."""
        for column in columns:
            pattern = f"{SUMMARY_ROW}|{TALLY}" if column in tallies else SUMMARY_ROW
            cells = self.text(column).drop_duplicates()
            texts = cells[~cells.str.fullmatch(r"[-+\d.,eE]*")]
            found = {n: t for n, t in texts.items() if t == "+/=/-" or looks_like(pattern, t)}
            for line, cell in found.items():
                remedy = f"Leave such rows out with {option('skip', [*found.values()])}"
                if len(found) == (cells != "").sum():
                    keep = option("where", {self.key(column): cell})
                    remedy = f"To rank by one kind of row all the same, keep it with {keep}"
                raise ValueError(
                    f"line {line} is a summary ({cell!r} under {self.quote([column])}), but "
                    f"{NEEDS_RUNS}. {remedy}, or, if they are runs, say so with "
                    + self.advise(self.roles[column] or "ignore", [column])
                )
            for line, cell in texts[texts.str.match(_MEAN_AND_SPREAD)].items():
                raise ValueError(f"line {line}: {cell!r} is a summary, but {NEEDS_RUNS}")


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
    _refuse_units(table)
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
    remarks, skipped, rows = [*lines[:start], *body[end:]], [], dict[int, list]()
    labelled = any(role_of(as_label(name)) in LABELS for name in header)
    for number, cells in body[:end]:
        no_units = labelled and not rows and {*cells} <= {"", "-"}
        if no_units or re.match(r"#(?!\d|N/A|NUM!|DIV/0!)", as_label(cells[0])):  # not "#2"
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
    return Table([as_label(cell) for cell in header], grid, left_out)


def _refuse_units(table: Table) -> None:
    """Refuse a first row that has no numbers, and has words where the others have numbers."""
    if len(table.cells) > 1 and not any(map(is_number, table.cells.iloc[0])):
        for column in table.cells:
            first, *rest = table.text(column)
            if first and as_number(first, ".") is None and all(map(is_number, rest)):
                raise ValueError(
                    f"line {table.cells.index[0]}: {first!r} is not a number. If the line "
                    f"gives units or more headings, leave it out with {option('skip', [first])}"
                )


def _filled(cells: list) -> int:
    return len(cells) - cells.count("")


def _is_sentence(cells: list) -> bool:
    return _filled(cells) == 1 and " " in as_label(cells[0])
