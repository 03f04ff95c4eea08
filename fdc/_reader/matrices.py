"""The layout of the CEC 2020 competition on real-world constrained problems.

A method has two files for each problem, such as ``SASS_RC17_F.txt`` for the objective and
``SASS_RC17_CV.txt`` for the violation. Each has a column for each run, and a row for each tenth
of the budget, so the last row is the result.
"""

import re
from pathlib import Path

import pandas as pd

from fdc._reader.sheets import grids, is_number

CHECKPOINTS = 10
NAME = re.compile(r"(.+?)[_ -]*(?:RC)?(\d{1,2})_+(F|CV)((?:[_-][^.]*)?\.\w+)", re.IGNORECASE)


def pair_of(file: Path, encoding: str | None) -> tuple[Path, Path] | None:
    """Return the files of objectives and violations, if ``file`` is one of such a pair."""
    if not (match := NAME.fullmatch(file.name)) or _matrix(file, encoding) is None:
        return None
    pair = []
    for kind in ("F", "CV"):
        name = file.name[: match.start(3)] + kind + match[4]
        found = [f for f in file.parent.iterdir() if f.name.casefold() == name.casefold()]
        if not found:
            raise ValueError(f"the competition's layout needs {name} in the same folder")
        pair.append(found[0])
    return pair[0], pair[1]


def _matrix(file: Path, encoding: str | None) -> pd.DataFrame | None:
    """Return the cells of a file that holds numbers and nothing else."""
    for lines in grids(file, encoding).values():
        rows = {n: cells[:-1] if cells[-1] == "" else cells for n, cells in lines}
        if rows and all(is_number(cell) for cells in rows.values() for cell in cells):
            if len({len(cells) for cells in rows.values()}) > 1:
                raise ValueError(f"the lines of {file.name} have unequal numbers of runs")
            return pd.DataFrame(list(rows.values()), index=list(rows), dtype=object)
    return None


def read_pair(pair: tuple[Path, Path], encoding: str | None) -> pd.DataFrame:
    """Return the cells of each run's last checkpoint, with a column for each role."""
    f, cv = (_matrix(file, encoding) for file in pair)
    if f is None or cv is None or f.shape != cv.shape:
        raise ValueError(f"{pair[0].name} and {pair[1].name} must be matrices of the same size")
    if len(f) != CHECKPOINTS:
        raise ValueError(
            f"it has {len(f)} rows, but the competition's layout has a row for each of "
            f"{CHECKPOINTS} checkpoints, and a column for each run"
        )
    method, number, *_ = NAME.split(pair[0].name)[1:]
    last = {"fun": f.iloc[-1].tolist(), "violation": cv.iloc[-1].tolist()}
    rows = pd.DataFrame(last, index=[f.index[-1]] * f.shape[1], dtype=object)
    return rows.assign(problem=f"RC{int(number):02}", method=method)
