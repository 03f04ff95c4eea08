"""The paper's six tables, made from our data, and the tables that we add to them.

Each is a plain DataFrame, with everything in its columns. Text may hold ``$maths$``.
"""

import importlib
import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from fdc._method.agde import GROUP_SHARE
from fdc._method.cases import CASES, Rule
from fdc._runs import summarise
from fdc._runs.validation import checked
from fdc._solving.registry import FDC_AGDE, RIVALS
from fdc.problems import CATALOGUE, PAPER, get_problem
from fdc.report import across, stats
from fdc.report.names import label
from fdc_book import paper
from fdc_book.paper.names import in_the_paper, title

STATISTICS = {"min": "Min", "median": "Median", "mean": "Mean", "max": "Max", "std": "Std"}
CRITERIA = {"mv": "MV", "fr": "FR", "sr": "SR"}

# The studies in the paper's Table 1 as (year, its reference number), grouped by us.
_SURVEY = [
    ("Penalty", "the fitness", [(2018, 7), (2019, 45), (2021, 3), (2022, 22)]),
    (r"$\varepsilon$-constraint", "survival", [(2019, 46), (2020, 13), (2022, 14), (2023, 5)]),
    ("Feasibility first", "survival", [(2018, 47), (2020, 42), (2020, 43)]),
    (
        "Repair, or rules for one problem",
        "new points, and the fitness",
        [(2018, 48), (2019, 20), (2019, 44), (2020, 41)],
    ),
    ("Several, combined", "survival", [(2022, 19), (2023, 20)]),
    ("Several, compared", "the fitness, or survival", [(2019, 21), (2021, 9)]),
]


def table1() -> pd.DataFrame:
    """The paper's survey of constraint handling, condensed. None of it concerns guides."""
    return pd.DataFrame(
        {
            "Technique": technique,
            "What it changes": place,
            "Studies": len(studies),
            "Years": f"{min(studies)[0]} to {max(studies)[0]}",
            "The paper's references": ", ".join(str(n) for n in sorted(n for _, n in studies)),
        }
        for technique, place, studies in _SURVEY
    )


def _mutant(rule: Rule) -> str:
    x = {role: f"X_{{r_{role[1]}}}" for role in ("r1", "r2", "r3")}
    x[rule.role] = rf"X_{{\mathrm{{{str(rule.score).upper()}}}}}"
    return f"${x['r3']} + s\\,({x['r1']} - {x['r2']})$"


def table2() -> pd.DataFrame:
    """The seven cases, with a row for each rule. The scale factor is written s."""
    return pd.DataFrame(
        {
            "Case": label(case.name),
            "Replaces": f"$r_{rule.role[1]}$",
            "Score": str(rule.score).upper(),
            "Strategy": rule.strategy,
            "Epoch": str(case.epoch) if len(case.rules) > 1 else "–",
            "Mutant": _mutant(rule),
        }
        for case in FDC_AGDE.cases
        for rule in case.rules
    )


def table3() -> pd.DataFrame:
    """The eleven problems, with their penalties and budgets."""
    return pd.DataFrame(
        {
            "Problem": p.name,
            "Suite": CATALOGUE[p.name].suite_id,
            "Name": p.title,
            "$d$": p.dim,
            "$g$": p.n_ineq,
            "$h$": p.n_eq,
            "$f^*$": p.best_known,
            "Penalty": p.penalty,
            "Budget": p.max_evals,
        }
        for p in map(get_problem, PAPER)
    )


def table4() -> pd.DataFrame:
    """The settings that the ten rivals run with."""
    settings = {"Population": CASES["agde"].population, "Best and worst share": GROUP_SHARE}
    rivals = {"agde": ("Adaptive guided differential evolution", 2019, settings)}
    for name in RIVALS:
        module = importlib.import_module(f"fdc._rivals.{name.replace('-', '_')}")
        rivals[name] = module.TITLE, module.YEAR, module.SETTINGS
    return pd.DataFrame(
        {
            "Algorithm": label(name),
            "Name": full_name,
            "Year": year,
            "Settings": "; ".join(f"{what}: {value}" for what, value in values.items()),
        }
        for name, (full_name, year, values) in sorted(rivals.items(), key=lambda r: -r[1][1])
    )


