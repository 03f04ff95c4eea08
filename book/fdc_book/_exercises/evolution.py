"""Checks for the chapter on differential evolution."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from fdc import plain
from fdc.problems.turbine import TURBINE
from fdc_book._exercises._runs import LOOP_SLIPS, follow, slipped
from fdc_book._page_helpers.checks import Mistake, close, exercise, expect


@exercise(
    hint="The mutant is base + s * (head - tail). The trial keeps the target's x1.",
    wrong=[
        Mistake([4, 2.5, 159.75], "That is the mutant. Cross it with the target."),
        Mistake([4, 9, 97], "It is x2 that comes from the mutant, and x1 from the target."),
        Mistake([6, -0.5, 186.25], "The step is head minus tail, not tail minus head."),
        Mistake([2, 2.5, 227.75], "Cross the mutant with the target, not with the base."),
    ],
)
def one_trial(answer: Sequence[float]) -> bool:
    trial = np.array([6, 1 + 0.25 * (4 + 2)])
    fitness = plain.assess(TURBINE, trial)[0]
    return expect(answer, [*trial, fitness], parts=["z1", "z2", "the fitness"])


@exercise(
    hint="Compare the shares won, not the counts, then average over four generations.",
    wrong=[
        Mistake(0.25, "That is w. Now average it with the three generations before."),
        Mistake((3 * 0.6 + 6 / 18) / 4, "Compare the shares won, not the counts."),
        Mistake((0.6 + 0.25) / 2, "The old value stands for three generations, w for one."),
        Mistake((3 * 0.6 + 0.75) / 4, "The top of w is the low pool's share."),
    ],
)
def pools(answer: float) -> bool:
    low, high = 6 / 30, 12 / 20
    return expect(answer, (3 * 0.6 + low / (low + high)) / 4, rate=True)


def _de(
    CR: float = 0.9,
    s: float = 0.7,
    *,
    forced: bool = True,
    distinct: bool = True,
    boxed: bool = True,
    select: bool = True,
) -> Callable[..., Any]:
    """Return classic DE, with whatever mistake the arguments describe."""

    def de(fitness: Any, lower: Any, upper: Any, rng: np.random.Generator) -> Any:
        X = rng.uniform(lower, upper, (30, len(lower)))
        F = [fitness(x) for x in X]
        for i in list(range(30)) * 200:
            head, tail, base = X[rng.choice(np.delete(range(30), i), 3, not distinct)]
            crossed = rng.random(len(lower)) < CR
            crossed[rng.integers(len(lower))] |= forced
            z = np.where(crossed, base + s * (head - tail), X[i])
            z = z.clip(lower, upper) if boxed else z
            if (value := fitness(z)) <= F[i] or not select:
                X[i], F[i] = z, value
        return X[np.argmin(F)]

    return de


class _StopRun(BaseException):
    """Ends a student's run once the check has seen what it needs."""


def _first_points(answer: Callable[..., Any], d: int, count: int) -> Any:
    """Return the first points at which a student's DE evaluates a bowl in ``d`` variables."""
    points: list[Any] = []

    def bowl(x: Any) -> float:
        assert np.shape(x) == (d,), "Call fitness with one point at a time."
        points.append(np.array(x, float))
        if len(points) == count:
            raise _StopRun
        return float(points[-1] @ points[-1])

    with suppress(_StopRun):
        answer(bowl, np.full(d, -5.0), np.full(d, 5.0), np.random.default_rng(0))
    assert len(points) == count, "It stops too soon: give 30 members 200 trials each."
    return np.array(points)


def _squared_distance(a: Any, b: Any) -> float:
    return float((a - b) @ (a - b))


def _mutates(points: Any, i: int) -> bool:
    """Say whether the first trial of target ``i`` steps between three other members."""
    pool, trial = points[: 30 + i], points[30 + i]  # row k belongs to member k % 30
    for j in np.flatnonzero((trial != points[i]) & (abs(trial) < 5))[:8]:
        x = pool[:, j]
        made = np.argwhere(abs(x[:, None, None] + 0.7 * (x[:, None] - x) - trial[j]) < 1e-12)
        if any(len({i, *rows % 30}) == 4 for rows in made):
            return True
    return False


