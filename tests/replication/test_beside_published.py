"""A user's results beside the published runs."""

import pandas as pd
import pytest

import fdc
from fdc.cli import main
from fdc.report import compare, stats
from fdc_book import beside_published
from fdc_book.paper.names import ONE_CASE


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "mine.csv").write_text(text)
        return fdc.read_results(tmp_path / "mine.csv")

    return read


def test_errors_become_values_and_names_stay_apart(read):
    both = beside_published(read("problem,method,error,cv\nrc17,DE,0,0\nrc17,DE,1,0\n"))
    best = fdc.get_problem("P7").best_known
    assert both[["problem", "method", "fun", "solved"]][:2].to_numpy().tolist() == [
        ["P7", "DE (yours)", best, True],
        ["P7", "DE (yours)", best + 1, False],
    ]
    assert len(both) == 2 + 13 * 25


def test_other_problems_are_refused(read):
    with pytest.raises(ValueError, match="no published runs of F1"):
        beside_published(read("problem,f\nP7,1\nF1,1\n"))
    with pytest.raises(ValueError, match="same problem"):
        beside_published(read("problem,f,optimum\nP7,1,0\n"))


def test_held_out_problems_have_baselines_of_one_whole_budget(read):
    with pytest.warns(UserWarning, match="left out") as notes:
        both = beside_published(read("problem,f\nRC18,7000\nP7,1\nRC57,1\n"))
    assert ["RC57" in str(note.message) for note in notes] == [True, False]
    assert set(both.method) == {"mine", "agde", "de", ONE_CASE}
    theirs = both[both.method != "mine"]
    assert theirs.groupby(["problem", "method"]).size().tolist() == [25] * 6
    assert theirs.nfev.tolist() == [fdc.get_problem(p).max_evals for p in theirs.problem]


def test_the_baselines_are_cut_to_the_readers_budget(read):
    mine = fdc.run_study("RC20", {"mine": "de"}, 3, max_evals=300, history=True, progress=False)
    both = beside_published(mine, "same")
    assert set(both.nfev) == set(both.max_evals) == {251}
    assert [note[:17] for note in compare.caveats(both)][:1] == ["Some runs are cut"]
    whole = beside_published(mine).query("method == 'agde'")
    histories = zip(whole.history_nfev, whole.history_best_feasible, strict=True)
    at_251 = [values[marks.index(251)] for marks, values in histories]
    assert both.query("method == 'agde'").best_feasible.tolist() == at_251

    both = beside_published(read("problem,f,budget\nP7,1,1000\n"), 1000)
    assert set(both.max_evals) == {1000}
    assert both.method.nunique() == 13  # the best of seven cannot be cut
    with pytest.raises(ValueError, match="give it as a number"):
        beside_published(read("problem,f\nP7,1\n"), "same")


def test_a_value_of_another_version_of_a_problem_is_announced(read):
    with pytest.warns(UserWarning, match="On RC28, runs of mine .* another version"):
        both = beside_published(read("problem,f\nRC28,14614.136\nRC30,2.6585592\n"))
    assert any(note.startswith("On RC28, ") for note in compare.caveats(both))
    rounded = beside_published(read("problem,f\nRC28,16958.2\nRC30,2.658559\n"))
    assert not any("another version" in note for note in compare.caveats(rounded))


def test_the_optimum_to_eight_digits_is_no_different(read):
    rows = f"P8,{fdc.get_problem('P8').best_known:.7e}\n" * 25
    tests = stats.rank_sum_tests(
        beside_published(read(f"problem,f\n{rows}")), "mine", "competition"
    )
    assert tests.set_index("method").outcome["fdc-agde"] == "similar"


def test_the_command_with_more_runs_and_a_smaller_budget(tmp_path, capsys):
    runs = pd.DataFrame({"problem": "P7", "value": [1e30] * 30, "budget": 3000})
    runs.to_csv(tmp_path / "poor.csv")
    command = ["compare", str(tmp_path / "poor.csv"), "--out", str(tmp_path)]
    assert main(command) == 2
    assert main([*command, "--with-published"]) == 0
    notes = capsys.readouterr().err
    for words in ("only one method", "first 25", "counts as feasible", "poor: 3,000"):
        assert words in notes
    last = pd.read_csv(tmp_path / "tables" / "ranks.csv").iloc[-1]
    assert (last["Algorithm"], last["By error"]) == ("poor", 14)
    assert set(pd.read_csv(tmp_path / "tables" / "wins.csv").Algorithm) == {"poor"}
