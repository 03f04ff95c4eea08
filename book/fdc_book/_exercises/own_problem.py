"""Checks for the chapter on solving a problem of one's own."""

from collections.abc import Callable
from functools import cache

import numpy as np

from fdc_book._page_helpers.checks import Mistake, exercise, expect


@cache
def _least_cost(most_head: float = 600.0, stress: float = 120e6) -> float:
    """Scan the pipeline's diameter and stations; the head and the wall follow from them."""
    D, n = np.meshgrid(np.linspace(0.3, 0.9, 200_001), np.arange(1, 9))
    speed = 0.3 / (np.pi * D**2 / 4)
    H = (400 + 0.015 * 60e3 / D * speed**2 / (2 * 9.81)) / n
    t = np.maximum(9810 * H * D / (2 * stress), D / 150)
    cost = 3e-6 * 7850 * np.pi * D * t * 60e3 + 1.5 * n + 0.032 * n * H
    return float(cost[(most_head >= H) & (speed >= 0.7) & (speed <= 2.5)].min())


@exercise(
    hint="In a dictionary, 'ineq' means that the function must be at least zero.",
    wrong=[
        Mistake(_least_cost(), "That is the cost with no limit: is its sign the wrong way?"),
        Mistake(120.0, "That is the head. The question asks for the cost."),
    ],
)
def smaller_pumps(answer: float) -> bool:
    return expect(answer, _least_cost(most_head=120.0), places=2)


@exercise(
    hint="Solve again with STRESS 10 % higher, and subtract the new cost from the old.",
    wrong=[
        Mistake(0.0, "A constraint keeps the limit that it was made with: make another."),
        Mistake(_least_cost(stress=132e6), "That is the cost. Subtract it from the old one."),
        Mistake(_least_cost(stress=132e6) - _least_cost(), "A saving is old minus new."),
    ],
)
def stronger_steel(answer: float) -> bool:
    return expect(answer, _least_cost() - _least_cost(stress=132e6), places=3)


@exercise(
    hint="Divide the difference by a typical size, so that 1e-4 means one part in 10,000.",
    wrong=[
        Mistake(lambda x: x[0] * x[1] - 2e-5, "still passes"),
        Mistake(lambda x: x[0] * x[1] / 2e-5, "must be zero"),
        Mistake(lambda x: 1e3 * x.sum() - 9, "must be zero"),
    ],
)
def scaled_equality(answer: Callable[[np.ndarray], float]) -> bool:
    for width in (4e-3, 2.5e-3, 8e-3):
        designs = [np.array([width, 2e-5 / width * factor]) for factor in (1, 1.002, 0.998)]
        exact, *wrong = (abs(answer(x)) for x in designs)
        assert exact <= 1e-4, "It must be zero when the area is 20 mm², which is 2e-5 m²."
        assert min(wrong) > 1e-4, "An area that is out by 0.2% still passes."
    return True
