"""The ten rivals on a round bowl, with its lowest point and its bounds in different places."""

import numpy as np
import pandas as pd

from fdc._evaluation.problem import Problem
from fdc._utils.arrays import Floats
from fdc._utils.jit import jit
from fdc_book.paper.names import COMPETITORS
from fdc_book.replication.experiments import Experiments

OFFSET = np.arange(-35.0, 56.0, 10.0)


@jit
def centred(x: Floats, c: Floats) -> float:
    return np.sum(x**2)


@jit
def moved(x: Floats, c: Floats) -> float:
    return np.sum((x - OFFSET) ** 2)


def study(experiments: Experiments) -> pd.DataFrame:
    """The bowl at the origin, with its optimum moved, and with its bounds moved."""
    lower, upper = np.full(10, -100.0), np.full(10, 100.0)
    bowls = {
        "nothing": Problem(centred, lower, upper, max_evals=10_000),
        "optimum": Problem(moved, lower, upper, max_evals=10_000),
        "bounds": Problem(centred, lower - OFFSET, upper - OFFSET, max_evals=10_000),
    }
    parts = [experiments.study(COMPETITORS, 1, [p]).assign(moved=k) for k, p in bowls.items()]
    return pd.concat(parts, ignore_index=True)
