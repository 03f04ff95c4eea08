"""The paper's claims, each with the rule by which our runs decide it.

A claim that one method is better *holds* if the advantage survives resampling the problems.
It *holds in part* if it survives resampling the runs only, so that it is established for these
very problems and no further. A claim with several parts holds in part if its rule says so.
"Does not hold" means that our runs, under one reading of the paper, do not show it.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

from fdc._runs import summarise
from fdc._runs.validation import checked
from fdc._solving.registry import FDC_AGDE
from fdc.report import across, stats
from fdc.report.names import label
from fdc_book import paper
from fdc_book._retired.experiments import ablation_controls, budget_controls, held_out_controls
from fdc_book.paper import tables
from fdc_book.paper.names import AS_READ, NO_TERM, PER_TARGET, UNIFORM
from fdc_book.replication.experiments import Experiments

HOLDS, IN_PART, FAILS, UNTESTED = "holds", "holds in part", "does not hold", "cannot be tested"
PROPOSED = FDC_AGDE.name

#: Each testable claim in a few words, by its key.
HEADINGS = {
    "friedman": "Ranks first",
    "places": "Rivals' places as printed",
    "agde": "Beats AGDE on most problems",
    "rivals": "Beats every rival",
    "success": "Highest success rate",
    "leads": "Leads on most problems",
    "feasibility": "Feasible more often",
    "sooner": "Feasible sooner",
    "equal budget": "Beats AGDE at equal cost",
    "equal budget, rivals": "Ranks first at equal cost",
    "classic": "Guides beat classic DE",
    "constraint term": "The constraint term helps",
    "scores": "Scores beat a random guide",
    "dynamic": "Guiding only violators helps",
    "held out": "Cases 5 and 7 carry over",
}


class Claim(NamedTuple):
    """One claim, what we find, and the verdict."""

    key: str
    claim: str
    finding: str
    verdict: str


class Evidence(NamedTuple):
    """The sets of runs from which every claim is judged. `gather` shows what each one is."""

    study: pd.DataFrame
    budgets: pd.DataFrame
    ablation: pd.DataFrame
    held_out: pd.DataFrame
    classic: pd.DataFrame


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


def gather(experiments: Experiments) -> Evidence:
    """Make or load the runs that the verdicts need."""
    return Evidence(
        experiments.paper(),
        budget_controls(experiments),
        ablation_controls(experiments),
        held_out_controls(experiments),
        experiments.classic(),
    )


def judge(experiments: Experiments) -> list[Claim]:
    """Judge every claim that runs can decide, under the book's reading of the paper."""
    return weigh(gather(experiments))


def weigh(evidence: Evidence, spent: int = 7) -> list[Claim]:
    """Judge every claim that runs can decide. FDC-AGDE has ``spent`` budgets, 7 or 1."""
    return from_the_papers_study(evidence.study) + from_our_experiments(*evidence, spent=spent)


def as_table(claims: Iterable[Claim]) -> pd.DataFrame:
    """Set claims out for reading."""
    rows = [(c.claim, c.verdict, c.finding) for c in claims]
    return pd.DataFrame(rows, columns=["Claim", "Verdict", "We find"])


def from_the_papers_study(runs: pd.DataFrame) -> list[Claim]:
    """Judge the claims that the paper's own protocol decides. The runs need their histories."""
    runs = checked(runs, "fun", "history_nfev", gaps="refuse")
    tally = stats.tally(stats.rank_sum_tests(runs, PROPOSED, exact=False)).loc[
        paper.table5().index
    ]
    return [
        _first(runs),
        _runners_up(runs),
        _beats_agde(tally),
        _beats_rivals(tally),
        _success(runs),
        _leads(runs),
        _feasible(runs),
        _sooner(runs),
    ]


