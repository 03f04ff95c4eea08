"""The boundary between the library and the book, and the order of imports within each."""

import ast
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import pytest

from fdc._moved import MODULES, NAMES

ROOT = Path(__file__).resolve().parents[2]
PACKAGES = {"fdc": ROOT / "fdc", "fdc_book": ROOT / "book" / "fdc_book"}

# Each part of the library may import only from earlier layers.
LAYERS = [
    {"_utils", "_moved"},
    {"_evaluation"},
    {"_method", "_runs"},
    {"plain"},
    {"_guide", "problems", "_rivals", "_hybrid"},
    {"_solving"},
    {"_study", "_reader", "_minimize", "adapters"},
    {"__init__"},
    {"report", "_retired"},
    {"cli"},
    {"__main__"},
]
DEPTH = {part: k for k, layer in enumerate(LAYERS) for part in sorted(layer)}


def imports(part):
    files = [*ROOT.glob(f"fdc/{part}/**/*.py"), *ROOT.glob(f"fdc/{part}.py")]
    names = set()
    for node in (node for file in files for node in ast.walk(ast.parse(file.read_bytes()))):
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            names |= {f"{node.module}.{alias.name}" for alias in node.names}
    return names


def test_every_part_has_a_layer():
    files = PACKAGES["fdc"].rglob("*.py")
    assert {file.relative_to(PACKAGES["fdc"]).with_suffix("").parts[0] for file in files} == {
        *DEPTH
    }


@pytest.mark.parametrize("part", DEPTH)
def test_imports_run_one_way(part):
    """The compile cache rests on this: compiled code reaches only `CORE` and its own folder."""
    names = (f"{name}.".split(".") for name in imports(part))
    used = {name[1] if name[1] in DEPTH else "__init__" for name in names if name[0] == "fdc"}
    assert not {other for other in used - {part} if DEPTH[other] >= DEPTH[part]}


def test_only_the_command_and_the_old_names_know_of_the_book():
    files = PACKAGES["fdc"].rglob("*.py")
    knowing = {file.name for file in files if b"fdc_book" in file.read_bytes()}
    assert knowing == {"cli.py", "_moved.py"}


def test_the_library_works_with_no_book():
    program = """
import sys
sys.modules["fdc_book"] = None
import fdc
from fdc.report import compare, plots
runs = fdc.run_study("P7", ["agde", "case7"], 2, max_evals=200, progress=False)
plots.friedman(runs), compare.ranks(runs)
"""
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


@pytest.mark.parametrize("part", [part for part in DEPTH if DEPTH[part] < DEPTH["report"]])
def test_plotting_stays_out_of_the_method(part):
    assert not {name.split(".")[0] for name in imports(part)} & {"matplotlib", "seaborn"}


def test_each_folder_has_its_place_on_the_map():
    the_map = (ROOT / "CONTRIBUTING.md").read_text("utf-8")
    folders = [f.parent.name for top in PACKAGES.values() for f in top.glob("*/__init__.py")]
    assert [folder for folder in folders if f"`{folder}/`" not in the_map] == []


def test_the_project_itself_uses_no_old_name():
    old = re.compile(rf"\b({'|'.join(map(re.escape, [*MODULES, *NAMES]))})\b")
    files = {file for top in PACKAGES.values() for file in top.rglob("*.py")}
    files |= {*ROOT.glob("book/*.md"), *ROOT.glob("*.md"), *ROOT.glob("benchmarks/*.py")}
    using = {file.name for file in files if old.search(file.read_text("utf-8"))}
    assert using == {"_moved.py"}


def test_the_index_from_the_paper_names_code_that_exists():
    page = (ROOT / "book/readings.md").read_text("utf-8")
    names = re.findall(r"\| `([\w.]+)` \|$", page, re.MULTILINE)
    assert names
    assert all(map(pkgutil.resolve_name, names))


def test_the_api_page_documents_all_that_the_library_does_not_hide():
    import fdc

    page = (ROOT / "book/api.md").read_text("utf-8")
    documented = set(
        re.findall(r"\.\. (?:auto\w+|py:data):: ([\w.]+)\n(?! +:members: \w)", page)
    )
    paths = (file.relative_to(ROOT).with_suffix("") for file in PACKAGES["fdc"].rglob("*.py"))
    visible = {".".join(path.parts) for path in paths if "/_" not in path.as_posix()}
    visible |= {f"fdc.{name}" for name in fdc.__all__} - {*NAMES}
    assert visible - documented == set()
