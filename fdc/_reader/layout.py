"""Decide what each column of a table is, and give each run a row.

A column gets its *role* from the user, or else from its heading. The *long* layout has a row
for each run. The *wide* one has a column of values for each method, problem or run.
"""

import warnings
from collections.abc import Mapping

import pandas as pd

from fdc._reader import doubts, headings
from fdc._reader.headings import LABELS, looks_like, role_of
from fdc._reader.sheets import option
from fdc._reader.table import NEEDS_RUNS, Table

Roles = dict[int, str | None]  # for each column


def arrange(
    table: Table,
    name: str,
    stated: Mapping[int, str],
    across: str | None,
    where: Mapping[str | int, object],
) -> tuple[pd.DataFrame, list[str]]:
    """Return a row for each run with a column for each role, and what served for what.

    ``stated`` are the roles that the user gave. The file's ``name`` stands in for a missing
    method or problem.
    """
    roles = _roles(table, stated)
    selecting = {k: "ignored" for key in where for k in table.find(key) if roles[k] is None}
    roles, stated = {**roles, **selecting}, {**stated, **selecting}
    table.select(where, _having(roles, *LABELS))
    notes = [k for k in _having(roles, "ignored") if table.names[k]]
    table.refuse_summaries(k for k in roles if k not in (*stated, *notes))
    values = _having(roles, "fun", "error")
    chosen = any(k in stated for k in values)
    numeric = [k for k in _having(roles, None) if table.has_numbers(k)]
    wide, guessed = len(values) != 1 or across is not None, across is None and not chosen
    if wide:
        values = values if chosen else sorted(values + numeric)
        across = _across(table, roles, values, across, stated)
        roles |= dict.fromkeys(values, "across")
    labels = _having(roles, "problem", "method") if wide else _having(roles, "problem")
    table.refuse_summaries((k for k in labels if k not in stated), headings.TALLY)
    rows = _by_role(table, roles)
    doubts.refuse_doubtful(table, roles, rows, stated)
    if numeric and not (wide or chosen or "method" in rows):
        raise ValueError(
            f"is {table.quote(values)} the value, or a method like {table.quote(numeric[:1])}? "
            f"Say which with {option('value', table.names[values[0]])} or "
            + option("across", "method")
        )
    _note_the_rest(table, roles)
    rows = rows.drop(columns="seed", errors="ignore")
    used = [
        f"{role.replace('fun', 'value')} from {table.quote(_having(roles, role))}"
        for role in rows
    ]
    if wide:
        rows = _wide_to_long(table, rows, values, str(across))
        used.append(f"a column for each {across}")
        if guessed and {"problem", "method"} <= {*rows}:
            doubts.refuse_other_measure(name, str(across))
    if "problem" not in rows and ("method" not in rows or None in roles.values()):
        raise ValueError(
            f"no column is headed 'problem'; the headings are {table.names[:12]}. Name it with "
            + option("columns", "problem", "HEADING")
        )
    for role in [role for role in ("problem", "method") if role not in rows]:
        rows[role] = name
        used.append(f"{role} from the file's name")
    return rows, used


def _having(roles: Roles, *wanted: str | None) -> list[int]:
    return [k for k, role in roles.items() if role in wanted]


