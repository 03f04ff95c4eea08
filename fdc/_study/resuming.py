"""Decide which stored runs a study may reuse, and say why it cannot reuse others.

Built-in code is known by its hash. A user's code may depend on things that no hash sees, so
one of its stored runs is made again, and the rest are reused only if that one repeats exactly.
If it does not, they stay where they are, and the new runs go to the cell's next `edition`.
"""

import itertools
import json
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from fdc._runs.columns import Row, same_run
from fdc._study.cell import Cell
from fdc._study.identity import USERS_CODE
from fdc._study.store import RunStore
from fdc._utils.fingerprint import UNKNOWN

Runs = dict[tuple[str, int], Cell]  # runs to be made, by their cell's key and their number
_FINGERPRINT = re.compile(rf'"{USERS_CODE}": ("(?:[^"\\]|\\.)*")')  # in JSON
_DOES_NOT_REPEAT = (
    "a stored run, made again, gave another result. Either something that your code uses has "
    "changed, such as a data file, or it keeps state or draws random numbers of its own"
)


class Stored(NamedTuple):
    """The edition of a cell under which its runs are kept, and the runs that are there."""

    cell: Cell
    rows: list[Row]


def check_users_runs(
    store: RunStore, cells: Iterable[Cell], make: Callable[[Runs], dict[tuple[str, int], Row]]
) -> dict[str, Stored]:
    """Find the runs that may be reused, for each cell with a user's code and for its parts."""
    own = {c.key: c for cell in cells if not cell.is_built_in for c in (cell, *cell.parts)}
    editions = {key: list(_editions(store, cell)) for key, cell in own.items()}
    again = make(
        {
            (part.key, _first(rows)["run"]): part
            for key, cell in own.items()
            for _, rows in editions[key][:-1]
            for part in cell.parts or [cell]
        }
    )

    def repeats(cell: Cell, row: Row) -> bool:
        made = [again[part.key, row["run"]] for part in cell.parts or [cell]]
        return same_run(cell.join(row["run"], made) if cell.parts else made[0], row)

    return {
        key: next(e for e in editions[key] if not e.rows or repeats(cell, _first(e.rows)))
        for key, cell in own.items()
    }


def _editions(store: RunStore, cell: Cell) -> Iterator[Stored]:
    """Yield the editions that have runs, and then the first that has none."""
    for edition in map(cell.edition, itertools.count()):
        yield Stored(edition, rows := store.read(edition))
        if not rows:
            return


def _first(rows: list[Row]) -> Row:
    return min(rows, key=lambda row: row["run"])


def explain_fresh_starts(store: RunStore, cells: Iterable[Cell]) -> None:
    """Warn, once for each reason, of those cells with no runs that might have had some."""
    names: dict[str, list[str]] = {}
    for cell in cells:
        if reason := _why_not_resumed(store, cell):
            names.setdefault(reason, []).append(f"{cell.name} on {cell.problem.name}")
    for reason, (first, *rest) in names.items():
        which = f"{first} (and {len(rest)} more)" if rest else first
        warnings.warn(f"the runs of {which} cannot be resumed: {reason}.", stacklevel=4)


def _why_not_resumed(store: RunStore, cell: Cell) -> str:
    for mark in map(json.loads, _FINGERPRINT.findall(json.dumps(cell.settings))):
        if mark.startswith(UNKNOWN):
            return f"your code refers to something that {mark.rpartition(' ')[0]}"
    if "edition" in cell.settings:
        return _DOES_NOT_REPEAT
    alike = [
        old for old in store.other_settings(cell) if _request(old) == _request(cell.settings)
    ]
    code = cell.settings["code"]
    if any(old.get("code") == code for old in alike):
        return "your code, or a value that it refers to, has changed since they were stored"
    if alike:
        changed = [name for name in code if alike[0].get("code", {}).get(name) != code[name]]
        return f"they were stored with another version of {' and '.join(changed)}"
    return ""


def _request(settings: dict[str, Any]) -> str:
    """Write out what was asked for, without the code that answered."""
    names = "problem", "method", "definition", "max_evals", "seed", "until_solved"
    return _FINGERPRINT.sub("", json.dumps([settings.get(name) for name in names]))
