"""A comparison's tables as they are printed: in LaTeX, and together on one web page."""

from collections.abc import Iterable
from html import escape
from pathlib import Path

import numpy as np
import pandas as pd

import fdc
from fdc.report import stats
from fdc.report.export import save_table
from fdc.report.names import label

MOST_PANELS = 60

_RANK_SUM = (
    "two-sided rank-sum tests at the 5 % level, with feasible runs first. They are exact, ties "
    "included, up to about 60 runs each. Holm's correction is over each pair's problems. The "
    "effect is the chance that the algorithm's run is the better one."
)
CAPTIONS = {
    "ranks": "Mean ranks (Friedman scores) over all runs, with feasible runs first and by "
    "error alone. Lower is better, and the best is in bold.",
    "friedman-test": "Friedman's test of whether all methods rank alike, with {blocks}.",
    "signed-rank-tests": "Whether an algorithm beats another over the problems, each counted "
    "once. The gain is in percentage points, with a 95 % bootstrap interval over problems; for "
    "final values it is the share of pairs of runs won less the share lost, feasible runs "
    "first. The p is of the exact two-sided signed-rank test, and Holm's correction is over "
    "the rows of each measure. A verdict needs both the interval and the corrected p at the "
    "5 % level, which takes six problems for one pair, and more for several.",
    "wins": "Problems on which an algorithm is better, similar or worse than another, by "
    + _RANK_SUM,
    "summary": "Final values, feasible or not, and the percentages of runs that were feasible "
    "(FR) and successful (SR). {more}On each problem, the method whose runs rank best with "
    "feasible runs first is in bold, as is any whose values print the same. Bold is no test.",
    "rank-sum-tests": f"Each problem's {_RANK_SUM} The p is after the correction.",
}
_AREA = (
    "The area is the percentage of pairs of a checkpoint and a target error, from 100 down to "
    "1e-8, that a run reached. "
)
FIGURES = {
    "ranks": "Mean ranks, as in the table.",
    "critical-difference": "Mean places over the problems, with feasible runs first. A bar "
    "joins methods that Nemenyi's test, at 5 % over all pairs, cannot tell apart.",
    "targets-reached": "The share of pairs of a run and a target error that each method has "
    "reached. There are 51 targets, from 100 down to 1e-8.",
    "convergence": "The error of the best feasible value: the median of the runs and their "
    "middle half. The strips show the share of runs that are feasible.{panels}",
    "errors": "Each run's distance from the best known value, or else from the best "
    "found.{panels}",
}
_HEADINGS = {
    "summary": {
        **{"problem": "Problem", "method": "Algorithm", "min": "Min", "max": "Max"},
        **{"median": "Median", "mean": "Mean", "std": "Std"},
        **{"fr": "FR", "sr": "SR", "area": "Area"},
    },
    "signed-rank-tests": {
        **{"measure": "Measure", "tested": "Algorithm", "method": "Against", "gain": "Gain"},
        **{"wins": "Won", "losses": "Lost", "p": "p", "p_holm": "Holm", "verdict": "Verdict"},
    },
    "rank-sum-tests": {
        **{"problem": "Problem", "tested": "Algorithm", "method": "Against", "p_holm": "p"},
        **{"effect": "Effect", "outcome_holm": "Outcome"},
    },
    "friedman-test": {"order": "Order", "statistic": "Statistic", "p": "p"},
}
_FORMATS = {
    **dict.fromkeys(["Feasible first", "By error", "Effect", "Statistic"], "{:.2f}"),
    **dict.fromkeys(["Std", "p", "Holm"], "{:.2g}"),
    **dict.fromkeys(["FR", "SR"], "{:.0f}"),
    "Area": "{:.1f}",
}
_STYLE = """
body { font-family: sans-serif; max-width: 60em; margin: 2em auto; padding: 0 1em }
table { border-collapse: collapse; margin: 2em 0; width: 100% }
caption { text-align: left; padding-bottom: 0.5em }
th { border-bottom: 1px solid } th, td { padding: 0.1em 0.6em; text-align: right }
td { white-space: nowrap } figure { margin: 2em 0 } img { max-width: 100% }
"""


