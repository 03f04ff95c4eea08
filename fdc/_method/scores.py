"""Algorithm 1: score every member of a population, and pick a guide.

``X`` holds a member in each row, ``F`` their fitness and ``C`` their violations. The inner
loops run over members, so that the processor can take several members at a time.

Nothing here needs AGDE. Any compiled optimiser can choose a guide with ``members`` from
`new_population` and a ``sheet`` from `new_sheet`::

    set_members(members, X, F, C)
    fill_scores(members, FDC, members.order[0], sheet)
    guide = pick_guide(members, sheet[SCORE], ROULETTE, stream)
"""

import math

import numpy as np

from fdc._evaluation.constraints import EQ_TOL, INFEASIBLE, feasible_first
from fdc._method.cases import EQUAL_WEIGHTS, Weights
from fdc._method.population import Population, worst_fitness, worst_member
from fdc._utils.arrays import Floats
from fdc._utils.jit import inline, noalloc
from fdc._utils.stream import Stream, below, uniform

# A score's code has a bit for each term that it adds to normF: FDB's for normD, and FC's for
# normC. So ``score & FDB`` asks whether a score has normD, and FDC has both bits.
FITNESS, FDB, FC, FDC = 0, 1, 2, 3
SCORES = {"fitness": FITNESS, "fdb": FDB, "fc": FC, "fdc": FDC}
OWN = 4  # a user's function, which has neither bit
NO_FALLBACK = -1
FALLBACKS = {None: NO_FALLBACK, "fitness": FITNESS, "fdb": FDB}

BEST, ROULETTE, UNIFORM = 0, 1, 2
PICKS = {"best": BEST, "roulette": ROULETTE, "uniform": UNIFORM}

# A score sheet is a matrix that holds the working of Algorithm 1. It has a column for each
# member, and these rows. GAIN is half a member's lead in fitness over the worst.
GAIN, D_X, D_C, NORM_F, NORM_D, NORM_C, SCORE = range(7)
SHEET_ROWS = ("gain", "D_x", "D_c", "normF", "normD", "normC", "score")


def new_sheet(n: int) -> Floats:
    """Make a score sheet for ``n`` members."""
    return np.zeros((len(SHEET_ROWS), n))


@noalloc
def fill_distances(A: Floats, reference: int, out: Floats) -> None:
    """Write the Euclidean distance of each row of ``A`` from one of them (Eq. 7 and 8)."""
    n = out.size
    for i in range(n):
        out[i] = 0.0
    for j in range(A.shape[1]):
        origin = A[reference, j]
        for i in range(n):
            out[i] += (A[i, j] - origin) ** 2
    overflowed = False
    for i in range(n):
        out[i] = math.sqrt(out[i])
        overflowed |= out[i] == math.inf
    if overflowed:  # rare: start again, without squaring
        for i in range(n):
            out[i] = 0.0
            for j in range(A.shape[1]):
                out[i] = math.hypot(out[i], A[i, j] - A[reference, j])


@inline
def largest(values: Floats, F: Floats) -> float:
    """Return the largest of some non-negative values, over the members of finite fitness."""
    # Non-negative floats are in the same order as their bits, read as integers, and the
    # compiler can compare several integers at a time.
    bits, top = values.view(np.int64), 0
    for i in range(F.size):
        top = max(top, bits[i] if F[i] < math.inf else 0)
    return np.int64(top).view(np.float64)


@noalloc
def fill_scaled(values: Floats, F: Floats, out: Floats) -> float:
    """Divide some non-negative gaps by the largest, so that they run up to 1.

    Members whose fitness is not finite take no part. If there is no gap, everyone gets 0.
    Return the largest gap, which is called the span.
    """
    top = largest(values, F)
    for i in range(F.size):
        out[i] = values[i] / top if F[i] < math.inf and 0.0 < top < math.inf else 0.0
    return top


@noalloc
def fill_split_scale(F: Floats, best: float, worst: float, out: Floats) -> None:
    """Write normF for a run with no penalty, while only some of its members are feasible.

    The fitness of `feasible_first` leaps by 1e100 or more between the two kinds of member, and
    on one scale all the feasible ones would tie. So they are scaled by their objective from 1
    down to 1/2, and the others by their violation from 1/2 down to 0.
    """
    cost_span, violation_span = 0.0, worst - INFEASIBLE
    for i in range(F.size):
        if F[i] < INFEASIBLE:
            cost_span = max(cost_span, F[i] - best)
    for i in range(F.size):
        if F[i] < INFEASIBLE:
            top, gap, span = 1.0, F[i] - best, cost_span
        else:
            top, gap, span = 0.5, F[i] - INFEASIBLE, violation_span
        if F[i] < math.inf:
            out[i] = top - gap / span / 2 if span > 0.0 else top