def with_reading(study: pd.DataFrame, reading: pd.DataFrame) -> pd.DataFrame:
    """Return the paper's study with the runs of another reading as its FDC-AGDE.

    A rank depends on who else is ranked, so two readings never compete in one study.
    """
    rivals = study[study.method != FDC_AGDE.name]
    return checked(pd.concat([reading.assign(method=FDC_AGDE.name), rivals], ignore_index=True))


def table5(runs: pd.DataFrame) -> pd.DataFrame:
    """Problems on which FDC-AGDE is better / similar / worse than each other method."""
    by_error, feasible_first = (
        stats.rank_sum_tests(runs, FDC_AGDE.name, o, exact=False) for o in stats.ORDERS
    )
    tallies = {
        "Paper": paper.table5(),
        "Ours": stats.tally(by_error),
        "Ours, Holm": stats.tally(by_error, "outcome_holm"),
        "Feasible first": stats.tally(feasible_first),
        "Feasible first, Holm": stats.tally(feasible_first, "outcome_holm"),
    }
    table = pd.DataFrame(
        {name: t.astype(str).agg(" / ".join, axis=1) for name, t in tallies.items()}
    )
    table["Effect"] = by_error.groupby("method").effect.mean()
    table["Effect, feasible first"] = feasible_first.groupby("method").effect.mean()
    table = table.dropna(subset="Ours")
    place = {name: k for k, name in enumerate(paper.table5().index)}
    table = table.loc[sorted(table.index, key=lambda name: place.get(name, len(place)))]
    return table.rename(index=label).rename_axis("FDC-AGDE against").reset_index()


def over_problems(runs: pd.DataFrame, method: str = FDC_AGDE.name) -> pd.DataFrame:
    """Signed-rank tests of one method against each other, with each problem counted once."""
    by_error, feasible_first = (across.signed_rank_tests(runs, method, o) for o in stats.ORDERS)
    table = pd.DataFrame(
        {
            "Problems won": by_error.wins,
            "Lost": by_error.losses,
            "$p$": by_error.p,
            "$p$, Holm": by_error.p_holm,
            "$p$, feasible first, Holm": feasible_first.p_holm.reindex(by_error.index),
        }
    )
    return table.rename(index=label).rename_axis(f"{label(method)} against").reset_index()


def table6(runs: pd.DataFrame) -> pd.DataFrame:
    """Every method on every problem, with intervals on the rates and the paper's row beside.

    ``Best`` marks the leaders of each problem by the paper's rule: the highest success rate
    (SR), then the highest feasibility rate (FR), then the lowest mean violation (MV).
    """
    runs = checked(runs, gaps="allow")
    summary = summarise(runs)
    table = summary[[*STATISTICS, *CRITERIA]].rename(columns=STATISTICS | CRITERIA)
    for column in ("fr", "sr"):
        intervals = list(map(_rate_interval, summary[column], summary.runs))
        table[[f"{column.upper()} low", f"{column.upper()} high"]] = intervals
    table["Best"] = leaders(summary)
    table["Evaluations"] = summary.nfev
    table["NaN trials"] = runs.groupby(["problem", "method"]).nan_trials.mean()
    printed = paper.table6().assign(Best=leaders).rename(columns=STATISTICS | CRITERIA)
    table = table.join(printed.add_prefix("Paper ")).rename(index=title, level="method")
    return table.rename_axis(["Problem", "Algorithm"]).reset_index()


def _rate_interval(percent: float, runs: int) -> tuple[float, float]:
    """Return the ends of Wilson's interval for a rate over so many runs."""
    if not np.isfinite(percent):
        return np.nan, np.nan
    _, low, high = stats.rate(np.arange(runs) < round(percent * runs / 100))
    return low, high


