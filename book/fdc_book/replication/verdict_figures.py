"""Figures that show how far a verdict can be trusted. Each function returns a `Figure`."""

import textwrap
from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from fdc.report import across, plots, stats, style
from fdc.report.figure_data import add_data
from fdc.report.names import literal
from fdc.report.tolerance import at_tolerance, success_by_tolerance
from fdc_book import paper
from fdc_book.paper.names import ONE_CASE, in_the_paper, title
from fdc_book.replication import controls

WIDTH = 6.0  # inches: narrower than the text, so that the type can be read on a phone

# A verdict's colour. An inconclusive one is also hollow, for those who cannot tell colours.
_COLOURS = {
    across.SUPPORTED: style.BLUE,
    across.INCONCLUSIVE: style.GREY,
    across.CONTRADICTED: style.VERMILION,
}


def finding(sets: Mapping[str, pd.DataFrame]) -> Figure:
    """The book's finding: the success rates of `controls.headline`, and the paper's two."""
    *versions, classic = controls.HEADLINE.items()
    ran = {method for runs in sets.values() for method in runs.method}
    shown = {k: m for k, m in [*versions, *controls.OTHER_TRIGGER.items(), classic] if m in ran}
    figure = Figure(figsize=(style.WIDTH, 3.2))
    axes = figure.subplots(1, len(sets), sharey=True, squeeze=False)[0]
    for ax, (problems, runs) in zip(axes, sets.items(), strict=True):
        for row, (name, method) in enumerate(shown.items()):
            value, low, high = stats.rate(runs.solved[runs.method == method])
            colour = style.colour(method) if method == ONE_CASE else style.INK
            ax.plot([low, high], [row, row], color=colour, lw=1.2)
            ax.plot(value, row, "o", color=colour, ms=7)
            ax.text(low - 1.5, row, f"{value:.0f}", color=colour, ha="right", va="center")
            about = {
                "source": "ours",
                "problems": problems,
                "method": name.replace("…", "FDC-AGDE"),
            }
            add_data(ax, **about, success_rate=value, low=low, high=high)
        ax.set(title=problems, xlim=(0, 85), xlabel="Runs that succeed (%)")
    printed = paper.table6().sr.groupby("method").mean()[["agde", "fdc-agde"]]
    axes[0].scatter(printed, [0, 1], marker="D", color="white", edgecolors=style.GREY)
    for row, (method, value) in enumerate(printed.items()):
        axes[0].text(value + 2.5, row, "paper", color="#555555", va="center", size=9)
        about = {"source": "paper", "problems": controls.ELEVEN, "method": in_the_paper(method)}
        add_data(figure, **about, success_rate=value)
    axes[0].set_yticks(range(len(shown)), shown)
    axes[0].set_ylim(len(shown) - 0.5, -0.5)
    return figure


def at_a_glance(groups: Mapping[str, Mapping[str, across.Judgement]]) -> Figure:
    """Each claim's difference, interval and verdict, in a panel for its group."""
    heights = [len(found) for found in groups.values()]
    figure = Figure(figsize=(WIDTH, 1.4 + 0.36 * sum(heights)))
    axes = figure.subplots(len(groups), sharex=True, squeeze=False, height_ratios=heights)[:, 0]
    for ax, (heading, found) in zip(axes, groups.items(), strict=True):
        for row, (claim, each) in enumerate(found.items()):
            colour = _COLOURS[each.verdict]
            fill = "white" if each.verdict == across.INCONCLUSIVE else colour
            ax.plot(each.gain[1:], [row, row], color=colour, lw=1.4)
            ax.plot(each.gain.value, row, "o", color=colour, mfc=fill, ms=7, label=each.verdict)
            numbers = dict(zip(("difference", "low", "high"), each.gain, strict=True))
            add_data(ax, claim=claim, **numbers, p=each.p, verdict=each.verdict)
        ax.axvline(0, color=style.INK, lw=0.7, zorder=0)
        ax.set_yticks(range(len(found)), [textwrap.fill(claim, 30) for claim in found])
        ax.set(title=heading, ylim=(len(found) - 0.5, -0.5))
    axes[-1].set_xlabel("Difference (percentage points)")
    marks = {line.get_label(): line for ax in axes for line in ax.lines}
    handles = [marks[verdict] for verdict in _COLOURS if verdict in marks]
    figure.legend(handles=handles, loc="outside upper right", ncols=3)
    return figure


