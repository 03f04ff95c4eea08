"""The files that the site offers under a table or a figure.

They travel from the kernel to the build in the metadata of a cell's output, as a dictionary
from each file's suffix to its content in base 64. A reader's own notebook makes none.
"""

import base64
import io
import os
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

import fdc
from fdc.report._drawing import laid_out
from fdc.report.export import save_csv
from fdc.report.figure_data import data_of

KEY = "fdc_files"
SWITCH = "FDC_ATTACHMENTS"  # the environment variable that the build sets
SLIDE = 1920  # pixels along a picture's longer side
_PNG = "image/png"


def wanted() -> bool:
    return os.environ.get(SWITCH) == "1"


def of_table(table: pd.DataFrame) -> dict[str, str]:
    """Return a table as CSV, in full precision and with one row of headings."""
    if not wanted() or table.columns.empty:
        return {}
    headings = [
        ": ".join(filter(None, map(str, label))) if isinstance(label, tuple) else str(label)
        for label in table.columns
    ]
    table = table.set_axis(headings, axis=1)
    if table.index.names != [None] or not table.index.equals(pd.RangeIndex(len(table))):
        names = [name or "Row" for name in table.index.names]
        table = table.reset_index(names=names, allow_duplicates=True)
    with tempfile.TemporaryDirectory() as folder:
        save_csv(table, file := Path(folder, "table.csv"))
        return {"csv": _encoded(file.read_bytes())}


def of_figure(figure: Figure, box: Bbox | None = None) -> dict[str, str]:
    """Return a figure as pictures and, unless it is only a drawing, its numbers."""
    return _pictures(figure, box or _outline(figure)) | of_table(data_of(figure))


def _outline(figure: Figure) -> Bbox:
    """Return the box that ``bbox_inches="tight"`` would measure again for every picture."""
    return figure.get_tightbbox().padded(0.1)


def _pictures(figure: Figure, box: Bbox) -> dict[str, str]:
    dpi = SLIDE / max(figure.get_size_inches())
    maker, files = f"fdc-agde {fdc.__version__}", {}
    options: dict[str, Any] = {
        "png": {"metadata": {"Software": maker}, "pil_kwargs": {"compress_level": 3}},
        "pdf": {"metadata": {"Creator": maker, "CreationDate": None}},
    }
    for suffix, own in options.items():
        figure.savefig(file := io.BytesIO(), format=suffix, dpi=dpi, bbox_inches=box, **own)
        files[suffix] = _encoded(file.getvalue())
    # An empty CSV tells the build that a figure has axes, and so should have numbers.
    scaled = any(ax.axison and len([*ax.get_xticks(), *ax.get_yticks()]) for ax in figure.axes)
    return files | ({"csv": ""} if scaled else {})


class Frames:
    """Gathers the numbers of all the frames of a control, and pictures of the one shown."""

    def __init__(self, texts: Sequence[str], shown: int) -> None:
        self._texts, self._shown = texts, shown
        self._data: list[pd.DataFrame] = []
        self._pictures: dict[str, str] = {}

    def add(self, figure: Figure) -> None:
        if wanted():
            if len(self._data) == self._shown:
                self._pictures = _pictures(figure, _outline(figure))
            self._data.append(data_of(figure))

    def attachments(self) -> dict[str, str]:
        if all(data.empty for data in self._data):
            return self._pictures
        data = pd.concat(self._data, keys=self._texts, names=["frame", None])
        return self._pictures | of_table(data.droplevel(1))


def attach_to_figures() -> None:
    """Have IPython display each figure with its files, from one layout."""
    from IPython.core.getipython import get_ipython
    from IPython.core.pylabtools import retina_figure

    if not (wanted() and (shell := get_ipython()) and (formatter := shell.display_formatter)):
        return

    def displayed(figure: Figure) -> tuple[dict[str, str], dict[str, Any]]:
        with laid_out(figure):
            box = _outline(figure)
            forms, about = {}, {KEY: of_figure(figure, box)}
            if figure.axes and Figure not in formatter.formatters["image/svg+xml"]:
                forms[_PNG], about[_PNG] = retina_figure(figure, base64=True, bbox_inches=box)
        return forms, about

    formatter.formatters[_PNG].pop(Figure, None)
    formatter.mimebundle_formatter.for_type(Figure, displayed)


def _encoded(content: bytes) -> str:
    return base64.b64encode(content).decode()
