"""Performance over time, from the histories that ``run_study(history=True)`` keeps.

One tolerance at one budget can hide most of what sets methods apart. These functions ask how
close each run had come at each *checkpoint*: there are ten for each tenfold rise in the number
of evaluations (..., 1,000, 1,258, 1,584, 1,995, ...), and one at the end of the budget.

The best of seven, like any `fdc.BestOf`, is left out with a warning. Its history follows the
case that went on to win, which nobody could have known to run first.
"""

import math
import warnings
from collections.abc import Mapping
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fdc._evaluation.success import SUCCESS_TOL
from fdc._runs.columns import HISTORY_COLUMNS, follow_winner
from fdc._runs.direction import as_given
from fdc._runs.validation import checked, name_run
from fdc._utils.arrays import Floats
from fdc.report._caveats import unequal_budgets

#: The default targets: 51 errors from 100 down to 1e-8, evenly spaced in the logarithm.
TARGETS = tuple(np.logspace(2, -8, 51).tolist())

# What a history cannot tell about an earlier moment.
_FINAL_ONLY = ["fun", "fitness", "x", "winner", "nan_trials", "rounding"]


def area(
    runs: pd.DataFrame,
    targets: ArrayLike = TARGETS,
    *,
    relative: bool = False,
    start: float = 1,
) -> pd.Series:
    """Return, for each run, the share of (target, checkpoint) pairs that it had reached.

    A target is reached once ``best_feasible - best_known <= target``, so an infeasible point
    earns nothing. The share is from 0 to 1, and more is better. It is the area under the run's
    own curve in `plots.targets_reached`. A run that stopped early keeps its last value until
    its budget ends. There is a warning if the budgets are unequal.

    Parameters
    ----------
    runs
        A table of runs with histories and ``best_known`` values.
    targets
        The errors to reach.
    relative
        Take each target as a share of the size of ``best_known``, but as no less than 1e-8.
    start
        Leave out the checkpoints before this number of evaluations.

    Examples
    --------
    An error of 5 reaches one of these targets, and an error of 0.5 both:

    >>> run = {"problem": "F1", "method": "mine", "best_known": 2.0}
    >>> run |= {"history_nfev": (10, 100), "history_best_feasible": (7.0, 2.5)}
    >>> area(pd.DataFrame([run]), targets=[10, 1]).tolist()
    [0.75]
    """
    timed = _with_histories(runs, "best_known")
    levels = _levels(timed, targets, relative)
    if note := unequal_budgets(timed):
        warnings.warn(f"{note} anytime.at_budget cuts them to one.", stacklevel=2)
    shares = np.full(len(runs), np.nan)
    for rows in timed.groupby(["problem", "max_evals"]).indices.values():
        own = timed.iloc[rows]
        marks = _checkpoints(own, own.max_evals.max(), start)
        shares[own.index] = _reached(own, levels[rows], marks).mean(axis=1)
    return pd.Series(shares, runs.index, name="area")


def at_budget(runs: pd.DataFrame, budget: float | Mapping[str, float]) -> pd.DataFrame:
    """Return the runs as they stood at the last checkpoint within ``budget`` evaluations.

    ``budget`` is a number, or one for each problem by name. ``nfev`` and ``max_evals`` become
    the checkpoint, so a budget of 3,000 gives 2,511. Columns that a history does not record,
    such as ``x`` and ``fun``, are dropped; reports then use each run's best feasible value.

    A method that plans by its budget, as LSHADE-SPACMA does when it shrinks its population,
    may do better if it is run with the small budget than if it is cut short.
    """
    given, runs = runs, _with_histories(runs, "history_violation")
    limits = pd.Series(budget, runs.problem.unique()).reindex(runs.problem).to_numpy(float)
    kept = np.array(
        [np.sum(np.array(n) <= most) for n, most in zip(runs.history_nfev, limits, strict=True)]
    )
    if not kept.all():
        raise ValueError(
            f"{name_run(runs, kept == 0)} has no checkpoint within a budget of "
            f"{limits[kept.argmin()]:g}"
        )
    histories = {
        name: [values[:k] for values, k in zip(runs[name], kept, strict=True)]
        for name in HISTORY_COLUMNS
    }
    last = {k.removeprefix("history_"): [v[-1] for v in h] for k, h in histories.items()}
    cut = runs.assign(**histories, **last).astype({"nfev": int})
    cut["feasible"] = cut.violation == 0
    cut["solved"] = cut.best_feasible - cut.best_known <= SUCCESS_TOL
    for name in cut.columns.intersection(["evals_to_feasible", "evals_to_success"]):
        cut[name] = cut[name].mask(cut[name] > cut.nfev, np.inf)
    cells = [cut.problem.to_numpy(), cut.method.to_numpy()]
    shortened = (kept < runs.history_nfev.map(len)).groupby(cells).transform("any")
    allowed = np.minimum(cut.max_evals, limits)
    cut["max_evals"] = cut.nfev.groupby(cells).transform("max").where(shortened, allowed)
    cut = as_given(cut.astype({"max_evals": int})).set_axis(given.index[cut.index])
    if shortened.any():
        cut.attrs["cut"] = True  # for `compare.caveats`
    return cut.filter(
        [c for c in dict.fromkeys([*as_given(given), *last]) if c not in _FINAL_ONLY]
    )


