"""The numbers that a Matplotlib figure draws, read from the figure itself.

Each row is one point of one mark. ``Panel`` and ``Series`` come from the titles and the legend,
and each coordinate is headed by its axis's label. ``Mark`` says what the point belongs to: the
artist's ``gid``, such as "median", if it has one, and otherwise its kind, such as "line".
Backgrounds (contours, shading, arrows and words) are left out, as is an artist whose ``gid`` is
"decoration".
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.collections import LineCollection, PathCollection, PolyCollection, QuadMesh
from matplotlib.colors import to_hex
from matplotlib.container import BarContainer
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.path import Path
from matplotlib.ticker import FixedLocator

from fdc.report import style
from fdc.report.figure_data import data_of

_COLOURS = {
    to_hex(getattr(style, name.upper())): f"drawn in {name}"
    for name in ("blue", "vermilion", "green", "orange", "purple", "sky", "grey")
} | {to_hex(style.INK): "drawn in black"}
_CELLS = 2500  # a grid with more is a shaded background, and no heat map


@dataclass(frozen=True)
class Look:
    """What a legend tells series apart by."""

    colour: str
    marker: bytes | None = None
    dashes: str | None = None


@dataclass
class Mark:
    """Points that look alike. A coordinate that means nothing is NaN."""

    artist: Any
    kind: str
    points: Any
    look: Look
    values: Any = None  # what a heat map shows by colour


@dataclass
class Scale:
    """An axis: its heading, and the words that it has in place of numbers."""

    heading: str
    words: dict[float, str]
    categorical: bool

    def read(self, places: Any) -> Any:
        """Give a category's name for a place at or beside its tick, or else the number."""
        if not self.categorical:
            return [self.words.get(place, place) for place in places]
        ticks = [min(self.words, key=lambda t: abs(t - p), default=np.inf) for p in places]
        pairs = zip(ticks, places, strict=True)
        return [self.words[tick] if abs(tick - place) < 0.5 else "" for tick, place in pairs]


def figure_data(figure: Figure) -> pd.DataFrame:
    """Return what a figure plots. A drawing that has no axes gives an empty table."""
    if not (given := data_of(figure)).empty:
        return given
    marks = {ax: list(_marks(ax)) for ax in panels(figure)}
    legend = _legend(figure)
    looks = {(mark.look.colour, mark.look.marker) for own in marks.values() for mark in own}
    parts = []
    for ax, own in marks.items():
        panel, x, y = _title(ax, list(marks)), _scale(ax.xaxis), _scale(ax.yaxis)
        if x.heading == y.heading:
            x.heading, y.heading = f"{x.heading} (x)", f"{y.heading} (y)"
        for mark in own:
            if mark.artist.get_gid() != "decoration":
                names = {"Panel": panel, "Series": _series(mark, legend, looks)}
                parts.append(_rows(mark, x, y).assign(**names))
    if not (parts := [part for part in parts if len(part)]):
        return pd.DataFrame()
    data = pd.concat(parts, ignore_index=True)
    data = data.loc[:, (data.notna() & data.ne("")).any()]
    first = [name for name in ("Panel", "Series", "Row", "Column", "Mark") if name in data]
    return data[[*first, *data.columns.drop(first)]]


def _rows(mark: Mark, x: Scale, y: Scale) -> pd.DataFrame:
    """Give a row to each point of a mark, and name the two ends of an interval or a band."""
    points: Any = np.ma.filled(np.ma.asarray(mark.points, float), np.nan).reshape(-1, 2)
    name = mark.artist.get_gid()
    rows = pd.DataFrame({x.heading: x.read(points[:, 0]), y.heading: y.read(points[:, 1])})
    rows["Mark"] = name or mark.kind
    if mark.values is not None:
        return rows.assign(Value=mark.values).dropna()
    if mark.kind == "reference line":  # one between categories marks no number
        return rows.dropna(subset=[s.heading for s in (x, y) if not s.categorical], how="all")
    rows = rows[~np.isnan(points).any(axis=1)]
    if mark.kind.startswith("band") and name:
        return rows.assign(Mark=mark.kind.replace("band", name))
    categories = [scale.heading for scale in (x, y) if scale.categorical]
    if mark.kind == "line" and categories and len(rows.drop_duplicates(categories)) == 1:
        rows = rows.drop_duplicates() if name else rows
        if len(rows) == 2:
            return rows.assign(Mark=[f"{name or 'interval'} {end}" for end in ("from", "to")])
    return rows


