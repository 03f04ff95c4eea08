"""Checks for the chapter on the benchmarks and the rivals."""

from collections.abc import Sequence

import numpy as np

from fdc._utils.arrays import Floats
from fdc.problems import get_problem
from fdc_book._page_helpers.checks import Mistake, exercise, expect


@exercise(
    hint="With y = 0, g3 fixes x1. With y = 1, g2 limits x2, and then g1 limits x1.",
    wrong=[
        Mistake([0.8, 0.1], "x1 = 0.5 is not feasible with either setting."),
        Mistake([1.25, 0.1], "With the switch on, g1 and g2 keep x1 above 0.5."),
        Mistake([1.0765, 1.25], "Give the value for y = 0 first."),
    ],
)
def switch(answer: Sequence[float]) -> bool:
    lowest = [5 * (0.2 - 0.5) ** 2 + 0.8, -0.7 + 5 * (0.2 + np.log(2.1) - 0.5) ** 2 + 0.8]
    return expect(answer, lowest, 3, ["the switch off", "the switch on"])


@exercise(
    hint="Each window is 2e-4 metres of belt wide, and x4 runs out of room first as x1 grows.",
    wrong=[
        Mistake(0.0, "The tolerance gives each equality a thin window, so the share is not 0."),
        Mistake(6.5e-11, "A window reaches 1e-4 to each side, so it is 2e-4 wide."),
        Mistake(7.6e-10, "For a large x1, one window lies outside the box."),
    ],
)
def thread(answer: float) -> bool:
    # How much longer each step's belt is at the top of its range than at the bottom.
    ranges = np.pi / 2 * (1 + np.array([750, 450, 250, 150]) / 350) * [0.06, 0.06, 0.09, 0.09]
    share = ranges.min() * 2e-4**3 / ranges.prod()
    return bool(share / 1.25 <= answer <= share * 1.25)


@exercise(
    hint="c[4] is P - Pc. Scale Pc alone, and remember that the 30 is under a root.",
    wrong=[
        Mistake(1.6702, "That is the optimum with 30: the new c[4] is not being used."),
        Mistake(1.7249, "The factor on Pc is the square root of 30 / 36."),
        Mistake(1.6458, "The 36 divides, so it makes the buckling load smaller."),
    ],
)
def buckling(answer: float) -> bool:
    from scipy.optimize import minimize  # here, so that the others can be checked in the page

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
    return expect(answer, best.fun, 4)


@exercise(
    hint="Look for the method whose error grows by many powers of ten when only the box moves.",
    wrong=[
        Mistake("coa", "COA is drawn to the origin, and the optimum is still there."),
        Mistake("gjo", "GJO is drawn to the origin, and the optimum is still there."),
        Mistake("agde", "AGDE uses only differences, so it favours no place."),
    ],
)
def centre_seeker(answer: str) -> bool:
    return answer.lower() == "csa"
