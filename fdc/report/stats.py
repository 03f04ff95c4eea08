"""Tests, effect sizes and intervals for the table that `fdc.run_study` returns."""

import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats

from fdc._evaluation.success import SUCCESS_TOL
from fdc._runs import digits
from fdc._runs.validation import checked, complete, name_run
from fdc._utils import checks
from fdc._utils.arrays import Floats
from fdc.problems import CATALOGUE, get_problem
from fdc.report import _rank_sum

ALPHA = 0.05
ORDERS = ("error", "competition")
RESAMPLES = 2000
_ROUNDING = 1e-9  # a mean of rates that is exactly 0 may be computed as 1e-15 or as -1e-15


class Estimate(NamedTuple):
    """A value and its 95 % interval."""

    value: float
    low: float
    high: float

    def __format__(self, spec: str) -> str:
        value, low, high = (format(v, spec).replace("-", "−") for v in self)
        return f"{value} ({low} to {high})"

    def above(self, threshold: float) -> bool:
        """Tell whether the whole interval is above ``threshold``, beyond rounding error.

        >>> Estimate(5.0, 1.0, 9.0).above(0), Estimate(5.0, 1e-15, 9.0).above(0)
        (True, False)
        """
        return self.low > threshold + _ROUNDING

    def below(self, threshold: float) -> bool:
        """Tell whether the whole interval is below ``threshold``, beyond rounding error."""
        return self.high < threshold - _ROUNDING


def errors(runs: pd.DataFrame) -> pd.Series:
    """Return ``|f - f*|`` at each run's fittest point, or 0 where it is below 1e-8."""
    runs = checked(runs, gaps="allow")
    if runs.best_known.isna().any():
        names = ", ".join(runs.problem[runs.best_known.isna()].unique())
        raise ValueError(f"errors need a best_known value, and {names} has none")
    return _errors(runs)


def _errors(runs: pd.DataFrame) -> pd.Series:
    if (beaten := runs.feasible & _beats_best_known(runs, "fun")).any():
        side = "above" if "negated" in runs and runs.negated[beaten].iloc[0] else "below"
        warnings.warn(
            f"{name_run(runs, beaten)} is feasible and {side} best_known, which |f - f*| "
            "counts against it; correct best_known, or use the 'competition' order",
            stacklevel=3,
        )
    gap = (runs.fun - runs.best_known).abs()
    return gap.where(gap >= SUCCESS_TOL, 0.0)


def _beats_best_known(runs: pd.DataFrame, column: str) -> pd.Series:
    beaten = runs[column] - runs.best_known < -10 * SUCCESS_TOL  # beyond best_known's rounding
    # Some built-in problems, such as P10, are known to have values below their best_known.
    for name in CATALOGUE.keys() & set(runs.problem[beaten & np.isfinite(runs.best_feasible)]):
        beaten &= (runs.problem != name) | (runs[column] < _lowest(name))
    return beaten


def _lowest(name: str) -> float:
    return (get_problem(name).best_attainable or 0.0) - 10 * SUCCESS_TOL


def standings(runs: pd.DataFrame, order: str = "error") -> pd.Series:
    """Give each run a number by which runs on one problem compare. Lower is better.

    The ``"error"`` order, that of Ozkaya et al. (2023), compares `errors` and ignores
    feasibility; on a problem with no best known value it compares the values themselves. In
    the ``"competition"`` order, runs that found a feasible point come first, by their best
    feasible value to eight decimals, and the rest follow by their mean violation. Without
    a best known value, small values keep seven significant digits. In both orders, runs tie if
    they differ by less than the ``rounding`` that `fdc.read_results` found.
    """
    return _standings(checked(runs, gaps="allow"), order)


def _standings(runs: pd.DataFrame, order: str) -> pd.Series:
    runs = digits.with_ties(runs)
    if checks.one_of("order", order, ORDERS) == "error":
        return runs.fun.where(runs.best_known.isna(), _errors(runs).to_numpy())
    gap = digits.comparable(runs)
    keys = pd.DataFrame({"gap": gap, "violation": runs.violation.where(np.isinf(gap), 0.0)})
    return keys.groupby(["gap", "violation"]).ngroup().astype(float)


