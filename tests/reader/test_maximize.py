"""Results in which more is better."""

import numpy as np
import pandas as pd
import pytest

import fdc
from fdc.cli import main
from fdc.report import stats

PACKING = (
    "problem,method,value,optimum\nbag,A,700,700\nbag,A,698,700\nbag,B,655,700\nbag,B,9,700\n"
)


@pytest.fixture
def file(tmp_path):
    def file(text):
        (tmp_path / "mine.csv").write_text(text)
        return tmp_path / "mine.csv"

    return file


@pytest.mark.filterwarnings("error")
def test_values_keep_their_sign_and_the_highest_ranks_first(file):
    runs = fdc.read_results(file(PACKING), maximize=True)
    assert runs.fun.tolist() == [700, 698, 655, 9]
    assert runs.solved.tolist() == [True, False, False, False]
    assert stats.friedman_scores(runs, "competition").to_dict() == {"A": 1, "B": 2}
    assert "Higher values are better" in runs.attrs["account"]


def test_a_failed_or_infeasible_run_is_never_the_highest(file):
    text = "problem,method,value,cv\nbag,A,1,0\nbag,B,9,0.5\nbag,C,NaN,0\n"
    with pytest.warns(UserWarning, match="ranks last"):
        runs = fdc.read_results(file(text), maximize=True)
    assert runs.best_feasible.tolist() == [1, -np.inf, -np.inf]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (PACKING, {}),
        ("problem,A,B,optimum\nbag,7,6.5,7\nbox,3,2.5,4\n", {}),
        ("problem,method,totalProfit\nbag,A,1\n", {"value": "totalProfit"}),
        ("problem,method,best_score\nbag,A,1\n", {}),
        ("problem,method,sense,value\nbag,A,max,1\n", {}),
        ("problem,metric,A\nbag,HV,0.5\nbag,IGD,0.1\n", {"where": {"metric": "HV"}}),
    ],
)
def test_a_sign_that_more_is_better_names_the_option(file, recwarn, text, options):
    with pytest.warns(UserWarning, match=r"more is better.*\(--maximize\)"):
        fdc.read_results(file(text), **options)
    fdc.read_results(file(text), maximize=True, **options)
    assert not [w for w in recwarn if "maximize" in str(w.message)]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("problem,value,optimum\nF1,2994.42447,2994.4245\n", {}),  # a rounded optimum
        ("problem,value,optimum\nF1,9,10\nF1,11,10\n", {}),  # a new record
        ("problem,value,cv,optimum\nF1,9,0.5,10\nF1,10,0,10\n", {}),  # an infeasible run
        ("problem,Max-Min AS,Gain\nF1,1.5,2.5\n", {}),  # names of methods
        ("problem,best score\ngolf,72\n", {"maximize": False}),
    ],
)
def test_what_is_no_such_sign(file, text, options):
    assert "Lower values are better" in fdc.read_results(file(text), **options).attrs["account"]


def test_maximizing_by_mistake_is_noticed(file):
    with pytest.warns(UserWarning, match="If less is better"):
        fdc.read_results(file("problem,error\nF1,0\nF1,3\n"), maximize=True)


def test_the_command_writes_the_users_numbers_and_they_read_back(file, tmp_path):
    out = tmp_path / "out"
    assert main(["compare", str(file(PACKING)), "--maximize", "--out", str(out)]) == 0
    summary = pd.read_csv(out / "tables" / "summary.csv")
    assert summary[["mean", "sr"]].to_numpy().tolist() == [[699, 50], [332, 0]]
    again = fdc.read_results(out / "compared-runs.csv")
    assert (again.fun.tolist(), again.maximize.all()) == ([700, 698, 655, 9], True)
