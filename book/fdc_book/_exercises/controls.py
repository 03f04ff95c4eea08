"""Checks for the chapter on the controls."""

from collections.abc import Sequence
from itertools import product

import pandas as pd

from fdc import CASES, Case, Rule
from fdc._solving.registry import get_method
from fdc_book._page_helpers.checks import Mistake, exercise


@exercise(
    hint="Start from the rules of fdc.CASES['case7'], and change only the score.",
    wrong=[
        Mistake(CASES["case7"], "Both rules should use the score 'fc'"),
        Mistake(CASES["case5"], "Keep Case 7's roles and strategies"),
        Mistake(
            Case([Rule("r1", "fdb"), Rule("r2", "fitness")]),
            "Both rules should use the score 'fc'",
        ),
    ],
)
def no_distance(answer: Case) -> bool:
    assert isinstance(answer, Case), "The answer should be an fdc.Case."
    rules = CASES["case7"].rules
    parts = [[(r.role, r.strategy) for r in own] for own in (answer.rules, rules)]
    assert parts[0] == parts[1], "Keep Case 7's roles and strategies, in their order."
    assert {r.score for r in answer.rules} == {"fc"}, "Both rules should use the score 'fc'."
    return answer == Case(Rule(r.role, "fc", r.strategy) for r in rules)


_ARMS = ["r2-fc-1 pick=roulette", "agde", "r2-fc-1 pick=uniform", "r2-fitness-1 pick=roulette"]


def _design(methods: Sequence[str] = _ARMS, problems: int = 6, runs: int = 10) -> pd.DataFrame:
    rows = product(range(problems), methods, range(runs), [1000])
    return pd.DataFrame(rows, columns=["problem", "method", "run", "max_evals"])


@exercise(
    hint="Run the proposal, its parent, and a version without each thing that is given credit.",
    wrong=[
        _design(_ARMS[1:]),
        _design([_ARMS[0], *_ARMS[2:]]),
        _design([*_ARMS[:2], "r1-fc-1 pick=uniform", _ARMS[3]]),
        _design([*_ARMS[:3], "r2-fitness-1"]),
        _design(["mine", "theirs"]),
        _design(problems=5),
        _design(runs=9),
        _design()[10:],
        _design().assign(max_evals=lambda d: 1 + d.method.eq("agde")),
    ],
)
def own_study(answer: pd.DataFrame) -> bool:
    assert isinstance(answer, pd.DataFrame), "Give the table that fdc.run_study returns."
    try:
        ran = [get_method(name)[1] for name in answer.method.unique()]
    except ValueError:
        raise AssertionError("Give the methods as a list, with no labels.") from None
    proposal, agde, _, no_term = (get_method(name)[1] for name in _ARMS)
    scores = "fitness", "fdb", "fc", "fdc"  # a uniform pick ignores them all
    random = [Case(free=["r2"]), *(Case([Rule("r2", s)], pick="uniform") for s in scores)]
    assert proposal in ran, "The study needs the proposal itself."
    assert agde in ran, "The claim of a gain needs AGDE as its control."
    assert any(case in ran for case in random), (
        "Is it the score? Add a random guide in the same role."
    )
    assert no_term in ran, (
        "Is it the constraints? Add the proposal without the constraint term, and change "
        "nothing else."
    )
    assert answer.problem.nunique() >= 6, "The signed-rank test needs at least six problems."
    counts = pd.crosstab(answer.problem, answer.method).to_numpy()
    assert counts.min() >= 10, "Make at least ten runs of every method on every problem."
    budgets = answer.groupby("problem").max_evals.nunique()
    assert budgets.max() == 1, "Give every method the same budget on each problem."
    return True
