"""Show how a population is scored (Algorithm 1), with the solver's own compiled functions."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from fdc._method.cases import checked_fallback, checked_score, checked_weights, has_terms
from fdc._method.own_scores import ScoreFunction
from fdc._method.own_sheets import Request, fill_from_python
from fdc._method.population import new_population, set_members
from fdc._method.scores import (
    BEST,
    D_X,
    FALLBACKS,
    OWN,
    SCORE,
    SCORES,
    SHEET_ROWS,
    fill_distances,
    fill_scores,
    new_sheet,
)
from fdc._utils import checks
from fdc._utils.arrays import Floats

if TYPE_CHECKING:
    import pandas as pd


def distances(A: ArrayLike, reference: int) -> Floats:
    """Return the Euclidean distance of each row of ``A`` from the row ``reference``.

    With the population this is D_x (Eq. 7), and with its violations D_c (Eq. 8).

    Examples
    --------
    >>> distances([[0, 0], [3, 4], [0, 1]], reference=0)
    array([0., 5., 1.])
    """
    rows = checks.floats("A", A)
    if rows.ndim != 2:
        raise ValueError(f"A must be a matrix with a member in each row, not {rows.shape}")
    reference = _member(reference, len(rows))
    padded, out = new_population(len(rows), rows.shape[1], 0).X, np.empty(len(rows))
    padded[:, : rows.shape[1]] = rows
    fill_distances(padded, reference, out)
    return out


def guide_scores(
    X: ArrayLike,
    F: ArrayLike,
    C: ArrayLike,
    method: str | ScoreFunction = "fdc",
    reference: int | None = None,
    *,
    fallback: str | None = None,
    weights: Sequence[float] = (1, 1, 1),
) -> Floats:
    """Score every member of a population as a guide (Algorithm 1).

    Parameters
    ----------
    X
        The population, with a member in each row.
    F
        The members' fitness, where lower is better; see `Problem.fitness`. If that comes from
        a problem with no penalty, and only some members are feasible, their normF runs from 1
        down to 1/2 by objective, and the others' from 1/2 down to 0 by violation.
    C
        Their violations, with a column for each constraint; see `Problem.violations`.
    method
        ``"fdc"``, ``"fc"``, ``"fdb"`` or ``"fitness"``, or a function of your own; see `Rule`.
    reference
        The row that distances are measured from. The default is the fittest.
    fallback
        The score of a member that breaks no constraint; see `Rule`.
    weights
        The factors on normF, normD and normC.

    Returns
    -------
    numpy.ndarray
        One score for each member; higher is better. A member with NaN or infinity in any of
        its values scores ``-inf`` and leaves the other scores alone.

    Examples
    --------
    >>> X, F, C = [[0, 0], [3, 4], [0, 1]], [1, 3, 2], [[0], [2], [0]]
    >>> guide_scores(X, F, C)
    array([1. , 2. , 0.7])
    """
    return _sheet(X, F, C, method, reference, fallback, weights)[SCORE]


def score_table(
    X: ArrayLike,
    F: ArrayLike,
    C: ArrayLike,
    reference: int | None = None,
    *,
    fallback: str | None = None,
    weights: Sequence[float] = (1, 1, 1),
) -> "pd.DataFrame":
    """Show the working of `guide_scores`: distances, scaled terms and the three scores.

    ``normC`` is given for everyone, though it counts only for members that violate.
    ``fallback`` and ``weights`` change the scores, but not the terms beside them.

    Examples
    --------
    >>> score_table([[0, 0], [3, 4], [0, 1]], [1, 3, 2], [[0], [2], [0]])
       D_x  D_c  normF  normD  normC  FDB   FC  FDC
    0  0.0  0.0    1.0    0.0    0.0  1.0  1.0  1.0
    1  5.0  2.0    0.0    1.0    1.0  1.0  1.0  2.0
    2  1.0  0.0    0.5    0.2    0.0  0.7  0.5  0.7
    """
    import pandas as pd

    working = _sheet(X, F, C, "fdc", reference, fallback, weights)[D_X:SCORE]
    table = pd.DataFrame(working.T, columns=list(SHEET_ROWS[D_X:SCORE]))
    scores = {
        m.upper(): _sheet(X, F, C, m, reference, fallback, weights)[SCORE]
        for m in ("fdb", "fc", "fdc")
    }
    return table.assign(**scores)


def _member(reference: int, n: int) -> int:
    if checks.whole_number("reference", reference, least=0) >= n:
        raise ValueError(f"reference must be a row from 0 to {n - 1}, not {reference}")
    return int(reference)


def _sheet(
    X: ArrayLike,
    F: ArrayLike,
    C: ArrayLike,
    method: str | ScoreFunction,
    reference: int | None,
    fallback: str | None,
    weights: Sequence[float],
) -> Floats:
    method, second = checked_score(method), FALLBACKS[checked_fallback(fallback)]
    factors = checked_weights(weights, has_terms(method, fallback))
    X, F, C = checks.floats("X", X), checks.floats("F", F), checks.floats("C", C)
    if (X.ndim, F.ndim, C.ndim) != (2, 1, 2) or not len(X) == len(F) == len(C) > 0:
        raise ValueError(
            "X, F and C must have shapes (n, dim), (n,) and (n, m), with a row for each of "
            f"n > 0 members, not {X.shape}, {F.shape} and {C.shape}"
        )
    sound = np.isfinite(F) & np.isfinite(X).all(axis=1) & np.isfinite(C).all(axis=1)
    if (C[sound] < 0).any():
        raise ValueError("C must hold violations, which are never negative, not raw values")
    members = new_population(len(X), X.shape[1], C.shape[1])
    set_members(members, X, np.where(sound, F, np.inf), C)
    if reference is None:
        reference = int(members.order[0])
    elif not sound[_member(reference, len(F))]:
        raise ValueError(f"the reference, row {reference}, holds NaN or infinity")
    sheet = new_sheet(len(F))
    score = OWN if callable(method) else SCORES[method]
    fill_scores(members, score, int(reference), sheet, second, factors)
    if callable(method) and sound.any():
        sizes = X.shape[1], C.shape[1]
        fill_from_python(method, Request(members, sheet, int(reference), *sizes, second, BEST))
    return sheet