def write(
    runs: pd.DataFrame,
    made: dict[str, pd.DataFrame],
    figures: Iterable[str],
    notes: list[str],
    folder: Path,
) -> None:
    """Write each table as CSV and LaTeX, and ``comparison.html``."""
    stamp = f"Made with fdc-agde {fdc.__version__}."
    said = [*runs.attrs.get("account", "").splitlines(), *notes, stamp]
    page, blanks = [f"<p>{escape(line)}</p>" for line in said], _blanks(runs, made["summary"])
    for name in filter(made.__contains__, CAPTIONS):
        table, bold = made[name], pd.DataFrame()
        if name == "summary":
            table, bold = _summary(table, runs)
        elif name == "ranks":
            bold = (scores := table.select_dtypes("number")) == scores.min()
        shown, caption = printed(name, table), CAPTIONS[name].format(**blanks)
        stem, whole = folder / "tables" / name, " ".join([caption, *notes, stamp])
        save_table(made[name], stem, shown, maths=False, caption=whole, bold=bold)
        page.append(_html(shown, caption, bold))
    for name in filter(set(figures).__contains__, FIGURES):
        text = FIGURES[name].format(**blanks)
        page.append(
            f'<figure><img src="figures/{name}.png" alt="{text}">'
            f"<figcaption>{text}</figcaption></figure>"
        )
    head = f'<meta charset="utf-8"><title>Comparison</title><style>{_STYLE}</style>'
    lines = ['<!doctype html><html lang="en">', head, "<h1>Comparison</h1>", *page, "</html>\n"]
    (folder / "comparison.html").write_text("\n".join(lines), encoding="utf-8")


def _blanks(runs: pd.DataFrame, summary: pd.DataFrame) -> dict[str, str]:
    """Return the words of the captions that depend on the runs."""
    problems, higher, more = runs.problem.nunique(), _maximised(runs), ""
    if higher:
        where = "" if len(higher) == problems else f" on {', '.join(higher)}"
        more = f"Higher values are better{where}. "
    blocks = "the runs of the one problem as blocks, and p from the chi-squared curve"
    if problems > 1:
        blocks = (
            "problems as blocks. The p is from the chi-squared curve or, if the methods differ "
            "on fewer than six problems, from permutations"
        )
    return {
        "blocks": blocks,
        "more": more + (_AREA if "area" in summary else ""),
        "panels": f" The first {MOST_PANELS} problems are shown." * (problems > MOST_PANELS),
    }


def _maximised(runs: pd.DataFrame) -> list[str]:
    return list(runs.problem[runs.negated].unique()) if "negated" in runs else []


def _summary(table: pd.DataFrame, runs: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Write the values with enough digits to tell the leader apart, and mark the bold cells."""
    standings = stats._standings(runs, "competition").groupby(runs.problem).rank()
    places = standings.groupby([runs.problem, runs.method], sort=False).mean()
    leads = (places == places.groupby("problem").transform("min")).to_numpy()
    higher = table.problem.isin(_maximised(runs))
    table = table.drop(columns=["min"] * bool(higher.all()) + ["max"] * (not higher.any()))
    texts, bold = [], np.zeros(len(table), bool)
    for rows in table.groupby("problem").indices.values():
        own, tries = table.iloc[rows], []
        for digits in range(5, 11):
            text = own.filter(["min", "max", "median", "mean"]).map(f"{{:.{digits}g}}".format)
            lines = text.agg(" ".join, axis=1) + own.fr.astype(str)
            tries.append((text, lines.isin(lines[leads[rows]]).to_numpy()))
        text, bold[rows] = min(tries, key=lambda attempt: attempt[1].sum())
        texts.append(text)
    # Neither the problem, which comes first, nor the area, which has its own order, is bold.
    marks = pd.DataFrame(dict.fromkeys(list(_HEADINGS["summary"].values())[1:-1], bold))
    return table.assign(**pd.concat(texts).to_dict("series")), marks


def printed(name: str, table: pd.DataFrame) -> pd.DataFrame:
    """Keep the columns that fit a page, under their printed headings. The CSV file has all."""
    if name == "rank-sum-tests":  # in one order, and with each pair one way round
        table = table[table.order == "competition"]
        pairs = table.assign(
            pair=list(map(frozenset, zip(table.tested, table.method, strict=True)))
        )
        table = table[~pairs.duplicated(["problem", "pair"])]
    if name == "signed-rank-tests":
        gains = map(stats.Estimate._make, table[["gain", "low", "high"]].to_numpy())
        texts = [format(g, "+.1f" if max(map(abs, g)) < 10 else "+.0f") for g in gains]
        table = table.assign(gain=texts)
    if name in _HEADINGS:
        table = table.assign(
            **{c: table[c].map(label) for c in table.filter(["method", "tested"])}
        )
        table = table.filter(list(_HEADINGS[name])).rename(columns=_HEADINGS[name])
    table = table.replace({"Order": {"error": "By error", "competition": "Feasible first"}})
    formats = {column: _FORMATS[column].format for column in table if column in _FORMATS}
    return table.assign(**{c: table[c].map(f, na_action="ignore") for c, f in formats.items()})


def _html(table: pd.DataFrame, caption: str, bold: pd.DataFrame) -> str:
    cells = table.map(lambda cell: "–" if pd.isna(cell) else escape(str(cell)))
    cells = cells.mask(bold.reindex_like(cells).eq(True), "<b>" + cells + "</b>")
    text = cells.to_html(index=False, escape=False, border=0)
    return text.replace(">", f"><caption>{escape(caption)}</caption>", 1)
