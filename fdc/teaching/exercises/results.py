"""Checks for the chapter on AGDE with and without guides."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from fdc.teaching.checks import close, exercise


@exercise(hint="What is the chance that all three fail?", wrong=[0.6, 0.3, 0.504, 0.006])
def best_of_three(answer: float) -> bool:
    return close(answer, 0.496)


@exercise(
    hint="The test is one-sided, uses best_feasible, and gives a percentage.",
    wrong=[
        lambda r, tol: 100 * np.mean(abs(r.best_feasible - r.best_known) <= tol),
        lambda r, tol: 100 * np.mean(r.fun - r.best_known <= tol),
        lambda r, tol: np.mean(r.best_feasible - r.best_known <= tol),
    ],
)
def success_rate(answer: Callable[[pd.DataFrame, float], float]) -> bool:
    runs = pd.DataFrame(
        {"best_feasible": [0.5, 1.0, 1.05, np.inf], "best_known": 1.0, "fun": 0.0}
    )
    return close([answer(runs, 1e-8), answer(runs, 0.1)], [50, 75])
