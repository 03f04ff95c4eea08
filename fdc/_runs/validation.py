"""Check and complete a table of runs. Each statistic, table and figure does this first."""

import warnings
from collections.abc import Iterable
from typing import Any, Literal

import numpy as np
import pandas as pd

from fdc._evaluation.success import SUCCESS_TOL
from fdc._runs.direction import minimising

_TIMES = ("evals_to_feasible", "evals_to_success")
_COUNTS = ("nfev", "max_evals", "nan_trials")
_NUMBERS = ("fun", "violation", "best_feasible", "best_known", *_TIMES, *_COUNTS)


def checked(
    runs: pd.DataFrame, *needs: str, gaps: Literal["warn", "refuse", "allow"] = "warn"
) -> pd.DataFrame:
    """Return a completed copy of a table of runs, or raise an error that names its fault.

    A run that is listed twice, a blank label and text in place of a number are refused. A run
    without a value ranks last, with a warning. Columns that follow from the others are filled
    in, so ``problem``, ``method`` and ``fun`` are enough. The rows keep their order and index.
    In the copy lower is always better: see `fdc._runs.direction`.

    Parameters
    ----------
    runs
        A table like that of `fdc.run_study`. Where it has a ``case`` or a ``seed`` column,
        rows that differ there are different runs.
    needs
        The columns that the caller reads, which every run must have. The default is ``fun``.
    gaps
        What to do if a method has no runs on one of the problems. Use "warn" for a mean over
        problems, "refuse" for ranks and tests, and "allow" if each problem is shown separately.

    Examples
    --------
    >>> runs = pd.DataFrame({"problem": "F1", "method": "mine", "fun": [3.0, 2.0]})
    >>> checked(runs).run.tolist()
    [0, 1]
    """
    runs = _copy_with_labels(runs)
    for column in runs.columns.intersection(_NUMBERS):
        runs[column] = _numbers(runs, column)
    _refuse_repeats(runs)
    runs = minimising(runs)
    _fill_best_known(runs)
    if "fun" in runs or "best_feasible" in runs:
        _fill_results(runs)
    return _require_complete(runs, needs or ("fun",), gaps)


def complete(runs: pd.DataFrame, column: str) -> pd.DataFrame:
    """Refuse `checked` runs if a method lacks a problem or a run lacks ``column``."""
    return _require_complete(runs, [column], "refuse")


def _require_complete(runs: pd.DataFrame, needs: Iterable[str], gaps: str) -> pd.DataFrame:
    for column in needs:
        _require_column(runs, column)
    if gaps != "allow" and (text := _describe_gaps(runs)):
        if gaps == "refuse":
            raise ValueError(f"{text}; leave out that method or that problem")
        warnings.warn(f"{text}, so the methods' means are not comparable", stacklevel=4)
    return runs


def name_run(runs: pd.DataFrame, where: pd.Series) -> str:
    """Name the first of the runs that ``where`` marks."""
    row = runs.iloc[int(np.argmax(where.to_numpy()))]
    return f"run {row['run']} of {row['method']!r} on {row['problem']}"


def _copy_with_labels(runs: pd.DataFrame) -> pd.DataFrame:
    """Copy the table, making sure that each row has a problem, a method and a run number."""
    if not isinstance(runs, pd.DataFrame):
        raise TypeError(
            "runs must be a table from fdc.run_study or fdc.read_results, "
            f"not a {type(runs).__name__}"
        )
    if runs.empty:
        raise ValueError("the table has no runs")
    if runs.columns.has_duplicates:
        raise ValueError(f"two columns are called {runs.columns[runs.columns.duplicated()][0]}")
    runs = runs.copy()
    for column in ("problem", "method", "run"):
        if column == "run" and column not in runs:
            runs["run"] = runs.groupby(["problem", "method"]).cumcount().to_numpy()
        if column not in runs:
            raise ValueError(f"the runs need a {column!r} column, but have {list(runs)}")
        blanks = [v for v in runs[column].unique() if pd.isna(v) or not str(v).strip()]
        if blanks:
            blank = runs[column].isna() | runs[column].isin(blanks)
            raise ValueError(f"row {runs.index[blank][0]} of the runs has a blank {column}")
        if column != "run":
            runs[column] = runs[column].astype(str)
    return runs


def _numbers(runs: pd.DataFrame, column: str) -> pd.Series:
    values = runs[column]
    if isinstance(values.dtype, np.dtype) and values.dtype.kind in "fi":
        return values
    numbers = pd.to_numeric(values, errors="coerce").astype(float)
    if (text := numbers.isna() & values.notna()).any():
        raise ValueError(
            f"the {column} of {name_run(runs, text)} is {values[text].iloc[0]!r}, not a number"
        )
    return numbers


