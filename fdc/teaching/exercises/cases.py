"""Checks for the chapter on the seven cases."""

from collections.abc import Sequence

from fdc.core.agde import rule_index
from fdc.core.cases import Case, Rule
from fdc.teaching.checks import close, exercise

_RULES = (Rule("r2", "fdb", 2), Rule("r1", "fc", 1))


@exercise(
    hint="Generations count from 1, so the first rule has generations 1 to 4.",
    wrong=[[1, 1, 0, 0, 1], [0, 1, 2, 3, 24], [1, 2, 3, 1, 1]],
)
def turns(answer: Sequence[int]) -> bool:
    return close(answer, [rule_index(t, 4, 3) for t in (4, 5, 12, 13, 100)])


@exercise(hint="Find the chance that all seven fail.", wrong=[0.15, 7 * 0.15, 0.85**7])
def best_of_seven(answer: float) -> bool:
    return close(answer, 1 - (1 - 0.15) ** 7, 0, 6e-3)


@exercise(
    hint="The head is r1 and the tail is r2. Strategy 2 uses the three fittest.",
    wrong=[
        Case(_RULES, 5),
        Case(_RULES, 10, "roulette"),
        Case(_RULES[::-1], 5, "roulette"),
        Case([Rule("r2", "fdb", 1), _RULES[1]], 5, "roulette"),
    ],
)
def eighth(answer: Case) -> bool:
    assert isinstance(answer, Case), "The answer should be an fdc.Case."
    assert answer.rules == _RULES, "Look again at the rules and their order."
    return answer == Case(_RULES, 5, "roulette")
