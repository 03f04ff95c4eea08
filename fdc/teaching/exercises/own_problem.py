"""Checks for the chapter on solving a problem of one's own."""

from collections.abc import Callable

import numpy as np

from fdc.teaching.checks import close, exercise


def _least_cost(most_head: float = 600.0, stress: float = 120e6) -> float:
    """Scan the pipeline's diameter and stations; the head and the wall follow from them."""
    D, n = np.meshgrid(np.linspace(0.3, 0.9, 60_001), np.arange(1, 9))
    speed = 0.3 / (np.pi * D**2 / 4)
    H = (400 + 0.015 * 60e3 / D * speed**2 / (2 * 9.81)) / n
    t = np.maximum(9810 * H * D / (2 * stress), D / 150)
    cost = 3e-6 * 7850 * np.pi * D * t * 60e3 + 1.5 * n + 0.032 * n * H
    return float(cost[(most_head >= H) & (speed >= 0.7) & (speed <= 2.5)].min())


@exercise(
    hint="In a dictionary, 'ineq' means that the function must be at least zero.",
    wrong=[_least_cost(), 120.0, 0.0],
)
def smaller_pumps(answer: float) -> bool:
    return close(answer, _least_cost(most_head=120.0), rtol=1e-4)


@exercise(
    hint="Solve again with STRESS 10 % higher, and subtract the new cost from the old.",
    wrong=[0.0, _least_cost(), 0.1 * _least_cost()],
)
def stronger_steel(answer: float) -> bool:
    return close(answer, _least_cost() - _least_cost(stress=132e6), rtol=0.02)


@exercise(
    hint="Divide the difference by a typical size, so that 1e-4 means one part in 10,000.",
    wrong=[lambda x: x[0] * x[1] - 2e-5, lambda x: x[0] * x[1] / 2e-5, lambda x: 0.0],
)
def scaled_equality(answer: Callable[[np.ndarray], float]) -> bool:
    values = [abs(answer(np.array([4e-3, 5e-3 * (1 + error)]))) for error in (0, 2e-3, -2e-3)]
    return values[0] <= 1e-4 < min(values[1:])