def panels(figure: Figure) -> list[Axes]:
    """Return the axes that have a scale, which leaves out drawings and colour bars."""
    return [
        ax
        for ax in figure.axes
        if ax.axison and ax.get_visible() and ax.get_label() != "<colorbar>"
        if ax.name != "3d" and (len(ax.get_xticks()) or len(ax.get_yticks()))
    ]


def _marks(ax: Axes) -> Iterator[Mark]:
    for line in ax.lines:
        points, look = np.array(line.get_xydata()), _look(line)
        in_data = line.get_transform().contains_branch_seperately(ax.transData)
        if all(in_data):
            joined = len(points) > 1 and line.get_linestyle() != "None"
            yield Mark(line, "line" if joined else "point", points, look)
        elif any(in_data):
            yield Mark(line, "reference line", np.where(in_data, points[0], np.nan), look)
    for bars in ax.containers:
        if isinstance(bars, BarContainer):
            for bar, value in zip(bars, np.asarray(bars.datavalues), strict=True):
                if bar.axes is None:  # it belonged to an earlier frame
                    continue
                x, y = bar.get_center()
                point = (value, y) if bars.orientation == "horizontal" else (x, value)
                yield Mark(bar, "bar", point, _look(bar))
    for group in ax.collections:
        yield from _collection(group, ax)
    for image in ax.images:
        grid: Any = image.get_array()
        if grid.ndim == 2 and grid.size <= _CELLS:
            left, right, bottom, top = image.get_extent()
            ends = (top, bottom) if image.origin == "upper" else (bottom, top)
            x = np.linspace(left, right, 2 * grid.shape[1] + 1)[1::2]
            y = np.linspace(*ends, 2 * grid.shape[0] + 1)[1::2]
            yield _cells(image, np.dstack(np.meshgrid(x, y)))


def _collection(group: Any, ax: Axes) -> Iterator[Mark]:
    points = group.get_offsets()
    if isinstance(group, PathCollection) and len(points):
        in_data = group.get_offset_transform().contains_branch_seperately(ax.transData)
        points = np.where(in_data, np.ma.filled(points, np.nan), np.nan)
        values = group.get_array()
        colours = np.resize(_colours(group) if values is None else [""], len(points))
        for colour in dict.fromkeys(colours):
            look = Look(str(colour), _shape(group.get_paths()[0]))
            yield Mark(group, "point", points[colours == colour], look, values)
    elif isinstance(group, LineCollection):
        for segment in group.get_segments():
            yield Mark(group, "line", segment, _look(group))
    elif isinstance(group, QuadMesh) and np.size(group.get_coordinates()) <= 2 * _CELLS:
        corners = np.asarray(group.get_coordinates())
        yield _cells(group, (corners[:-1, :-1] + corners[1:, 1:]) / 2)
    elif isinstance(group, PolyCollection) and group.get_transform() == ax.transData:
        # `fill_between` goes out along its first curve, and comes back along its second.
        for path in group.get_paths():
            corners = np.asarray(path.vertices)
            n = (len(corners) - 3) // 2
            yield Mark(group, "band from", corners[1 : n + 1], _look(group))
            yield Mark(group, "band to", corners[n + 2 : -1][::-1], _look(group))


def _cells(artist: Any, centres: Any) -> Mark:
    values: Any = np.ma.filled(np.ma.asarray(artist.get_array(), float), np.nan).ravel()
    return Mark(artist, "cell", centres, Look(""), values)


def _scale(axis: Axis) -> Scale:
    ax: Any = axis.axes
    letter = "x" if axis is ax.xaxis else "y"
    places, locator = axis.get_majorticklocs(), axis.get_major_locator()
    texts = axis.get_major_formatter().format_ticks(list(places))
    chosen = isinstance(locator, FixedLocator) or axis.have_units()
    ticks = dict(zip(places, map(_text, texts), strict=True)) if chosen else {}
    words = {place: text for place, text in ticks.items() if re.match(r"[^\W\d]", text)}
    # Ticks at 0, 1, 2 and so on are categories unless they are labelled with those numbers.
    counted = axis.get_scale() == "linear" and np.allclose(np.diff(places), 1)
    renamed = counted and any(text and _number(text) != place for place, text in ticks.items())
    if renamed or len(words) == len(places):
        return Scale("Row" if letter == "y" else "Column", ticks, categorical=True)
    # An unlabelled axis has the label of the nearest that shares its scale, or the figure's.
    shared = getattr(ax, f"get_shared_{letter}_axes")().get_siblings(ax)
    shared.sort(key=lambda other: (abs(other.bbox.min - ax.bbox.min).sum(), other is not ax))
    labels = [getattr(other, f"get_{letter}label")() for other in shared]
    labels += [getattr(ax.figure, f"get_sup{letter}label")(), letter]
    return Scale(_text(next(filter(None, labels))), words, categorical=False)


