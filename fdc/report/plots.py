"""Figures that compare methods.

Each function but `history` takes the table of `fdc.run_study` and returns a Matplotlib figure.
It is drawn in the package's `style`, except where you have changed Matplotlib's settings.
"""

import math
import warnings
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator
from numpy.typing import ArrayLike
from scipy.optimize import OptimizeResult

from fdc._evaluation.success import SUCCESS_TOL
from fdc._runs.validation import checked, name_run
from fdc._solving.registry import METHODS
from fdc._utils import checks
from fdc._utils.arrays import Floats
from fdc.report import _caveats, across, anytime, stats, style
from fdc.report._drawing import evaluations_axis, legend, look, panels, styled
from fdc.report.figure_data import add_data
from fdc.report.names import drawn, label, literal


@styled
def friedman(runs: pd.DataFrame, stated: pd.Series | None = None) -> Figure:
    """Each method's Friedman score, its mean rank, by error and with feasible runs first.

    ``stated`` adds a paper's scores. Its index is the methods, and its name the label.
    """
    runs = _with_equal_counts(runs)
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
    for order, scores in {"by error": by_error, "feasible first": feasible_first}.items():
        add_data(ax, source="ours", order=order, method=scores.index.map(label), rank=scores)
    if stated is not None:
        add_data(ax, source="paper", method=stated.index.map(label), rank=stated)
        mark: dict = {"marker": "D", "color": "white", "edgecolors": style.INK, "zorder": 2}
        ax.scatter(stated.reindex(names), rows, label=stated.name, **mark)
    ax.set_yticks(rows, [drawn(name) for name in names])
    ax.set(xlabel="Mean rank (lower is better)", xlim=(0, len(names) + 0.2))
    ax.invert_yaxis()
    figure.legend(loc="outside upper center", ncols=3)
    return figure


@styled
def critical_difference(runs: pd.DataFrame, order: str = "competition") -> Figure:
    """Mean places over problems. A bar joins methods that Nemenyi's test cannot tell apart.

    The places are `across.mean_places`, by default with feasible runs first.
    """
    places = across.mean_places(_with_equal_counts(runs), order)
    gap, names = across.critical_difference(len(places), runs.problem.nunique()), places.index
    # reach[k] is the last method within the critical difference of method k. A bar is drawn for
    # each such group that has two or more methods, and is not inside an earlier one.
    reach = np.searchsorted(places, places + gap) - 1
    groups = [(k, end) for k, end in enumerate(reach) if end > max([k, *reach[:k]])]
    figure = Figure(figsize=(6.0, 1.3 + 0.27 * (len(places) + len(groups) / 2)))
    ax = figure.subplots()
    for row, name in enumerate(names):
        ax.plot(places[name], row, ms=8, **look(name, list(names)))
    for row, (first, last) in enumerate(groups):
        ends, level = places.iloc[[first, last]], len(places) + 0.5 * row
        ax.plot(ends, [level, level], color=style.INK, lw=4)
        ax.vlines(ends, [first, last], level, color=style.GREY, lw=0.6, zorder=1)
    ax.plot([1, 1 + gap], [-1.2, -1.2], color=style.INK, lw=1.2, marker="|", ms=8)
    ax.text(1, -1.6, f"critical difference, {gap:.2f}", size=9)
    ax.set_yticks(range(len(places)), [drawn(name) for name in names])
    ax.set(
        xticks=range(1, len(places) + 1),
        xlabel="Mean place over the problems (lower is better)",
        ylim=(len(places) + 0.5 * len(groups), -2.4),
    )
    ax.grid(axis="y")
    add_data(ax, method=names.map(label), mean_place=places, critical_difference=gap)
    return figure


