"""The planned study on COCO's constrained suite: its runs, its measure and its eight verdicts.

The book's appendix "The plan" says the same in words. This file was fixed before the runs were
made. Anything further belongs in another file, and is exploratory.
"""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.stats import rankdata

from fdc._evaluation.problem import Problem
from fdc.adapters.coco import _Kernel
from fdc.report import across, anytime, stats
from fdc_book.replication.experiments import Experiments

SUITE, DIMENSION, BUDGET = "bbob-constrained", 5, 50_000
TARGETS = np.logspace(2, -6, 41)
FIRST_CHECKPOINT = 100
MANY = 12  # this many constraints or more are "many"
MARGIN = 1.0  # in percentage points of area
NEGLIGIBLE = "negligible"

CASE3, CASE7 = "case3 pick=roulette", "case7"
RANDOM_GUIDE = "case3 pick=uniform"
#: Each case, and the same without the constraint term.
WITHOUT_TERM = {CASE3: "r2-fdb-2 pick=roulette", CASE7: "r1-fdb-1+r2-fitness-1"}
METHODS = ("agde", "de", "lshade-spacma", RANDOM_GUIDE, *WITHOUT_TERM, *WITHOUT_TERM.values())

HYPOTHESES = {
    1: "Case 3 beats AGDE",
    2: "The constraint term helps Case 3",
    3: "Case 3 beats a random guide",
    4: "Case 3 beats classic DE",
    5: "Case 3 beats LSHADE-SPACMA",
    6: "The constraint term helps Case 7",
    7: "The term helps more under many constraints",
    8: "With the term, a run is feasible sooner",
}


def listing() -> pd.DataFrame:
    """Return each problem's ``objective``, ``function``, ``instance``, number of
    ``constraints`` and ``optimum``, by its name.

    They are kept in a file, so that the published runs can be read without COCO.
    """
    file = Path(__file__).with_name("planned-problems.csv")
    return pd.read_csv(file, index_col="problem", converters={"optimum": float})


def problems() -> list[Problem]:
    """Return the 270 problems. They have no penalty, and so use the feasibility rules."""
    return [
        Problem(
            _Kernel(SUITE, row["function"], DIMENSION, row["instance"]),
            lower=[-5] * DIMENSION,
            upper=[5] * DIMENSION,
            n_ineq=row["constraints"],
            name=str(name),
            best_known=row["optimum"],
            max_evals=BUDGET,
        )
        for name, row in listing().to_dict("index").items()
    ]


def study(experiments: Experiments) -> pd.DataFrame:
    """One run of each of the `METHODS` on each of the `problems`, with its history."""
    return replace(experiments, runs=1).study(METHODS, 1, problems(), history=True)


def areas(runs: pd.DataFrame) -> pd.DataFrame:
    """Return each method's area in per cent (a column) on each function (a row)."""
    area = 100 * anytime.area(runs, TARGETS, start=FIRST_CHECKPOINT)
    return _by_function(_by_problem(runs.assign(area=area), "area"))


def term_gains(area: pd.DataFrame) -> pd.DataFrame:
    """Return what the term adds to each case's `areas`."""
    return pd.DataFrame({case: area[case] - area[bare] for case, bare in WITHOUT_TERM.items()})


def differences(runs: pd.DataFrame) -> dict[int, pd.Series]:
    """Return the differences that each hypothesis expects to be positive, in points.

    There is one for each function, except that the seventh has one for each objective.
    """
    area = areas(runs)
    gains = term_gains(area)
    gain, many = gains.mean(axis=1), area.index.get_level_values("constraints") >= MANY
    first = _by_problem(runs, "evals_to_feasible")
    won = [
        100 * (first[case] < first[bare]) - 100 * (first[case] > first[bare])
        for case, bare in WITHOUT_TERM.items()
    ]
    return {
        1: area[CASE3] - area["agde"],
        2: gains[CASE3],
        3: area[CASE3] - area[RANDOM_GUIDE],
        4: area[CASE3] - area["de"],
        5: area[CASE3] - area["lshade-spacma"],
        6: gains[CASE7],
        7: gain[many].groupby("objective").mean() - gain[~many].groupby("objective").mean(),
        8: _by_function(pd.concat(won, axis=1)).mean(axis=1),
    }


def interval(values: pd.Series) -> stats.Estimate:
    """Return the mean, with a 95 % bootstrap interval that resamples the nine objectives."""
    return across.judge(values.groupby("objective").mean()).gain


def verdicts(runs: pd.DataFrame) -> pd.DataFrame:
    """Judge the eight `HYPOTHESES`, with a row for each.

    ``difference``, ``low`` and ``high`` are the `interval`. ``wins`` and ``losses`` count the
    `differences` of each sign, and ``p_holm`` is ``p`` corrected over the eight. A supported or
    contradicted verdict is ``marked`` if the interval does not bear it out.
    """
    found = {number: values.round(9) for number, values in differences(runs).items()}
    p = [across.signed_rank(values) for values in found.values()]
    rows = {}
    for (number, values), raw, corrected in zip(found.items(), p, stats.holm(p), strict=True):
        gain, unequal = interval(values), values[values != 0]
        marked = False
        if corrected < stats.ALPHA and np.sign(unequal) @ rankdata(abs(unequal)) > 0:
            verdict, marked = across.SUPPORTED, not gain.above(0)
        elif corrected < stats.ALPHA:
            verdict, marked = across.CONTRADICTED, not gain.below(0)
        elif number != 8 and gain.above(-MARGIN) and gain.below(MARGIN):
            verdict = NEGLIGIBLE
        else:
            verdict = across.INCONCLUSIVE
        counts = (values > 0).sum(), (values < 0).sum()
        rows[number] = HYPOTHESES[number], *gain, *counts, raw, corrected, verdict, marked
    columns = "hypothesis difference low high wins losses p p_holm verdict marked"
    return pd.DataFrame.from_dict(rows, "index", columns=columns.split()).rename_axis("number")


def _by_problem(runs: pd.DataFrame, column: str) -> pd.DataFrame:
    """Set out one value of each run, with a row for each problem. None may be missing."""
    table = runs.pivot(index="problem", columns="method", values=column)
    table = table.reindex(index=listing().index, columns=METHODS)
    if missing := int(table.isna().to_numpy().sum()):
        raise ValueError(f"{missing} of the plan's {table.size:,} runs are missing")
    return table


def _by_function(table: pd.DataFrame) -> pd.DataFrame:
    """Average over each function's instances."""
    about = listing()
    return table.groupby([about.objective, about.constraints]).mean()
