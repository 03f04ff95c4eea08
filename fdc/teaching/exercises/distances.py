"""Checks for the chapter on the two distances."""

from collections.abc import Callable, Sequence

import numpy as np

from fdc.core.plumbing.arrays import Floats
from fdc.problems.example import PROBLEM
from fdc.scoring import distances
from fdc.teaching.checks import close, exercise


@exercise(
    hint="Find the violations of both sites first. The reference is not feasible.",
    wrong=[[10, 0], [14, 1.9], [10, 8.773]],
)
def one_member(answer: Sequence[float]) -> bool:
    X = np.array([[1, 0], [7, 8]])
    return close(answer, [distances(A, 0)[1] for A in (X, PROBLEM.violations(X))], 0, 6e-3)


@exercise(
    hint="Subtract the reference's row, square, sum along each row, and take the root.",
    wrong=[
        lambda A, b: abs(A - A[b]).sum(axis=1),
        lambda A, b: ((A - A[b]) ** 2).sum(axis=1),
        lambda A, b: np.linalg.norm(A - A[0], axis=1),
        lambda A, b: np.linalg.norm(A - A[b], axis=0),
    ],
)
def euclidean(answer: Callable[[Floats, int], Floats]) -> bool:
    A = np.random.default_rng(0).normal(size=(6, 3))
    return all(close(answer(A.copy(), b), distances(A, b)) for b in (0, 4))


@exercise(hint="Write D_c of members 2, 3 and 4 in terms of the constant.", wrong=[4, 32**0.5])
def units(answer: float) -> bool:
    C = PROBLEM.violations([[6, 4], [6, 9], [2, 1], [3, 0], [-2, -2]])
    below, above = (distances(C * [answer * k, 1], 0).argmax() for k in (0.999, 1.001))
    return bool(below == 4 != above)
