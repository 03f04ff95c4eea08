"""Checks for the chapter on comparing optimisers."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from fdc_book._page_helpers.checks import Mistake, Model, close, exercise, expect


@exercise(
    hint="Put k = 9, n = 10 and z = 1.96 into the formula, once with each sign.",
    wrong=[
        Mistake([0.71, 1.09], "That is 0.9 ± 1.96 errors, which passes 1. Use Wilson's roots."),
        Mistake([0.71, 1.0], "That is 0.9 ± 1.96 errors, cut off at 1. Use Wilson's roots."),
        Mistake([0.98, 0.60], "Give the low end first."),
    ],
)
def nine_of_ten(answer: Sequence[float]) -> bool:
    z = 1.96  # the ends solve (0.9 - p)² = z² p (1 - p) / 10
    ends = np.sort(np.roots([1 + z**2 / 10, -1.8 - z**2 / 10, 0.81]))
    return expect(answer, ends, parts=["the low end", "the high end"], rate=True)


def _interval(a: Any, b: Any, rng: Any, tail: float = 0.025, size: int = 0) -> Any:
    rate_a, rate_b = (rng.choice(s, (2000, size or len(s))).mean(axis=1) for s in (a, b))
    return np.quantile(100 * (rate_a - rate_b), [tail, 1 - tail])


@exercise(
    hint="Resample each array, take each row's mean, subtract, and use np.quantile.",
    wrong=[
        Mistake(lambda a, b, rng: _interval(a, b, rng) / 100, "Multiply by 100"),
        Mistake(lambda a, b, rng: _interval(b, a, rng), "a minus b"),
        Mistake(lambda a, b, rng: _interval(a, b, rng, tail=0.05), "too narrow"),
        Mistake(lambda a, b, rng: _interval(a, b, rng, size=len(a)), "too narrow"),
        Mistake(lambda a, b, rng: _interval(a, b, rng, tail=0.0), "too wide"),
        Mistake(lambda a, b, rng: [100 * (a.mean() - b.mean())] * 2, "with replacement"),
    ],
)
def bootstrap(answer: Callable[..., Any]) -> bool:
    # With so many runs the bootstrap is close to the normal approximation.
    a, b = np.repeat([1, 0], [320, 80]), np.repeat([1, 0], [75, 75])
    gap, half = 30.0, 196 * np.sqrt(a.var() / len(a) + b.var() / len(b))
    ends = np.array([answer(a.copy(), b.copy(), np.random.default_rng(k)) for k in range(5)])
    assert ends.shape == (5, 2), "Return two numbers: the low end and the high end."
    low, high = ends.mean(axis=0)
    centre, width = (low + high) / 2, (high - low) / 2 / half
    assert not close(abs(centre), gap / 100, 0.1), "Multiply by 100, to get points."
    assert not close(centre, -gap, 0.1), "The sign is wrong: we want a minus b."
    assert close(centre, gap, 0.04), f"For 80% and 50% it is centred on {centre:.0f}, not 30."
    assert abs(width) > 0.01, "Every resample is the same. Draw with replacement."
    assert width > 0, "Give the low end first."
    assert width > 0.93, (
        "It is too narrow. Drop 2.5% at each end, and resample both arrays at their own length."
    )
    assert width < 1.07, (
        "It is too wide. Drop 2.5% at each end, and resample both arrays at their own length."
    )
    return True


@exercise(
    hint="Rank all seven errors together. How many choices of three ranks sum to no more?",
    wrong=[
        Mistake([7, 2 / 35, 11 / 12], "The test is two-sided, so double the count."),
        Mistake([7, 4 / 35, 1 / 12], "That is B's chance. The smaller error wins."),
        Mistake([9, 4 / 35, 11 / 12], "Add A's ranks, not its errors."),
    ],
)
def rank_sum(answer: Sequence[float]) -> bool:
    parts = ["the rank sum", "the p-value", "the chance of superiority"]
    return expect(answer, [1 + 2 + 4, 2 * 2 / 35, 11 / 12], parts=parts)


@exercise(
    hint="Sort them, multiply by 5, 4, 3, 2 and 1, and let none fall below an earlier one.",
    wrong=[
        Mistake([0.06, 0.02, 0.5, 0.08, 0.07], "Raise any that is below an earlier product."),
        Mistake([0.06, 0.02, 0.5, 0.08, 0.072], "Raise any that is below an earlier product."),
        Mistake([0.15, 0.02, 1, 0.1, 0.12], "Only the smallest is multiplied by 5."),
        Mistake([0.02, 0.08, 0.08, 0.08, 0.5], "Put them back in the question's order."),
    ],
)
def holm(answer: Sequence[float]) -> bool:
    parts = [f"the one for {p}" for p in (0.03, 0.004, 0.5, 0.02, 0.024)]
    return expect(answer, [4 * 0.02, 5 * 0.004, 0.5, 4 * 0.02, 4 * 0.02], parts=parts)


@exercise(
    hint="Rank by size alone. Then list every set of ranks whose sum is no more than yours.",
    wrong=[
        Mistake([3, 5 / 128], "The test is two-sided, so double the count."),
        Mistake([3, 8 / 128], "Count five patterns: did you miss no loss, or two losses?"),
        Mistake([7, 10 / 128], "Add the ranks of the losses, not their sizes."),
    ],
)
def signed_rank(answer: Sequence[float]) -> bool:
    return expect(answer, [1 + 2, 2 * 5 / 2**7], 3, ["the rank sum", "the p-value"])


def _mean_ranks(errors: Any, tie: float = 0.5) -> Any:
    own, other = errors[:, :, None], errors[:, None, :]
    return (1 + (other < own).sum(axis=2) + tie * ((other == own).sum(axis=2) - 1)).mean(axis=0)


@exercise(
    hint="Rank within each row, and then take the mean of each column.",
    wrong=[
        Mistake(lambda e: _mean_ranks(e) - 1, "start at 1"),
        Mistake(lambda e: _mean_ranks(e) + 0.5, "does not tie with itself"),
        Mistake(lambda e: _mean_ranks(-e), "smallest error"),
        Mistake(lambda e: _mean_ranks(e.T), "each column"),
        Mistake(lambda e: _mean_ranks(e, tie=0), "share the mean"),
        Mistake(lambda e: (e.argsort(1).argsort(1) + 1).mean(0), "share the mean"),
        Mistake(lambda e: (e.argsort(1) + 1).mean(0), "argsort"),
    ],
    model=Model(
        _mean_ranks,
        lambda rng: {"errors": rng.choice([0, 1e-9, 1, 2, 7], rng.integers(2, 6, 2))},
    ),
)
def mean_ranks(answer: Callable[[Any], Any]) -> bool:
    untied = np.array([[5.0, 1, 3], [90, 10, 20], [0.2, 0.1, 0.3], [7, 8, 4]])
    given, wanted = np.asarray(answer(untied.copy()), float), _mean_ranks(untied)
    assert given.shape == (3,), "Return one mean rank for each column."
    assert not close(given, wanted - 1), "Ranks start at 1, not 0."
    assert not close(given, wanted + 0.5), "A method does not tie with itself."
    assert not close(given, 4 - wanted), "Rank 1 goes to the smallest error."
    assert not close(given, untied.argsort(axis=1).mean(axis=0) + 1), (
        "argsort says which method has each rank, not which rank each method has."
    )
    assert close(given, wanted), f"For {untied.tolist()} it should give {wanted.tolist()}."
    tied = np.array([[0.0, 0, 2, 1], [3, 3, 3, 0]])
    assert close(answer(tied.copy()), _mean_ranks(tied)), (
        "Tied methods share the mean of their ranks: 0, 0, 2, 1 have the ranks 1.5, 1.5, 4, 3."
    )
    return True


_WIDE = "An interval can include zero and still be too wide to call the effect small."
_HARM = "A large loss matters as much as a large gain."


def _judge(low: float, high: float, margin: float) -> str:
    if -margin < low and high < margin:
        return "small"
    return "matters" if low > margin or high < -margin else "unknown"


def _draw_interval(rng: np.random.Generator) -> dict[str, float]:
    low, high = sorted(rng.choice(np.arange(-9.0, 10), 2, replace=False))
    return {"low": low, "high": high, "margin": rng.integers(1, 7) + 0.5}  # never on an end


@exercise(
    hint="Compare both ends of the interval with -margin and with margin.",
    wrong=[
        Mistake(lambda low, high, margin: "small" if low < 0 < high else "matters", _WIDE),
        Mistake(lambda low, high, margin: "small" if high < margin else "unknown", _HARM),
    ],
    model=Model(_judge, _draw_interval),
)
def judge(answer: Callable[[float, float, float], str]) -> bool:
    assert answer(-20, 20, 5) != "small", _WIDE
    assert answer(-9, -6, 5) == "matters", _HARM
    known = {(1, 3): "small", (-2, 3): "small", (6, 9): "matters", (-20, 20): "unknown"}
    for (low, high), verdict in (known | {(2, 8): "unknown", (-8, 2): "unknown"}).items():
        assert answer(low, high, 5) == verdict, f"Try {low} to {high}, with a margin of 5."
    return answer(6, 9, 10) == "small"
