"""Three smaller readings of the paper, each varied alone. These studies are exploratory."""

from dataclasses import replace

import numpy as np
import pandas as pd

from fdc._evaluation.constraints import EQ_TOL
from fdc._method.cases import CASES, Case, Rule
from fdc._solving.registry import Method
from fdc._utils.arrays import Floats
from fdc._utils.jit import jit
from fdc.report import across, stats
from fdc_book.replication.altered_agde import altered
from fdc_book.replication.causes import FDB_AGDE
from fdc_book.replication.experiments import Experiments


def _with_fallback(case: Case, fallback: str) -> Case:
    return case.replace(rules=[replace(rule, fallback=fallback) for rule in case.rules])


@jit
def _scaled(gaps: Floats) -> Floats:
    top = gaps.max()
    return gaps / top if top > 0.0 else gaps


@jit
def _absolute_distances(A: Floats, b: int) -> Floats:
    """Return each row's sum of absolute differences from row ``b``, scaled to run up to 1."""
    gaps = np.zeros(A.shape[0])
    for i in range(A.shape[0]):
        for j in range(A.shape[1]):
            gaps[i] += abs(A[i, j] - A[b, j])
    return _scaled(gaps)


@jit
def _fdb_absolute(X: Floats, F: Floats, C: Floats, b: int) -> Floats:
    return _scaled(F.max() - F) + _absolute_distances(X, b)


@jit
def _fdc_absolute(X: Floats, F: Floats, C: Floats, b: int) -> Floats:
    S, normC = _fdb_absolute(X, F, C, b), _absolute_distances(C, b)
    for i in range(S.size):
        if C[i].sum() > EQ_TOL:
            S[i] += normC[i]
    return S


#: The methods as the book reads them.
AS_READ = {
    "FDC-AGDE": CASES["case3"].replace(pick="roulette"),
    "Case 7": CASES["case7"],
    "AGDE": CASES["agde"],
    "FDB-AGDE": FDB_AGDE,
}
FITNESS, FDB = "Fallback: fitness", "Fallback: FDB"
MIDPOINT, ABSOLUTE = "Bounds: midpoint", "Distance: absolute"


def changes() -> dict[tuple[str, str], Method]:
    """Return each changed method, by the change and by its name in `AS_READ`."""
    case3, case7, agde, _ = AS_READ.values()
    return {
        (FITNESS, "FDC-AGDE"): _with_fallback(case3, "fitness"),
        (FITNESS, "Case 7"): _with_fallback(case7, "fitness"),
        (FDB, "Case 7"): _with_fallback(case7, "fdb"),
        (MIDPOINT, "AGDE"): altered(agde, bounds="midpoint"),
        (MIDPOINT, "FDC-AGDE"): altered(case3, bounds="midpoint"),
        (MIDPOINT, "Case 7"): altered(case7, bounds="midpoint"),
        (ABSOLUTE, "FDC-AGDE"): case3.replace(rules=[Rule("r2", _fdc_absolute, 2)]),
        (ABSOLUTE, "FDB-AGDE"): FDB_AGDE.replace(rules=[Rule("r2", _fdb_absolute)]),
    }


def study(experiments: Experiments) -> pd.DataFrame:
    """The `changes` and the methods `AS_READ` on the paper's problems, with one budget."""
    changed = {f"{name}; {change}": method for (change, name), method in changes().items()}
    return experiments.study({**AS_READ, **changed}, until_solved=True)


def effects(runs: pd.DataFrame) -> pd.DataFrame:
    """Return the success rates before and after each change, and judge their difference."""
    rates = 100 * runs.pivot_table("solved", "problem", "method")
    rows = {}
    for change, name in changes():
        before, after = rates[name], rates[f"{name}; {change}"]
        found = across.judge(after - before)
        means = before.mean(), after.mean(), before["P1"], after["P1"]
        rows[change, name] = *means, *found.gain, found.wins, found.losses, found.p
    columns = ["before", "after", "p1_before", "p1_after"]
    columns += ["difference", "low", "high", "wins", "losses", "p"]
    index = pd.MultiIndex.from_tuples(rows, names=["change", "method"])
    return pd.DataFrame(rows.values(), index, columns)


def as_table(found: pd.DataFrame) -> pd.DataFrame:
    """Write the `effects` as text."""
    rates = found.map("{:.0f}".format)
    gains = found[["difference", "low", "high"]].to_numpy()
    columns = {
        "All eleven": rates.before + " → " + rates.after,
        "Difference": [f"{stats.Estimate(*gain):+z.0f}" for gain in gains],
        "P1": rates.p1_before + " → " + rates.p1_after,
    }
    return pd.DataFrame(columns).rename_axis(["Change", "Method"]).reset_index()