def _blocks(runs: pd.DataFrame, order: str) -> pd.DataFrame:
    """Return the `standings` in Friedman's blocks, with a column for each method.

    A row holds the k-th run of every method on one problem, however their runs are numbered.
    """
    runs = checked(runs, gaps="refuse")
    marked = runs[["problem", "method", "run"]].assign(standing=_standings(runs, order).array)
    marked = marked.sort_values("run", kind="stable", ignore_index=True)
    cells = marked.groupby(["problem", "method"])
    for problem, counts in cells.size().groupby("problem"):
        if counts.nunique() > 1:
            (_, few), (_, many) = counts.idxmin(), counts.idxmax()
            raise ValueError(
                f"every method needs the same runs on the same problems, but on {problem} "
                f"{few!r} has {counts.min()} and {many!r} has {counts.max()}"
            )
    marked["run"] = cells.cumcount()
    return marked.pivot(index=["problem", "run"], columns="method", values="standing")


def _equal_run_counts(runs: pd.DataFrame) -> pd.DataFrame:
    """Keep the first runs of each method, as many as the method with the fewest has."""
    runs = runs.reset_index(drop=True)
    cells = runs.groupby(["problem", "method"]).run
    fewest = cells.transform("size").groupby(runs.problem).transform("min")
    return runs[cells.rank(method="first") <= fewest]


def friedman_scores(runs: pd.DataFrame, order: str = "error") -> pd.Series:
    """Return each method's mean rank over the (problem, run) blocks, the best first."""
    return _blocks(runs, order).rank(axis=1).mean().sort_values(kind="stable")


def friedman_test(runs: pd.DataFrame, order: str = "error") -> tuple[float, float]:
    """Return Friedman's statistic, and the p-value of all methods ranking alike.

    Each problem is one block, in which the methods are placed by their runs' mean ranks. The
    p-value is from the chi-squared curve or, if the methods differ on fewer than six problems,
    from shuffling their places. Only in a study of one problem are the runs the blocks.
    """
    blocks = _blocks(runs, order).rank(axis=1)
    if blocks.shape[1] < 3:
        raise ValueError("Friedman's test needs three methods; for two, use rank_sum_tests")
    if several := len(blocks.index.unique("problem")) > 1:
        blocks = blocks.groupby("problem").mean().round(9).rank(axis=1)
    places = blocks[blocks.nunique(axis=1) > 1].to_numpy().T  # a full tie changes nothing
    if places.size == 0:
        return 0.0, 1.0
    statistic, p = stats.friedmanchisquare(*places)
    if several and places.shape[1] < 6:
        p = stats.permutation_test(
            np.pad(places, [(0, 0), (0, int(places.shape[1] == 1))]),  # SciPy wants two blocks
            lambda *columns, axis: sum(column.sum(axis) ** 2 for column in columns),
            permutation_type="samples",
            alternative="greater",
            rng=0,
        ).pvalue
    return float(statistic), float(p)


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


def rank_sum_tests(
    runs: pd.DataFrame, method: str, order: str = "error", *, exact: bool = True
) -> pd.DataFrame:
    """Test ``method`` against each other method on each problem (Wilcoxon, two-sided).

    ``effect`` is the `superiority` of ``method``. ``outcome`` is "better", "similar" or "worse"
    at the 5 % level, and ``outcome_holm`` the same after correcting for every test in the
    table. That suits one method against its rivals; `compare.wins` suits any pair.

    The p-values are exact, ties included, up to about 60 runs against 60, and beyond that if
    most runs tie. With ``exact=False`` they are SciPy's default ones, as papers usually give:
    a normal approximation wherever there are ties, which is too generous to a few runs.
    """
    runs = checked(runs, gaps="refuse")
    _require(runs, method)
    samples, rows = _samples(runs, _standings(runs, order)), []
    for (problem, rival), others in samples.items():
        if rival != method:
            own = samples[problem, method]
            if exact or len({*own, *others}) == 1:
                p = _rank_sum.p_value(own, others)
            else:
                p = stats.mannwhitneyu(own, others).pvalue
            rows.append((problem, rival, p, float(superiority(own, others))))
    tests = pd.DataFrame(rows, columns=["problem", "method", "p", "effect"])
    return _with_outcomes(tests, holm(tests.p))


