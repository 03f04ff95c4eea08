"""No command or export overwrites or removes a file that it did not write."""

import json

import pandas as pd
import pytest
from matplotlib.figure import Figure

from fdc.report._own_files import OwnFiles
from fdc.report.export import save_figure, save_table


def write(folder, files, command="compare", unlisted=()):
    with OwnFiles(folder, command, unlisted).replaced() as draft:
        for name, text in files.items():
            (draft / name).write_text(text)


def texts(folder):
    return {f.name: f.read_text() for f in folder.iterdir() if not f.name.startswith("fdc-")}


def test_a_command_replaces_its_own_files_and_keeps_the_rest(tmp_path):
    write(tmp_path, {"a": "1", "stale": "1", "edited": "1"})
    (tmp_path / "edited").write_text("mine")
    (tmp_path / "notes").write_text("mine")
    write(tmp_path, {"a": "2"})
    assert texts(tmp_path) == {"a": "2", "edited": "mine", "notes": "mine"}


@pytest.mark.parametrize("name", ["z", "edited", "fdc-compare.json"])
def test_a_file_in_the_way_stops_every_change(tmp_path, name):
    write(tmp_path, {"a": "1", "edited": "1"})
    (tmp_path / name).write_text("mine")
    before = texts(tmp_path)
    with pytest.raises(FileExistsError, match=f"{name} would be overwritten"):
        write(tmp_path, {"a": "2", "edited": "2", "z": "2"})
    assert texts(tmp_path) == before


def test_one_command_does_not_replace_the_files_of_another(tmp_path):
    write(tmp_path, {"a": "1"}, "reproduce")
    with pytest.raises(FileExistsError):
        write(tmp_path, {"a": "2"})


def test_a_list_cannot_reach_outside_its_folder(tmp_path):
    write(tmp_path, {"a": "1"})
    digest = json.loads((tmp_path / "fdc-compare.json").read_text())["fdc-files 1"]["a"]
    (inner := tmp_path / "inner").mkdir()
    listed = {"../a": digest, str(tmp_path / "a"): digest}
    (inner / "fdc-compare.json").write_text(json.dumps({"fdc-files 1": listed}))
    write(inner, {"b": "1"})
    assert (tmp_path / "a").exists()


@pytest.mark.parametrize("suffix", ["csv", "tex", "pdf", "png"])
def test_an_export_replaces_only_an_earlier_export(tmp_path, suffix):
    def save(stem):
        if suffix in ("csv", "tex"):
            save_table(pd.DataFrame({"n": [1]}), tmp_path / stem)
        else:
            save_figure(Figure(figsize=(1, 1)), tmp_path / stem)

    (tmp_path / f"paper.{suffix}").write_text("mine")
    with pytest.raises(FileExistsError, match=f"paper.{suffix} would be overwritten"):
        save("paper")
    assert texts(tmp_path) == {f"paper.{suffix}": "mine"}
    save("new")
    save("new")
