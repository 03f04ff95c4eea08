"""Checks for the chapter on the constraint matrix."""

from collections.abc import Callable, Sequence

import numpy as np

from fdc.core.plumbing.arrays import Floats
from fdc.problems.example import PROBLEM
from fdc.teaching.checks import close, exercise


@exercise(
    hint="Each row is (max(g1, 0), max(g2, 0)).",
    wrong=[[[0.9, 1], [-3.6, 2], [0, 0]], [[9, 1], [0, 2], [0, 0]], [[0.9, 0, 0], [1, 2, 0]]],
)
def three_rows(answer: Sequence[Sequence[float]]) -> bool:
    return close(answer, PROBLEM.violations([[1, 0], [7, -1], [-3, 1]]))


@exercise(hint="Find x2 from v2, then solve a quadratic for x1.", wrong=[[3, 0], [-3, 0]])
def twin(answer: Sequence[float]) -> bool:
    assert not close(answer, [3, 0]), "That is member 3 itself."
    return close(PROBLEM.violations(answer), PROBLEM.violations([3, 0]))


@exercise(
    hint="Turn C into true and false, then average down each column.",
    wrong=[
        lambda C: C.mean(axis=0),
        lambda C: (C > 0).mean(axis=1),
        lambda C: (C > 0).sum(axis=0),
        lambda C: (C >= 0).mean(axis=0),
    ],
)
def column_shares(answer: Callable[[Floats], Floats]) -> bool:
    C = np.array([[0, 2, 0], [0.5, 7, 0], [0, 1e-9, 0], [0, 0, 0]])
    return close(answer(C), [0.25, 0.75, 0]) and close(answer(C[:2, :2]), [0.5, 1])
