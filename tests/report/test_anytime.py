"""Performance over time, against hand calculations and against runs with a smaller budget."""

import matplotlib.style
import numpy as np
import pandas as pd
import pytest

import fdc
from fdc.report import anytime, compare, plots
from fdc.report.figure_data import data_of
from fdc.report.tolerance import at_tolerance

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


def test_the_share_of_targets_reached_by_hand(by_hand):
    both = pd.concat([by_hand, by_hand.assign(problem="F2", best_known=0.0)])
    late, early = plots.targets_reached(both, [100, 5, 0.1]).axes[0].lines
    # On F2 the errors are 100 more, so only the last value of "late" reaches a target.
    assert late.get_xdata().tolist() == [1, 10, 100, 1000]
    assert late.get_ydata() == pytest.approx(100 * np.array([0, 2, 2, 4]) / 6)
    assert early.get_ydata() == pytest.approx(100 * np.array([1, 1, 2, 2]) / 6)


def test_the_errors_drawn_by_hand(by_hand):
    drawn = data_of(plots.errors(by_hand.assign(method="one")))
    assert drawn.feasible.tolist() == [50, 100, 100, 100]
    assert drawn["median"].tolist() == [INF, 27.5, 2.75, 2.5]
    assert drawn.upper_quartile.tolist() == [INF, 38.75, 3.875, 3.75]


def test_a_history_that_follows_the_winning_case_earns_no_hindsight(by_hand):
    runs = by_hand.assign(winner=["case3", ""])
    with pytest.warns(UserWarning, match="'late' follows only its winning case"):
        assert anytime.area(runs, [5]).tolist() == pytest.approx([np.nan, 0.5], nan_ok=True)
    with pytest.warns(UserWarning, match="left out"):
        assert anytime.at_budget(runs, 10).method.tolist() == ["early"]
    with pytest.raises(ValueError, match="winning case"):
        plots.targets_reached(runs[:1])


def test_a_looser_tolerance_takes_its_times_from_the_histories(by_hand):
    runs = by_hand.assign(best_feasible=[100.0, 105.0], nfev=1000, max_evals=1000)
    runs["evals_to_success"] = [900, INF]
    drawn = data_of(plots.share_reached(at_tolerance(runs, 6))).groupby("method").first()
    assert drawn.budgets.to_dict() == {"late": 0.01, "early": 0.1}
    with pytest.raises(ValueError, match="no history tells when"):
        plots.share_reached(at_tolerance(runs.drop(columns="history_best_feasible"), 6))
    with pytest.raises(ValueError, match="F1 has none"):
        plots.share_reached(runs.assign(best_known=np.nan, evals_to_success=INF))


def test_figures_are_laid_out_with_no_style_set_and_respect_the_users(by_hand):
    with matplotlib.style.context(["default", {"legend.fontsize": 7}]):
        figure = plots.errors(by_hand)
    figure.draw_without_rendering()
    legend = figure.legends[0]
    assert not any(
        legend.get_window_extent().overlaps(ax.get_tightbbox()) for ax in figure.axes
    )
    assert legend.get_texts()[0].get_fontsize() == 7


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_comparison_of_histories_has_areas_and_curves(by_hand, tmp_path):
    runs = pd.concat([by_hand, by_hand.assign(problem="F2")]).assign(fun=[100, 105] * 2)
    made = compare.compare(runs, tmp_path)
    assert made["summary"].area.tolist() == pytest.approx(100 * anytime.area(runs).to_numpy())
    assert "area" in {*made["signed-rank-tests"].measure}
    for name in ("convergence", "targets-reached", "critical-difference"):
        assert (tmp_path / f"figures/{name}.pdf").exists()
        assert f"figures/{name}.png" in (tmp_path / "comparison.html").read_text("utf-8")
