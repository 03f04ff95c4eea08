"""The numbers that a figure was drawn from, kept with it by the code that draws it."""

from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

_PARTS: WeakKeyDictionary[Any, list[pd.DataFrame]] = WeakKeyDictionary()


def add_data(
    drawn: Figure | Axes, table: pd.DataFrame | None = None, /, **columns: Any
) -> None:
    """Add rows to the data of a figure, given the figure or one of its axes.

    The rows are ``table``, whose index counts if it is named or holds labels, and ``columns``.
    A single value is repeated down its column. A column that other rows lack is empty there.

    >>> figure = Figure()
    >>> add_data(figure, source="ours", method=["AGDE", "Case 7"], success=[56.7, 57.1])
    >>> add_data(figure, source="paper", method="AGDE", success=60.0)
    >>> data_of(figure)
      source  method  success
    0   ours    AGDE     56.7
    1   ours  Case 7     57.1
    2  paper    AGDE     60.0
    """
    values = {name: np.asarray(v) if np.ndim(v) else v for name, v in columns.items()}
    if table is None:
        rows = pd.DataFrame(values, None if any(map(np.ndim, values.values())) else [0])
    else:
        counts = table.index.names == [None] and pd.api.types.is_integer_dtype(table.index)
        rows = table.reset_index(drop=counts).assign(**values)
        rows = rows[[*values, *rows.columns.drop(list(values))]]
    whole = dict.fromkeys(rows.select_dtypes("integer"), "Int64")  # even beside empty cells
    _parts(drawn).append(rows.astype(whole))


def data_of(figure: Figure) -> pd.DataFrame:
    """Return the rows that `add_data` was given. Each figure of `fdc.report.plots` has some."""
    parts = _parts(figure)
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame()


def _parts(drawn: Figure | Axes) -> list[pd.DataFrame]:
    return _PARTS.setdefault(drawn.figure.figure, [])
