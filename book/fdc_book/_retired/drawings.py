"""Released drawings of the cases that the book does not use."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch

from fdc._method.cases import CASES, Rule
from fdc._solving.stepper import Generation
from fdc._utils.arrays import Floats
from fdc.problems._example import PROBLEM
from fdc.report import style

_ROLES = {"r1": "head", "r2": "tail", "r3": "base"}
_REFERENCES = {1: "the fittest", 2: "one of three"}


def mutation_steps(now: Generation, role: str | None, count: int = 6) -> tuple[Floats, Floats]:
    """Return the bases and the steps of some mutants, with the FDC guide in one role or none.

    The other members do not depend on the role. The scale factor is 1/2, and the bases are the
    middling members nearest the centre of the map, so that the steps stay on it.
    """
    guide, order = now.scores("fdc").argmax(), np.argsort(now.F)
    tenth = len(order) // 10
    middling = order[tenth:-tenth]
    off_centre = np.linalg.norm(now.X[middling] - (PROBLEM.lower + PROBLEM.upper) / 2, axis=1)
    groups = {"r1": order[:tenth], "r2": order[-tenth:], "r3": middling[off_centre.argsort()]}
    rows = {name: np.resize(group[group != guide], count) for name, group in groups.items()}
    if role:
        rows[role] = np.full(count, guide)
    head, tail, base = (now.X[drawn] for drawn in rows.values())
    return base, (head - tail) / 2


def nesting_figure() -> Figure:
    """Draw the best of seven around Case 7, that around its rules, and those in parts."""
    case = CASES["case7"]
    figure = Figure(figsize=(5.2, 4.4))
    ax = figure.add_subplot(xlim=(-1, 101), ylim=(85, -1), aspect="equal")
    ax.set_axis_off()
    _frame(ax, (0, 0, 100, 84), "white", "Best of seven", "keeps the best result of the cases")
    for k in range(6):
        _frame(ax, (3 + 16 * k, 9, 14, 8), "#EEF3F7")
        ax.text(10 + 16 * k, 13, f"Case {k + 1}", ha="center", va="center", size=9)
    _frame(ax, (3, 20, 94, 61), "#EEF3F7", "Case 7", "is AGDE with rules that take turns")
    turns = ["in generations 1, 3, 5, …", "in generations 2, 4, 6, …"]
    for k, (rule, turn) in enumerate(zip(case.rules, turns, strict=True)):
        _frame(ax, (6, 29 + 26 * k, 88, 23), "white", "Rule", f"chooses the guide {turn}")
        _draw_rule(ax, rule, case.pick, top=37 + 26 * k)
    return figure


def _draw_rule(ax: Axes, rule: Rule, pick: str, top: float) -> None:
    parts = {
        "Reference": _REFERENCES[rule.strategy],
        "Score": str(rule.score).upper(),
        "Pick": pick,
        "Role": _ROLES[rule.role],
    }
    for k, (part, value) in enumerate(parts.items()):
        left = 8 + 22 * k
        _frame(ax, (left, top, 18, 12), "#F4F4F4")
        ax.text(left + 9, top + 3.7, part, ha="center", va="center", size=9, weight="bold")
        ax.text(left + 9, top + 8.5, value, ha="center", va="center", size=9)
        if k:
            look = {"arrowstyle": "-|>", "color": style.INK, "shrinkA": 0, "shrinkB": 0}
            ax.annotate("", (left, top + 6), (left - 4, top + 6), arrowprops=look)


def _frame(
    ax: Axes, place: tuple[float, float, float, float], fill: str, name: str = "", job: str = ""
) -> None:
    """Draw a box from its left, top, width and height, with a heading if it has a name."""
    left, top, width, height = place
    look: dict[str, Any] = {"facecolor": fill, "edgecolor": "#555555", "linewidth": 0.9}
    ax.add_patch(
        FancyBboxPatch((left, top), width, height, "round,pad=0,rounding_size=1", **look)
    )
    if name:
        heading = ax.text(left + 2.5, top + 5.5, name, weight="bold")
        ax.annotate(f" {job}", (1, 0), xycoords=heading, va="bottom")
