"""Judging finished runs by a looser test of success than the usual tolerance of 1e-8."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from fdc._evaluation.success import SUCCESS_TOL
from fdc._runs.validation import checked


def at_tolerance(
    runs: pd.DataFrame, tolerance: float, *, relative: bool = False
) -> pd.DataFrame:
    """Return the runs as if any value within ``tolerance`` of ``best_known`` were exact.

    A ``relative`` tolerance is a share of the size of ``best_known``, so that 1e-3 is 0.1 %.
    It never allows less than the usual 1e-8.

    Rates, ranks and tests of the result all follow that tolerance. Times do not: a run that
    succeeds only under it is taken to do so at its last evaluation.
    """
    runs = checked(runs, "best_known", "evals_to_success", "nfev", gaps="allow")
    if tolerance == SUCCESS_TOL and not relative:
        return runs
    allowed = _allowed(runs, tolerance, relative)
    solved = runs.best_feasible - runs.best_known <= allowed
    return runs.assign(
        solved=solved,
        evals_to_success=np.minimum(runs.evals_to_success, runs.nfev.where(solved, np.inf)),
        best_feasible=runs.best_feasible.mask(solved, runs.best_known),
        fun=runs.fun.mask((runs.fun - runs.best_known).abs() < allowed, runs.best_known),
    )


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
