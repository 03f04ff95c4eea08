"""Checks for the chapter on running studies."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

import fdc
from fdc_book._page_helpers.checks import Mistake, exercise, expect

if TYPE_CHECKING:  # the exercises that do not need it can then be checked in the page
    from fdc._solving.registry import Optimiser


@exercise(
    hint="Count the evaluations in one run of all eleven first.",
    wrong=[
        Mistake(700, "That is the time in seconds."),
        Mistake(0.467, "That is one run of each problem, and there are 25."),
        Mistake(9.17, "One of the eleven problems has four times the budget."),
    ],
)
def minutes(answer: float) -> bool:
    return expect(answer, 700 / 60, 1)


@exercise(
    hint="Clip each trial to the bounds, and end with steps far smaller than their range.",
    wrong=[
        Mistake(
            lambda o, rng: o(rng.uniform(o.lower, o.upper, (o.remaining, o.dim))),
            "above the bottom",
        ),
        Mistake(lambda o, rng: o(o.upper + 1), "outside the box"),
    ],
    returns=False,
)
def climber(answer: Optimiser) -> bool:
    assert callable(answer), "Write a function of your own, not a method's name."
    bottom = np.random.default_rng(0).uniform(-4, 4, 5)
    bowl = fdc.Problem(lambda x, c: np.sum((x - bottom) ** 2), [-5] * 5, [5] * 5)
    reached = np.median([fdc.solve(bowl, answer, 3000, seed).fun for seed in range(3)])
    assert reached <= 1e-3, f"It ends {reached:.2g} above the bottom."
    return True


@exercise(
    hint="Rank the two methods in each of the four runs, feasible runs first, and average.",
    wrong=[
        Mistake(1.125, "That ranks by value alone. A feasible run beats an infeasible one."),
        Mistake(1.375, "That is the mean rank of Steady. The question asks for Bold's."),
        Mistake(1.5, "Equal runs share the ranks 1 and 2, so each gets 1.5."),
        Mistake(6.5, "That is the sum of the ranks. Divide it by their number."),
    ],
)
def score(answer: float) -> bool:
    return expect(answer, (1 + 2 + 2 + 1.5) / 4, places=2)
