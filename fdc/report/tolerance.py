"""Judging finished runs by a looser test of success than the usual tolerance of 1e-8."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from fdc._evaluation.success import SUCCESS_TOL
from fdc._runs.columns import follow_winner
from fdc._runs.direction import as_given
from fdc._runs.validation import checked


def at_tolerance(
    runs: pd.DataFrame, tolerance: float, *, relative: bool = False
) -> pd.DataFrame:
    """Return the runs as if any value within ``tolerance`` of ``best_known`` were exact.

    A ``relative`` tolerance is a share of the size of ``best_known``, so that 1e-3 is 0.1 %.
    It never allows less than the usual 1e-8.

    Rates, ranks and tests of the result all follow that tolerance. Times follow it if the runs
    have histories, to the next checkpoint. Otherwise they are only upper limits: a run that
    succeeds under the new tolerance alone is taken to do so at its last evaluation. A column
    ``untimed`` then says so, and `plots.share_reached` refuses to draw them.
    """
    runs = checked(runs, "best_known", gaps="allow")
    if tolerance == SUCCESS_TOL and not relative:
        return as_given(runs)
    allowed = np.broadcast_to(_allowed(runs, tolerance, relative), len(runs))
    solved = runs.best_feasible - runs.best_known <= allowed
    loose = runs.assign(
        solved=solved,
        best_feasible=runs.best_feasible.mask(solved, runs.best_known),
        fun=runs.fun.mask((runs.fun - runs.best_known).abs() < allowed, runs.best_known),
    )
    times = runs.nfev.where(solved, np.inf).to_numpy(float, copy=True)
    untimed = solved.to_numpy(copy=True)
    if "history_best_feasible" in runs:
        histories, marks = runs.history_best_feasible.tolist(), runs.history_nfev.tolist()
        known = runs.best_known.tolist()
        for k in np.flatnonzero(solved & ~follow_winner(runs)):
            if (
                late := np.count_nonzero(np.subtract(histories[k], known[k]) <= allowed[k])
            ) > 0:
                times[k], untimed[k] = marks[k][-late], False
                histories[k] = (*histories[k][:-late], *[known[k]] * late)
        loose["history_best_feasible"] = histories
    loose["evals_to_success"] = np.fmin(runs.get("evals_to_success", np.nan), times)
    return as_given(loose.assign(untimed=untimed) if untimed.any() else loose)


def success_by_tolerance(
    runs: pd.DataFrame, tolerances: Iterable[float], *, relative: bool = False
) -> pd.DataFrame:
    """Return success rates in per cent, with tolerances as rows and methods as columns.

    ``relative`` is as for `at_tolerance`.
    """
    runs = checked(runs, "best_known", "best_feasible")
    gap = runs.best_feasible - runs.best_known
    solved = pd.DataFrame({t: gap <= _allowed(runs, t, relative) for t in tolerances})
    return 100 * solved.groupby(runs.method, sort=False).mean().T


def _allowed(runs: pd.DataFrame, tolerance: float, relative: bool) -> float | pd.Series:
    """Return how far above ``best_known`` each run may end."""
    _check(tolerance)
    return (tolerance * runs.best_known.abs()).clip(SUCCESS_TOL) if relative else tolerance


def _check(tolerance: float) -> None:
    if not SUCCESS_TOL <= tolerance < np.inf:
        raise ValueError(
            f"the tolerance must be finite and at least {SUCCESS_TOL:g}, not {tolerance!r}; "
            "a run may have been stopped as soon as it was that close"
        )
