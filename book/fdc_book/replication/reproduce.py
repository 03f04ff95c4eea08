"""Rebuild every table and figure of the paper in a folder."""

import json
from collections.abc import Callable, Iterable
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from fdc._runs.columns import HISTORY_COLUMNS, as_text
from fdc._solving.registry import FDC_AGDE, Method, get_method
from fdc.report import plots, stats, style
from fdc.report._own_files import OwnFiles
from fdc.report.export import save_csv, save_figure, save_table
from fdc.report.figure_data import data_of
from fdc_book._published import files
from fdc_book._published.record import environment
from fdc_book._published.store import PublishedStore
from fdc_book.paper import figures, tables
from fdc_book.paper.flowchart import figure1
from fdc_book.paper.names import ONE_CASE
from fdc_book.replication import claims, controls, readings, specifications, verdict_figures
from fdc_book.replication.experiments import Experiments

# For each list in ``record.json``, the folder and the suffixes of the files that it names.
_WRITTEN = {
    "studies": ("", ["csv"]),
    "tables": ("tables/", ["csv", "tex"]),
    "figures": ("figures/", ["csv", "pdf", "png"]),
}


def reproduce(
    out: str | Path,
    runs: int = 25,
    seed: int = 0,
    *,
    workers: int | None = None,
    extra: Iterable[str | Method] = (),
    everything: bool = False,
    published: bool = False,
) -> pd.DataFrame:
    """Run the paper's study, write its tables and figures, and return the verdicts.

    ``out`` gets ``runs.csv``, ``histories.csv``, ``record.json``, ``tables/``, ``figures/`` and
    the store of finished runs, ``store/``. They replace what an earlier call wrote there. If
    any other file is in the way, or one that you have edited, there is an error and none is
    replaced. The ``extra`` methods join the rivals in every table and figure. FDC-AGDE and the
    best of seven both appear. With ``everything``, the other readings and the book's controls
    are run and written too. With ``published``, the runs are this release's, so none is
    computed or stored.
    """
    folder = Path(out).expanduser()
    if folder.exists() and not folder.is_dir():
        raise NotADirectoryError(f"out must be a folder, but {folder} is a file")
    extra = list(extra)
    if published and extra:
        raise ValueError("an added method has no published runs: leave out one or the other")
    OwnFiles(folder, "reproduce", _unlisted(folder)).require_free(
        ["runs.csv", "histories.csv", "record.json"]  # now, rather than after the runs
    )
    source = PublishedStore(files.load(), None, _refuse_to_compute) if published else None
    experiments = Experiments(runs, seed, source or folder / "store", workers)
    study = experiments.paper(extra)
    one_case = controls.one_case(experiments)
    both = pd.concat([study, one_case[~one_case.method.isin(study.method)]], ignore_index=True)
    studies = {"runs": both.drop(columns=HISTORY_COLUMNS), "histories": _histories(both)}
    made = {
        "table1": tables.table1(),
        "table2": tables.table2(),
        "table3": tables.table3(),
        "table4": tables.table4(),
        "table5": tables.table5(study),
        "table5-both-readings": tables.side_by_side(tables.table5, study, one_case),
        "table6": tables.table6(both),
        "friedman": tables.friedman(study),
        "friedman-both-readings": tables.side_by_side(tables.friedman, study, one_case),
        "over-problems": tables.over_problems(study),
        "mean-rates": tables.mean_rates(both),
        "rank-sum-tests": pd.concat(
            stats.rank_sum_tests(study, FDC_AGDE.name, order, exact=False).assign(order=order)
            for order in stats.ORDERS
        ),
        "cases": tables.success_rates(experiments.cases()),
        "doubtful-entries": tables.doubtful_entries(),
    }
    printed = {"table6": tables.table6_in_print(made["table6"])}
    added = [ONE_CASE, *(name for name, _ in map(get_method, extra) if name != ONE_CASE)]
    drawings: dict[str, Callable[[], Figure]] = {
        "fig1": figure1,
        "fig2": lambda: figures.friedman_side_by_side(study, one_case),
        "fig3": lambda: figures.convergence(both, [*figures.FIG3, *added]),
        "fig4": lambda: figures.box_plots(both, [*figures.FIG4, *added]),
        "share-solved": lambda: plots.share_reached(both),
        "critical-difference": lambda: plots.critical_difference(study, "error"),
        "tolerance": lambda: verdict_figures.success_against_tolerance(both),
    }
    verdicts = claims.from_the_papers_study(study, one_case)
    if everything:
        cases, specified = readings.study(experiments), specifications.study(experiments)
        studies |= {"runs-readings": cases, "runs-specifications": specified}
        studies["runs-seven-budgets"] = controls.seven_budgets(experiments)
        fits = readings.fits(study, cases, readings.choose(cases))
        made["readings"] = fits.stack(0).rename_axis(["Measure", "Pick"]).reset_index()
        made["specifications"] = curve = specifications.curve(specified)
        printed["specifications"] = curve.drop(columns=["wins", "losses", "p"]).round(1)
        drawings["finding"] = lambda: verdict_figures.finding(controls.headline(experiments))
        drawings["specifications"] = lambda: verdict_figures.specifications(curve)
        verdicts += claims.from_our_controls(experiments)
    made["claims"] = claims.as_table(verdicts)

    record = {
        "environment": files.load().record["environment"] if published else environment(),
        "published": published,
        "runs": runs,
        "seed": seed,
        "seeds": "each run's own seed is in the seed column of runs.csv",
        "settings": "those of the published runs"
        if published
        else "each method's settings on each problem are in store/*/*/settings.json",
        "budgets": {
            problem: dict(zip(group.method, group.max_evals.tolist(), strict=True))
            for problem, group in both.groupby("problem", sort=False)
        },
        "studies": list(studies),
        "tables": list(made),
        "figures": list(drawings),
    }
    with OwnFiles(folder, "reproduce", _unlisted(folder)).replaced() as draft, style.context():
        (draft / "record.json").write_text(json.dumps(record, indent=1), encoding="utf-8")
        for name, frame in studies.items():
            frame = frame.assign(x=frame.x.map(as_text)) if "x" in frame else frame
            save_csv(frame, draft / f"{name}.csv")
        for name, table in made.items():
            save_table(table, draft / "tables" / name, printed.get(name))
        for name, draw in drawings.items():
            save_figure(figure := draw(), draft / "figures" / name)
            if not (numbers := data_of(figure)).empty:
                save_csv(numbers, draft / "figures" / f"{name}.csv")
    return made["claims"]


def _refuse_to_compute(store: PublishedStore) -> None:
    if store.computed:
        raise ValueError(
            "these runs were not published: the published ones have seed 0, at most 25 runs of "
            "each method, and this release's code unchanged"
        )


def _histories(runs: pd.DataFrame) -> pd.DataFrame:
    """Give a row to each point of each run's history, from which Fig. 3 is drawn."""
    points = runs[["problem", "method", "run", *HISTORY_COLUMNS]].explode(HISTORY_COLUMNS)
    points = points.astype(dict.fromkeys(HISTORY_COLUMNS, float) | {"history_nfev": int})
    return points.rename(columns=lambda name: name.removeprefix("history_"))


def _unlisted(folder: Path) -> list[str]:
    """Name the files of a release that kept no checksums, from the folder's record."""
    try:
        record = json.loads((folder / "record.json").read_text(encoding="utf-8"))
        names = [
            f"{place}{name}.{suffix}"
            for kind, (place, suffixes) in _WRITTEN.items()
            for name in record.get(kind, ())
            for suffix in suffixes
        ]
    except (OSError, ValueError, TypeError, AttributeError):  # no record of ours
        return []
    return names and ["record.json", *names]
