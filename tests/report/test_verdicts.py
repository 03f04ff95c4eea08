"""The tests, caveats and printed tables of a comparison, without drawing its figures."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import mannwhitneyu, wilcoxon

import fdc
from fdc.report import across, compare
from fdc.report.tolerance import at_tolerance

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.fixture(autouse=True)
def no_figures(monkeypatch):
    monkeypatch.setattr(compare, "_figures", lambda *_: {})


def study(shifts, problems=1, runs=20, **more):
    rng = np.random.default_rng(0)
    rows = [
        (f"F{p}", method, 10 + shift + rng.normal())
        for p in range(problems)
        for method, shift in shifts.items()
        for _ in range(runs)
    ]
    return pd.DataFrame(rows, columns=["problem", "method", "fun"]).assign(**more)


def test_a_pair_has_one_verdict_whichever_way_it_is_read(tmp_path):
    runs = study({"a": 0, "b": 0.8, "c": 1.5, "d": 4}, problems=4)
    made = compare.compare(runs, tmp_path)
    counts = made["wins"].set_index(["Algorithm", "Against"])[["Better", "Similar", "Worse"]]
    for (a, b), row in counts.iterrows():
        assert row.tolist() == counts.loc[b, a].tolist()[::-1]
    alone = compare.wins(runs[runs.method < "c"], "b")
    assert alone.iloc[0, 1:4].tolist() == counts.loc["b", "a"].tolist()
    tests = made["rank-sum-tests"].query("tested == 'a' & method == 'b' & order == 'error'")
    values = runs.groupby(["problem", "method"]).fun.get_group
    p = [
        mannwhitneyu(values((f, "a")), values((f, "b")), method="exact")[1]
        for f in tests.problem
    ]
    assert tests.p_holm.min() == pytest.approx(4 * min(p))
    assert (tmp_path / "tables/rank-sum-tests.tex").read_text().count("\nF0 &") == 6


def test_the_verdicts_over_problems_are_the_books_with_holms_correction(tmp_path):
    runs = study({"a": 0, "b": -0.05, "c": 1.5}, problems=8, runs=41, best_known=0.0)
    table = compare.compare(runs, tmp_path)["signed-rank-tests"]
    final = table[table.measure == "final value"]
    assert final.verdict.tolist() == ["inconclusive", "supported", "supported"]
    assert final.p_holm.tolist()[1:] == pytest.approx([3 * 2 / 2**8] * 2)
    gains = across.differences(runs, "a", "b", "lower error", "competition")
    assert final.p.iloc[0] == pytest.approx(wilcoxon(gains).pvalue)
    assert final[["gain", "low", "high"]].iloc[0].tolist() == list(across.judge(gains).gain)
    assert table.measure.unique().tolist() == ["final value", "success"]


@pytest.mark.parametrize(
    ("methods", "problems", "verdict"),
    [("ab", 5, "too few problems"), ("ab", 6, "supported"), ("abc", 6, "too few problems")],
)
def test_too_few_problems_for_a_verdict_are_called_so(tmp_path, methods, problems, verdict):
    runs = study({name: 9 * k for k, name in enumerate(methods)}, problems, runs=2)
    assert {*compare.compare(runs, tmp_path)["signed-rank-tests"].verdict} == {verdict}


@pytest.mark.parametrize(
    ("problems", "runs", "enough"), [(1, 3, 4), (1, 4, 4), (6, 5, 5), (7, 5, 6), (30, 5, 7)]
)
def test_too_few_runs_are_named_just_when_a_clean_sweep_fails(problems, runs, enough):
    sweep = study({"a": 0, "b": 50}, problems, runs)
    assert compare.wins(sweep, "a").Better.item() == (problems if runs >= enough else 0)
    notes = compare.caveats(sweep)
    assert [f"at least {enough} runs" in note for note in notes] == [True] * (runs < enough)


def test_built_in_methods_are_not_tested_against_each_other(tmp_path):
    runs = study(dict.fromkeys(["agde", "coa", "madde", "mine"], 0), runs=4)
    assert {*compare.compare(runs, tmp_path)["wins"].Algorithm} == {"mine"}
    assert {*compare.compare(runs[:12], tmp_path)["wins"].Algorithm} == {"AGDE"}


def test_runs_that_gave_up_are_named_but_not_those_that_stopped_at_success():
    runs = study({"quits": 0, "stays": 0}, runs=4, max_evals=1000, best_known=0.0)
    runs["nfev"] = np.where(runs.method == "quits", 40, 1000)
    (note,) = compare.caveats(runs)
    assert "of quits stopped" in note
    assert "4 in all, one after 4 %" in note
    assert compare.caveats(runs.assign(fun=0.0)) == []


def test_the_summary_has_the_digits_that_set_its_leader_apart(tmp_path):
    values = {"a": 26887.4222, "b": 26887.4231, "c": 26887.4222, "d": 26887.42220002}
    runs = pd.DataFrame({"problem": "F", "method": list(values), "fun": values.values()})
    compare.compare(runs, tmp_path)
    text = (tmp_path / "tables/summary.tex").read_text()
    assert "F & b & 26887.423 &" in text
    assert all(rf"F & \textbf{{{name}}} & \textbf{{26887.422}}" in text for name in "acd")


def test_profits_are_ranked_highest_first_and_keep_their_sign(tmp_path):
    values = {"rich": [700, 700, 698, 699], "poor": [655, 661, 640, 670]}
    runs = pd.DataFrame(values).melt(var_name="method", value_name="fun")
    runs = runs.assign(problem="bag", best_known=700, maximize=True)
    made = compare.compare(runs, tmp_path)
    assert made["ranks"].Algorithm.tolist() == ["rich", "poor"]
    assert made["summary"].loc[0, ["min", "max", "mean", "sr"]].tolist() == [
        698,
        700,
        699.25,
        50,
    ]
    text = (tmp_path / "tables/summary.tex").read_text()
    assert r"bag & \textbf{rich} & \textbf{700} & \textbf{699.5}" in text
    assert "Higher values are better." in text
    assert fdc.read_results(tmp_path / "compared-runs.csv").fun.tolist() == runs.fun.tolist()
    loose = at_tolerance(runs, 1.5)
    assert loose.fun.tolist()[:5] == [700, 700, 698, 700, 655]
    assert fdc.summarise(loose).sr.tolist() == [75, 0]
    assert any("maximize=True" in note for note in compare.caveats(runs.assign(maximize=False)))
    with pytest.raises(ValueError, match="some runs on bag are maximised"):
        compare.ranks(runs.assign(maximize=runs.method == "rich"))


def test_a_folder_of_the_first_release_is_replaced_but_not_a_users_table_in_it(tmp_path):
    compare.compare(study({"a": 0, "b": 1}), tmp_path)
    for file in [tmp_path / "fdc-compare.json", *tmp_path.glob("tables/signed-*")]:
        file.unlink()
    (tmp_path / "tables/friedman-test.csv").write_text("mine")
    compare.compare(study({"x": 0, "y": 1}), tmp_path)
    assert (tmp_path / "tables/friedman-test.csv").read_text() == "mine"
    with pytest.raises(FileExistsError, match=r"friedman-test\.csv would be overwritten"):
        compare.compare(study({"x": 0, "y": 1, "z": 2}), tmp_path)
