"""The paper's Fig. 2 to 4, drawn from a table of runs, and our ablation of its method."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import MaxNLocator

from fdc._runs.validation import checked
from fdc._solving.registry import FDC_AGDE
from fdc.report import plots, stats, style
from fdc.report.figure_data import _parts, add_data
from fdc.report.names import drawn, label, literal
from fdc_book import paper
from fdc_book.paper import tables
from fdc_book.paper.names import AS_READ, COMPETITORS, ONE_CASE, title

FIG3, FIG4 = ("fdc-agde", "agde"), ("fdc-agde", "lshade-spacma", "agde")  # what the paper draws


def friedman(runs: pd.DataFrame) -> Figure:
    """Fig. 2: Friedman scores by error and feasible first, and the four in the paper."""
    # A rank depends on who else is ranked.
    same_methods = set(checked(runs, gaps="allow").method) == {FDC_AGDE.name, *COMPETITORS}
    stated = paper.friedman().score.rename("the paper's score")
    return plots.friedman(runs, stated if same_methods else None)


def friedman_side_by_side(study: pd.DataFrame, one_case: pd.DataFrame) -> Figure:
    """Fig. 2 under both readings of FDC-AGDE, as in `tables.side_by_side`."""
    scores = tables.side_by_side(tables.friedman, study, one_case).set_index("Algorithm")
    scores = scores.rename(columns={"One case": title(ONE_CASE)})
    if set(study.method) != {FDC_AGDE.name, *COMPETITORS}:  # the paper ranked other methods
        scores["Paper"] = float("nan")
    looks: dict[str, dict] = {
        title(ONE_CASE): {"color": style.colour(ONE_CASE), "marker": "o"},
        "Best of seven": {"color": style.colour(FDC_AGDE.name), "marker": "s"},
        "Paper": {"color": "white", "edgecolors": style.INK, "marker": "D"},
    }
    legends = dict(
        zip(looks, ["ours", "ours, with the best of seven", "the paper"], strict=True)
    )
    figure = Figure(figsize=(6.0, 1.2 + 0.3 * len(scores)))
    ax, rows = figure.subplots(), np.arange(len(scores))
    for shift, (name, look) in zip((-0.15, 0.15, 0), looks.items(), strict=True):
        legend = legends[name]
        ax.scatter(scores[name], rows + shift, s=28, label=legend, **look)
        known = scores[name].dropna().rename("mean_rank").to_frame()
        if name == "Paper":
            add_data(ax, known, source="paper")
        else:
            add_data(ax, known, source="ours", reading=name)
    ax.set_yticks(rows, map(literal, scores.index))
    ax.set(xlabel="Mean rank (lower is better)", xlim=(1, len(scores)))
    ax.invert_yaxis()
    ax.grid(axis="y")
    figure.legend(loc="outside upper center", ncols=3)
    return figure


def convergence(runs: pd.DataFrame, methods: Sequence[str] = FIG3) -> Figure:
    """Fig. 3: `fdc.report.plots.convergence` for the methods that the paper draws."""
    return _titled(plots.convergence(runs, methods))


def falling_violations(runs: pd.DataFrame) -> Figure:
    """Fig. 3 with linear axes of evaluations, each ending soon after its medians reach zero."""
    figure = convergence(runs, [ONE_CASE, *FIG3])
    for ax in figure.axes:
        if medians := [line.get_xydata() for line in ax.lines]:
            spent, violation = np.concatenate(medians).T
            last = spent.max(where=violation > 0, initial=1)
            ax.set(xscale="linear", xlim=(0, min(spent.max(), 2 * last)))
            ax.xaxis.set(major_locator=MaxNLocator(2), major_formatter="{x:,.0f}")
    return figure


def box_plots(runs: pd.DataFrame, methods: Sequence[str] = FIG4) -> Figure:
    """Fig. 4: `fdc.report.plots.box_plots` for the methods that the paper draws."""
    return _titled(plots.box_plots(runs, methods))


def _titled(figure: Figure) -> Figure:
    """Give `ONE_CASE` its `title` in a figure of the library, which prints its settings."""
    for text in figure.findobj(Text):
        if text.get_text() == drawn(ONE_CASE):
            text.set_text(title(ONE_CASE))
    for rows in _parts(figure):
        rows.replace({"method": {label(ONE_CASE): title(ONE_CASE)}}, inplace=True)
    return figure


def success_beside_paper(runs: pd.DataFrame) -> Figure:
    """Each method's success rate over all problems, joined to the paper's."""
    rates = tables.rates_beside_paper(runs).query("rate == 'SR'")
    ours, printed = (rates[rates.source == s].set_index("method") for s in ("ours", "paper"))
    ours = ours.sort_values("percent", ascending=False, kind="stable")
    rows = np.arange(len(ours))
    figure = Figure(figsize=(5.6, 1.0 + 0.27 * len(ours)))
    ax = figure.subplots()
    ax.barh(rows, ours.percent, height=0.6, color=style.SKY, label="ours")
    ax.hlines(rows, ours.low, ours.high, color=style.INK, lw=1)
    look: dict = {"marker": "D", "color": "white", "edgecolors": style.INK, "zorder": 3}
    ax.scatter(printed.percent.reindex(ours.index), rows, label="the paper", **look)
    ax.set_yticks(rows, map(literal, ours.index))
    ax.set(xlabel="Runs that succeed (%)", xlim=(-2, None), ylim=(len(ours) - 0.5, -0.6))
    ax.legend(loc="lower right")
    add_data(ax, rates.drop(columns="rate").rename(columns={"percent": "success_rate"}))
    return figure


def ablation(runs: pd.DataFrame) -> Figure:
    """The method as read minus each variant: the seven cases on average, and FDC-AGDE."""
    runs = checked(runs, "case", gaps="allow")
    scopes = {"cases": stats.by_case(runs), "FDC-AGDE": runs[runs.case == FDC_AGDE.name]}
    changes = [name for name in runs.method.unique() if name != AS_READ]
    return plots.contrasts(
        {
            f"{scope} minus {change}": (part, AS_READ, change)
            for change in changes
            for scope, part in scopes.items()
        }
    )
