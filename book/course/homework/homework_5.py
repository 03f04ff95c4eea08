"""Homework 5: controls, causes and verdicts (lessons 9 and 10)."""

from math import ceil
from random import Random
from typing import Any

import numpy as np

from course.questions import Version, between, calculation, distinct, function, require, written
from fdc_book._page_helpers.checks import Model


@calculation("any_guide_per_cent", "term_points", "restarts_per_cent", "runs_needed")
def share_the_credit(rng: Random) -> Version:
    """Who earned the gain?

    An invented study runs a plain method, then adds a random guide, then scores the guide by
    FDB, and last by FDC. All four have the same budget. Find:

    - `any_guide_per_cent`, the share of FDC's gain over the plain method that a random guide
      already brings, in per cent;
    - `term_points`, what the constraint term adds, in percentage points;
    - `restarts_per_cent`, the success rate of the best of r independent runs of the plain
      method, in per cent. This is the control for a method that takes the best of r cases;
    - `runs_needed`, the least whole number of runs of each method with which the term's
      confidence interval would lie within the margin of zero. Assume that its centre stays
      where it is, and that its half-width goes as 1 over the square root of the runs.
    """
    n, r, margin = 10 * rng.randint(15, 40), rng.randint(3, 7), rng.randint(4, 6)
    plain = rng.randint(n // 10, n // 3)
    random = plain + rng.randint(n // 5, n // 3)
    fdb = random + rng.randint(1, n // 15)
    fdc = fdb + rng.randint(1, n // 40)
    term, rate = 100 * (fdc - fdb) / n, fdc / n
    half = round(196 * (2 * rate * (1 - rate) / n) ** 0.5, 1)
    runs = n * (half / (margin - term)) ** 2
    require(0.05 < runs % 1 < 0.95)
    return Version(
        given=f"Of {n} runs each, the plain method solves {plain}, the random guide {random}, "
        f"FDB {fdb} and FDC {fdc}. The interval for FDC minus FDB reaches {half} percentage "
        f"points to each side of its centre. The margin is {margin} points, and r = {r}.",
        values=distinct(
            any_guide_per_cent=100 * (random - plain) / (fdc - plain),
            term_points=term,
            restarts_per_cent=100 * (1 - (1 - plain / n) ** r),
            runs_needed=float(ceil(runs)),  # not an int, since it magnifies any rounding
        ),
        working=f"The random guide gains {random - plain} runs of FDC's {fdc - plain}, and the "
        f"term {fdc - fdb} of {n}. The best of {r} fails only if all do, with chance "
        f"(1 − {plain}/{n}) to the power {r}. The half-width must fall from {half} to "
        f"{margin} − {term:.4f}, which takes the square of that ratio times {n} runs.",
    )


@function("spread_left(f, C)")
def terms_that_cancel(rng: Random) -> Version:
    """Measure how far two terms cancel.

    A violation lowers a member's normF and can raise its normC, so their sum may say less than
    normF did alone. Given a population's objectives `f` and its constraint matrix `C`, find the
    fitness with your ρ, and take the fittest member as the reference. Let S = normF + w × normC
    for a member that violates any constraint, and S = normF for the others.

    Return the standard deviation of S divided by that of normF. A result near 0 means that the
    score has almost no preference left. The fitnesses all differ, but every member may be
    feasible.
    """
    rho, w = between(rng, 2, 20, 1), between(rng, 0.5, 1.5)

    def spread_left(f: np.ndarray, C: np.ndarray) -> float:
        F = f + rho * C.sum(axis=1)
        normF = (F.max() - F) / (F.max() - F.min())
        D_c = np.linalg.norm(C - C[F.argmin()], axis=1)
        normC = D_c / D_c.max() if D_c.any() else D_c
        return np.std(normF + w * normC * C.any(axis=1)) / np.std(normF)

    def arguments(rng: np.random.Generator) -> dict[str, Any]:
        C = rng.choice([0.0, 0, 1, 2, 3], (4, 2)) * (rng.random() < 0.9)
        f = rng.integers(0, 40, 4) + np.arange(4) / 100  # so that no two fitnesses tie
        return {"f": f, "C": C}

    return Version(
        given=f"ρ = {rho} and w = {w}.",
        model=Model(spread_left, arguments),
        example={"f": [5, 4, 6], "C": [[0, 0], [1, 0], [1, 2]]},
    )


@written()
def write_the_verdict(rng: Random) -> Version:
    """Write the verdict.

    You try many variants of a method on a benchmark, and keep the one that gains most over its
    control. You then test that one alone on held-out problems, with a margin that you fixed
    beforehand. The signed-rank test on them is not significant.

    In at most 100 words: why is the second gain smaller, is the claim that the variant is
    better supported, contradicted or inconclusive, and may you say that its effect is small?
    """
    variants, first, margin = rng.randint(12, 60), rng.randint(11, 24), rng.randint(4, 8)
    gain = between(rng, 0.5, 3, 1)
    half = gain + between(rng, 0.5, 5, 1)
    low, high = round(gain - half, 1), round(gain + half, 1)
    require(abs(high - margin) > 0.5)
    small = "Yes: the whole interval lies" if high < margin else "No: the interval is not"
    return Version(
        given=f"The best of {variants} variants gains {first} percentage points. On the "
        f"held-out problems it gains {gain}, with an interval over problems from {low} to "
        f"{high}. The margin is {margin}.",
        working=f"One mark each. (a) The best of {variants} was chosen partly for its luck and "
        "its fit to those problems, and neither carries over. (b) Inconclusive: the interval "
        "includes zero and the test is not significant. That is not evidence of no effect. "
        f"(c) {small} within {margin} points of zero, since its upper end is {high}.",
    )
