"""Drawing how a score is made, and which member it chooses."""

from __future__ import annotations

from typing import TYPE_CHECKING

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes

from fdc import plain
from fdc._method.cases import Case
from fdc._utils.arrays import Floats
from fdc.report import style
from fdc_book._page_helpers.controls import buttons
from fdc_book._page_helpers.page import Markup
from fdc_book.drawings import turbine
from fdc_book.drawings.turbine import Population, draw_members, draw_pair, legend, two_spaces

if TYPE_CHECKING:
    from fdc._solving.stepper import Generation

#: The colours of the fitness, D_x and D_c, in every figure and in the playground.
TERM_COLOURS = {"normF": "#BBBBBB", "normD": style.GREEN, "normC": style.ORANGE}
#: What each score rewards, in words.
REWARDS = {
    "fitness": "fitness (normF)",
    "FDB": "fitness (normF) + distance on the map (normD)",
    "FC": "fitness (normF) + distance in violations (normC)",
    "FDC": "fitness (normF) + both distances (normD, normC)",
}


def score_terms(now: Population | Generation, method: str) -> Floats:
    """Return the normF, normD and normC that count in each member's score, as three rows."""
    fitness, total = now.scores("fitness"), now.scores(method)
    if method.lower() in ("fdb", "fdc"):
        distance = now.scores("fdb") - fitness
    else:
        distance = np.zeros_like(fitness)
    return np.array([fitness, distance, total - fitness - distance])


def add_scores(ax: Axes, now: Population, method: str) -> None:
    """Add the turbine's members and the terms of their scores to the figure's data."""
    terms = dict(zip(TERM_COLOURS, score_terms(now, method), strict=True))
    members = np.arange(len(now.F))
    turbine.add_sites(ax, now.X, member=members, F=now.F, **terms, score=now.scores(method))


def draw_bars(
    ax: Axes, now: Population | Generation, method: str, withheld: bool = False
) -> None:
    """Stack the terms of every score, fittest member first, and star the highest.

    With ``withheld``, outline the normC that a member would get if it violated a constraint.
    """
    ax.containers.clear()  # or the legend would list the bars of earlier frames
    order, places = np.argsort(now.F, kind="stable"), np.arange(1, len(now.F) + 1)
    terms, top = score_terms(now, method)[:, order], np.zeros(len(order))
    for term, (name, colour) in zip(terms, TERM_COLOURS.items(), strict=True):
        ax.bar(places, term, bottom=top, color=colour, label=name)
        top = top + term
    if withheld:
        unused = plain.terms(now.X, now.F, now.C, now.best)[2][order] - terms[2]
        edges = np.where(unused > 1e-9, 0.7, 0.0)
        ax.bar(places, unused, bottom=top, fill=False, lw=edges, hatch="////", label="withheld")
    guide = int(np.flatnonzero(order == now.scores(method).argmax())[0])
    ax.scatter(places[guide], top[guide] + 0.3, **style.GUIDE).set_sizes([150])
    draw_members(ax, np.column_stack([places, np.full(len(places), -0.2)]), now.C[order], 16)
    ax.set(xlim=(0.3, len(places) + 0.7), ylim=(-0.4, 3.2), yticks=range(4), ylabel="Score")
    ax.set(xticks=[1, *places[4::5]], xlabel="Members, from the fittest to the least fit")


def guide_figure(seed: int = 0, population: int = 30) -> Markup:
    """Show one random population, with a button for the guide under each of the four scores."""
    (now,) = turbine.history(0, Case(population=population), seed)
    figure, axes = plt.subplot_mosaic("xc;ss", figsize=(5.6, 5.4), height_ratios=[3, 2])
    _, left, right = two_spaces(axes=[axes["x"], axes["c"]])

    def draw(method: str) -> None:
        guide = int(now.scores(method).argmax())
        for ax, points in [(left, now.X), (right, now.C)]:
            draw_members(ax, points, now.C)
            draw_pair(ax, points, now.best, guide)
        draw_bars(axes["s"], now, method)
        add_scores(axes["s"], now, method)
        axes["s"].set_title(f"Score = {REWARDS[method]}", fontsize=10)
        legend(left, axes["s"])

    return buttons(
        draw,
        REWARDS,
        background=figure,
        label="Choose the guide by",
        start=-1,
        alt="One population in decision space and in constraint space, above a bar for each "
        "member's score. A star marks the guide, which moves as the score changes.",
    )
