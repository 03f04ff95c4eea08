"""Read results that another program made into the table that `run_study` returns."""

import os
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fdc._reader import digits, matrices
from fdc._reader.headings import FLAGS, HEADINGS, LABELS, MORE_IS_BETTER, looks_like, role_of
from fdc._reader.layout import arrange
from fdc._reader.sheets import as_label, as_numbers
from fdc._reader.table import Table, find_table
from fdc._runs.direction import as_given, doubtful_direction
from fdc._runs.validation import checked, name_run
from fdc._utils import checks

_Path = str | os.PathLike[str]
_ROLES = {{"fun": "value", "ignored": "ignore"}.get(role, role): role for role in HEADINGS}
_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xls", ".ods")


def read_results(
    path: _Path | Iterable[_Path],
    *,
    sheet: str | None = None,
    value: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    columns: Mapping[Any, str] | None = None,
    across: str | None = None,
    where: Mapping[Any, object] | None = None,
    skip: Iterable[str] = (),
    maximize: bool | None = None,
) -> pd.DataFrame:
    """Read results from text files or workbooks, for the functions of `fdc.report`.

    A file may have a row for each run, with columns headed *problem*, *method* and *value*; or
    a column for each method, or for each problem. With no method, the file's name is the
    method's. It may also be one of the CEC 2020 competition's pairs of matrices, such as
    ``NAME_RC17_F.txt`` and ``NAME_RC17_CV.txt``. Without a violation every run counts as
    feasible. A file that could mean two things, or has a wrong cell, raises a ``ValueError``
    that names the line and the option that settles it.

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
        The text's encoding, if it is not UTF-8: ``"cp1252"`` or ``"utf-16"``, for example.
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
    maximize
        ``True`` if more is better, as with a profit. By default less is better, with a warning
        if a heading suggests otherwise, which ``False`` silences.

    Returns
    -------
    pandas.DataFrame
        A row for each run, with the columns of `run_study` that the files determine. Values
        keep their sign, and a column ``maximize`` says where more is better. A column headed
        *error* is read as ``f - f*``: it becomes ``fun``, with a ``best_known`` of 0.
        ``rounding`` is half a unit of a value's last digit; ranks and tests count a smaller
        difference as a tie. ``attrs["account"]`` says what was read and what was left out.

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
    if maximize not in (None, True, False):
        raise ValueError(f"maximize must be True or False, not {maximize!r}")
    roles = {k: _ROLES[checks.one_of("role", r, _ROLES)] for k, r in (columns or {}).items()}
    where, skip = where or {}, [skip] if isinstance(skip, str) else list(skip)
    parts, unmet, paired = [], {*roles, *where}, set[Path]()
    for file, is_extra in _files(path):
        if file in paired:
            continue
        try:
            if pair := matrices.pair_of(file, encoding):
                paired |= {*pair}
                runs = _parse(matrices.read_pair(pair, encoding), decimal, False, maximize)
                runs.attrs["account"] = "value and violation from the last rows of _F and _CV"
            else:
                table = find_table(file, sheet, encoding, skip)
                _state_roles(table, roles, value)
                rows, used = arrange(table, file.stem, across, where)
                runs = _parse(rows, decimal, table.commas_likely, maximize)
                left_out = f". Left out: {_some(table.left_out)}" if table.left_out else ""
                runs.attrs["account"] = "; ".join(used) + left_out
                if maximize is None and "maximize" not in rows:
                    runs.attrs["more_is_better"] = _more_is_better(table)
                unmet = {heading for heading in unmet if not table.find(heading)}
            runs.attrs["files"] = pair or [file]
            parts.append(runs)
        except ValueError as error:
            if not is_extra:
                raise ValueError(f"{file.name}: {error}") from None
            warnings.warn(f"{file.name} is left out: {error}", stacklevel=2)
    if unmet:
        raise ValueError(f"no column is headed {min(unmet, key=str)!r}")
    runs = _join(parts)
    if doubt := doubtful_direction(runs):
        warnings.warn(doubt, stacklevel=2)
    return as_given(runs)


def _files(path: _Path | Iterable[_Path]) -> list[tuple[Path, bool]]:
    """List the files, and mark those that only lie in a folder of the competition's pairs.

    Such a folder often holds a summary or notes too, which need not be readable.
    """
    files = []
    for given in [path] if isinstance(path, str | os.PathLike) else path:
        found = [place := Path(given).expanduser()]
        if place.is_dir():
            found = [f for f in sorted(place.glob("[!.~]*")) if f.suffix.lower() in _SUFFIXES]
        if not found:
            raise ValueError(f"the folder {place} has no text file or workbook")
        pairs = [file for file in found if matrices.NAME.fullmatch(file.name)]
        files += [(file, bool(pairs) and file not in pairs) for file in found]
    if not files:
        raise ValueError("no file is given")
    return files


def _state_roles(table: Table, roles: Mapping[Any, str], value: str | None) -> None:
    """Give this table's columns the roles that the user gave them."""
    stated = {k: role for heading, role in roles.items() for k in table.find(heading)}
    if value is not None:
        if len(found := table.find(value)) != 1:
            count = "more than one" if found else "no"
            raise ValueError(f"{count} column is headed {value!r}; there are {table.names}")
        stated[found[0]] = "error" if role_of(table.names[found[0]]) == "error" else "fun"
    table.roles, table.stated = {k: stated.get(k) for k in table.cells}, {*stated}


