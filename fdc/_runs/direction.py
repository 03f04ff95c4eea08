"""Runs in which more is better.

A user's table holds their own numbers, and says so with True in a column ``maximize``. Every
statistic takes lower values to be better, so `checked` negates those runs, and marks them as
``negated`` instead. Whatever is shown or handed back goes through `as_given`.
"""

import pandas as pd

_VALUES = ["fun", "best_feasible", "best_known"]


def minimising(runs: pd.DataFrame) -> pd.DataFrame:
    """Return the runs with lower values better. Doing this twice changes nothing more."""
    if "maximize" in runs:
        if not runs.maximize.dropna().isin([True, False]).all():
            raise ValueError("maximize must be True or False")
        earlier = runs.negated.isin([True]) if "negated" in runs else False
        more = runs.maximize.isin([True])
        runs = _negate(runs, more).drop(columns="maximize").assign(negated=more | earlier)
    if "negated" in runs:
        runs = runs.assign(negated=runs.negated.isin([True]))
        if (mixed := runs.groupby("problem").negated.nunique() > 1).any():
            raise ValueError(f"some runs maximize {mixed.idxmax()}, and others minimize it")
    return runs


def as_given(runs: pd.DataFrame) -> pd.DataFrame:
    """Undo `minimising`.

    >>> runs = pd.DataFrame({"problem": ["bag"], "fun": [7.0], "maximize": True})
    >>> minimising(runs).fun.tolist(), as_given(minimising(runs)).equals(runs)
    ([-7.0], True)
    """
    if "negated" not in runs:
        return runs
    return _negate(runs, runs.negated).rename(columns={"negated": "maximize"})


def _negate(runs: pd.DataFrame, rows: pd.Series) -> pd.DataFrame:
    columns = runs.columns.intersection(_VALUES)
    # Subtracting from zero leaves a zero without a minus sign.
    return runs.assign(**{c: runs[c].mask(rows.to_numpy(), 0.0 - runs[c]) for c in columns})