def from_our_experiments(
    study: pd.DataFrame,
    budgets: pd.DataFrame,
    ablation: pd.DataFrame,
    held_out: pd.DataFrame,
    classic: pd.DataFrame | None = None,
    *,
    spent: int = 7,
) -> list[Claim]:
    """Judge the claims that the paper's argument rests on, which need further experiments."""
    study, budgets, ablation, held_out = map(checked, (study, budgets, ablation, held_out))
    variants = ablation[ablation.case == PROPOSED]  # of FDC-AGDE, and not of a single case
    unguided = ["agde ×1"] if spent == 1 else ["best of 7 agde ×7", "agde ×7"]
    same_problems = budgets[budgets.problem.isin(variants.problem)]
    judged = [_fair_to_agde(budgets, spent, unguided), _fair_to_rivals(study, budgets)]
    if classic is not None:
        judged.append(_beats_classic(pd.concat([budgets, classic])))
    return [
        *judged,
        _constraint_term(variants),
        _scores(variants),
        _dynamic(pd.concat([variants, same_problems]), unguided[0]),
        _carries_over(held_out),
    ]


def _grade(fully: object, partly: object) -> str:
    if fully:
        return HOLDS
    return IN_PART if partly else FAILS


def _weakest(verdicts: Iterable[str]) -> str:
    weakest = HOLDS
    for verdict in verdicts:
        if verdict == FAILS:
            return FAILS
        if verdict == IN_PART:
            weakest = IN_PART
    return weakest


def _advantage(
    runs: pd.DataFrame, a: str, b: str, measure: str = "success"
) -> tuple[stats.Estimate, str]:
    """Return ``a`` minus ``b`` with its interval over problems, and whether ``a`` is better."""
    even = 0.5 if measure.endswith("sooner") else 0.0
    runs = runs[runs.method.isin([a, b])]
    gain = stats.contrast(runs, a, b, measure, "problems")
    over_runs = gain.value > even and stats.contrast(runs, a, b, measure).above(even)
    return gain, _grade(over_runs and gain.above(even), over_runs)


def _ranks_first(runs: pd.DataFrame, name: str) -> tuple[str, str]:
    """Return the finding and the verdict on whether a method ranks first.

    It does in part if it has the best Friedman score by error. It does fully if it beats each
    other method in a signed-rank test over problems, by error and with feasible runs first.
    """
    scores = stats.friedman_scores(runs)
    rival = str(scores.drop(name).index[0])
    tests = [across.signed_rank_tests(runs, name, order) for order in stats.ORDERS]
    apart = all(((t.difference < 0) & (t.p < stats.ALPHA)).all() for t in tests)
    finding = (
        f"It scores {scores[name]:.2f}, and the best rival, {label(rival)}, "
        f"{scores[rival]:.2f} (lower is better). Over problems, that gap has "
        f"p = {tests[0].p[rival]:.2f}."
    )
    return finding, _grade(apart, scores[name] < scores[rival])


def _first(runs: pd.DataFrame) -> Claim:
    claim = f"FDC-AGDE has the best Friedman score, {paper.friedman().score[PROPOSED]}."
    return Claim("friedman", claim, *_ranks_first(runs, PROPOSED))


def _runners_up(runs: pd.DataFrame) -> Claim:
    """In part: the three come in the printed order, each within one place of the paper's."""
    place = stats.friedman_scores(runs).rank(method="first").astype(int)
    printed = paper.friedman().place.drop(PROPOSED)
    measured = place[printed.index]
    near = ((measured - printed).abs() <= 1).all()
    listing = ", ".join(f"{label(str(name))} is in place {k}" for name, k in measured.items())
    return Claim(
        "places",
        "LSHADE-SPACMA is second, AGDE third and COA last.",
        f"{listing}. MadDE is in place {place['madde']}.",
        _grade((measured == printed).all(), measured.is_monotonic_increasing and near),
    )


def _beats_agde(tally: pd.DataFrame) -> Claim:
    """In part: it wins on most problems but loses on some, or on fewer and loses on none."""
    better, similar, worse = tally.loc["agde"]
    most, unbeaten = better > similar + worse, better > 0 and worse == 0
    return Claim(
        "agde",
        f"It beats AGDE on most problems ({paper.table5().better['agde']}) and loses on none.",
        f"It is better on {better} of the problems, similar on {similar} and worse on {worse}.",
        _grade(most and unbeaten, most or unbeaten),
    )


