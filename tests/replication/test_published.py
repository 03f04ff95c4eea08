"""Publishing runs, loading them, and verifying them."""

import dataclasses
import functools
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import fdc
import fdc_book
from fdc._runs.columns import as_frame
from fdc._study.cell import Cell
from fdc.cli import main
from fdc.report import across
from fdc_book import published_runs
from fdc_book._page_helpers import settings
from fdc_book._published import files, verify
from fdc_book._published.publish import publish
from fdc_book._published.store import PublishedStore
from fdc_book.replication import claims, seeds, studies
from fdc_book.replication.experiments import Experiments

SMALL = fdc.get_problem("P7").replace(max_evals=700)
METHODS = ["agde", "fdc-agde", "lshade-spacma"]
STUDIES = {
    "paper": lambda e: e.study(METHODS, problems=[SMALL], history=True),
    "more": lambda e: e.study({"label": "case7"}, problems=[SMALL]),
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reference")
    assert publish(STUDIES, folder=folder, runs=12, workers=1) == 48
    return folder


def altered(folder, method, change, **record):
    """The release, with something changed in each run of one method."""
    release = files.load(folder)
    lines = {
        key: [{**line, **change(line)} if line["method"] == method else line for line in lines]
        for key, lines in release.lines.items()
    }
    return files.Release({**release.record, "machines": {}, **record}, lines)


def test_published_runs_are_the_studys_own(folder, monkeypatch):
    monkeypatch.setattr(files, "FOLDER", folder)
    computed = STUDIES["paper"](Experiments(12, progress=False))
    pd.testing.assert_frame_equal(published_runs(True), computed, check_exact=True)


def test_publishing_from_a_store_computes_nothing(folder, tmp_path, monkeypatch):
    for study in STUDIES.values():
        study(Experiments(12, out=tmp_path / "store", progress=False))
    monkeypatch.delattr("fdc._study.runner.run_locally")
    publish(STUDIES, tmp_path / "store", tmp_path, runs=12)
    assert contents(tmp_path / "runs") == contents(folder / "runs")
    (tmp_path / "runs/more.csv.xz").write_bytes(b"")
    with pytest.raises(ValueError, match=r"more\.csv\.xz is damaged"):
        files.load(tmp_path)


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def test_a_new_study_adds_one_file_and_computes_only_itself(folder, tmp_path):
    def new(experiments):
        return experiments.study(["case7", "de"], problems=[SMALL])

    again = shutil.copytree(folder, tmp_path / "again")
    (again / "runs/notes.txt").write_text("mine")
    before = contents(again / "runs")
    publish({"a new one": new, **STUDIES}, tmp_path / "store", again, runs=12)
    after = contents(again / "runs")
    assert after == {**before, "a-new-one.csv.xz": after["a-new-one.csv.xz"]}
    assert len(fdc.load_runs(tmp_path / "store")) == 12
    publish(STUDIES, None, again, runs=12)
    assert contents(again / "runs") == before


def test_an_edit_that_leaves_the_runs_alone_changes_no_run_file(folder, tmp_path, monkeypatch):
    again = shutil.copytree(folder, tmp_path / "again")
    monkeypatch.setattr("fdc._study.cell.code_hash", lambda thing: "edited")
    publish(STUDIES, tmp_path / "store", again, runs=12, workers=1)
    assert {*fdc.load_runs(tmp_path / "store").method} >= {*METHODS}
    assert contents(again / "runs") == contents(folder / "runs")
    assert (again / "cells.csv").read_bytes() != (folder / "cells.csv").read_bytes()


def test_each_run_names_its_studies_and_settings(tmp_path):
    def whole(experiments):
        return experiments.study(["agde"], problems=[SMALL])

    def short(experiments):
        return experiments.study(["agde"], 1, [SMALL.replace(penalty=3.0)], until_solved=True)

    publish({"paper": whole, "same": whole, "short": short}, None, tmp_path, runs=2)
    said = [[run[k] for k in files.ABOUT[:4]] for _, run in files.load(tmp_path).lines.values()]
    assert said == [["paper; same", "0", "False", ""], ["short", "0", "True", "penalty=3.0"]]


def test_the_headline_runs_can_be_found_by_their_study():
    lines = (line for cell in files.load().lines.values() for line in cell)
    runs = pd.DataFrame(line for line in lines if "headline" in line["studies"].split("; "))
    assert set(runs.groupby(["problem", "method"]).size()) == {25}
    assert runs.problem.nunique() == 31


def test_publishing_over_version_1_keeps_nothing_of_its_layout(tmp_path):
    old = shutil.copytree(Path(__file__).with_name("published-v1"), tmp_path / "old")
    publish(STUDIES, None, old, runs=2)
    assert {file.name for file in old.iterdir()} == {"cells.csv", "record.json", "runs"}


def test_the_store_names_its_folder(tmp_path):
    assert PublishedStore(None, str(tmp_path)).folder == tmp_path


@pytest.mark.parametrize(
    ("change", "loaded"),
    [
        ({}, 12),
        ({"runs": 3}, 3),
        ({"runs": 13}, 12),
        ({"seed": 1}, 0),
        ({"max_evals": 701}, 0),
        ({"until_solved": True}, 0),
        ({"history": True}, 0),
        ({"problems": SMALL.replace(penalty=3.0)}, 0),
        ({"problems": SMALL.replace(upper=2 * SMALL.upper)}, 0),
        ({"problems": SMALL.replace(kernel=lambda x, c: SMALL.kernel(x, c) + 1)}, 0),
        ({"methods": fdc.CASES["case7"].replace(epoch=2)}, 0),
    ],
)
def test_only_the_very_same_runs_are_loaded(folder, tmp_path, change, loaded):
    asked = {"problems": SMALL, "methods": "case7", "runs": 12, "progress": False, **change}
    store = PublishedStore(files.load(folder), tmp_path)
    pd.testing.assert_frame_equal(fdc.run_study(**asked, out=store), fdc.run_study(**asked))
    assert (len(store.loaded), len(store.computed)) == (loaded, asked["runs"] - loaded)
    assert len(fdc.load_runs(tmp_path)) == len(store.computed)


def test_a_users_wrapper_is_not_taken_for_the_method():
    from fdc._rivals.madde import optimise

    wrapper = functools.wraps(optimise)(lambda objective, rng: None)
    cell = Cell(SMALL, "madde", optimise, 700, 0)
    assert files.identity(cell)
    assert files.identity(dataclasses.replace(cell, method=wrapper)) is None


def test_runs_of_other_code_are_never_loaded(folder):
    store = PublishedStore(altered(folder, "case7", lambda line: {"source": "other"}), None)
    STUDIES["more"](Experiments(12, out=store))
    assert (len(store.loaded), len(store.computed)) == (0, 12)


def test_this_release_holds_every_run_that_the_book_asks_for(monkeypatch):
    """If this fails after an edit to the code, `make reference` publishes the runs again."""
    monkeypatch.delattr("fdc._study.runner.run_locally")
    store = PublishedStore(release := files.load(), None)
    for study in studies.STUDIES.values():
        study(Experiments(out=store, progress=False))
    assert store.loaded
    assert not store.computed
    assert release.record["environment"]["fdc-agde"] == fdc.__version__


def test_runs_published_by_version_1_0_open_whole():
    release = files.load(Path(__file__).with_name("published-v1"))
    rows = [row for key in release.lines for row in release.rows(key)]
    fresh = fdc.run_study(SMALL, ["agde", "case7"], 2, history=True, progress=False)
    pd.testing.assert_frame_equal(as_frame(rows, history=True), fresh)


@pytest.mark.parametrize(
    ("setting", "says"), [("", "2 runs were loaded"), ("0", "All 2 runs were computed")]
)
def test_a_chapter_says_where_its_runs_came_from(folder, tmp_path, monkeypatch, setting, says):
    monkeypatch.setattr(files, "FOLDER", folder if not setting else tmp_path / "absent")
    monkeypatch.setenv("FDC_PUBLISHED", setting)
    monkeypatch.setenv("FDC_STORE", str(tmp_path))
    monkeypatch.delitem(sys.modules, "ipykernel", raising=False)
    experiments = settings.chapter_experiments(2)
    STUDIES["more"](experiments)
    assert says in settings.origin(experiments.out).text


def verdicts(release, studies=STUDIES, full=True):
    return {f.method: f.verdict for f in verify.verify(release, studies, full)}


@pytest.mark.parametrize("full", [False, True])
def test_unchanged_code_is_identical_whatever_its_hash(folder, full):
    release = altered(folder, "agde", lambda line: {"source": "other"})
    assert verdicts(release, full=full) == dict.fromkeys([*METHODS, "case7"], verify.IDENTICAL)


def nudged(line):
    return {"fun": repr(float(line["fun"]) * (1 + 1e-15))}


def spoilt(line):
    return {"best_feasible": "1e-3"}


@pytest.mark.parametrize(
    ("method", "change", "machine", "verdict"),
    [
        ("lshade-spacma", nudged, None, verify.DIFFERENT),
        ("lshade-spacma", nudged, "processor", verify.ALIKE),
        ("lshade-spacma", spoilt, "processor", verify.DIFFERENT),
        ("agde", nudged, "processor", verify.DIFFERENT),
        ("agde", nudged, "maths library", verify.DIFFERENT),
    ],
)
def test_only_what_may_differ_is_tolerated(folder, method, change, machine, verdict):
    release = altered(folder, method, change, arithmetic={**verify.arithmetic(), machine: "?"})
    assert verdicts(release)[method] == verdict


def test_a_study_that_was_added_or_dropped_disagrees(folder):
    release = files.load(folder)
    added = {**STUDIES, "new": lambda e: e.study(["case1"], problems=[SMALL])}
    assert verdicts(release, added) == {"study 'new'": verify.DIFFERENT}
    assert verdicts(release, {"more": STUDIES["more"]})["other runs"] == verify.DIFFERENT


@pytest.mark.parametrize("full", [False, True])
def test_a_study_whose_package_is_missing_is_said_to_be_left_out(folder, monkeypatch, full):
    make = Cell.make

    def without_a_package(cell, *more):
        if cell.name == "case7" and cell.budget == SMALL.max_evals:
            raise ModuleNotFoundError("install the extra")
        return make(cell, *more)

    monkeypatch.setattr(Cell, "make", without_a_package)
    found = verdicts(files.load(folder), full=full)
    assert found == dict.fromkeys(METHODS, verify.IDENTICAL) | {"study 'more'": verify.LEFT_OUT}


SCRIPT = """
import sys, fdc, fdc.cli
from fdc_book.replication import studies
problem = fdc.get_problem("P7").replace(max_evals=300)
studies.STUDIES = {"paper": lambda e: e.study(["agde"], problems=[problem])}
sys.exit(fdc.cli.main(sys.argv[1:]))
"""


def test_the_command_catches_a_changed_constant_in_the_method(tmp_path):
    for package in (fdc, fdc_book):
        strays = shutil.ignore_patterns("__pycache__")
        shutil.copytree(package.__path__[0], tmp_path / package.__name__, ignore=strays)
    environment = {**os.environ, "NUMBA_DISABLE_JIT": "1", "PYTHONDONTWRITEBYTECODE": "1"}

    def fdc_command(name):
        command = [sys.executable, "-c", SCRIPT, name]
        return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True)

    assert fdc_command("publish").returncode == 0
    assert fdc_command("verify").returncode == 0
    file = tmp_path / "fdc" / "_method" / "agde.py"
    source = file.read_bytes()
    assert b"GROUP_SHARE = 0.1" in source
    file.write_bytes(source.replace(b"GROUP_SHARE = 0.1", b"GROUP_SHARE = 0.2"))
    done = fdc_command("verify")
    assert done.returncode == 1
    assert b"DISAGREES: its runs on P7 should repeat" in done.stdout


@pytest.mark.parametrize(
    ("gain", "verdict", "status"),
    [(1, "supported", 0), (0, "inconclusive", 0), (-1, "contradicted", 1)],
)
def test_another_seed_fails_only_on_a_reversal(tmp_path, monkeypatch, gain, verdict, status):
    def judge(experiments):
        found = across.judge([gain if experiments.seed else 1] * 8)
        return [claims.Claim("It wins", "One case", found)]

    monkeypatch.setattr(claims, "judge", judge)
    assert main(["verify", "--seed", "5", "--record", str(tmp_path / "s.csv")]) == status
    row = seeds.recorded(tmp_path / "s.csv").iloc[0]
    assert row[:4].tolist() == [5, "It wins (One case)", "supported", verdict]
