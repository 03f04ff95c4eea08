"""The paper's claims, each with the rule by which our runs decide it.

"Does not hold" means that our runs, under our reading of the paper, do not show it.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

from fdc.methods import FDC_AGDE
from fdc.report import paper, stats, tables
from fdc.report.experiments import AS_READ, by_case
from fdc.report.names import label
from fdc.study import summarise

HOLDS, IN_PART, FAILS, UNTESTED = "holds", "holds in part", "does not hold", "cannot be tested"
PROPOSED = FDC_AGDE.name


class Claim(NamedTuple):
    """One claim, what we find, and the verdict."""

    key: str
    claim: str
    finding: str
    verdict: str


UNTESTABLE = [
    Claim(
        "any optimiser",
        "FDC guides can improve other optimisers too.",
        "They can be added to one; no finite study covers them all.",
        UNTESTED,
    ),
    Claim(
        "novelty",
        "No earlier method chose guides by distances in constraint space.",
        "This is a matter of the literature, which we did not survey.",
        UNTESTED,
    ),
]


def as_table(claims: Iterable[Claim]) -> pd.DataFrame:
    """Set claims out for reading."""
    rows = [(c.claim, c.verdict, c.finding) for c in claims]
    return pd.DataFrame(rows, columns=["Claim", "Verdict", "We find"])


def from_the_papers_study(runs: pd.DataFrame) -> list[Claim]:
    """Judge the claims that the paper's own protocol decides. The runs need their histories."""
    rules = (
        _first,
        _runners_up,
        _beats_agde,
        _beats_rivals,
        _success,
        _leads,
        _feasible,
        _sooner,
    )
    return [rule(runs) for rule in rules]


def from_our_experiments(
    study: pd.DataFrame, budgets: pd.DataFrame, ablation: pd.DataFrame, held_out: pd.DataFrame
) -> list[Claim]:
    """Judge the claims that the paper's argument rests on, which need further experiments."""
    return [
        _fair_to_agde(budgets),
        _fair_to_rivals(study, budgets),
        _constraint_term(ablation),
        _scores(ablation),
        _dynamic(budgets, ablation),
        _carries_over(held_out),
    ]


def _grade(*conditions: object) -> str:
    """A claim holds if every condition does, and in part if some do."""
    return HOLDS if all(conditions) else IN_PART if any(conditions) else FAILS


def _first(runs: pd.DataFrame) -> Claim:
    by_error, by_rules = (stats.friedman_scores(runs, order) for order in stats.ORDERS)
    other = by_error.drop(PROPOSED)
    return Claim(
        "friedman",
        f"FDC-AGDE has the best Friedman score, {paper.friedman().score[PROPOSED]}.",
        f"{by_error[PROPOSED]:.2f}, against {other.iloc[0]:.2f} for the best rival. "
        f"With feasible runs first, {by_rules[PROPOSED]:.2f} against "
        f"{by_rules.drop(PROPOSED).iloc[0]:.2f}.",
        _grade(by_error.index[0] == PROPOSED, by_rules.index[0] == PROPOSED),
    )


def _runners_up(runs: pd.DataFrame) -> Claim:
    place = stats.friedman_scores(runs).rank(method="first").astype(int)
    printed = paper.friedman().place.drop(PROPOSED)
    return Claim(
        "places",
        "LSHADE-SPACMA is second, AGDE third and COA last.",
        f"Their places are {', '.join(map(str, place[printed.index]))}; "
        f"MadDE's is {place['madde']}.",
        _grade(*(place[printed.index] == printed)),
    )


def _tally(runs: pd.DataFrame) -> pd.DataFrame:
    return stats.tally(stats.rank_sum_tests(runs, PROPOSED)).loc[paper.table5().index]


def _beats_agde(runs: pd.DataFrame) -> Claim:
    better, similar, worse = _tally(runs).loc["agde"]
    return Claim(
        "agde",
        f"It beats AGDE on most problems ({paper.table5().better['agde']}) and loses on none.",
        f"Better on {better}, similar on {similar} and worse on {worse}.",
        _grade(better > similar + worse, better > worse == 0),
    )


def _beats_rivals(runs: pd.DataFrame) -> Claim:
    def majority(tally: pd.DataFrame) -> pd.Series:
        return tally.better > tally.similar + tally.worse

    ours, printed = _tally(runs), majority(paper.table5())
    agrees = (ours.better > ours.worse) & (majority(ours) | ~printed)
    exceptions = "".join(
        " Against {}: {} wins, {} ties and {} losses.".format(label(str(name)), *row)
        for name, row in ours[~agrees].iterrows()
    )
    return Claim(
        "rivals",
        "It leads LSHADE-SPACMA, and beats each other rival on most problems.",
        f"True of {agrees.sum()} of the {len(agrees)} rivals.{exceptions}",
        _grade(*agrees),
    )


def _success(runs: pd.DataFrame) -> Claim:
    named = [PROPOSED, "lshade-spacma", "agde"]
    printed = paper.table6().groupby("method").sr.mean()[named]
    ours = 100 * runs.groupby("method").solved.mean()
    rivals = paper.table5().index
    return Claim(
        "success",
        "It has the highest success rate: {:.0f}%, against {:.0f}% for LSHADE-SPACMA and "
        "{:.0f}% for AGDE.".format(*printed),
        "{:.0f}%, {:.0f}% and {:.0f}%; MadDE has {:.0f}%.".format(*ours[[*named, "madde"]]),
        _grade(*(stats.contrast(runs, PROPOSED, rival).low > 0 for rival in rivals)),
    )


