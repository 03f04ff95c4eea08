"""The tests of a comparison. A pair of methods gets one verdict, whichever is named first."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from fdc.report import across, stats

TOO_FEW = "too few problems"
_JUDGED = ("gain", "low", "high", "wins", "losses", "p", "verdict")


def on_each_problem(runs: pd.DataFrame, method: str, order: str) -> pd.DataFrame:
    """Return `stats.rank_sum_tests`, with Holm's correction over each pair's problems."""
    tests = stats.rank_sum_tests(runs, method, order)
    return stats._with_outcomes(tests, tests.groupby("method").p.transform(stats.holm))


def over_problems(
    runs: pd.DataFrame, tested: Sequence[str], scores: Mapping[str, pd.Series]
) -> pd.DataFrame:
    """`across.judge` each pair that has a ``tested`` method, with Holm's correction over them.

    The first measure is the final value, with feasible runs first. Each of ``scores`` is one
    more: a share for each run, of which more is better, or NaN for a method that has none.
    """
    problems, methods = runs.problem.unique(), list(dict.fromkeys([*tested, *runs.method]))
    pairs = [(a, b) for k, a in enumerate(methods) if a in tested for b in methods[k + 1 :]]
    final = stats._samples(runs, stats._standings(runs, "competition"))
    gains = {
        ("final value", a, b): [
            200 * stats.superiority(final[p, a], final[p, b]) - 100 for p in problems
        ]
        for a, b in pairs
    }
    for measure, values in scores.items():
        means = 100 * runs.assign(score=values).pivot_table("score", "problem", "method")
        for a, b in pairs:
            if a in means and b in means:
                gains[measure, a, b] = (means[a] - means[b])[problems].tolist()
    judged = {key: across.judge(values) for key, values in gains.items()}
    table = pd.DataFrame(
        [(*key, *j.gain, j.wins, j.losses, j.p, j.verdict) for key, j in judged.items()],
        columns=["measure", "tested", "method", *_JUDGED],
    )
    family = table.groupby("measure").p
    least = family.transform("size") * 0.5 ** (len(problems) - 1)  # if every problem is won
    table["p_holm"] = family.transform(stats.holm)
    verdict = table.pop("verdict").where(table.p_holm < stats.ALPHA, across.INCONCLUSIVE)
    return table.assign(verdict=np.where(least < stats.ALPHA, verdict, TOO_FEW))
