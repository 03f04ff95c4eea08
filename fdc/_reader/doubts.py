"""The rule for a column that is not understood.

It is left out only if it cannot change what the other columns mean. If it tells rows apart, or
looks like feasibility or a summary, the table is refused.
"""

from collections.abc import Container, Mapping

import pandas as pd

from fdc._reader import headings
from fdc._reader.headings import FLAGS, LABELS, looks_like
from fdc._reader.sheets import as_number, option
from fdc._reader.table import NEEDS_RUNS, Table


def groups(rows: pd.DataFrame) -> pd.Series:
    """Give one number to the rows that have the same problem and method."""
    labels = rows.filter(LABELS).assign(file="")
    return labels.groupby(list(labels)).ngroup()


def refuse_doubtful(
    table: Table, roles: Mapping[int, str | None], rows: pd.DataFrame, stated: Container[int]
) -> None:
    """Apply the rule. ``rows`` has the columns that are understood, named by their roles."""
    group, identity = groups(rows), rows.filter(["run"] if "run" in rows else ["seed"])
    repeated = identity.assign(group=group).duplicated()
    numbered = not (identity.empty or repeated.any())  # so each row is known to be one run
    chosen = any(role in ("fun", "error") for k, role in roles.items() if k in stated)
    unknown = [k for k, role in roles.items() if role is None]
    spent = [k for k, role in roles.items() if role == "nfev" and not (numbered or k in stated)]
    summaries = [k for k in unknown if looks_like(headings.SUMMARY, table.names[k])]
    feasibility = [k for k in unknown if _like_feasibility(table, k, rows, numbered)]
    apart = [k for k in unknown + spent if _tells_rows_apart(table, k, group, numbered)]
    found = []
    if apart := [k for k in apart if k not in feasibility]:
        key, last = table.key(apart[-1]), table.text(apart[-1]).iloc[-1]
        found.append(
            f"{table.quote(apart)} may tell settings, checkpoints or measures apart, which are "
            f"not runs. Keep one kind of row with {option('where', last, key)}, or give the "
            f"role (problem, method, run or ignore) with {option('columns', 'ROLE', key)}"
        )
    if summaries and not (numbered or chosen):
        found.append(
            f"{table.quote(summaries[:1])} summarises runs, but {NEEDS_RUNS}. To rank by one "
            f"column all the same, name it with {option('value', 'HEADING')}"
        )
    if feasibility and not {"violation", "feasible"} & {*rows}:
        found.append(
            f"{table.quote(feasibility)} may say which runs are feasible. Give the role "
            "(violation, feasible or ignore) with "
            + option("columns", "ROLE", table.key(feasibility[0]))
        )
    if "seed" in identity and repeated.any() and not found:
        seed = next(table.key(k) for k, role in roles.items() if role == "seed")
        found.append(
            f"line {repeated.idxmax()} repeats a seed, so it may be the same run. If it is "
            f"not, pass {option('columns', 'ignore', seed)}"
        )
    if found:
        raise ValueError(".\nAlso, ".join(found))


def refuse_other_measure(file_name: str, across: str) -> None:
    """Apply the rule to the name of a wide table's file, since no heading names its values."""
    if looks_like(headings.OTHER_MEASURE, file_name):
        raise ValueError(
            "its name suggests that it holds ranks, p-values, deviations or times. If it holds "
            f"objective values, say so with {option('across', across)}"
        )


def _numbers(cells: pd.Series) -> pd.Series:
    return cells.map(lambda cell: as_number(cell.replace(",", "."), ".")).astype(float)


def _like_feasibility(table: Table, column: int, rows: pd.DataFrame, numbered: bool) -> bool:
    """Judge by the heading, or by cells that are flags, or sizes of which some are 0."""
    name, cells = table.names[column], table.text(column)
    numbers, kinds = _numbers(cells), set(cells.str.lower()) - {""}
    if looks_like(headings.VIOLATION, name):
        return bool((numbers != 0).any() or looks_like("feas", name))
    if numbers.isna().all() and any(looks_like("infeas|viol|invalid|fail", k) for k in kinds):
        return True
    several = {"problem", "method"} <= {*rows} and rows.method.nunique() > 1
    if several and (cells.groupby(rows.problem).nunique() == 1).all():
        return False  # it describes the problem, as a penalty factor does
    if looks_like(headings.FEASIBILITY, name):
        return bool((numbers != 0).any())
    flags = kinds <= FLAGS.keys() and len(kinds) > 1
    sizes = numbers.min() == 0 and (numbers % 1 > 0).any()
    # Where a row may sum up several runs, a deviation of 0 is no sign of a violation.
    summary = not numbered and looks_like(headings.SUMMARY, name)
    return bool(flags or sizes) and not (summary or looks_like(headings.OUTCOME, name))


def _tells_rows_apart(table: Table, column: int, group: pd.Series, numbered: bool) -> bool:
    """Tell a setting, a checkpoint or a kind of row from something measured in each run."""
    name, cells = table.names[column], table.text(column)
    varies = cells.groupby(group).transform("nunique") > 1
    if not varies.any() or looks_like(headings.OUTCOME, name):
        return False
    cells, group = cells[varies], group[varies]
    # A setting has several runs: equally many for each of its values, or one after another.
    counts = cells.groupby([group, cells]).size()
    stretches = (cells != cells.groupby(group).shift()).sum()
    if counts.min() > 1 and (counts.nunique() == 1 or stretches == len(counts)):
        return True
    if numbered:
        return False
    numbers = _numbers(cells)
    steps = numbers.groupby(group).diff().dropna()
    if group.nunique() > 1 and cells.is_unique and (steps == 1).all():
        return False  # it names or counts the rows of the whole file
    same_in_all = group.nunique() > 1 and cells.groupby(group).agg(frozenset).nunique() == 1
    counts_up = len(steps) > 1 and (steps > 0).all() and (steps % 1 == 0).all()
    return bool(numbers.isna().all() or same_in_all or counts_up)


def like_settings(table: Table, columns: list[int], problems: pd.Series) -> list[int]:
    """Of columns that are taken as methods, return those that may describe the problems.

    They do not vary on any problem while others do, or hold whole numbers while others do not.
    """
    numbers = pd.DataFrame({k: _numbers(table.text(k)) for k in columns})
    fixed = {k for k in columns if (numbers[k].groupby(problems).nunique() == 1).all()}
    whole = {k for k in columns if (numbers[k] % 1 == 0).all()}
    odd = fixed if len(fixed) < len(columns) else whole if len(whole) < len(columns) else set()
    return [k for k in sorted(odd) if numbers[k].any() and numbers[k].notna().all()]
