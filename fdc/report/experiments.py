"""The studies that the book reports. They share their runs through the folder ``out``."""

import os
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from fdc.core.cases import CASES, Case
from fdc.core.problem import Problem
from fdc.methods import FDC_AGDE, HYBRID, RIVALS, BestOf, Method, get_method
from fdc.problems import HELD_OUT, PAPER, get_problem
from fdc.study import run_study

COMPETITORS = ("agde", *RIVALS)
AS_READ = "as read"


def without_constraint_term(case: Case) -> Case:
    """Drop normC from a case's scores: FDC becomes FDB, and FC becomes fitness alone."""
    simpler = {"fdc": "fdb", "fc": "fitness"}
    return case.replace(
        rules=[replace(r, score=simpler.get(r.score, r.score)) for r in case.rules]
    )


def variants(case: Case) -> dict[str, Case]:
    """Return a case as we read the paper, and with one thing changed at a time."""
    return {
        AS_READ: case,
        "no constraint term": without_constraint_term(case),
        "roulette": case.replace(pick="roulette"),
        "uniform guide": case.replace(pick="uniform"),
        "per target": case.replace(trigger="target"),
    }


def by_case(ablation: pd.DataFrame) -> pd.DataFrame:
    """Treat each case on each problem as a problem, so that a contrast averages over both."""
    single = ablation[ablation.case != FDC_AGDE.name]
    return single.assign(problem=single.problem + " " + single.case)


def attainable(name: str) -> Problem:
    """Return a problem whose success is judged against the lowest feasible value known."""
    problem = get_problem(name)
    return problem.replace(best_known=problem.best_attainable)


@dataclass(frozen=True)
class Experiments:
    """The book's studies, with the arguments of `fdc.run_study` that they have in common."""

    runs: int = 25
    seed: int = 0
    out: str | os.PathLike[str] | None = None
    workers: int | None = None
    executor: Executor | None = None
    progress: bool = True

    def study(
        self,
        methods: Iterable[str | Method] | Mapping[str, str | Method],
        budgets: int = 1,
        problems: Iterable[str | Problem] = PAPER,
        **options: Any,
    ) -> pd.DataFrame:
        """Run methods with so many times the budget of Eq. 23."""
        return run_study(
            problems,
            methods,
            max_evals=lambda p: budgets * p.max_evals,
            **vars(self),
            **options,
        )

    def paper(self, extra: Iterable[str | Method] = ()) -> pd.DataFrame:
        """The paper's study: FDC-AGDE with seven budgets, and ten rivals with one each.

        The ``extra`` methods join the rivals.
        """
        others = [*COMPETITORS, *extra]
        names = [FDC_AGDE.name, *(get_method(method)[0] for method in others)]
        for name in {name for name in names if names.count(name) > 1}:
            raise ValueError(f"a method called {name!r} is already in the study")
        proposed = self.study([FDC_AGDE], budgets=7, history=True)
        return _join(proposed, self.study(others, history=True))

    def cases(self) -> pd.DataFrame:
        """AGDE and each case with one budget, and FDC-AGDE with seven."""
        return _join(self.study(list(CASES)), self.study([FDC_AGDE], budgets=7))

    def equal_budgets(self) -> pd.DataFrame:
        """AGDE and FDC-AGDE with one budget and with seven, and seven AGDE runs of one."""
        one = {
            "agde ×1": "agde",
            "fdc-agde ×1": "fdc-agde",
            "case5 ×1": "case5",
            "case7 ×1": "case7",
        }
        seven: dict[str, str | Method] = {
            "agde ×7": "agde",
            "best of 7 agde ×7": BestOf((CASES["agde"],) * 7, "best of 7 agde"),
            "fdc-agde ×7": "fdc-agde",
        }
        return _join(self.study(one), self.study(seven, budgets=7))

    def ablation(self) -> pd.DataFrame:
        """Each of the `variants` of each case, and of FDC-AGDE as the best of those seven.

        ``method`` names the variant and ``case`` the case.
        """
        changed = {case.name: variants(case) for case in FDC_AGDE.cases}
        joined = {
            label: BestOf(tuple(v[label] for v in changed.values()), f"fdc-agde {label}")
            for label in variants(Case())
        }
        whole = self.study(joined, budgets=7).assign(case=FDC_AGDE.name)
        return _join(*(self.study(v).assign(case=name) for name, v in changed.items()), whole)

    def held_out(self, hybrid: bool = True) -> pd.DataFrame:
        """One budget each on the twenty problems that the paper left out."""
        controls = variants(CASES["case7"])
        methods: dict[str, str | Method] = {
            **{name: name for name in ("agde", "case5", "case7", FDC_AGDE.name)},
            **{label: controls[label] for label in ("no constraint term", "uniform guide")},
            **({HYBRID: HYBRID} if hybrid else {}),
        }
        return self.study(methods, problems=[attainable(name) for name in HELD_OUT])


def _join(*studies: pd.DataFrame) -> pd.DataFrame:
    """Stack studies, keeping each problem's rows together."""
    runs = pd.concat(studies)
    place = {name: k for k, name in enumerate(runs.problem.unique())}
    return runs.sort_values(
        "problem", key=lambda p: p.map(place), kind="stable", ignore_index=True
    )
