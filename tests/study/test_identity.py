"""A copy of the library is edited, and the identity of its runs is taken in a new process."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import fdc
from fdc._study.cell import Cell

PROBE = """
import json, fdc
from fdc._solving.registry import get_method
from fdc._study.cell import Cell
cells = {m: Cell(fdc.get_problem("P9"), *get_method(m), 10, 0) for m in ("agde", "coa")}
%s
print(json.dumps({name: cell.identity for name, cell in cells.items()}))
"""


def identities(folder, before="", **variables):
    environment = {**os.environ, "NUMBA_DISABLE_JIT": "1", **variables}
    command = [sys.executable, "-B", "-c", PROBE % before]
    return json.loads(subprocess.check_output(command, cwd=folder, env=environment))


@pytest.fixture(scope="module")
def original():
    return identities(Path(fdc.__file__).parents[1])


@pytest.fixture
def copy(tmp_path):
    strays = shutil.ignore_patterns("__pycache__")
    return Path(shutil.copytree(Path(fdc.__file__).parent, tmp_path / "fdc", ignore=strays))


def edit(file, old, new):
    assert old in file.read_text("utf-8")
    file.write_text(file.read_text("utf-8").replace(old, new), "utf-8")


def test_it_is_the_same_with_the_compiler_on_or_off(original):
    cell = Cell(fdc.get_problem("P9"), "agde", fdc.CASES["agde"], 10, 0)
    assert list(cell.identity) == original["agde"]


def test_it_survives_comments_docstrings_and_unused_code(copy, original):
    for file in copy.rglob("*.py"):
        text = file.read_text("utf-8").replace('    """Return ', '    """Give back ')
        file.write_text(f"# A comment.\n{text}\n\ndef unused():\n    return 1\n", "utf-8")
    edit(copy / "_utils/checks.py", " must be ", " has to be ")
    assert identities(copy.parent) == original


def test_it_survives_a_move(copy, original):
    (copy / "problems/_paper/clutch_brake.py").rename(copy / "problems/brake.py")
    edit(copy / "problems/_catalogue.py", "_paper.clutch_brake", "brake")
    (copy / "_evaluation/ledger.py").rename(copy / "_method/accounts.py")
    for file in copy.rglob("*.py"):
        text = file.read_text("utf-8").replace("_evaluation.ledger", "_method.accounts")
        file.write_text(text, "utf-8")
    assert identities(copy.parent) == original


HARMLESS = {
    "a warning": ("_study/cell.py", "cannot be copied", "can't be copied"),
    "a note": ("_study/cell.py", "This was run", "It was run"),
    "a store's key": ("_study/cell.py", '"edition": number', '"issue": number'),
    "a result's message": ("_evaluation/message.py", "The best point", "The fittest point"),
    "the compile cache": ("_utils/cache.py", "previous", "before"),
    "the hasher": ("_utils/code_hash.py", "hinted", "in_hints"),
    "a user's fingerprint": ("_utils/fingerprint.py", "protocol=4", "protocol=5"),
    "the workers": ("_study/workers.py", "timeout=10", "timeout=20"),
    "the store": ("_study/store.py", "[:60]", "[:50]"),
    "a local's name": ("_solving/solver.py", "part_seed", "own_seed"),
    "a type": ("_solving/solver.py", "budget: int)", "budget: int | np.integer)"),
    "a printout": ("_solving/solver.py", "    shared = []", "    print(k)\n    shared = []"),
    "an import": ("_solving/solver.py", "import hashlib", "import hashlib\nimport os"),
    "a problem's title": ("problems/_paper/clutch_brake.py", 'title="', 'title="The '),
    "another rival": ("_rivals/gjo.py", "N = 30", "N = 31"),
}


def test_it_survives_edits_that_cannot_change_a_number(copy, original):
    for file, old, new in HARMLESS.values():
        edit(copy / file, old, new)
    assert identities(copy.parent) == original


BRAKE, BOTH = "problems/_paper/clutch_brake.py", "agde coa"


@pytest.mark.parametrize(
    ("file", "old", "new", "changed"),
    [
        ("_evaluation/success.py", "SUCCESS_TOL = 1e-8", "SUCCESS_TOL = 1e-7", BOTH),
        ("_evaluation/problem.py", "    def replace(", "    x = 1\n    def replace(", BOTH),
        ("_evaluation/constraints.py", "f + penalty", "f - penalty", BOTH),
        ("_evaluation/result.py", "r.nan_trials for", "r.nfev for", BOTH),
        ("_runs/columns.py", "np.isfinite(result", "np.isinf(result", BOTH),
        ("_solving/solver.py", ">> 1", ">> 2", BOTH),
        ("_solving/solver.py", "{case.name} #", "{case.name} no. ", BOTH),  # it makes a seed
        ("_study/recipe.py", "self.problem.name, number)", "self.problem.name, -number)", BOTH),
        ("_utils/jit.py", '"error_model": "numpy"', '"fastmath": True', BOTH),
        (BRAKE, "\nPROBLEM", "\nSPIN += 1\nPROBLEM", BOTH),
        (BRAKE, "\nPROBLEM", "\nvars().update(SPIN=1)\nPROBLEM", BOTH),
        ("_rivals/swarm.py", "range(", "range(1, ", "coa"),
    ],
)
def test_it_never_survives_an_edit_to_what_a_run_uses(copy, original, file, old, new, changed):
    edit(copy / file, old, new)
    edited = identities(copy.parent)
    assert [name for name in edited if edited[name] != original[name]] == changed.split()


def test_a_process_that_outlives_an_edit_shares_its_identity_with_no_other(copy, original):
    before = "open('fdc/_method/agde.py', 'a').write('# an edit')"
    first, second = (identities(copy.parent, before)["agde"][1] for _ in range(2))
    assert len({first, second, original["agde"][1]}) == 3


def test_a_subclass_of_a_problem_is_another_problem():
    class Shifted(fdc.Problem):
        def call(self, x, c):
            return super().call(x, c) + 1

    problem = fdc.get_problem("P9")
    cells = [
        Cell(p, "agde", fdc.CASES["agde"], 10, 0) for p in (problem, Shifted(**vars(problem)))
    ]
    assert cells[0].identity != cells[1].identity
    assert [cell.is_built_in for cell in cells] == [True, False]
