"""Checks for the chapter on running studies."""

import numpy as np

import fdc
from fdc.methods import Optimiser
from fdc.teaching.checks import close, exercise


@exercise(
    hint="Count the evaluations in one run of all eleven first.", wrong=[700, 0.467, 9.17]
)
def minutes(answer: float) -> bool:
    return close(answer, 700 / 60, rtol=0.03)


@exercise(
    hint="Clip each trial to the box, and end with steps far smaller than the box.",
    wrong=[
        lambda o, rng: o(rng.uniform(o.lower, o.upper, (o.remaining, o.dim))),
        lambda o, rng: o(o.upper + 1),
    ],
)
def climber(answer: Optimiser) -> bool:
    bottom = np.random.default_rng(0).uniform(-4, 4, 5)
    bowl = fdc.Problem(lambda x, c: np.sum((x - bottom) ** 2), [-5] * 5, [5] * 5)
    reached = np.median([fdc.solve(bowl, answer, 3000, seed).fun for seed in range(3)])
    assert reached <= 1e-3, f"It ends {reached:.2g} above the bottom."
    return True