def _more_is_better(table: Table) -> str:
    """Find a word such as "profit", as the values' heading or all down an unused column."""
    unused = (table.text(k) for k in table.having(None, "ignored"))
    texts = [table.names[k] for k in table.having("fun")]
    texts += [cells.iloc[0] for cells in unused if cells.nunique() == 1]
    return next((text for text in texts if looks_like(MORE_IS_BETTER, text)), "")


def _parse(
    cells: pd.DataFrame, decimal: str | None, commas_likely: bool, maximize: bool | None
) -> pd.DataFrame:
    """Convert the cells, which are indexed by their lines, to numbers and truth values."""
    for column in cells.columns.intersection(["fun", "error", "violation", "run"]):
        if (blank := cells[column] == "").any():
            is_value = column in ("fun", "error")
            what = "value (write NaN for a failed run)" if is_value else column
            raise ValueError(f"line {cells.index[blank][0]} has no {what}")
    flags = cells.columns.intersection(["feasible", "maximize"])
    numeric = [column for column in cells if column not in (*LABELS, *flags, "run")]
    runs = cells.copy()
    runs[numeric] = as_numbers(cells[numeric], decimal, commas_likely)
    if "run" in cells:
        number = cells.run.map(as_label).str.extract(r"^\D*?(\d{1,15})(?:[.,]0+)?$")[0]
        if (odd := number.isna()).any():
            line, cell = next(iter(cells.run[odd].items()))
            raise ValueError(f"line {line} has {cell!r} for the run's number")
        runs["run"] = number.astype("int64")
    for flag in flags:
        runs[flag] = cells[flag].map(lambda cell: FLAGS.get(as_label(cell).lower()))
        if (odd := runs[flag].isna()).any():
            raise ValueError(f"line {cells.index[odd][0]}: {flag} must be true or false")
    if maximize:
        runs["maximize"] = True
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


def _join(parts: list[pd.DataFrame]) -> pd.DataFrame:
    """Put the files' runs in one table, with the account of what was read."""
    said = pd.DataFrame([part.attrs for part in parts])
    if said.errors.nunique() > 1:
        raise ValueError("some of these files hold errors and others values; use one kind")
    runs = pd.concat(parts, keys=[files[0].name for files in said.files])
    if "dimension" in runs:
        several = runs.groupby("name").dimension.transform("nunique") > 1
        runs["problem"] = runs.problem.where(several, runs.name)
    same = runs.groupby(["problem", "method", "run"]).ngroup()
    if (twice := same.duplicated()).any():
        files = " and ".join(same[same == same[twice].iloc[0]].index.get_level_values(0))
        raise ValueError(
            f"{name_run(runs, twice)} is listed more than once, in {files}. Give only one of "
            "these files or, if the runs differ, give them different names or numbers"
        )
    runs = runs.drop(columns=["name", "dimension"], errors="ignore").reset_index(drop=True)
    runs, first = checked(runs, gaps="allow"), ["problem", "method", "run", "fun"]
    runs = runs[[*first, *runs.columns.drop(first)]]
    alike = said.explode("files").groupby("account", sort=False).files
    better = " or ".join(sorted({*np.where(runs.get("negated", [False]), "Higher", "Lower")}))
    counts = runs.groupby(["problem", "method"]).size()
    each = " to ".join(map(str, sorted({counts.min(), counts.max()})))
    lines = [
        *(f"{_some((f.name for f in files), 3)}: {account}." for account, files in alike),
        f"Problems ({runs.problem.nunique()}): {_some(runs.problem.unique())}.",
        f"Methods ({runs.method.nunique()}): {_some(runs.method.unique(), 20)}.",
        f"Runs: {len(runs):,}, {each} of a method on a problem; "
        f"{(~runs.feasible).sum():,} infeasible or failed. {better} values are better.",
    ]
    runs.attrs = {
        "errors": bool(said.errors.any()),
        "violations": bool(said.violations.all()),
        "more_is_better": max(part.attrs.get("more_is_better", "") for part in parts),
        "files": [str(file.resolve()) for files in said.files for file in files],
        "account": "\n".join(lines),
    }
    return runs


def _some(names: Iterable[str], most: int = 12) -> str:
    names = list(names)
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more
