"""``fdc reproduce --published``, which writes the paper's results and computes no run."""

import json

import pandas as pd
import pytest

from fdc import cli
from fdc_book import published_runs


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    """A folder that held an earlier run's table and a user's, and was then written again."""
    folder = tmp_path_factory.mktemp("results")
    (folder / "tables").mkdir()
    (folder / "record.json").write_text(json.dumps({"tables": ["readings", "../notes"]}))
    for name in ("tables/readings.csv", "tables/readings.tex", "tables/mine.csv", "notes.csv"):
        (folder / name).write_text("old")
    assert cli.main(["reproduce", "--published", "--out", str(folder)]) == 0
    return folder


def test_it_writes_the_published_runs_and_stores_none(out):
    written = pd.read_csv(out / "runs.csv")
    both = published_runs().merge(written, on=["problem", "method", "run"])
    assert len(both) == 3025
    assert both.fun_x.equals(both.fun_y)
    assert not (out / "store").exists()


def test_the_histories_give_the_median_that_fig_3_draws(out):
    histories = pd.read_csv(out / "histories.csv").query("problem == 'P1' & method == 'agde'")
    drawn = pd.read_csv(out / "figures/fig3.csv")
    drawn = drawn.query("problem == 'P1' & method == 'AGDE'")
    medians = histories.groupby("nfev").violation.median()
    assert drawn.evaluations.tolist() == medians.index.tolist()
    assert drawn["median"].tolist() == pytest.approx(medians.tolist())


def test_an_earlier_runs_tables_go_and_the_users_files_stay(out):
    assert not list(out.glob("tables/readings.*"))
    assert (out / "tables/mine.csv").read_text() == (out / "notes.csv").read_text() == "old"


@pytest.mark.parametrize("option", [("--seed", "1"), ("--runs", "26"), ("--add", "de")])
def test_runs_that_were_not_published_are_refused(option, tmp_path, capsys):
    assert cli.main(["reproduce", "--published", "--out", str(tmp_path), *option]) == 2
    assert "published" in capsys.readouterr().err
    assert not list(tmp_path.rglob("*.*"))


@pytest.mark.parametrize("name", ["runs.csv", "histories.csv", "record.json"])
def test_a_file_of_the_users_is_refused_before_any_run(name, tmp_path, capsys):
    (tmp_path / name).write_text('{"mine": 1}')
    assert cli.main(["reproduce", "--out", str(tmp_path)]) == 2
    assert f"{name} would be overwritten" in capsys.readouterr().err
    assert [file.read_text() for file in tmp_path.iterdir()] == ['{"mine": 1}']
