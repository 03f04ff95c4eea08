"""What can make a comparison unfair. Each function gives a sentence, or "" if all is well."""

import math
from collections.abc import Iterable

import numpy as np
import pandas as pd

from fdc._runs.digits import success_unknown, with_ties
from fdc._runs.direction import doubtful_direction
from fdc.report import stats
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
        f"{' or '.join(map(str, fewest))} of each; the tests of pairs use them all."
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


def too_few_runs(runs: pd.DataFrame) -> str:
    """Say so if even a clean sweep could not pass the rank-sum test and Holm's correction."""
    counts = runs.groupby(["method", "problem"]).size().groupby("method").max()
    fewest, problems = sorted(counts[counts > 1])[:2], runs.problem.nunique()

    def too_few(m: int, n: int) -> bool:
        return 2 * problems / math.comb(m + n, m) >= stats.ALPHA

    if len(fewest) < 2 or not too_few(*fewest):
        return ""
    enough = next(n for n in range(2, 100) if not too_few(n, n))
    return (
        f"Too few runs: with {fewest[0]} against {fewest[1]}, no rank-sum test can be "
        f"significant{f' after the correction for {problems} problems' * (problems > 1)}, so "
        f"'similar' says nothing. That takes at least {enough} runs of each."
    )


def stopped_early(runs: pd.DataFrame) -> str:
    """Name the methods whose runs gave up with most of their budget unspent."""
    if "max_evals" not in runs:
        return ""
    short = runs[(runs.nfev < runs.max_evals / 2) & ~runs.solved]
    if short.empty:
        return ""
    return (
        f"Some runs of {_names(short.method.unique())} stopped without success before half of "
        f"their budget was spent ({len(short)} in all, one after "
        f"{100 * (short.nfev / short.max_evals).min():.2g} %). With restarts or another "
        "stopping rule they might do better."
    )


def beyond_best_known(runs: pd.DataFrame) -> str:
    """Name the problems on which a feasible run has a value that should be out of reach."""
    margin = runs.rounding.fillna(0.0) if "rounding" in runs else 0.0
    worst = runs.assign(best_feasible=runs.best_feasible + margin)
    beaten = runs[stats._beats_best_known(worst, "best_feasible").to_numpy()]
    if beaten.empty:
        return ""
    return (
        f"On {_some(beaten.problem.unique())}, runs of {_names(beaten.method.unique())} are "
        "feasible and beat the best known value, so they count as successes. They may be of "
        "another version of the problem: if so, leave that problem out."
    )


def cut_short(runs: pd.DataFrame) -> str:
    """Say so if `anytime.at_budget` has shortened some runs."""
    if not runs.attrs.get("cut"):
        return ""
    return (
        "Some runs are cut from longer ones, and count by their best feasible value. A method "
        "that plans by its budget may do better when it is run with the smaller one."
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


def _names(methods: Iterable[str]) -> str:
    return _some(map(label, methods))


def _some(labels: Iterable[str]) -> str:
    names = list(labels)
    more = f" and {len(names) - 4} more" if len(names) > 5 else ""
    return ", ".join(names[:4] if more else names) + more


ALL = (
    *(doubtful_direction, beyond_best_known, unequal_budgets, cut_short, stopped_early),
    *(unequal_runs, single_runs, too_few_runs, no_violations, few_digits),
)
