"""Decide what each column of a table is, and give each run a row.

A column gets its *role* from the user, or else from its heading. The *long* layout has a row
for each run. The *wide* one has a column of values for each method, problem or run.
"""

import warnings
from collections.abc import Iterable, Mapping

import pandas as pd

from fdc._reader import doubts, headings
from fdc._reader.headings import LABELS, looks_like, role_of
from fdc._reader.sheets import is_number, option
from fdc._reader.table import NEEDS_RUNS, Table

#: Headings that no method or problem has, and why such a column holds no results.
_NOT_VALUES = {
    headings.SUMMARY: f"summarises several values, but {NEEDS_RUNS}",
    headings.VIOLATION: "looks like feasibility, which needs a row for each run",
    headings.STEP: "looks like a checkpoint, and only a run's last value counts",
    headings.SETTING: "looks like a setting or a time",
    "^$": "has values but no heading",
}


def arrange(
    table: Table, name: str, across: str | None, where: Mapping[str | int, object]
) -> tuple[pd.DataFrame, list[str]]:
    """Return a row for each run with a column for each role, and what served for what.

    The file's ``name`` is the label of a method or a problem that no column names.
    """
    _give_roles(table)
    for k in [k for key in where for k in table.find(key) if table.roles[k] is None]:
        table.roles[k] = "ignored"
        table.stated.add(k)
    table.select(where)
    values = table.having("fun", "error")
    chosen, wide = table.stated & {*values}, len(values) != 1 or across is not None
    notes = [k for k in table.having("ignored") if table.names[k]]
    numeric = [k for k in table.having(None) if any(map(is_number, table.cells[k]))]
    if wide and not chosen:
        values = sorted(values + numeric)
    labels = _label_columns(table, values, across) if wide else table.having("problem")
    table.refuse_summaries(sorted({*table.roles} - table.stated - {*notes}), labels)
    if wide:
        across = _across(table, values, across)
        table.roles |= dict.fromkeys(values, "across")
    rows = _by_role(table)
    doubts.refuse_doubtful(table, rows)
    if numeric and not (wide or chosen or "method" in rows):
        raise ValueError(
            f"is {table.quote(values)} the value, or a method like {table.quote(numeric[:1])}? "
            f"Say which with {option('value', table.names[values[0]])} or "
            + option("across", "method")
        )
    rows = rows.drop(columns="seed", errors="ignore")
    used = [f"{r.replace('fun', 'value')} from {table.quote(table.having(r))}" for r in rows]
    if wide:
        rows = _wide_to_long(table, rows, values, str(across))
        used.append(f"a column for each {across}")
    unknown = table.having(None)
    if "problem" not in rows and (unknown or "method" not in rows):
        cause = f"no column is headed 'problem'; the headings are {table.names[:12]}. Add one"
        if unknown:
            cause += f", or name it, as in {table.advise('problem', unknown[:1])}"
        if "method" in rows:
            cause += f". If there is only one problem, pass {table.advise('ignore', unknown)}"
        raise ValueError(cause)
    for role in [role for role in ("problem", "method") if role not in rows]:
        rows[role] = name
        used.append(f"{role} from the file's name")
    _note_the_rest(table)
    return rows, used


