"""Old names do what they did. `tests/project` checks that they all exist."""

import importlib
import pickle
import subprocess
import sys

import pytest

import fdc
import fdc_book

PROGRAMS = [
    "import fdc; fdc.core.agde.evolve, fdc.core.plumbing.jit.lean, fdc.methods.BestOf",
    "from fdc.core import scores; from fdc.report import claims; scores.highest",
    "import fdc.hybrid.search, fdc.report.experiments as e; fdc.hybrid.search, e.by_case",
    "from fdc.scoring import guide_scores; from fdc.teaching import baselines",
    "from fdc.report.figures import *; friedman, share_reached, FIG3",
    "from fdc import *; from fdc.teaching import *; published_runs, check, glue",
    "import fdc; fdc.problems.paper.spring.kernel, fdc.study.published.load",
]


def test_old_imports_work_first_thing_in_a_program():
    # One process forgets our modules between programs, and so loads the libraries only once.
    each_afresh = """
import sys
finders = [*sys.meta_path]
for program in sys.argv[1:]:
    exec(program, {})
    sys.meta_path[:] = finders
    for name in [name for name in sys.modules if name.startswith("fdc")]:
        del sys.modules[name]
"""
    subprocess.run([sys.executable, "-W", "error", "-c", each_afresh, *PROGRAMS], check=True)


def test_a_patch_through_an_old_name_reaches_the_code(monkeypatch):
    from fdc._utils import jit

    before = jit.noalloc, jit.inline
    with monkeypatch.context() as patch:
        patch.setattr("fdc.machinery.jit.lean", 1)
        patch.setattr("fdc.core.plumbing.jit.inline", 2)
        assert (jit.noalloc, jit.inline) == (1, 2)
    assert (jit.noalloc, jit.inline) == before


@pytest.mark.parametrize("name", ["madde", "lshade-spacma"])
def test_a_rivals_retired_loop_makes_the_same_run(name):
    rival = importlib.import_module(f"fdc.rivals.{name.replace('-', '_')}")

    def by_the_old_name(objective, rng):
        rival.run(*rival.new_search(objective, rng))

    assert fdc.solve("P7", by_the_old_name, 500).fun == fdc.solve("P7", name, 500).fun


def test_the_old_baselines_are_the_papers_eleven_alone():
    from fdc.report.compare import beside_published

    mine = fdc.run_study("P7", {"mine": "agde"}, 2, max_evals=100, progress=False)
    assert {*beside_published(mine).method} == {"mine", *fdc_book.published_runs().method}


def test_old_arguments_are_accepted():
    from fdc.study.shelf import Shelf

    heard = []
    shelf = Shelf(None, None, told=heard.append)
    fdc.run_study("P7", "agde", 2, max_evals=100, out=shelf, progress=False)
    assert (heard, len(shelf.computed)) == ([shelf], 2)


def test_old_signatures_hold():
    from fdc.ours.hybrid.point import announce
    from fdc.teaching.live.cells import Output

    heard = []
    objective = fdc.Objective(fdc.get_problem("P7"), 2, prefetch=heard.extend)
    announce(objective=objective, X=[[1, 1, 2], [1, 1, 3], [1, 1, 4]])
    assert heard == [[1, 1, 2], [1, 1, 3]]  # no more than the budget
    assert Output("so far").getvalue() == "so far"


def test_a_pickle_that_names_an_old_module_opens():
    pickled = pickle.dumps(fdc.BestOf([fdc.CASES["case7"]]), protocol=0)
    old = pickled.replace(b"fdc._solving.registry", b"fdc.methods")
    old = old.replace(b"fdc._method.cases", b"fdc.core.cases")
    assert b"fdc.methods" in old
    assert pickle.loads(old) == pickle.loads(pickled)


def test_a_name_that_never_existed_is_an_ordinary_error():
    assert not hasattr(fdc, "nothing")
    assert not hasattr(fdc.core, "nothing")
    with pytest.raises(ModuleNotFoundError, match="fdc.core.nothing"):
        importlib.import_module("fdc.core.nothing")
