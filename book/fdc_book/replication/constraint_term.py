"""What the constraint term does on the paper's problems, cell by cell."""

import numpy as np
import pandas as pd
from scipy.stats import fisher_exact, mannwhitneyu

from fdc._runs.validation import checked
from fdc._solving.registry import FDC_AGDE
from fdc.report import stats
from fdc_book.paper.names import AS_READ, NO_TERM

#: The least change in a success or feasibility rate, in points, that would matter. It is about
#: an eighth of the gain of 39 points that the paper reports over AGDE. An average has no effect
#: that matters if its whole 95 % interval lies within the margin. A single cell shows an effect
#: if its two-sided test survives Holm's correction over all the cells.
MARGIN = 5.0

WITH, WITHOUT = AS_READ, NO_TERM


def cells(ablation: pd.DataFrame, measure: str = "success") -> pd.DataFrame:
    """Compare each case with and without the term on each problem, by a `stats.MEASURES` key.

    ``effect`` is with minus without, in points, and its test is Fisher's. For "feasible sooner"
    it is the chance of being first with the term, and the test is the rank-sum test. A cell is
    ``blind`` if all its runs have one outcome, so that it could not show a difference.
    ``shown`` marks the cells whose test survives Holm's correction.
    """
    column, compare = stats.MEASURES[measure]
    runs = checked(ablation, column, gaps="allow")
    rows = {}
    for key, cell in runs[runs.case != FDC_AGDE.name].groupby(["case", "problem"], sort=False):
        a, b = (cell[column][cell.method == arm].to_numpy() for arm in (WITH, WITHOUT))
        effect = float(compare(a, b))
        if not measure.endswith("sooner"):
            a, b = np.isfinite(a), np.isfinite(b)
        if blind := len({*a, *b}) == 1:
            p = 1.0
        elif a.dtype == bool:
            p = fisher_exact([[sum(a), sum(~a)], [sum(b), sum(~b)]]).pvalue
        else:
            p = mannwhitneyu(a, b).pvalue
        rows[key] = effect, p, blind
    found = pd.DataFrame(
        rows.values(), pd.MultiIndex.from_tuples(rows, names=["case", "problem"])
    )
    found.columns = pd.Index(["effect", "p", "blind"])
    return found.assign(shown=stats.holm(found.p) < stats.ALPHA)
