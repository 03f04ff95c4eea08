"""The columns of a table of runs, and how to write and read them as text."""

from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from scipy.optimize import OptimizeResult

Row: TypeAlias = dict[str, Any]


def _flag(text: str) -> bool:
    return {"True": True, "False": False}[text]


def _vector(text: str) -> np.ndarray:
    return np.array(text.split(), dtype=float)


# Each column, and how to read it back from text.
COLUMNS: dict[str, Callable[[str], Any]] = {
    "problem": str,
    "method": str,
    "run": int,
    "fun": float,
    "fitness": float,
    "violation": float,
    "feasible": _flag,
    "best_feasible": float,
    "solved": _flag,
    "nfev": int,
    "evals_to_feasible": float,
    "evals_to_success": float,
    "nan_trials": int,
    "winner": str,
    "max_evals": int,
    "best_known": float,
    "seed": int,
    "x": _vector,
    "history_nfev": _vector,
    "history_violation": _vector,
    "history_best_feasible": _vector,
}
HISTORY_COLUMNS = [name for name in COLUMNS if name.startswith("history_")]


def make_row(result: OptimizeResult, **identity: Any) -> Row:
    """Turn a result into a row. ``identity`` has the other columns, such as ``method``."""
    known = {"winner": "", **result, **identity}
    known["solved"] = bool(np.isfinite(result.evals_to_success))
    if "history" in result:
        for name in HISTORY_COLUMNS:
            known[name] = result.history[name.removeprefix("history_")].copy()
    return {name: known[name] for name in COLUMNS}


def same_run(ours: Row, published: Row) -> bool:
    """Tell whether two rows agree in every bit of every column that both have."""
    absent = () if published["history_nfev"].size else HISTORY_COLUMNS
    return all(
        np.array_equal(ours[name], value, equal_nan=not isinstance(value, str))
        for name, value in published.items()
        if name not in ("method", *absent)
    )


def follow_winner(runs: pd.DataFrame) -> np.ndarray:
    """Mark the runs of a `BestOf`, whose histories in a study are of the winning case alone."""
    if "winner" not in runs:
        return np.zeros(len(runs), bool)
    return (runs.winner.notna() & (runs.winner != "")).to_numpy()


def as_text(value: Any) -> str:
    """Write a value so that it reads back exactly. A vector is numbers with spaces between."""
    if isinstance(value, np.ndarray | tuple):
        return " ".join(map(repr, np.asarray(value).tolist()))
    return str(value)


def as_frame(rows: Iterable[Row], history: bool, extra: Iterable[str] = ()) -> pd.DataFrame:
    """Gather rows in a table. Vectors become tuples, which pandas can compare."""
    names = [n for n in (*COLUMNS, *extra) if history or n not in HISTORY_COLUMNS]
    cells = [
        [tuple(row[n].tolist()) if isinstance(row[n], np.ndarray) else row[n] for n in names]
        for row in rows
    ]
    return pd.DataFrame(cells, columns=names)
