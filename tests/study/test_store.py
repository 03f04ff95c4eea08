import functools
import hashlib
import importlib
import json
import signal
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numba
import numpy as np
import pandas as pd
import pytest
import samples
from pandas.testing import assert_frame_equal

import fdc
from fdc._study import recipe
from fdc._utils.fingerprint import fingerprint

study = functools.partial(fdc.run_study, runs=4, max_evals=700, progress=False, history=True)


@pytest.fixture
def made(monkeypatch):
    """The runs that are computed, as opposed to read."""
    calls, run = [], recipe.run
    monkeypatch.setattr(recipe, "run", lambda *a, **k: calls.append(a) or run(*a, **k))
    return calls


def files(folder):
    return {f: f.read_bytes() for f in folder.rglob("*") if f.is_file()}


def test_stored_runs_are_reused_exactly_and_extended(tmp_path, made):
    problems = ["P1", samples.problem(name='NA, "odd"/../name')]
    first = study(problems, ["case1", "fdc-agde"], out=tmp_path)
    made.clear()
    assert_frame_equal(
        study(problems, ["case1", "fdc-agde"], out=tmp_path), first, check_exact=True
    )
    study(problems, ["case3"], max_evals=100, out=tmp_path)  # it ran inside FDC-AGDE
    assert [call[0] for call in made] == [problems[1]] * (1 + 7 + 1)  # checks of a user's code
    made.clear()
    more = study("P1", "case1", runs=6, out=tmp_path)
    assert len(made) == 2
    assert_frame_equal(more, study("P1", "case1", runs=6), check_exact=True)


def test_no_case_runs_after_the_one_that_succeeds(tmp_path, made):
    options = {"max_evals": 70_000, "until_solved": True, "runs": 8}
    runs = study("example", "fdc-agde", out=tmp_path, **options)
    alone = [recipe.run(fdc.get_problem("example"), "fdc-agde", 70_000, s) for s in runs.seed]
    needed = np.ceil(np.minimum([r.evals_to_success for r in alone], 70_000) / 10_000).sum()
    assert 8 < len(made) - len(alone) == needed < 7 * 8
    assert list(runs.evals_to_success) == [r.evals_to_success for r in alone]
    made.clear()
    assert_frame_equal(study("example", "fdc-agde", out=tmp_path, **options), runs)
    assert not made


def test_the_longest_point_is_read_back(tmp_path):
    wide = fdc.Problem(lambda x, c: x[0], [0] * 10_000, [1] * 10_000)
    runs = study(wide, "agde", runs=1, max_evals=2, out=tmp_path)
    assert fdc.load_runs(tmp_path).x[0] == runs.x[0]


def test_pandas_alone_reads_the_files(tmp_path):
    runs = study("P7", "agde", out=tmp_path)
    read = pd.concat(pd.read_csv(f) for f in sorted(tmp_path.rglob("*.csv")))
    assert set(read.format_version) == {1}
    assert read.fun.tolist() == pytest.approx(runs.fun.tolist(), rel=1e-12)
    settings = json.loads(next(tmp_path.rglob("settings.json")).read_text())
    assert (settings["max_evals"], settings["problem"]["penalty"]) == (700, 100)


def test_a_folder_of_format_version_1_opens():
    runs = fdc.load_runs(Path(__file__).with_name("stored-v1"), history=True)
    assert runs[["problem", "method", "run", "nfev"]].to_numpy().tolist() == [
        ["P7", "agde", 0, 60],
        ["P7", "agde", 1, 60],
    ]
    for row in runs.itertuples():
        assert fdc.get_problem("P7").fitness(row.x) == pytest.approx(row.fitness)
        assert (row.history_nfev[-1], row.history_violation[-1]) == (60, row.violation)


def shifted(by):
    return numba.njit(lambda x, c: samples.compiled_hyperbola(x, c) + by)


