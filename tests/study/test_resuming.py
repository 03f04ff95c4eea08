"""A study never returns a stale run, and says why when it cannot resume."""

import functools
import json
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import numba
import numpy as np
import pytest
from pandas.testing import assert_frame_equal

import fdc
from fdc._study import recipe, store

pytestmark = pytest.mark.filterwarnings("error")


def study(kernel, out=None, method="de", **more):
    problem = fdc.Problem(kernel, [-1], [1], name="bridge")
    options = {"runs": 3, "max_evals": 21, "progress": False} | more
    return fdc.run_study(problem, method, out=out, **options)


def notebook(source):
    scope = {"__name__": "__main__", "numba": numba}
    exec(source, scope)
    return scope


@pytest.fixture
def made(monkeypatch):
    calls, run = [], recipe.run
    monkeypatch.setattr(recipe, "run", lambda *a, **k: calls.append(a) or run(*a, **k))
    return calls


@pytest.mark.parametrize(("method", "parts"), [("de", 1), ("fdc-agde", 7)])
def test_a_changed_data_file_is_noticed_and_both_sets_of_runs_are_kept(
    method, parts, tmp_path, made
):
    file, out = tmp_path / "level.txt", tmp_path / "runs"
    kernel = notebook(
        f"from pathlib import Path\ndef k(x, c): return float(Path({str(file)!r}).read_text())"
    )["k"]
    file.write_text("1")
    assert study(kernel, out, method).fun.tolist() == [1] * 3
    file.write_text("2")
    with pytest.warns(UserWarning, match="on bridge cannot be resumed: .* another result"):
        assert study(kernel, out, method).fun.tolist() == [2] * 3
    for level in (1, 2):
        file.write_text(str(level))
        made.clear()
        assert study(kernel, out, method).fun.tolist() == [level] * 3
        assert len(made) == parts  # one run, as a check
    runs = fdc.load_runs(out)
    assert sorted(runs[runs.method == method].fun) == [1, 1, 1, 2, 2, 2]


def test_runs_of_a_frozen_numba_helper_are_not_reused_after_a_restart(tmp_path):
    source = "K = {}\nhelper = numba.njit(lambda: K)\ndef k(x, c): return helper()"
    stale = notebook(source.format(1.0))
    stale["helper"]()
    stale["K"] = 100.0
    assert study(stale["k"], tmp_path).fun.tolist() == [1] * 3
    with pytest.warns(UserWarning, match="another result"):
        assert study(notebook(source.format(100.0))["k"], tmp_path).fun.tolist() == [100] * 3


def test_a_kernel_with_an_import_inside_resumes(tmp_path, monkeypatch, made):
    kernel = notebook("def k(x, c):\n    import colorsys\n    return x[0]")["k"]
    for runs in (3, 5):
        monkeypatch.delitem(sys.modules, "colorsys", raising=False)
        with ThreadPoolExecutor(1) as pool:
            resumed = study(kernel, tmp_path, runs=runs, executor=pool)
    assert len(made) == 3 + 1 + 2
    assert_frame_equal(resumed, study(kernel, runs=5), check_exact=True)


def test_each_reason_for_starting_again_is_given(tmp_path, monkeypatch):
    study(lambda x, c: 1.0, tmp_path)
    with pytest.warns(
        UserWarning, match="your code, or a value that it refers to, has changed"
    ):
        study(lambda x, c: 2.0, tmp_path)
    study(lambda x, c: 2.0, tmp_path, seed=1)  # another request, which nobody expects to resume
    lock = threading.Lock()
    with pytest.warns(UserWarning, match="cannot be hashed .*lock"):
        study(lambda x, c: float(lock.locked()), tmp_path)
    built_in = functools.partial(fdc.run_study, "P7", ["de", "fdc-agde"], 1, max_evals=70)
    built_in(out=tmp_path, progress=False)
    monkeypatch.setattr(np, "__version__", "0.1")
    with pytest.warns(UserWarning, match=r"1 more\) cannot .* another version of numpy\."):
        built_in(out=tmp_path, progress=False)


def test_a_noisy_model_is_never_resumed(tmp_path):
    def noisy(x, c):
        return np.random.default_rng().random()

    first = study(noisy, tmp_path)
    with pytest.warns(UserWarning, match="random numbers of its own"):
        assert set(study(noisy, tmp_path).fun).isdisjoint(first.fun)
    settings = [json.loads(file.read_text()) for file in tmp_path.rglob("settings.json")]
    assert {each.get("edition") for each in settings} == {None, 1}


class Creeper:
    def __init__(self):
        self.steps = []

    def __call__(self, objective, rng):
        self.steps.append(0.25)
        objective([sum(self.steps)])


@pytest.mark.parametrize("wrap", [lambda o: o, lambda o: o.__call__, functools.partial])
def test_an_optimiser_object_starts_each_run_afresh(wrap):
    optimiser = Creeper()
    assert study(lambda x, c: x[0], None, wrap(optimiser)).fun.tolist() == [0.25] * 3
    assert optimiser.steps == []


def test_an_optimiser_that_cannot_be_copied_is_named():
    optimiser = Creeper()
    optimiser.lock = threading.Lock()
    with pytest.warns(UserWarning, match="Creeper cannot be copied"):
        study(lambda x, c: x[0], None, optimiser)


@pytest.mark.parametrize("label", ["mine\r", "a\r\nb", 'a\n"b",'])
def test_any_label_is_read_back(label, tmp_path):
    study(lambda x, c: x[0], tmp_path, {label: "de"})
    assert fdc.load_runs(tmp_path).method.tolist() == [label] * 3


def test_a_full_disk_names_the_folder(tmp_path, monkeypatch):
    def full(file, data):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(store, "_write_whole", full)
    with pytest.raises(OSError, match="No space left") as caught:
        study(lambda x, c: x[0], tmp_path)
    assert str(tmp_path) in str(caught.value)


class SolverError(Exception):
    def __init__(self, code, text):  # pickle would call this with one argument
        super().__init__(f"{code}: {text}")


def fragile(x, c):
    raise SolverError(7, "mesh failed")


def test_a_failure_keeps_its_words_and_names_its_run():
    with pytest.raises(SolverError) as here:
        study(fragile, runs=1)
    with (
        ProcessPoolExecutor(1, get_context("spawn")) as pool,
        pytest.raises(RuntimeError, match="SolverError: 7: mesh failed") as there,
    ):
        study(fragile, runs=1, executor=pool)
    seed = study(lambda x, c: 0.0).seed[0]
    for caught in (here, there):
        assert f"This was run 0 of de on bridge, seed={seed}." in caught.value.__notes__
