"""Ranks, tests and figures for a comparison of methods, written to a folder."""

import tempfile
import warnings
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd

from fdc._moved import old_names
from fdc._runs import summarise
from fdc._runs.columns import as_text
from fdc._runs.validation import checked
from fdc.report import _caveats, _page, plots, stats, style
from fdc.report.export import save_csv, save_figure
from fdc.report.names import label

__getattr__ = old_names(__name__)

_FIGURES = ("ranks", "errors")
#: Every file that a comparison may write.
_FILES = (
    "compared-runs.csv",
    "comparison.html",
    *(f"tables/{name}.{kind}" for name in _page.CAPTIONS for kind in ("csv", "tex")),
    *(f"figures/{name}.{kind}" for name in _FIGURES for kind in ("pdf", "png")),
)


def ranks(runs: pd.DataFrame) -> pd.DataFrame:
    """Each method's Friedman score (mean rank) in both orders of `stats.standings`.

    The rows are sorted by the score that ranks feasible runs first. There is a warning if the
    methods have unequal budgets, or unequal numbers of runs.
    """
    runs = checked(runs, gaps="refuse")
    _warn(_caveats.unequal_budgets(runs), _caveats.unequal_runs(runs))
    return _ranks(_equal_run_counts(runs))


def _ranks(runs: pd.DataFrame) -> pd.DataFrame:
    by_error, feasible_first = (stats.friedman_scores(runs, order) for order in stats.ORDERS)
    table = pd.DataFrame({"Feasible first": feasible_first, "By error": by_error}).loc[
        feasible_first.index
    ]
    return table.rename(index=label).rename_axis("Algorithm").reset_index()


def wins(runs: pd.DataFrame, method: str) -> pd.DataFrame:
    """Count the problems on which a method is better, similar or worse than each other one.

    These are `stats.rank_sum_tests` with feasible runs ranked first, after Holm's correction.
    There is a warning if the methods have unequal budgets.
    """
    _warn(_caveats.unequal_budgets(checked(runs, gaps="refuse")))
    table = _wins(stats.rank_sum_tests(runs, method, "competition"))
    return table.rename(columns={"Against": f"{label(method)} against"})


def _wins(tests: pd.DataFrame) -> pd.DataFrame:
    table = stats.tally(tests, "outcome_holm").rename(columns=str.capitalize)
    table["Effect"] = tests.groupby("method").effect.mean()
    return table.rename(index=label).rename_axis("Against").reset_index()


def caveats(runs: pd.DataFrame) -> list[str]:
    """Say what could make a comparison of these runs unfair, in a sentence for each thing.

    These are unequal budgets or numbers of runs, single runs, missing violations, and ties that
    are due to the digits given. `compare` warns of them, and puts them in its captions.
    """
    runs = checked(runs, gaps="allow")
    return [text for find in _caveats.ALL if (text := find(runs))]


def compare(
    runs: pd.DataFrame, out: str | Path, methods: Iterable[str] | None = None
) -> dict[str, pd.DataFrame]:
    """Write ranks, summaries, figures and the tests of ``methods`` in the folder ``out``.

    This is what ``fdc compare`` does with the runs of `fdc.read_results`. Tables are written as
    CSV and LaTeX, figures as PDF and PNG, and ``comparison.html`` shows them on one page. They
    replace an earlier comparison in the folder, but never a file that the runs were read from.

    By default, all methods are tested but the baselines that were added to the user's runs.
    The tables are returned too, by their files' names.
    """
    runs, folder = checked(runs, gaps="refuse"), Path(out).expanduser().resolve()
    present = list(runs.method.unique())
    _check_names(present)
    _check_folder(folder, runs.attrs.get("files", ()))
    if methods is None:
        methods = [name for name in present if name not in runs.attrs.get("baselines", ())]
    tested = [methods] if isinstance(methods, str) else list(methods)
    notes = caveats(runs)
    _warn(*notes)
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder) as draft:  # a failure leaves `out` as it was
        made = _write(runs, tested or present, notes, Path(draft))
        for name in _FILES:
            if Path(draft, name).exists():
                (folder / name).parent.mkdir(exist_ok=True)
                Path(draft, name).replace(folder / name)
            else:
                (folder / name).unlink(missing_ok=True)
    return made


