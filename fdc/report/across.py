"""Inference over problems: would the result stand on other problems of the same kind?

The runs of a study repeat a few problems many times. More runs tell us more about those
problems, and nothing about the next one. Here each problem counts once.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats as scipy_stats

from fdc._runs.validation import checked, complete
from fdc._utils import checks
from fdc.report import stats

SUPPORTED, INCONCLUSIVE, CONTRADICTED = "supported", "inconclusive", "contradicted"


class Judgement(NamedTuple):
    """The evidence that one method is better than another, as `judge` weighs it."""

    #: The mean of the differences, with its bootstrap interval over problems.
    gain: stats.Estimate
    #: The number of problems on which the difference is positive.
    wins: int
    #: The number on which it is negative.
    losses: int
    #: The p-value of the `signed_rank` test.
    p: float
    #: "supported", "inconclusive" or "contradicted".
    verdict: str


def problem_ranks(runs: pd.DataFrame, order: str = "error") -> pd.DataFrame:
    """Return each method's mean rank on each problem, with a row for each problem.

    The best method's column comes first. ``order`` is as for `stats.standings`.
    The means of the columns are `stats.friedman_scores` if all problems have equally many runs.
    """
    runs = checked(runs, gaps="refuse")
    ranks = stats._blocks(runs, order).rank(axis=1).groupby("problem").mean()
    return ranks.loc[runs.problem.unique(), ranks.mean().sort_values(kind="stable").index]


def gains(runs: pd.DataFrame, a: str, b: str) -> pd.Series:
    """Return the success rate of ``a`` minus that of ``b`` on each problem, in points.

    A point is a percentage point: 60 % against 45 % is a gain of 15.
    """
    runs = checked(runs, "best_known", "solved", gaps="allow")
    stats._require(runs, a, b)
    runs = complete(runs[runs.method.isin([a, b])], "solved")
    rates = 100 * runs.groupby(["problem", "method"], sort=False).solved.mean().unstack()
    return rates[a] - rates[b]


def differences(
    runs: pd.DataFrame, a: str, b: str, measure: str = "success", order: str = "error"
) -> pd.Series:
    """Return by how much ``a`` is better than ``b`` on each problem, in percentage points.

    ``"success"`` and ``"feasibility"`` subtract their rates. ``"lower error"``, ``"feasible
    sooner"`` and ``"solved sooner"`` pit each run of ``a`` against each run of ``b``, and
    subtract the percentage of pairs that ``b`` wins from the percentage that ``a`` wins.
    Errors compare in the ``order`` of `stats.standings`.
    """
    measure = checks.one_of("measure", measure, [*stats.MEASURES, "lower error"])
    runs = checked(runs, gaps="allow")
    stats._require(runs, a, b)
    runs = complete(runs[runs.method.isin([a, b])], "fun")
    if measure == "lower error":
        values = stats._standings(runs, order)
    elif measure == "success":
        values = ~complete(runs, "best_known").solved
    elif measure == "feasibility":
        values = np.isinf(runs.best_feasible)
    else:
        column = stats.MEASURES[measure][0]
        values = complete(runs, column)[column]
    # Less is better in each. For a yes or a no, the pairs give the difference of the rates.
    lower = stats._samples(runs, values)
    chances = {p: stats.superiority(lower[p, a], lower[p, b]) for p in runs.problem.unique()}
    return (200 * pd.Series(chances, dtype=float) - 100).round(9)


def judge(differences: ArrayLike) -> Judgement:
    """Judge the claim that one method is better, from one difference for each problem.

    It is *supported* if the bootstrap interval of the mean difference is above zero, and the
    `signed_rank` test is significant too. It is *contradicted* if the interval is below zero
    and the test is significant. Otherwise it is *inconclusive*, as it must be if the methods
    differ on fewer than six problems.

    >>> judge([4, 8, 0, 12, 20, 36]).verdict, judge([4, 8, 4, 12, 20, 36]).verdict
    ('inconclusive', 'supported')
    """
    values = np.asarray(differences, dtype=float).round(9)
    if values.ndim != 1 or values.size == 0:
        raise ValueError("give a list of differences, with one for each problem")
    p, gain = signed_rank(values), stats._mean_over_problems(values)
    verdict = INCONCLUSIVE
    if p < stats.ALPHA and gain.above(0):
        verdict = SUPPORTED
    elif p < stats.ALPHA and gain.below(0):
        verdict = CONTRADICTED
    return Judgement(gain, int(np.sum(values > 0)), int(np.sum(values < 0)), p, verdict)


def signed_rank(differences: ArrayLike) -> float:
    """Return the two-sided p-value of Wilcoxon's signed-rank test, with zeros set aside.

    It takes one difference for each problem. Five wins of five are not enough at the 5 % level:

    >>> signed_rank([4, 8, 0, 12, 20, 36])
    0.0625
    """
    values = np.asarray(differences, dtype=float).round(9)  # so that equal rates tie
    if not np.isfinite(values).all():
        raise ValueError("every difference must be a finite number")
    values = values[values != 0]
    if values.size == 0:
        return 1.0
    # SciPy's own exact distribution does not allow for ties. Doubled, tied ranks are whole.
    ranks = (2 * scipy_stats.rankdata(abs(values))).astype(int)
    chance = np.ones(1)  # chance[s] is that of the positive ranks adding up to s
    for rank in ranks:
        chance = (np.pad(chance, (0, rank)) + np.pad(chance, (rank, 0))) / 2
    smaller = min(ranks[values > 0].sum(), ranks[values < 0].sum())
    return min(1.0, 2 * float(chance[: smaller + 1].sum()))


def signed_rank_tests(runs: pd.DataFrame, method: str, order: str = "error") -> pd.DataFrame:
    """Test ``method`` against each other one, on their `problem_ranks`.

    ``difference`` is the mean rank of ``method`` minus the other's, so negative is better.
    ``wins`` and ``losses`` count problems, and ``p_holm`` corrects ``p`` for the whole table.
    """
    ranks = problem_ranks(runs, order)
    stats._require(runs, method)
    gaps = ranks.drop(columns=method).rsub(ranks[method], axis=0).round(9)
    tests = pd.DataFrame(
        {
            "difference": gaps.mean(),
            "wins": (gaps < 0).sum(),
            "losses": (gaps > 0).sum(),
            "p": gaps.apply(signed_rank),
        }
    )
    return tests.assign(p_holm=stats.holm(tests.p))


def share_first(runs: pd.DataFrame, order: str = "error") -> pd.Series:
    """Resample the problems, and return how often each method has the best score, in per cent.

    Methods that tie for first place in a resample share its credit equally.
    """
    ranks = problem_ranks(runs, order)
    drawn = np.random.default_rng(0).choice(ranks.to_numpy(), (stats.RESAMPLES, len(ranks)))
    scores = drawn.mean(axis=1)
    first = np.isclose(scores, scores.min(axis=1, keepdims=True))
    shares = first / first.sum(axis=1, keepdims=True)
    return pd.Series(100 * shares.mean(axis=0), index=ranks.columns)


def leave_one_out(runs: pd.DataFrame, order: str = "error") -> pd.DataFrame:
    """Return the Friedman scores without each problem in turn: a row for the one left out."""
    ranks = problem_ranks(runs, order)
    if len(ranks) < 2:
        raise ValueError("leaving one problem out needs at least two problems")
    return (ranks.sum() - ranks) / (len(ranks) - 1)


def mean_places(runs: pd.DataFrame, order: str = "error") -> pd.Series:
    """Return each method's mean place over the problems, the best first.

    On each problem, the methods are placed 1, 2, 3 and so on by their `problem_ranks`.
    """
    return problem_ranks(runs, order).round(9).rank(axis=1).mean().sort_values(kind="stable")


def critical_difference(methods: int, problems: int) -> float:
    """Return the least gap between two `mean_places` that Nemenyi's test accepts at 5 %.

    >>> round(critical_difference(methods=4, problems=14), 2)
    1.25
    """
    if checks.whole_number("methods", methods) < 2:
        raise ValueError("a critical difference needs at least two methods")
    spread = np.sqrt(methods * (methods + 1) / (12 * checks.whole_number("problems", problems)))
    return float(scipy_stats.studentized_range.ppf(1 - stats.ALPHA, methods, np.inf) * spread)
