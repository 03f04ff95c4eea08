"""How the runs of one method on one problem are made.

The hash that identifies stored runs starts from `Recipe`. So keep here all that can change a
stored number, and nothing else.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from scipy.optimize import OptimizeResult

from fdc._evaluation.problem import Problem
from fdc._evaluation.result import best_of
from fdc._runs.columns import Row, make_row
from fdc._solving.registry import BestOf, Method
from fdc._solving.solver import derive_seed, parts, run


@dataclass(frozen=True, eq=False)
class Recipe:
    """One method on one problem, with a budget and the study's seed."""

    problem: Problem
    name: str
    method: Method
    budget: int
    seed: int
    until_solved: bool = False

    @cached_property
    def parts(self) -> list[Self]:
        """The cases that a `BestOf` is joined from. Any other method has none."""
        if not isinstance(self.method, BestOf):
            return []
        return [
            replace(self, name=part.label, method=part.case, budget=part.budget)
            for part in parts(self.method, self.budget)
        ]

    def make(self, number: int, watch: Callable[[], None] | None = None) -> Row:
        """Make one run. That of a `BestOf` is joined from its parts instead."""
        given = self.problem, self.method, self.budget, self.run_seed(number)
        return self.row(number, run(*given, watch=watch, until_solved=self.until_solved))

    def run_seed(self, number: int) -> int:
        """The seed with which `solve` repeats a run.

        It is arranged so that a case inside a `BestOf` makes the very run that it makes alone,
        and a study that has both computes it once.
        """
        shared = derive_seed(self.seed, self.problem.name, number)
        return shared if isinstance(self.method, BestOf) else derive_seed(shared, self.name)

    def row(self, number: int, result: OptimizeResult) -> Row:
        """Describe a run."""
        best_known = self.problem.best_known
        return make_row(
            result,
            problem=self.problem.name,
            method=self.name,
            run=number,
            seed=self.run_seed(number),
            max_evals=self.budget,
            best_known=math.nan if best_known is None else best_known,
        )

    def join(self, number: int, rows: Sequence[Row]) -> Row:
        """Describe a run of a `BestOf`, given that run of each of its parts."""
        if self.until_solved:  # the parts after the first success would never have started
            rows = rows[: next((k + 1 for k, row in enumerate(rows) if row["solved"]), None)]
        return self.row(number, best_of([OptimizeResult(row) for row in rows]))
