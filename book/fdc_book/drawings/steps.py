"""Drawing where AGDE's mutants land, and where they would with another tail."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from fdc import plain
from fdc._method.cases import CASES
from fdc._utils.arrays import Floats
from fdc.problems.turbine import TURBINE
from fdc.report import style
from fdc.report.figure_data import add_data
from fdc_book._page_helpers.controls import slider
from fdc_book._page_helpers.page import Markup
from fdc_book.drawings import turbine

_MUTANTS, _SEED = 30, 1


def steps_figure() -> Markup:
    """Show a run of AGDE on the turbine, with a slider over its generations."""
    run = plain.Run(TURBINE, CASES["agde"], TURBINE.max_evals, _SEED)

    def draw(t: int) -> Figure:
        while run.t < t:
            plain.generation(run)
        return _draw(run)

    return slider(
        draw,
        range(20, 56, 5),
        label="Generation",
        start=4,
        alt="Most members crowd at the best site, and the five worst sit far to the east. "
        "AGDE's mutants are thrown west, out of bounds. With a guide or any member as the "
        "tail, most stay near the best site.",
    )


def _mutants(now: plain.Run) -> tuple[Floats, dict[str, Floats]]:
    """Return some bases, and their mutants under three kinds of tail. All else is the same."""
    ranked, S = (
        now.X[np.argsort(now.F)],
        plain.scores(now.X, now.F, now.C, "fdc", int(now.F.argmin())),
    )
    rng = np.random.default_rng(0)
    head, base = rng.choice(ranked[:5], _MUTANTS), rng.choice(ranked[5:-5], _MUTANTS)
    s = rng.uniform(0.1, 1.0, (_MUTANTS, 1))
    tails = {
        "one of the five worst (AGDE)": rng.choice(ranked[-5:], _MUTANTS),
        "an FDC guide, by roulette": rng.choice(now.X, _MUTANTS, p=S / S.sum()),
        "any member": rng.choice(ranked, _MUTANTS),
    }
    return base, {name: base + s * (head - tail) for name, tail in tails.items()}


def _draw(now: plain.Run) -> Figure:
    ranked = now.X[np.argsort(now.F)]
    base, mutants = _mutants(now)
    north = np.concatenate([now.X, *mutants.values()])[:, 1]
    margin = 0.1 * np.ptp(north)
    figure = Figure(figsize=(5.2, 5.2))
    figure.set_layout_engine("none")  # so that the axes keep still between frames
    places = {"left": 0.14, "right": 0.98, "top": 0.95, "bottom": 0.16, "hspace": 0.36}
    axes = figure.subplots(len(mutants), sharex=True, gridspec_kw=places)
    for ax, (tail, points) in zip(axes, mutants.items(), strict=True):
        turbine.draw_map(ax)
        ax.plot(*np.stack([base, points]).transpose(2, 0, 1), c=style.ORANGE, lw=0.5)
        ax.scatter(*ranked[:-5].T, s=14, color=style.BLUE, label="member", zorder=3)
        ax.scatter(*ranked[-5:].T, s=18, c=style.INK, marker="s", label="five worst", zorder=5)
        ax.scatter(*points.T, s=22, c=style.VERMILION, marker="+", label="mutant", zorder=4)
        lost = ((points < TURBINE.lower) | (points > TURBINE.upper)).any(axis=1)
        ax.text(
            0.01,
            0.88,
            f"{lost.sum()} of {_MUTANTS} out of bounds",
            transform=ax.transAxes,
            size=9,
        )
        ax.set(title=f"The tail is {tail}", xticks=range(-12, 9, 4), xlim=(-14, 10))
        ax.set(aspect="auto", ylim=(north.min() - margin, north.max() + 2.5 * margin))
        ax.yaxis.set(major_locator=MaxNLocator(3, steps=[1, 2, 5]), major_formatter="{x:g}")
        ax.label_outer()
        add_data(ax, tail=tail, x1=points[:, 0], x2=points[:, 1], out_of_bounds=lost)
    figure.legend(*axes[0].get_legend_handles_labels(), loc="lower center", ncols=3)
    return figure