def _give_roles(table: Table) -> None:
    """Add roles by headings to those that the user gave. Refuse two columns for one role."""
    roles, stated, values = table.roles, table.stated, ("fun", "error")
    for patterns in ({"fun": "fun"}, headings.HEADINGS, headings.SECOND_BEST):
        taken = {*roles.values()} - {"ignored"} | {*(values if table.having(*values) else ())}
        for k in table.having(None):
            role = role_of(table.names[k], patterns)
            if role not in taken or role in ("problem", "method"):  # which add to a stated one
                roles[k] = role
            elif role in values and patterns is headings.HEADINGS:  # the value is settled
                roles[k] = "ignored"
            elif role in values and {*table.find("f")} & {*table.having("fun")} - stated:
                roles[k] = role  # beside another value, F may be the scale factor
    for k in table.having("dimension"):  # a method may be called D
        if k not in stated and table.text(k).str.contains(r"[.,]\d*[1-9]").any():
            roles[k] = None
    for k in table.having(None):
        is_point = table.names[k] == "x" and table.having("fun")
        if is_point or not any(table.text(k)) or _numbers_the_rows(table, k):
            roles[k] = "ignored"
    for role in sorted(headings.HEADINGS.keys() - {"ignored", "error"}):
        same = table.having(*(values if role == "fun" else [role]))
        may_share = role in ("problem", "method", "fun")
        if len(rivals := [k for k in same if not (may_share and k in stated)]) > 1:
            what = role.replace("fun", "value")
            meant = rivals if role in ("problem", "method") else rivals[:1]
            raise ValueError(
                f"{table.quote(rivals)} could each be the {what}; say what is meant, as in "
                + table.advise(what, meant)
            )


def _numbers_the_rows(table: Table, column: int) -> bool:
    """Tell a column of row numbers from one that may number problems or checkpoints."""
    cells = table.text(column)
    if not looks_like(headings.ROW_NUMBER, table.names[column]):
        return False
    if table.having("problem"):
        return cells.str.fullmatch(r"\d*").all()
    if not (cells.is_unique and cells.str.fullmatch(r"\d{1,15}").all()):
        return False
    return bool(table.having("method")) or (cells.astype(int).diff().dropna() == 1).all()


def _are_problems(names: Iterable[str]) -> bool:
    marks = [looks_like(headings.PROBLEM, name) for name in names if name]
    return sum(marks) >= len(marks) / 2


def _label_columns(table: Table, values: list[int], across: str | None) -> list[int]:
    """Return a wide table's columns of labels. One with no known heading gets its role here."""
    first = next((k for k in table.having(None) if values and k < values[0]), None)
    if first is not None and not table.having("problem", "method"):
        if across == "method" or _are_problems(table.text(first)):
            table.roles[first] = "problem"
        elif across == "problem" or _are_problems(table.names[k] for k in values):
            table.roles[first] = "method"
    return table.having("problem", "method")


def _across(table: Table, values: list[int], across: str | None) -> str:
    """Say whether the columns of ``values`` are methods, problems or runs."""
    names, guessed = [table.names[k] for k in values], sorted({*values} - table.stated)
    free = [role for role in ("method", "problem", "run") if not table.having(role)]
    odd = {k: why for like, why in _NOT_VALUES.items() for k in table.headed(like, guessed)}
    plain = [k for k in values if k not in odd]

    def refusal(cause: str, role: str | None = next(iter(free), None)) -> ValueError:
        one = option("value", str(table.key((plain or values)[0])))
        advice = f"If one column has the values, name it, as in {one}"
        if role and plain:
            rest = f" and {table.advise('ignore', sorted(odd))}" if odd else ""
            advice += f". If there is one for each {role}, pass {option('across', role)}{rest}"
        return ValueError(f"no column is headed 'value', and {cause}. {advice}")

    if not values:
        raise ValueError("no column is headed 'value', and no other holds numbers")
    for k, why in odd.items():
        raise refusal(f"{table.quote([k])} {why}")
    if twice := [name for name in names if names.count(name) > 1]:
        raise ValueError(f"two columns are headed {twice[0]!r}")
    if across is not None:
        if across not in free:
            raise ValueError(f"the columns cannot each be a {across}: one column names those")
        return across
    if table.headed(headings.RUN, values) == values and free:
        raise refusal(f"{table.quote(values)} look like runs, or checkpoints", free[-1])
    if "method" in free and "problem" not in free:
        if fixed := doubts.like_settings(table, guessed):
            text = "taken as methods, but they may describe the problems"
            warnings.warn(f"{text}: {table.quote(fixed)}", stacklevel=2)
        return "method"
    # Times or remarks beside them suggest that the columns are measures of one run.
    bare = all(k in values or table.key(k) == k + 1 for k in table.having(None, "ignored"))
    by_method = "method" not in free and (bare or len(values) == 1)
    if "problem" not in free or not (_are_problems(names) or by_method):
        raise refusal(f"the role of {table.quote(values)} is unclear")
    for k in [] if _are_problems(names) else guessed:
        # Results differ from method to method, and what describes the problem does not.
        seen = table.text(k).groupby(table.labels(table.having("method")[0])).agg(frozenset)
        if len(seen) > 1 and seen.nunique() == 1 and seen.iloc[0] != {"0"}:
            raise refusal(f"{table.quote([k])} is alike for all methods, as a setting is")
    if unusual := [k for k in guessed if not _are_problems([table.names[k]])]:
        warnings.warn(f"{table.quote(unusual)}: each is taken as a problem", stacklevel=2)
    return "problem"