@styled
def errors(runs: pd.DataFrame) -> Figure:
    """The error against evaluations: the median of the runs, and their middle half.

    The error is the best feasible value less ``best_known``, and counts as 0 within 1e-8. It is
    infinite until a run is feasible, so a curve begins once most runs are. The strip above each
    panel shows the share of runs that are feasible. The runs need ``history=True``.
    """
    runs = anytime._with_histories(runs, "best_known")
    names, figure = list(runs.method.unique()), Figure()
    for place, title, group in panels(figure, runs, height=2.3):
        grid = place.subgridspec(2, 1, height_ratios=(1, 4), hspace=0)
        ax = figure.add_subplot(grid[1])
        strip = figure.add_subplot(grid[0], sharex=ax)
        values = []
        for name, own in group.groupby("method", sort=False):
            spent = anytime._checkpoints(own, own.max_evals.max())
            error = anytime._errors(own, spent)
            feasible = 100 * np.isfinite(error).mean(axis=0)
            strip.step(spent, feasible, where="post", lw=1.2, **style.line(name, names))
            error[error <= SUCCESS_TOL] = 0.0
            values += _median_and_band(ax, own, spent, error, names, feasible=feasible)
        strip.set(title=title, ylim=(-12, 112))
        strip.set_yticks([0, 100], ["0%", "100%"], size=8)
        strip.tick_params(bottom=False, labelbottom=False)
        if not any(np.isfinite(line.get_ydata()).any() for line in ax.lines):
            ax.text(0.5, 0.5, "mostly infeasible", ha="center", transform=ax.transAxes, size=9)
        evaluations_axis(ax)
        log_axis_with_zero(ax, values)
    figure.supylabel("Error (below) and runs feasible (above)", size=10)
    figure.supxlabel("Evaluations", size=10)
    legend(figure, {name: look(name, names) for name in names})
    return figure


@styled
def targets_reached(
    runs: pd.DataFrame,
    targets: ArrayLike = anytime.TARGETS,
    *,
    relative: bool = False,
    start: float = 1,
) -> Figure:
    """The share of (run, target) pairs that each method has reached, against evaluations.

    All the problems are pooled, and a run keeps its last value once it has ended. A marker
    shows where a method's largest budget ends. The arguments are those of `anytime.area`.
    """
    curves = anytime._curves(runs, targets, relative, start)
    names = list(curves.groupby("method").share.last().sort_values(ascending=False).index)
    figure = Figure(figsize=(6.0, 3.4))
    ax = figure.subplots()
    for name, own in curves.groupby("method", sort=False):
        ax.step(own.nfev, 100 * own.share, where="post", markevery=[-1], **look(name, names))
        add_data(ax, method=label(name), evaluations=own.nfev, reached=100 * own.share)
    ax.set(xscale="log", xlabel="Evaluations", ylabel="Targets reached (%)", ylim=(-2, 102))
    ax.grid(axis="y")
    legend(figure, {name: look(name, names) for name in names})
    return figure


@styled
def convergence(runs: pd.DataFrame, methods: Sequence[str] = METHODS) -> Figure:
    """The mean violation of the best member: the median of the runs, and their middle half.

    The runs need ``history=True``. ``methods`` chooses among the built-in methods, and all
    others are drawn too.
    """
    runs = checked(runs, "history_nfev", "history_violation", gaps="allow")
    names = _methods_to_draw(runs, methods)
    figure = Figure()
    for place, title, group in panels(figure, runs[runs.method.isin(names)]):
        ax, values = figure.add_subplot(place, title=title), []
        for _, own in group.groupby("method", sort=False):
            spent = np.unique(np.concatenate(own.history_nfev.tolist()))
            violation = anytime._at(own, "history_violation", spent)
            values += _median_and_band(ax, own, spent, violation, names)
        evaluations_axis(ax)
        log_axis_with_zero(ax, values)
    figure.supylabel("Mean violation of the best member", size=10)
    figure.supxlabel("Evaluations", size=10)
    legend(figure, {name: look(name, names) for name in names})
    return figure


