"""Four rules that bring our runs near the paper's Table 6. They were inferred from it.

This is a diagnosis. Every other result of the book keeps the paper's stated definitions.
"""

import functools
from collections.abc import Iterable
from dataclasses import replace

import pandas as pd
from scipy.stats import fisher_exact

from fdc._runs import summarise
from fdc._runs.validation import checked
from fdc.problems import PAPER
from fdc_book import paper
from fdc_book.replication import altered_rivals
from fdc_book.replication.experiments import Experiments

FEASIBLE_BELOW = 1.0  # rule A: a run is feasible if its final MV is below this
TOLERANCE = 1e-7  # rule D
PAPER_RUNS, LEVEL = 25, 0.01  # a rate is at odds with the paper's if Fisher's p is below LEVEL

_ROW = ["problem", "method"]


def altered(experiments: Experiments) -> pd.DataFrame:
    """The study's own runs again: MadDE by rule B, and LSHADE-SPACMA by rule C.

    Rule C changes only a run that makes NaN trials. Elsewhere they are rare or absent.
    """
    with_nan = ["P1", "P2", "P8", "P9", "P11"]
    parts = [_by_rule(experiments, "B", PAPER), _by_rule(experiments, "C", with_nan)]
    return pd.concat(parts, ignore_index=True)


def fresh(experiments: Experiments) -> pd.DataFrame:
    """Runs from other seeds, of some rows that each rule bears on. ``rule`` says which."""
    experiments = replace(experiments, seed=experiments.seed + 1)
    study = experiments.study
    parts = [
        study(["agde", "mgo", "do"], problems=["P3"]).assign(rule="A"),
        study(["bwo", "fho", "coa"], problems=["P11"]).assign(rule="A"),
        _by_rule(experiments, "B", ["P1", "P4", "P5", "P6", "P7", "P8", "P11"]),
        _by_rule(experiments, "C", ["P1", "P2"]),
        study(["agde"], problems=["P8", "P9", "P11"], until_solved=True).assign(rule="D"),
    ]
    return pd.concat(parts, ignore_index=True)


def _by_rule(experiments: Experiments, rule: str, problems: Iterable[str]) -> pd.DataFrame:
    """Run an altered rival. Its label in the store tells it from the true one."""
    rival = {"B": altered_rivals.madde, "C": altered_rivals.lshade_spacma}[rule]
    runs = experiments.study({f"{rival.__name__} by rule {rule}": rival}, problems=problems)
    return runs.assign(method=rival.__name__, rule=rule)


def reconciled(study: pd.DataFrame, changed: pd.DataFrame) -> pd.DataFrame:
    """Return the study with the `altered` runs in place of their originals.

    Those runs count as reaching the value that they record, whichever side of f* it lies.
    """
    study, changed = checked(study, gaps="allow"), checked(changed, gaps="allow")
    distance = (changed.fun - changed.best_known).abs()
    kept = ~study.set_index(_ROW).index.isin(changed.set_index(_ROW).index)
    genuine = changed.feasible & (changed.fun >= changed.best_feasible)
    changed = changed.assign(gap=distance, feasible=genuine)
    return pd.concat([study[kept], changed], ignore_index=True)


def by_the_rules(
    runs: pd.DataFrame, feasible_below: float = FEASIBLE_BELOW, tolerance: float = TOLERANCE
) -> pd.DataFrame:
    """Return `fdc.summarise` of the runs, with FR by rule A and SR by rule D."""
    runs = checked(runs, "fun", "violation", "best_feasible", gaps="allow")
    gap = runs.best_feasible - runs.best_known
    if "gap" in runs:
        gap = runs["gap"].fillna(gap)
    hits = runs[_ROW].assign(fr=runs.violation < feasible_below, sr=gap <= tolerance)
    return summarise(runs).assign(**100 * hits.groupby(_ROW).mean())


def at_odds(rates: pd.Series, runs: int) -> pd.Series:
    """Tell which rates differ from the paper's by more than chance explains.

    ``rates`` is the column ``fr`` or ``sr`` of a summary of so many runs a row.
    """
    printed = paper.table6()[rates.name].reindex(rates.index)
    pairs = zip(rates * runs / 100, printed * PAPER_RUNS / 100, strict=True)
    return pd.Series([_p(round(a), runs, round(b)) < LEVEL for a, b in pairs], rates.index)


def scan(runs: pd.DataFrame, column: str, thresholds: Iterable[float]) -> pd.Series:
    """Return the mean distance of our ``fr`` or ``sr`` from the paper's, at each threshold."""
    runs = checked(runs, "violation", "best_feasible", gaps="allow")
    values = {"fr": runs.violation, "sr": runs.best_feasible - runs.best_known}[column]
    printed, rows = paper.table6()[column], [runs.problem, runs.method]
    return pd.Series(
        {
            t: (100 * (values < t).groupby(rows).mean() - printed).abs().mean()
            for t in thresholds
        }
    )


@functools.cache
def _p(ours: int, runs: int, theirs: int) -> float:
    return float(fisher_exact([[ours, runs - ours], [theirs, PAPER_RUNS - theirs]]).pvalue)
