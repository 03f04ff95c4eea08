"""Figures that compare methods.

Each function but `history` takes the table of `fdc.run_study` and returns a Matplotlib figure.
"""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, NullLocator
from numpy.typing import ArrayLike
from scipy.optimize import OptimizeResult

from fdc._runs.validation import checked
from fdc._solving.registry import METHODS
from fdc._utils.arrays import Floats
from fdc.report import stats, style
from fdc.report.names import drawn, literal

# What each part of a box plot shows.
_BOX = {
    "boxes": "middle half",
    "medians": "median",
    "whiskers": "whisker",
    "caps": "extreme",
    "fliers": None,
    "means": None,
}


def friedman(runs: pd.DataFrame, stated: pd.Series | None = None) -> Figure:
    """Each method's Friedman score, its mean rank, by error and with feasible runs first.

    ``stated`` adds scores from elsewhere. Its index is the methods, and its name the label.
    """
    by_error, feasible_first = (stats.friedman_scores(runs, order) for order in stats.ORDERS)
    names, rows = list(by_error.index), range(len(by_error))
    figure = Figure(figsize=(6.0, 1.2 + 0.28 * len(names)))
    ax = figure.subplots()
    ax.barh(rows, by_error, color=style.SKY, height=0.6, label="by error")
    for row, value in enumerate(by_error):
        ax.text(0.1, row, f"{value:.2f}", va="center", size=9)
    ax.scatter(
        feasible_first[names], rows, color=style.INK, s=20, zorder=3, label="feasible first"
    )
    if stated is not None:
        mark: dict = {"marker": "D", "color": "white", "edgecolors": style.INK, "zorder": 2}
        ax.scatter(stated.reindex(names), rows, label=stated.name, **mark)
    ax.set_yticks(rows, [drawn(name) for name in names])
    ax.set(xlabel="Mean rank (lower is better)", xlim=(0, len(names) + 0.2))
    ax.invert_yaxis()
    figure.legend(loc="outside upper center", ncols=3)
    return figure


def convergence(runs: pd.DataFrame, methods: Sequence[str] = METHODS) -> Figure:
    """The mean violation of the best member: the median of the runs, and their middle half.

    The runs need ``history=True``. ``methods`` chooses among the built-in methods, and all
    others are drawn too.
    """
    runs = checked(runs, "history_nfev", "history_violation", gaps="allow")
    names = _methods_to_draw(runs, methods)
    figure = _panel_figure(runs, "Mean violation of the best member", "Evaluations")
    for ax, group in _panels(figure, runs[runs.method.isin(names)]):
        values = []
        for name, own in group.groupby("method", sort=False):
            spent = np.unique(np.concatenate(own.history_nfev.tolist()))
            histories = zip(own.history_nfev, own.history_violation, strict=True)
            mv = [np.array(v)[np.searchsorted(n, spent, "right") - 1] for n, v in histories]
            low, median, high = np.quantile(mv, [0.25, 0.5, 0.75], axis=0, method="nearest")
            band: dict = {"color": style.colour(name, names), "alpha": 0.2, "lw": 0}
            ax.fill_between(spent, low, high, gid="middle half", label=drawn(name), **band)
            ax.plot(spent, median, lw=1.5, gid="median", **style.line(name, names))
            values += [*low, *median, *high]
        ax.set_xscale("log")
        ax.xaxis.set(major_locator=LogLocator(100), minor_locator=NullLocator())
        log_axis_with_zero(ax, values)
    _legend(figure, runs, {name: style.line(name, names) for name in names})
    return figure