@styled
def history(result: OptimizeResult) -> Figure:
    """One run's convergence: its best feasible value, and the violation of its fittest point.

    ``result`` comes from `fdc.solve` or `fdc.minimize`. A run that was feasible throughout has
    no panel for the violation.

    >>> import fdc
    >>> figure = history(fdc.solve("P7", "case7", max_evals=500))
    """
    titles = {"best_feasible": "Best feasible value"}
    if result.history["violation"].any():
        titles["violation"] = "Mean violation"
    figure = Figure(figsize=(style.WIDTH, 1.4 + 1.6 * len(titles)))
    axes = figure.subplots(len(titles), sharex=True, squeeze=False)[:, 0]
    for ax, (column, title) in zip(axes, titles.items(), strict=True):
        ax.step(result.history["nfev"], result.history[column], where="post", color=style.BLUE)
        ax.set_ylabel(title)
    if "violation" in titles:
        log_axis_with_zero(axes[-1], result.history["violation"])
    axes[-1].set(xscale="log", xlabel="Evaluations")
    add_data(
        figure, evaluations=result.history["nfev"], **{c: result.history[c] for c in titles}
    )
    return figure


@styled
def box_plots(runs: pd.DataFrame, methods: Sequence[str] = METHODS) -> Figure:
    """The error of each run, with a cross for one that ends infeasible.

    ``methods`` is as for `convergence`.
    """
    runs = checked(runs, gaps="allow")
    names = _methods_to_draw(runs, methods)
    colours = {name: style.colour(name, names) for name in names}
    figure, shown = Figure(), runs[runs.method.isin(names)]
    shown = shown.assign(error=stats.errors(shown))
    for place, title, group in panels(figure, shown):
        ax = figure.add_subplot(place, title=title)
        for k, name in enumerate(names):
            finite = group.error[(group.method == name) & np.isfinite(group.error)]
            for lines in ax.boxplot(finite, positions=[k], widths=0.7, whis=(0, 100)).values():
                for line in lines:
                    line.set(color=colours[name], lw=1.4)
        x = group.method.map(names.index) + 0.5 * (group.run / max(group.run.max(), 1) - 0.5)
        for feasible, marker in ((True, "."), (False, "x")):
            rows = group.feasible == feasible
            tint = group.method[rows].map(colours).tolist()
            ax.scatter(x[rows], group.error[rows], s=10, c=tint, marker=marker, lw=0.6)
        ax.set(xticks=[], xlim=(-0.5, len(names) - 0.5))
        log_axis_with_zero(ax, group.error)
    marks = {"ends feasible": ".", "ends infeasible": "x"}
    entries = {name: {"color": colour} for name, colour in colours.items()}
    entries |= {k: {"marker": m, "ls": "", "color": style.GREY} for k, m in marks.items()}
    legend(figure, entries)
    figure.supylabel("Error $|f - f^*|$", size=10)
    listed = shown[["problem", "method", "run", "error", "feasible"]].reset_index(drop=True)
    add_data(figure, listed.assign(method=listed.method.map(label)))
    return figure


