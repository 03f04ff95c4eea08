"""Calling a score that a user has written, ``score(X, F, C, b)``, and checking its answer.

Both versions of the method come here, so this file needs only NumPy. `fdc.Rule` says what such
a function may expect.
"""

import contextlib
import inspect
import re
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from fdc._utils.arrays import Floats

ScoreFunction: TypeAlias = Callable[[Floats, Floats, Floats, int], Any]


def function_name(function: Any) -> str:
    """Name a function, or the one inside a ``partial``, in a single word."""
    function = getattr(function, "func", function)
    return re.sub(r"\W", "", getattr(function, "__name__", type(function).__name__))


def check_arguments(function: ScoreFunction) -> None:
    """Refuse a function that cannot be called with four arguments."""
    with contextlib.suppress(ValueError):  # not every function has a signature
        signature = inspect.signature(function)
        try:
            signature.bind("X", "F", "C", "b")
        except TypeError:
            raise TypeError(
                f"a score must take the arguments (X, F, C, b), but {function_name(function)} "
                f"takes ({', '.join(signature.parameters)})"
            ) from None


def call_score(
    function: ScoreFunction, X: Floats, F: Floats, C: Floats, b: int, roulette: bool = False
) -> Floats:
    """Show a function copies of the members of finite fitness. The others score ``-inf``."""
    sound, name = np.isfinite(F), f"the score {function_name(function)}"
    X, F, C = (np.ascontiguousarray(A[sound]) for A in (X, F, C))
    given = X.copy(), F.copy(), C.copy()
    try:
        with np.errstate(all="ignore"):  # a NaN that matters is reported below
            answer = function(*given, int(np.count_nonzero(sound[:b])))
    except Exception as error:
        error.add_note(f"This came from {name}, given X of shape {X.shape} and C of {C.shape}.")
        raise
    for letter, before, after in zip("XFC", (X, F, C), given, strict=True):
        if before.tobytes() != after.tobytes():
            raise ValueError(
                f"{name} wrote to {letter}, but its inputs are read-only: change a copy"
            )
    S = np.full(len(sound), -np.inf)
    S[sound] = _checked(name, answer, len(F), roulette)
    return S


def _checked(name: str, answer: Any, n: int, roulette: bool) -> Floats:
    S = np.asarray(answer)
    if S.dtype.kind not in "biuf":
        raise TypeError(f"{name} must return an array of real numbers, not {answer!r:.60}")
    if S.shape != (n,):
        raise ValueError(
            f"{name} must return one number for each of the {n} members that it was given: "
            f"an array of length {n}, not one of shape {S.shape}"
        )
    S = np.ma.filled(answer.astype(float), np.nan) if np.ma.isMA(answer) else S.astype(float)
    top = S.max()
    if np.isnan(top):
        raise ValueError(
            f"{name} returned NaN, perhaps from 0 / 0: all members may be feasible, or alike"
        )
    if np.isinf(top):
        whom = "a member, perhaps from dividing by 0" if top > 0 else "every member"
        raise ValueError(f"{name} returned an infinite score ({top}) for {whom}")
    if roulette and S.min() < 0:
        raise ValueError(
            f"{name} returned a negative score ({S.min():.3g}), which roulette cannot take as "
            "a chance: subtract the lowest score, or use pick='best'"
        )
    if roulette and top > np.finfo(float).max / (2 * n):
        raise ValueError(f"{name} returned scores too large for roulette to add: {top:.3g}")
    return S
