"""The released names, flags, checks and pages, on which readers' programs and links rest."""

import os
import shutil
import site
import subprocess
import sys
from pathlib import Path

import pytest
import released_names
import yaml

import fdc
import fdc_book

ROOT = Path(__file__).resolve().parents[2]
PAGES = """
api article assembly bibliography building cases causes compare comparison compiled
constraint-matrix constraint-term constraints controls discrepancies distances dynamic
evolution family field-guide further-reading glossary held-out held-out-problems hybrid intro
lecturers notation own-optimiser own-problem paper-index penalty playground problems projects
readings replication reproducibility results rival-details rivals scores speed start
statistics stored-runs studies table6
"""


def test_the_installed_wheel_has_every_released_name(tmp_path):
    source, installed = tmp_path / "source", tmp_path / "installed"
    for package in ("fdc", "book/fdc_book"):
        strays = shutil.ignore_patterns("__pycache__")
        shutil.copytree(ROOT / package, source / package, ignore=strays)
    for file in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / file, source)
    offline = ["--no-deps", "--no-index", "--no-build-isolation", "--no-compile"]
    install = [sys.executable, "-m", "pip", "install", *offline, "--target", installed, source]
    subprocess.run(install, check=True)
    # With -S, Python does not follow the editable install back to the checkout.
    path = os.pathsep.join([str(installed), *site.getsitepackages()])
    check = [sys.executable, "-S", released_names.__file__, "check"]
    done = subprocess.run(check, cwd=tmp_path, env={**os.environ, "PYTHONPATH": path})
    assert done.returncode == 0, "the names that no longer hold are printed below"


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("fdc:nothing", "No module named"),
        ("fdc compare --nothing", "it is gone"),
        ("check penalty.nothing", "it is gone"),
        ("fdc:__version__(x)", "it cannot be called"),
        ("fdc:get_problem()", "missing a required argument"),
        ("fdc:get_problem(title)", "missing a required argument|unexpected keyword"),
        ("fdc:get_problem(name, *more)", "no further arguments"),
        ("fdc:minimize(bounds, fun)", "bounds has moved"),
        ("fdc:read_results(path, sheet=None)", "too many positional"),
        ("fdc:read_results(path, *, sheet='a')", "the default of sheet is None"),
    ],
)
def test_a_break_is_noticed(line, reason):
    (said,) = released_names.broken([line, "fdc:read_results(path, *, value=None)"])
    assert any(words in said for words in reason.split("|"))


def test_a_chapter_releases_what_it_imports_and_uses():
    chapter = """
```{code-cell} ipython3
:tags: [hide-input]
import numpy as np, fdc
from fdc._method import scores as s
s.highest(fdc.plain.solve(np.pi), fdc.CASES.keys())
```
"""
    used = {"fdc:", "fdc:plain", "fdc.plain:solve", "fdc:CASES"}
    private = {"fdc._method:scores", "fdc._method.scores:highest"}
    assert set(released_names.chapter_names(chapter)) == used | private


def test_a_new_public_name_comes_with_a_new_version():
    """A notebook's install cell goes by the version to tell whether it has what it needs."""
    assert f"# {fdc.__version__}\n" in released_names.LIST.read_text("utf-8")
    listed = {line.partition("(")[0] for line in released_names.listed()}
    assert {f"{p.__name__}:{name}" for p in (fdc, fdc_book) for name in p.__all__} <= listed


def test_every_released_address_still_leads_to_a_page():
    pages = {page.stem: page.read_text("utf-8") for page in ROOT.glob("book/*.md")}
    config = yaml.safe_load((ROOT / "_config.yml").read_text("utf-8"))["sphinx"]["config"]
    moved = {old.removeprefix("book/"): new for old, new in config["redirects"].items()}
    assert set(PAGES.split()) <= {*pages, *moved}
    assert not moved.keys() & pages.keys()
    for new in moved.values():
        page, _, label = new.partition("#")
        text = pages[page.removesuffix(".html")]
        assert not label or f"({label})=" in text
