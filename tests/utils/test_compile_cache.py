"""A copy of the package is edited between processes, which share one cache of compiled code."""

import json
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import fdc
from fdc.problems import CATALOGUE

PROBE = """
import json, sys, numba, numba.core.event, fdc
{before}
with numba.core.event.install_recorder("numba:compile") as recorder:
    value = {expression}
compiled = [e.data["dispatcher"].py_func.__module__ for _, e in recorder.buffer]
print(json.dumps([value, sorted(set(compiled)), list(sys.modules)]))
"""
FITNESS = "fdc.get_problem('P4').fitness([0.5, -1, 0])"
PENALTY_EDIT = "f + penalty * total", "f + 2 * penalty * total"


def probe(expression, before="", cwd=None, **variables):
    code = PROBE.format(expression=expression, before=before)
    output = subprocess.check_output(
        [sys.executable, "-c", code], cwd=cwd, env={**os.environ, **variables}
    )
    return json.loads(output)


@pytest.fixture
def copy(tmp_path, monkeypatch):
    shutil.copytree(Path(fdc.__file__).parent, tmp_path / "fdc")
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    return tmp_path


def test_a_second_process_compiles_nothing_and_imports_little():
    expected = fdc.solve("P7", max_evals=500).fun
    value, compiled, modules = probe("fdc.solve('P7', max_evals=500).fun")
    assert (value, compiled) == (expected, [])
    assert not {"pandas", "matplotlib", "fdc._rivals", "fdc._hybrid"} & {*modules}


@pytest.mark.parametrize("method", [m for m in fdc.METHODS if not m.startswith("case")])
def test_stored_code_runs_before_the_compiler_is_loaded(method):
    call = f"fdc.solve('RC27', {method!r}, 400).fun"
    expected = fdc.solve("RC27", method, 400).fun
    assert probe(call)[:2] == [expected, []]


def test_a_new_problem_compiles_only_itself():
    fdc.solve("P7", max_evals=500)
    problem = "fdc.Problem(numba.njit(lambda x, c: x[0]), [0], [1])"
    assert probe(f"fdc.solve({problem}, max_evals=500).fun")[1] == ["__main__"]


def test_an_edit_reaches_callers_in_other_files(copy):
    # f is 0.8, and the violation is 0.3 with a penalty of 100.
    assert probe(FITNESS, cwd=copy)[0] == pytest.approx(30.8)
    file = copy / "fdc/_evaluation/constraints.py"
    file.write_text(file.read_text().replace(*PENALTY_EDIT))
    assert probe(FITNESS, cwd=copy)[0] == pytest.approx(60.8)


def test_a_process_that_outlives_an_edit_leaves_nothing_wrong_behind(copy):
    before = "fdc.get_problem('P7'); open('fdc/problems/_discrete.py', 'a').write('# edit')"
    probe(FITNESS, before, cwd=copy)
    assert not list(copy.rglob("flow_sheeting*.nbi"))
    probe(FITNESS, cwd=copy)
    assert list(copy.rglob("flow_sheeting*.nbi"))


def test_the_run_is_the_same_without_the_compiler():
    quiet = "import numpy; numpy.seterr(all='ignore')"
    value = probe("fdc.solve('P9', max_evals=300).fun", quiet, NUMBA_DISABLE_JIT="1")[0]
    assert value == pytest.approx(fdc.solve("P9", max_evals=300).fun, rel=1e-9)


def test_no_problem_raises_or_warns_without_the_compiler():
    before = "import warnings, fdc.problems; warnings.simplefilter('error')"
    runs = "[fdc.solve(p, 'agde', 150).fitness for p in fdc.problems.CATALOGUE]"
    value = probe(runs, before, NUMBA_DISABLE_JIT="1")[0]
    assert value == pytest.approx([fdc.solve(p, "agde", 150).fitness for p in CATALOGUE], 1e-6)


