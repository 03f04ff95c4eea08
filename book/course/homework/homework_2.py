"""Homework 2: handling constraints, distances and scores (lessons 3 and 4)."""

from math import dist
from random import Random
from typing import Any

import numpy as np

from course.questions import Version, between, calculation, distinct, function, require, written
from fdc_book._page_helpers.checks import Model


@calculation("normC_2", "highest_fdb", "weight", "score_there")
def weigh_the_term(rng: Random) -> Version:
    """How much must the constraint term weigh to matter?

    Score your four members by normF + normD + w × normC, with the fittest as the reference.
    With w = 0 that is FDB, and with w = 1 it is FDC. The guide has the highest score. Find:

    - `normC_2`, the normC of member 2;
    - `highest_fdb`, the guide's score when w = 0;
    - `weight`, the value of w at which the guide first changes, as w grows from 0;
    - `score_there`, the highest score at that w.
    """
    X = [(rng.randint(0, 9), rng.randint(0, 9)) for _ in range(4)]
    C = [(0, 0), (0, 0), *((rng.randint(0, 9), rng.randint(1, 9)) for _ in range(2))]
    F = [rng.randint(10, 30), rng.randint(31, 60), *rng.sample(range(61, 140), 2)]
    if dist(C[2], C[0]) > dist(C[3], C[0]):  # or normC_2 would be 1
        C[2], C[3] = C[3], C[2]
    require(len(set(X)) == 4)
    D_x, D_c = [dist(x, X[0]) for x in X], [dist(row, C[0]) for row in C]
    normC = [D / max(D_c) for D in D_c]
    fdb = [(max(F) - F[i]) / (max(F) - F[0]) + D_x[i] / max(D_x) for i in range(4)]
    second, guide = sorted(range(4), key=fdb.__getitem__)[-2:]
    require(fdb[guide] > fdb[second] + 0.05)
    gains = {i: normC[i] - normC[guide] for i in range(4) if normC[i] > normC[guide]}
    crossings = sorted(((fdb[guide] - fdb[i]) / gain, i) for i, gain in gains.items())
    require(crossings, *(gain > 0.2 for gain in gains.values()))
    weight, rival = crossings[0]
    require(weight < 4, *(later > weight + 0.05 for later, _ in crossings[1:]))
    rows = "".join(f"\n| {i} | {X[i]} | {F[i]} | {C[i]} |" for i in range(4))
    return Version(
        given=f"| Member | Row of X | F | Row of C |\n|---|---|---|---|{rows}",
        values=distinct(
            normC_2=normC[2],
            highest_fdb=fdb[guide],
            weight=weight,
            score_there=fdb[rival] + weight * normC[rival],
        ),
        working=f"The FDB scores are {', '.join(f'{S:.3f}' for S in fdb)}, and normC is "
        f"{', '.join(f'{c:.3f}' for c in normC)}. Each score is a straight line in w. Member "
        f"{guide}'s starts highest, and member {rival}'s is the first to cross it.",
    )


@function("epsilon_order(f, V, progress)")
def rank_by_level(rng: Random) -> Version:
    """Rank a population by the ε-constraint method.

    The book uses this method for duels. AGDE also needs the whole population in order, to find
    its fittest and least fit tenths. Given the arrays of objectives `f` and total violations
    `V`, return the members' row numbers, best first.

    `progress` is the share of the budget that has been spent. The ε level is
    ε₀ × (1 − `progress` / T)ᵖ until `progress` reaches T, and zero from then on. Violations up
    to the level all count as equal. The smaller violation comes first, and the objective
    decides between equal ones. No two objectives are equal.
    """
    epsilon_0, T, p = between(rng, 0.5, 5), between(rng, 0.5, 0.9), rng.randint(2, 5)

    def epsilon_order(f: np.ndarray, V: np.ndarray, progress: float) -> np.ndarray:
        level = epsilon_0 * max(1 - progress / T, 0) ** p
        return np.lexsort([f, np.maximum(V, level)])

    def arguments(rng: np.random.Generator) -> dict[str, Any]:
        progress = round(rng.random(), 2)
        level = epsilon_0 * abs(1 - progress / T) ** p
        near = [float(f"{share * level:.4g}") for share in (0, 0.5, 0.99, 1.01, 2)]
        f, V = rng.choice(50, 5, replace=False).astype(float), rng.choice(near, 5)
        return {"f": f, "V": V, "progress": progress}

    return Version(
        given=f"ε₀ = {epsilon_0}, T = {T} and p = {p}.",
        model=Model(epsilon_order, arguments),
        example={"f": [9, 2, 5, 1], "V": [0, 0.6, 0.05, 7], "progress": 0.1},
    )


@written()
def change_of_units(rng: Random) -> Version:
    """Two effects of a change of units.

    At a problem's optimum two constraints are active, with the multipliers below. A search with
    a static penalty keeps ending on an infeasible design. A colleague leaves ρ alone, and
    multiplies one constraint by k, as if measuring it in smaller units.

    In at most 100 words: which constraint gives way and so needs that change, is your k large
    enough, and what does the change do to the choice of an FDC guide?
    """
    rho, k = 10 * rng.randint(2, 15), rng.randint(8, 60)
    weak, held = rng.randint(2, rho - 5), rho * rng.randint(4, 60) + rng.randint(1, 9)
    require(not 0.8 < held / k / rho < 1.25)
    which = rng.randrange(2)
    first, second = (weak, held) if which else (held, weak)
    return Version(
        given=f"λ₁ = {first}, λ₂ = {second}, ρ = {rho} and k = {k}.",
        working=f"One mark each. (a) Constraint {which + 1} gives way, since its multiplier, "
        f"{held}, exceeds ρ. (b) Multiplying it by {k} divides its multiplier by {k}, to "
        f"{held / k:.1f}. That is {'below ρ, so k is' if held / k < rho else 'above ρ: not'} "
        f"large enough. (c) Its column of C grows {k} times, so it weighs far more in the "
        "distance in constraint space, and the term favours members that differ in that one "
        "constraint. Normalising the distance afterwards does not undo this.",
    )