def history(result: OptimizeResult) -> Figure:
    """One run's convergence: its best feasible value, and the violation of its fittest point.

    ``result`` comes from `fdc.solve` or `fdc.minimize`. A run that was feasible throughout has
    no panel for the violation.

    >>> import fdc
    >>> figure = history(fdc.solve("P7", "case7", max_evals=500))
    """
    panels = {"best_feasible": "Best feasible value"}
    if result.history["violation"].any():
        panels["violation"] = "Mean violation"
    figure = Figure(figsize=(style.WIDTH, 1.4 + 1.6 * len(panels)))
    axes = figure.subplots(len(panels), sharex=True, squeeze=False)[:, 0]
    for ax, (column, title) in zip(axes, panels.items(), strict=True):
        ax.step(result.history["nfev"], result.history[column], where="post", color=style.BLUE)
        ax.set_ylabel(title)
    if "violation" in panels:
        log_axis_with_zero(axes[-1], result.history["violation"])
    axes[-1].set(xscale="log", xlabel="Evaluations")
    return figure


def box_plots(runs: pd.DataFrame, methods: Sequence[str] = METHODS) -> Figure:
    """The error of each run, with a cross for one that ends infeasible.

    ``methods`` is as for `convergence`.
    """
    runs = checked(runs, gaps="allow")
    names = _methods_to_draw(runs, methods)
    colours = {name: style.colour(name, names) for name in names}
    figure = _panel_figure(runs, "Error $|f - f^*|$", "")
    shown = runs[runs.method.isin(names)]
    for ax, group in _panels(figure, shown.assign(error=stats.errors(shown))):
        for place, name in enumerate(names):
            finite = group.error[(group.method == name) & np.isfinite(group.error)]
            boxes = ax.boxplot(finite, positions=[place], widths=0.7, whis=(0, 100))
            for part, lines in boxes.items():
                for line in lines:
                    line.set(color=colours[name], lw=1.4, gid=_BOX[part], label=drawn(name))
        across = group.method.map(names.index) + 0.5 * (
            group.run / max(group.run.max(), 1) - 0.5
        )
        for feasible, marker in ((True, "."), (False, "x")):
            rows = group.feasible == feasible
            tint = group.method[rows].map(colours).tolist()
            ax.scatter(across[rows], group.error[rows], s=10, c=tint, marker=marker, lw=0.6)
        ax.set(xticks=[], xlim=(-0.5, len(names) - 0.5))
        log_axis_with_zero(ax, group.error)
    marks = {"ends feasible": ".", "ends infeasible": "x"}
    entries = {name: {"color": colour} for name, colour in colours.items()}
    entries |= {k: {"marker": m, "ls": "", "color": style.GREY} for k, m in marks.items()}
    _legend(figure, runs, entries)
    return figure


def share_reached(runs: pd.DataFrame, column: str = "evals_to_success") -> Figure:
    """The share of runs that are solved, or feasible, against the evaluations spent.

    ``column`` is ``"evals_to_success"`` or ``"evals_to_feasible"``. Evaluations are divided by
    the smallest budget that any method has on the problem. A marker shows where each method's
    own budget ends.
    """
    runs = checked(runs, column, "max_evals")
    names = list(runs.method.unique())
    unit = runs.groupby("problem").max_evals.transform("min")
    timed = runs.assign(when=runs[column] / unit, end=runs.max_evals / unit)
    figure = Figure(figsize=(style.WIDTH, 4.0))
    ax = figure.subplots()
    first = min(timed.when.min(), 0.1) / 1.5
    final = np.isfinite(timed.when).groupby(timed.method, sort=False).mean()
    for name in final.sort_values(ascending=False, kind="stable").index:
        own = timed[timed.method == name]
        steps = np.array([first, *np.sort(own.when[np.isfinite(own.when)]), own.end.max()])
        share = 100 * np.minimum(np.arange(steps.size), steps.size - 2) / len(own)
        look = {**style.line(name, names), "marker": style.marker(name, names)}
        ax.step(steps, share, where="post", markevery=[-1], label=drawn(name), **look)
    ax.axvline(1, color=style.GREY, lw=0.8, zorder=0)
    what = "solved" if column == "evals_to_success" else "with a feasible point"
    ax.set(xscale="log", xlabel="Evaluations, in budgets", ylabel=f"Runs {what} (%)")
    ax.grid(axis="y")
    figure.legend(loc="outside right upper")
    return figure


