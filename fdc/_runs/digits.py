"""The ties that follow from how finely values were written down.

A table's ``rounding`` column holds how far each run's true value may lie from the one given:
half a unit of the last digit. Runs without it are exact.
"""

import warnings

import numpy as np
import pandas as pd

from fdc._evaluation.success import SUCCESS_TOL


def with_ties(runs: pd.DataFrame) -> pd.DataFrame:
    """Give one value to all runs that a rounded value could stand for.

    That value is ``best_known`` if it is among them. The coarsest rounding goes first.
    """
    if "rounding" not in runs:
        return runs
    tied = {}
    margins, known = runs.rounding.fillna(0.0).to_numpy(), runs.best_known.to_numpy()
    for column in ("fun", "best_feasible"):
        given = runs[column].to_numpy(float)
        values, free = given.copy(), np.isfinite(given)
        for rows in runs.groupby("problem").indices.values():
            for k in rows[np.argsort(-margins[rows], kind="stable")]:
                if free[k] and margins[k] > 0:
                    reach = margins[k] + 2 * np.spacing(abs(given[k]))
                    near = rows[free[rows] & (abs(given[rows] - given[k]) <= reach)]
                    values[near] = known[k] if abs(known[k] - given[k]) <= reach else given[k]
                    free[near] = False
        tied[column] = values
    return runs.assign(**tied)


def comparable(runs: pd.DataFrame) -> pd.Series:
    """Return each run's best feasible value, less what is too fine to rank by.

    With a ``best_known`` value, that is the gap to it, to eight decimals, and 0 for a success.
    With none, nothing says that 1e-8 is small, so seven significant digits are kept at least.
    """
    gap = runs.best_feasible - runs.best_known
    small = runs.best_feasible.where(gap.abs() <= SUCCESS_TOL)
    sizes = small.abs().groupby(runs.problem.to_numpy())
    if "evals_to_success" not in runs and (apart := sizes.max() > 2 * sizes.min()).any():
        warnings.warn(
            f"values within {SUCCESS_TOL:g} of best_known are all successes, and tie, as on "
            f"{apart.idxmax()}; to rank them, give values and no best_known",
            stacklevel=2,
        )
    own = runs.best_feasible.map(lambda v: round(v, 8) if abs(v) > 0.01 else float(f"{v:.6e}"))
    rounded = gap.where(gap.abs() > SUCCESS_TOL, 0.0).round(8)
    return rounded.where(runs.best_known.notna().to_numpy(), own.to_numpy())


def success_unknown(runs: pd.DataFrame) -> pd.Series:
    """Mark the runs whose digits are too few to tell whether they succeeded."""
    margin = runs.get("rounding", 0.0)
    return (margin > SUCCESS_TOL) & ((runs.best_feasible - runs.best_known).abs() <= margin)
