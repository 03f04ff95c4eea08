"""What a score of your own costs, and a generation of guides from `fdc.select_guide`."""

from collections.abc import Iterator
from typing import Any

import numba
import numpy as np

import fdc
from benchmarks.timing import Work, microseconds, ours
from fdc._utils.arrays import Floats
from fdc.problems import PAPER

BUDGET = 10_000


def whole_arrays(X: Floats, F: Floats, C: Floats, b: int) -> Floats:
    """FDC as one would first write it, with no thought for speed."""
    gain = F.max() - F
    D_x = np.sqrt(((X - X[b]) ** 2).sum(axis=1))
    D_c = np.sqrt(((C - C[b]) ** 2).sum(axis=1))
    S = gain / gain.max() + D_x / max(D_x.max(), 1e-300)
    return np.asarray(S + D_c / max(D_c.max(), 1e-300) * (C.sum(axis=1) > 1e-4))


@numba.njit
def _scaled_distances(A: Floats, b: int) -> Floats:
    D = np.empty(len(A))
    for i in range(len(A)):
        squares = 0.0
        for j in range(A.shape[1]):
            squares += (A[i, j] - A[b, j]) ** 2
        D[i] = np.sqrt(squares)
    return np.asarray(D / max(D.max(), 1e-300))


@numba.njit
def loops(X: Floats, F: Floats, C: Floats, b: int) -> Floats:
    """FDC in loops, which make fewer temporary arrays."""
    gain, normC = F.max() - F, _scaled_distances(C, b)
    S: Floats = gain / gain.max() + _scaled_distances(X, b)
    for i in range(len(S)):
        if C[i].sum() > 1e-4:
            S[i] += normC[i]
    return S


def own_score() -> Iterator[dict[str, Any]]:
    """Time Case 3 by roulette with FDC as a function, as a multiple of the built-in's time."""
    compiled: dict[str, Any] = {
        "compiled loops": loops,
        "compiled arrays": numba.njit(whole_arrays),
    }
    trials = [(name, compiled) for name in PAPER] + [("P8", {"plain Python": whole_arrays})]
    for name, scores in trials:
        cases = (_case3(score) for score in ("fdc", *scores.values()))
        built_in, *own = microseconds(*(ours(name, case, BUDGET) for case in cases))
        for kind, time in zip(scores, own, strict=True):
            yield {"problem": name, "written as": kind, "µs": time, "ratio": time / built_in}


def _case3(score: Any) -> fdc.Case:
    return fdc.Case([fdc.Rule("r2", score, strategy=2)], pick="roulette")


def roulette() -> Iterator[dict[str, Any]]:
    """Time one call that draws a guide for every member."""

    def generation(n: int) -> Work:
        def work(seed: int) -> int:
            rng = np.random.default_rng(seed)
            X, f, g = rng.random((n, 10)), rng.random(n), rng.normal(-2, 1, (n, 5))
            fdc.select_guide(X, f, g, size=n, rng=seed)
            return 1

        return work

    sizes = 1000, 10_000
    times = microseconds(*map(generation, sizes))
    for n, time in zip(sizes, times, strict=True):
        yield {"members": n, "milliseconds": time / 1000, "ratio": time / times[0]}
