"""Checks for the chapter on the eleven problems."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import minimize

from fdc.core.plumbing.arrays import Floats
from fdc.problems import get_problem
from fdc.teaching.checks import close, exercise


@exercise(
    hint="With y = 0, g3 fixes x1. With y = 1, g2 limits x2, and then g1 limits x1.",
    wrong=[[0.8, 0.1], [1.25, 0.1], [1.0765, 1.25]],
)
def switch(answer: Sequence[float]) -> bool:
    problem = get_problem("P4")
    return close(answer, [problem.evaluate([0.2, -1, 0])[0], problem.best_known], rtol=4e-3)


@exercise(
    hint="Each window is 2e-4 metres of belt wide, and x4 runs out of room first as x1 grows.",
    wrong=[0.0, 8e-12, 6.5e-11, 7.6e-10],
)
def thread(answer: float) -> bool:
    problem = get_problem("P11")
    # How much longer each step's belt is at the top of its range than at the bottom.
    h = problem.evaluate(np.diag(problem.upper))[2]
    ranges = np.abs([h[0, 0], h[1, 0], h[2, 1], h[3, 2]])
    share = ranges.min() * (2 * problem.eq_tol) ** 3 / ranges.prod()
    return bool(share / 1.25 <= answer <= share * 1.25)


@exercise(
    hint="c[4] is P - Pc. Scale Pc alone, and remember that the 30 is under a root.",
    wrong=[1.6702, 1.7249, 1.6458],
)
def buckling(answer: float) -> bool:
    problem = get_problem("P8")

    def slack(x: Floats) -> Floats:
        g = problem.evaluate(x)[1]
        g[4] = 6000 - (6000 - g[4]) * np.sqrt(30 / 36)
        return -g / [13600, 30000, 1, 1, 6000]

    best = minimize(
        lambda x: problem.evaluate(x)[0],
        [0.2, 3.3, 9.2, 0.2],
        method="SLSQP",
        constraints={"type": "ineq", "fun": slack},
    )
    return close(answer, best.fun, rtol=1e-4)
