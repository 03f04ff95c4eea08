"""Make published runs again, and say how far they agree."""

import os
import zlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.stats import norm, rankdata
from tqdm import tqdm

from fdc._method.cases import Case
from fdc._runs.columns import Row, as_frame
from fdc._solving.registry import METHODS, RIVALS, BestOf
from fdc._study.cell import Cell
from fdc.report import stats
from fdc_book._published.files import Release, identity
from fdc_book._published.publish import Collector, Studies
from fdc_book._published.record import arithmetic
from fdc_book._published.store import PublishedStore, one_run, same_run
from fdc_book.replication.experiments import Experiments

IDENTICAL, ALIKE, DIFFERENT = "identical", "statistically alike", "DISAGREES"
LEVEL = 0.001  # the chance of a false alarm, over all the tests of one verification
SAMPLE = 5  # problems for each built-in method; a variant of one gets a single problem
# On these problems a case uses only arithmetic that IEEE 754 fixes, or was seen to repeat.
_PORTABLE = ("P2", "P3", "P5", "P6", "P7", "P8", "P9")
_NO_MATRICES = tuple(name for name in RIVALS if name != "lshade-spacma")


class Finding(NamedTuple):
    """How one method's runs compare with those published."""

    method: str
    runs: int
    identical: int
    verdict: str
    reason: str = ""


def verify(
    release: Release,
    studies: Studies,
    full: bool = False,
    store: str | os.PathLike[str] | None = None,
    workers: int | None = None,
) -> list[Finding]:
    """Compute a sample of each method's published runs again, or all of them, and compare.

    With ``full``, runs that this very code has left in ``store`` are not computed twice.
    """
    runs, seed = release.record["runs"], release.record["seed"]
    listing, findings = _Listing(release), []
    for name, study in studies.items():
        try:
            study(Experiments(runs, seed, listing))
        except _UnpublishedError as error:
            findings.append(Finding(f"study {name!r}", 0, 0, DIFFERENT, str(error)))
    if findings:
        return findings
    if unused := len(release.lines.keys() - listing.cells.keys()):
        reason = f"no study makes {unused} of the published sets of runs"
        findings.append(Finding("other runs", 0, 0, DIFFERENT, reason))
    if full:
        collector = Collector(store)
        for study in studies.values():
            study(Experiments(runs, seed, collector, workers))
        made = {key: collector.rows(key) for key in collector.cells}
    else:
        made = {
            key: [one_run(listing.cells[key], int(key, 16) % len(release.lines[key]))]
            for key in tqdm(_sample(listing.cells), unit="run", leave=False, disable=None)
        }
    here, there = arithmetic(), release.record["arithmetic"]
    changed = {part for part in here if here[part] != there.get(part)}
    methods: dict[str, list[_Pair]] = {}
    for key, rows in made.items():
        pair = _Pair(listing.cells[key], rows, release.rows(key))
        methods.setdefault(pair.cell.name, []).append(pair)
    level = LEVEL / (len(made) + len(methods))
    return findings + [_judge(name, pairs, changed, level) for name, pairs in methods.items()]


class _UnpublishedError(Exception):
    """A study asks for runs that the release does not hold."""


class _Listing(PublishedStore):
    """Lists the cells of studies, and answers them from the release without computing."""

    def __init__(self, release: Release) -> None:
        super().__init__(release, None)
        self._all = release
        self.cells: dict[str, Cell] = {}

    def expect(self, cells: Sequence[Cell], runs: int, history: bool) -> None:
        for cell in cells:
            lines = self._all.lines.get(key := identity(cell) or "", [])
            if len(lines) < runs or (history and not lines[0]["history_nfev"]):
                raise _UnpublishedError(
                    f"no published runs have the settings of {cell.name} on {cell.problem.name}"
                )
            self.cells[key] = cell

    def read(self, cell: Cell) -> list[Row]:
        return self._all.rows(identity(cell))


def _sample(cells: dict[str, Cell]) -> list[str]:
    """Choose a few cells of each method, and at least one of each problem."""
    table = pd.DataFrame(
        [(k, c.name, c.problem.name, c.budget * c.problem.dim) for k, c in cells.items()],
        columns=["key", "method", "problem", "cost"],
    )
    table["lot"] = [zlib.crc32(key.encode()) for key in table.key]
    table = table.sort_values(["cost", "lot"]).drop_duplicates(["method", "problem"])
    chosen = list(table.drop_duplicates("problem").key)
    for name, own in table.groupby("method"):
        chosen += list(own.nsmallest(SAMPLE, "lot").key if name in METHODS else own.key[:1])
    return [key for key in cells if key in chosen]


class _Pair(NamedTuple):
    cell: Cell
    fresh: list[Row]
    published: list[Row]

    def identical(self) -> int:
        return sum(same_run(row, self.published[row["run"]]) for row in self.fresh)

    def shift(self) -> tuple[float, float]:
        """Return the fresh runs' rank sum less its mean, and its variance, under chance.

        Runs are in the competition's order, and equally good ones in the order of their speed.
        """
        rows = [{**r, "run": k} for k, r in enumerate([*self.fresh, *self.published])]
        runs = as_frame(rows, history=False).assign(method="either")
        runs["standing"] = stats.standings(runs, "competition")
        ranks = rankdata(runs.groupby(["standing", "evals_to_success"]).ngroup())
        m, n = len(self.fresh), len(self.published)
        return ranks[:m].sum() - m * ranks.mean(), m * n * ranks.var() / (m + n - 1)


def why_bits_may_differ(cell: Cell, changed: set[str]) -> str:
    """Explain why a cell's runs may differ, given the parts of `arithmetic` that do.

    The text is empty if they should repeat exactly.
    """
    is_case = isinstance(cell.method, Case | BestOf)
    if "maths library" in changed and not (is_case and cell.problem.name in _PORTABLE):
        return "this machine's exp, log, pow, sin or cos differs in the last bit"
    if changed and not is_case and cell.name not in _NO_MATRICES:
        return "it calls matrix routines, whose last bits depend on the processor and on BLAS"
    return ""


def _judge(name: str, pairs: list[_Pair], changed: set[str], level: float) -> Finding:
    counts = [pair.identical() for pair in pairs]
    found = name, sum(len(pair.fresh) for pair in pairs), sum(counts)
    differing = [p for p, same in zip(pairs, counts, strict=True) if same < len(p.fresh)]
    if not differing:
        return Finding(*found, IDENTICAL)
    if unexplained := [
        p.cell.problem.name for p in differing if not why_bits_may_differ(p.cell, changed)
    ]:
        where = ", ".join(dict.fromkeys(unexplained))
        return Finding(*found, DIFFERENT, f"its runs on {where} should repeat bit for bit")
    shifts = np.array([pair.shift() for pair in differing])
    places = [*(pair.cell.problem.name for pair in differing), "the problems together"]
    for place, (shift, variance) in zip(places, [*shifts, shifts.sum(axis=0)], strict=True):
        if variance and (p := 2 * norm.sf(abs(shift) / variance**0.5)) < level:
            reason = f"on {place} its results differ beyond chance (rank-sum test, p = {p:.0e})"
            return Finding(*found, DIFFERENT, reason)
    return Finding(*found, ALIKE, why_bits_may_differ(differing[0].cell, changed))
