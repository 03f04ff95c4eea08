"""Figures for the causes of the paper's results. Each takes runs and returns a figure."""

import math
from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from fdc._runs import summarise
from fdc._runs.validation import checked
from fdc.problems import PAPER
from fdc.report import stats, style
from fdc.report.figure_data import add_data
from fdc.report.names import label
from fdc_book import paper
from fdc_book.replication import causes, discrepancies

NARROW = 5.0  # inches: a figure this wide can be read on a phone


def success_by_method(runs: pd.DataFrame) -> Figure:
    """Success rates on the paper's problems and on the others, with intervals.

    A line marks the rate of "agde", and the `causes.METHODS` come under the headings of their
    groups. With no method of that name, the first has the line, and there are no headings.
    """
    runs = checked(runs, "solved")
    ours = runs.problem.isin(PAPER)
    sets = {"The paper's eleven": runs[ours], "The held-out twenty": runs[~ours]}
    sets = {problems: own for problems, own in sets.items() if len(own)}
    first, *ran = sorted(runs.method.unique(), key=lambda name: name != "agde")
    groups = {**causes.GROUPS, "Others": [name for name in ran if name not in causes.METHODS]}
    rows = [first]
    for heading, methods in groups.items():
        if present := [name for name in methods if name in ran]:
            rows += [heading, *present]
    if first != "agde":
        rows = [first, *ran]
    figure = Figure(figsize=(NARROW + 0.6, 1.0 + 0.26 * len(rows)))
    axes = figure.subplots(1, len(sets), sharex=True, sharey=True, squeeze=False)[0]
    for ax, (title, own) in zip(axes, sets.items(), strict=True):
        for row, name in enumerate(rows):
            if (own.method == name).any():
                value, low, high = stats.rate(own.solved[own.method == name])
                ax.plot([low, high], [row, row], color=style.BLUE, lw=1)
                ax.plot(value, row, "o", color=style.BLUE, ms=4)
                ax.text(high + 2, row, f"{value:.0f}", va="center", size=9)
                about = {"problems": title, "method": causes.title(name)}
                add_data(ax, **about, success_rate=value, low=low, high=high)
        ax.axvline(100 * own.solved[own.method == first].mean(), color=style.GREY, lw=0.8)
        ax.set(title=title, xlabel="Success rate (%)", xlim=(0, 85))
        ax.tick_params(axis="y", length=0)
    names = [name if name in groups else causes.title(name) for name in rows]
    axes[0].set_yticks(range(len(rows)), names)
    axes[0].set_ylim(len(rows) - 0.5, -0.7)
    for text in axes[0].get_yticklabels():
        text.set_fontweight("bold" if text.get_text() in groups else "normal")
    return figure


def cancelling(terms: Mapping[str, pd.DataFrame]) -> Figure:
    """normC against normF, with a panel for each table of `fdc.score_table`."""
    rows = math.ceil(len(terms) / 4)
    figure = Figure(figsize=(NARROW + 0.6, 0.5 + 1.45 * rows))
    for k, (name, own) in enumerate(terms.items()):
        ax = figure.add_subplot(rows, 4, k + 1, aspect="equal", xticks=[0, 1], yticks=[0, 1])
        ax.plot([0, 1], [1, 0], color=style.GREY, lw=0.8)
        ax.scatter(own.normF, own.normC, s=12, lw=0.9, marker="x", color=style.VERMILION)
        ax.set(title=name, xlim=(-0.08, 1.08), ylim=(-0.08, 1.08))
        add_data(ax, problem=name, normF=own.normF, normC=own.normC)
    figure.supxlabel("normF, the reward for fitness", size=10)
    figure.supylabel("normC, the constraint term", size=10)
    return figure


def thresholds(study: pd.DataFrame) -> Figure:
    """The gap from the paper's feasibility and success rates, as their tests are loosened."""
    panels = {
        "fr": (
            np.logspace(-4, 2, 37),
            discrepancies.FEASIBLE_BELOW,
            "Largest MV called feasible",
        ),
        "sr": (np.logspace(-8, -3, 21), discrepancies.TOLERANCE, "Tolerance of success"),
    }
    figure = Figure(figsize=(NARROW, 4.6))
    for ax, (column, (tried, rule, title)) in zip(
        figure.subplots(2), panels.items(), strict=True
    ):
        gaps = discrepancies.scan(study, column, tried)
        ax.semilogx(gaps, color=style.BLUE)
        add_data(ax, rate=column.upper(), threshold=tried, mean_gap=gaps)
        ax.axvline(rule, color=style.GREY, lw=0.8)
        ax.set(
            xlabel=title,
            ylabel=f"Mean gap in {column.upper()}\n(percentage points)",
            ylim=(0, None),
        )
    return figure


def before_and_after(study: pd.DataFrame, altered: pd.DataFrame) -> Figure:
    """Each rate that is at odds with Table 6, without or with the rules of `discrepancies`."""
    printed, before = paper.table6(), summarise(study)
    after = discrepancies.by_the_rules(discrepancies.reconciled(study, altered))
    after, runs = after.reindex(before.index), study.run.nunique()
    odd = {}
    for column in ("fr", "sr"):
        first, then = (discrepancies.at_odds(own[column], runs) for own in (before, after))
        odd[column] = before.index[first | then]
    heights = [len(rows) + 1 for rows in odd.values()]
    figure = Figure(figsize=(NARROW + 0.6, 1.5 + 0.21 * sum(heights)))
    axes = figure.subplots(2, height_ratios=heights)
    for ax, (column, rows) in zip(axes, odd.items(), strict=True):
        y = np.arange(len(rows))
        theirs, ours, ruled = (own[column].loc[rows] for own in (printed, before, after))
        ax.hlines(y, ours, ruled, color=style.GREY, lw=1, zorder=0)
        ax.scatter(theirs, y, s=70, marker="D", fc="white", ec=style.INK, label="the paper")
        ax.scatter(ours, y, s=40, marker="|", color=style.INK, label="ours")
        ax.scatter(ruled, y, s=20, color=style.BLUE, label="with the conjectures")
        about = {"rate": column.upper(), **rows.to_frame().to_dict("list")}
        add_data(ax, source="paper", **about, percent=theirs)
        add_data(ax, source="ours", **about, percent=ours, with_conjectures=ruled)
        ax.set_yticks(y, [f"{problem}, {label(method)}" for problem, method in rows], size=9)
        ax.set(xlabel=f"{column.upper()} (%)", xlim=(-4, 104), ylim=(len(rows), -1))
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return figure