def _number(text: str) -> float | None:
    try:
        return float(text.replace("−", "-"))
    except ValueError:
        return None


def _title(ax: Axes, every: list[Axes]) -> str:
    """Name a panel by its title, or its column's, and by the label of its row of categories."""
    box = ax.get_position(original=True)
    above = [o for o in every if np.isclose(o.get_position(original=True).x0, box.x0)]
    beside = [o for o in every if np.isclose(o.get_position(original=True).y0, box.y0)]
    sides: Any = "center", "left"
    titles = [o.get_title(side) for o in (ax, *above) for side in sides]
    rows = [o.get_ylabel() for o in (ax, *beside) if _scale(o.yaxis).categorical]
    columns = [ax.get_xlabel()] if _scale(ax.xaxis).categorical else []
    found = [_text(next(filter(None, texts), "")) for texts in (titles, rows, columns)]
    return "; ".join(filter(None, found))


def _legend(figure: Figure) -> dict[Look, str]:
    legends = [*figure.legends, *filter(None, (ax.get_legend() for ax in figure.axes))]
    entries: dict[Look, list[str]] = {}
    for legend in legends:
        for handle, text in zip(legend.legend_handles, legend.get_texts(), strict=False):
            entries.setdefault(_look(handle), []).append(_text(text.get_text()))
    return {look: " or ".join(dict.fromkeys(names)) for look, names in entries.items()}


def _series(mark: Mark, legend: dict[Look, str], drawn: set[tuple[str, bytes | None]]) -> str:
    """Name a mark as a reader would: by its label, by the legend, or else by its colour."""
    label, look = mark.artist.get_label() or "_", mark.look
    if not label.startswith("_"):
        return _text(label)
    if look in legend:
        return legend[look]
    if mark.kind == "reference line":
        return ""
    # An entry with a marker that is never drawn in its colour stands for the marker alone.
    shapes = {key for key in legend if key.marker and (key.colour, key.marker) not in drawn}
    alike = [key for key in legend if key.colour == look.colour and key not in shapes]
    alike = [key for key in alike if not key.marker or look.marker in (None, key.marker)]
    if mark.kind.startswith("band"):  # it lies about a curve, so no kind of point can name it
        alike = [key for key in alike if key.dashes == "-"] or [k for k in alike if k.dashes]
    names = [" or ".join(legend[key] for key in alike)]
    names += [legend[key] for key in legend if key in shapes and key.marker == look.marker]
    several = len({colour for colour, _ in drawn}) > 1 and not mark.artist.get_gid()
    return "; ".join(filter(None, names)) or (_COLOURS.get(look.colour, "") if several else "")


def _look(artist: Any) -> Look:
    if isinstance(artist, Line2D):
        marker = MarkerStyle(artist.get_marker())
        shape = _shape(marker.get_path().transformed(marker.get_transform()))
        alone = len(np.atleast_1d(artist.get_xdata())) == 1
        dashes = str(artist.get_linestyle())
        joined = not alone and dashes != "None"
        return Look(to_hex(artist.get_color()), shape, dashes if joined else None)
    if isinstance(artist, PathCollection):
        return Look(_colours(artist)[0], _shape(artist.get_paths()[0]))
    return Look(_colours(artist)[0] if hasattr(artist, "get_facecolor") else "")


def _colours(artist: Any) -> list[str]:
    faces, edges = (
        np.reshape(c, (-1, 4)) for c in (artist.get_facecolor(), artist.get_edgecolor())
    )
    return [to_hex(tuple(colour)) for colour in (faces if len(faces) else edges)] or [""]


def _shape(path: Path) -> bytes | None:
    return (np.round(np.asarray(path.vertices), 6) + 0.0).tobytes() or None


def _text(drawn: str) -> str:
    """Return a label on one line, with what `fdc.report.names.literal` adds taken out."""
    return " ".join(drawn.replace("\N{ZERO WIDTH SPACE}", "").replace(r"\$", "$").split())
