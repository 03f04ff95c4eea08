"""Drawing the running example, a wind turbine's site, in decision and constraint space.

Nothing here is compiled, so that no folded figure makes a student wait.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from matplotlib.patheffects import withStroke
from numpy.typing import ArrayLike

from fdc import plain
from fdc._method.cases import Case
from fdc._utils.arrays import Floats
from fdc.problems.turbine import TURBINE
from fdc.report import style
from fdc.report.figure_data import add_data

OPTIMUM, TRAP = (-3.0, 1.0), (5.0, 1.0)  # the global minimum, and the local one

_MARGIN = 0.35  # so that a member on the edge of the box is drawn whole
_FORBIDDEN: dict[str, Any] = {"color": "#7A6A55", "alpha": 0.13, "linewidth": 0, "zorder": 0.3}
_FAINT: dict[str, Any] = {"color": "#555555", "fontsize": 9, "style": "italic", "va": "center"}


def violations(sites: ArrayLike) -> Floats:
    """Return the violations of one site, or a row of them for each of many."""
    return np.maximum(TURBINE.evaluate(np.transpose(sites))[1], 0).T


def fitness(sites: ArrayLike, penalty: float = 100.0) -> Any:
    """Return the fitness of one site, or of each of many.

    >>> fitness([[3, 0], [6, 4]]).tolist()
    [159.0, 52.0]
    """
    return TURBINE.evaluate(np.transpose(sites))[0] + penalty * violations(sites).sum(axis=-1)


class Population(NamedTuple):
    """The members at the end of generation ``t``, as an `fdc.Generation` has them."""

    t: int
    X: Floats
    F: Floats
    C: Floats

    @property
    def best(self) -> int:
        return int(self.F.argmin())

    @property
    def feasible(self) -> Any:
        return ~self.C.any(axis=1)

    def scores(self, method: str = "fdc") -> Floats:
        return plain.scores(self.X, self.F, self.C, method.lower(), self.best)


def history(
    generations: int, case: Case | None = None, seed: int = 0, penalty: float = 100.0
) -> list[Population]:
    """Return generation 0 and those after it, from one run of a case or else of AGDE."""
    run = plain.Run(TURBINE._replace(penalty=penalty), case or Case(), TURBINE.max_evals, seed)
    populations = [Population(0, run.X.copy(), run.F.copy(), run.C.copy())]
    while run.t < generations:
        plain.generation(run)
        populations.append(Population(run.t, run.X.copy(), run.F.copy(), run.C.copy()))
    return populations


def add_sites(ax: Axes, sites: ArrayLike, /, **columns: Any) -> None:
    """Add some sites and their violations to the figure's data, with any other columns."""
    (x1, x2), (v1, v2) = np.transpose(sites), violations(sites).T
    add_data(ax, **columns, x1=x1, x2=x2, v1=v1, v2=v2)


def grid(steps: int = 121, window: ArrayLike | None = None) -> tuple[Floats, Floats, Floats]:
    """Return ``x1`` and ``x2`` for `contour`, and the same points as the rows of a matrix.

    ``window`` holds a lower and an upper corner. The default is the whole box.

    Examples
    --------
    >>> grid(2)[2].tolist()
    [[-4.0, -2.0], [8.0, -2.0], [-4.0, 10.0], [8.0, 10.0]]
    """
    lower, upper = (TURBINE.lower, TURBINE.upper) if window is None else np.asarray(window)
    x1, x2 = np.meshgrid(*np.linspace(lower, upper, steps).T)
    return x1, x2, np.column_stack([x1.ravel(), x2.ravel()])


def draw_map(ax: Axes, names: bool = False) -> None:
    """Draw decision space. Feasible land is blue, and each broken constraint adds a shade."""
    (west, south), (east, north) = TURBINE.lower, TURBINE.upper
    forest = (1.0, 4.0), 5.0
    ax.fill_between([west, east], 1, north, color=style.REGION, linewidth=0, zorder=0.1)
    ax.add_patch(Circle(*forest, color="white", linewidth=0, zorder=0.2))
    ax.add_patch(Circle(*forest, **_FORBIDDEN))
    ax.fill_between([west, east], south, 1, **_FORBIDDEN)
    ax.add_patch(Circle(*forest, fill=False, color=style.GREY, linewidth=0.8, zorder=0.4))
    ax.plot([west, east], [1, 1], color=style.GREY, linewidth=0.8, zorder=0.4)
    ax.set(
        xlim=(west - _MARGIN, east + _MARGIN),
        ylim=(south - _MARGIN, north + _MARGIN),
        xticks=range(-4, 9, 2),
        yticks=range(-2, 11, 2),
        xlabel="$x_1$ (km east)",
        ylabel="$x_2$ (km north)",
        aspect="equal",
    )
    if names:
        ax.text(0.2, 4.4, "forest", ha="center", **_FAINT)
        ax.text(1, -1.55, "flight path", ha="center", **_FAINT)


