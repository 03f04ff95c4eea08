"""Homework 4: comparing optimisers (lessons 7 and 8)."""

from random import Random
from typing import Any

import numpy as np

from course.questions import Version, between, calculation, distinct, function, require, written
from fdc_book._page_helpers.checks import Model


@calculation("careless_A12", "fair_A12", "tolerance", "lowest_rate")
def two_orders(rng: Random) -> Version:
    """The same runs, judged in two ways.

    Methods A and B have each ended several runs with an objective f and a violation V. Find:

    - `careless_A12`, the chance of superiority of A over B if runs compare by f alone;
    - `fair_A12`, the same in the feasible-first order, where infeasible runs compare by V;
    - `tolerance`, the least tolerance on f − f\\* at which three of A's runs are successes;
    - `lowest_rate`, the lower end of Wilson's 95% interval for the success rate that A went on
      to have in a larger study, in per cent.
    """
    best = rng.randint(10, 40)
    f = [round(best + k / 10, 1) for k in rng.sample(range(1, 90), 11)]
    V = [0.0] * 11
    lows, violations = rng.sample(range(1, 50), 3), rng.sample(range(1, 10), 3)
    for i, low, v in zip(rng.sample(range(11), 3), lows, violations, strict=True):
        f[i], V[i] = round(best - low / 10, 1), v / 10
    A, B = range(5), range(5, 11)
    careless = sum(f[a] < f[b] for a in A for b in B)
    fair = sum((V[a], f[a]) < (V[b], f[b]) for a in A for b in B)
    feasible = sorted(f[a] for a in A if V[a] == 0)
    require(len(feasible) in (3, 4), 15 not in (careless, fair), abs(careless - fair) > 2)
    n = rng.randint(30, 90)
    k, z = rng.randint(n // 3, n - 3), 1.96
    low_end = (k + z**2 / 2 - z * (k * (n - k) / n + z**2 / 4) ** 0.5) / (n + z**2)
    runs = [f"({f[i]}, {V[i]:g})" for i in range(11)]
    return Version(
        given=f"The best known value is f\\* = {best}. The runs' (f, V) are:\n\n"
        f"- A: {', '.join(runs[:5])}\n- B: {', '.join(runs[5:])}\n\n"
        f"In the larger study, A solved {k} of {n} runs.",
        values=distinct(
            careless_A12=careless / 30,
            fair_A12=fair / 30,
            tolerance=feasible[2] - best,
            lowest_rate=100 * low_end,
        ),
        working=f"Of the 30 pairs, A wins {careless} by f alone, and {fair} with feasible runs "
        "first. An infeasible run is no success at any tolerance, so A's third success is its "
        f"third best feasible run, at {feasible[2]}. For Wilson, k = {k} and n = {n}.",
    )


@function("gain_without_best(A, B)")
def a_fragile_gain(rng: Random) -> Version:
    """Does the gain rest on a few problems?

    The arrays `A` and `B` hold the errors of two methods, with a row for each problem and a
    column for each run. They may have different numbers of runs. An infeasible run has the
    error `np.inf`, and a run is a success if its error is at most your tolerance.

    On each problem, find A's success rate minus B's, in percentage points. Leave out the k
    problems on which that gain is highest, and return the mean gain on the others.
    """
    tolerance, k = float(f"{between(rng, 1.1, 9.9, 1)}e-{rng.randint(2, 8)}"), rng.randint(1, 3)

    def gain_without_best(A: np.ndarray, B: np.ndarray) -> float:
        gains = 100 * ((tolerance >= A).mean(axis=1) - (tolerance >= B).mean(axis=1))
        return np.sort(gains)[:-k].mean()

    def arguments(rng: np.random.Generator) -> dict[str, Any]:
        errors = [0, tolerance, float(f"{1.005 * tolerance:.4g}"), np.inf]
        problems = k + rng.integers(1, 4)
        return {name: rng.choice(errors, (problems, rng.integers(2, 5))) for name in "AB"}

    return Version(
        given=f"The tolerance is `{tolerance:.1e}`, and k = {k}.",
        model=Model(gain_without_best, arguments),
        example={"A": [[0, 0], [0, 1], [0, 0], [1, 1]], "B": [[1], [1], [0], [0]]},
    )


@written()
def one_small_p_value(rng: Random) -> Version:
    """Review a claim.

    A manuscript tests its method against several rivals on several problems, with one rank-sum
    test for each rival on each problem. It reports only the smallest p-value, and concludes:
    "Our method is significantly better, and so better on constrained problems in general. With
    1,000 runs on these problems there could be no doubt of that."

    As its reviewer, in at most 100 words: does that p-value survive Holm's correction, could
    these problems support the general claim, and would the extra runs settle it?
    """
    rivals, problems = rng.randint(3, 12), rng.randint(3, 5)
    p = between(rng, 0.0003, 0.009, 4)
    adjusted = rivals * problems * p
    require(not 0.04 < adjusted < 0.06)
    return Version(
        given=f"There are {rivals} rivals and {problems} problems. The p-value is {p}.",
        working=f"One mark each. (a) Holm multiplies the smallest of {rivals * problems} "
        f"p-values by {rivals * problems}, giving {adjusted:.3f}, so it is "
        f"{'still' if adjusted < 0.05 else 'no longer'} significant. (b) No: it concerns one "
        f"rival on one problem, and even {problems} wins give a signed-rank p-value of "
        f"2/{2**problems}, above 0.05. (c) No: more runs sharpen a claim about these problems, "
        "and only more problems extend it to others.",
    )
