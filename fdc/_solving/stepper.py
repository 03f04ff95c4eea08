"""Step through a run of AGDE, or of a case, one generation at a time."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from fdc._evaluation.objective import Objective
from fdc._evaluation.problem import Problem
from fdc._method.agde import LOG_COLUMNS, Search, evolve, new_search, rule_index
from fdc._method.cases import EQUAL_WEIGHTS, Case, Rule, Weights, has_terms
from fdc._method.own_scores import ScoreFunction
from fdc._solving.registry import get_method
from fdc._solving.scoring import guide_scores
from fdc._utils import checks
from fdc._utils.arrays import Floats, Ints
from fdc.problems import get_problem


@dataclass(frozen=True, repr=False)
class Generation:
    """A copy of a run as it stands at the end of a generation.

    Attributes
    ----------
    t
        The generation's number. The first population is generation 0.
    nfev
        The evaluations spent so far.
    X, F, C
        The population (Eq. 3), its fitness (Eq. 4) and its violations (Eq. 6).
    rule
        The rule that had its turn, or ``None`` for AGDE and for generation 0.
    vectors
        A row for each member: the r1, r2 and r3 of its trial, or -1 if it had none.
    guides, references
        For each trial, the guide and the member that distances were measured from, or -1.
        They were chosen from the population as it stood at that trial.
    accepted
        Whether each trial replaced its member.
    p_low
        The chance that a trial of the next generation takes a low crossover rate.
    weights
        The case's factors on normF, normD and normC.
    """

    t: int
    nfev: int
    X: Floats
    F: Floats
    C: Floats
    rule: Rule | None
    vectors: Ints
    guides: Ints
    references: Ints
    accepted: np.ndarray
    p_low: float
    weights: Weights = EQUAL_WEIGHTS

    def __repr__(self) -> str:
        return (
            f"<Generation {self.t}: best fitness {self.F[self.best]:.6g}, "
            f"{self.feasible.sum()} of {len(self.F)} feasible, {self.nfev} evaluations>"
        )

    @property
    def best(self) -> int:
        """The row of the fittest member."""
        return int(np.argmin(self.F))

    @property
    def feasible(self) -> np.ndarray:
        """Whether each member meets every constraint."""
        return np.isfinite(self.F) & ~self.C.any(axis=1)

    def scores(
        self, method: str | ScoreFunction | None = None, reference: int | None = None
    ) -> Floats:
        """Return `guide_scores` of this population, with the case's weights.

        The default is its rule's score and fallback, or FDC if it has no rule.
        """
        fallback = None
        if method is None and self.rule:
            method, fallback = self.rule.score, self.rule.fallback
        population, method = (self.X, self.F, self.C), method or "fdc"
        weights = self.weights if has_terms(method, fallback) else EQUAL_WEIGHTS
        return guide_scores(*population, method, reference, fallback=fallback, weights=weights)


def generations(
    problem: Problem | str,
    method: str | Case = "case7",
    max_evals: int | None = None,
    seed: Any = 0,
) -> Iterator[Generation]:
    """Yield each `Generation` of the run that `solve` makes with these arguments.

    Examples
    --------
    >>> run = generations("P7", "case7", seed=1)
    >>> first, second = next(run), next(run)
    >>> first.X.shape, first.C.shape, second.nfev, second.rule
    ((50, 3), (50, 4), 100, Rule(role='r1', score='fdc', strategy=1, fallback=None))
    """
    problem = get_problem(problem)
    name, case = get_method(method)
    if not isinstance(case, Case):
        raise ValueError(f"only AGDE and single cases can be stepped through, not {name!r}")
    budget = problem.max_evals if max_evals is None else max_evals
    objective = Objective(problem, checks.whole_number("max_evals", budget))
    return _steps(objective, case, np.random.default_rng(checks.seed(seed)))


def _steps(objective: Objective, case: Case, rng: np.random.Generator) -> Iterator[Generation]:
    with objective.running():
        search = new_search(case, objective.ledger, rng)
        yield _snapshot(search, case, objective)
        while objective.remaining:
            search.log[:] = -1
            evolve(search, objective.ledger, 1)
            yield _snapshot(search, case, objective)


def _snapshot(search: Search, case: Case, objective: Objective) -> Generation:
    t, members = int(search.state.generation), search.members
    log = dict(zip(LOG_COLUMNS, search.log.T.copy(), strict=True))
    evaluated = slice(objective.nfev)  # a tiny budget may not cover the first population
    return Generation(
        t=t,
        nfev=objective.nfev,
        X=members.X[evaluated, : objective.dim].copy(),
        F=members.F[evaluated].copy(),
        C=members.C[evaluated, : objective.n_ineq + objective.n_eq].copy(),
        rule=case.rules[rule_index(t, case.epoch, len(case.rules))]
        if t and case.rules
        else None,
        vectors=np.column_stack([log["r1"], log["r2"], log["r3"]])[evaluated],
        guides=log["guide"][evaluated],
        references=log["reference"][evaluated],
        accepted=log["accepted"][evaluated] == 1,
        p_low=float(search.state.p_low),
        weights=case.weights,
    )
