"""A summary of a table of runs, by the measures of Ozkaya et al. (2023), section 4.2."""

import numpy as np
import pandas as pd

from fdc._runs.digits import success_unknown
from fdc._runs.direction import as_given
from fdc._runs.validation import checked


def summarise(runs: pd.DataFrame) -> pd.DataFrame:
    """Summarise the table from `run_study`, with a row for each problem and method.

    ``min``, ``median``, ``mean``, ``max`` and ``std`` describe the objective at each run's
    fittest point, *feasible or not*, and ``mv`` is the average of its mean violation.
    The feasibility rate ``fr`` is the percentage of runs that found a feasible point. The
    success rate ``sr`` is the percentage that found one no more than 1e-8 above ``best_known``,
    and is NaN for a problem without that value, or if a file gave too few digits to tell.
    ``nfev`` is the mean number of evaluations, and ``runs`` the number of runs.

    Examples
    --------
    >>> import fdc
    >>> runs = fdc.run_study("P9", "case7", runs=3, progress=False)
    >>> summarise(runs).loc[("P9", "case7"), ["fr", "sr"]].tolist()
    [100.0, 100.0]
    """
    runs = checked(runs, gaps="allow")
    marked = as_given(runs).assign(
        fr=100.0 * np.isfinite(runs.best_feasible),
        sr=(100.0 * runs.solved).where(runs.best_known.notna() & ~success_unknown(runs)),
    )
    return marked.groupby(["problem", "method"], sort=False).agg(
        **{name: ("fun", name) for name in ("min", "median", "mean", "max", "std")},
        mv=("violation", "mean"),
        fr=("fr", "mean"),
        sr=("sr", lambda solved: solved.mean(skipna=False)),
        nfev=("nfev", "mean"),
        runs=("run", "size"),
    )
