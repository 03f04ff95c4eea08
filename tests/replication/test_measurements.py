"""The measurements that come with a release are those that the code makes."""

import pandas as pd
import pytest

from fdc_book._published import files
from fdc_book._published.store import PublishedStore
from fdc_book.replication.experiments import Experiments
from fdc_book.replication.measurements import measured
from fdc_book.replication.studies import MEASUREMENTS

PUBLISHED = PublishedStore(files.load(), None)


@pytest.mark.parametrize("measure", MEASUREMENTS)
def test_one_problem_measured_again(measure):
    # If this fails, run `python -m fdc_book.replication.measurements`.
    saved = measured(measure, Experiments(out=PUBLISHED)).query("problem == 'P2'")
    pd.testing.assert_frame_equal(saved.reset_index(drop=True), measure(Experiments(), ["P2"]))


@pytest.mark.parametrize(
    "experiments",
    [
        Experiments(),
        Experiments(out=PublishedStore(None, None)),
        Experiments(runs=3, out=PUBLISHED),
        Experiments(seed=1, out=PUBLISHED),
    ],
)
def test_any_other_experiments_are_measured_afresh(experiments):
    assert measured(lambda given: given, experiments) is experiments
