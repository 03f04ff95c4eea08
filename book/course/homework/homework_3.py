"""Homework 3: the whole method, and benchmarks (lessons 5 and 6)."""

from random import Random
from typing import Any

import numpy as np

from course.questions import Version, between, calculation, distinct, function, require, written
from fdc_book._page_helpers.checks import Model


@calculation("fdc_per_cent", "fc_per_cent", "fdc_generations", "feasible_guides")
def feasible_guides(rng: Random) -> Version:
    """How often is the guide feasible?

    A case has two rules that take turns: rule 0 scores by FDC, and rule 1 by FC. Both pick by
    roulette, and both follow the dynamic strategy. Suppose that the population of four never
    changes, and that each member has one trial in each generation. Find:

    - `fdc_per_cent`, the chance in per cent that rule 0 picks a feasible guide;
    - `fc_per_cent`, the same for rule 1;
    - `fdc_generations`, the number of the generations 1 to T that use rule 0;
    - `feasible_guides`, the expected number of trials in all T that have a feasible guide.
    """
    normF = [1, *rng.sample([0, between(rng, 0.1, 0.9), between(rng, 0.1, 0.9)], 3)]
    normD = [0, *rng.sample([1, between(rng, 0.1, 0.9), between(rng, 0.1, 0.9)], 3)]
    origin = between(rng, 0.2, 0.9)  # where both feasible members are, in constraint space
    normC, feasible = [0, origin, origin, 1], [False, True, True, False]
    epoch, T = rng.randint(4, 15), rng.randint(40, 140)
    fc = [normF[i] + (0 if feasible[i] else normC[i]) for i in range(4)]
    fdc = [fc[i] + normD[i] for i in range(4)]
    by_fdc, by_fc = ((S[1] + S[2]) / sum(S) for S in (fdc, fc))
    turns = T // (2 * epoch) * epoch + min(T % (2 * epoch), epoch)
    require(T % epoch, abs(turns - T / 2) >= 1)  # or halving T would do
    rows = "".join(
        f"\n| {i} | {'yes' if feasible[i] else 'no'} | {normF[i]} | {normD[i]} | {normC[i]} |"
        for i in range(4)
    )
    return Version(
        given=f"The epoch is {epoch}, and T = {T}.\n\n"
        f"| Member | Feasible | normF | normD | normC |\n|---|---|---|---|---|{rows}",
        values=distinct(
            fdc_per_cent=100 * by_fdc,
            fc_per_cent=100 * by_fc,
            fdc_generations=turns,
            feasible_guides=4 * (turns * by_fdc + (T - turns) * by_fc),
        ),
        working="Members 1 and 2 get no normC. So the FDC scores are "
        f"{', '.join(f'{S:.2f}' for S in fdc)}, and the FC scores "
        f"{', '.join(f'{S:.2f}' for S in fc)}. Each chance is those two members' share of the "
        f"total. Rule 0 has {turns} generations and rule 1 has {T - turns}, of 4 trials each.",
    )


@function("chances(S)")
def a_sharper_wheel(rng: Random) -> Version:
    """A pick between the three.

    The highest score, roulette and a guide drawn at random are all settings of one pick. With
    chance u, it draws a member uniformly. Otherwise it spins a wheel whose slots are as wide as
    the scores raised to the power p. Given the array of scores `S`, return each member's chance
    of being the guide.

    A member whose evaluation failed has the score `-np.inf`, and must never be drawn, in either
    way. At least one has not failed. If all such members score 0, they have equal chances.
    """
    u, p = between(rng, 0.05, 0.45), between(rng, 1.5, 5)

    def chances(S: np.ndarray) -> np.ndarray:
        sound = np.isfinite(S)
        equal, slots = sound / sound.sum(), np.where(sound, S, 0) ** p
        return u * equal + (1 - u) * slots / slots.sum() if slots.any() else equal

    def arguments(rng: np.random.Generator) -> dict[str, Any]:
        n = rng.integers(3, 6)
        S = rng.uniform(0, 3, n).round(1) * (rng.random() < 0.85)
        S[rng.choice(n, rng.integers(2), replace=False)] = -np.inf
        return {"S": S}

    return Version(
        given=f"u = {u} and p = {p}.",
        model=Model(chances, arguments),
        example={"S": [1, 2, -np.inf, 0]},
    )


@written()
def a_kind_benchmark(rng: Random) -> Version:
    """What did the benchmark reward?

    A new swarm method and classic DE each make 50 runs on a bowl whose bottom is at the origin,
    in the middle of the bounds. Then the bottom is moved to another place within the same
    bounds, and they run again.

    In at most 100 words: what do your counts suggest about each method, what further test would
    tell a liking for the *origin* from a liking for the *middle*, and which of the two
    versions better predicts success on an engineering problem?
    """
    swarm, moved, de = rng.randint(44, 50), rng.randint(1, 14), rng.randint(24, 36)
    de_moved = de + rng.choice([-3, -2, -1, 1, 2, 3])
    return Version(
        given=f"The swarm method solves {swarm} runs, and {moved} after the move. DE solves "
        f"{de}, and {de_moved} after the move.",
        working=f"One mark each. (a) The swarm's fall from {swarm} to {moved} suggests that it "
        f"is drawn to that place, whatever the objective. DE's change from {de} to {de_moved} "
        "is what other seeds might give: its steps are differences, which a shift keeps. "
        "(b) Move the bounds with the bowl, so that the bottom is in the middle but not at the "
        "origin; or move the bounds alone. (c) The moved bowl, because a real optimum has no "
        "reason to be at either place, and is often on a bound or a constraint.",
    )
