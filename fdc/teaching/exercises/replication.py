"""Checks for the chapter on the paper's claims."""

from fdc import CASES, Case, Rule
from fdc.teaching.checks import close, exercise


@exercise(hint="Solve 1.96 * sqrt(0.5 / n) = 0.05 for n.", wrong=[384, 200, 19.6])
def runs_needed(answer: float) -> bool:
    return close(answer, 768.3, rtol=0.01)


@exercise(
    hint="Start from the rules of fdc.CASES['case7'], and change only the score.",
    wrong=[CASES["case7"], CASES["case5"], Case([Rule("r1", "fdb"), Rule("r2", "fitness")])],
)
def no_distance(answer: Case) -> bool:
    return answer == Case(Rule(r.role, "fc", r.strategy) for r in CASES["case7"].rules)