def _leads(runs: pd.DataFrame) -> Claim:
    ours, printed = (
        tables.leaders(summary).xs(PROPOSED, level="method")
        for summary in (summarise(runs), paper.table6())
    )
    return Claim(
        "leads",
        f"It is first or joint first on most problems ({printed.sum()}).",
        f"On {ours.sum()} of {len(ours)}.",
        _grade(ours.mean() > 0.5),
    )


def _feasible(runs: pd.DataFrame) -> Claim:
    gain = stats.contrast(runs, PROPOSED, "agde", "feasibility")
    return Claim(
        "feasibility",
        "It finds a feasible point more often than AGDE.",
        f"By {gain:.0f} points.",
        _grade(gain.low > 0),
    )


def _sooner(runs: pd.DataFrame) -> Claim:
    histories = zip(runs.history_nfev, runs.history_violation, strict=True)
    zero = [np.min(n, where=np.equal(mv, 0), initial=np.inf) for n, mv in histories]
    chance = stats.contrast(
        runs.assign(evals_to_feasible=zero), PROPOSED, "agde", "feasible sooner"
    )
    return Claim(
        "sooner",
        "It removes violations sooner than AGDE (Fig. 3).",
        f"Its winning case reaches MV = 0 first with chance {chance:.2f}.",
        _grade(chance.low > 0.5),
    )


def _fair_to_agde(budgets: pd.DataFrame) -> Claim:
    one, seven = (stats.contrast(budgets, f"{PROPOSED} ×{k}", f"agde ×{k}") for k in (1, 7))
    return Claim(
        "equal budget",
        "Its gain over AGDE is not just a larger budget.",
        f"It gains {one:.0f} points of success at one budget each, and {seven:.0f} at seven.",
        _grade(one.low > 0, seven.low > 0),
    )


def _fair_to_rivals(study: pd.DataFrame, budgets: pd.DataFrame) -> Claim:
    name = f"{PROPOSED} ×1"
    runs = pd.concat([study[study.method != PROPOSED], budgets[budgets.method == name]])
    by_error, by_rules = (stats.friedman_scores(runs, order) for order in stats.ORDERS)
    return Claim(
        "equal budget, rivals",
        "It ranks first at the rivals' budget.",
        f"It scores {by_error[name]:.2f}, in place {list(by_error.index).index(name) + 1}; "
        f"the best rival scores {by_error.drop(name).iloc[0]:.2f}.",
        _grade(by_error.index[0] == name, by_rules.index[0] == name),
    )


def _benefits(ablation: pd.DataFrame, control: str) -> tuple[str, str]:
    """Judge the seven cases against a control. To be better, they must be worse in nothing."""
    success, feasibility, sooner = (
        stats.contrast(by_case(ablation), AS_READ, control, measure)
        for measure in ("success", "feasibility", "feasible sooner")
    )
    finding = (
        f"success changes by {success:+.1f} points and feasibility by {feasibility:+.1f}; "
        f"the chance of being feasible sooner is {sooner:.2f}."
    )
    measures = (success, 0.0), (feasibility, 0.0), (sooner, 0.5)
    if any(estimate.high < no_effect for estimate, no_effect in measures):
        return finding, FAILS
    return finding, _grade(*(estimate.low > no_effect for estimate, no_effect in measures))


def _constraint_term(ablation: pd.DataFrame) -> Claim:
    finding, verdict = _benefits(ablation, "no constraint term")
    claim = "Distance in constraint space makes guides better."
    return Claim("constraint term", claim, f"With the term, {finding}", verdict)


def _scores(ablation: pd.DataFrame) -> Claim:
    finding, verdict = _benefits(ablation, "uniform guide")
    claim = "A scored guide is better than a random one."
    return Claim("scores", claim, f"With the scores, {finding}", verdict)


def _dynamic(budgets: pd.DataFrame, ablation: pd.DataFrame) -> Claim:
    runs = pd.concat([ablation[ablation.case == PROPOSED], budgets])
    candidate, target = (
        stats.contrast(runs, reading, "best of 7 agde ×7")
        for reading in (AS_READ, "per target")
    )
    return Claim(
        "dynamic",
        "The dynamic strategy improves on AGDE.",
        f"Against the best of seven AGDE runs it gains {candidate:.0f} points of success when "
        f"read per candidate, and {target:.0f} per target.",
        _grade(candidate.low > 0, target.low > 0),
    )


def _carries_over(held_out: pd.DataFrame) -> Claim:
    gains = {
        name: stats.contrast(held_out, name, "agde", resample="problems")
        for name in ("case5", "case7", PROPOSED)
    }
    listing = "; ".join(f"{label(name)}, {gain:+.0f}" for name, gain in gains.items())
    return Claim(
        "held out",
        "The gain over AGDE carries over to other problems.",
        f"On twenty more, at one budget, in points of success: {listing}.",
        _grade(*(gain.low > 0 for gain in gains.values())),
    )
