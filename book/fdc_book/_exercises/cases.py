"""Checks for the chapter on the seven cases, and for its capstone."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from fdc import plain
from fdc._method.cases import CASES, Case, Rule, case_from_name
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


_FDC_AGDE = "case3 pick=roulette"


def _scores_with(slip: str) -> Callable[..., Any]:
    """Return the FDC score, with one slip whenever ``b`` is the fittest member."""

    def scores(X: Any, F: Any, C: Any, b: int) -> Any:
        return slipped_score(slip)(X, F, C) if b == F.argmin() else _scores(X, F, C, b)

    return scores


def _scores(X: Any, F: Any, C: Any, b: int) -> Any:
    return plain.scores(X, F, C, "fdc", b)


def _with_reference(rng: np.random.Generator) -> dict[str, Any]:
    return draw_population(rng) | {"b": int(rng.integers(3))}


_FROM_B = "Measure both distances from member b, which is not always the fittest."


@exercise(
    hint="Add normF, normD and, for members that violate, normC.",
    wrong=[
        *(Mistake(_scores_with(slip), says) for slip, says in SCORE_SLIPS.items()),
        Mistake(lambda X, F, C, b: _scores(X, F, C, F.argmin()), _FROM_B),
    ],
    model=Model(_scores, _with_reference),
)
def fdc_scores(answer: Callable[..., Any]) -> bool:
    hold_to_score(lambda X, F, C: answer(X, F, C, int(F.argmin())), "fdc")
    X, F, C = plain.first_population(TURBINE, 8, plain.Stream(0))
    b = int(F.argmax())
    assert close(answer(X.copy(), F.copy(), C.copy(), b), _scores(X, F, C, b)), _FROM_B
    return True


def _vectors_with(slip: str) -> Callable[..., Any]:
    """Return step 3 of FDC-AGDE with one slip. With ``""`` it has none."""

    def vectors(X: Any, F: Any, C: Any, stream: plain.Stream) -> list[int]:
        r = plain.draw_vectors(F, stream)
        if slip == "no guide":
            return r
        if slip != "same head":
            r[0] = stream.choice(np.argsort(F, kind="stable")[:3])
        S = _scores(X, F, C, F.argmin() if slip == "fittest" else r[0])
        guide = plain.pick_guide(S, F, "best" if slip == "highest" else "roulette", stream)
        r[{"head": 0, "base": 2}.get(slip, 1)] = guide
        return r

    return vectors


_VECTOR_SLIPS = {
    "no guide": "Those are AGDE's members: draw the head again, and make a guide the tail.",
    "same head": "Draw the head again, from the three fittest.",
    "fittest": "The reference is the new head, which is not always the fittest member.",
    "highest": "Draw the guide by roulette. It need not have the highest score.",
    "head": "The guide is the tail, r2, not the head.",
    "base": "The guide is the tail, r2, not the base.",
}


@exercise(
    hint="Call plain.draw_vectors, then stream.choice, then stream.uniform, once each.",
    wrong=[Mistake(_vectors_with(slip), says) for slip, says in _VECTOR_SLIPS.items()],
)
def fdc_vectors(answer: Callable[..., Any]) -> bool:
    populations = [plain.first_population(TURBINE, 20, plain.Stream(k)) for k in range(30)]

    def choices(choose: Callable[..., Any]) -> Any:
        made = []
        for k, population in enumerate(populations):
            stream = plain.Stream(k)
            r = choose(*(A.copy() for A in population), stream)
            assert np.shape(r) == (3,), "Return three row numbers: r1, r2 and r3."
            made.append([*r, stream.uniform()])  # the next draw shows how many were used
        return np.array(made, float)

    given = choices(answer)
    for slip, says in _VECTOR_SLIPS.items():
        assert not close(given, choices(_vectors_with(slip))), says
    head, tail, base, draws = (given == choices(_vectors_with(""))).all(axis=0)
    assert base, "Call plain.draw_vectors first, and keep its base, r3."
    assert head, "Draw the head from the three fittest, listed from the fittest down."
    assert draws, "After the head, draw just one number, for the roulette."
    assert tail, "The tail is not the guide. If part 1 passes, look at the roulette."
    return True


_GUIDED_SLIPS = LOOP_SLIPS | {"stale C": "Step 7 overwrites X[i] and F[i], but not C[i]."}


@exercise(
    hint="This is your AGDE, with my_vectors in step 3, and with C kept up to date.",
    wrong=[
        *(
            Mistake(slipped(slip, case_from_name(_FDC_AGDE)), says)
            for slip, says in _GUIDED_SLIPS.items()
        ),
        Mistake(slipped(""), "never uses a guide"),
    ],
)
def fdc_agde(answer: Callable[..., Any]) -> bool:
    return follow(answer, _FDC_AGDE, _GUIDED_SLIPS)


_CASE_SLIPS = _GUIDED_SLIPS | {
    "turn": "The rules take their turns the wrong way round: count generations from 1.",
}


@exercise(
    hint="Draw as AGDE does. Then replace r1 if t is odd, and r2 if it is even.",
    wrong=[
        *(Mistake(slipped(slip, CASES["case7"]), says) for slip, says in _CASE_SLIPS.items()),
        Mistake(slipped(""), "never uses a guide"),
    ],
)
def case7(answer: Callable[..., Any]) -> bool:
    return follow(answer, "case7", _CASE_SLIPS)
