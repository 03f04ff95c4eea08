"""Checks for the chapter on differential evolution."""

from collections.abc import Callable, Sequence

import numpy as np

from fdc.core.plumbing.arrays import Floats
from fdc.problems.example import PROBLEM
from fdc.teaching.checks import close, exercise


@exercise(
    hint="The mutant is base + s * (head - tail). The trial keeps the target's x1.",
    wrong=[[4, 2.5, 159.75], [4, 9, 97], [6, -0.5, 186.25]],
)
def one_trial(answer: Sequence[float]) -> bool:
    trial = [6, 1 + 0.25 * (4 + 2)]
    return close(answer, [*trial, PROBLEM.fitness(trial)])


@exercise(
    hint="Compare the shares won, not the counts, then average over four generations.",
    wrong=[0.25, (3 * 0.6 + 6 / 18) / 4, (0.6 + 0.25) / 2],
)
def pools(answer: float) -> bool:
    low, high = 6 / 30, 12 / 20
    return close(answer, (3 * 0.6 + low / (low + high)) / 4)


@exercise(
    hint="Clip each trial to the box, and let it replace its target only if it is no worse.",
    wrong=[
        lambda fitness, low, high, rng: min(rng.uniform(low, high, (6000, 3)), key=fitness),
        lambda fitness, low, high, rng: np.array([1.0, -2.0, 7.0]),
    ],
)
def classic_de(answer: Callable[..., Floats]) -> bool:
    lower, upper = np.full(3, -5.0), np.full(3, 5.0)

    def bowl(centre: Sequence[float]) -> Callable[[Floats], float]:
        return lambda x: float(np.sum((np.asarray(x) - centre) ** 2))

    for centre in [(1.0, -2.0, 7.0), (-3.0, 0.5, 2.0)]:
        found = answer(bowl(centre), lower, upper, np.random.default_rng(0))
        lowest = np.clip(centre, lower, upper)
        assert close(found, lowest, 0, 1e-3), f"It missed a bowl's lowest point, {lowest}."
    return True
