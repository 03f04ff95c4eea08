"""What other systems, and people, do to folders and to the output. It also runs on Windows."""

import functools
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from pandas.testing import assert_frame_equal

import fdc
from fdc._study import recipe, workers
from fdc_book._published import files
from fdc_book._published.store import PublishedStore

study = functools.partial(fdc.run_study, runs=2, max_evals=200, progress=False, workers=1)


def windows_line_ends(folder):
    for file in [*folder.rglob("*.csv"), *folder.rglob("*.json")]:
        file.write_bytes(file.read_bytes().replace(b"\n", b"\r\n"))


def checkpoints(folder):
    for file in list(folder.rglob("*.csv")):
        (file.parent / ".ipynb_checkpoints").mkdir(exist_ok=True)
        shutil.copy(file, file.parent / ".ipynb_checkpoints" / f"{file.stem}-checkpoint.csv")


def copies_of_files(folder):
    for file in list(folder.rglob("*.*")):
        shutil.copy(file, file.with_stem(f"{file.stem} (conflicted copy)"))


def copies_of_folders(folder):
    for home in [*folder.glob("*/*"), *folder.glob("*")]:
        shutil.copytree(home, home.with_name(f"{home.name} (1)"))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "mishap", [windows_line_ends, checkpoints, copies_of_files, copies_of_folders]
)
def test_stored_runs_survive(mishap, tmp_path, monkeypatch):
    made = study("P7", ["agde", "case7"], out=tmp_path)
    loaded = fdc.load_runs(tmp_path)
    mishap(tmp_path)
    assert_frame_equal(fdc.load_runs(tmp_path), loaded, check_exact=True)
    monkeypatch.setattr(recipe, "run", None)  # so that nothing can be computed again
    assert_frame_equal(study("P7", ["agde", "case7"], out=tmp_path), made, check_exact=True)


def test_two_stores_in_one_folder_are_both_read(tmp_path):
    for name in ("first", "second"):
        study("P7", "agde", out=tmp_path / name)
    sources = fdc.load_runs(tmp_path).source
    assert [source.split("/")[0] for source in sources] == ["first"] * 2 + ["second"] * 2


@pytest.mark.parametrize("name", ["aux", "CON", "nul", "com1"])
def test_a_problem_may_have_the_name_of_a_windows_device(name, tmp_path):
    study(fdc.get_problem("P7").replace(name=name), "agde", out=tmp_path)
    assert fdc.load_runs(tmp_path).problem.tolist() == [name] * 2
    assert [folder.name for folder in tmp_path.iterdir()] == [f"{name}_"]


def test_a_folder_that_cannot_be_made_names_the_remedy(tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise PermissionError(13, "Permission denied")

    fdc.get_problem("P7")
    monkeypatch.setattr(Path, "mkdir", refuse)
    with pytest.raises(PermissionError, match="cannot keep runs in .*locked.*FDC_STORE"):
        study("P7", "agde", out=tmp_path / "locked")


def test_published_runs_have_the_same_identity_here():
    out = PublishedStore(files.load(), None)
    fdc.run_study("P7", ["case7", "madde"], 2, out=out, progress=False)
    assert (len(out.loaded), len(out.computed)) == (4, 0)


def test_the_number_of_workers_keeps_within_a_quota(monkeypatch):
    monkeypatch.setenv("LOKY_MAX_CPU_COUNT", "1")
    assert workers.usable_cores() == 1


def test_worker_processes_make_the_same_runs(monkeypatch):
    if sys.platform == "win32" and "WINEPREFIX" in os.environ:
        # Wine drops an empty message when a pipe is polled, and loky would wait for it forever.
        monkeypatch.setattr(
            "loky.process_executor._ThreadWakeup.wakeup",
            lambda pipe: pipe._closed or pipe._writer.send_bytes(b"."),
        )
    apart = study("P7", "fdc-hybrid", workers=2)
    assert apart.fun.tolist() == study("P7", "fdc-hybrid").fun.tolist()


def test_output_in_a_narrow_encoding_does_not_crash():
    code = "from fdc_book import check\ncheck('penalty.route', ...)"
    paths = os.pathsep.join(sys.path)  # on other systems the packages are not installed
    environment = {**os.environ, "PYTHONIOENCODING": "cp1252", "PYTHONPATH": paths}
    printed = subprocess.check_output([sys.executable, "-c", code], env=environment)
    assert b"Not answered yet" in printed
