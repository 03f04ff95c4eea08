"""The paper's claims and our controls, each as a difference that `across.judge` can weigh.

The results are judged for FDC-AGDE, which is Case 3 by roulette with one budget, and again for
the best of seven, by the highest score with seven budgets.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

from fdc._runs import summarise
from fdc._solving.registry import FDC_AGDE, RIVALS
from fdc.report import across, stats
from fdc_book import paper
from fdc_book.paper import tables
from fdc_book.paper.names import COMPETITORS, ONE_CASE, in_the_paper
from fdc_book.replication import controls, hosts, hypothesis
from fdc_book.replication.causes import FDB_AGDE
from fdc_book.replication.experiments import Experiments

ONE, SEVEN = "FDC-AGDE", "Best of seven"
ADAPTIVE = ("lshade-spacma", "madde")
SWARMS = tuple(name for name in RIVALS if name not in ADAPTIVE)
_ORDER = [across.CONTRADICTED, across.INCONCLUSIVE, across.SUPPORTED]

#: For each of the paper's claims, the label of the section that shows its evidence.
EVIDENCE = {
    "Lower errors than AGDE": "tab-paper-5",
    "More successes than AGDE": "sec-results-gain",
    "Feasible more often than AGDE": "sec-table6-rates",
    "Feasible sooner than AGDE": "fig-paper-3",
    "Lower errors than each swarm method": "tab-paper-5",
    "Lower errors than LSHADE-SPACMA and MadDE": "tab-paper-5",
    "More successes than every rival": "sec-comparison-rates",
    "The constraint term adds diversity": "sec-term-diversity",
    "The term finds feasible designs sooner": "sec-term-hypothesis",
    "The vector adds more diversity than the sum": "sec-term-diversity",
    "The vector finds them sooner than the sum": "sec-term-diversity",
    "The dynamic strategy adds successes": "sec-term-switch",
    "FDC guides improve another optimiser": "sec-own-optimiser-claim",
}


class Claim(NamedTuple):
    """One claim under one reading, and the evidence for it."""

    claim: str
    reading: str
    found: across.Judgement


def judge(experiments: Experiments) -> list[Claim]:
    """Judge the paper's results, its explanation, and our controls."""
    reported = from_the_papers_study(*studies(experiments))
    return reported + from_the_hypothesis(experiments) + from_our_controls(experiments)


def studies(experiments: Experiments) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the paper's study, and the runs of `ONE_CASE` to set beside it."""
    return experiments.paper(), controls.one_case(experiments)


def from_the_papers_study(study: pd.DataFrame, one_case: pd.DataFrame) -> list[Claim]:
    """Judge what the paper reports of FDC-AGDE. The runs need their histories."""
    readings = {ONE: tables.with_reading(study, one_case), SEVEN: study}
    return [
        Claim(claim, reading, found)
        for reading, runs in readings.items()
        for claim, found in results(runs).items()
    ]


def results(study: pd.DataFrame) -> dict[str, across.Judgement]:
    """Judge the paper's results, from a study with one reading of FDC-AGDE."""
    pair = study[study.method.isin([FDC_AGDE.name, "agde"])]
    histories = zip(pair.history_nfev, pair.history_violation, strict=True)
    # As in the paper's Fig. 3, the time at which the best member first violates nothing.
    times = [np.min(n, where=np.equal(mv, 0), initial=np.inf) for n, mv in histories]
    race = pair.assign(evals_to_feasible=times)
    return {
        "Lower errors than AGDE": beats(study, ["agde"], "lower error"),
        "More successes than AGDE": beats(study, ["agde"]),
        "Feasible more often than AGDE": beats(study, ["agde"], "feasibility"),
        "Feasible sooner than AGDE": beats(race, ["agde"], "feasible sooner"),
        "Lower errors than each swarm method": beats(study, SWARMS, "lower error"),
        "Lower errors than LSHADE-SPACMA and MadDE": beats(study, ADAPTIVE, "lower error"),
        "More successes than every rival": beats(study, COMPETITORS),
    }


