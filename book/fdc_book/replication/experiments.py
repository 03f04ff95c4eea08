"""The paper's study, and the controls that several chapters share.

A *budget* is the number of evaluations that the paper allows one run on a problem (Eq. 23).
A label such as "agde ×7" names a method that has seven of them. A run that two studies need is
made once, and kept in the store ``Experiments.out``.
"""

import importlib
import os
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from fdc._evaluation.problem import Problem
from fdc._method.cases import CASES, Case
from fdc._solving.registry import FDC_AGDE, Method, get_method
from fdc._study import run_study
from fdc._study.store import RunStore
from fdc._utils import checks
from fdc.problems import HELD_OUT, PAPER, get_problem
from fdc_book.paper.names import COMPETITORS


def without_constraint_term(case: Case) -> Case:
    """Drop normC from a case's scores: FDC becomes FDB, and FC becomes fitness alone."""
    simpler = {"fdc": "fdb", "fc": "fitness"}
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


@dataclass(frozen=True)
class Experiments:
    """The book's studies, with the arguments of `fdc.run_study` that they have in common.

    ``control_runs`` limits the runs of `for_controls`. The book leaves it unset.
    """

    runs: int = 25
    seed: int = 0
    out: str | os.PathLike[str] | RunStore | None = None
    workers: int | None = None
    executor: Executor | None = None
    progress: bool = True
    control_runs: int | None = None

    def study(
        self,
        methods: Iterable[str | Method] | Mapping[str, str | Method],
        budgets: int = 1,
        problems: Iterable[str | Problem] = PAPER,
        **options: Any,
    ) -> pd.DataFrame:
        """Run methods with so many times the budget of Eq. 23."""
        shared = {name: value for name, value in vars(self).items() if name != "control_runs"}
        return run_study(
            problems, methods, max_evals=lambda p: budgets * p.max_evals, **shared, **options
        )

    def paper(self, extra: Iterable[str | Method] = ()) -> pd.DataFrame:
        """The paper's study: FDC-AGDE with seven budgets, and ten rivals with one each.

        The ``extra`` methods join the rivals.
        """
        others = [*COMPETITORS, *extra]
        names = [FDC_AGDE.name, *(get_method(method)[0] for method in others)]
        for name in names:
            if names.count(name) > 1:
                raise ValueError(f"a method called {name!r} is already in the study")
        proposed = self.study([FDC_AGDE], budgets=7, history=True)
        return _join(proposed, self.study(others, history=True))

    def cases(self) -> pd.DataFrame:
        """AGDE and each case with one budget, and FDC-AGDE with seven."""
        return _join(self.study(list(CASES)), self.study([FDC_AGDE], budgets=7))

    # The book does not use the rest. They serve programs written for an earlier release.

    def for_controls(self) -> "Experiments":
        """Return these settings with no more runs than ``control_runs``."""
        if self.control_runs is None:
            return self
        most = checks.whole_number("control_runs", self.control_runs)
        return replace(self, runs=min(self.runs, most))

    def equal_budgets(self, until_solved: bool = False) -> pd.DataFrame:
        """AGDE and FDC-AGDE with one budget and with seven, and seven AGDE runs of one."""
        return _retired().equal_budgets(self, until_solved)

    def classic(self) -> pd.DataFrame:
        """Classic DE with one budget, stopped at its first success."""
        return self.study(["de"], until_solved=True)

    def ablation(self, until_solved: bool = False) -> pd.DataFrame:
        """Each case, and the best of the seven, with one thing changed at a time."""
        return _retired().ablation(self, until_solved)

    def held_out(self, hybrid: bool = True, until_solved: bool = False) -> pd.DataFrame:
        """AGDE, the best cases and two controls on the problems that the paper left out."""
        return _retired().held_out(self, hybrid, until_solved)

    def held_out_classic(self) -> pd.DataFrame:
        """`classic` on the problems that the paper left out."""
        return self.for_controls().study(["de"], 1, held_out_problems(), until_solved=True)


def _retired() -> Any:
    return importlib.import_module("fdc_book._retired.experiments")  # which imports this module


def _join(*studies: pd.DataFrame) -> pd.DataFrame:
    """Stack studies, keeping each problem's rows together."""
    runs = pd.concat(studies)
    place = {name: k for k, name in enumerate(runs.problem.unique())}
    return runs.sort_values(
        "problem", key=lambda p: p.map(place), kind="stable", ignore_index=True
    )