def _curves(
    runs: pd.DataFrame, targets: ArrayLike = TARGETS, relative: bool = False, start: float = 1
) -> pd.DataFrame:
    """Return the ``share`` of (run, target) pairs reached by each ``method`` and ``nfev``."""
    runs = _with_histories(runs, "best_known", gaps="warn")
    levels, curves = _levels(runs, targets, relative), []
    for method in runs.method.unique():
        own = runs[rows := (runs.method == method).to_numpy()]
        marks = _checkpoints(own, own.max_evals.max(), start)
        share = _reached(own, levels[rows], marks).mean(axis=0)
        curves.append(pd.DataFrame({"method": method, "nfev": marks, "share": share}))
    return pd.concat(curves, ignore_index=True)


def _with_histories(
    runs: pd.DataFrame, *needs: str, gaps: Literal["warn", "allow"] = "allow"
) -> pd.DataFrame:
    """Check the runs, and index them by their places in the table.

    Where no budget is given, a method's longest history stands in.
    """
    runs = checked(runs, "history_nfev", "history_best_feasible", *needs, gaps=gaps)
    runs = runs.reset_index(drop=True)
    if (joined := follow_winner(runs)).any():
        text = f"the history of {runs.method[joined].iloc[0]!r} follows only its winning case"
        if joined.all():
            raise ValueError(f"{text}; run its cases as methods of their own")
        warnings.warn(f"{text}, so it is left out", stacklevel=3)
        runs = runs[~joined]
    sizes = runs.filter(HISTORY_COLUMNS).map(np.size)
    if (
        odd := (sizes.history_nfev == 0) | sizes.ne(sizes.history_nfev, axis=0).any(axis=1)
    ).any():
        raise ValueError(
            f"{name_run(runs, odd)} has no history, or one whose columns differ in length"
        )
    ends = runs.history_nfev.map(max)
    longest = ends.groupby([runs.problem.to_numpy(), runs.method.to_numpy()]).transform("max")
    budgets = runs.get("max_evals", longest)
    return runs.assign(max_evals=np.where(budgets.isna(), longest, budgets))


def _levels(runs: pd.DataFrame, targets: ArrayLike, relative: bool) -> Floats:
    """Return the errors to reach, with a row for each run."""
    levels = np.atleast_1d(np.asarray(targets, dtype=float))
    if levels.ndim > 1 or not (levels.size and np.all(np.isfinite(levels) & (levels >= 0))):
        raise ValueError(f"targets must be one or more errors, none negative, not {targets!r}")
    if relative:
        return np.outer(runs.best_known.abs(), levels).clip(SUCCESS_TOL)
    return np.tile(levels, (len(runs), 1))


def _checkpoints(runs: pd.DataFrame, budget: float, start: float = 1) -> Floats:
    """Return the checkpoints at which to read some runs' histories.

    This package's histories are known by how they begin. They are read at the usual
    checkpoints, which a run that stopped early lacks. Others are read at their own.
    """
    marks = np.unique(np.concatenate(runs.history_nfev.tolist()))
    if marks[-1] <= 5 or np.isin([1, 2, 3, 5], marks).all():
        steps = np.arange(math.ceil(10 * math.log10(budget)))
        marks = np.unique([*np.floor(10 ** (steps / 10)), budget])
    if not start <= marks[-1]:
        raise ValueError(
            f"start is {start}, but the last checkpoint on {runs.problem.iloc[0]} is at "
            f"{marks[-1]:.0f}"
        )
    return marks[marks >= start]


def _at(runs: pd.DataFrame, column: str, marks: Floats) -> Floats:
    """Read each run's history at the marks. It is infinite before its first checkpoint."""
    histories = zip(runs.history_nfev, runs[column], strict=True)
    return np.array(
        [np.r_[np.inf, v][np.searchsorted(n, marks, "right")] for n, v in histories]
    )


def _errors(runs: pd.DataFrame, marks: Floats) -> Floats:
    """Return each run's error at each mark, which is infinite until it is feasible."""
    return _at(runs, "history_best_feasible", marks) - runs.best_known.to_numpy()[:, None]


def _reached(runs: pd.DataFrame, levels: Floats, marks: Floats) -> Floats:
    """Return the share of its targets that each run had reached at each mark."""
    return (_errors(runs, marks)[:, :, None] <= levels[:, None, :]).mean(axis=2)