def _beats_rivals(measured: pd.DataFrame) -> Claim:
    """In part: it wins more problems than it loses against every rival."""

    def majority(tally: pd.DataFrame) -> pd.Series:
        return tally.better > tally.similar + tally.worse

    ahead = measured.better > measured.worse
    agrees = ahead & (majority(measured) | ~majority(paper.table5()))
    exceptions = "".join(
        " Against {} it wins {}, ties {} and loses {}.".format(label(str(name)), *row)
        for name, row in measured[~agrees].iterrows()
    )
    return Claim(
        "rivals",
        "It leads LSHADE-SPACMA, and beats each other rival on most problems.",
        f"That is true of {agrees.sum()} of the {len(agrees)} rivals.{exceptions}",
        _grade(agrees.all(), ahead.all()),
    )


def _success(runs: pd.DataFrame) -> Claim:
    named = [PROPOSED, "lshade-spacma", "agde"]
    printed = paper.table6().groupby("method").sr.mean()[named]
    measured = 100 * runs.groupby("method").solved.mean()
    return Claim(
        "success",
        "It has the highest success rate: {:.0f}%, against {:.0f}% for LSHADE-SPACMA and "
        "{:.0f}% for AGDE.".format(*printed),
        "FDC-AGDE has {:.1f}%, LSHADE-SPACMA {:.1f}%, AGDE {:.1f}% and MadDE {:.1f}%.".format(
            *measured[[*named, "madde"]]
        ),
        _weakest(_advantage(runs, PROPOSED, rival)[1] for rival in paper.table5().index),
    )


def _leads(runs: pd.DataFrame) -> Claim:
    """In part: the majority rests on problems that it never solves, such as a tie at zero."""
    summary = summarise(runs)
    measured, printed = tables.leaders(summary), tables.leaders(paper.table6())
    first = measured.xs(PROPOSED, level="method")
    earned = first & (summary.sr.xs(PROPOSED, level="method") > 0)
    alone = first & (measured.groupby("problem", sort=False).sum() == 1)
    return Claim(
        "leads",
        "It is first or joint first on most problems "
        f"({printed.xs(PROPOSED, level='method').sum()}).",
        f"It is so on {first.sum()} of {len(first)}, counting {(first & ~earned).sum()} that "
        f"it never solves. It is alone in first place on {alone.sum()}.",
        _grade(earned.mean() > 0.5, first.mean() > 0.5),
    )


def _feasible(runs: pd.DataFrame) -> Claim:
    """Both methods are cut off at AGDE's budget, since more draws find more feasible points."""
    pair = runs[runs.method.isin([PROPOSED, "agde"])]
    found = pair.evals_to_feasible
    in_time = found <= pair.groupby("problem").nfev.transform("min")
    cut_off = pair.assign(evals_to_feasible=found.where(in_time, np.inf))
    gain, verdict = _advantage(cut_off, PROPOSED, "agde", "feasibility")
    whole = stats.contrast(pair, PROPOSED, "agde", "feasibility", "problems")
    ends = 100 * pair.groupby("method").feasible.mean()
    return Claim(
        "feasibility",
        "It finds a feasible point more often than AGDE.",
        f"FDC-AGDE minus AGDE is {whole:+.0f} points of feasibility rate over whole runs, and "
        f"{gain:+.0f} within AGDE's budget. Of their runs, {ends[PROPOSED]:.0f}% and "
        f"{ends['agde']:.0f}% end on a feasible point.",
        verdict,
    )


def _sooner(runs: pd.DataFrame) -> Claim:
    """A run's time is the first at which its history shows a best member with no violation."""
    pair = runs[runs.method.isin([PROPOSED, "agde"])]
    histories = zip(pair.history_nfev, pair.history_violation, strict=True)
    times = [np.min(n, where=np.equal(mv, 0), initial=np.inf) for n, mv in histories]
    chance, verdict = _advantage(
        pair.assign(evals_to_feasible=times), PROPOSED, "agde", "feasible sooner"
    )
    return Claim(
        "sooner",
        "It removes violations sooner than AGDE (the paper's Fig. 3).",
        "In a race to a feasible best member, FDC-AGDE's winning case beats AGDE with chance "
        f"{chance:.2f}, where 0.5 is a coin toss.",
        verdict,
    )


