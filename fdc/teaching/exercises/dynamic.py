"""Checks for the chapter on the dynamic strategy."""

from collections.abc import Callable, Sequence
from itertools import islice, pairwise

import numpy as np

from fdc.core.cases import CASES
from fdc.problems.example import PROBLEM
from fdc.scoring import score_table
from fdc.stepper import Generation, generations
from fdc.teaching.checks import close, exercise


@exercise(
    hint="Measure D_c from (0.5, 1). With the switch, members 0 and 1 get no normC.",
    wrong=[[0, 2], [2, 2], [4, 0]],
)
def two_guides(answer: Sequence[int]) -> bool:
    X = np.array([[6, 4], [6, 9], [2, 1], [3, 0], [-2, -2]])
    terms = score_table(X, PROBLEM.fitness(X), PROBLEM.violations(X), reference=3)
    return close(answer, [terms.FC.argmax(), (terms.normF + terms.normC).argmax()])


@exercise(
    hint="A target gets a guide if it has any violation at all, however small.",
    wrong=[
        lambda now: now.feasible,
        lambda now: (now.C > 0).all(axis=1),
        lambda now: now.guides >= 0,
        lambda now: now.C.sum(axis=1) > 1e-4,
    ],
)
def guided_next(answer: Callable[[Generation], Sequence[bool]]) -> bool:
    run = generations(PROBLEM, CASES["case1"].replace(trigger="target"), seed=0)
    for now, then in pairwise(islice(run, 150)):
        assert close(answer(now), then.guides >= 0), f"It fails for generation {then.t}."
    return True
