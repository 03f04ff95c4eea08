"""Tests, effect sizes and intervals for the table that `fdc.run_study` returns."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats

from fdc.core.ledger import SUCCESS_TOL
from fdc.core.plumbing import checks
from fdc.core.plumbing.arrays import Floats

ALPHA = 0.05
ORDERS = ("error", "competition")
RESAMPLES = 2000


class Estimate(NamedTuple):
    """A value and its 95 % interval."""

    value: float
    low: float
    high: float

    def __format__(self, spec: str) -> str:
        value, low, high = (format(v, spec).replace("-", "−") for v in self)
        return f"{value} ({low} to {high})"


def errors(runs: pd.DataFrame) -> pd.Series:
    """Return ``|f - f*|`` at each run's fittest point, or 0 where it is below 1e-8."""
    if runs.best_known.isna().any():
        names = ", ".join(runs.problem[runs.best_known.isna()].unique())
        raise ValueError(f"errors need a best_known value, and {names} has none")
    error = (runs.fun - runs.best_known).abs().fillna(np.inf)
    return error.where(error >= SUCCESS_TOL, 0.0)


def standings(runs: pd.DataFrame, order: str = "error") -> pd.Series:
    """Give each run a number by which runs on one problem compare. Lower is better.

    ``"error"`` is the paper's order, which ignores feasibility. In the ``"competition"`` order,
    runs that found a feasible point come first, by their best feasible value to eight decimals,
    and the rest follow by their mean violation.
    """
    if checks.one_of("order", order, ORDERS) == "error":
        return errors(runs)
    gap = runs.best_feasible - runs.best_known.fillna(0.0)
    keys = pd.DataFrame(
        {
            "gap": gap.where(gap.abs() > SUCCESS_TOL, 0.0).round(8),
            "violation": runs.violation.where(np.isinf(gap), 0.0),
        }
    )
    return keys.groupby(["gap", "violation"]).ngroup().astype(float)


def _blocks(runs: pd.DataFrame, order: str) -> pd.DataFrame:
    marked = runs.assign(standing=standings(runs, order).to_numpy())
    blocks = marked.pivot(index=["problem", "run"], columns="method", values="standing")
    if blocks.isna().any(axis=None):
        raise ValueError("every method needs the same runs on the same problems")
    return blocks


def friedman_scores(runs: pd.DataFrame, order: str = "error") -> pd.Series:
    """Return each method's mean rank over the (problem, run) blocks, the best first."""
    return _blocks(runs, order).rank(axis=1).mean().sort_values(kind="stable")


def friedman_test(runs: pd.DataFrame, order: str = "error") -> tuple[float, float]:
    """Return Friedman's statistic, and the p-value of all methods ranking alike."""
    result = stats.friedmanchisquare(*_blocks(runs, order).to_numpy().T)
    return float(result.statistic), float(result.pvalue)


def superiority(a: ArrayLike, b: ArrayLike) -> Floats:
    """Return Vargha and Delaney's A: the chance that a draw of ``a`` is below one of ``b``.

    A tie counts as half. Samples lie along the last axis.

    >>> float(superiority([1, 2], [2, 3]))
    0.875
    """
    first, second = np.asarray(a)[..., :, None], np.asarray(b)[..., None, :]
    return ((first < second).mean(axis=(-2, -1)) + (first <= second).mean(axis=(-2, -1))) / 2


def holm(p_values: ArrayLike) -> Floats:
    """Adjust a family of p-values by Holm's step-down method.

    >>> holm([0.01, 0.04, 0.03]).round(2)
    array([0.03, 0.06, 0.06])
    """
    p = np.asarray(p_values, dtype=float)
    order, adjusted = np.argsort(p), np.empty_like(p)
    adjusted[order] = np.maximum.accumulate(p[order] * np.arange(p.size, 0, -1))
    return np.minimum(adjusted, 1.0)