def _samples(runs: pd.DataFrame, values: ArrayLike) -> dict[Any, Floats]:
    """Share out a value for each run by (problem, method), in the order of the table."""
    numbers, rows = np.asarray(values), runs.groupby(["problem", "method"]).indices
    return {cell: numbers[rows[cell]] for cell in sorted(rows, key=lambda cell: rows[cell][0])}


def _with_outcomes(tests: pd.DataFrame, p_holm: ArrayLike) -> pd.DataFrame:
    side = np.where(tests.effect > 0.5, "better", "worse")
    return tests.assign(
        p_holm=np.asarray(p_holm),
        outcome=np.where(tests.p < ALPHA, side, "similar"),
        outcome_holm=np.where(np.less(p_holm, ALPHA), side, "similar"),
    )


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
    if np.size(hits) == 0 or np.any(pd.isna(np.asarray(hits))):
        raise ValueError("a rate needs one or more runs, each true or false and none blank")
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

    ``"success"`` and ``"feasibility"`` give the rate of ``a`` minus that of ``b``, in
    percentage points. ``"feasible sooner"`` and ``"solved sooner"`` give the chance that ``a``
    gets there first, where 0.5 is no difference. Resampling ``"runs"`` asks about these very
    problems; resampling ``"problems"`` asks about problems like them, and gives a wider
    interval.
    """
    column, compare = MEASURES[checks.one_of("measure", measure, MEASURES)]
    runs = checked(runs, "method", gaps="allow")
    _require(runs, a, b)
    runs = runs[runs.method.isin([a, b])]
    if compare is _rate_gap and "fun" in runs:
        # A rate asks only whether a time is finite, so 1 can stand in for an unknown time.
        if column == "evals_to_success":
            complete(runs, "best_known")
        hit = runs.solved if column == "evals_to_success" else np.isfinite(runs.best_feasible)
        times = runs[column].fillna(1.0) if column in runs else np.where(hit, 1.0, np.inf)
        runs = runs.assign(**{column: times})
    runs = complete(runs, column)
    by_runs = checks.one_of("resampling", resample, ("runs", "problems")) == "runs"
    rng = np.random.default_rng(0)
    values, draws = [], []
    outcomes = _samples(runs, runs[column])
    for problem in runs.problem.unique():
        pair = [outcomes[problem, method] for method in (a, b)]
        values.append(compare(*pair))
        if by_runs:
            draws.append(compare(*(rng.choice(s, (RESAMPLES, s.size)) for s in pair)))
    return _mean(values, draws) if by_runs else _mean_over_problems(values)


def _mean_over_problems(values: ArrayLike) -> Estimate:
    found = np.asarray(values, dtype=float)
    return _mean(found, np.random.default_rng(0).choice(found, (found.size, RESAMPLES)))


def _mean(values: ArrayLike, resampled: ArrayLike) -> Estimate:
    """Return the mean of ``values``. ``resampled`` has a column for each resample of them."""
    low, high = np.quantile(np.asarray(resampled).mean(axis=0), [ALPHA / 2, 1 - ALPHA / 2])
    return Estimate(float(np.asarray(values).mean()), float(low), float(high))


def by_case(ablation: pd.DataFrame) -> pd.DataFrame:
    """Relabel each pair of a ``problem`` and a ``case`` as a problem, such as "P1 case3".

    A `contrast` then averages over both. Runs of the best of seven are left out.
    """
    ablation = checked(ablation, "case", gaps="allow")
    single = ablation[ablation.case != "fdc-agde"]
    return single.assign(problem=single.problem + " " + single.case)


def _require(runs: pd.DataFrame, *methods: str) -> None:
    present = list(runs.method.unique())
    for method in methods:
        if method not in present:
            raise ValueError(f"there are no runs of {method!r}, only of {', '.join(present)}")
