"""Results in which more is better.

A user's table holds their own numbers, and True in a column ``maximize``. Every statistic takes
lower as better, so `checked` changes those rows' signs, and renames the column ``negated``.
`as_given` undoes that for whatever the user sees. The direction is a column because
pandas drops a table's ``attrs`` when tables are joined, and the ranks would turn round unseen.
"""

import numpy as np
import pandas as pd

from fdc._evaluation.success import SUCCESS_TOL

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


def doubtful_direction(runs: pd.DataFrame) -> str:
    """Say what suggests that `checked` runs from elsewhere are ranked the wrong way, if any."""
    remedy = "If more is better, pass maximize=True (--maximize)."
    if clue := runs.attrs.get("more_is_better"):
        return f"Lower values rank first, although the file says {clue!r}. {remedy}"
    gap = (runs.best_feasible - runs.best_known).replace(np.inf, np.nan)
    margin = SUCCESS_TOL + 1e-5 * runs.best_known.abs()  # an optimum may have been rounded
    beyond, short = runs.problem[gap < -margin], runs.problem[gap > margin]
    if (
        "evals_to_success" in runs
        or (odd := runs[runs.problem.isin({*beyond} - {*short})]).empty
    ):
        return ""
    side = "above"
    if "negated" in odd and odd.negated.iloc[0]:
        side, remedy = "below", "If less is better, leave out maximize."
    return (
        f"No value on {odd.problem.iloc[0]} is {side} its best known value, though they differ "
        f"from it, so every feasible run counts as a success. {remedy}"
    )
