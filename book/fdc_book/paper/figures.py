"""The paper's Fig. 2 to 4, drawn from a table of runs, and our ablation of its method."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from fdc._runs.validation import checked
from fdc._solving.registry import FDC_AGDE
from fdc.report import plots, stats, style
from fdc.report.names import literal
from fdc_book import paper
from fdc_book.paper import tables
from fdc_book.paper.names import AS_READ, COMPETITORS, ONE_CASE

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
    if set(study.method) != {FDC_AGDE.name, *COMPETITORS}:  # the paper ranked other methods
        scores["Paper"] = float("nan")
    looks: dict[str, dict] = {
        "One case": {"color": style.colour(ONE_CASE), "marker": "o"},
        "Best of seven": {"color": style.colour(FDC_AGDE.name), "marker": "s"},
        "Paper": {"color": "white", "edgecolors": style.INK, "marker": "D"},
    }
    figure = Figure(figsize=(6.0, 1.2 + 0.3 * len(scores)))
    ax, rows = figure.subplots(), np.arange(len(scores))
    for shift, (name, look) in zip((-0.15, 0.15, 0), looks.items(), strict=True):
        ax.scatter(scores[name], rows + shift, s=28, label=name, **look)
    ax.set_yticks(rows, map(literal, scores.index))
    ax.set(xlabel="Mean rank (lower is better)", xlim=(1, len(scores)))
    ax.invert_yaxis()
    ax.grid(axis="y")
    figure.legend(loc="outside upper center", ncols=3)
    return figure


def convergence(runs: pd.DataFrame, methods: Sequence[str] = FIG3) -> Figure:
    """Fig. 3: `fdc.report.plots.convergence` for the methods that the paper draws."""
    return plots.convergence(runs, methods)


def box_plots(runs: pd.DataFrame, methods: Sequence[str] = FIG4) -> Figure:
    """Fig. 4: `fdc.report.plots.box_plots` for the methods that the paper draws."""
    return plots.box_plots(runs, methods)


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
