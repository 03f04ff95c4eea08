"""The published runs as baselines for a reader's own results."""

import re
import warnings

import numpy as np
import pandas as pd

from fdc._runs.columns import Row
from fdc._runs.validation import checked
from fdc._study.cell import Cell
from fdc.problems import CATALOGUE, PAPER, get_problem
from fdc.report.names import label
from fdc_book._published.files import load, published_runs
from fdc_book._published.store import PublishedStore
from fdc_book.paper.names import ONE_CASE
from fdc_book.replication.experiments import Experiments, attainable

_NAMES = {key.lower(): name for name, e in CATALOGUE.items() for key in (name, e.suite_id)}


def beside_published(runs: pd.DataFrame) -> pd.DataFrame:
    """Join runs to the published runs of the same problems, without computing anything.

    Classic DE and FDC-AGDE read as one case, each with one budget, are published on every
    problem of ``fdc list``. If the runs are all on the paper's problems, the paper's eleven
    algorithms join them, among which FDC-AGDE is the best of seven cases, with seven budgets.

    Problems are named as in ``fdc list``, and get the book's best known values. Other problems
    of the CEC 2020 suite are left out, with a warning. A method with the name of a published
    one has "(yours)" added to it.
    """
    said = dict(runs.attrs)
    runs = _with_our_names(checked(runs, gaps="allow"))
    theirs = _baselines(list(runs.problem.unique()))
    best = runs.problem.map(theirs.groupby("problem").best_known.first())
    listed = runs.problem.map(
        {name: get_problem(name).best_known for name in theirs.problem.unique()}
    )
    agrees = np.isclose(runs.best_known, best, 1e-4) | np.isclose(runs.best_known, listed, 1e-4)
    if said.get("errors"):
        runs = runs.assign(fun=runs.fun + listed, best_feasible=runs.best_feasible + listed)
    elif (other := runs.best_known.notna() & ~agrees).any():
        raise ValueError(
            f"{runs.problem[other].iloc[0]} has the best known value {best[other].iloc[0]}, "
            f"not {runs.best_known[other].iloc[0]}: is it the same problem?"
        )
    names = list(theirs.method.unique())
    taken = runs.method.map(label).str.lower().isin([label(name).lower() for name in names])
    ours = runs.drop(columns=["solved", "source"], errors="ignore").assign(
        best_known=best, method=runs.method.mask(taken, runs.method + " (yours)")
    )
    both = pd.concat([checked(ours, gaps="allow"), theirs], ignore_index=True)
    both.attrs = {**said, "errors": False, "baselines": names}
    return both


def _with_our_names(runs: pd.DataFrame) -> pd.DataFrame:
    """Name the problems as the book does, and drop those of the suite that it lacks."""
    keys = runs.problem.str.lower().str.replace(r"^rc(\d)$", r"rc0\1", regex=True)
    names = keys.map(_NAMES)
    absent = list(runs.problem[names.isna()].unique())
    text = f"there are no published runs of {', '.join(absent)}"
    if names.isna().all() or not all(re.fullmatch(r"(?i)rc\d\d?", name) for name in absent):
        raise ValueError(f"{text}. Name the problems as 'fdc list' does")
    if absent:
        warnings.warn(f"{text}, which are left out", stacklevel=3)
    return runs.assign(problem=names)[names.notna()]


def _baselines(names: list[str]) -> pd.DataFrame:
    """Return the runs of the methods that are published on all of these problems."""
    problems = [name if name in PAPER else attainable(name) for name in names]
    experiments = Experiments(out=_PublishedOnly(load(), None), workers=1, progress=False)
    found = [experiments.study(["de", ONE_CASE], problems=problems)]
    if set(names) <= set(PAPER):
        found.append(published_runs().query("problem in @names"))
    elif set(names) & set(PAPER):
        warnings.warn(
            "the paper's eleven algorithms are left out, as they were run on P1 to P11 only",
            stacklevel=3,
        )
    return pd.concat(found).astype({"seed": "Int64"})  # exact, beside runs that have none


class _PublishedOnly(PublishedStore):
    """Gives a study the release's runs, as `published_runs` does, and never computes one."""

    def _published(self, cell: Cell, history: bool) -> list[Row]:
        if rows := self.release.rows(cell.identity.settings) if self.release else []:
            return rows
        raise ValueError("the published runs lack a baseline; 'fdc publish' makes them again")
