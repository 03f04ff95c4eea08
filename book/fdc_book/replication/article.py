"""The article's tables, figures and numbers, and the checks that hold its text to them."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from fdc._runs import summarise
from fdc._solving.registry import FDC_AGDE
from fdc.problems import PAPER, get_problem
from fdc.report import across, anytime, stats, style
from fdc.report.tolerance import at_tolerance
from fdc_book import paper
from fdc_book.paper import tables
from fdc_book.paper.names import ONE_CASE, in_the_paper
from fdc_book.replication import (
    causes,
    claims,
    controls,
    earlier_plans,
    open_readings,
    planned,
    planned_report,
    seeds,
    specifications,
)
from fdc_book.replication.experiments import Experiments
from fdc_book.replication.planned_report import p_value

_SEVEN = FDC_AGDE.name
_Table = dict[str, Any]  # arguments of `fdc_book.table`


def _shown(text: pd.DataFrame, numbers: pd.DataFrame) -> _Table:
    return {"data": text, "numbers": numbers, "index": False}


def _initials(verdicts: pd.Series) -> str:
    return "".join(verdicts.str[0])


class Evidence:
    """The runs and the verdicts that the article reports."""

    def __init__(self, experiments: Experiments) -> None:
        self._experiments = experiments
        study, one_case = claims.studies(experiments)
        self._readings = {"FDC-AGDE": tables.with_reading(study, one_case), "seven": study}
        self._ours = summarise(pd.concat([one_case, study], ignore_index=True))
        self._claims = claims.from_the_papers_study(study, one_case)
        self._claims += claims.from_our_controls(experiments)
        self._curve = specifications.curve(specifications.study(experiments))
        self._plans = earlier_plans.verdicts(experiments)
        self._changes = open_readings.effects(open_readings.study(experiments))
        self._coco = planned.study(experiments)
        self._verdicts = planned.verdicts(self._coco)
        self.headline = controls.headline(experiments)

    def ranks(self) -> _Table:
        """The paper's Fig. 2 and Table 5, as printed and under each reading."""
        ranks, counts = {"paper": paper.friedman().score}, {"paper": paper.table5()}
        for reading, runs in self._readings.items():
            ranks[reading] = stats.friedman_scores(runs)
            counts[reading] = stats.tally(stats.rank_sum_tests(runs, _SEVEN, exact=False))
        ranked = pd.DataFrame(ranks).sort_values("seven").add_prefix("Rank, ")
        text, numbers = ranked.map("{:.2f}".format, na_action="ignore"), ranked
        for reading, tally in counts.items():
            text[f"Counts, {reading}"] = tally.astype(str).agg(" / ".join, axis=1)
            numbers = numbers.join(tally.astype("Int64").add_suffix(f", {reading}"))
        names = ["Proposed" if name == _SEVEN else in_the_paper(name) for name in ranked.index]
        text.insert(0, "Method", names)
        numbers.insert(0, "Method", names)
        return _shown(text, numbers)

    def success(self) -> _Table:
        """The success rates on each problem, as printed and ours."""
        ours, printed = (s.sr.astype(float).unstack() for s in (self._ours, paper.table6()))
        columns = {"Proposed, paper": printed[_SEVEN], "FDC-AGDE, ours": ours[ONE_CASE]}
        columns["Best of 7, ours"] = ours[_SEVEN]
        for name in ("agde", "lshade-spacma"):
            columns[f"{in_the_paper(name)}, paper"] = printed[name]
            columns[f"{in_the_paper(name)}, ours"] = ours[name]
        rates = pd.DataFrame(columns).loc[list(PAPER)]
        rates = rates.rename(lambda name: f"{name} {get_problem(name).title.split(' (')[0]}")
        rates.loc["Mean"] = rates.mean()
        numbers = rates.rename_axis("Problem").reset_index()
        return _shown(numbers, numbers) | {"formats": dict.fromkeys(rates, "{:.0f}")}

    def claims(self) -> _Table:
        """The verdicts on the paper's results and on our controls, under each reading."""
        rows: dict[str, dict[str, str]] = {}
        for claim, reading, found in self._claims:
            row = rows.setdefault(claim, {"Claim": claim})
            row[reading] = f"{found.gain:+z.0f}"
            verdict = "Verdict" if reading == claims.ONE else "Its verdict"
            row[verdict] = f"{found.verdict} ({p_value(found.p)})"
        keys = pd.DataFrame([each[:2] for each in self._claims], columns=["claim", "reading"])
        numbers = keys.join(claims.as_numbers(each.found for each in self._claims))
        return _shown(pd.DataFrame(rows.values()), numbers)

    def plans(self) -> _Table:
        """The `earlier_plans`."""
        plans = self._plans
        gains = plans[["difference", "low", "high"]].to_numpy()
        text = {
            "Plan": plans.plan.mask(plans.plan.duplicated(), ""),
            "Prediction": plans.claim,
            "Difference": [f"{stats.Estimate(*gain):+z.1f}" for gain in gains],
            "Planned rule": plans.planned,
            "Later rule ($p$)": plans.later + " (" + plans.p.map(p_value) + ")",
        }
        return _shown(pd.DataFrame(text), plans)

    def hypotheses(self) -> _Table:
        """The eight verdicts of the `planned` study."""
        return _shown(planned_report.as_table(self._verdicts), self._verdicts.reset_index())

    def convergence(self) -> Figure:
        """AGDE, FDC-AGDE and classic DE over time, on both sets of engineering problems."""
        runs, figure = controls.baselines(self._experiments), Figure((style.WIDTH, 2.3))
        axes = figure.subplots(1, 2, sharey=True)
        for ax, (title, problems) in zip(axes, controls.problem_sets().items(), strict=True):
            own = runs[runs.problem.isin([problem.name for problem in problems])]
            planned_report.draw_targets(ax, own, anytime.TARGETS, problems=title)
            ax.set(title=title, ylabel="", ylim=(0, 85))
        axes[0].set_ylabel("Levels reached (%)")
        axes[0].legend()
        return figure

    def coco(self) -> Figure:
        """The two figures of the `planned` study, side by side."""
        figure = Figure((style.WIDTH, 3.1))
        left, right = figure.subplots(1, 2, width_ratios=(5, 4))
        planned_report.draw_targets(left, self._coco, panel="levels reached")
        planned_report.draw_gains(right, self._coco, panel="gain from the term")
        left.set_ylabel("Levels reached (%)")
        left.legend()
        return figure

    def numbers(self) -> dict[str, Any]:
        """The numbers that the text quotes."""
        eleven = self.headline[controls.ELEVEN]
        success = 100 * eleven.groupby("method").solved.mean()
        keys = "agde", "one", "no_term", "uniform", "target", "de", "population"
        methods = *controls.HEADLINE.values(), *controls.OTHER_TRIGGER.values()
        found = {key: success[method] for key, method in zip(keys, methods, strict=True)}
        found["runs"] = self._experiments.runs
        free = self._experiments.study([causes.METHODS["free tail"]], until_solved=True)
        found["free_tail"] = 100 * free.solved.mean()

        lead = across.gains(eleven, ONE_CASE, "agde")
        loose = across.gains(at_tolerance(eleven, 1e-3, relative=True), ONE_CASE, "agde")
        found |= {"lead": lead.mean(), "lead_p1": lead["P1"], "lead_p9": lead["P9"]}
        found["lead_loose"] = loose.mean()
        printed = paper.table6().sr.xs(_SEVEN, level="method")
        gaps = self._ours.sr.xs(ONE_CASE, level="method") - printed
        found["matches"] = int((gaps.abs() < 1e-9).sum())
        found["equal_cost"] = f"{self._judged('Beats AGDE at equal cost')[1].gain:+z.0f}"
        feasible = self._ours.fr.groupby("method").mean()
        for key, method in {"one": ONE_CASE, "seven": _SEVEN, "agde": "agde"}.items():
            found[f"fr_{key}"] = feasible[method]

        behind = self._curve[self._curve.verdict == across.CONTRADICTED]
        of_de = behind[behind.claim == "It beats classic DE"]
        found["de_ahead"], found["random_ahead"] = len(of_de), len(behind) - len(of_de)
        found["de_ahead_other"] = int((of_de.trigger != "per candidate").sum())
        changed = self._changes.after.xs("FDC-AGDE", level="method")
        found["fallback"] = changed[open_readings.FITNESS]
        found["distance"] = changed[open_readings.ABSOLUTE]
        found["midpoint"] = changed[open_readings.MIDPOINT]
        area = planned.areas(self._coco).mean()
        found["area_one"], found["area_agde"] = area[ONE_CASE], area["agde"]
        second = pd.read_csv(seeds.SECOND_SEED)
        found["second_seed"] = f"{(second.published == second.verdict).sum()} of {len(second)}"
        return found

    def statements(self) -> dict[str, object]:
        """Whether each statement holds. The book's chapters check the rest."""
        coco, curve, plans = self._verdicts, self._curve, self._plans
        reported = {each.found.verdict for each in self._claims if "easible" in each.claim}
        behind = curve[curve.verdict == across.CONTRADICTED]
        second = pd.read_csv(seeds.SECOND_SEED)
        changed = second[second.published != second.verdict]
        return {
            "feasibility is unconfirmed": reported == {across.INCONCLUSIVE},
            "seven gains little at equal cost": [
                found.verdict for found in self._judged("Beats AGDE at equal cost")
            ]
            == [across.SUPPORTED, across.INCONCLUSIVE],
            "no control is beaten": {*curve.claim[curve.verdict == across.SUPPORTED]}
            == {"It beats AGDE"},
            "a random guide is ahead of Case 7 alone, twice": [
                *behind.pick[behind.claim != "It beats classic DE"]
            ]
            == ["highest score"] * 2,
            "the early plans": _initials(plans.planned) == "ssiscssssissisi",
            "and the later rule": _initials(plans.later) == "siiicssssissisi",
            "the eight verdicts": _initials(coco.verdict) == "sinsinii",
            "none is marked": not coco.marked.any(),
            "a random guide is within half a point": max(-coco.low[3], coco.high[3]) < 0.5,
            "and is ahead on most": coco.losses[3] > 27,
            "the term just misses, by harm": -1.5 < coco.low[2] < -1 and coco.high[2] < 1,
            "three lean as told": list(coco.difference[[5, 7, 8]] > 0) == [False, True, True],
            "three change with the seed": [*changed.claim.str.partition(" (")[0]]
            == [
                "Lower errors than AGDE",
                "Lower errors than each swarm method",
                "The constraint term adds diversity",
            ],
            "none is reversed": not seeds.reversals(second).any(),
        }

    def _judged(self, claim: str) -> list[across.Judgement]:
        """Return a claim's judgements, for FDC-AGDE and then for the best of seven."""
        return [each.found for each in self._claims if each.claim == claim]