@inline
def member_weights(violates: bool, score: int, fallback: int, weights: Weights) -> Weights:
    """Algorithm 2: return a member's factors on the three terms, with 0 for any it lacks."""
    if not violates:
        score = score & ~FC if fallback == NO_FALLBACK else fallback
    return weights[0], weights[1] if score & FDB else 0.0, weights[2] if score & FC else 0.0


@noalloc
def fill_scores(
    members: Population,
    score: int,
    reference: int,
    sheet: Floats,
    fallback: int = NO_FALLBACK,
    weights: Weights = EQUAL_WEIGHTS,
) -> tuple[float, float]:
    """Algorithm 1: fill a score sheet, with distances from the member ``reference``.

    Return the spans of the two distances, or 0 for one that the score leaves out.
    """
    X, F, C, total = members.X, members.F, members.C, members.total
    normF, normD, normC, S = sheet[NORM_F], sheet[NORM_D], sheet[NORM_C], sheet[SCORE]
    gain, last = sheet[GAIN], worst_member(members)
    best, worst = F[members.order[0]], F[last]
    for i in range(F.size):
        gain[i] = 0.5 * worst - 0.5 * F[i]  # in halves, which cannot overflow
    fill_scaled(gain, F, normF)  # line 8: the best member gets 1
    if best < INFEASIBLE <= worst and worst == feasible_first(0.0, total[last]):
        fill_split_scale(F, best, worst, normF)
    span_x = span_c = 0.0
    if score & FDB or fallback == FDB:
        fill_distances(X, reference, sheet[D_X])  # line 4
        span_x = fill_scaled(sheet[D_X], F, normD)  # line 8
    if score & FC:
        fill_distances(C, reference, sheet[D_C])  # line 5
        span_c = fill_scaled(sheet[D_C], F, normC)  # line 8
    if_violates = member_weights(True, score, fallback, weights)
    otherwise = member_weights(False, score, fallback, weights)
    for i in range(F.size):
        w = if_violates if total[i] > EQ_TOL else otherwise  # lines 12 and 18
        s = w[0] * normF[i] + w[1] * normD[i] + w[2] * normC[i]
        S[i] = s if F[i] < math.inf else -math.inf
    return span_x, span_c


@inline
def highest(S: Floats) -> int:
    """Return the member with the highest score, the first of equals (line 25)."""
    guide, top = 0, S[0]
    for i in range(1, S.size):
        if S[i] > top:
            guide, top = i, S[i]
    return guide


@inline
def roulette(S: Floats, stream: Stream) -> int:
    """Draw a member with a chance in proportion to its score (line 25's other reading)."""
    wheel = 0.0
    for i in range(S.size):
        wheel += max(S[i], 0.0)
    return landing(S, uniform(stream) * wheel)


@inline
def landing(S: Floats, ball: float) -> int:
    """Return the member in whose slot the ball stops, after it has rolled ``ball`` far."""
    guide = 0
    for i in range(S.size):
        if S[i] > 0.0:
            ball, guide = ball - S[i], i
            if ball < 0.0:
                break
    return guide


@inline
def anyone(F: Floats, stream: Stream) -> int:
    """Draw any member whose fitness is finite. There must be one."""
    while True:
        guide = below(stream, F.size)
        if F[guide] < math.inf:
            return guide


@inline
def ignores_scores(members: Population, pick: int) -> bool:
    """Tell whether the guide is drawn uniformly: by choice, or as all are equally fit."""
    return pick == UNIFORM or members.F[members.order[0]] == worst_fitness(members)


@noalloc
def pick_guide(members: Population, S: Floats, pick: int, stream: Stream) -> int:
    """Pick a guide by the scores ``S``. Some member must have a finite fitness."""
    if ignores_scores(members, pick) or (pick == ROULETTE and S[highest(S)] <= 0.0):
        return anyone(members.F, stream)
    return highest(S) if pick == BEST else roulette(S, stream)