@pytest.mark.parametrize(
    "change",
    [
        {"seed": 1},
        {"max_evals": 701},
        {"problems": samples.problem(shifted(1.0), penalty=5.0)},
        {"problems": samples.problem(shifted(1.0), upper=[5, 6])},
        {"problems": samples.problem(shifted(1.0), best_known=3.0)},
        {"problems": samples.problem(shifted(2.0))},
        {"methods": {"m": fdc.CASES["case1"].replace(population=20)}},
    ],
)
@pytest.mark.filterwarnings("ignore:.*has changed since")
def test_other_settings_neither_reuse_nor_overwrite(change, tmp_path, made):
    request = {"problems": samples.problem(shifted(1.0)), "methods": {"m": "case1"}}
    study(**request, out=tmp_path)
    before = files(tmp_path)
    study(**{**request, **change}, out=tmp_path)
    assert len(made) == 8
    assert before.items() < files(tmp_path).items()
    assert fdc.load_runs(tmp_path).groupby("source").size().tolist() == [4, 4]


SOURCE = """
import numpy as np
LIMITS = {"a": np.arange(3000.0)}
from dataclasses import dataclass
from collections import namedtuple
import functools
@dataclass
class Model:
    size: tuple = namedtuple("Size", "wide high")(7, 7)
    def __mul__(self, x): return 8 + x
    def cost(self, x): return 2 * x
model = Model()
model.weight = 1
class Wrapper:
    def __call__(self): return self.shift
wrapped = functools.update_wrapper(Wrapper(), abs)
wrapped.shift = 5
def helper(x, k=3): return model.cost(x) * k
def kernel(x, c): return sum(helper(v) for v in x) + LIMITS["a"][1] + np.sin(wrapped())
"""


@pytest.mark.parametrize(
    "edit",
    [
        ("3000", "3001"),
        ("2 * x", "4 * x"),
        ("= 1", "= 2"),
        ("k=3", "k=4"),
        ("sin", "cos"),
        ("wide high", "high wide"),
        ("8 +", "9 +"),
        ("= 5", "= 6"),
    ],
)
def test_a_fingerprint_follows_all_that_a_function_uses(edit):
    def of(source):
        scope = {"__name__": "my_notebook"}
        exec(source, scope)
        return fingerprint(scope["kernel"])

    assert of(SOURCE) == of("\n# moved down\n" + SOURCE) != of(SOURCE.replace(*edit))


def test_what_cannot_be_fingerprinted_is_never_reused():
    values = (v for v in np.arange(3))
    assert fingerprint(lambda: values) != fingerprint(lambda: values)


@pytest.mark.parametrize(
    ("pattern", "damage"),
    [
        ("*.csv", lambda data: b""),
        ("*.csv", lambda data: data[:-40]),
        ("*.csv", lambda data: data.replace(b",700,", b",701,")),
        ("settings.json", lambda data: data[:9]),
    ],
)
def test_a_damaged_file_is_named_kept_and_made_again(pattern, damage, tmp_path):
    runs = study("P7", "agde", out=tmp_path)
    whole = files(tmp_path)
    file = next(tmp_path.rglob(pattern))
    file.write_bytes(damage(whole[file]))
    if pattern == "*.csv":
        with pytest.warns(UserWarning, match=file.name):
            assert len(fdc.load_runs(tmp_path)) < 4
    with pytest.warns(UserWarning, match=file.name):
        assert_frame_equal(study("P7", "agde", out=tmp_path), runs, check_exact=True)
    assert whole.items() < files(tmp_path).items()
    assert next(tmp_path.rglob("*.damaged")).read_bytes() == damage(whole[file])


def test_a_later_format_is_refused_by_name(tmp_path):
    data = b"format_version,problem\n2,P7\n"
    (tmp_path / f"runs-0000-0000-{hashlib.sha256(data).hexdigest()[:12]}.csv").write_bytes(data)
    with pytest.raises(ValueError, match="format version 2"):
        fdc.load_runs(tmp_path)


