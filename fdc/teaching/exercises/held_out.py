"""Checks for the chapter on the held-out problems."""

from collections.abc import Callable, Sequence

import numpy as np

from fdc.core.plumbing.arrays import Floats
from fdc.teaching.checks import close, exercise


@exercise(
    hint="Count the sequences of 8 tosses with 7 or 8 heads, then double.",
    wrong=[9 / 256, 1 / 16],
)
def sign_test(answer: float) -> bool:
    return close(answer, 18 / 256, rtol=0.02)


def _means(gains: Floats, rng: np.random.Generator) -> Floats:
    return rng.choice(gains, (2000, len(gains))).mean(axis=1)


@exercise(
    hint="Draw len(gains) values with replacement, take their mean, and repeat 2,000 times.",
    wrong=[
        lambda gains, rng: np.quantile(gains, [0.025, 0.975]),
        lambda gains, rng: np.quantile(_means(gains, rng), [0.05, 0.95]),
    ],
)
def interval(answer: Callable[[Floats, np.random.Generator], Sequence[float]]) -> bool:
    gains = np.linspace(0, 100, 40)
    margin = 1.96 * gains.std() / np.sqrt(gains.size)
    return close(answer(gains, np.random.default_rng(0)), [50 - margin, 50 + margin], 0, 0.9)
