"""`select_guide`: the paper's guide selection for any optimiser's population.

This file checks the arguments, and `fdc.plain` does the work. Neither needs more than NumPy.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fdc import plain
from fdc._method.cases import PICKS, checked_fallback, checked_score, checked_weights, has_terms
from fdc._method.own_scores import ScoreFunction
from fdc._utils import checks
from fdc._utils.arrays import Floats, Ints


class NoGuideError(ValueError):
    """No member of a population has finite values."""


def select_guide(
    X: ArrayLike,
    f: ArrayLike,
    g: ArrayLike | None = None,
    h: ArrayLike | None = None,
    *,
    score: str | ScoreFunction = "fdc",
    fallback: str | None = None,
    pick: str = "roulette",
    weights: Sequence[float] = (1, 1, 1),
    penalty: float | None = None,
    eq_tol: float = 1e-4,
    reference: int | None = None,
    size: int | tuple[int, ...] | None = None,
    rng: Any = None,
) -> Any:
    """Choose a member of a population to guide the search, and return its row number.

    Call it wherever your optimiser chooses a parent, a leader or a member to move towards. It
    favours members that are fit, that lie far from the fittest, and that break the constraints
    differently from the fittest. Those three merits are each scaled to run from 0 to 1, as
    normF, normD and normC, and added up into a score (Algorithms 1 and 2 of Ozkaya et al.,
    2023). It evaluates nothing, and changes none of your arrays.

    Parameters
    ----------
    X
        The population, of shape ``(n, dim)``, with a member in each row. Distances are
        Euclidean, so rescale any variables whose ranges differ widely.
    f
        The members' objective values, with no penalty added: a vector or a column. Lower is
        better.
    g, h
        The raw, signed values of the inequalities ``g <= 0`` and the equalities ``h = 0``, with
        a row for each member and a column for each constraint. A vector is one constraint.
        True and False are refused, since either might mean that a constraint is met.
    score
        The terms to add. ``"fdc"`` (fitness-distance-constraint) has all three, ``"fc"`` has
        normF and normC, ``"fdb"`` has normF and normD, and ``"fitness"`` has normF alone. Or
        pass a function of your own, ``score(X, F, C, b)``; see `Rule`.
    fallback
        The score of a member that breaks no constraint, ``"fitness"`` or ``"fdb"``: the paper's
        general selection method. With ``None``, such a member gets ``score`` without normC.
        Violations that add up to 1e-4 or less are overlooked here, as in Algorithm 1.
    pick
        ``"roulette"`` draws a member with a chance in proportion to its score. ``"best"`` takes
        the highest score, the first of equals. ``"uniform"`` ignores the scores: compare with
        it, to learn whether they help your optimiser.
    weights
        The factors on normF, normD and normC. None may be negative, nor all 0.
    penalty
        With a number, the fitness is ``f + penalty * (sum of violations)``, as in the paper.
        With ``None``, feasible members are ranked by ``f``, and the others come after them by
        their sum of violations (Deb, 2000). If there are both kinds, normF runs from 1 to 1/2
        over the first and from 1/2 to 0 over the second.
    eq_tol
        An equality holds when ``abs(h)`` is no larger than this.
    reference
        The row that distances are measured from. The default is the fittest member.
    size
        The number of guides to draw, or the shape of an array of them. The draws are
        independent, so a member may come more than once.
    rng
        A seed or a NumPy generator. In a loop, pass a generator: a seed repeats its draws.

    Returns
    -------
    int or numpy.ndarray
        A row number of ``X``, or an array of them if ``size`` is given.

    Raises
    ------
    ValueError
        If the shapes do not fit, an option is not allowed, or no member can be chosen.

    Notes
    -----
    A member with NaN, infinity or a masked value in its position, objective or violations is
    never chosen, and has no effect on the others' scores. If the rest are all equally fit, or
    the pick is roulette and they all score 0, the guide is drawn uniformly from them.

    Examples
    --------
    Member 0 is the fittest. Member 1 is far from it, and breaks a constraint that it meets.

    >>> X, f, g = [[0, 0], [3, 4], [0, 1]], [1, 3, 2], [[-1], [2], [0]]
    >>> select_guide(X, f, g, pick="best")
    1
    >>> select_guide(X, f, g, score="fitness", pick="best")
    0

    Their FDC scores are 1, 2 and 0.7, and roulette draws them in those proportions.

    >>> guides = select_guide(X, f, g, size=3700, rng=1)
    >>> np.bincount(guides).round(-2)
    array([1000, 2000,  700])
    """
    score, pick = checked_score(score), checks.one_of("pick", pick, PICKS)
    fallback, weights = (
        checked_fallback(fallback),
        checked_weights(weights, has_terms(score, fallback)),
    )
    penalty = None if penalty is None else checks.real_number("penalty", penalty, least=0.0)
    eq_tol = checks.real_number("eq_tol", eq_tol, least=0.0)
    shape, stream = _shape(size), plain.Stream(checks.seed(rng))

    with np.errstate(all="ignore"):  # the scores allow for NaN and infinity
        X, F, C = _population(X, f, g, h, penalty, eq_tol)
        b, sound = _reference(reference, F), np.isfinite(F)
        if not callable(score) and not 1e-100 < np.abs(X[sound]).max() < 1e300:
            X = _rescaled(X, sound)  # or the distances would round to 0, or overflow
        S = plain.switched_scores(X, F, C, score, b, fallback, weights, pick)
    guides = _pick_guides(S, F, pick, stream, math.prod(shape))
    return int(guides[0]) if size is None else guides.reshape(shape)


def _pick_guides(S: Floats, F: Floats, pick: str, stream: plain.Stream, count: int) -> Ints:
    """Draw what ``count`` calls of `plain.pick_guide` would, but read the scores only once."""
    sound, slots = np.isfinite(F), np.flatnonzero(S > 0)
    all_equal = F[sound].min() == F[sound].max()
    if pick == "uniform" or all_equal or (pick == "roulette" and not slots.size):
        guides: list[int] = []
        while len(guides) < count:
            if sound[drawn := stream.below(len(F))]:
                guides.append(drawn)
        return np.array(guides, np.int64)
    if pick == "best":
        return np.full(count, S.argmax(), np.int64)
    edges = np.cumsum(S[slots])
    balls = stream.uniforms(count) * edges[-1]
    return slots[np.searchsorted(edges[:-1], balls, side="right")].astype(np.int64)


def _population(
    X: Any, f: Any, g: Any, h: Any, penalty: float | None, eq_tol: float
) -> plain.Arrays:
    """Return the members' positions, fitness and violations, as `fdc.plain` takes them."""
    X = _floats("X", X)
    if X.ndim != 2 or X.size == 0:
        raise ValueError(
            f"X must have a row for each member and a column for each variable, not the shape "
            f"{X.shape}"
        )
    f, g, h = (_columns(name, v, len(X)) for name, v in {"f": f, "g": g, "h": h}.items())
    if f.shape[1] != 1:
        raise ValueError(f"f must hold one objective value for each member, not {f.shape[1]}")
    C = plain.violations(g.T, h.T, eq_tol).T
    if penalty is None:
        F = np.array([plain.feasible_first(f[i, 0], C[i]) for i in range(len(X))])
    else:
        F = np.array([plain.penalised(f[i, 0], C[i], penalty) for i in range(len(X))])
    F[~np.isfinite(X).all(axis=1)] = np.inf
    if penalty is None:
        F = _mend_extremes(X, f[:, 0], F, C)
    if not np.isfinite(F).any():
        raise NoGuideError(
            "no member can be a guide: each has NaN or infinity in its position, objective or "
            "violations"
        )
    return X, F, C


