"""The published runs as baselines for a reader's own results."""

import re
import warnings
from typing import Literal

import numpy as np
import pandas as pd

from fdc._runs.columns import Row, follow_winner
from fdc._runs.validation import checked
from fdc._study.cell import Cell
from fdc._utils import checks
from fdc.problems import CATALOGUE, PAPER, get_problem
from fdc.report import _caveats, anytime
from fdc.report.names import label
from fdc_book._published.files import load, published_runs
from fdc_book._published.store import PublishedStore
from fdc_book.paper.names import ONE_CASE
from fdc_book.replication.experiments import Experiments, attainable

_NAMES = {key.lower(): name for name, e in CATALOGUE.items() for key in (name, e.suite_id)}


def beside_published(
    runs: pd.DataFrame, budget: float | Literal["same"] | None = None
) -> pd.DataFrame:
    """Join runs to the published runs of the same problems, without computing anything.

    AGDE, classic DE and FDC-AGDE (``"case3 pick=roulette"``) are published on every problem of
    ``fdc list``. If the runs are all on the paper's problems, its nine other rivals join them,
    and so does the best of seven, which has seven budgets. All come with their histories.

    Problems are named as in ``fdc list``, and get the book's best known values. Other problems
    of the CEC 2020 suite are left out, with a warning. There is a warning too if a feasible run
    beats the lowest value known, as those of other versions of RC22, RC28 and RC30 do. A method
    with the name of a published one has "(yours)" added to it.

    Parameters
    ----------
    runs
        A table from `fdc.run_study` or `fdc.read_results`.
    budget
        Cut the published runs to this many evaluations, with `fdc.report.anytime.at_budget`.
        ``"same"`` takes your own runs' budget on each problem. If your runs have histories,
        they are cut at the same checkpoint. The best of seven cannot be cut, and is left out.
    """
    said = dict(runs.attrs)
    runs = _with_our_names(checked(runs, gaps="allow"))
    if "negated" in runs and runs.negated.any():
        raise ValueError("the published problems are all minimised, so leave out maximize")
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
    names = [text.lower() for name in theirs.method.unique() for text in (name, label(name))]
    taken = runs.method.map(label).str.lower().isin(names) | runs.method.str.lower().isin(names)
    ours = runs.drop(columns=["solved", "source"], errors="ignore").assign(
        best_known=best, method=runs.method.mask(taken, runs.method + " (yours)")
    )
    ours = checked(ours, gaps="allow")
    if note := _caveats.beyond_best_known(ours):
        warnings.warn(note, stacklevel=2)
    if budget is not None:
        ours, theirs = _cut(ours, theirs, budget)
    both = pd.concat([ours, theirs], ignore_index=True)
    both.attrs = {**said, **theirs.attrs, "errors": False}
    both.attrs["baselines"] = list(theirs.method.unique())
    return both


def _cut(
    ours: pd.DataFrame, theirs: pd.DataFrame, budget: float | str
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Cut the published runs to the budget, and ours to the same checkpoint if they can be."""
    if budget != "same":
        limits = dict.fromkeys(ours.problem, checks.whole_number("budget", budget))
    elif "max_evals" in ours and ours.max_evals.notna().all():
        limits = ours.groupby("problem").max_evals.min().to_dict()
    else:
        raise ValueError("these runs do not say what their budget was, so give it as a number")
    theirs = checked(anytime.at_budget(theirs[~follow_winner(theirs)], limits), gaps="allow")
    if "history_nfev" in ours:
        marks = theirs.groupby("problem").max_evals.min().to_dict()
        ours = checked(anytime.at_budget(ours, marks), gaps="allow")
    return ours, theirs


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
    methods, found = ["de", ONE_CASE], []
    if set(names) <= set(PAPER):
        found.append(published_runs(history=True).query("problem in @names"))
    else:
        methods.append("agde")
        if set(names) & set(PAPER):
            warnings.warn(
                "the paper's other algorithms are left out, as they were run on P1 to P11 only",
                stacklevel=3,
            )
    found.insert(0, experiments.study(methods, problems=problems, history=True))
    return pd.concat(found).astype({"seed": "Int64"})  # exact, beside runs that have none


class _PublishedOnly(PublishedStore):
    """Gives a study the release's runs, as `published_runs` does, and never computes one."""

    def _published(self, cell: Cell, history: bool) -> list[Row]:
        if rows := self.release.rows(cell.identity.settings) if self.release else []:
            return rows
        raise ValueError("the published runs lack a baseline; 'fdc publish' makes them again")
