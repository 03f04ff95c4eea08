"""Checks for the chapter on whether the paper's results replicate."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from fdc._utils.arrays import Floats
from fdc_book._page_helpers.checks import Mistake, Model, close, exercise, expect

if TYPE_CHECKING:  # the exercises that do not need it can then be checked in the page
    import pandas as pd


def _runs(rng: np.random.Generator) -> dict[str, object]:
    import pandas as pd

    errors = rng.choice([-1, 0, 0.25, 0.5, 2, np.inf], rng.integers(2, 7))
    known = rng.choice([-20.0, 0, 30], errors.size)
    runs = pd.DataFrame({"best_feasible": known + errors, "best_known": known, "fun": 0.0})
    return {"runs": runs, "tolerance": rng.choice([0.125, 0.5, 1])}


@exercise(
    hint="The test is one-sided, uses best_feasible, and gives a percentage.",
    wrong=[
        Mistake(
            lambda r, tol: 100 * np.mean(abs(r.best_feasible - r.best_known) <= tol),
            "below the best known value is a success too",
        ),
        Mistake(
            lambda r, tol: 100 * np.mean(r.fun - r.best_known <= tol),
            "no feasible point is never a success",
        ),
        Mistake(lambda r, tol: np.mean(r.best_feasible - r.best_known <= tol), "percentage"),
        Mistake(
            lambda r, tol: 100 * np.mean(r.best_feasible - r.best_known <= 1e-8),
            "Use the tolerance",
        ),
    ],
    model=Model(
        lambda runs, tolerance: (
            100 * np.mean(runs.best_feasible - runs.best_known <= tolerance)
        ),
        _runs,
    ),
)
def success_rate(answer: Callable[[pd.DataFrame, float], float]) -> bool:
    import pandas as pd

    runs = pd.DataFrame(
        {"best_feasible": [0.5, 1.0, 1.05, np.inf], "best_known": 1.0, "fun": 0.0}
    )
    strict, loose = answer(runs, 1e-8), answer(runs, 0.1)
    assert not close(loose, 100), "A run with no feasible point is never a success."
    assert not close(strict, 25), (
        "A feasible value below the best known value is a success too."
    )
    assert not close(strict, loose), "Use the tolerance that is passed in."
    return expect([strict, loose], [50, 75], parts=["a strict tolerance", "a loose one"])


def _ranks(rng: np.random.Generator) -> dict[str, object]:
    while True:  # until no two methods tie
        ranks = rng.integers(4, 13, rng.integers([3, 2], 6)) / 4
        k = int(rng.integers(len(ranks)))
        if len(set(np.delete(ranks, k, 0).sum(axis=0))) == ranks.shape[1]:
            return {"ranks": ranks, "k": k}


@exercise(
    hint="np.delete(ranks, k, axis=0) drops a row.",
    wrong=[
        Mistake(lambda r, k: r.mean(axis=0).argmin(), "Leave out row k"),
        Mistake(lambda r, k: np.delete(r, k, 0).mean(axis=0).argmax(), "lowest mean rank"),
        Mistake(lambda r, k: np.delete(r, k, 0).mean(axis=0).min(), "not its mean rank"),
    ],
    model=Model(lambda ranks, k: np.delete(ranks, k, 0).mean(axis=0).argmin(), _ranks),
)
def first_without(answer: Callable[[Floats, int], int]) -> bool:
    ranks = np.array([[3.0, 1.0, 2.0], [3.0, 1.6, 1.4], [2.9, 1.7, 1.4], [3.0, 1.5, 1.5]])
    found = [answer(ranks.copy(), k) for k in range(4)]
    assert all(k in (0, 1, 2) for k in found), "Return the column's number, not its mean rank."
    assert found != [0] * 4, "The best method has the lowest mean rank."
    assert found != [1] * 4, "Leave out row k before you take the means."
    return found == [2, 1, 1, 1]


@exercise(
    hint="Compare every value of a with every value of b; np.subtract.outer helps.",
    wrong=[
        Mistake(lambda a, b: np.mean(np.subtract.outer(a, b) < 0), "A tie counts half"),
        Mistake(lambda a, b: np.mean(a < b) + np.mean(a == b) / 2, "every value of b"),
        Mistake(lambda a, b: np.mean(np.sign(np.subtract.outer(a, b)) + 1) / 2, "is lower"),
    ],
    model=Model(
        lambda a, b: np.mean(1 - np.sign(np.subtract.outer(a, b))) / 2,
        lambda rng: {name: rng.choice(np.arange(5.0), rng.integers(2, 7)) for name in "ab"},
    ),
)
def effect_size(answer: Callable[[Floats, Floats], float]) -> bool:
    found = answer(np.array([0.0, 1.0, 4.0]), np.array([1.0, 2.0, 3.0]))
    assert not close(found, 5 / 9), "A tie counts half."
    assert not close(found, 2 / 3), "Pair each value of a with every value of b."
    assert not close(found, 3.5 / 9), "Count the pairs in which a's error is lower, not higher."
    return expect(found, 5.5 / 9)
