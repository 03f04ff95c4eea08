"""What the paper's row "FDC-AGDE" may be, and how near each reading comes to its tables.

The row may be one case, the best case for each problem, or the best of all seven in each run.
Under each, the guide may be the member with the highest score, or be drawn by roulette.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from fdc._evaluation.success import SUCCESS_TOL
from fdc._runs import summarise
from fdc._solving.registry import FDC_AGDE, BestOf
from fdc.report import across, stats
from fdc_book import paper
from fdc_book.paper import tables
from fdc_book.replication.experiments import Experiments

#: The seven cases under each pick, with the name under which they run as one method.
SEVEN = {
    "highest score": FDC_AGDE,
    "roulette": BestOf(
        tuple(case.replace(pick="roulette") for case in FDC_AGDE.cases), "fdc-agde roulette"
    ),
}
ONE, EACH, BEST = "One case", "Best case for each problem", "Best of seven"


def study(experiments: Experiments) -> pd.DataFrame:
    """Under each pick, each case with one budget, and the best of the seven with seven."""
    cases = [case for seven in SEVEN.values() for case in seven.cases]
    together = experiments.study(SEVEN.values(), budgets=7)
    return pd.concat([experiments.study(cases), together], ignore_index=True)


def fresh(experiments: Experiments) -> pd.DataFrame:
    """The same `study` from other seeds."""
    return study(replace(experiments, seed=experiments.seed + 1))


def choose(runs: pd.DataFrame) -> pd.DataFrame:
    """Name the method of `study` that each reading uses (a column) on each problem (a row).

    Cases are chosen for their merit, and not for their likeness to the paper. The one case has
    the highest success rate over all problems, and the best for a problem has the best mean
    rank by error there.
    """
    chosen = {}
    for pick, seven in SEVEN.items():
        cases = runs[runs.method.isin([case.name for case in seven.cases])]
        chosen[pick, ONE] = cases.groupby("method").solved.mean().idxmax()
        chosen[pick, EACH] = across.problem_ranks(cases).idxmin(axis=1)
        chosen[pick, BEST] = seven.name
    return pd.DataFrame(chosen).loc[runs.problem.unique()]


def select(runs: pd.DataFrame, methods: pd.Series) -> pd.DataFrame:
    """Return the runs of one reading, given its column of `choose`."""
    return runs[runs.method == runs.problem.map(methods)]


def fit(study: pd.DataFrame) -> pd.Series:
    """Say how near a study's FDC-AGDE is to the paper's, in each column of Tables 5 and 6.

    Rates and Wilcoxon counts get their mean distance from the paper's. The other columns have
    no common unit, so they get the number of problems on which they miss: by over 0.1 % for a
    value of the objective, and by over a factor of ten for Std and MV. Less is always nearer.
    """
    printed = paper.table6().xs(FDC_AGDE.name, level="method")
    ours = summarise(study).xs(FDC_AGDE.name, level="method").loc[printed.index]
    gaps = {f"{c.upper()}, mean gap": (ours[c] - printed[c]).abs().mean() for c in ("sr", "fr")}
    for column in ("min", "median", "mean", "max"):
        missed = ~np.isclose(ours[column], printed[column], rtol=1e-3, atol=0)
        gaps[f"{column.capitalize()}, misses"] = missed.sum()
    for column, name in (("std", "Std"), ("mv", "MV")):
        ratio = ours[column].clip(SUCCESS_TOL) / printed[column].clip(SUCCESS_TOL)
        gaps[f"{name}, misses"] = (~ratio.between(0.1, 10)).sum()
    counts = stats.tally(stats.rank_sum_tests(study, FDC_AGDE.name, exact=False))
    for column, gap in (counts - paper.table5()).abs().mean().items():
        gaps[f"Table 5, {column}, mean gap"] = gap
    score = stats.friedman_scores(study)[FDC_AGDE.name]
    gaps["Mean rank, gap"] = abs(score - paper.friedman().score[FDC_AGDE.name])
    return pd.Series(gaps, dtype=float)


def fits(study: pd.DataFrame, runs: pd.DataFrame, chosen: pd.DataFrame) -> pd.DataFrame:
    """Return the `fit` of each reading in ``chosen``, among the rivals of the paper's study."""
    return chosen.apply(lambda methods: fit(tables.with_reading(study, select(runs, methods))))


def as_table(first: pd.DataFrame, again: pd.DataFrame) -> pd.DataFrame:
    """Set out two tables of `fits` as one, with the second in brackets."""
    texts = [own.round(1).map("{:g}".format) for own in (first, again)]
    table = texts[0] + " (" + texts[1] + ")"
    table.columns = pd.Index([f"{reading}, {pick}" for pick, reading in first.columns])
    return table


def nearest(first: pd.DataFrame, again: pd.DataFrame) -> pd.DataFrame:
    """Mark the readings with the least sum of two `fits`, in each row where they differ."""
    total = (first + again).round(9)
    least = total.eq(total.min(axis=1), axis=0)
    return least.mul(~least.all(axis=1), axis=0)
