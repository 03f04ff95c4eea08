"""Checks for the chapter on handling constraints."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from fdc_book._page_helpers.checks import Mistake, Model, close, exercise, expect


@exercise(
    hint="Put (5, 1) into the three gradients. The top row of the balance gives the first.",
    wrong=[
        Mistake([7.5, 6.5], "Those are the optimum's. Find the gradients at (5, 1)."),
        Mistake([-12.5, -9.5], "Check the signs: the three terms must add up to zero."),
        Mistake([12.5, 2], "The forest pushes southwards too, with 0.6 times its multiplier."),
        Mistake([1.25, 9.5], "Remember that g1 is divided by 10."),
    ],
)
def trap_prices(answer: Sequence[float]) -> bool:
    walls = np.array([[-0.8, 0.6], [0, -1]])  # the gradients of g1 and g2
    parts = ["the forest's", "the flight path's"]
    return expect(answer, np.linalg.solve(walls.T, [-10, -2]), 1, parts)


@exercise(
    hint="Take the methods one at a time, and compare each trial with the target alone.",
    wrong=[
        Mistake({"penalty": [3], "rules": [1], "epsilon": [0, 3]}, "a tie goes to the trial"),
        Mistake({"penalty": [1, 3], "rules": [1, 3], "epsilon": [0, 3]}, "smaller violation"),
        Mistake(
            {"penalty": [1, 3], "rules": [1], "epsilon": [0, 1, 3]}, "only the objective counts"
        ),
        Mistake({"penalty": [1, 3], "rules": [1], "epsilon": [0, 2, 3]}, "beyond it loses"),
    ],
)
def duels(answer: Mapping[str, Sequence[int]]) -> bool:
    f, V = np.array([12, 30, 5, 19]), np.array([0.4, 0, 0.6, 0.105])
    methods = {
        "penalty": (f + 100 * V <= 30, "compare f + 100 V, and a tie goes to the trial"),
        "rules": (V < 0.1, "the smaller violation wins, whatever the objectives"),
        "epsilon": (
            (V <= 0.5) & (f <= 20),
            "within the ε level only the objective counts, and a trial beyond it loses",
        ),
    }
    assert isinstance(answer, Mapping), "Keep the dictionary, with a list for each method."
    for name, (won, advice) in methods.items():
        assert name in answer, f"There is no list for {name!r}."
        given = answer[name] if np.iterable(answer[name]) else [answer[name]]
        right = set(given) == set(np.flatnonzero(won))
        assert right, f"Look again at {name!r}: {advice}."
    return True


@exercise(
    hint="Below x = 1 the function is x² + (λ + 2 (1 - x))² / 4. Set its derivative to zero.",
    wrong=[
        Mistake([0.5, 0.75, 0.875], "Those are the values of x. Give λ."),
        Mistake([1, 0.5, 0.25], "Those are the changes in λ. Add each to the last value."),
        Mistake([0, 1, 1.5], "Give λ after each update, not before it."),
        Mistake([1, 2, 3], "Find x afresh in each round: it moves when λ does."),
    ],
)
def learn_price(answer: Sequence[float]) -> bool:
    prices = [0.0]
    for _ in range(3):
        x = (prices[-1] + 2) / 4
        prices.append(prices[-1] + 2 * (1 - x))
    return expect(answer, prices[1:], parts=["round 1", "round 2", "round 3"])


def _newton(z: Any, sign: int = 1, power: int = 2, floor: float = 0.0) -> Any:
    g, slope = (25 - np.sum((z - [1, 4]) ** 2)) / 10, ([1, 4] - z) / 5
    return z - sign * max(g, floor) * slope / np.linalg.norm(slope) ** power


@exercise(
    hint="The gradient of g1 is (1 - x1, 4 - x2) / 5. From (5, 4) you should reach (6.125, 4).",
    wrong=[
        Mistake(lambda z: _newton(z, sign=-1), "deeper into the forest"),
        Mistake(lambda z: _newton(z, power=1), "square of the gradient's length"),
        Mistake(lambda z: _newton(z, floor=-np.inf), "must stay"),
        Mistake(lambda z: _newton(z) - z, "not the step"),
    ],
    model=Model(_newton, lambda rng: {"z": rng.integers(-4, 9, 2) + 0.5}),
)
def repair_step(answer: Callable[[Any], Any]) -> bool:
    for z in np.array([[5.0, 4], [-2, 2], [2, 7]]):
        given = answer(z.copy())
        assert not close(given, _newton(z) - z), "Return the new site, not the step."
        assert not close(given, _newton(z, sign=-1)), "That steps deeper into the forest."
        assert not close(given, _newton(z, power=1)), (
            "Divide by the square of the gradient's length."
        )
        assert close(given, _newton(z)), f"It is wrong for the site {z.tolist()}."
    assert close(answer(np.array([7.0, 9])), [7, 9]), "A site outside the forest must stay put."
    return True
