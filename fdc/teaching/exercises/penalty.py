"""Checks for the chapter on the penalty."""

from collections.abc import Callable, Sequence

import numpy as np

from fdc.problems.example import PROBLEM
from fdc.teaching.checks import close, exercise
from fdc.teaching.turbine import grid


@exercise(
    hint="Find f, g1 and g2 at each site. Only a positive g is a violation.",
    wrong=[[180, -33, -197], [0, 17, 53], [90, 142, 53]],
)
def three_sites(answer: Sequence[float]) -> bool:
    return close(answer, PROBLEM.fitness([[0, 0], [1, 4], [7, 2]]))


@exercise(
    hint="Add the positive values of g, and each |h| that is above 1e-4, in full.",
    wrong=[
        lambda f, g, h, rho: f + rho * (g.sum() + abs(h).sum()),
        lambda f, g, h, rho: f + rho * (np.maximum(g, 0).sum() + abs(h).sum()),
        lambda f, g, h, rho: f + rho * np.maximum(np.r_[g, abs(h) - 1e-4], 0).sum(),
        lambda f, g, h, rho: f + rho * (np.maximum(g, 0).sum() + h[h > 1e-4].sum()),
    ],
)
def fitness_function(answer: Callable[..., float]) -> bool:
    for g, h, total in [([0.5, -2], [0], 0.5), ([-1], [5e-5], 0), ([1, 2], [-0.25, 0.5], 3.75)]:
        given = answer(3.0, np.array(g, float), np.array(h, float), 10.0)
        assert close(given, 3 + 10 * total, rtol=1e-9), f"It fails for g = {g} and h = {h}."
    return True


@exercise(
    hint="The derivative of g1 with respect to x1 is -(x1 - 1) / 5.",
    wrong=[lambda rho: [-rho / 10, rho / 10], lambda rho: [rho / (10 - rho)] * 2],
)
def route(answer: Callable[[float], Sequence[float]]) -> bool:
    sites = grid(201, [(-1, 0), (0, 1)])[2]
    return all(
        close(answer(rho), sites[PROBLEM.replace(penalty=rho).fitness(sites).argmin()], 0, 5e-3)
        for rho in (1.0, 2.0, 4.0)
    )