def draw_constraint_space(ax: Axes, names: bool = False) -> None:
    """Draw constraint space, shading the violations that some point of the box has."""
    v2 = np.linspace(0, 2, 30)
    reach = violations(np.column_stack([np.ones_like(v2), 1 - v2]))[:, 0]
    ax.fill_betweenx(v2, 0, reach, **_FORBIDDEN).set_alpha(0.24)
    ax.plot([2.5, 0, 0], [0, 0, 3], color="#E6E2DD", linewidth=7, zorder=0.2)
    ax.scatter(0, 0, s=330, color=style.REGION, zorder=0.5)
    ax.set(
        xlim=(-0.25, 3.2),
        ylim=(-0.25, 3.2),
        xticks=range(4),
        yticks=range(4),
        xlabel="$v_1$ (into the forest)",
        ylabel="$v_2$ (under the flight path)",
        aspect="equal",
    )
    if names:
        ax.text(3.15, 0.22, "forest only", ha="right", **_FAINT)
        ax.text(0.14, 2.6, "flight path only", **_FAINT)
        ax.text(0.5, 0.6, "both", ha="center", **_FAINT)


def two_spaces(names: bool = False, axes: Iterable[Axes] = ()) -> tuple[Figure, Axes, Axes]:
    """Draw decision space above constraint space, on new axes unless two are given."""
    axes = tuple(axes)
    if not axes:
        _, axes = plt.subplots(2, figsize=(4.4, 7), height_ratios=[5, 4])
    decision_ax, constraint_ax = axes
    draw_map(decision_ax, names)
    draw_constraint_space(constraint_ax, names)
    decision_ax.set_title("Decision space")
    constraint_ax.set_title("Constraint space")
    return decision_ax.figure, decision_ax, constraint_ax  # type: ignore[return-value]


def draw_members(ax: Axes, points: Floats, C: Floats, size: float = 26.0) -> None:
    """Draw a dot for each feasible member and a cross for each of the others."""
    feasible = ~C.any(axis=1)
    for chosen, look, name in [
        (feasible, style.FEASIBLE, "feasible"),
        (~feasible, style.INFEASIBLE, "infeasible"),
    ]:
        sized: dict[str, Any] = look | {"s": size}
        ax.scatter(*points[chosen].T, **sized, label=name)


def draw_pair(ax: Axes, points: Floats, reference: int, guide: int) -> None:
    """Mark the reference and the guide, and join them."""
    ax.plot(*points[[reference, guide]].T, color=style.INK, linewidth=0.9, linestyle="--")
    ax.scatter(*points[reference], **style.REFERENCE, label="reference")
    ax.scatter(*points[guide], **style.GUIDE, label="guide")


def draw_band(ax: Axes, along: ArrayLike, runs: ArrayLike, **look: Any) -> None:
    """Draw the median of some runs' errors, a row for each, and shade their middle half.

    Errors below 1e-12 are drawn at 1e-12, which a logarithmic axis can show.
    """
    with np.errstate(invalid="ignore"):  # a run's error is infinite until it is feasible
        low, middle, high = np.percentile(np.asarray(runs), [25, 50, 75], axis=0)
    errors = {"median_error": middle, "lower_quartile": low, "upper_quartile": high}
    add_data(ax, method=look.get("label"), evaluations=along, **errors)
    low, middle, high = np.maximum([low, middle, high], 1e-12)
    ax.plot(along, middle, **look)
    ax.fill_between(along, low, high, color=look["color"], alpha=0.2, linewidth=0)


def label(ax: Axes, point: Any, text: object, offset: tuple[float, float] = (6, 6)) -> None:
    """Write beside a point. The offset is in typographic points."""
    alignment = "center"
    if offset[0] != 0:
        alignment = "right" if offset[0] < 0 else "left"
    ax.annotate(
        str(text),
        tuple(point),
        offset,
        textcoords="offset points",
        ha=alignment,
        fontsize=9,
        zorder=6,
        path_effects=[withStroke(linewidth=2.5, foreground="white")],
    )


def legend(*axes: Axes) -> None:
    """Put a legend under the figure, for everything labelled in these axes."""
    entries: dict[str, Any] = {}
    for ax in axes:
        handles, names = ax.get_legend_handles_labels()
        entries |= dict(zip(names, handles, strict=True))
    figure: Any = axes[0].figure
    figure.legend(
        entries.values(),
        entries.keys(),
        loc="outside lower center",
        ncols=min(len(entries), int(figure.bbox_inches.width)),  # an inch for each
        columnspacing=1.2,
        handletextpad=0.4,
    )