def _roles(table: Table, stated: Mapping[int, str]) -> Roles:
    """Give roles by the user's word, and then by headings. Refuse two columns for one role."""
    roles: Roles = {**dict.fromkeys(range(len(table.names))), **stated}
    kinds = {"fun": ("fun", "error"), "error": ("fun", "error")}
    for patterns in ({"fun": "fun"}, headings.HEADINGS, headings.SECOND_BEST):
        taken = set(roles.values()) - {"ignored"}
        for k in _having(roles, None):
            role = role_of(table.names[k], patterns)
            vacant = role is not None and not taken & {*kinds.get(role, [role])}
            if vacant or role in ("problem", "method"):  # a stated column adds to these labels
                roles[k] = role
            elif role in kinds and patterns is headings.HEADINGS:  # the value is settled
                roles[k] = "ignored"
            elif role in kinds and any(
                roles[f] == "fun" and f not in stated for f in table.find("f")
            ):
                roles[k] = role  # beside another value, F may be the scale factor
    for k in _having(roles, "dimension"):  # a method may be called D
        if k not in stated and table.text(k).str.contains(r"[.,]\d*[1-9]").any():
            roles[k] = None
    for k in _having(roles, None):
        is_point = table.names[k] == "x" and "fun" in roles.values()
        if is_point or not any(table.text(k)) or _numbers_the_rows(table, k, roles):
            roles[k] = "ignored"
    for role in sorted(headings.HEADINGS.keys() - {"ignored", "error"}):
        same = _having(roles, *kinds.get(role, [role]))
        may_share = role in ("problem", "method", "fun")
        if len(rivals := [k for k in same if not (may_share and k in stated)]) > 1:
            what = role.replace("fun", "value")
            raise ValueError(
                f"{table.quote(rivals)} could each be the {what}; choose one with "
                + option("columns", what if role == "fun" else "ignore", table.key(rivals[-1]))
            )
    return roles


def _numbers_the_rows(table: Table, column: int, roles: Roles) -> bool:
    """Tell a column of row numbers from one that may number problems or checkpoints."""
    cells = table.text(column)
    if not looks_like(headings.ROW_NUMBER, table.names[column]):
        return False
    if "problem" in roles.values():
        return cells.str.fullmatch(r"\d*").all()
    if not (cells.is_unique and cells.str.fullmatch(r"\d{1,15}").all()):
        return False
    return "method" in roles.values() or (cells.astype(int).diff().dropna() == 1).all()


def _across(
    table: Table, roles: Roles, values: list[int], across: str | None, stated: Mapping[int, str]
) -> str:
    """Say whether the columns of ``values`` are methods, problems or runs.

    A first column of labels with no known heading gets its role here.
    """

    def are_problems(names: list[str]) -> bool:
        return sum(looks_like(headings.PROBLEM, name) for name in names) >= len(names) / 2

    def refuse(cause: str) -> ValueError:
        return ValueError(
            f"{cause}. Name the column of values with {option('value', 'HEADING')}; or, if "
            "each column of numbers is a method, a problem or a run, say which with "
            + option("across", "method")
        )

    guessed = [k for k in values if k not in stated]
    numbered = _having(roles, "run", "seed")
    for pattern, cause in (
        (
            headings.SUMMARY,
            "is a statistic" if numbered else f"summarises runs, but {NEEDS_RUNS}",
        ),
        (headings.VIOLATION, "looks like feasibility, which needs a row for each run"),
        (headings.STEP, "looks like a checkpoint, and only a run's last value counts"),
        (headings.SETTING, "looks like a setting or a time"),
        ("^$", "has values but no heading"),
    ):
        if found := [k for k in guessed if looks_like(pattern, table.names[k])]:
            raise ValueError(
                f"no column is headed 'value', and {table.quote(found[:1])} {cause}. "
                "Name the column or columns of values with "
                f"{option('columns', 'value', 'HEADING')}, or leave this one out with "
                + option("columns", "ignore", table.key(found[0]))
            )
    names = [table.names[k] for k in values]
    if twice := [name for name in names if names.count(name) > 1]:
        raise ValueError(f"two columns are headed {twice[0]!r}")
    if not values:
        raise refuse("no column is headed 'value', and no other holds numbers")
    if across is None and all(looks_like(headings.RUN, name) for name in names):
        raise refuse(f"the columns {table.quote(values)} look like runs, or checkpoints")
    first = next((k for k in _having(roles, None) if k < values[0]), None)
    if first is not None and not _having(roles, "problem", "method"):
        if across == "method" or are_problems(table.text(first).replace("", None).dropna()):
            roles[first] = "problem"
        elif across == "problem" or are_problems(names):
            roles[first] = "method"
    free = [role for role in ("method", "problem", "run") if role not in roles.values()]
    if across is not None:
        if across not in free:
            raise ValueError(f"the columns cannot each be a {across}: one column names those")
        return across
    if "method" in free and "problem" not in free:
        problems = table.labels(_having(roles, "problem")[0], "problem")
        if fixed := doubts.like_settings(table, guessed, problems):
            text = "taken as methods, but they may describe the problems"
            warnings.warn(f"{text}: {table.quote(fixed)}", stacklevel=2)
        return "method"
    if "problem" in free and are_problems(names):
        if odd := [k for k in guessed if not are_problems([table.names[k]])]:
            warnings.warn(f"{table.quote(odd)}: each is taken as a problem", stacklevel=2)
        return "problem"
    # Times or remarks beside them suggest that the columns are measures of one run.
    bare = all(k in values or table.key(k) == k + 1 for k in _having(roles, None, "ignored"))
    if "problem" in free and "method" not in free and (bare or len(values) == 1):
        # Results differ from method to method, and what describes the problem does not.
        methods = table.labels(_having(roles, "method")[0], "method")
        for k in guessed:
            seen = table.text(k).groupby(methods).agg(frozenset)
            if len(seen) > 1 and seen.nunique() == 1 and seen.iloc[0] != {"0"}:
                raise refuse(f"{table.quote([k])} is alike for all methods, as a setting is")
        warnings.warn(f"{table.quote(values)}: each is taken as a problem", stacklevel=2)
        return "problem"
    raise refuse(
        f"no column is headed 'value', and the role of {table.quote(values)} is unclear"
    )


