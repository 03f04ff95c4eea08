"""Checks for the chapter on compiling the method."""

from collections.abc import Callable
from typing import Any

import numpy as np

from fdc_book._page_helpers.checks import Mistake, close, exercise, expect


@exercise(
    hint="Call the whole run's time 1. How much of it is left afterwards?",
    wrong=[
        Mistake(40, "The other 60% of the time has not shrunk at all."),
        Mistake(0.604, "That is the share of the time that is left. Take its reciprocal."),
        Mistake(2.46, "It is the 40% that shrinks, and the 60% that stays."),
    ],
)
def one_part(answer: float) -> bool:
    return expect(answer, 1 / (0.6 + 0.4 / 100))


def _entries_read(answer: Callable[[Any, Any], object], C: Any) -> list[float]:
    """Return the entries of `C` in the order in which `answer` first reads them."""
    read = []

    class Watched(np.ndarray):
        def __getitem__(self, index: Any) -> Any:
            entry = super().__getitem__(index)
            if np.ndim(entry) == 0:
                read.append(float(entry))
            return entry

    getattr(answer, "py_func", answer)(C.view(Watched), np.zeros(len(C)))
    return list(dict.fromkeys(read))


def _by_rows(C: Any, out: Any) -> None:
    for i in range(len(C)):
        out[i] = sum(C[i, k] for k in range(C.shape[1]))


@exercise(
    hint="Set out to zero. Then loop over the columns, and inside that over the rows.",
    wrong=[
        Mistake(lambda C, out: C.sum(axis=1), "Write into out"),
        Mistake(lambda C, out: np.add(out, C.sum(axis=1), out=out), "to zero first"),
        Mistake(lambda C, out: np.copyto(out, C[:, -1]), "sum of row"),
        Mistake(lambda C, out: np.copyto(out, C.sum(axis=1)), "with loops"),
        Mistake(_by_rows, "innermost"),
    ],
    returns=False,
)
def fill_totals(answer: Callable[[Any, Any], object]) -> bool:
    rng = np.random.default_rng(0)
    for shape in [(5, 3), (2, 4)]:
        C = np.asfortranarray(rng.choice(np.arange(10.0, 99), shape, replace=False))
        out = np.full(shape[0], 7.0)
        totals = C.sum(axis=1)
        answer(C, out)
        assert (out != 7).any(), "Write into out, with out[i] = ..., rather than a new array."
        assert not close(out, totals + 7), (
            "out arrives holding old values: set it to zero first."
        )
        assert close(out, totals, 1e-9), (
            f"out[i] should be the sum of row i. For {C.tolist()} it holds {out.tolist()}."
        )
        read = _entries_read(answer, C)
        assert len(read) == C.size, (
            "The totals are right. Now find them with loops, from C[i, k]."
        )
        assert read == C.ravel("F").tolist(), "The loop over the members should be innermost."
    return True