def contrasts(
    rows: Mapping[str, tuple[pd.DataFrame, str, str]], resample: str = "runs"
) -> Figure:
    """Draw `stats.contrast` in success, in feasibility and in being feasible sooner.

    ``rows`` maps each label to a table of runs and the two methods to compare in it.
    """
    panels = {
        "success": ("Success rate,\ndifference in points", 0.0),
        "feasibility": ("Feasibility rate,\ndifference in points", 0.0),
        "feasible sooner": ("Chance of being\nfeasible sooner", 0.5),
    }
    figure, names = Figure(figsize=(style.WIDTH, 1.0 + 0.3 * len(rows))), list(rows)
    axes = figure.subplots(1, len(panels), sharey=True)
    for ax, (measure, (title, no_effect)) in zip(axes, panels.items(), strict=True):
        estimates = [stats.contrast(*row, measure, resample) for row in rows.values()]
        value, low, high = np.array(estimates).T
        ax.plot(value, [literal(name) for name in names], "o", color=style.BLUE)
        ax.hlines(range(len(names)), low, high, color=style.BLUE)
        ax.axvline(no_effect, color=style.GREY, lw=0.8)
        ax.set(xlabel=title, ylim=(len(rows) - 0.5, -0.5))
        ax.grid(axis="y")
    return figure


def log_axis_with_zero(ax: Axes, values: ArrayLike) -> None:
    """Make the y axis logarithmic, with exact zeros in a grey strip of their own below it."""
    numbers: Floats = np.asarray(values, dtype=float)
    positive = numbers[(numbers > 0) & np.isfinite(numbers)]
    low = max(math.floor(np.log10(positive.min())), -300) if positive.size else -8
    high = max(math.ceil(np.log10(positive.max())), low + 1) if positive.size else 0
    floor = 10.0**low
    ax.set_yscale("symlog", linthresh=floor, linscale=0.2 * (high - low))
    powers = range(high, low - 1, -math.ceil((high - low) / 3))
    ax.set_yticks([0, *(10.0**k for k in powers)], ["0", *(f"$10^{{{k}}}$" for k in powers)])
    ax.yaxis.set_minor_locator(NullLocator())
    ax.axhspan(-0.4 * floor, 0.4 * floor, color="0.92", zorder=0)
    ax.set_ylim(-0.4 * floor, 10.0 ** (high + 0.05 * (high - low)))


def _methods_to_draw(runs: pd.DataFrame, methods: Sequence[str]) -> list[str]:
    """List the chosen methods and the user's own, or all methods if that would be none."""
    present = list(runs.method.unique())
    chosen = [m for m in methods if m in present]
    chosen += [m for m in present if m not in (*METHODS, *chosen)]
    return chosen or present


def _rows(runs: pd.DataFrame) -> int:
    return runs.problem.nunique() // 3 + 1  # three panels to a row, and one for the legend


def _panel_figure(runs: pd.DataFrame, ylabel: str, xlabel: str) -> Figure:
    figure = Figure(figsize=(style.WIDTH, 0.4 + 1.75 * _rows(runs)))
    figure.supylabel(ylabel, size=10)
    figure.supxlabel(xlabel, size=10)
    return figure


def _panels(figure: Figure, runs: pd.DataFrame) -> Iterator[tuple[Axes, pd.DataFrame]]:
    for k, (problem, group) in enumerate(runs.groupby("problem", sort=False)):
        yield figure.add_subplot(_rows(runs), 3, k + 1, title=literal(str(problem))), group


def _legend(figure: Figure, runs: pd.DataFrame, entries: Mapping[str, dict]) -> None:
    ax = figure.add_subplot(_rows(runs), 3, runs.problem.nunique() + 1)
    ax.set_axis_off()
    handles = [Line2D([], [], label=drawn(name), **look) for name, look in entries.items()]
    ax.legend(handles=handles, loc="center")
