"""The table and the figures of the `planned` study."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from fdc.report import anytime, stats, style
from fdc.report.figure_data import add_data
from fdc_book.replication import planned
from fdc_book.replication.planned import CASE3, CASE7, RANDOM_GUIDE, WITHOUT_TERM

LABELS = {
    CASE3: "FDC-AGDE",
    WITHOUT_TERM[CASE3]: "FDC-AGDE, no term",
    RANDOM_GUIDE: "Random guide",
    CASE7: "Case 7",
    WITHOUT_TERM[CASE7]: "Case 7, no term",
    "agde": "AGDE",
    "de": "Classic DE",
    "lshade-spacma": "LSHADE-SPACMA",
}


def p_value(p: float) -> str:
    """Write a p-value in few digits.

    >>> p_value(0.5), p_value(0.0547), p_value(2e-5)
    ('0.50', '0.055', '< 0.001')
    """
    return "< 0.001" if p < 0.001 else f"{p:.3f}" if p < 0.1 else f"{p:.2f}"


def as_table(verdicts: pd.DataFrame) -> pd.DataFrame:
    """Write `planned.verdicts` as text. A dagger shows a marked verdict."""
    rows = [
        {
            "Hypothesis": f"{number}. {row['hypothesis'].replace('Case 3', LABELS[CASE3])}",
            "Difference": f"{stats.Estimate(row['difference'], row['low'], row['high']):+z.1f}",
            "Won–lost": f"{row['wins']}–{row['losses']}",
            "$p$, Holm": p_value(row["p_holm"]),
            "Verdict": row["verdict"] + " †" * row["marked"],
        }
        for number, row in verdicts.to_dict("index").items()
    ]
    return pd.DataFrame(rows)


def targets_reached(runs: pd.DataFrame) -> Figure:
    """The share of the plan's targets that each method has reached, against evaluations."""
    figure = Figure(figsize=(6.0, 4.0))
    draw_targets(ax := figure.subplots(), runs)
    ax.legend()
    return figure


def gain_by_constraints(runs: pd.DataFrame) -> Figure:
    """What the term adds to each case's area, against the number of constraints."""
    figure = Figure(figsize=(6.0, 3.4))
    draw_gains(figure.subplots(), runs)
    return figure


def draw_targets(
    ax: Axes, runs: pd.DataFrame, targets: ArrayLike = planned.TARGETS, **about: str
) -> None:
    """Draw a curve for each method of `LABELS` that has runs. ``about`` labels its data."""
    looks = {
        bare: {**style.line(case), "linestyle": ":"} for case, bare in WITHOUT_TERM.items()
    }
    looks[RANDOM_GUIDE] = {"color": style.SKY, "linestyle": "--"}
    curves = anytime._curves(runs, targets, start=planned.FIRST_CHECKPOINT)
    for method, name in LABELS.items():
        if len(own := curves[curves.method == method]):
            look = looks.get(method) or style.line(method)
            ax.plot(own.nfev, 100 * own.share, label=name, lw=1.5, **look)
            add_data(ax, **about, method=name, evaluations=own.nfev, reached=100 * own.share)
    ax.set(xscale="log", xlabel="Evaluations", ylabel="Targets reached (%)", ylim=(0, None))


def draw_gains(ax: Axes, runs: pd.DataFrame, **about: str) -> None:
    """Draw each mean over the nine objectives, with its 95 % bootstrap interval."""
    gains = planned.term_gains(planned.areas(runs))
    counts = gains.index.unique("constraints")
    for case, shift in zip(WITHOUT_TERM, (-0.1, 0.1), strict=True):
        mean, low, high = np.transpose(
            [planned.interval(own) for _, own in gains[case].groupby("constraints")]
        )
        x, colour = np.arange(len(counts)) + shift, style.colour(case)
        ax.vlines(x, low, high, color=colour, lw=1.2)
        ax.plot(x, mean, style.marker(case), color=colour, ms=6, label=LABELS[case])
        points = {"constraints": counts, "gain": mean, "low": low, "high": high}
        add_data(ax, **about, method=LABELS[case], **points)
    ax.axhline(0, color=style.INK, lw=0.7, zorder=0)
    ax.set_xticks(range(len(counts)), counts)
    ax.set(xlabel="Number of constraints", ylabel="Area with the term minus\nwithout (points)")
    ax.legend(loc="lower right")
