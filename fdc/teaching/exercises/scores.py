"""Checks for the chapter on the scores."""

from collections.abc import Callable, Sequence

import numpy as np

from fdc.core.plumbing.arrays import Floats
from fdc.problems.example import PROBLEM
from fdc.scoring import guide_scores, score_table
from fdc.teaching.checks import close, exercise


@exercise(
    hint="Scale again: the worst fitness and both largest distances belonged to member 4.",
    wrong=[[1, 1.246, 1.598, 1.455], [0, 1.61, 2.96, 2.75]],
)
def four_members(answer: Sequence[float]) -> bool:
    X = np.array([[6, 4], [6, 9], [2, 1], [3, 0]])
    return close(answer, guide_scores(X, PROBLEM.fitness(X), PROBLEM.violations(X)), 0, 0.011)


@exercise(
    hint="The fittest gets normF = 1. A term with no range is 0. Only violators get normC.",
    wrong=[
        lambda X, F, C: guide_scores(X, F, C, "fdb"),
        lambda X, F, C: guide_scores(X, -F, C, reference=int(F.argmin())),
        lambda X, F, C: score_table(X, F, C)[["normF", "normD", "normC"]].sum(axis=1),
        lambda X, F, C: guide_scores(X, F, C) * (1 if C.any() else np.nan),
    ],
)
def fdc_score(answer: Callable[[Floats, Floats, Floats], Floats]) -> bool:
    X = np.random.default_rng(0).uniform(PROBLEM.lower, PROBLEM.upper, (12, 2))
    F, C = PROBLEM.fitness(X), PROBLEM.violations(X)
    for when, fitness, violations in [
        ("on a random population", F, C),
        ("when the fittest member is infeasible", PROBLEM.evaluate(X)[0], C),
        ("when every member is feasible", F, 0 * C),
    ]:
        with np.errstate(all="ignore"):
            given = answer(X.copy(), fitness.copy(), violations.copy())
        assert close(given, guide_scores(X, fitness, violations)), f"It fails {when}."
    return True


@exercise(
    hint="Write normF and normC in terms of the violation, and add them.",
    wrong=[[1, 0.8, 0.6, 0], [0, 0.4, 0.8, 2]],
)
def refund(answer: Sequence[float]) -> bool:
    v = np.array([0.0, 1, 2, 5])
    return close(answer, guide_scores(np.eye(4), v, v[:, None], "fc"))
