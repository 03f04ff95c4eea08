"""Drawing what a guide does in each role."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from fdc import plain
from fdc._moved import old_names
from fdc.problems.turbine import TURBINE
from fdc.report import style
from fdc.report.figure_data import add_data
from fdc_book.drawings import turbine

__getattr__ = old_names(__name__)

_TITLES = {
    None: "AGDE: no guide",
    "head": "Guide as head",
    "tail": "Guide as tail: FDC-AGDE",
    "base": "Guide as base",
}
_NEAR = {"tail": (0.0, 3.0), "base": (5.5, 5.0)}  # so that every mutant stays on the map
_OFFSETS = {"head": (1, -17), "tail": (-6, -8), "base": (6, 4), "mutant": (2, 8)}


def roles_figure(seed: int = 0) -> Figure:
    """Draw one mutant with no guide, and with the FDC guide in each role."""
    X, F, C = plain.first_population(TURBINE, 50, plain.Stream(seed))
    order = np.argsort(F)
    guide = X[plain.scores(X, F, C, "fdc", order[0]).argmax()]
    drawn = {"head": X[order[0]]}
    for name, group in {"tail": X[order[-5:]], "base": X[order[5:-5]]}.items():
        drawn[name] = group[np.linalg.norm(group - _NEAR[name], axis=1).argmin()]
    figure = Figure(figsize=(5.4, 5.8))
    axes = figure.subplots(2, 2, sharex=True, sharey=True)
    for ax, (role, title) in zip(axes.flat, _TITLES.items(), strict=True):
        at = drawn | ({role: guide} if role else {})
        at["mutant"] = at["base"] + (at["head"] - at["tail"]) / 2
        turbine.draw_map(ax)
        for start, end, dash in [("tail", "head", "--"), ("base", "mutant", "-")]:
            colour = style.GREY if dash == "--" else style.INK
            look: dict[str, Any] = {"color": colour, "ls": dash, "lw": 1.5, "shrinkB": 4}
            ax.annotate("", at[end], at[start], arrowprops={"arrowstyle": "-|>", **look})
        for name, (x1, x2) in at.items():
            ax.scatter(x1, x2, s=22, color=style.INK, marker="D" if name == "mutant" else "o")
            turbine.label(ax, (x1, x2), name, (-11, -4) if name == role else _OFFSETS[name])
            add_data(ax, panel=title, point=name, x1=x1, x2=x2)
        if role:
            ax.scatter(*guide, **style.GUIDE, label="FDC guide")
        ax.set_title(title)
        ax.label_outer()
    turbine.legend(axes[1, 1])
    return figure
