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
from fdc.problems import CATALOGUE
from fdc.report import stats
from fdc_book._published.files import Release, identity
from fdc_book._published.publish import Collector, Studies
from fdc_book._published.record import arithmetic
from fdc_book._published.store import PublishedStore, one_run, same_run
from fdc_book.replication.experiments import Experiments

IDENTICAL, ALIKE, DIFFERENT = "identical", "statistically alike", "DISAGREES"
LEFT_OUT = "left out"  # a study that needs a package which is not installed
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
    made, left_out = {}, {}
    if full:
        collector = Collector(store)
        for collector.study, study in studies.items():
            try:
                study(Experiments(runs, seed, collector, workers))
            except ModuleNotFoundError as error:
                left_out[collector.study] = _remedy(error)
        complete = (k for k, users in collector.studies.items() if {*users} - left_out.keys())
        made = {key: collector.rows(key) for key in complete}
    else:
        for key in tqdm(_sample(listing.cells), unit="run", leave=False, disable=None):
            lines = release.lines[key]
            try:
                made[key] = [one_run(listing.cells[key], int(key, 16) % len(lines))]
            except ModuleNotFoundError as error:
                left_out[lines[0].get("studies", "")] = _remedy(error)
    findings += [Finding(f"study {s!r}", 0, 0, LEFT_OUT, why) for s, why in left_out.items()]
    here = arithmetic()
    methods: dict[str, list[_Pair]] = {}
    for key, rows in made.items():
        changed = {part for part in here if here[part] != release.arithmetic(key).get(part)}
        pair = _Pair(listing.cells[key], rows, release.rows(key), changed)
        methods.setdefault(pair.cell.name, []).append(pair)
    level = LEVEL / (len(made) + len(methods))
    return findings + [_judge(name, pairs, level) for name, pairs in methods.items()]


def _remedy(error: Exception) -> str:
    return ". ".join([str(error), *getattr(error, "__notes__", [])[:1]])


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
    """Choose a few cells of each method, in each suite, and one of each built-in problem."""
    table = pd.DataFrame(
        [(k, c.name, c.problem.name, c.budget * c.problem.dim) for k, c in cells.items()],
        columns=["key", "method", "problem", "cost"],
    )
    table["lot"] = [zlib.crc32(key.encode()) for key in table.key]
    table = table.sort_values(["cost", "lot"]).drop_duplicates(["method", "problem"])
    table["built_in"] = table.problem.isin(list(CATALOGUE))
    chosen = {*table[table.built_in].drop_duplicates("problem").key}
    for (name, built_in), own in table.groupby(["method", "built_in"]):
        several = built_in and name in METHODS
        chosen.update(own.nsmallest(SAMPLE, "lot").key if several else own.key[:1])
    return [key for key in cells if key in chosen]


class _Pair(NamedTuple):
    cell: Cell
    fresh: list[Row]
    published: list[Row]
    changed: set[str]  # the parts of `arithmetic` in which the two machines differ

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


def _judge(name: str, pairs: list[_Pair], level: float) -> Finding:
    counts = [pair.identical() for pair in pairs]
    found = name, sum(len(pair.fresh) for pair in pairs), sum(counts)
    differing = [p for p, same in zip(pairs, counts, strict=True) if same < len(p.fresh)]
    if not differing:
        return Finding(*found, IDENTICAL)
    if unexplained := [
        p.cell.problem.name for p in differing if not why_bits_may_differ(p.cell, p.changed)
    ]:
        where = ", ".join(dict.fromkeys(unexplained))
        return Finding(*found, DIFFERENT, f"its runs on {where} should repeat bit for bit")
    shifts = np.array([pair.shift() for pair in differing])
    places = [*(pair.cell.problem.name for pair in differing), "the problems together"]
    for place, (shift, variance) in zip(places, [*shifts, shifts.sum(axis=0)], strict=True):
        if variance and (p := 2 * norm.sf(abs(shift) / variance**0.5)) < level:
            reason = f"on {place} its results differ beyond chance (rank-sum test, p = {p:.0e})"
            return Finding(*found, DIFFERENT, reason)
    return Finding(*found, ALIKE, why_bits_may_differ(differing[0].cell, differing[0].changed))