def from_the_hypothesis(experiments: Experiments) -> list[Claim]:
    """Judge the paper's explanation, and its claim about other optimisers.

    Each claim's ``reading`` names the optimiser in which it is tested.
    """
    tested = hypothesis.evidence(experiments).query("a == 'violations'")
    tests = {
        "The constraint term adds diversity": ("distance", "no term"),
        "The term finds feasible designs sooner": ("lead", "no term"),
        "The vector adds more diversity than the sum": ("distance", "sum"),
        "The vector finds them sooner than the sum": ("lead", "sum"),
    }
    found = []
    for claim, (measure, control) in tests.items():
        rows = tested[(tested.measure == measure) & (tested.b == control)]
        for host, chances in zip(rows.host, rows.chances, strict=True):
            reading = ONE if hypothesis.HOSTS[host].name == ONE_CASE else host
            found.append(Claim(claim, reading, across.judge(200 * chances - 100)))
    dynamic = beats(
        hypothesis.switching(experiments), ["violations, off"], method="violations, on"
    )
    found.append(Claim("The dynamic strategy adds successes", "Case 7", dynamic))
    runs = hosts.study(experiments)
    for host in hosts.HOSTS:
        gain = across.judge(hosts.differences(runs, host, "plain"))
        found.append(Claim("FDC guides improve another optimiser", host, gain))
    return found


def from_our_controls(experiments: Experiments) -> list[Claim]:
    """Judge our controls, at equal budgets and by the success rate."""
    eleven, twenty = controls.headline(experiments).values()
    eleven = pd.concat([eleven, experiments.study([FDB_AGDE], until_solved=True)])
    seven = controls.seven_budgets(experiments)
    _, _, no_term, uniform, _, _ = controls.HEADLINE.values()
    rivals = {
        "Beats AGDE at equal cost": ("agde", "agde"),
        "The constraint term helps": (no_term, "no term"),
        "The score beats a random guide": (uniform, "random guide"),
        "Beats classic DE at equal cost": ("de", "de"),
    }
    found = []
    for claim, (of_one, of_seven) in rivals.items():
        found.append(Claim(claim, ONE, beats(eleven, [of_one], method=ONE_CASE)))
        found.append(Claim(claim, SEVEN, beats(seven, [of_seven])))
    return [
        *found,
        Claim("Beats FDB-AGDE", ONE, beats(eleven, [FDB_AGDE.name], method=ONE_CASE)),
        Claim("Beats AGDE on held-out problems", ONE, beats(twenty, ["agde"], method=ONE_CASE)),
    ]


def beats(
    runs: pd.DataFrame,
    rivals: Iterable[str],
    measure: str = "success",
    method: str = FDC_AGDE.name,
) -> across.Judgement:
    """Judge whether a method beats every one of its rivals, by its weakest contest."""
    contests = []
    for rival in rivals:
        pair = runs[runs.method.isin([method, rival])]
        contests.append(across.judge(across.differences(pair, method, rival, measure)))
    return min(contests, key=lambda found: (_ORDER.index(found.verdict), found.gain.value))


def evidence(found: across.Judgement) -> str:
    """Write a difference, its interval, and the numbers of problems won and lost.

    >>> evidence(across.judge([10, 10, 10]))
    '+10 (+10 to +10); 3–0'
    """
    return f"{found.gain:+z.0f}; {found.wins}–{found.losses}"


def as_numbers(found: Iterable[across.Judgement]) -> pd.DataFrame:
    """Set judgements out with a row for each, and one number in each cell."""
    columns = ["difference", "low", "high", "wins", "losses", "p", "verdict"]
    return pd.DataFrame([(*each.gain, *each[1:]) for each in found], columns=columns)


