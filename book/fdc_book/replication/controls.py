"""The controls that the paper does not have, on its problems and on twenty that it left out."""

import pandas as pd

from fdc._evaluation.problem import Problem
from fdc._solving.registry import FDC_AGDE, BestOf
from fdc.problems import PAPER, get_problem
from fdc_book.paper.names import AS_READ, NO_TERM, ONE_CASE
from fdc_book.replication.experiments import (
    Experiments,
    held_out_problems,
    without_constraint_term,
)

ELEVEN, TWENTY = "The paper's 11 problems", "20 held-out problems"

#: The rows of the front page's figure.
HEADLINE = {
    "AGDE": "agde",
    "FDC-AGDE": ONE_CASE,
    "… without the constraint term": "r2-fdb-2 pick=roulette",
    "… with a random guide": "case3 pick=uniform",
    "… guiding only infeasible targets": f"{ONE_CASE} trigger=target",
    "Classic DE, with no guide": "de",
}
#: The figure's row for the other way to guide only while constraints are violated.
OTHER_TRIGGER = {"… guiding while any member is infeasible": f"{ONE_CASE} trigger=population"}


def problem_sets() -> dict[str, list[Problem]]:
    """Return both sets of problems, by their titles."""
    return {ELEVEN: [get_problem(name) for name in PAPER], TWENTY: held_out_problems()}


def _all_problems() -> list[Problem]:
    return [problem for problems in problem_sets().values() for problem in problems]


def one_case(experiments: Experiments) -> pd.DataFrame:
    """`ONE_CASE` in the paper's protocol, to set beside `Experiments.paper`."""
    return experiments.study([ONE_CASE], history=True)


def baselines(experiments: Experiments) -> pd.DataFrame:
    """AGDE, classic DE and `ONE_CASE` on all 31 problems, with histories, to compare with."""
    return experiments.study(["agde", "de", ONE_CASE], problems=_all_problems(), history=True)


def headline(experiments: Experiments) -> dict[str, pd.DataFrame]:
    """The `HEADLINE` methods and the `OTHER_TRIGGER` on each of the `problem_sets`."""
    methods = [*HEADLINE.values(), *OTHER_TRIGGER.values()]
    return {
        title: experiments.study(methods, problems=problems, until_solved=True)
        for title, problems in problem_sets().items()
    }


def shared_budget(experiments: Experiments) -> pd.DataFrame:
    """``"fdc-agde"`` with one budget, and so a seventh for each case, on all 31 problems."""
    return experiments.study([FDC_AGDE], problems=_all_problems(), until_solved=True)


def seven_budgets(experiments: Experiments) -> pd.DataFrame:
    """The best of seven and its controls on the paper's problems, with seven budgets each."""
    methods: dict[str, str | BestOf] = {
        "no term": BestOf(tuple(map(without_constraint_term, FDC_AGDE.cases))),
        "random guide": BestOf(tuple(case.replace(pick="uniform") for case in FDC_AGDE.cases)),
        "agde": "agde",
        "de": "de",
    }
    parts = [experiments.study([FDC_AGDE], 7), experiments.study(methods, 7, until_solved=True)]
    return pd.concat(parts, ignore_index=True)


def term_by_case(experiments: Experiments) -> pd.DataFrame:
    """Each ``case`` on the paper's problems, with the constraint term and without it."""
    without = {case.name: without_constraint_term(case) for case in FDC_AGDE.cases}
    arms = {
        AS_READ: experiments.study(FDC_AGDE.cases),
        NO_TERM: experiments.study(without, until_solved=True),
    }
    parts = [runs.assign(case=runs.method, method=arm) for arm, runs in arms.items()]
    return pd.concat(parts, ignore_index=True)
