"""The paper's study, and the controls that several chapters share.

A *budget* is the number of evaluations that the paper allows one run on a problem (Eq. 23).
A label such as "agde ×7" names a method that has seven of them. A run that two studies need is
made once, and kept in the store ``Experiments.out``.
"""

import os
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any

import pandas as pd

from fdc._evaluation.problem import Problem
from fdc._method.cases import CASES
from fdc._solving.registry import FDC_AGDE, Method, get_method
from fdc._study import run_study
from fdc._study.store import RunStore
from fdc.problems import PAPER
from fdc_book._retired.experiments import RetiredStudies
from fdc_book.paper.names import COMPETITORS
from fdc_book.replication._shared import (
    attainable,
    held_out_problems,
    join,
    without_constraint_term,
)

__all__ = ["Experiments", "attainable", "held_out_problems", "without_constraint_term"]


@dataclass(frozen=True)
class Experiments(RetiredStudies):
    """The book's studies, with the arguments of `fdc.run_study` that they have in common.

    ``control_runs`` limits the runs of some `RetiredStudies`. The book leaves it unset.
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
        return join(proposed, self.study(others, history=True))

    def cases(self) -> pd.DataFrame:
        """AGDE and each case with one budget, and FDC-AGDE with seven."""
        return join(self.study(list(CASES)), self.study([FDC_AGDE], budgets=7))