def _mend_extremes(X: Floats, f: Floats, F: Floats, C: Floats) -> Floats:
    """Return the fitness ``F``, or minus normF if `plain.feasible_first` has lost its order.

    That function keeps the order only of objectives below 5e99 and of total violations from
    1e-50 to 1e150. So values beyond those are first brought within them.
    """
    sound = np.isfinite(np.column_stack([X, f, C])).all(axis=1)
    feasible, broken = sound & ~C.any(axis=1), sound & C.any(axis=1)
    V = C.sum(axis=1)
    if (abs(f[feasible]) < 5e99).all() and ((V[broken] >= 1e-50) & (V[broken] <= 1e150)).all():
        return F
    f = np.where(feasible, _rescaled(f, feasible), 0.0)
    V = np.where(broken, np.maximum(1e100 * _rescaled(C, broken).sum(axis=1), 1e-50), 0.0)
    F = np.where(sound, list(map(plain.feasible_first, f, V[:, None])), np.inf)
    return np.where(sound, -plain.terms(X, F, V[:, None], int(F.argmin()))[0], np.inf)


def _rescaled(A: Floats, rows: Any) -> Floats:
    """Divide by a power of 2, which is exact, so that the largest in some rows is near 1."""
    return np.ldexp(A, -np.frexp(np.abs(A[rows]).max(initial=0.0))[1])


def _floats(name: str, values: Any) -> Floats:
    """Do what `checks.floats` does, but heed the masks in a list of masked rows too."""
    if isinstance(values, list | tuple) and any(map(np.ma.isMaskedArray, values)):
        values = [checks.floats(name, row) for row in values]
    return checks.floats(name, values)


def _has_booleans(values: Any) -> bool:
    if isinstance(values, np.ndarray) and values.dtype != object:
        return bool(values.dtype == bool)
    return any(isinstance(value, bool | np.bool_) for value in np.array(values, object).flat)


def _columns(name: str, values: Any, n: int) -> Floats:
    """Return ``values`` as a matrix with a row for each of ``n`` members."""
    matrix = _floats(name, [] if values is None else values)
    if name != "f" and _has_booleans(values):
        raise ValueError(
            f"{name} holds True or False, which could mean met or broken. Pass the "
            "constraints' values, or else np.where(met, 0.0, 1.0)"
        )
    if matrix.shape == (0,):
        return np.empty((n, 0))
    if matrix.ndim not in (1, 2) or len(matrix) != n:
        hint = "; perhaps it needs transposing" if matrix.shape[1:] == (n,) else ""
        raise ValueError(
            f"{name} must have a row for each of the {n} members of X, not the shape "
            f"{matrix.shape}{hint}"
        )
    return matrix if matrix.ndim == 2 else matrix[:, None]


def _reference(reference: int | None, F: Floats) -> int:
    if reference is None:
        return int(F.argmin())
    row = checks.whole_number("reference", reference, least=0)
    if row >= len(F):
        raise ValueError(f"reference must be a row from 0 to {len(F) - 1}, not {row}")
    if not np.isfinite(F[row]):
        raise ValueError(f"the reference, row {row}, holds NaN or infinity")
    return row


def _shape(size: int | tuple[int, ...] | None) -> list[int]:
    if size is None:
        return []
    lengths = size if isinstance(size, tuple | list) else [size]
    return [checks.whole_number("size", length, least=0) for length in lengths]
