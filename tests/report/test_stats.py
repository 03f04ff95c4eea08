import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats as scipy_stats

from fdc.report import stats

inf = np.inf


def runs_of(samples, column="fun", **more):
    """Make a table from {(problem, method): values}."""
    return pd.DataFrame(
        {"problem": problem, "method": method, "run": k, column: v, "best_known": 0.0, **more}
        for (problem, method), values in samples.items()
        for k, v in enumerate(values)
    )


def test_errors_are_absolute_and_vanish_below_the_tolerance():
    runs = runs_of({("p", "a"): [-2, 9e-9, 2e-8, np.nan]})
    assert stats.errors(runs).tolist() == [2, 0, 2e-8, inf]
    with pytest.raises(ValueError, match="p has none"):
        stats.errors(runs.assign(best_known=np.nan))


def test_the_competitions_order():
    runs = runs_of({("p", "a"): [-1, -5e-9, 5e-9, 1e9, inf, inf]}, "best_feasible")
    order = stats.standings(runs.assign(violation=[7, 0, 0, 0, 1e-9, 3]), "competition")
    assert scipy_stats.rankdata(order).tolist() == [1, 2.5, 2.5, 4, 5, 6]


def test_friedman_by_hand():
    runs = runs_of({("p", "a"): [0, 2, 9], ("p", "b"): [0, 1, 4], ("p", "c"): [5, 3, 1]})
    assert stats.friedman_scores(runs).to_dict() == pytest.approx(
        {"b": 1.5, "a": 13 / 6, "c": 7 / 3}
    )
    # (12 / 36 * (6.5**2 + 4.5**2 + 7**2) - 36) / (1 - 6 / 72), with two degrees of freedom
    assert_allclose(stats.friedman_test(runs), [14 / 11, np.exp(-7 / 11)])
    with pytest.raises(ValueError, match="same runs"):
        stats.friedman_scores(runs.iloc[1:])


def test_rank_sum_outcomes_and_their_correction():
    low, high = [1, 2, 3, 4], [5, 6, 7, 8]
    pairs = {"win": (low, high), "loss": (high, low), "tie": ([0] * 4, [0] * 4)}
    samples = {(p, m): v for p, pair in pairs.items() for m, v in zip("ab", pair, strict=True)}
    tests = stats.rank_sum_tests(runs_of(samples), "a")
    assert_allclose(tests.p, [2 / 70, 2 / 70, 1])  # 2 of the 70 ways to choose 4 ranks of 8
    assert_allclose(tests.p_holm, [6 / 70, 6 / 70, 1])
    assert tests.effect.tolist() == [1, 0, 0.5]
    assert tests.outcome.tolist() == ["better", "worse", "similar"]
    assert stats.tally(tests, "outcome_holm").loc["b"].tolist() == [0, 3, 0]


@pytest.mark.parametrize("seed", range(5))
def test_superiority_is_mann_and_whitneys_u_scaled(seed):
    a, b = np.split(np.random.default_rng(seed).integers(0, 6, 19), [8])
    assert stats.superiority(a, b) == pytest.approx(
        scipy_stats.mannwhitneyu(b, a).statistic / 88
    )


def test_wilsons_interval_by_hand():
    assert_allclose(stats.rate([False] * 25), [0, 0, 100 * 3.8415 / 28.8415], atol=1e-3)


def test_a_contrast_resamples_runs_or_problems():
    half, none, every = [1.0, inf] * 50, [inf] * 100, [1.0] * 100
    samples = {("p", "a"): half, ("p", "b"): none, ("q", "a"): every, ("q", "b"): every}
    runs = runs_of(samples, "evals_to_success")
    # Only one of the four samples varies, with a standard error of 5 points.
    assert_allclose(stats.contrast(runs, "a", "b"), [25, 25 - 4.9, 25 + 4.9], atol=0.6)
    assert stats.contrast(runs, "a", "b", resample="problems") == (25, 0, 50)
    assert stats.contrast(runs, "a", "b", "solved sooner").value == 0.625
    with pytest.raises(ValueError, match="no runs of 'c'"):
        stats.contrast(runs, "a", "c")


