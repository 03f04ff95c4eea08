"""The rule for a column that is not understood.

It is left out only if it cannot change what the other columns mean. If it tells rows apart, or
its words speak of feasibility or a summary, the table is refused.
"""

import pandas as pd

from fdc._reader import headings
from fdc._reader.headings import FLAGS, LABELS, looks_like
from fdc._reader.sheets import option
from fdc._reader.table import NEEDS_RUNS, Table


def groups(rows: pd.DataFrame) -> pd.Series:
    """Give one number to the rows that have the same problem and method."""
    labels = rows.filter(LABELS).assign(file="")
    return labels.groupby(list(labels)).ngroup()


def refuse_doubtful(table: Table, rows: pd.DataFrame) -> None:
    """Apply the rule. ``rows`` has the columns that are understood, named by their roles."""
    group, identity = groups(rows), rows.filter(["run"] if "run" in rows else ["seed"])
    keys = identity.assign(group=group)
    repeated = keys.duplicated() & (not identity.empty)
    numbered = not (identity.empty or repeated.any())  # so each row is known to be one run
    unknown, values = table.having(None), table.having("fun", "error")
    feasibility = [k for k in unknown if _like_feasibility(table, k, rows)]
    others = [k for k in unknown if k not in feasibility]
    others += [k for k in table.having("nfev") if not (numbered or k in table.stated)]
    apart = [k for k in others if _tells_rows_apart(table, k, group, numbered)]
    if repeated.any() and not apart:  # of those that explain it, the one with fewest values
        apart = [k for k in others if not keys.assign(k=table.text(k)).duplicated().any()]
        apart = sorted(apart, key=lambda k: table.cells[k].nunique())[:1]
    found = []
    if apart:
        last = {table.key(apart[-1]): table.text(apart[-1]).iloc[-1]}
        found.append(
            f"{table.quote(apart)} may tell problems, settings, checkpoints or measures apart, "
            f"which are not runs. Keep one kind of row with {option('where', last)}, or give "
            f"the role (problem, method, run or ignore), as in {table.advise('problem', apart)}"
        )
    summaries = table.headed(headings.SUMMARY, unknown)
    if summaries and not (numbered or table.stated & {*values}):
        found.append(
            f"{table.quote(summaries[:1])} summarises runs, but {NEEDS_RUNS}. To rank by one "
            "column all the same, name it, as in "
            + table.advise("value", values or summaries[:1])
        )
    if feasibility and not {"violation", "feasible"} & {*rows}:
        flags = table.text(feasibility[0]).str.lower().isin(FLAGS).all()
        meant = table.advise("feasible" if flags else "violation", feasibility[:1])
        found.append(
            f"{table.quote(feasibility)} may say which runs are feasible. Give the role "
            f"(violation, 0 if feasible; or feasible, true or false), as in {meant}, or else "
            + table.advise("ignore", feasibility)
        )
    unnamed = "problem" not in rows or not ("method" in rows or table.having("across"))
    if repeated.any() and not found and ("seed" in identity or unnamed):
        found.append(
            f"line {repeated.idxmax()} repeats a {identity.columns[0]}. If it has another "
            "problem or method, a column headed 'problem' or 'method' must say so. If it is "
            "another run of the same, pass "
            + table.advise("ignore", table.having("run", "seed"))
        )
    if found:
        raise ValueError(".\nAlso, ".join(found))


def _like_feasibility(table: Table, column: int, rows: pd.DataFrame) -> bool:
    """Judge by words, in the heading or the cells. Numbers alone raise no doubt."""
    name, cells, numbers = table.names[column], table.text(column), table.numbers(column)
    if looks_like(headings.VIOLATION, name):
        return bool((numbers != 0).any() or looks_like("feas", name))
    said = set(cells[numbers.isna()].str.lower()) - {""}
    if numbers.isna().all() and any(looks_like("infeas|viol|invalid|fail", s) for s in said):
        return True
    several = {"problem", "method"} <= {*rows} and rows.method.nunique() > 1
    if several and (cells.groupby(rows.problem).nunique() == 1).all():
        return False  # it describes the problem, as a penalty factor does
    if looks_like(headings.FEASIBILITY, name):
        return bool((numbers != 0).any())
    return len(said) > 1 and said <= FLAGS.keys() and not looks_like(headings.OUTCOME, name)


def _tells_rows_apart(table: Table, column: int, group: pd.Series, numbered: bool) -> bool:
    """Tell a setting, a checkpoint or a kind of row from something measured in each run."""
    name, cells = table.names[column], table.text(column)
    varies = cells.groupby(group).transform("nunique") > 1
    if not varies.any() or looks_like(headings.OUTCOME, name):
        return False
    cells, numbers, group = cells[varies], table.numbers(column)[varies], group[varies]
    # A setting has several runs: equally many for each of its values, or one after another.
    counts = cells.groupby([group, cells]).size()
    stretches = (cells != cells.groupby(group).shift()).sum()
    if counts.min() > 1 and (counts.nunique() == 1 or stretches == len(counts)):
        return True
    if looks_like(headings.SIZE, name):
        return True
    steps = numbers.groupby(group).diff().dropna()
    if numbered or (group.nunique() > 1 and cells.is_unique and (steps == 1).all()):
        return False  # in the second case it names or counts the rows of the whole file
    same_in_all = group.nunique() > 1 and cells.groupby(group).agg(frozenset).nunique() == 1
    counts_up = len(steps) > 1 and (steps > 0).all() and (steps % 1 == 0).all()
    return bool(numbers.isna().all() or same_in_all or counts_up)


def like_settings(table: Table, columns: list[int]) -> list[int]:
    """Of columns that are taken as methods, return those that may describe the problems.

    They do not vary on any problem while others do, or hold whole numbers while others do not.
    """
    numbers, problems = {k: table.numbers(k) for k in columns}, table.having("problem")[0]
    fixed = {
        k for k in columns if numbers[k].groupby(table.labels(problems)).nunique().max() == 1
    }
    whole = {k for k in columns if (numbers[k] % 1 == 0).all()}
    odd = fixed if len(fixed) < len(columns) else whole if len(whole) < len(columns) else set()
    return [k for k in sorted(odd) if numbers[k].any() and numbers[k].notna().all()]
