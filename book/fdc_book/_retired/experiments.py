"""Released studies of `fdc_book.replication.experiments`."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Self

import pandas as pd

from fdc._method.cases import CASES, Case
from fdc._solving.registry import FDC_AGDE, HYBRID, BestOf, Method
from fdc._utils import checks
from fdc_book.paper.names import AS_READ, NO_TERM, PER_TARGET, ROULETTE, UNIFORM
from fdc_book.replication._shared import held_out_problems, join, without_constraint_term


def variants(case: Case) -> dict[str, Case]:
    """Return a case as we read the paper, and with one thing changed at a time."""
    return {
        AS_READ: case,
        NO_TERM: without_constraint_term(case),
        ROULETTE: case.replace(pick="roulette"),
        UNIFORM: case.replace(pick="uniform"),
        PER_TARGET: case.replace(trigger="target"),
    }


def best_of_seven(label: str, cases: Iterable[Case]) -> BestOf:
    """Return FDC-AGDE with its cases changed in the way that ``label`` names."""
    return BestOf(tuple(cases), f"fdc-agde {label}")


class RetiredStudies:
    """The methods that `Experiments` inherits, only for programs that call them."""

    # `Experiments` supplies these.
    runs: int
    control_runs: int | None
    study: Callable[..., pd.DataFrame]

    def for_controls(self) -> Self:
        """Return these settings with no more runs than ``control_runs``."""
        if self.control_runs is None:
            return self
        most = checks.whole_number("control_runs", self.control_runs)
        return replace(self, runs=min(self.runs, most))  # type: ignore[type-var]

    def classic(self) -> pd.DataFrame:
        """Classic DE with one budget, stopped at its first success."""
        return self.study(["de"], until_solved=True)

    def ablation(self, until_solved: bool = False) -> pd.DataFrame:
        """Each of the `variants` of each case, and of FDC-AGDE as the best of those seven.

        ``method`` names the variant and ``case`` the case. With ``until_solved``, runs stop at
        their first success, except those of `AS_READ` and `ROULETTE`, whose final errors are
        ranked too.
        """
        single, whole = [], []
        for label in variants(Case()):
            changed = {case.name: variants(case)[label] for case in FDC_AGDE.cases}
            stop = until_solved and label not in (AS_READ, ROULETTE)
            own = self.for_controls() if label in (UNIFORM, PER_TARGET) else self
            runs = own.study(changed, until_solved=stop)
            single.append(runs.assign(case=runs.method, method=label))
            joined = {label: best_of_seven(label, changed.values())}
            whole.append(own.study(joined, 7, until_solved=stop).assign(case=FDC_AGDE.name))
        return join(pd.concat(single).sort_values("case", kind="stable"), *whole)

    def equal_budgets(self, until_solved: bool = False) -> pd.DataFrame:
        """AGDE and FDC-AGDE with one budget and with seven, and seven AGDE runs of one.

        With ``until_solved``, AGDE's runs with seven budgets stop at their first success.
        """
        one = {
            "agde ×1": "agde",
            "fdc-agde ×1": "fdc-agde",
            "case5 ×1": "case5",
            "case7 ×1": "case7",
        }
        long: dict[str, str | Method] = {
            "agde ×7": "agde",
            "best of 7 agde ×7": BestOf((CASES["agde"],) * 7, "best of 7 agde"),
        }
        return join(
            self.study(one),
            self.for_controls().study(long, budgets=7, until_solved=until_solved),
            self.study({"fdc-agde ×7": FDC_AGDE}, budgets=7),
        )

    def held_out(self, hybrid: bool = True, until_solved: bool = False) -> pd.DataFrame:
        """One budget each on the twenty problems that the paper left out."""
        controls = variants(CASES["case7"])
        methods: dict[str, str | Method] = {
            **{name: name for name in ("agde", "case5", "case7", FDC_AGDE.name)},
            **{label: controls[label] for label in (NO_TERM, UNIFORM)},
        }
        if hybrid:
            methods[HYBRID] = HYBRID
        return self.for_controls().study(
            methods, 1, held_out_problems(), until_solved=until_solved
        )

    def held_out_classic(self) -> pd.DataFrame:
        """`classic` on the problems that the paper left out."""
        return self.for_controls().study(["de"], 1, held_out_problems(), until_solved=True)


def budget_controls(experiments: RetiredStudies) -> pd.DataFrame:
    """The comparison at equal budgets, as the book runs it."""
    return experiments.equal_budgets(until_solved=True)


def held_out_controls(experiments: RetiredStudies) -> pd.DataFrame:
    """The held-out study with classic DE and without the hybrid, as the book runs it."""
    planned = experiments.held_out(hybrid=False, until_solved=True)
    return join(planned, experiments.held_out_classic())


def ablation_controls(experiments: RetiredStudies) -> pd.DataFrame:
    """The ablation, as the book runs it."""
    return experiments.ablation(until_solved=True)
