"""The three small plans that came before `planned`, each judged by the rule that it stated."""

import pandas as pd

from fdc._method.cases import CASES
from fdc.report import across, stats
from fdc_book.replication import causes, hosts
from fdc_book.replication.experiments import (
    Experiments,
    held_out_problems,
    without_constraint_term,
)

_HELD_OUT = {
    "Case 5 beats AGDE": ("case5", "agde"),
    "Case 7 beats AGDE": ("case7", "agde"),
    "The best of seven, sharing one budget, beats AGDE": ("fdc-agde", "agde"),
    "The constraint term helps Case 7": ("case7", without_constraint_term(CASES["case7"]).name),
    "Case 7 beats a random guide": ("case7", "case7 pick=uniform"),
}


def verdicts(experiments: Experiments) -> pd.DataFrame:
    """Return a row for each planned comparison, in percentage points.

    ``planned`` is the verdict by the interval alone, as each plan had it. ``later`` is that of
    `across.judge`, whose signed-rank test gives ``p``.
    """
    problems, rows = held_out_problems(), []

    def add(plan: str, claim: str, gain: stats.Estimate, each: pd.Series, bar: float) -> None:
        later, planned = across.judge(each - bar), across.INCONCLUSIVE
        if gain.above(bar) or gain.below(bar):
            planned = across.SUPPORTED if gain.above(bar) else across.CONTRADICTED
        rows.append((plan, claim, *gain, planned, later.p, later.verdict))

    methods = dict.fromkeys(name for pair in _HELD_OUT.values() for name in pair)
    runs = experiments.study([*methods], problems=problems, until_solved=True)
    for claim, (a, b) in _HELD_OUT.items():
        each = across.differences(runs, a, b)
        add("A", claim, across.judge(each).gain, each, 0)

    named = {name: causes.METHODS[name] for a, b, _ in causes.PREDICTIONS for name in (a, b)}
    runs = experiments.study(named, problems=problems, until_solved=True)
    for a, b, bar, gain, _ in causes.judge_predictions(runs).itertuples(index=False):
        verb = f"is within {-bar:.0f} points of, or above," if bar else "beats"
        claim = f"{causes.title(a)} {verb} {causes.title(b)}"
        add("B", claim[0].upper() + claim[1:], gain, across.differences(runs, a, b), bar)

    runs = hosts.study(experiments)
    chances = hosts.estimates(runs)
    for host in hosts.HOSTS:
        gain = stats.Estimate(*(200 * chance - 100 for chance in chances[host, "plain"]))
        each = pd.Series(hosts.differences(runs, host, "plain"))
        add("C", f"FDC guides improve {host}", gain, each, 0)
    columns = ["plan", "claim", "difference", "low", "high", "planned", "p", "later"]
    return pd.DataFrame(rows, columns=columns)
