"""Homework 1: penalties and differential evolution (lessons 1 and 2)."""

from random import Random
from typing import Any

import numpy as np

from course.questions import Version, between, calculation, distinct, function, require, written
from fdc_book._page_helpers.checks import Model


@calculation("trial_f", "trial_V", "rho_tie", "rho_exact")
def one_trial(rng: Random) -> Version:
    """The coefficient that decides a duel.

    The problem is to minimise f = x₁² + x₂² subject to one constraint, g ≤ 0. It has no bounds.
    Make one trial of differential evolution from your numbers, and find:

    - `trial_f` and `trial_V`, the trial's objective and violation;
    - `rho_tie`, the penalty coefficient at which the trial and its target are equally fit;
    - `rho_exact`, the coefficient above which the fittest of *all* designs is feasible. (The
      optimum is the point of the line g = 0 that is nearest to the origin. What does a short
      step from there towards the origin save, for each unit of violation?)
    """
    a, b, c = rng.randint(2, 5), rng.randint(2, 5), rng.randint(8, 40)
    target = (rng.randint(1, 9), rng.randint(1, 9))
    require(a * target[0] + b * target[1] > c)
    head, tail, base = ((rng.randint(-6, 9), rng.randint(-6, 9)) for _ in range(3))
    s, j = between(rng, 0.3, 0.9, 1), rng.randrange(2)
    mutant = [base[k] + s * (head[k] - tail[k]) for k in range(2)]
    z1, z2 = (mutant[k] if k == j else target[k] for k in range(2))
    f, V, target_f = z1**2 + z2**2, c - a * z1 - b * z2, target[0] ** 2 + target[1] ** 2
    require(V > 0.5, f < target_f - 1, head[j] != tail[j], len({head, tail, base, target}) == 4)
    return Version(
        given=f"g = {c} − {a}x₁ − {b}x₂. The target is {target}, the head {head}, the tail "
        f"{tail} and the base {base}. The scale factor is {s}, and only x{'₁₂'[j]} comes from "
        "the mutant.",
        values=distinct(
            trial_f=f, trial_V=V, rho_tie=(target_f - f) / V, rho_exact=2 * c / (a**2 + b**2)
        ),
        working=f"The mutant is ({mutant[0]:.1f}, {mutant[1]:.1f}), and the trial ({z1:.1f}, "
        f"{z2:.1f}). The target is feasible, so they tie when {f:.2f} + {V:.1f}ρ = {target_f}. "
        f"On the line g = V the least cost is ({c} − V)² / {a**2 + b**2}, which at V = 0 falls "
        f"by {2 * c}/{a**2 + b**2} for each unit of V. That is the multiplier.",
    )


@function("next_mean(mean, s, won)")
def learn_the_step(rng: Random) -> Version:
    """Learn the scale factor.

    JADE draws each trial's scale factor round a mean, and moves that mean towards the factors
    that won. Write a variant of that update. The array `s` has the factors of one generation's
    trials, and `won` is true for each that replaced its target.

    Over the winners alone, let L be the sum of sᵖ divided by the sum of sᵖ⁻¹. This average
    leans towards long steps, which win less often but gain more. Return (1 − c) × `mean` +
    c × L. If no trial won, return k × `mean`.
    """
    p, c, k = between(rng, 1.5, 4, 1), between(rng, 0.1, 0.45), between(rng, 0.7, 0.98)

    def next_mean(mean: float, s: np.ndarray, won: np.ndarray) -> float:
        if not won.any():
            return k * mean
        return (1 - c) * mean + c * np.sum(s[won] ** p) / np.sum(s[won] ** (p - 1))

    def arguments(rng: np.random.Generator) -> dict[str, Any]:
        n = rng.integers(2, 7)
        mean, s = rng.uniform(0.1, 1), rng.uniform(0.1, 1, n)
        return {"mean": round(mean, 2), "s": s.round(2), "won": rng.random(n) < 0.5}

    return Version(
        given=f"p = {p}, c = {c} and k = {k}.",
        model=Model(next_mean, arguments),
        example={"mean": 0.5, "s": [0.2, 0.6, 0.9], "won": [True, False, True]},
    )


@written()
def a_lost_duel(rng: Random) -> Version:
    """Is the penalty too small?

    A problem has a bowl for its objective and one straight constraint, as in the first
    question. During a run, the trial below meets its target. A classmate says: "An infeasible
    design has just replaced a feasible one, so ρ is too small, and the run will converge on an
    infeasible design."

    In at most 100 words: did the trial win, is the conclusion right, and what can a search
    gain by keeping such a trial?
    """
    best, multiplier = rng.randint(20, 90), between(rng, 3, 9, 1)
    rho, V = round(multiplier) + rng.randint(3, 12), between(rng, 0.2, 0.9, 1)
    f = round(best - multiplier * V * rng.uniform(0.3, 0.7), 1)
    target = round(f + rho * V) + rng.randint(2, 9)
    return Version(
        given=f"The optimum costs {best}, its multiplier is {multiplier}, and ρ = {rho}. The "
        f"target is feasible and costs {target}. The trial has f = {f} and V = {V}.",
        working=f"One mark each. (a) The trial wins: its fitness is {f + rho * V:.1f}, against "
        f"{target}. (b) The conclusion is wrong: ρ = {rho} exceeds the multiplier, so the "
        f"optimum, with a fitness of {best}, is fitter than this trial and every other "
        "infeasible design. (c) The optimum is on the edge, so a design just over it can be "
        "nearer than a feasible one, and lets the population close in from both sides.",
    )
