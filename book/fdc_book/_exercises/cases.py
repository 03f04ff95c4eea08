"""Checks for the chapter on the seven cases, and for its capstone."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from fdc import plain
from fdc._method.cases import CASES, Case, Rule
from fdc.problems.turbine import TURBINE
from fdc_book._exercises._runs import LOOP_SLIPS, follow, slipped
from fdc_book._exercises.scores import (
    SCORE_SLIPS,
    draw_population,
    hold_to_score,
    slipped_score,
)
from fdc_book._page_helpers.checks import Mistake, Model, close, exercise, expect

_RULES = (Rule("r2", "fdb", 2), Rule("r1", "fc", 1))


@exercise(
    hint="Generations count from 1, so the first rule has generations 1 to 4.",
    wrong=[
        Mistake([1, 1, 0, 0, 1], "Generations count from 1: divide t - 1, not t."),
        Mistake([0, 1, 2, 3, 24], "Those count epochs. Take the remainders on division by 3."),
        Mistake([1, 2, 3, 1, 1], "The rules are numbered from 0."),
    ],
)
def turns(answer: Sequence[int]) -> bool:
    generations = (4, 5, 12, 13, 100)
    rules = [(t - 1) // 4 % 3 for t in generations]
    return expect(answer, rules, parts=[f"generation {t}" for t in generations])


@exercise(
    hint="Find the chance that all seven fail.",
    wrong=[
        Mistake(0.15, "That is the chance for one run. One success in seven is enough."),
        Mistake(7 * 0.15, "Chances cannot be added here, since several runs may succeed."),
        Mistake(0.85**7, "That is the chance that all seven fail."),
    ],
)
def best_of_seven(answer: float) -> bool:
    return expect(answer, 1 - (1 - 0.15) ** 7, rate=True)


@exercise(
    hint="A case is Case([Rule(role, score, strategy), ...], epoch=..., pick=...).",
    wrong=[
        Mistake(Case(_RULES, 5), "Look again at the pick"),
        Mistake(Case(_RULES, 10, "roulette"), "the length of one turn"),
        Mistake(Case(_RULES[::-1], 5, "roulette"), "in the order of their turns"),
        Mistake(Case([Rule("r2", "fdb"), _RULES[1]], 5, "roulette"), "first rule's strategy"),
        Mistake(Case([Rule("r3", "fdb", 2), _RULES[1]], 5, "roulette"), "first rule's role"),
        Mistake(Case([_RULES[0], Rule("r1", "fdc")], 5, "roulette"), "second rule's score"),
    ],
)
def eighth(answer: Case) -> bool:
    assert isinstance(answer, Case), "The answer should be a Case."
    assert len(answer.rules) == 2, "It needs two rules."
    assert answer.rules != _RULES[::-1], "List the rules in the order of their turns."
    reminders = {
        "role": "the head is r1, the tail r2 and the base r3",
        "score": "FDB and FC are asked for",
        "strategy": "1 measures from the fittest, and 2 from one of the three fittest",
    }
    for which, given, wanted in zip(("first", "second"), answer.rules, _RULES, strict=True):
        for part, reminder in reminders.items():
            assert getattr(given, part) == getattr(wanted, part), (
                f"Look again at the {which} rule's {part}: {reminder}."
            )
    assert answer.epoch == 5, "The epoch is the length of one turn, in generations."
    assert answer.pick == "roulette", "Look again at the pick."
    assert answer == Case(_RULES, 5, "roulette"), "Leave the other settings as they are."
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


_CASE_SLIPS = LOOP_SLIPS | {
    "stale C": "Step 7 overwrites X[i] and F[i], but not C[i].",
    "turn": "The rules take their turns the wrong way round: count generations from 1.",
}


@exercise(
    hint="This is your AGDE, with my_vectors in step 3, and with C kept up to date.",
    wrong=[
        *(Mistake(slipped(slip, CASE7), says) for slip, says in _CASE_SLIPS.items()),
        Mistake(slipped(""), "never uses a guide"),
    ],
)
def case7(answer: Callable[..., Any]) -> bool:
    return follow(answer, "case7", _CASE_SLIPS)