def interleaved(rows: pd.DataFrame) -> tuple[pd.DataFrame, np.ndarray]:
    """Set out one problem's rows of `table6` for reading, each above the paper's.

    The second result marks the cells of the best rows.
    """
    forms = {"SR": ".0f", "FR": ".0f", "MV": ".2g", **dict.fromkeys(STATISTICS.values(), ".5g")}
    forms["Std"] = ".2g"

    def cells(row: dict, prefix: str = "") -> dict[str, str]:
        texts = {name: format(row[prefix + name], form) for name, form in forms.items()}
        return {name: re.sub(r"e\+?(-?)0?", r"e\1", text) for name, text in texts.items()}

    lines, best = [], []
    for row in rows.to_dict("records"):
        shown = cells(row)
        for name in ("SR", "FR"):
            shown[name] += f" ({row[f'{name} low']:.0f}–{row[f'{name} high']:.0f})"
        lines.append({"Algorithm": row["Algorithm"], **shown})
        best.append(row["Best"])
        if pd.notna(row["Paper SR"]):
            lines.append({"Algorithm": "↳ paper", **cells(row, "Paper ")})
            best.append(row["Paper Best"])
    table = pd.DataFrame(lines)
    return table, np.tile(np.array(best, dtype=bool)[:, None], table.shape[1])


def table6_in_print(table: pd.DataFrame) -> pd.DataFrame:
    """The whole of `table6`, `interleaved` so that it fits a page."""
    parts = {}
    for problem, rows in table.groupby("Problem", sort=False):
        shown, best = interleaved(rows)
        parts[problem] = shown.assign(Best=best[:, 0])
    return (
        pd.concat(parts, names=["Problem", None]).reset_index("Problem").reset_index(drop=True)
    )


def leaders(summary: pd.DataFrame) -> pd.Series:
    """Mark the best methods on each problem by SR, then FR, then MV (section 4.2)."""
    keys = list(zip(-summary.sr.fillna(0.0), -summary.fr, summary.mv, strict=True))
    order = pd.Series(keys, index=summary.index)
    return order.groupby("problem", sort=False).transform(lambda k: k == min(k)).astype(bool)


def friedman(runs: pd.DataFrame) -> pd.DataFrame:
    """The numbers behind Fig. 2: mean ranks by error, feasible first and as printed."""
    by_error, feasible_first = (stats.friedman_scores(runs, order) for order in stats.ORDERS)
    table = pd.DataFrame(
        {"Paper": paper.friedman().score, "Ours": by_error, "Feasible first": feasible_first}
    )
    return table.loc[by_error.index].rename(index=label).rename_axis("Algorithm").reset_index()


def side_by_side(
    make: Callable[[pd.DataFrame], pd.DataFrame], study: pd.DataFrame, one_case: pd.DataFrame
) -> pd.DataFrame:
    """Return `table5` or `friedman` under both readings of FDC-AGDE, beside the paper's.

    ``study`` has the best of seven and the rivals, and ``one_case`` the runs of a single case.
    """
    studies = {"One case": with_reading(study, one_case), "Best of seven": study}
    made = {name: make(runs) for name, runs in studies.items()}
    row = {label(FDC_AGDE.name): in_the_paper(FDC_AGDE.name)}  # the columns name the reading
    made = {name: t.set_index(t.columns[0]).rename(row) for name, t in made.items()}
    columns = {"Paper": made["Best of seven"].Paper}
    columns |= {name: table.Ours for name, table in made.items()}
    columns |= {f"{name}, feasible first": t["Feasible first"] for name, t in made.items()}
    return pd.concat(columns, axis=1).reset_index()


def beside_entrants(runs: pd.DataFrame) -> pd.DataFrame:
    """Set methods beside `paper.entrants`, by measures that their printed digits allow.

    A median run is *near* if it is feasible, and at most 0.1 % above the best known value.
    """
    runs = checked(runs, "best_known", "best_feasible")
    cells = runs.groupby(["problem", "method"], sort=False).best_feasible
    ours = pd.DataFrame({"median": cells.median(), "fr": summarise(runs).fr})
    theirs = paper.entrants()
    theirs["median"] = theirs["median"].where(theirs.median_violation == 0, np.inf)
    both = pd.concat([theirs[["median", "fr"]], ours.rename(index=title, level="method")])
    target = both.index.get_level_values("problem").map(lambda p: get_problem(p).best_known)
    near = both["median"] - target <= 1e-3 * np.abs(target)
    table = pd.DataFrame(
        {
            "FR": both.fr.groupby("method", sort=False).mean(),
            "Problems with a near median": near.groupby("method", sort=False).sum(),
        }
    )
    return table.rename_axis("Algorithm").reset_index()


