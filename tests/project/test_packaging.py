"""The package installs and solves outside the checkout, without the book's dependencies."""

import json
import os
import shutil
import subprocess
import sys
import venv
import zipfile
from pathlib import Path

import pandas as pd
import pytest

from fdc._solving.registry import RIVALS
from fdc.problems import PAPER

pytestmark = pytest.mark.tooling

ROOT = Path(__file__).resolve().parents[2]
PACKAGES = "fdc", "book/fdc_book"
SOLVE = """
import importlib.util, sys
import fdc, fdc_book
assert fdc.__file__.startswith(sys.prefix), fdc.__file__
assert not any(map(importlib.util.find_spec, ["sphinx", "myst_nb", "IPython", "dask"]))
assert all(hasattr(fdc, name) for name in fdc.__all__)
assert fdc.solve(fdc.get_problem("P7"), "case7", seed=1).feasible
"""


def run(*command, cwd):
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONPATH"}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """A git repository of the working tree, so that uncommitted work is tested too."""
    folder = tmp_path_factory.mktemp("repository")
    for package in PACKAGES:
        strays = shutil.ignore_patterns("__pycache__")
        shutil.copytree(ROOT / package, folder / package, ignore=strays)
    for file in filter(Path.is_file, ROOT.iterdir()):
        if file.name != ".git":  # a file, in a linked working tree
            shutil.copy(file, folder)
    run("git", "init", cwd=folder)
    run("git", "add", ".", cwd=folder)
    identity = ["-c", "user.name=test", "-c", "user.email=test@localhost"]
    run("git", *identity, "commit", "--no-gpg-sign", "-m", "Test", cwd=folder)
    return folder


@pytest.fixture(scope="module")
def wheel(repository, tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "build", "--outdir", folder, repository, cwd=folder)
    return next(folder.glob("*.whl"))


@pytest.fixture(scope="module")
def scripts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("venv")
    venv.create(folder, with_pip=True)
    return folder / "bin"


def test_the_wheel_holds_both_packages(repository, wheel):
    packed = {name for name in zipfile.ZipFile(wheel).namelist() if ".dist-info/" not in name}
    files = run("git", "ls-files", *PACKAGES, cwd=repository).split()
    assert packed == {name.removeprefix("book/") for name in files}


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_an_installed_copy_solves_a_problem(route, repository, wheel, scripts, tmp_path):
    source = wheel if route == "wheel" else f"git+{repository.as_uri()}"
    run(scripts / "pip", "uninstall", "--yes", "fdc-agde", cwd=tmp_path)
    run(scripts / "pip", "install", "-c", ROOT / "requirements.txt", source, cwd=tmp_path)
    run(scripts / "python", "-c", SOLVE, cwd=tmp_path)
    printed = run(scripts / "fdc", "solve", "P7", "--method", "case7", "--json", cwd=tmp_path)
    assert json.loads(printed)["feasible"]


def test_the_wheel_alone_verifies_and_ranks_a_spreadsheet(wheel, scripts, tmp_path):
    run(scripts / "pip", "uninstall", "--yes", "fdc-agde", cwd=tmp_path)
    run(scripts / "pip", "install", "-c", ROOT / "requirements.txt", wheel, cwd=tmp_path)
    report = run(scripts / "fdc", "verify", cwd=tmp_path)
    assert "agree with the published ones" in report
    assert {"agde", "fdc-agde", *RIVALS} <= set(report.split())

    rows = [(name, 1e30 * (1 + k), 1e30) for name in PAPER for k in range(25)]
    sheet = pd.DataFrame(rows, columns=["Function", "Best", "Violation"])
    sheet.to_excel(tmp_path / "hopeless.xlsx", startrow=2, index=False)
    run(scripts / "fdc", "compare", "hopeless.xlsx", "--with-published", cwd=tmp_path)
    ranks = pd.read_csv(tmp_path / "comparison" / "tables" / "ranks.csv")
    assert len(ranks) == 14  # with the paper's eleven, classic DE and the one-case reading
    assert ranks.Algorithm.iloc[-1] == "hopeless"
