"""Check and complete a table of runs. Each statistic, table and figure does this first."""

import warnings
from collections.abc import Iterable
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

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
    for column, kind in runs.dtypes.items():
        if column in _NUMBERS and not (isinstance(kind, np.dtype) and kind.kind in "fi"):
            runs[column] = _numbers(runs, str(column))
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


def name_run(runs: pd.DataFrame, where: ArrayLike) -> str:
    """Name the first of the runs that ``where`` marks."""
    row = runs.iloc[int(np.argmax(np.asarray(where)))]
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
    cells = runs.groupby(group, dropna=False, sort=False).ngroup().to_numpy()
    identity = ["run", "seed"] if "seed" in runs and not stored else ["run"]
    twice = pd.DataFrame({"cell": cells, **{c: runs[c].array for c in identity}}).duplicated()
    if twice.any():
        remedy = (
            "these runs mix several settings of one method on one problem; "
            "select one value of their 'source' column for each"
            if stored
            else "a repeat is not more evidence, so drop it, or give other settings a label"
        )
        raise ValueError(f"{name_run(runs, twice)} is listed more than once: {remedy}")
    if "max_evals" in runs:
        budgets = runs.max_evals.groupby(cells)
        if (mixed := budgets.transform("max") > budgets.transform("min")).any():
            raise ValueError(
                f"{name_run(runs, mixed)} has another budget than other runs of that method; "
                "give each budget its own label"
            )


def _fill_best_known(runs: pd.DataFrame) -> None:
    given = runs.best_known.to_numpy() if "best_known" in runs else np.full(len(runs), np.nan)
    low = given.copy()
    for problem, rows in runs.groupby("problem", sort=False).indices.items():
        low[rows], high = np.fmin.reduce(given[rows]), np.fmax.reduce(given[rows])
        if np.isinf(low[rows[0]]) or high - low[rows[0]] > SUCCESS_TOL:
            raise ValueError(
                f"{problem} needs one finite best_known value, but has "
                f"{low[rows[0]]} and {high}"
            )
    runs["best_known"] = low


def _fill_results(runs: pd.DataFrame) -> None:
    """Derive whichever columns of results are missing or blank from those that are given.

    Every statistic passes through here, so it works on arrays, which are quicker than columns.
    """

    def filled(column: str, values: ArrayLike) -> np.ndarray:
        given = runs[column].to_numpy() if column in runs else np.full(len(runs), np.nan)
        blank = pd.isna(given)
        return np.where(blank, values, given) if blank.any() else given

    for flag in runs.columns.intersection(["feasible", "solved"]):
        if runs[flag].dtype != bool:
            if (odd := runs[flag].notna() & ~runs[flag].isin([True, False])).any():
                raise ValueError(
                    f"{flag} must be True or False, unlike in {name_run(runs, odd)}"
                )
            runs[flag] = runs[flag].astype(float)
    fun = runs.fun.to_numpy() if "fun" in runs else filled("best_feasible", np.inf)
    if (no_value := np.isnan(fun) | (fun == -np.inf)).any():
        warnings.warn(
            f"{name_run(runs, no_value)} has no value, so it ranks last "
            f"({no_value.sum()} such in all)",
            stacklevel=4,
        )
        fun = np.where(no_value, np.inf, fun)
    failed = np.isinf(fun)
    unfit = failed | (filled("feasible", True) == 0)
    violation = np.where(unfit, np.inf, 0.0)  # an unknown violation is behind all others
    if "violation" in runs:
        violation = runs.violation.to_numpy()
    if "fun" not in runs:  # then a run is described by its best feasible point, if it has one
        violation, unfit = np.where(failed, violation, 0.0), failed
    if (unknown := (np.isnan(violation) & ~failed) | (violation < 0)).any():
        raise ValueError(
            f"the violation of {name_run(runs, unknown)} is blank or negative; "
            "write 0 for a feasible run, and a positive number for any other"
        )
    runs["fun"] = fun
    runs["violation"] = violation = np.where(failed & ~(violation > 0), np.inf, violation)
    runs["feasible"] = feasible = (violation == 0) & ~unfit
    best = filled("best_feasible", np.where(feasible, fun, np.inf))
    runs["best_feasible"] = best = np.where(best == -np.inf, np.inf, best)
    solved = filled("solved", best - runs.best_known.to_numpy() <= SUCCESS_TOL).astype(bool)
    runs["solved"] = solved
    for column in ("nfev", "nan_trials"):
        if column not in runs:
            runs[column] = np.nan
    # A blank time is infinite if the run never got there, and otherwise stays unknown.
    for column, there in zip(_TIMES, (np.isfinite(best), solved), strict=True):
        if column in runs:
            runs[column] = filled(column, np.where(there, np.nan, np.inf)).astype(float)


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
    problems, texts = runs.problem.unique().tolist(), []
    present = set(zip(runs.method.tolist(), runs.problem.tolist(), strict=True))
    for method in runs.method.unique():
        if absent := [name for name in problems if (method, name) not in present]:
            texts.append(f"{method!r} has no runs on {', '.join(absent)}")
    if len(texts) > 3:
        texts[3:] = [f"and so on for {len(texts) - 3} more"]
    return "; ".join(texts)