def _by_role(table: Table) -> pd.DataFrame:
    """Name the columns by their roles. A second problem or method column adds to the label."""
    rows = pd.DataFrame(index=table.cells.index)
    for k in sorted(table.roles, key=lambda k: role_of(table.names[k]) != table.roles[k]):
        if (role := table.roles[k]) in LABELS and role in rows:
            rows[role] += f" {table.key(k)}=" + table.labels(k)
        elif role in LABELS:
            rows[role] = _one_spelling(table.labels(k))
        elif role not in (None, "ignored", "across"):
            rows[role] = table.cells[k]
    return rows


def _one_spelling(labels: pd.Series) -> pd.Series:
    first = labels.groupby(labels.str.casefold()).transform("first")
    if (respelt := first != labels).any():
        text = f"{labels[respelt].iloc[0]!r} is taken to be {first[respelt].iloc[0]!r}"
        warnings.warn(f"line {labels.index[respelt][0]}: {text}", stacklevel=2)
    return first


def _note_the_rest(table: Table) -> None:
    """Record the columns that are left out, and warn of those that could hold something."""
    unknown = table.having(None)
    if table.having("across"):
        for k in unknown:
            why = "is" if table.numbers(k).notna().any() else "has no numbers, and is"
            warnings.warn(f"the column {table.quote([k])} {why} left out", stacklevel=2)
    elif varying := [k for k in unknown if table.cells[k].nunique() > 1]:
        warnings.warn(f"not understood, and left out: {table.quote(varying)}", stacklevel=2)
    for k in table.headed(headings.SUMMARY, table.having("fun", "error")):
        warnings.warn(f"{table.quote([k])} is a summary, yet counts as a run", stacklevel=2)
    if unused := [
        k for k in table.having(None, "ignored") if table.names[k] or any(table.text(k))
    ]:
        table.left_out.insert(0, table.quote(unused))


def _wide_to_long(
    table: Table, rows: pd.DataFrame, values: list[int], across: str
) -> pd.DataFrame:
    """Turn a column for each method, problem or run into a row for each run."""
    if own := {*rows} - {*LABELS, "run", "best_known", "max_evals", "nfev", "maximize"}:
        raise ValueError(
            f"it is unclear whose {min(own)} is meant, since a row holds several runs; "
            "give each run a row instead"
        )
    group = doubts.groups(rows)
    empty = (table.cells[values] == "").all(axis=1)
    if (lone := empty.groupby(group).transform("all")).any():
        raise ValueError(f"line {lone.idxmax()} has a label but no values. Is it a subtitle?")
    parts = []
    for number, k in enumerate(values):
        # A column may have fewer runs than the others: drop the blanks that end each group.
        used = (table.cells[k] != "")[::-1].groupby(group).cummax()[::-1]
        label = str(number + 1) if across == "run" else table.names[k]
        parts.append(rows.assign(**{across: label}, fun=table.cells[k])[used])
    return pd.concat(parts)
