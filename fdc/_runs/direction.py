"""Results in which more is better.

A user's table holds their own numbers, and True in a column ``maximize``. Every statistic takes
lower as better, so `checked` changes those rows' signs, and renames the column ``negated``.
`as_given` undoes that for whatever the user sees. The direction is a column because
pandas drops a table's ``attrs`` when tables are joined, and the ranks would turn round unseen.
"""

import numpy as np
import pandas as pd

_SIGNED = ["fun", "fitness", "best_feasible", "best_known", "history_best_feasible"]


def minimising(runs: pd.DataFrame) -> pd.DataFrame:
    """Return the runs so that lower is better in every row."""
    marks = runs.filter(["maximize", "negated"])
    if marks.columns.empty:
        return runs
    if not (marks.isna() | marks.isin([True, False])).all(axis=None):
        raise ValueError("maximize must be True or False in every run")
    more = marks.isin([True]).any(axis=1)
    if (mixed := more.groupby(runs.problem.to_numpy()).nunique() > 1).any():
        raise ValueError(f"some runs on {mixed.idxmax()} are maximised and others minimised")
    return _negate(runs, "maximize").assign(negated=more)


def as_given(runs: pd.DataFrame) -> pd.DataFrame:
    """Return `checked` runs with the numbers that the user gave."""
    if "negated" not in runs:
        return runs
    return _negate(runs, "negated").assign(maximize=runs.negated)


def _negate(runs: pd.DataFrame, flag: str) -> pd.DataFrame:
    """Change the sign of the rows that a column marks, and drop that column."""
    if flag not in runs:
        return runs
    signs = np.where(runs[flag].isin([True]), -1.0, 1.0)
    changed = {}
    for column in runs.columns.intersection(_SIGNED):
        if column.startswith("history_"):
            values = map(np.multiply, signs, runs[column])
            changed[column] = [tuple(v.tolist()) if v.ndim else v for v in values]
        else:
            changed[column] = signs * runs[column] + 0.0  # which turns -0.0 into 0.0
    return runs.drop(columns=flag).assign(**changed)