@pytest.mark.parametrize("noise", [-1.2e-15, 0.0, 1.6e-15])
def test_an_interval_that_ends_on_a_threshold_is_on_neither_side_of_it(noise):
    assert not stats.Estimate(5.0, noise, 9.0).above(0)
    assert not stats.Estimate(-5.0, -9.0, noise).below(0)
    assert stats.Estimate(5.0, noise, 9.0).above(-0.001)
    assert stats.Estimate(-5.0, -9.0, noise).below(0.001)


def rank_sum_p(a, b, **options):
    runs = runs_of({("p", "a"): a, ("p", "b"): b})
    return stats.rank_sum_tests(runs, "a", **options).p.item()


@pytest.mark.parametrize("seed", range(12))
def test_tied_samples_get_the_p_value_of_every_permutation(seed):
    rng = np.random.default_rng(seed)
    a, b = (rng.integers(0, 2 + seed // 2, rng.integers(2, 7)) + k for k in (0, seed % 2))
    every = scipy_stats.PermutationMethod(n_resamples=np.inf)
    assert rank_sum_p(a, b) == pytest.approx(
        scipy_stats.mannwhitneyu(a, b, method=every).pvalue
    )
    assert rank_sum_p(a, b) == pytest.approx(rank_sum_p(b, a))


@pytest.mark.parametrize(
    ("m", "n", "shift"), [(1, 9, 1), (25, 25, 1), (25, 25, 9), (51, 30, 1)]
)
def test_samples_without_ties_get_scipys_exact_p_value(m, n, shift):
    rng = np.random.default_rng(0)
    a, b = rng.normal(20, size=m), rng.normal(20 + shift, size=n)
    exact = scipy_stats.mannwhitneyu(a, b, method="exact").pvalue
    assert rank_sum_p(a, b) == pytest.approx(exact, rel=1e-9, abs=0)


def test_many_runs_are_exact_if_most_tie_and_approximate_otherwise():
    fisher = scipy_stats.fisher_exact([[1000, 0], [995, 5]]).pvalue
    assert rank_sum_p([0] * 1000, [0] * 995 + [1] * 5) == pytest.approx(fisher)
    a, b = np.random.default_rng(0).random((2, 300))
    assert rank_sum_p(a, b) == pytest.approx(scipy_stats.mannwhitneyu(a, b).pvalue)


def test_three_runs_against_three_are_never_significant():
    assert rank_sum_p([0, 0, 0], [1, 1, 1]) == pytest.approx(2 / 20)
    assert rank_sum_p([0, 0, 0], [1, 1, 1], exact=False) == pytest.approx(0.047, abs=1e-3)


def repeated(errors, runs):
    """Make a study whose runs repeat a table of problems by methods."""
    cells = np.ndenumerate(np.array(errors))
    return runs_of({(f"p{i}", f"m{j}"): [value] * runs for (i, j), value in cells})


def test_friedmans_blocks_are_problems_so_more_runs_are_no_more_evidence():
    errors = np.random.default_rng(0).integers(0, 4, (9, 4)) + np.arange(4)
    for runs in (1, 25):
        found = stats.friedman_test(repeated(errors, runs))
        assert_allclose(found, scipy_stats.friedmanchisquare(*errors.T))


@pytest.mark.parametrize(
    ("errors", "p"),
    [
        ([[1, 2, 3]] * 3, 1 / 36),  # two problems repeat the first one's order
        ([[1, 2, 2]] * 3 + [[0, 0, 0]] * 5, 1 / 9),  # the chi-squared curve gives 0.0498
        ([[1, 2, 3], [0, 0, 0]], 1),
    ],
)
def test_friedmans_p_value_on_few_problems_is_counted(errors, p):
    assert stats.friedman_test(repeated(errors, 2))[1] == pytest.approx(p)


def test_the_statistics_load_no_compiler_and_no_file_reader():
    heavy = "numba", "loky", "tqdm", "python_calamine", "openpyxl", "fdc._reader", "matplotlib"
    program = (
        "import sys, fdc.report.stats, fdc.report.across, fdc.report.tolerance\n"
        f"print([name for name in {heavy} if name in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "[]"