def rank_sum_tests(runs: pd.DataFrame, method: str, order: str = "error") -> pd.DataFrame:
    """Test ``method`` against each other method on each problem (Wilcoxon, two-sided).

    ``effect`` is the `superiority` of ``method``. ``outcome`` is "better", "similar" or "worse"
    at the 5 % level, and ``outcome_holm`` the same after correcting for every test in the
    table.
    """
    _require(runs, method)
    marked = runs.assign(standing=standings(runs, order).to_numpy())
    samples = dict(iter(marked.groupby(["problem", "method"], sort=False).standing))
    rows = []
    for (problem, rival), theirs in samples.items():
        if rival != method:
            ours = samples[problem, method]
            all_tied = len({*ours, *theirs}) == 1
            p = 1.0 if all_tied else stats.mannwhitneyu(ours, theirs).pvalue
            rows.append((problem, rival, p, float(superiority(ours, theirs))))
    tests = pd.DataFrame(rows, columns=["problem", "method", "p", "effect"])
    tests["p_holm"] = holm(tests.p)
    side = np.where(tests.effect > 0.5, "better", "worse")
    tests["outcome"] = np.where(tests.p < ALPHA, side, "similar")
    tests["outcome_holm"] = np.where(tests.p_holm < ALPHA, side, "similar")
    return tests


def tally(tests: pd.DataFrame, outcome: str = "outcome") -> pd.DataFrame:
    """Count the outcomes of `rank_sum_tests` against each method."""
    counts = pd.crosstab(tests.method, tests[outcome]).rename_axis(columns=None)
    outcomes = ["better", "similar", "worse"]
    return counts.reindex(index=tests.method.unique(), columns=outcomes, fill_value=0)


def rate(hits: ArrayLike) -> Estimate:
    """Return the percentage of true values, with Wilson's interval.

    Over several problems with equally many runs, the interval errs on the wide side.

    >>> f"{rate([True] * 25):.0f}"
    '100 (87 to 100)'
    """
    flags = np.asarray(hits, dtype=bool)
    low, high = stats.binomtest(int(flags.sum()), flags.size).proportion_ci(method="wilson")
    return Estimate(100 * float(flags.mean()), 100 * float(low), 100 * float(high))


def _rate_gap(a: Floats, b: Floats) -> Floats:
    return 100 * (np.isfinite(a).mean(axis=-1) - np.isfinite(b).mean(axis=-1))


# What each measure reads from a run, and how it compares two methods' runs on one problem.
MEASURES: dict[str, tuple[str, Callable[[Floats, Floats], Floats]]] = {
    "success": ("evals_to_success", _rate_gap),
    "feasibility": ("evals_to_feasible", _rate_gap),
    "feasible sooner": ("evals_to_feasible", superiority),
    "solved sooner": ("evals_to_success", superiority),
}


def contrast(
    runs: pd.DataFrame, a: str, b: str, measure: str = "success", resample: str = "runs"
) -> Estimate:
    """Compare two methods on each problem and average, with a bootstrap interval.

    ``"success"`` and ``"feasibility"`` give the rate of ``a`` minus that of ``b``, in points.
    ``"feasible sooner"`` and ``"solved sooner"`` give the chance that ``a`` gets there first,
    where 0.5 is no difference. Resampling ``"runs"`` asks about these very problems;
    resampling ``"problems"`` asks about problems like them, and gives a wider interval.
    """
    _require(runs, a, b)
    column, compare = MEASURES[checks.one_of("measure", measure, MEASURES)]
    by_runs = checks.one_of("resampling", resample, ("runs", "problems")) == "runs"
    rng = np.random.default_rng(0)
    values, draws = [], []
    for _, group in runs[runs.method.isin([a, b])].groupby("problem", sort=False):
        _require(group, a, b)
        pair = [group[column][group.method == m].to_numpy() for m in (a, b)]
        values.append(compare(*pair))
        if by_runs:
            draws.append(compare(*(rng.choice(s, (RESAMPLES, s.size)) for s in pair)))
    spread = draws if by_runs else rng.choice(values, (len(values), RESAMPLES))
    low, high = np.quantile(np.mean(spread, axis=0), [ALPHA / 2, 1 - ALPHA / 2])
    return Estimate(float(np.mean(values)), float(low), float(high))


def _require(runs: pd.DataFrame, *methods: str) -> None:
    present = list(runs.method.unique())
    for method in methods:
        if method not in present:
            raise ValueError(f"there are no runs of {method!r}, only of {', '.join(present)}")
