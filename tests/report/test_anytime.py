"""Performance over time, against hand calculations and against runs with a smaller budget."""

import numpy as np
import pandas as pd
import pytest

import fdc
from fdc.report import anytime

INF = np.inf


@pytest.fixture
def by_hand():
    """The errors are (none, 5, 0.5, 0) and (50, 50, 5, 5)."""
    values = {"late": (INF, 105.0, 100.5, 100.0), "early": (150.0, 150.0, 105.0, 105.0)}
    return pd.DataFrame(
        {
            "problem": "F1",
            "method": list(values),
            "best_known": 100.0,
            "history_nfev": [(1, 10, 100, 1000)] * 2,
            "history_violation": [(3.0, 0.0, 0.0, 0.0), (0.0,) * 4],
            "history_best_feasible": list(values.values()),
        },
        index=[7, 7],
    )


def study(budget, **options):
    options |= {"history": True, "workers": 1, "progress": False}
    return fdc.run_study(["P7", "P9"], "de", 3, max_evals=budget, **options)


def test_the_area_is_the_share_of_pairs_reached(by_hand):
    targets = [100, 5, 0.1]
    assert anytime.area(by_hand, targets).tolist() == pytest.approx([7 / 12, 6 / 12])
    assert anytime.area(by_hand, targets, start=100).tolist() == pytest.approx([5 / 6, 4 / 6])
    assert anytime.area(by_hand, [0.01], relative=True).tolist() == [2 / 4, 0]
    assert anytime.area(by_hand).index.tolist() == [7, 7]


def test_the_area_of_a_study_uses_the_checkpoints_of_its_histories():
    runs, targets = study(5000), np.logspace(2, -6, 41)
    for run, found in zip(
        runs.itertuples(), anytime.area(runs, targets, start=100), strict=True
    ):
        history = zip(run.history_nfev, run.history_best_feasible, strict=True)
        pairs = [f - run.best_known <= t for n, f in history if n >= 100 for t in targets]
        assert found == pytest.approx(np.mean(pairs))


def test_stopping_at_success_does_not_change_the_area():
    whole, stopped = study(30_000), study(30_000, until_solved=True)
    assert (stopped.nfev < 30_000).any()
    pd.testing.assert_series_equal(anytime.area(stopped), anytime.area(whole))


def test_maximised_runs_have_the_same_area_and_keep_their_sign(by_hand):
    turned = by_hand.history_best_feasible.map(lambda values: tuple(-v for v in values))
    profits = by_hand.assign(maximize=True, best_known=-100.0, history_best_feasible=turned)
    pd.testing.assert_series_equal(anytime.area(profits), anytime.area(by_hand))
    cut = anytime.at_budget(profits, 500)
    assert cut.best_feasible.tolist() == [-100.5, -105.0]
    assert cut.maximize.all()


def test_what_is_missing_is_an_error_and_not_a_zero(by_hand):
    with pytest.raises(ValueError, match="best_known"):
        anytime.area(by_hand.drop(columns="best_known"))
    with pytest.raises(ValueError, match="history=True"):
        anytime.area(by_hand.drop(columns="history_nfev"))
    with pytest.raises(ValueError, match="'early' on F1 has no history"):
        anytime.area(by_hand.assign(history_nfev=[(1, 10, 100, 1000), ()]))
    with pytest.raises(ValueError, match="start is 5000"):
        anytime.area(by_hand, start=5000)
    for targets in ([], [-1], [np.nan]):
        with pytest.raises(ValueError, match="targets must"):
            anytime.area(by_hand, targets)
    for budget in (0, np.nan, {"F2": 100}):
        with pytest.raises(ValueError, match="no checkpoint within"):
            anytime.at_budget(by_hand, budget)


def test_areas_over_unequal_budgets_come_with_a_warning(by_hand):
    with pytest.warns(UserWarning, match="budgets are unequal"):
        anytime.area(by_hand.assign(max_evals=[1000, 7000]))


@pytest.mark.parametrize(("budget", "checkpoint"), [(60, 50), (3000, 2511), (10**6, 20_000)])
def test_a_cut_run_of_de_is_the_run_with_that_budget(budget, checkpoint):
    cut, short = anytime.at_budget(study(20_000), budget), study(checkpoint)
    assert set(short) - set(cut) == {"fun", "fitness", "x", "winner", "nan_trials"}
    pd.testing.assert_frame_equal(cut, short[cut.columns])