def _members_then_trials(calls: Any) -> Any:
    """Return the first 30 members and then their trials, in whatever order they were evaluated.

    A student may evaluate the members first, or each one just before or after its trial, and
    may evaluate a point again instead of remembering its fitness.
    """
    new = calls[np.sort(np.unique(calls, axis=0, return_index=True)[1])][:60]
    assert len(new) == 60, "It keeps evaluating the same points: the trials are copies."
    orders = [calls[:60], new, np.r_[new[::2], new[1::2]], np.r_[new[1::2], new[::2]]]
    shared = [np.sum((P[30:] == P[:30]) & (abs(P[30:]) < 5)) for P in orders]
    likely = [P for P, count in zip(orders, shared, strict=True) if count == max(shared)]
    return next((P for P in likely if _mutates(P, 0)), likely[0])


@exercise(
    hint="For each target: mutate, cross, clip to the box, and keep the trial if no worse.",
    wrong=[
        Mistake(_de(CR=1), "no crossover"),
        Mistake(_de(CR=0.1), "Too many coordinates"),
        Mistake(_de(forced=False), "j_rand"),
        Mistake(_de(s=0.5), "0.7 * (head - tail)"),
        Mistake(_de(distinct=False), "three different members"),
        Mistake(_de(boxed=False), "outside the box"),
        Mistake(_de(select=False), "selection"),
    ],
)
def classic_de(answer: Callable[..., Any]) -> bool:
    calls = _first_points(answer, 20, 1000)
    assert (abs(calls) <= 5).all(), "It evaluates trials that are outside the box."
    points = _members_then_trials(calls)
    kept = points[30:60] == points[:30]  # what the first 30 trials take from their targets
    assert kept.any(), (
        "No trial shares a coordinate with its target: there is no crossover, or the 30 "
        "targets are not taken in turn."
    )
    assert kept.mean() < 0.3, (
        "Too many coordinates come from the target: CR is the chance of taking the mutant's."
    )
    assert kept.any(axis=1).mean() > 0.5, "Crossover needs a fresh draw for each coordinate."
    assert all(_mutates(points, i) for i in range(30)), (
        "Some mutant is not base + 0.7 * (head - tail), for three different members other "
        "than the target."
    )
    if len(np.unique(calls, axis=0)) == len(calls) and np.array_equal(points, calls[:60]):
        # It evaluates each point once, so in one variable a repeat is a copy of its target.
        line = _first_points(answer, 1, 150)[:, 0]
        copies = sum(abs(z) < 5 and z in line[k % 30 : k : 30] for k, z in enumerate(line))
        assert copies < 4, (
            "Some trials are mere copies: one coordinate, j_rand, must come from the mutant."
        )
    for centre, lower, upper in np.array(
        [[[1, -2, 7], [-5, -5, -5], [5, 5, 5]], [[21, 0.5, -3], [20, -1, -9], [23, 1, -1]]]
    ):
        bowl = partial(_squared_distance, centre)
        found = answer(bowl, lower.copy(), upper.copy(), np.random.default_rng(0))
        size = len([*found]) if np.iterable(found) else 0
        assert size == 3, "Return the fittest member: one row of X."
        assert close(found, centre.clip(lower, upper), 0, 1e-3), (
            "The trials are well made, but it misses a bowl's lowest point. Look at the "
            "selection: a trial that is no worse replaces its target, in X and in F. And take "
            "the bounds from lower and upper."
        )
    return True


@exercise(
    hint="Copy the chapter's one trial, less its first line, into the loops. Add selection.",
    wrong=[Mistake(slipped(slip), says) for slip, says in LOOP_SLIPS.items()],
)
def agde(answer: Callable[..., Any]) -> bool:
    return follow(answer, "agde", LOOP_SLIPS)
