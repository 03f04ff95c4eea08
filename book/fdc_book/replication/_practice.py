"""The small studies with which chapters teach, and which test no claim of the paper's."""

from dataclasses import replace

import pandas as pd

from fdc._method.cases import Case, Rule
from fdc.problems import PAPER, get_problem
from fdc_book.replication.experiments import Experiments


def statistics(experiments: Experiments) -> pd.DataFrame:
    """The study of the chapter on statistics, with a fifth of the paper's budget."""
    names = ["P2", "P4", "P5", "P6", "P7", "P8", "P9", "P10"]
    problems = [get_problem(name).replace(max_evals=20_000) for name in names]
    return experiments.study(["agde", "case5", "case7"], problems=problems, history=True)


def controls(experiments: Experiments) -> pd.DataFrame:
    """The studies of the worked solutions in the chapter on controls."""
    no_distance = Case([Rule("r1", "fc"), Rule("r2", "fc")])
    first = experiments.study([no_distance], problems=["P5", "P7", "P8"], until_solved=True)
    methods = ["r2-fc-1 pick=roulette", "r2-fc-1 pick=uniform", "r2-fitness-1 pick=roulette"]
    solvable = [name for name in PAPER if name not in ("P2", "P3", "P6")]
    short = replace(experiments, runs=min(experiments.runs, 10))
    return pd.concat([first, short.study(methods, problems=solvable, until_solved=True)])
