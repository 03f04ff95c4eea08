"""What can make a comparison unfair. Each function gives a sentence, or "" if all is well."""

import numpy as np
import pandas as pd

from fdc._runs.digits import success_unknown, with_ties
from fdc.report.names import label


def unequal_budgets(runs: pd.DataFrame) -> str:
    """Name the budgets where they differ. With none given, the most spent stands in."""
    given = runs.reindex(columns=["max_evals", "nfev"])
    budgets = given.max_evals.fillna(given.nfev).to_numpy()
    most = runs.assign(budget=budgets).groupby(["problem", "method"], sort=False).budget.max()
    # A method may stop a generation short of its budget, so 1 % is no difference.
    unequal = [p for p, b in most.groupby("problem", sort=False) if b.max() > 1.01 * b.min()]
    texts = []
    if unequal:
        known = most[unequal[0]].dropna()
        each = [f"{_names(same.index)}: {n:,.0f}" for n, same in known.groupby(known)]
        texts.append(
            f"The budgets are unequal on {len(unequal)} of {runs.problem.nunique()} problems. "
            f"The evaluations on {unequal[0]} are, for {'; for '.join(each)}."
        )
    if most.isna().any() and most.notna().any():
        unknown = most[most.isna()].index.unique("method")
        texts.append(f"No budget is given for {_names(unknown)}.")
    return " ".join(texts)


def unequal_runs(runs: pd.DataFrame) -> str:
    """Say how many runs the ranks use, if some methods have more."""
    counts = runs.groupby(["problem", "method"]).size().groupby("problem")
    fewest = sorted(set(counts.min()[counts.min() < counts.max()]))
    if not fewest:
        return ""
    return (
        "The methods have unequal numbers of runs, so the ranks use the first "
        f"{' or '.join(map(str, fewest))} of each; the rank-sum tests use them all."
    )


def single_runs(runs: pd.DataFrame) -> str:
    """Name the methods that have one value on each problem, which may well be a mean."""
    most = runs.groupby(["method", "problem"], sort=False).size().groupby("method").max()
    if not (single := most.index[most == 1]).size:
        return ""
    return (
        f"There is one value on each problem for {_names(single)}. A rank-sum test needs each "
        "run's own value, and finds no difference from one value or a mean."
    )


def no_violations(runs: pd.DataFrame) -> str:
    """Say so if a file did not tell which runs are feasible."""
    if runs.attrs.get("violations", True):
        return ""
    return "Where a file gives no violations, every run counts as feasible."


def few_digits(runs: pd.DataFrame) -> str:
    """Name the problems on which rounding makes ties, or hides whether a run succeeded."""
    tied, problems = with_ties(runs), runs.problem.to_numpy()
    before, after = (
        table.fun.groupby(problems, sort=False).nunique() for table in (runs, tied)
    )
    texts = []
    if (merged := before.index[after < before]).size:
        texts.append(f"Differences finer than the digits given are ties on {_some(merged)}.")
    if (unknown := pd.unique(problems[np.asarray(success_unknown(runs))])).size:
        texts.append(f"Too few digits are given for some success rates on {_some(unknown)}.")
    return " ".join(texts)


def _names(methods: pd.Index) -> str:
    return _some(methods.map(label))


def _some(names: pd.Index | np.ndarray) -> str:
    more = f" and {len(names) - 4} more" if len(names) > 5 else ""
    return ", ".join(names[:4] if more else names) + more


ALL = (unequal_budgets, unequal_runs, single_runs, no_violations, few_digits)
