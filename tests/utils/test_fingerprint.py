"""Hashing a reader's code never raises, and tells a library from the reader's own module."""

import importlib
import os
import subprocess
import sys

import pytest

import fdc
from fdc._utils.fingerprint import fingerprint


class Touchy:
    def __getattr__(self, name):
        raise RuntimeError(name)


@pytest.mark.filterwarnings("ignore:.*cannot be resumed")
def test_a_change_deep_in_nested_data_is_never_hidden(tmp_path):
    """Some versions of Python can hash such data, and others run out of stack."""
    held = core = [0.0]
    for _ in range(5000):
        held = [held]

    def kernel(x, c):
        value = held
        while isinstance(value, list):
            value = value[0]
        return value

    problem = fdc.Problem(kernel, [0], [1])
    for value in (1.0, 2.0):
        core[0] = value
        runs = fdc.run_study(problem, "agde", 1, max_evals=60, out=tmp_path, progress=False)
        assert runs.fun.tolist() == [value]


@pytest.mark.filterwarnings("ignore:.*cannot be resumed")
def test_what_cannot_be_hashed_still_runs_and_is_never_reused(tmp_path):
    held = Touchy()
    problem = fdc.Problem(lambda x, c: float(held is None), [0], [1])
    for out in (None, tmp_path, tmp_path):
        runs = fdc.run_study(problem, "agde", 1, max_evals=60, out=out, progress=False)
        assert runs.fun.tolist() == [0]
    assert fdc.load_runs(tmp_path).source.nunique() == 2


@pytest.mark.parametrize("folder", ["site-packages", "on-pythonpath"])
def test_a_library_is_known_by_its_version_wherever_it_is(folder, tmp_path, monkeypatch):
    home = tmp_path / folder
    (home / "library-1.dist-info").mkdir(parents=True)
    (home / "library-1.dist-info/RECORD").write_text("library.py,,\n")
    (home / "library.py").write_text("__version__ = '1'\nstate = (k for k in [])")
    monkeypatch.syspath_prepend(home)
    library = importlib.import_module("library")
    try:
        first = fingerprint(library)
        assert fingerprint(library) == first
        library.__version__ = "2"
        assert fingerprint(library) != first
    finally:
        del sys.modules["library"]


def test_a_readers_module_beside_a_library_is_known_by_its_contents(tmp_path, monkeypatch):
    (tmp_path / "library-1.dist-info").mkdir()
    (tmp_path / "library-1.dist-info/RECORD").write_text("library/beside.py,,\n")
    (tmp_path / "beside.py").write_text("__version__ = '1'\nLEVEL = 1")
    monkeypatch.syspath_prepend(tmp_path)
    module = importlib.import_module("beside")
    first = fingerprint(module)
    module.LEVEL = 2
    assert fingerprint(module) != first


def test_a_number_too_long_to_print_has_one_fingerprint():
    assert fingerprint(10**5000) == fingerprint(10**5000) != fingerprint(10**5000 + 1)


NOTEBOOK = """
import collections, enum, functools, math, numba, numpy as np, pandas as pd
from scipy.interpolate import CubicSpline
Pair = collections.namedtuple("Pair", "a b")
class Grade(enum.Enum):
    MILD = 11
class Model:
    table, names = pd.DataFrame({"load": [12.0, 1.0]}), {"a", "b", "c13"}
    def __init__(self): self.me, self.curve = self, CubicSpline([0, 1, 2], [0, 14, 0])
    @property
    def size(self): return Pair(15, Grade.MILD)
    @staticmethod
    def rate(): return np.arange(16)[::2], np.ones(2), np.ma.masked_equal([1, 2], 17)
    def cost(self, k, x): return deep(x) + helper(k)
@functools.cache
def deep(n): return 18 if n == 0 else deep(n - 1)
helper = numba.njit(lambda k: math.sin(19 * k))
kernel = functools.partial(Model().cost, 20)
"""


def in_a_notebook(source):
    scope = {"__name__": "__main__"}
    exec(source, scope)
    return fingerprint(scope["kernel"])


@pytest.mark.parametrize("number", range(11, 21))
def test_an_edit_is_seen_through_every_kind_of_object(number):
    edited = NOTEBOOK.replace(str(number), "99")
    assert in_a_notebook(NOTEBOOK) == in_a_notebook(NOTEBOOK) != in_a_notebook(edited)


def test_another_process_finds_the_same_fingerprint():
    code = f"{NOTEBOOK}\nfrom {fingerprint.__module__} import *\nprint(fingerprint(kernel))"
    marks = {
        subprocess.check_output(
            [sys.executable, "-c", code], env={**os.environ, "PYTHONHASHSEED": seed}
        )
        for seed in "12"
    }
    assert len(marks) == 1


def test_a_dataclass_kernel_has_one_fingerprint():
    source = (
        "from dataclasses import dataclass\n"
        "@dataclass\n"
        "class Kernel:\n"
        "    weight: float\n"
        "    def __call__(self, x, c): return self.weight * x[0]\n"
    )

    def of(weight):
        scope = {"__name__": "__main__"}
        exec(source, scope)
        return fingerprint(scope["Kernel"](weight))

    assert of(1.0) == of(1.0) != of(2.0)


def test_a_cached_property_counts_by_its_code():
    def of(value):
        source = f"class A:\n  @functools.cached_property\n  def n(self): return {value}"
        exec(f"import functools\n{source}", scope := {"__name__": "__main__"})
        return fingerprint(scope["A"]())

    assert of(20) == of(20) != of(21)
