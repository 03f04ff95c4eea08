"""Checks for the chapter on FDC-AGDE and its rivals."""

from collections.abc import Callable, Sequence

import numpy as np

from fdc.core.plumbing.arrays import Floats
from fdc.teaching.checks import close, exercise


@exercise(
    hint="Rank within each block. The two zeros share ranks 1 and 2.",
    wrong=[[2, 4 / 3, 7 / 3], [11 / 3, 5 / 3, 3], [6.5, 4.5, 7]],
)
def friedman_scores(answer: Sequence[float]) -> bool:
    return close(answer, [13 / 6, 1.5, 7 / 3], rtol=5e-3)


@exercise(
    hint="Compare every value of a with every value of b; np.subtract.outer helps.",
    wrong=[
        lambda a, b: np.mean(np.subtract.outer(a, b) < 0),
        lambda a, b: np.mean(a < b) + np.mean(a == b) / 2,
        lambda a, b: np.mean(np.sign(np.subtract.outer(a, b)) + 1) / 2,
    ],
)
def effect_size(answer: Callable[[Floats, Floats], float]) -> bool:
    return close(answer(np.array([0.0, 1.0, 4.0]), np.array([1.0, 2.0, 3.0])), 5.5 / 9)
