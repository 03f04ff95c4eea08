"""Homework 6: a problem and a study of your own (lessons 11 and 12)."""

from random import Random
from typing import Any

import numpy as np

from course.questions import Version, between, calculation, distinct, function, require, written
from fdc_book._page_helpers.checks import Model


@calculation("true_cost", "reported_cost", "factor", "price")
def another_road(rng: Random) -> Version:
    """Check an optimiser by another road.

    A rectangular opening, x metres wide and y high, must have the area A. Cutting it costs
    ax + by. A program states the equality as xy − A = 0, in square metres, and allows it the
    usual tolerance of 0.0001. The bounds are not reached. Find:

    - `true_cost`, the least cost with exactly the right area;
    - `reported_cost`, the least cost that a perfect optimiser would report as feasible;
    - `factor`, the least number by which to multiply the equality so that the area is held to
      within p per cent;
    - `price`, the shadow price of the area at the true optimum, as a cost for each mm².
    """
    a, b = 1000 * rng.randint(2, 30), 1000 * rng.randint(2, 30)
    mm2, p = 5 * rng.randint(26, 180), between(rng, 0.1, 0.9, 1)
    require(a != b)
    A = mm2 / 1e6
    return Version(
        given=f"a = {a}, b = {b}, A = {mm2} mm² and p = {p}.",
        values=distinct(
            true_cost=2 * (a * b * A) ** 0.5,
            reported_cost=2 * (a * b * (A - 1e-4)) ** 0.5,
            factor=1e-4 / (A * p / 100),
            price=(a * b / A) ** 0.5 / 1e6,
        ),
        working="Put y = A/x and set the derivative to zero: the least cost is 2√(abA), with "
        f"A = {A:g} m². The tolerance is 100 mm², and the optimiser uses it all, leaving "
        f"{mm2 - 100} mm². The factor must shrink 100 mm² to {mm2 * p / 100:g}. The price is "
        "the derivative of the least cost, √(ab/A) for each m², divided by a million.",
    )


@function("best_so_far(f, g, h)")
def keep_the_accounts(rng: Random) -> Version:
    """Keep the accounts of a run.

    Somebody else's optimiser has logged its evaluations in order. `f` has the objective of
    each, and `g` and `h` have a row for each, with its inequalities and its equalities. Return
    the run's convergence curve: for each evaluation, the lowest objective of any acceptable
    design up to and including it, or `np.inf` while there is none.

    Your client accepts a design only if every g is at most −m, for safety, and every |h| is at
    most t. Where the simulation failed, the log has `np.nan`. A design with a NaN anywhere is
    not acceptable.
    """
    m, t = between(rng, 0.01, 0.2, 3), between(rng, 0.001, 0.009, 4)

    def best_so_far(f: np.ndarray, g: np.ndarray, h: np.ndarray) -> np.ndarray:
        acceptable = (g <= -m).all(axis=1) & (abs(h) <= t).all(axis=1) & ~np.isnan(f)
        return np.minimum.accumulate(np.where(acceptable, f, np.inf))

    def arguments(rng: np.random.Generator) -> dict[str, Any]:
        return {
            "f": rng.choice([*range(1, 10), np.nan], 4),
            "g": rng.choice([*[-1, -m] * 4, round(0.0005 - m, 4), np.nan], (4, 2)),
            "h": rng.choice([*[0, t, -t] * 3, round(-0.00005 - t, 5), 1, np.nan], (4, 2)),
        }

    return Version(
        given=f"m = {m} and t = {t}.",
        model=Model(best_so_far, arguments),
        example={"f": [3, 8, 9, 5], "g": [[0], [-1], [-1], [-1]], "h": [[0], [0], [0], [0]]},
    )


@written()
def an_unfair_study(rng: Random) -> Version:
    """Find three faults in a study.

    A draft project report says: "I added an FDC guide to a particle swarm, and ran it and AGDE
    for the same number of generations. Mine reached a lower objective, lower even than the best
    known value. This shows that the guide works."

    In at most 100 words, give three reasons why it does not show that, and a remedy for each.
    Use your numbers.
    """
    swarm, generations = 10 * rng.randint(8, 30), 50 * rng.randint(4, 30)
    best = between(rng, 20, 90)
    found = round(best - between(rng, 0.5, 4), 2)
    return Version(
        given=f"The swarm has {swarm} members and AGDE has 50. Each ran once, for "
        f"{generations} generations. The swarm's objective is {found}, and the best known "
        f"value is {best}.",
        working="One mark each, with its remedy, for any three. (a) The budgets differ: about "
        f"{swarm * generations:,} evaluations against {50 * generations:,}. Count evaluations. "
        f"(b) {found} is below the best known value, so the design is probably infeasible. "
        "Report its violation. (c) AGDE is no control, as it differs in more than the guide. "
        "Run the same swarm with no guide, and with a random one. (d) One run on one problem "
        "may be luck. Make many, on several problems, and give an interval.",
    )
