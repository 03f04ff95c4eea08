"""Ranks, tests and figures for a comparison of methods, written to a folder."""

import warnings
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from fdc._moved import old_names
from fdc._runs import summarise
from fdc._runs.columns import HISTORY_COLUMNS, as_text, follow_winner
from fdc._runs.digits import success_unknown
from fdc._runs.direction import as_given
from fdc._runs.validation import checked
from fdc._solving.registry import METHODS, RIVALS
from fdc.report import _caveats, _page, _pairs, anytime, plots, stats
from fdc.report._own_files import OwnFiles
from fdc.report.export import save_csv, save_figure
from fdc.report.names import label

__getattr__ = old_names(__name__)

#: Every file that a comparison may write.
_FILES = (
    "compared-runs.csv",
    "comparison.html",
    *(f"tables/{name}.{kind}" for name in _page.CAPTIONS for kind in ("csv", "tex")),
    *(f"figures/{name}.{kind}" for name in _page.FIGURES for kind in ("pdf", "png")),
)


def ranks(runs: pd.DataFrame) -> pd.DataFrame:
    """Each method's Friedman score (mean rank) in both orders of `stats.standings`.

    The rows are sorted by the score that ranks feasible runs first. There is a warning if the
    methods have unequal budgets, or unequal numbers of runs.
    """
    runs = checked(runs, gaps="refuse")
    _warn(_caveats.unequal_budgets(runs), _caveats.unequal_runs(runs))
    return _ranks(stats._equal_run_counts(runs))


def _ranks(runs: pd.DataFrame) -> pd.DataFrame:
    by_error, feasible_first = (stats.friedman_scores(runs, order) for order in stats.ORDERS)
    table = pd.DataFrame({"Feasible first": feasible_first, "By error": by_error}).loc[
        feasible_first.index
    ]
    return table.rename(index=label).rename_axis("Algorithm").reset_index()


def wins(runs: pd.DataFrame, method: str) -> pd.DataFrame:
    """Count the problems on which a method is better, similar or worse than each other one.

    These are exact `stats.rank_sum_tests` with feasible runs ranked first. Holm's correction is
    over each pair's problems, so a pair's counts are the same whichever of the two is named,
    and whoever else took part. There is a warning for unequal budgets or too few runs.
    """
    runs = checked(runs, gaps="refuse")
    _warn(_caveats.unequal_budgets(runs), _caveats.too_few_runs(runs))
    table = _wins(_pairs.on_each_problem(runs, method, "competition"))
    return table.rename(columns={"Against": f"{label(method)} against"})


def _wins(tests: pd.DataFrame) -> pd.DataFrame:
    table = stats.tally(tests, "outcome_holm").rename(columns=str.capitalize)
    table["Effect"] = tests.groupby("method").effect.mean()
    return table.rename(index=label).rename_axis("Against").reset_index()


def caveats(runs: pd.DataFrame) -> list[str]:
    """Say what could make a comparison of these runs unfair, in a sentence for each thing.

    These are signs that more is better, values beyond the best known, unequal budgets, runs
    that were cut or gave up early, unequal or too few runs, missing violations, and ties that
    are due to the digits given. `compare` warns of them, and puts them in its captions.
    """
    runs = checked(runs, gaps="allow")
    return [text for find in _caveats.ALL if (text := find(runs))]


def compare(
    runs: pd.DataFrame, out: str | Path, methods: Iterable[str] | None = None
) -> dict[str, pd.DataFrame]:
    """Write ranks, summaries, figures and the tests of ``methods`` in the folder ``out``.

    This is what ``fdc compare`` does with the runs of `fdc.read_results`. Tables are written as
    CSV and LaTeX, figures as PDF and PNG, and ``comparison.html`` shows them on one page. Runs
    with histories and best known values also get their `anytime.area`, and curves over time.
    The files replace an earlier comparison in the folder. If any other file is in the way, or
    one that you have edited, there is an error and nothing is written.

    Each of ``methods`` is tested against every other method. By default they are your own,
    which leaves out the baselines and the built-in methods. The tables are returned too, by
    their files' names.
    """
    runs, folder = checked(runs, gaps="refuse"), Path(out).expanduser().resolve()
    present = list(runs.method.unique())
    _check_names(present)
    _check_folder(folder, runs.attrs.get("files", ()))
    tested = [methods] if isinstance(methods, str) else list(methods or ())
    notes = caveats(runs)
    _warn(*notes)
    with OwnFiles(folder, "compare", _unlisted(folder)).replaced() as draft:
        return _write(runs, tested or _own_methods(runs), notes, draft)


