"""A small, greedy population that steps from whole number to whole number."""

import math

import numpy as np

from fdc.core.ledger import Ledger, evaluate
from fdc.core.plumbing.arrays import Floats
from fdc.core.plumbing.jit import inline, lean
from fdc.core.population import Population, replace_member
from fdc.core.stream import Stream, below, uniform

PATIENCE = 200  # the search ends after this many trials for each member with no new best
PROGRESS = 1e-6  # the least relative gain that counts as a new best
NUDGE = 0.1  # about this share of trials move an integer by 1, so that no value is lost


@lean
def recombine(
    members: Population, ledger: Ledger, stream: Stream, whole: Floats, u: Floats, trials: int
) -> None:
    """Add differences of members to members, and let each trial push out the worst.

    Half of the differences are added in full: if a, b and c meet a linear equality or
    a rule of divisibility, so does a + b - c. ``whole`` flags the integer variables.
    """
    X, n = members.X, members.F.size
    record, idle = math.inf, 0
    while trials > 0 and idle < PATIENCE * n:
        a, b, c = below(stream, n), below(stream, n), below(stream, n)
        scale = min(1.0, 2.0 * uniform(stream))
        for j in range(u.size):
            u[j] = X[a, j] + scale * (X[b, j] - X[c, j])
            if whole[j]:
                u[j] = np.rint(u[j])
                if uniform(stream) * u.size < NUDGE:
                    u[j] += 2 * below(stream, 2) - 1
            u[j] = min(max(u[j], ledger.lower[j]), ledger.upper[j])
        idle += 1
        if _is_member(X, u):
            continue
        fitness, trials = evaluate(ledger, u), trials - 1
        i = _rival(members, fitness)
        if fitness <= members.F[i]:
            replace_member(members, i, u, fitness, ledger.v, ledger.tally.total)
        if fitness + PROGRESS * abs(fitness) < record:
            record, idle = fitness, 0


@inline
def _is_member(X: Floats, u: Floats) -> bool:
    for i in range(X.shape[0]):
        j = 0
        while j < u.size and X[i, j] == u[j]:
            j += 1
        if j == u.size:
            return True
    return False


@inline
def _rival(members: Population, fitness: float) -> int:
    """Return the member of equal fitness, so that a plateau cannot take over, or the worst."""
    for i in range(members.F.size):
        if members.F[i] == fitness:
            return i
    return members.order[-1]