def specifications(curve: pd.DataFrame) -> Figure:
    """Draw `specifications.curve`, with a panel for each claim and set of problems."""
    claims, sets = curve.claim.unique(), curve.problems.unique()
    readings = (curve.pick + ", " + curve.trigger).unique()
    markers = dict(zip(curve.tolerance.unique(), "o^", strict=True))
    figure = Figure(figsize=(style.WIDTH, 6.2))
    axes = figure.subplots(len(sets), len(claims), sharex=True, sharey=True, squeeze=False)
    for found in curve.to_dict("records"):
        ax = axes[list(sets).index(found["problems"]), list(claims).index(found["claim"])]
        row = list(readings).index(f"{found['pick']}, {found['trigger']}")
        y = row - 0.17 + 0.34 * list(markers).index(found["tolerance"])
        colour = _COLOURS[found["verdict"]]
        fill = "white" if found["verdict"] == across.INCONCLUSIVE else colour
        series = f"{found['verdict']}; {found['tolerance']}"
        ax.plot([found["low"], found["high"]], [y, y], color=colour, lw=1.2, label=series)
        ax.plot(found["gain"], y, markers[found["tolerance"]], color=colour, mfc=fill)
    for ax in axes.flat:
        ax.axvline(0, color=style.INK, lw=0.7, zorder=0)
        ax.axhline(len(readings) / 2 - 0.5, color="0.88", lw=0.7, zorder=0)
        ax.set_yticks(range(len(readings)), readings)
        ax.set(ylim=(len(readings) - 0.5, -0.5), xticks=[-50, 0, 50])
    for ax, claim in zip(axes[0], claims, strict=True):
        ax.set_title(textwrap.fill(claim, 16), size=9.5)
    for ax, name in zip(axes[:, 0], sets, strict=True):
        ax.set_ylabel(name)
    figure.supxlabel("Difference in success rate (percentage points)", size=10)
    handles = [Line2D([], [], color=colour, label=name) for name, colour in _COLOURS.items()]
    for name, marker in markers.items():
        handles.append(Line2D([], [], marker=marker, ls="", color=style.INK, label=name))
    figure.legend(handles=handles, loc="outside upper center", ncols=len(handles))
    add_data(figure, curve)
    return figure


def success_against_tolerance(
    runs: pd.DataFrame, *, relative: bool = False, bands: bool = False
) -> Figure:
    """Each method's success rate, as the test of success is loosened from 1e-8 to 0.1.

    With ``bands``, each curve has Wilson's 95 % interval round it.
    """
    tolerances = 10.0 ** np.linspace(-8, -1, 29).round(2)
    rates = success_by_tolerance(runs, tolerances, relative=relative)
    names = list(rates.iloc[0].sort_values(ascending=False, kind="stable").index)
    figure = Figure(figsize=(WIDTH, 4.0))
    ax = figure.subplots()
    for name in names:
        look = {**style.line(name, names), "marker": style.marker(name, names)}
        ax.plot(rates[name], markevery=4, label=literal(title(name)), **look)
        numbers = {"tolerance": tolerances, "success_rate": rates[name]}
        if bands:
            own = runs[runs.method == name]
            judged = (at_tolerance(own, t, relative=relative) for t in tolerances)
            _, low, high = np.transpose([stats.rate(each.solved) for each in judged])
            ax.fill_between(tolerances, low, high, color=look["color"], alpha=0.15, lw=0)
            numbers |= {"low": low, "high": high}
        add_data(ax, method=title(name), **numbers)
    gap = "$(f - f^*)\\,/\\,|f^*|$" if relative else "$f - f^*$"
    ax.set(xscale="log", xlabel=f"Tolerance on {gap}", ylabel="Success rate (%)")
    ax.set_ylim(bottom=0)
    ax.grid(axis="y")
    figure.legend(loc="outside upper center", ncols=3)
    return figure


def critical_difference(runs: pd.DataFrame, order: str = "error") -> Figure:
    """Mean places over problems. A bar joins methods that Nemenyi's test cannot tell apart."""
    return plots.critical_difference(runs, order)