def against_each(runs: pd.DataFrame, method: str) -> pd.DataFrame:
    """List each method's success rate, and judge whether ``method`` beats it."""
    rows = []
    for name, own in runs.groupby("method", sort=False):
        row = {"Method": name, "Success (%)": f"{100 * own.solved.mean():.0f}"}
        if name != method:
            found = beats(runs, [str(name)], method=method)
            row |= {"Difference": evidence(found), "Verdict": found.verdict}
        rows.append(row)
    return pd.DataFrame(rows)


def as_table(claims: Iterable[Claim]) -> pd.DataFrame:
    """Set claims out in a list, with a row for each claim under each reading."""
    rows = [(f"{c.claim} ({c.reading})", c.found.verdict, evidence(c.found)) for c in claims]
    return pd.DataFrame(rows, columns=["Claim", "Verdict", "We find"])


def by_optimiser(claims: Iterable[Claim]) -> pd.DataFrame:
    """Set out the claims of `from_the_hypothesis`."""
    rows = [(c.claim, c.reading, evidence(c.found), c.found.verdict) for c in claims]
    table = pd.DataFrame(rows, columns=["Claim", "Tested in", "Difference", "Verdict"])
    return table.assign(Claim=table.Claim.mask(table.Claim.duplicated(), ""))


def side_by_side(claims: Iterable[Claim]) -> pd.DataFrame:
    """Set claims out with a row for each, and a column for each reading."""
    rows: dict[str, dict[str, str]] = {}
    for claim, reading, found in claims:
        rows.setdefault(claim, {})[reading] = f"{found.verdict}: {evidence(found)}"
    return pd.DataFrame(rows).T.loc[list(rows)].rename_axis("Claim").reset_index()


def headline_numbers(study: pd.DataFrame, one_case: pd.DataFrame) -> pd.DataFrame:
    """The numbers that the paper's abstract and conclusion state, and ours beside them."""
    values = headline_values(study, one_case)
    formats = {"mean rank (place)": "{:.2f} ({:.0f})", "success rate": "{:.0f}%"}
    rows = {}
    for result, parts in values.groupby(level="Result", sort=False):
        form = formats.get(str(result).partition(": ")[2], " / ".join(["{:.0f}"] * len(parts)))
        rows[result] = {column: form.format(*parts[column]) for column in parts}
    return pd.DataFrame(rows).T.rename_axis("Result").reset_index()


def headline_values(study: pd.DataFrame, one_case: pd.DataFrame) -> pd.DataFrame:
    """The `headline_numbers`, with a row for each part of each result."""
    printed = paper.friedman()
    columns = {"Paper": _numbers(printed.score, printed.place, paper.table5(), paper.table6())}
    for reading, runs in {ONE: tables.with_reading(study, one_case), SEVEN: study}.items():
        scores = stats.friedman_scores(runs)
        counts = stats.tally(stats.rank_sum_tests(runs, FDC_AGDE.name, exact=False))
        columns[reading] = _numbers(scores, scores.rank(method="min"), counts, summarise(runs))
    return pd.DataFrame(columns).rename_axis(["Result", "Part"])


def _numbers(
    scores: pd.Series, places: pd.Series, counts: pd.DataFrame, summary: pd.DataFrame
) -> dict[tuple[str, str], float]:
    name, rates = FDC_AGDE.name, summary.sr.groupby("method").mean()
    rows = {}
    for method in (name, "lshade-spacma", "agde", "coa"):
        result = f"{in_the_paper(method)}: mean rank (place)"
        rows[result, "mean rank"], rows[result, "place"] = scores[method], places[method]
    for method in (name, "lshade-spacma", "agde"):
        rows[f"{in_the_paper(method)}: success rate", "per cent"] = rates[method]
    for method in ("agde", "lshade-spacma"):
        for outcome in counts:
            result = f"Better / similar / worse than {in_the_paper(method)}"
            rows[result, outcome] = counts[outcome][method]
    rows["Rivals beaten more often than lost to", "rivals"] = (
        counts.better > counts.worse
    ).sum()
    first = tables.leaders(summary).xs(name, level="method")
    rows["Problems on which it is first or joint first", "problems"] = first.sum()
    return rows