def _warn(*notes: str) -> None:
    for note in filter(None, notes):
        warnings.warn(note, stacklevel=3)


def _check_names(methods: list[str]) -> None:
    if len(methods) < 2:
        raise ValueError(f"there is only one method, {methods[0]!r}; add another to compare")
    printed: dict[str, str] = {}
    for name in methods:
        if (other := printed.setdefault(label(name), name)) != name:
            raise ValueError(
                f"the methods {other!r} and {name!r} would both be printed as "
                f"{label(name)!r}; rename one"
            )


def _check_folder(folder: Path, inputs: Iterable[str]) -> None:
    for place in (folder, folder / "tables", folder / "figures"):
        if place.exists() and not place.is_dir():
            raise NotADirectoryError(f"out must be a folder, but {place} is a file")
    sources = [file for file in map(Path, inputs) if file.exists()]
    for target in (folder / name for name in _FILES):
        if target.is_dir():
            raise IsADirectoryError(f"{target} is a folder, where a file must go")
        if target.exists() and any(map(target.samefile, sources)):
            raise ValueError(f"{target} is an input, and would be replaced; choose another out")
    found = {file.relative_to(folder).as_posix() for file in folder.glob("tables/*.tex")}
    if others := sorted(found - {*_FILES}):
        _warn(f"{folder} also holds tables that are not of this comparison: {others[0]}")


def _write(
    runs: pd.DataFrame, methods: list[str], notes: list[str], folder: Path
) -> dict[str, pd.DataFrame]:
    runs = runs.iloc[np.argsort(pd.factorize(runs.problem)[0], kind="stable")]  # by problem
    balanced = _equal_run_counts(runs)
    tests = {
        (name, order): stats.rank_sum_tests(runs, name, order)
        for name in methods
        for order in stats.ORDERS
    }
    counts = {label(name): _wins(tests[name, "competition"]) for name in methods}
    made = {
        "ranks": _ranks(balanced),
        "summary": summarise(runs).dropna(axis=1, how="all").reset_index(),
        "wins": pd.concat(counts, names=["Algorithm"]).reset_index(level=0),
        "rank-sum-tests": pd.concat(
            table.assign(tested=name, order=order) for (name, order), table in tests.items()
        ),
    }
    if runs.method.nunique() > 2:
        made["friedman-test"] = pd.DataFrame(
            [(order, *stats.friedman_test(balanced, order)) for order in stats.ORDERS],
            columns=["order", "statistic", "p"],
        )
    made = {name: table.reset_index(drop=True) for name, table in made.items()}
    listed = runs.assign(x=runs.x.map(as_text, na_action="ignore")) if "x" in runs else runs
    save_csv(listed, folder / "compared-runs.csv")
    # With no best known value, errors are drawn from the lowest value that any run reached.
    lowest = runs.best_feasible.replace(np.inf, np.nan).groupby(runs.problem).transform("min")
    with_targets = runs.assign(best_known=runs.best_known.fillna(lowest).fillna(0.0))
    leaders = stats.friedman_scores(balanced, "competition").index[:3]
    with style.context():
        save_figure(plots.friedman(balanced), folder / "figures" / "ranks")
        drawn = list(dict.fromkeys([*methods, *leaders]))
        save_figure(plots.box_plots(with_targets, drawn), folder / "figures" / "errors")
    _page.write(runs, made, notes, folder)
    return made


def _equal_run_counts(runs: pd.DataFrame) -> pd.DataFrame:
    """Keep the first runs of each method, as many as the method with the fewest has."""
    runs = runs.reset_index(drop=True)
    cells = runs.groupby(["problem", "method"]).run
    fewest = cells.transform("size").groupby(runs.problem).transform("min")
    return runs[cells.rank(method="first") <= fewest]
