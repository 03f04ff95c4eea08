"""Set-up never leaves a broken environment in use. Here pip is a stand-in that can fail."""

import os
import subprocess
import sys
import venv

import pytest

import tasks

RELEASED = "help setup book student pdf lab test lint format check-site check-tooling bench"


@pytest.fixture
def pip(tmp_path, monkeypatch):
    """The outcomes of pip's next calls, which a test lists and each call uses up."""
    for name in ("VENV", "PYTHON", "ROOT"):
        monkeypatch.setattr(
            tasks, name, tmp_path / getattr(tasks, name).relative_to(tasks.ROOT)
        )
    for name in ("requirements.txt", "pyproject.toml"):
        (tmp_path / name).touch()
    outcomes = []

    def run(*command):
        if "venv" in command:
            venv.create(tasks.VENV, clear=True)
        elif "-r" in command and not outcomes.pop(0):
            raise subprocess.CalledProcessError(1, "pip")

    monkeypatch.setattr(tasks, "run", run)
    return outcomes


setup = tasks.setup.__wrapped__


def test_a_first_set_up_that_fails_leaves_nothing(pip):
    pip += [False, True]
    with pytest.raises(subprocess.CalledProcessError):
        setup()
    assert not tasks.VENV.exists()
    setup()
    setup()  # ready, so pip is not called a third time
    assert not pip


def test_an_update_that_fails_loses_nothing_and_is_tried_again(pip):
    pip += [True, False, True]
    setup()
    (tasks.VENV / "mine").touch()
    (tasks.ROOT / "requirements.txt").write_text("more")
    with pytest.raises(subprocess.CalledProcessError):
        setup()
    (tasks.ROOT / "requirements.txt").write_text("")
    setup()
    assert not pip
    assert (tasks.VENV / "mine").exists()


def test_an_environment_whose_python_has_gone_is_made_again(pip):
    pip += [True, True]
    setup()
    tasks.PYTHON.unlink()
    setup()
    assert tasks.version_in_venv()
    assert not pip


def test_every_released_target_is_a_task():
    assert {*RELEASED.split(), "chromium", "clean"} <= tasks.TASKS.keys()


def test_an_unknown_task_is_refused_before_any_runs():
    with pytest.raises(SystemExit, match="no task 'boook'. The tasks are help, setup, quick"):
        tasks.main(["help", "boook"])


def test_a_site_is_built_again_only_if_a_source_is_newer(tmp_path, monkeypatch):
    built = []
    monkeypatch.setattr(tasks, "quick", lambda: built.append(True))
    monkeypatch.setattr(tasks, "ROOT", tmp_path)
    monkeypatch.setattr(tasks, "SITE", tmp_path)
    (tmp_path / "_toc.yml").touch()
    tasks.site()
    (tmp_path / "searchindex.js").touch()
    tasks.site()
    assert len(built) == 1
    os.utime(tmp_path / "searchindex.js", (0, 0))
    tasks.site()
    assert len(built) == 2


def test_without_coco_a_full_build_stops_before_its_first_study(tmp_path, monkeypatch):
    from booktools import studies

    made = []
    monkeypatch.setattr(studies, "STUDIES", {"first": lambda _: made.append(True) or []})
    monkeypatch.setitem(sys.modules, "cocoex", None)
    monkeypatch.setenv("FDC_STORE", str(tmp_path))
    monkeypatch.setenv("FDC_PUBLISHED", "0")
    with pytest.raises(SystemExit, match="needs COCO"):
        studies.main()
    assert not made
    monkeypatch.setenv("FDC_PUBLISHED", "1")
    studies.main()
    assert made
