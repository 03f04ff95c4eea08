"""Checks for the warm-up exercises of the projects."""

import math

from fdc.teaching.checks import close, exercise


@exercise(
    hint="Count the rules, then find the chance that every one of their tests stays quiet.",
    wrong=[0.05, 24 * 0.05, 0.95**24, 1 - 0.95**18],
)
def false_alarm(answer: float) -> bool:
    return close(answer, 1 - 0.95**24, rtol=0.01)


@exercise(
    hint="With no limit, the best height equals the radius. Is that height allowed?",
    wrong=[(10 / math.pi) ** (1 / 3), 1.2, 10 / (1.2 * math.pi)],
)
def tank_radius(answer: float) -> bool:
    return close(answer, math.sqrt(10 / (1.2 * math.pi)), rtol=0.005)
