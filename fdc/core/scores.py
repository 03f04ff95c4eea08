"""Algorithm 1: score every member of a population, and pick a guide.

``X`` holds a member in each row, ``F`` their fitness and ``C`` their violations. The inner
loops run over members, so they are quickest when ``X`` and ``C`` are stored column by column.
"""

import math

from fdc.core.arrays import Floats
from fdc.core.constraints import EQ_TOL
from fdc.core.jit import inline, lean
from fdc.core.stream import Stream, below, uniform

# A score is normF plus the terms named here, so FDC is FDB and FC together.
FITNESS, FDB, FC, FDC = 0, 1, 2, 3
SCORES = {"fitness": FITNESS, "fdb": FDB, "fc": FC, "fdc": FDC}

BEST, ROULETTE, UNIFORM = 0, 1, 2
PICKS = {"best": BEST, "roulette": ROULETTE, "uniform": UNIFORM}

# The rows of a score sheet. It has a column for each member.
D_X, D_C, NORM_F, NORM_D, NORM_C, SCORE = range(6)
SHEET_ROWS = ("D_x", "D_c", "normF", "normD", "normC", "score")


@lean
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


@lean
def fill_scaled(values: Floats, F: Floats, sign: float, out: Floats) -> None:
    """Scale ``sign * values`` to [0, 1] over the members whose fitness is finite.

    If those values are all equal, everyone gets 0.
    """
    low, high = math.inf, -math.inf
    for i in range(F.size):
        if F[i] < math.inf:
            low, high = min(low, sign * values[i]), max(high, sign * values[i])
    span = 0.5 * high - 0.5 * low  # halves, whose difference cannot overflow
    for i in range(F.size):
        scaled = (0.5 * sign * values[i] - 0.5 * low) / span
        out[i] = scaled if F[i] < math.inf and 0.0 < span < math.inf else 0.0


@lean
def fill_scores(
    X: Floats, F: Floats, C: Floats, total: Floats, score: int, reference: int, sheet: Floats
) -> None:
    """Algorithm 1: fill a score sheet. ``total[i]`` is the sum of row ``i`` of ``C``."""
    normF, normD, normC, S = sheet[NORM_F], sheet[NORM_D], sheet[NORM_C], sheet[SCORE]
    fill_scaled(F, F, -1.0, normF)  # line 8: the best member gets 1
    if score & FDB:
        fill_distances(X, reference, sheet[D_X])  # line 4
        fill_scaled(sheet[D_X], F, 1.0, normD)  # line 8
    if score & FC:
        fill_distances(C, reference, sheet[D_C])  # line 5
        fill_scaled(sheet[D_C], F, 1.0, normC)  # line 8
    for i in range(F.size):
        s = normF[i]
        if score & FDB:
            s += normD[i]
        if score & FC and total[i] > EQ_TOL:  # lines 12 and 18: only if i violates
            s += normC[i]
        S[i] = s if F[i] < math.inf else -math.inf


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
    ball, guide = uniform(stream) * wheel, 0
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
