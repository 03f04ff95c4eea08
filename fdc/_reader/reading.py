"""Read results that another program made into the table that `run_study` returns."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from fdc._reader import digits, matrices
from fdc._reader.headings import FLAGS, HEADINGS, LABELS, role_of
from fdc._reader.layout import arrange
from fdc._reader.sheets import as_label, as_numbers
from fdc._reader.table import Table, find_table
from fdc._runs.validation import checked
from fdc._utils import checks

_ROLES = {{"fun": "value", "ignored": "ignore"}.get(role, role): role for role in HEADINGS}
_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xls", ".ods")


class _Part(NamedTuple):
    """What one table, or one pair of matrices, gave."""

    files: tuple[Path, ...]
    runs: pd.DataFrame
    account: str


def read_results(
    path: str | os.PathLike[str] | Iterable[str | os.PathLike[str]],
    *,
    sheet: str | None = None,
    value: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    columns: Mapping[Any, str] | None = None,
    across: str | None = None,
    where: Mapping[Any, object] | None = None,
    skip: Iterable[str] = (),
) -> pd.DataFrame:
    """Read results from text files or workbooks, for the functions of `fdc.report`.

    A file may have a row for each run, with columns headed *problem*, *method* and *value*; or
    a column for each method, or for each problem. With no method, the file's name is the
    method's. It may also be one of the CEC 2020 competition's pairs of matrices, such as
    ``NAME_RC17_F.txt`` and ``NAME_RC17_CV.txt``. Lower values are better, and without a
    violation every run counts as feasible.

    A column that is not understood is left out only if it cannot change the meaning of the
    rest. If it tells rows apart, or looks like feasibility or a summary, the file is refused,
    and the message gives the option that settles it.

    Parameters
    ----------
    path
        A CSV or other text file, a workbook (xlsx, xls or ods), a folder of them, or a list of
        these. A sheet may reach over five million cells, and take 1 GB of memory to open.
    sheet
        The sheet to read, if several hold results.
    value
        The heading of the column of values, if it is unusual or several could be meant.
    decimal
        ``"."`` or ``","``, if the numbers leave it open, as ``1,234`` does.
    encoding
        The text's encoding, if it is none of UTF-8, UTF-16 and Western Windows.
    columns
        The roles of columns, by their headings or their places from 1: ``{"g": "violation"}``.
        The usual roles are problem, method, run, seed, value, error, violation, feasible,
        best_known, nfev, max_evals, dimension and ignore. A setting that is given the role of
        problem or method becomes part of that label.
    across
        ``"method"``, ``"problem"`` or ``"run"``, if there is a column of values for each.
    where
        Keep only the rows that hold these values: ``{"iteration": 500}``.
    skip
        Leave out the rows that hold one of these labels: ``["Mean", "Std"]``.

    Returns
    -------
    pandas.DataFrame
        A row for each run, with the columns of `run_study` that the files determine. A column
        headed *error* is read as ``f - f*``: it becomes ``fun``, with a ``best_known`` of 0.
        ``rounding`` is half a unit of a value's last digit; ranks and tests count a smaller
        difference as a tie. ``attrs["account"]`` says what was read and what was left out.

    Raises
    ------
    ValueError
        If a file could mean two things, or a cell is wrong. The message names the line.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> text = "problem,method,value\\nbeam,mine,2.5\\nbeam,mine,2.7\\nbeam,yours,3.1\\n"
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "results.csv")
    ...     _ = file.write_text(text)
    ...     runs = read_results(file)
    >>> runs[["problem", "method", "run", "fun"]]
      problem method  run  fun
    0    beam   mine    0  2.5
    1    beam   mine    1  2.7
    2    beam  yours    0  3.1
    """
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', not {decimal!r}")
    if across is not None:
        checks.one_of("across", across, ("method", "problem", "run"))
    roles = {k: _ROLES[checks.one_of("role", r, _ROLES)] for k, r in (columns or {}).items()}
    where, skip = where or {}, [skip] if isinstance(skip, str) else list(skip)
    parts: list[_Part] = []
    unmet, paired = {*roles, *where}, set[Path]()
    for file in _files(path):
        if file in paired:
            continue
        try:
            if pair := matrices.pair_of(file, encoding):
                paired |= {*pair}
                runs = _parse(matrices.read_pair(pair, encoding), decimal, False)
                account = "value and violation from the last rows of _F and _CV"
                parts.append(_Part(pair, runs, account))
                continue
            table = find_table(file, sheet, encoding, skip)
            unmet = {heading for heading in unmet if not table.find(heading)}
            rows, used = arrange(table, file.stem, _stated(table, roles, value), across, where)
            left_out = f". Left out: {_some(table.left_out)}" if table.left_out else ""
            runs = _parse(rows, decimal, table.commas_likely)
            parts.append(_Part((file,), runs, "; ".join(used) + left_out))
        except ValueError as error:
            raise ValueError(f"{file.name}: {error}") from None
    if unmet:
        raise ValueError(f"no column is headed {min(unmet, key=str)!r}")
    return _join(parts)


def _files(path: str | os.PathLike[str] | Iterable[str | os.PathLike[str]]) -> list[Path]:
    files = []
    for given in [path] if isinstance(path, str | os.PathLike) else path:
        place = Path(given).expanduser()
        inside = sorted(place.glob("[!.~]*")) if place.is_dir() else None
        found = (
            [place] if inside is None else [f for f in inside if f.suffix.lower() in _SUFFIXES]
        )
        if not found:
            raise ValueError(f"the folder {place} has no text file or workbook")
        files += found
    if not files:
        raise ValueError("no file is given")
    return files


def _stated(table: Table, roles: Mapping[Any, str], value: str | None) -> dict[int, str]:
    """Return the roles that the user gave to this table's columns."""
    stated = {k: role for heading, role in roles.items() for k in table.find(heading)}
    if value is not None:
        if len(found := table.find(value)) != 1:
            count = "more than one" if found else "no"
            raise ValueError(
                f"{count} column is headed {value!r}; the headings are {table.names}"
            )
        stated[found[0]] = "error" if role_of(table.names[found[0]]) == "error" else "fun"
    return stated


