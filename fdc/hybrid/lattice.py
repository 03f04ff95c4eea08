"""A small, greedy population that steps from whole number to whole number."""

import math

import numpy as np

from fdc.core.arrays import Floats
from fdc.core.jit import inline, lean
from fdc.core.ledger import Ledger, evaluate, remaining
from fdc.core.population import Population, replace_member
from fdc.core.stream import Stream, below, uniform

PATIENCE = 100  # trials for each member without a new best, after which the search ends
PROGRESS = 1e-6  # the least relative gain that counts as a new best


@inline
def _rival(members: Population, fitness: float) -> int:
    """Return the member of equal fitness, so that copies cannot take over, or the worst."""
    for i in range(members.F.size):
        if members.F[i] == fitness:
            return i
    return members.order[-1]


@lean
def recombine(
    members: Population, ledger: Ledger, stream: Stream, whole: Floats, u: Floats, leave: int
) -> None:
    """Add differences of members to members, until that stalls or ``leave`` evaluations remain.

    Half of the differences are added in full: if a, b and c meet a linear equality or a rule
    of divisibility, then so does a + b - c. ``whole`` flags the integer variables.
    """
    X, n = members.X, members.F.size
    record, idle = math.inf, 0
    while idle < PATIENCE * n and remaining(ledger) > leave:
        a, b, c = below(stream, n), below(stream, n), below(stream, n)
        scale = min(1.0, 2.0 * uniform(stream))
        for j in range(u.size):
            u[j] = X[a, j] + scale * (X[b, j] - X[c, j])
            if whole[j]:
                u[j] = np.rint(u[j])
                if uniform(stream) * u.size < 0.2:  # so that no value is lost for good
                    u[j] += 2 * below(stream, 2) - 1
            u[j] = min(max(u[j], ledger.lower[j]), ledger.upper[j])
        fitness = evaluate(ledger, u)
        i = _rival(members, fitness)
        if fitness <= members.F[i]:
            replace_member(members, i, u, fitness, ledger.v, ledger.tally.total)
        idle += 1
        if fitness + PROGRESS * abs(fitness) < record:
            record, idle = fitness, 0