def _fair_to_agde(budgets: pd.DataFrame, spent: int, unguided: list[str]) -> Claim:
    """It must beat AGDE however AGDE spends the same budget."""
    results = [_advantage(budgets, f"{PROPOSED} ×{spent}", name) for name in unguided]
    gain = min(gain for gain, _ in results)
    each = (
        "one budget each" if spent == 1 else "seven budgets each, which AGDE spends as suits it"
    )
    return Claim(
        "equal budget",
        "Its gain over AGDE is not just a larger budget.",
        f"With {each}, FDC-AGDE minus AGDE is {gain:+.0f} points of success.",
        _weakest(verdict for _, verdict in results),
    )


def _fair_to_rivals(study: pd.DataFrame, budgets: pd.DataFrame) -> Claim:
    name = f"{PROPOSED} ×1"
    runs = pd.concat([study[study.method != PROPOSED], budgets[budgets.method == name]])
    claim = "It ranks first when it has one budget, like its rivals."
    return Claim("equal budget, rivals", claim, *_ranks_first(runs, name))


def _beats_classic(runs: pd.DataFrame) -> Claim:
    """The guides are represented by whichever guided method does best with one budget."""
    guided = runs[runs.method.isin([f"{name} ×1" for name in ("case5", "case7", PROPOSED)])]
    best = str(guided.groupby("method").solved.mean().idxmax())
    gain, verdict = _advantage(runs, best, "de")
    return Claim(
        "classic",
        "Guides are better than classic DE, which has none.",
        f"With one budget each, the best guided method ({label(best.removesuffix(' ×1'))}) "
        f"minus classic DE is {gain:+.0f} points of success.",
        verdict,
    )


def _benefits(variants: pd.DataFrame, control: str) -> tuple[str, str]:
    """Judge FDC-AGDE against a control. A gain in feasibility alone holds in part."""
    success, verdict = _advantage(variants, AS_READ, control)
    feasibility, second = _advantage(variants, AS_READ, control, "feasibility")
    finding = f"{success:+.0f} points of success and {feasibility:+.0f} of feasibility rate."
    part = verdict != FAILS or (second != FAILS and success.value >= 0)
    return finding, _grade(verdict == HOLDS, part)


def _constraint_term(variants: pd.DataFrame) -> Claim:
    finding, verdict = _benefits(variants, NO_TERM)
    claim = "Distance in constraint space makes FDC-AGDE better."
    return Claim("constraint term", claim, f"With the term minus without is {finding}", verdict)


def _scores(variants: pd.DataFrame) -> Claim:
    finding, verdict = _benefits(variants, UNIFORM)
    claim = "A scored guide is better than a random one."
    return Claim("scores", claim, f"Scored minus random is {finding}", verdict)


def _dynamic(runs: pd.DataFrame, unguided: str) -> Claim:
    """This is tested on `PER_TARGET`, the only variant in which some trials get no guide."""
    gain, verdict = _advantage(runs, PER_TARGET, unguided)
    return Claim(
        "dynamic",
        "Using guides only where a constraint is violated improves on AGDE.",
        f"FDC-AGDE with guides for infeasible targets only, minus AGDE at equal cost, is "
        f"{gain:+.0f} points of success.",
        verdict,
    )


def _carries_over(held_out: pd.DataFrame) -> Claim:
    """In part: it carries over for one of the two. FDC-AGDE is reported beside them."""
    gains = {
        name: stats.contrast(held_out, name, "agde", resample="problems")
        for name in ("case5", "case7", PROPOSED)
    }
    five, seven = gains["case5"].above(0), gains["case7"].above(0)
    listing = "; ".join(f"{label(name)}, {gain:+.0f}" for name, gain in gains.items())
    return Claim(
        "held out",
        "The best cases' gain over AGDE carries over to other problems.",
        f"Points of success gained on twenty more problems, with one budget each: {listing}.",
        _grade(five and seven, five or seven),
    )