def test_values_outside_the_box_are_the_same_without_the_compiler():
    before = "import warnings, numpy as np, fdc.problems; warnings.simplefilter('error')"
    values = """[
        np.hstack(p.evaluate(np.full(p.dim, x))).tolist()
        for p in map(fdc.get_problem, fdc.problems.CATALOGUE)
        for x in (-1e4, -1.0, 0.0, 1e4, np.inf, np.nan)
    ]"""
    compiled = np.concatenate(probe(values, before)[0])
    interpreted = np.concatenate(probe(values, before, NUMBA_DISABLE_JIT="1")[0])
    assert np.isnan(compiled).any()
    np.testing.assert_allclose(interpreted, compiled, rtol=1e-9, atol=1e-9)


def test_line_ends_and_stray_copies_leave_the_source_hash_alone(copy):
    before, expression = "from fdc._utils import sources", "sources.source_hash('')"
    original = probe(expression, before, cwd=copy)[0]
    core = copy / "fdc/_method"
    for file in core.glob("*.py"):
        file.write_bytes(file.read_bytes().replace(b"\r\n", b"\n").replace(b"\n", b"\r\n"))
    (core / ".ipynb_checkpoints").mkdir()
    for stray in (".ipynb_checkpoints/agde-checkpoint.py", "agde (1).py", "._agde.py"):
        shutil.copy(core / "agde.py", core / stray)
    assert probe(expression, before, cwd=copy)[0] == original


ROUND = "fdc.problems._discrete.nearest(2.5)", "import fdc.problems._discrete"


@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"])
def test_a_damaged_cache_heals(pattern, copy):
    probe(*ROUND, cwd=copy)
    for file in copy.rglob(pattern):
        file.write_bytes(file.read_bytes()[:20])
    assert probe(*ROUND, cwd=copy)[:2] == [3, ["fdc.problems._discrete"]]
    assert probe(*ROUND, cwd=copy)[:2] == [3, []]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no shared temporary folder")
def test_a_home_that_cannot_be_written_still_compiles_once(tmp_path):
    (tmp_path / "file").touch()
    places = {"NUMBA_CACHE_DIR": str(tmp_path / "file"), "TMPDIR": str(tmp_path)}
    assert probe(*ROUND, **places)[1]
    assert not probe(*ROUND, **places)[1]
    (private,) = tmp_path.glob("fdc-agde-*")
    private.chmod(0o777)  # others could now plant code in it
    assert probe(*ROUND, **places)[1]
    assert list(tmp_path.glob("fdc-agde-*")) == [private]


def test_of_two_processes_that_start_together_one_compiles(copy):
    slow = """
import time, fdc.problems._discrete
class Slow(numba.core.event.Listener):
    def on_start(self, event): time.sleep(2)
    def on_end(self, event): pass
numba.core.event.register("numba:compile", Slow())
"""
    with ThreadPoolExecutor(2) as pool:
        found = list(pool.map(lambda _: probe(ROUND[0], slow, cwd=copy)[:2], range(2)))
    assert sorted(found) == [[3, []], [3, ["fdc.problems._discrete"]]]


@pytest.mark.parametrize(
    ("where", "quiet", "times"),
    [
        ("sys.modules['ipykernel'] = sys", "", 1),
        ("sys.stderr.isatty = lambda: True", "", 1),
        ("sys.modules['ipykernel'] = sys", "1", 0),
        ("", "", 0),
    ],
)
def test_a_person_is_told_of_the_compiler_once(copy, where, quiet, times):
    before = f"import gc, io; sys.stderr = io.StringIO(); {ROUND[1]}; {where}"
    twice = f"{ROUND[0]}, {ROUND[0].replace('2.5', '2')}"
    expression = f"[{twice}, gc.isenabled(), sys.stderr.getvalue().count('compiling')]"
    assert probe(expression, before, cwd=copy, FDC_QUIET=quiet)[0] == [3, 2, True, times]