def _own_methods(runs: pd.DataFrame) -> list[str]:
    """Return the methods that the user brought or, failing that, those that they ran."""
    present = list(runs.method.unique())
    ran = [name for name in present if name not in runs.attrs.get("baselines", ())] or present
    own = [name for name in ran if name not in METHODS]
    return own or [name for name in ran if name not in RIVALS] or ran


def _unlisted(folder: Path) -> list[str]:
    """Name the files of a comparison by a release that kept no list of them."""
    page = folder / "comparison.html"
    if not (page.is_file() and b"<p>Made with fdc-agde " in (text := page.read_bytes())):
        return []
    stems = {"compared-runs", "comparison", "ranks", "errors", "summary", "wins"}
    stems |= {"rank-sum-tests", *(["friedman-test"] if b"<caption>Friedman" in text else [])}
    return [name for name in _FILES if Path(name).stem in stems]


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
    runs = runs.reset_index(drop=True)
    balanced, timed = stats._equal_run_counts(runs), _with_whole_histories(runs)
    tests = {
        (name, order): _pairs.on_each_problem(runs, name, order)
        for name in methods
        for order in stats.ORDERS
    }
    summary, scores = summarise(runs), {}
    if runs.best_known.notna().all() and not success_unknown(runs).any():
        scores["success"] = runs.solved.astype(float)
    if not (timed.empty or _caveats.unequal_budgets(timed)):
        scores["area"] = anytime.area(timed)
        summary["area"] = 100 * scores["area"].groupby([timed.problem, timed.method]).mean()
    counts = {label(name): _wins(tests[name, "competition"]) for name in methods}
    made = {
        "ranks": _ranks(balanced),
        "summary": summary.dropna(axis=1, how="all").reset_index(),
        "wins": pd.concat(counts, names=["Algorithm"]).reset_index(level=0),
        "signed-rank-tests": _pairs.over_problems(runs, methods, scores),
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
    listed = as_given(runs.drop(columns=HISTORY_COLUMNS, errors="ignore"))
    if "x" in listed:
        listed = listed.assign(x=listed.x.map(as_text, na_action="ignore"))
    save_csv(listed, folder / "compared-runs.csv")
    figures = _figures(runs, balanced, timed, methods)
    for name, figure in figures.items():
        save_figure(figure, folder / "figures" / name)
    _page.write(runs, made, figures, notes, folder)
    return made


def _with_whole_histories(runs: pd.DataFrame) -> pd.DataFrame:
    """Return the runs to follow over time. There are none if some lack what that takes."""
    timed = runs[~follow_winner(runs)]
    needed = timed.reindex(columns=["best_known", "history_nfev", "history_best_feasible"])
    whole = needed.notna().all(axis=None) and needed.map(np.size).all(axis=None)
    return timed if whole else timed[:0]


def _figures(
    runs: pd.DataFrame, balanced: pd.DataFrame, timed: pd.DataFrame, methods: list[str]
) -> dict[str, Figure]:
    # With no best known value, errors are drawn from the best value that any run reached.
    lowest = runs.best_feasible.replace(np.inf, np.nan).groupby(runs.problem).transform("min")
    with_targets = runs.assign(best_known=runs.best_known.fillna(lowest).fillna(0.0))
    leaders = stats.friedman_scores(balanced, "competition").index[:3]
    drawn = list(dict.fromkeys([*methods, *leaders]))
    shown = runs.problem.isin(runs.problem.unique()[: _page.MOST_PANELS])
    figures = {"ranks": plots.friedman(balanced)}
    figures["errors"] = plots.box_plots(with_targets[shown], drawn)
    if runs.problem.nunique() > 1:
        figures["critical-difference"] = plots.critical_difference(balanced)
    if not timed.empty:
        figures["targets-reached"] = plots.targets_reached(timed)
        chosen = timed.method.isin(plots._methods_to_draw(timed, drawn))
        figures["convergence"] = plots.errors(timed[chosen & shown[timed.index]])
    return figures
