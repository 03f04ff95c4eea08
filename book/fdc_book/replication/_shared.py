"""The controls and problems of which studies are made, and how their runs are joined."""

from dataclasses import replace

import pandas as pd

from fdc._evaluation.problem import Problem
from fdc._method.cases import Case
from fdc.problems import HELD_OUT, get_problem


def without_constraint_term(case: Case) -> Case:
    """Drop normC from a case's scores: FDC becomes FDB, and FC becomes fitness alone."""
    simpler: dict[object, str] = {"fdc": "fdb", "fc": "fitness"}
    return case.replace(
        rules=[replace(r, score=simpler.get(r.score, r.score)) for r in case.rules]
    )


def attainable(name: str) -> Problem:
    """Return a problem whose success is judged against the lowest feasible value known."""
    problem = get_problem(name)
    return problem.replace(best_known=problem.best_attainable)


def held_out_problems() -> list[Problem]:
    """Return the twenty problems that the paper left out, each `attainable`."""
    return [attainable(name) for name in HELD_OUT]


def join(*studies: pd.DataFrame) -> pd.DataFrame:
    """Stack studies, keeping each problem's rows together."""
    runs = pd.concat(studies)
    place = {name: k for k, name in enumerate(runs.problem.unique())}
    return runs.sort_values(
        "problem", key=lambda p: p.map(place), kind="stable", ignore_index=True
    )
