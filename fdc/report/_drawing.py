"""What the figures of `plots` share: their style, their panels and their legends."""

import functools
import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, ParamSpec, TypeVar

import matplotlib as mpl
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.gridspec import SubplotSpec
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, NullLocator

from fdc.report import style
from fdc.report.names import drawn, literal

_P = ParamSpec("_P")
_T = TypeVar("_T")
_NO_LAYOUT: dict[Any, Any] = {
    "figure.constrained_layout.use": False,
    "figure.autolayout": False,
}


def styled(function: Callable[_P, _T]) -> Callable[_P, _T]:
    """Apply the style during a call, except for settings that the caller has changed."""

    @functools.wraps(function)
    def call(*args: _P.args, **kwargs: _P.kwargs) -> _T:
        ours = {k: v for k, v in style.RC.items() if mpl.rcParams[k] == mpl.rcParamsDefault[k]}
        with mpl.rc_context(ours):
            return function(*args, **kwargs)

    return call


@contextmanager
def laid_out(figure: Figure) -> Iterator[None]:
    """Lay a figure out once for a block, in which each ``savefig`` then only draws it."""
    if (engine := figure.get_layout_engine()) and figure.axes:
        engine.execute(figure)
    try:
        # The engine "none" would not do: with it, `savefig` still draws everything twice.
        with mpl.rc_context(_NO_LAYOUT):
            figure.set_layout_engine(None)
            yield
    finally:
        if engine:
            figure.set_layout_engine(engine)


def panels(
    figure: Figure, runs: pd.DataFrame, height: float = 1.75
) -> Iterator[tuple[SubplotSpec, str, pd.DataFrame]]:
    """Size a figure for a panel for each problem, and give each one's place, title and runs."""
    count = runs.problem.nunique()
    columns = 2 if count == 4 else min(count, 3)
    rows = math.ceil(count / columns)
    figure.set_size_inches(style.WIDTH, 0.4 + height * rows * (1.5 if rows == 1 else 1))
    grid = figure.add_gridspec(rows, columns)
    for k, (problem, group) in enumerate(runs.groupby("problem", sort=False)):
        yield grid[k], literal(str(problem)), group


def evaluations_axis(ax: Axes) -> None:
    """Make the x axis logarithmic, with few enough labels for a small panel."""
    ax.set_xscale("log")
    ax.xaxis.set(major_locator=LogLocator(numticks=5), minor_locator=NullLocator())


def legend(figure: Figure, looks: Mapping[str, dict]) -> None:
    """Put a legend above a figure, which grows to make room for it."""
    handles = [Line2D([], [], label=drawn(name), **look) for name, look in looks.items()]
    longest = max(len(str(handle.get_label())) for handle in handles)
    fit = max(1, int(13 * figure.get_figwidth() / (longest + 8)))  # 13 letters to an inch
    rows = math.ceil(len(handles) / fit)
    figure.set_figheight(figure.get_figheight() + 0.1 + 0.2 * rows)
    columns = math.ceil(len(handles) / rows)
    figure.legend(handles=handles, loc="outside upper center", ncols=columns, handlelength=2.6)


def look(method: str, among: list[str]) -> dict:
    """Return a method's colour, dash and marker."""
    return {**style.line(method, among), "marker": style.marker(method, among)}