def _parse(cells: pd.DataFrame, decimal: str | None, commas_likely: bool) -> pd.DataFrame:
    """Convert the cells, which are indexed by their lines, to numbers and truth values."""
    for column in cells.columns.intersection(["fun", "error", "violation", "run"]):
        if (blank := cells[column] == "").any():
            is_value = column in ("fun", "error")
            what = "value (write NaN for a failed run)" if is_value else column
            raise ValueError(f"line {cells.index[blank][0]} has no {what}")
    numeric = [column for column in cells if column not in (*LABELS, "feasible", "run")]
    runs = cells.copy()
    runs[numeric] = as_numbers(cells[numeric], decimal, commas_likely)
    if "run" in cells:
        number = cells.run.map(as_label).str.extract(r"^\D*?(\d{1,15})(?:[.,]0+)?$")[0]
        if (odd := number.isna()).any():
            line, cell = next(iter(cells.run[odd].items()))
            raise ValueError(f"line {line} has {cell!r} for the run's number")
        runs["run"] = number.astype("int64")
    if "feasible" in cells:
        runs["feasible"] = cells.feasible.map(lambda cell: FLAGS.get(as_label(cell).lower()))
        if (odd := runs.feasible.isna()).any():
            raise ValueError(f"line {cells.index[odd][0]}: feasible must be true or false")
    if "error" in cells:
        runs = runs.rename(columns={"error": "fun"}).assign(best_known=0.0)
    runs, typed = runs.reset_index(drop=True), cells.filter(["fun", "error"]).iloc[:, 0]
    runs["rounding"] = pd.concat(
        digits.rounding(typed.iloc[own.index].set_axis(own.index), own.fun)
        for _, own in runs.groupby("method")
    )
    # The dimension joins the label for now, and `_join` takes it off where it says nothing.
    runs["name"] = runs.problem
    if "dimension" in runs:
        runs["problem"] += " D=" + runs.dimension
    runs = checked(runs, gaps="allow")
    runs.attrs.update(
        errors="error" in cells, violations=bool({"violation", "feasible"} & {*cells})
    )
    return runs


def _join(parts: list[_Part]) -> pd.DataFrame:
    """Put the files' runs in one table, with the account of what was read."""
    if len({part.runs.attrs["errors"] for part in parts}) > 1:
        raise ValueError("some of these files hold errors and others values; use one kind")
    runs = pd.concat([part.runs for part in parts], ignore_index=True)
    if "dimension" in runs:
        several = runs.groupby("name").dimension.transform("nunique") > 1
        runs["problem"] = runs.problem.where(several, runs.name)
    runs = checked(runs.drop(columns=["name", "dimension"], errors="ignore"), gaps="allow")
    first = ["problem", "method", "run", "fun"]
    runs = runs[[*first, *runs.columns.drop(first)]]
    alike: dict[str, list[str]] = {}
    for part in parts:
        alike.setdefault(part.account, []).extend(file.name for file in part.files)
    counts = runs.groupby(["problem", "method"]).size()
    each = " to ".join(map(str, sorted({counts.min(), counts.max()})))
    lines = [
        *(f"{_some(names, 3)}: {account}." for account, names in alike.items()),
        f"Problems ({runs.problem.nunique()}): {_some(runs.problem.unique())}.",
        f"Methods ({runs.method.nunique()}): {_some(runs.method.unique(), 20)}.",
        f"Runs: {len(runs):,}, {each} of a method on a problem; "
        f"{(~runs.feasible).sum():,} infeasible or failed. Lower values are better.",
    ]
    runs.attrs = {
        "errors": parts[0].runs.attrs["errors"],
        "violations": all(part.runs.attrs["violations"] for part in parts),
        "files": [str(file.resolve()) for part in parts for file in part.files],
        "account": "\n".join(lines),
    }
    return runs


def _some(names: Iterable[str], most: int = 12) -> str:
    names = list(names)
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more
