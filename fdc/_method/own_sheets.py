"""A user's own score in a compiled run. Skip this at first reading.

`fill_scores` fills the sheet first, which gives normF and any fallback's scores. The user's
scores are then written over it, by compiled code if the function is Numba's, or else from
Python. Compiled code only notices a fault. It leaves Python to repeat the call and explain.
"""

import math
import sys
import threading
from collections.abc import Callable
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numba
import numpy as np
from numba.core.errors import NumbaError
from numba.extending import is_jitted

from fdc._evaluation.constraints import EQ_TOL, INFEASIBLE, feasible_first
from fdc._method.own_scores import ScoreFunction, call_score
from fdc._method.population import Population, new_population, worst_member
from fdc._method.scores import NO_FALLBACK, NORM_F, ROULETTE, SCORE, new_sheet
from fdc._utils.arrays import Floats
from fdc._utils.fingerprint import UNKNOWN, fingerprint
from fdc._utils.hooks import HOOKS
from fdc._utils.jit import jit, noalloc
from fdc._utils.kernels import machine_address, with_index_checks

LARGEST = sys.float_info.max


class Request(NamedTuple):
    """A sheet that waits for a user's scores."""

    members: Population
    sheet: Floats
    reference: int
    dim: int  # the numbers of variables and of constraints, without the population's padding
    m: int
    fallback: int
    pick: int


def fill_from_python(function: ScoreFunction, request: Request) -> None:
    """Write a function's scores on the sheet, or raise an error that says what is wrong."""
    members, sheet, reference, dim, m, fallback, pick = request
    F, sound = members.F, np.isfinite(members.F)
    if _is_by_rules(members):
        F = np.where(sound, -sheet[NORM_F], math.inf)
    X, C = members.rows[:, :dim], members.C[:, :m]
    S = call_score(function, X, F, C, reference, pick == ROULETTE)
    np.copyto(sheet[SCORE], S, where=(members.total > EQ_TOL) | (fallback == NO_FALLBACK))


@noalloc
def _is_by_rules(members: Population) -> bool:
    """Tell whether the worst member's fitness is one that `feasible_first` gives a violator."""
    last = worst_member(members)
    return bool(INFEASIBLE <= members.F[last] == feasible_first(0.0, members.total[last]))


@noalloc
def _gather(request: Request, X: Floats, F: Floats, C: Floats) -> int:
    """Write the X, F and C that `fill_from_python` would show a function, and return b."""
    members, by_rules = request.members, _is_by_rules(request.members)
    row = b = 0
    for i in range(members.F.size):
        if members.F[i] < math.inf:
            for j in range(request.dim):
                X[row, j] = members.rows[i, j]
            for k in range(request.m):
                C[row, k] = members.C[i, k]
            F[row] = -request.sheet[NORM_F, i] if by_rules else members.F[i]
            b = row if i == request.reference else b
            row += 1
    return b


@jit
def _arguments(request: Request) -> tuple[Floats, Floats, Floats, int, Floats]:
    """Return X, F, C and b, and a block that holds those arrays in one row and then a copy."""
    n, dim, m = request.members.rank[worst_member(request.members)] + 1, request.dim, request.m
    block = np.empty((2, n * (dim + 1 + m)))
    given, end = block[0], n * dim
    X, F, C = given[:end].reshape(n, dim), given[end : end + n], given[end + n :].reshape(n, m)
    b = _gather(request, X, F, C)
    for k in range(given.size):
        block[1, k] = given[k]
    return X, F, C, b, block


@noalloc
def _enter(request: Request, block: Floats, S: Floats) -> bool:
    """Write the scores on the sheet, unless `call_score` would raise an error."""
    members, fault, low, top = request.members, False, math.inf, -math.inf
    for k in range(block.shape[1]):
        fault |= block[0, k] != block[1, k]
    for k in range(S.size):
        fault |= math.isnan(S[k])
        low, top = min(low, S[k]), max(top, S[k])
    if fault or math.isinf(top):
        return False
    if request.pick == ROULETTE and (low < 0.0 or top > LARGEST / (2 * S.size)):
        return False
    row = 0
    for i in range(members.F.size):
        if members.F[i] < math.inf:
            if request.fallback == NO_FALLBACK or members.total[i] > EQ_TOL:
                request.sheet[SCORE, i] = S[row]
            row += 1
    return True


def _filler(function: Any) -> Callable[[Request], bool]:
    """Return `fill_from_python` for Numba to compile. It says whether all went well."""

    def fill(request: Request) -> bool:
        X, F, C, b, block = _arguments(request)
        try:
            S = np.asarray(function(X, F, C, b))
        except Exception:
            return False
        return S.shape == F.shape and _enter(request, block, S * 1.0)

    return fill


class Prepared(NamedTuple):
    """A user's score, ready for a run."""

    function: ScoreFunction  # if it is Numba's, a copy with every index checked
    address: int = 0  # of its compiled `_filler`, if it has one
    code: Any = None  # kept, so that the address stays valid


_prepared: WeakKeyDictionary[Any, tuple[str, Prepared]] = WeakKeyDictionary()
_lock = threading.Lock()  # a study's threads wait for one of them to compile


def prepare(function: ScoreFunction) -> Prepared:
    """Compile a Numba score, and do so again if a global value that it reads has changed.

    Numba alone would keep the old value, and a study would store those runs under the new one.
    """
    if not is_jitted(function):
        return Prepared(function)
    with _lock:
        mark = fingerprint(function)
        mark = UNKNOWN if mark.startswith(UNKNOWN) else mark
        if function not in _prepared or _prepared[function][0] != mark:
            _prepared[function] = mark, _compile(with_index_checks(function, {}))
        return _prepared[function][1]


def _compile(function: ScoreFunction) -> Prepared:
    if "calls" not in HOOKS:
        return Prepared(function)
    example = Request(new_population(4, 2, 2), new_sheet(4), 0, 2, 2, 0, 0)
    code, arguments = numba.njit(_filler(function)), (numba.typeof(example),)
    try:
        code.compile(numba.boolean(*arguments))
    except NumbaError:  # the first call from Python will say why
        return Prepared(function)
    return Prepared(function, machine_address(code.overloads[arguments]), code)