def _refuse_repeats(runs: pd.DataFrame) -> None:
    """Refuse a run that is listed twice, and a method with two budgets on one problem."""
    group = ["problem", "method", *runs.columns.intersection(["case"])]
    stored = "source" in runs  # `load_runs` returns the runs of every setting and version
    identity = [*group, "run"]
    if "seed" in runs and not stored:
        identity.append("seed")
    twice = runs.duplicated(identity)
    if twice.any():
        remedy = (
            "these runs mix several settings of one method on one problem; "
            "select one value of their 'source' column for each"
            if stored
            else "a repeat is not more evidence, so drop it, or give other settings a label"
        )
        raise ValueError(f"{name_run(runs, twice)} is listed more than once: {remedy}")
    if "max_evals" in runs:
        mixed = runs.groupby(group, dropna=False).max_evals.transform("nunique") > 1
        if mixed.any():
            raise ValueError(
                f"{name_run(runs, mixed)} has another budget than other runs of that method; "
                "give each budget its own label"
            )


def _fill_best_known(runs: pd.DataFrame) -> None:
    if "best_known" not in runs:
        runs["best_known"] = np.nan
    values = runs.groupby("problem").best_known
    low, high = values.transform("min"), values.transform("max")
    if (differ := (high - low > SUCCESS_TOL) | np.isinf(low)).any():
        raise ValueError(
            f"{runs.problem[differ].iloc[0]} needs one finite best_known value, but has "
            f"{low[differ].iloc[0]} and {high[differ].iloc[0]}"
        )
    runs["best_known"] = low


def _fill_results(runs: pd.DataFrame) -> None:
    """Derive whichever columns of results are missing or blank from those that are given."""

    def fill(column: str, values: Any) -> None:
        given = runs.get(column)
        runs[column] = values if given is None else np.where(given.isna(), values, given)

    if "fun" not in runs:  # then a run is described by its best feasible point, if it has one
        runs["fun"] = runs.best_feasible.fillna(np.inf)
        if "violation" in runs:
            runs["violation"] = runs.violation.mask(np.isfinite(runs.fun), 0.0)
    if (no_value := runs.fun.isna() | (runs.fun == -np.inf)).any():
        warnings.warn(
            f"{name_run(runs, no_value)} has no value, so it ranks last "
            f"({no_value.sum()} such in all)",
            stacklevel=4,
        )
        runs["fun"] = runs.fun.mask(no_value, np.inf)
    failed = np.isinf(runs.fun)
    for flag in runs.columns.intersection(["feasible", "solved"]):
        if (odd := runs[flag].notna() & ~runs[flag].isin([True, False])).any():
            raise ValueError(f"{flag} must be True or False, unlike in {name_run(runs, odd)}")
    infeasible = runs.feasible.isin([False]) if "feasible" in runs else False
    if "violation" not in runs:  # an infeasible run of unknown violation is behind all others
        runs["violation"] = np.where(failed | infeasible, np.inf, 0.0)
    if (unknown := (runs.violation.isna() & ~failed) | (runs.violation < 0)).any():
        raise ValueError(
            f"the violation of {name_run(runs, unknown)} is blank or negative; "
            "write 0 for a feasible run, and a positive number for any other"
        )
    runs["violation"] = runs.violation.mask(failed & ~(runs.violation > 0), np.inf)
    runs["feasible"] = (runs.violation == 0) & ~(failed | infeasible)
    fill("best_feasible", runs.fun.where(runs.feasible, np.inf))
    runs["best_feasible"] = runs.best_feasible.replace(-np.inf, np.inf)
    fill("solved", runs.best_feasible - runs.best_known <= SUCCESS_TOL)
    runs["solved"] = runs.solved.astype(bool)
    for column in ("nfev", "nan_trials"):
        fill(column, runs.get(column, np.nan))
    # A blank time is infinite if the run never got there, and otherwise stays unknown.
    if "evals_to_feasible" in runs:
        fill("evals_to_feasible", np.where(np.isfinite(runs.best_feasible), np.nan, np.inf))
    if "evals_to_success" in runs:
        fill("evals_to_success", np.where(runs.solved, np.nan, np.inf))


def _require_column(runs: pd.DataFrame, column: str) -> None:
    if column not in runs:
        if column.startswith("history_"):
            raise ValueError("this needs the runs' histories: pass history=True to run_study")
        raise ValueError(f"this needs a {column!r} column, which these runs lack")
    if (blank := runs[column].isna()).any():
        raise ValueError(
            f"this needs the {column} of every run; {name_run(runs, blank)} has none"
        )


def _describe_gaps(runs: pd.DataFrame) -> str:
    """Say which methods lack which problems. The text is empty if none does."""
    problems = runs.problem.unique()
    texts = []
    for method, own in runs.groupby("method", sort=False).problem.unique().items():
        if len(own) < len(problems):
            absent = ", ".join(name for name in problems if name not in set(own))
            texts.append(f"{method!r} has no runs on {absent}")
    if len(texts) > 3:
        texts[3:] = [f"and so on for {len(texts) - 3} more"]
    return "; ".join(texts)