@styled
def share_reached(runs: pd.DataFrame, column: str = "evals_to_success") -> Figure:
    """The share of runs that are solved, or feasible, against the evaluations spent.

    ``column`` is ``"evals_to_success"`` or ``"evals_to_feasible"``. Evaluations are divided by
    the smallest budget that any method has on the problem. A marker shows where each method's
    own budget ends.
    """
    column = checks.one_of("column", column, ("evals_to_success", "evals_to_feasible"))
    runs = checked(runs, column, "max_evals")
    if column == "evals_to_success":
        _require_times_of_success(runs)
    unit = runs.groupby("problem").max_evals.transform("min")
    timed = runs.assign(when=runs[column] / unit, end=runs.max_evals / unit)
    figure = Figure(figsize=(style.WIDTH, 3.6))
    ax = figure.subplots()
    first = min(timed.when.min(), 0.1) / 1.5
    final = np.isfinite(timed.when).groupby(timed.method, sort=False).mean()
    names = list(final.sort_values(ascending=False, kind="stable").index)
    for name in names:
        own = timed[timed.method == name]
        steps = np.array([first, *np.sort(own.when[np.isfinite(own.when)]), own.end.max()])
        share = 100 * np.minimum(np.arange(steps.size), steps.size - 2) / len(own)
        ax.step(steps, share, where="post", markevery=[-1], **look(name, names))
        add_data(ax, method=label(name), budgets=steps[1:], runs_per_cent=share[1:])
    ax.axvline(1, color=style.GREY, lw=0.8, zorder=0)
    what = "solved" if column == "evals_to_success" else "with a feasible point"
    ax.set(xscale="log", xlabel="Evaluations, in budgets", ylabel=f"Runs {what} (%)")
    ax.grid(axis="y")
    legend(figure, {name: look(name, names) for name in names})
    return figure


@styled
def contrasts(
    rows: Mapping[str, tuple[pd.DataFrame, str, str]], resample: str = "runs"
) -> Figure:
    """Draw `stats.contrast` in success, in feasibility and in being feasible sooner.

    ``rows`` maps each label to a table of runs and the two methods to compare in it.
    """
    measures = {
        "success": ("Success rate,\ndifference in points", 0.0),
        "feasibility": ("Feasibility rate,\ndifference in points", 0.0),
        "feasible sooner": ("Chance of being\nfeasible sooner", 0.5),
    }
    figure, names = Figure(figsize=(style.WIDTH, 1.0 + 0.3 * len(rows))), list(rows)
    axes = figure.subplots(1, len(measures), sharey=True)
    for ax, (measure, (title, no_effect)) in zip(axes, measures.items(), strict=True):
        estimates = [stats.contrast(*row, measure, resample) for row in rows.values()]
        value, low, high = np.array(estimates).T
        add_data(ax, contrast=names, measure=measure, value=value, low=low, high=high)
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


def _with_equal_counts(runs: pd.DataFrame) -> pd.DataFrame:
    runs = checked(runs, gaps="refuse")
    if note := _caveats.unequal_runs(runs):
        warnings.warn(note, stacklevel=4)
    return stats._equal_run_counts(runs)


def _require_times_of_success(runs: pd.DataFrame) -> None:
    judged = runs.best_known.notna() | np.isfinite(runs.evals_to_success)
    if not (known := judged.groupby(runs.problem.to_numpy()).any()).all():
        raise ValueError(f"success needs a best_known value, and {known.idxmin()} has none")
    if "untimed" in runs and runs.untimed.any():
        raise ValueError(
            f"no history tells when {name_run(runs, runs.untimed.eq(True))} met the looser "
            "tolerance: pass history=True to run_study, and leave out any best of several cases"
        )


def _median_and_band(
    ax: Axes,
    runs: pd.DataFrame,
    spent: Floats,
    values: Floats,
    among: list[str],
    **more: Floats,
) -> list[float]:
    """Draw the quartiles of one method's ``values``, which have a row for each run."""
    huge, name = 1e300, runs.method.iloc[0]  # NumPy cannot interpolate towards infinity
    quartiles = np.quantile(values.clip(max=huge), [0.25, 0.5, 0.75], axis=0)
    low, median, high = quartiles = np.where(quartiles < huge / 10, quartiles, np.inf)
    ax.fill_between(spent, low, high, color=style.colour(name, among), alpha=0.15, lw=0)
    ax.plot(spent, median, lw=1.5, ms=4, markevery=[-1], **look(name, among))
    cell = {"problem": runs.problem.iloc[0], "method": label(name), "evaluations": spent}
    add_data(ax, **cell, lower_quartile=low, median=median, upper_quartile=high, **more)
    return list(quartiles.flat)
