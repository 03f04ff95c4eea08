"""Measurements of whole populations, which a table of runs cannot hold.

They come with a release, as its runs do, and are loaded whenever those are. Run this module to
make them again after a change to the method.
"""

from collections.abc import Callable
from pathlib import Path

import pandas as pd

from fdc_book.replication.experiments import Experiments

FOLDER = Path(__file__).with_name("measured")

Measure = Callable[[Experiments], pd.DataFrame]


def measured(measure: Measure, experiments: Experiments) -> pd.DataFrame:
    """Return ``measure(experiments)``, from its file if those are the published experiments."""
    release = getattr(experiments.out, "release", None)
    settings = experiments.runs, experiments.seed
    if release and settings == (release.record["runs"], release.record["seed"]):
        return pd.read_csv(_file(measure))
    return measure(experiments)


def _file(measure: Measure) -> Path:
    return FOLDER / f"{measure.__name__}.csv"


if __name__ == "__main__":
    from fdc_book.replication.studies import MEASUREMENTS

    for each in MEASUREMENTS:
        each(Experiments()).to_csv(_file(each), index=False, lineterminator="\n")