def _by_role(table: Table, roles: Roles) -> pd.DataFrame:
    """Name the columns by their roles. A second problem or method column adds to the label."""
    rows = pd.DataFrame(index=table.cells.index)
    for k in sorted(roles, key=lambda k: role_of(table.names[k]) != roles[k]):
        if (role := roles[k]) in LABELS and role in rows:
            rows[role] += f" {table.key(k)}=" + table.labels(k, role)
        elif role in LABELS:
            rows[role] = _one_spelling(table.labels(k, role))
        elif role not in (None, "ignored", "across"):
            rows[role] = table.cells[k]
    return rows


def _one_spelling(labels: pd.Series) -> pd.Series:
    first = labels.groupby(labels.str.casefold()).transform("first")
    if (respelt := first != labels).any():
        text = f"{labels[respelt].iloc[0]!r} is taken to be {first[respelt].iloc[0]!r}"
        warnings.warn(f"line {labels.index[respelt][0]}: {text}", stacklevel=2)
    return first


def _note_the_rest(table: Table, roles: Roles) -> None:
    """Record the columns that are left out, and warn of those that could hold something."""
    unknown = _having(roles, None)
    if "across" in roles.values():
        for k in unknown:
            why = "is" if table.has_numbers(k) else "has no numbers, and is"
            warnings.warn(f"the column {table.quote([k])} {why} left out", stacklevel=2)
    elif varying := [k for k in unknown if table.cells[k].nunique() > 1]:
        warnings.warn(f"not understood, and left out: {table.quote(varying)}", stacklevel=2)
    for k in _having(roles, "fun", "error"):
        if looks_like(headings.SUMMARY, table.names[k]):
            warnings.warn(f"{table.quote([k])} is a summary, yet counts as a run", stacklevel=2)
    unused = [
        k for k in _having(roles, None, "ignored") if table.names[k] or any(table.text(k))
    ]
    if unused:
        table.left_out.insert(0, table.quote(unused))


def _wide_to_long(
    table: Table, rows: pd.DataFrame, values: list[int], across: str
) -> pd.DataFrame:
    """Turn a column for each method, problem or run into a row for each run."""
    if shared := [c for c in rows if c not in (*LABELS, "run", "best_known", "max_evals")]:
        raise ValueError(
            f"it is unclear whose {shared[0]} is meant, since a row holds several runs; "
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