def mean_rates(runs: pd.DataFrame) -> pd.DataFrame:
    """Each method's rates over all problems, the most successful first."""
    runs = checked(runs, "best_known", "solved")
    printed = paper.table6().groupby("method")[["sr", "fr"]].mean()
    rows = []
    success = runs.groupby("method", sort=False).solved.mean()
    for name in success.sort_values(ascending=False, kind="stable").index:
        own = runs[runs.method == name]
        rows.append(
            {
                "Algorithm": title(name),
                "SR": f"{stats.rate(own.solved):.0f}",
                "Paper SR": printed.sr.get(name, np.nan),
                "FR": f"{stats.rate(np.isfinite(own.best_feasible)):.0f}",
                "Paper FR": printed.fr.get(name, np.nan),
            }
        )
    return pd.DataFrame(rows)


def rates_beside_paper(runs: pd.DataFrame) -> pd.DataFrame:
    """The numbers of `mean_rates`, with a row for each ``source``, ``method`` and ``rate``."""
    runs = checked(runs, "best_known", "solved")
    hits = {"SR": runs.solved, "FR": np.isfinite(runs.best_feasible)}
    printed = paper.table6().groupby("method")[["sr", "fr"]].mean()
    rows: list[tuple] = []
    for rate, hit in hits.items():
        for name, own in hit.groupby(runs.method, sort=False):
            rows.append(("ours", title(name), rate, *stats.rate(own)))
        for name, value in printed[rate.lower()].items():
            rows.append(("paper", in_the_paper(name), rate, value, np.nan, np.nan))
    return pd.DataFrame(rows, columns=["source", "method", "rate", "percent", "low", "high"])


def split_counts(table: pd.DataFrame) -> pd.DataFrame:
    """Give each number of a cell such as "5 / 4 / 2" a column of its own.

    >>> split_counts(pd.DataFrame({"Paper": ["5 / 4 / 2"]})).columns[1]
    ('Paper', 'similar')
    """
    outcomes = ["better", "similar", "worse"]
    parts = {
        c: table[c].str.split(" / ", expand=True).set_axis(outcomes, axis=1) for c in table
    }
    return pd.concat(parts, axis=1).astype("Int64")


def success_rates(runs: pd.DataFrame, column: str = "sr") -> pd.DataFrame:
    """A rate in per cent for each method and problem, and its mean over the problems."""
    runs = checked(runs)
    rates = summarise(runs)[column].unstack("problem")
    rates = rates.loc[runs.method.unique(), runs.problem.unique()].rename_axis(columns=None)
    rates["Mean"] = rates.mean(axis=1)
    return rates.rename(index=label).rename_axis("Algorithm").reset_index()


def ablation(runs: pd.DataFrame) -> pd.DataFrame:
    """The success rate over all problems, for each variant of each case."""
    runs = checked(runs, "case", "solved")
    rates = 100 * runs.groupby(["method", "case"]).solved.mean().unstack("case")
    rates = rates.loc[runs.method.unique(), runs.case.unique()].rename(columns=label)
    return rates.rename_axis(index="Variant", columns=None).reset_index()


def doubtful_entries() -> pd.DataFrame:
    """The rows of the paper's Table 6 that do not fit the suite's problems."""
    printed = paper.table6().reset_index()
    problems = printed.problem.map(get_problem)
    lowest = problems.map(lambda p: p.best_attainable)
    target = problems.map(lambda p: p.best_known)
    digit = 10.0 ** (np.floor(np.log10(lowest.abs())) - 4)  # the last of five printed digits
    faults = {
        "FR is 100, but Min is below every feasible value known": (printed.fr == 100)
        & (printed["min"] < lowest - digit / 2),
        "SR is above 0, but the target is out of reach": (printed.sr > 0)
        & (lowest - target > 1e-3),
        "SR is 100, but Max is above the target": (printed.sr == 100)
        & (printed["max"] > target + digit),
        "FR is 0, but so is MV": (printed.fr == 0) & (printed.mv == 0),
    }
    return pd.DataFrame(
        {
            "What does not fit": fault,
            "Rows": int(rows.sum()),
            "Where": "; ".join(
                f"{problem}: {', '.join(map(in_the_paper, group.method))}"
                for problem, group in printed[rows].groupby("problem", sort=False)
            ),
        }
        for fault, rows in faults.items()
    )