def start(code):
    command = [sys.executable, "-c", f"import fdc\n{code}"]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def test_a_killed_study_resumes_and_ends_with_the_same_numbers(tmp_path, made):
    process = start(f"fdc.run_study('P8', 'case7', runs=150, out={str(tmp_path)!r})")
    while process.poll() is None and len(list(tmp_path.rglob("*.csv"))) < 2:
        time.sleep(0.002)
    process.kill()
    process.communicate()
    kept = len(fdc.load_runs(tmp_path))
    assert 0 < kept < 150
    resumed = fdc.run_study("P8", "case7", runs=150, out=tmp_path)
    assert len(made) == 150 - kept
    assert_frame_equal(resumed, fdc.run_study("P8", "case7", runs=150), check_exact=True)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl-C to one process")
@pytest.mark.parametrize(
    "call",
    [
        "fdc.solve('P8', 'case7', n)",
        "fdc.solve('P8', 'gjo', n)",
        "fdc.solve(fdc.Problem(lambda x, c: 0.0, [0], [1]), 'agde', n)",
        "fdc.run_study('P8', 'case7', 4, max_evals=n, workers=2, progress=False)",
        "with Pool(2) as p: fdc.run_study('P8', 'case7', 4, max_evals=n, executor=p)",
        "fdc.run_study('P8', 'fdc-hybrid', 60, max_evals=n, workers=2, progress=False)",
    ],
)
def test_ctrl_c_ends_a_run_that_would_take_days(call):
    handler = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    handler += "; from concurrent.futures import ThreadPoolExecutor as Pool"
    process = start(f"{handler}\nfor n in (100, 1e13):\n {call}\n print(flush=True)")
    try:
        process.stdout.readline()
        time.sleep(0.5)
        process.send_signal(signal.SIGINT)
        errors = process.communicate(timeout=60)[1]  # ends once no worker holds the pipe
        assert "KeyboardInterrupt" in errors
        assert "Exception in" not in errors
    finally:
        process.kill()


def test_labels_are_stored_and_one_study_summarises(tmp_path):
    study(
        "P7",
        {"mine": lambda o, rng: o(o.lower), "case7": "case7", "all": "fdc-agde"},
        out=tmp_path,
    )
    methods = fdc.summarise(fdc.load_runs(tmp_path)).loc["P7"].index
    assert {*methods} == {"mine", "case7", "all", *(f"all/case{k}" for k in range(1, 8))}


@pytest.mark.filterwarnings("ignore:.*has changed since")
def test_runs_are_stored_under_the_values_that_numba_froze(tmp_path):
    scope = {"numba": numba, "__name__": "notebook", "LEVEL": 1.0}

    def level():
        problem = fdc.Problem(scope["kernel"], [0], [1])
        return study(problem, "agde", out=tmp_path).fun[0]

    definition = "kernel = numba.njit(lambda x, c: LEVEL)"
    exec(definition, scope)
    assert level() == 1
    scope["LEVEL"] = 2.0
    assert level() == 1
    exec(definition, scope)
    assert level() == 2


def test_runs_from_a_worker_with_old_code_are_not_stored(tmp_path, monkeypatch):
    (tmp_path / "edited_model.py").write_text("LEVEL = 1.0\ndef kernel(x, c): return LEVEL")
    monkeypatch.syspath_prepend(tmp_path)
    model = importlib.import_module("edited_model")
    request = fdc.Problem(model.kernel, [0], [1]), "agde"
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        study(*request, executor=pool, out=tmp_path / "runs")
        model.LEVEL = 2.0
        with pytest.warns(UserWarning, match="restart the workers"):
            study(*request, executor=pool)
        with pytest.warns(UserWarning, match="restart the workers|has changed"):
            study(*request, executor=pool, out=tmp_path / "runs")
    assert fdc.load_runs(tmp_path / "runs").fun.tolist() == [1] * 4
