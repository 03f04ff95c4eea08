"""Retired checks: no chapter sets these, but a released notebook may still call them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from fdc import plain
from fdc._evaluation.problem import Problem
from fdc._method.cases import CASES, Case, Rule
from fdc._utils.arrays import Floats
from fdc.problems import get_problem
from fdc.problems.turbine import TURBINE
from fdc_book._exercises import controls
from fdc_book._exercises.scores import (
    SCORE_SLIPS,
    draw_population,
    hold_to_score,
    slipped_score,
)
from fdc_book._page_helpers.checks import Mistake, Model, close, exercise, expect

if TYPE_CHECKING:  # the exercises that do not need it can then be checked in the page
    pass


no_distance = controls.no_distance  # under a second name


@exercise(
    hint="Rank within each block. The two zeros share ranks 1 and 2.",
    wrong=[
        Mistake([2, 4 / 3, 7 / 3], "Tied results share the mean of their ranks."),
        Mistake([11 / 3, 5 / 3, 3], "Those are the mean errors. Rank them first."),
        Mistake([6.5, 4.5, 7], "Those are the sums of the ranks. Take their means."),
    ],
)
def friedman_scores(answer: Sequence[float]) -> bool:
    return expect(answer, [13 / 6, 1.5, 7 / 3], parts=["A", "B", "C"])


@exercise(
    hint="On each problem, what is the chance that all seven runs fail?",
    wrong=[
        Mistake(1 - 0.9**7, "You averaged the problems first. Work out each, then average."),
        Mistake(1 - 0.8**7, "That is the first problem alone. The second counts as 0."),
        Mistake(0.7, "Chances do not add: seven runs can all fail."),
    ],
)
def seven_starts(answer: float) -> bool:
    return expect(answer, (1 - 0.8**7) / 2, rate=True)


_ESCAPED = "A constraint that is NaN has passed for satisfied."
_NAN = "Return np.inf, not NaN, so that the point loses every comparison."
_SLACK = "A constraint with room to spare adds 0, not a negative amount."


@exercise(
    hint="Test np.isnan(g).any() first, then add up np.maximum(g, 0).",
    wrong=[
        Mistake(lambda g: np.fmax(g, 0).sum(), _ESCAPED),
        Mistake(lambda g: np.maximum(g, 0).sum(), _NAN),
        Mistake(lambda g: np.inf if np.isnan(g).any() else g.sum(), _SLACK),
    ],
    model=Model(
        lambda g: np.inf if np.isnan(g).any() else np.maximum(g, 0).sum(),
        lambda rng: {"g": rng.choice([-2, 0, 5e-5, 0.5, 3, np.nan], rng.integers(1, 5))},
    ),
)
def total_violation(answer: Callable[[Any], float]) -> bool:
    broken, sound = answer(np.array([1.0, np.nan])), answer(np.array([2.0, -1.0, 0.5]))
    assert not np.isnan(broken), _NAN
    assert broken == np.inf, _ESCAPED
    assert not close(sound, 1.5), _SLACK
    return close(sound, 2.5)


@exercise(
    hint="Find the violation that makes the mean of all 32 equal to 1.",
    wrong=[
        Mistake(1, "That is the limit on the mean, not on one constraint."),
        Mistake(31, "The mean is over all 32 constraints, the broken one included."),
    ],
)
def hidden(answer: float) -> bool:
    return expect(answer, 32)


@exercise(
    hint="Count the sequences of 8 tosses with 7 or 8 heads, then double.",
    wrong=[
        Mistake(9 / 256, "That is one direction only. B could have won as lopsidedly."),
        Mistake(1 / 16, "Count the splits of eight to none as well."),
    ],
)
def sign_test(answer: float) -> bool:
    return expect(answer, 18 / 256, places=3, rate=True)


def _means(gains: Floats, rng: np.random.Generator) -> Floats:
    return rng.choice(gains, (2000, len(gains))).mean(axis=1)


@exercise(
    hint="Draw len(gains) values with replacement, take their mean, and repeat 2,000 times.",
    wrong=[
        Mistake(lambda gains, rng: np.quantile(gains, [0.025, 0.975]), "too wide"),
        Mistake(lambda gains, rng: np.quantile(_means(gains, rng), [0.05, 0.95]), "too narrow"),
    ],
)
def interval(answer: Callable[[Floats, np.random.Generator], Sequence[float]]) -> bool:
    gains = np.linspace(0, 100, 40)
    margin = 1.96 * gains.std() / np.sqrt(gains.size)
    low, high = answer(gains, np.random.default_rng(0))
    assert high - low < 2 * margin + 1.8, (
        "It is too wide. Take quantiles of the resamples' means."
    )
    assert high - low > 2 * margin - 1.8, "It is too narrow. Leave 2.5% outside at each end."
    return close([low, high], [50 - margin, 50 + margin], 0, 0.9)


@exercise(
    hint="What is the chance that all three fail?",
    wrong=[
        Mistake(0.6, "Adding the chances counts twice the times when two methods succeed."),
        Mistake(0.3, "That is the best method alone. The others sometimes rescue it."),
        Mistake(0.504, "That is the chance that all three fail."),
        Mistake(0.006, "That is the chance that all three succeed, and one is enough."),
    ],
)
def best_of_three(answer: float) -> bool:
    return expect(answer, 0.496, places=3, rate=True)


@exercise(
    hint="Every trial is the corner once u_j / t is at most l_j, for all three variables.",
    wrong=[
        Mistake(6, "That settles the second variable only. All three must be on their bounds."),
        Mistake(8, "The first variable is still free then."),
        Mistake(41, "A range that ends exactly on the bound is already clipped to it."),
    ],
)
def coa_corner(answer: int) -> bool:
    spring = get_problem("P7")
    return expect(answer, np.ceil(np.max(spring.upper / spring.lower)), 0)


def _box_only(problem: Problem, shift: float) -> Problem:
    return problem.replace(lower=problem.lower + shift, upper=problem.upper + shift)


def _wrong_way(problem: Problem, shift: float) -> Problem:
    return _box_only(problem, shift).replace(kernel=lambda x, c: problem.kernel(x + shift, c))


@exercise(
    hint="Add the shift to both bounds, and take it off x before the old kernel sees it.",
    wrong=[
        Mistake(lambda problem, shift: problem, "The box is not in the right place."),
        Mistake(_box_only, "The box is right"),
        Mistake(_wrong_way, "The box is right"),
    ],
)
def translate(answer: Callable[[Problem, float], Problem]) -> bool:
    beam = get_problem("P8")
    moved = answer(beam, 3.0)
    box = [beam.lower + 3.0, beam.upper + 3.0]
    assert close([moved.lower, moved.upper], box), "The box is not in the right place."
    X = np.random.default_rng(0).uniform(beam.lower, beam.upper, (20, beam.dim))
    same = close(moved.fitness(X + 3.0), beam.fitness(X))
    assert same, "The box is right, but x + shift should have the fitness that x had."
    return True


CASE7 = CASES["case7"]
_ODD, _EVEN = CASE7.rules


@exercise(
    hint="Add normF, normD (for FDC only) and normC (for members that violate only).",
    wrong=[
        *(Mistake(slipped_score(slip), says) for slip, says in SCORE_SLIPS.items()),
        Mistake(lambda X, F, C, score: slipped_score("")(X, F, C), "FC has no normD"),
    ],
    model=Model(
        lambda X, F, C, score: plain.scores(X, F, C, score, F.argmin()),
        lambda rng: draw_population(rng) | {"score": str(rng.choice(["fdc", "fc"]))},
    ),
)
def scores(answer: Callable[..., Any]) -> bool:
    hold_to_score(lambda X, F, C: answer(X, F, C, "fdc"), "fdc")
    return hold_to_score(lambda X, F, C: answer(X, F, C, "fc"), "fc")


def _vectors(*rules: Rule) -> Callable[..., Any]:
    case = Case(rules)
    return lambda t, X, F, C, stream: plain.choose_vectors(case, t, 0, X, F, C, stream)


def _lowest(t: int, X: Any, F: Any, C: Any, stream: plain.Stream) -> list[int]:
    r = plain.draw_vectors(F, stream)
    r[(t - 1) % 2] = int(plain.scores(X, F, C, "fdc" if t % 2 else "fc", F.argmin()).argmin())
    return r


_VECTOR_SLIPS = [
    Mistake(_vectors(), "Those are AGDE's members: put the guide in the place of one."),
    Mistake(_vectors(_EVEN, _ODD), "The turns are swapped: generation 1 guides the head."),
    Mistake(_vectors(_ODD), "The second rule never gets its turn."),
    Mistake(_vectors(_EVEN), "The first rule never gets its turn."),
    Mistake(_vectors(Rule("r1", "fc"), Rule("r2", "fdc")), "The two scores are swapped."),
    Mistake(_vectors(_ODD, Rule("r2", "fdc")), "In even generations the score is FC."),
    Mistake(_vectors(_ODD, Rule("r3", "fc")), "The tail is r2, not r3."),
    Mistake(_lowest, "The guide has the highest score, not the lowest."),
]


@exercise(
    hint="Call plain.draw_vectors once, then replace r1 if t is odd and r2 if it is even.",
    wrong=_VECTOR_SLIPS,
)
def vectors(answer: Callable[..., Any]) -> bool:
    populations = [plain.first_population(TURBINE, 20, plain.Stream(t)) for t in range(1, 9)]

    def choices(choose: Callable[..., Any]) -> list[Any]:
        made = []
        for t, population in enumerate(populations, start=1):
            stream = plain.Stream(t)
            r = choose(t, *(A.copy() for A in population), stream)
            assert np.shape(r) == (3,), "Return three row numbers: r1, r2 and r3."
            made.append([*r, stream.uniform()])  # the next draw shows how many were used
        return made

    given, wanted = choices(answer), choices(_vectors(_ODD, _EVEN))
    if close(given, wanted):
        return True
    for slip in _VECTOR_SLIPS:
        assert not close(given, choices(slip.answer)), slip.says
    for t, (chosen, correct) in enumerate(zip(given, wanted, strict=True), start=1):
        assert chosen[3] == correct[3], "Call plain.draw_vectors once, and draw nothing else."
        for k, role in enumerate(["head r1", "tail r2", "base r3"]):
            should = "be the guide (does part 1 pass?)" if k == (t - 1) % 2 else "stay as drawn"
            assert chosen[k] == correct[k], f"In generation {t}, the {role} should {should}."
    return True


@exercise(
    hint="Set CD = 1.36 with k = 11, square both sides, and solve for N.",
    wrong=[
        Mistake(123, "With 123 the critical difference is still just above the gap. Round up."),
        Mistake(53, "Square q / 1.36."),
    ],
)
def problems_needed(answer: int) -> bool:
    return expect(answer, np.ceil(11 * 12 / 6 * (3.22 / 1.36) ** 2), places=0)
