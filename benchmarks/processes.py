"""What a reader waits for: starting up, compiling, a study, and the whole reproduction."""

import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

import fdc
from benchmarks.timing import python
from fdc.problems import PAPER

SHORT_SOLVE = """
import numba.core.event, fdc
with numba.core.event.install_recorder("numba:compile") as recorder:
    fdc.solve("P7", max_evals=1000)
print(len(recorder.buffer) // 2)
"""
FIRST_SOLVE = """
import sys, time, fdc
def in_python(objective, rng):
    objective(objective.lower)
fdc.solve("P7", in_python if sys.argv[1] == "in Python" else sys.argv[1], max_evals=1000)
print(time.process_time())
"""
CASES = "agde", "case7", "case3 pick=roulette"
TIME_CASES = f"""
import sys, time
sys.path.insert(0, sys.argv[1])
import fdc
def seconds(problem, method):
    start = time.process_time()
    fdc.solve(problem, method, 100_000)
    return time.process_time() - start
for method in {CASES}:
    print(sum(min(seconds(p, method) for _ in range(3)) for p in fdc.problems.PAPER))
"""


def compiling() -> Iterator[dict[str, Any]]:
    """Time a first solve with no compiled code, imports included."""
    for method in ("case7", "lshade-spacma", "madde", "gjo", "in Python"):
        with tempfile.TemporaryDirectory() as folder:
            process = python("-c", FIRST_SOLVE, method, NUMBA_CACHE_DIR=folder)
        yield {"method": method, "processor seconds": float(process.output)}


def against(checkout: Path) -> Iterator[dict[str, Any]]:
    """Time the built-in cases on the paper's problems, here and in another checkout."""
    if not (checkout / "fdc" / "__init__.py").is_file():
        raise SystemExit(f"{checkout} is not a checkout of this project: it has no fdc folder")
    roots = Path(__file__).parents[1], checkout
    turns = [[python("-c", TIME_CASES, str(r)).output.split() for r in roots] for _ in range(3)]
    here, there = np.array(turns, float).min(axis=0)
    for method, ratio in zip(CASES, here / there, strict=True):
        yield {"method": method, "time here, as a multiple of there": float(ratio)}


def _study_seconds(workers: int) -> float:
    start = time.perf_counter()
    fdc.run_study(PAPER, ["agde", "case7"], workers=workers, progress=False)
    return time.perf_counter() - start


def waits() -> Iterator[dict[str, Any]]:
    fdc.run_study(PAPER, "case7", runs=1, max_evals=100, progress=False)
    turns = [(_study_seconds(1), _study_seconds(2)) for _ in range(3)]
    one, two = map(min, zip(*turns, strict=True))
    yield {
        "work": "A study on two workers",
        "seconds": two,
        "compared with": f"{one:.3g} s on one: {one / two:.2f} times faster",
    }

    pairs = [
        (python("-c", SHORT_SOLVE), python("-c", "import numba, scipy.optimize"))
        for _ in range(9)
    ]
    solving, importing = (min(side) for side in zip(*pairs, strict=True))
    yield {
        "work": f"A second process: import and solve, {solving.output} compilations",
        "seconds": solving.seconds,
        "compared with": f"{importing.seconds:.2g} s to import Numba and `scipy.optimize`: "
        f"{solving.seconds / importing.seconds:.2f} times as long",
    }


def from_nothing() -> Iterator[dict[str, Any]]:
    with tempfile.TemporaryDirectory() as folder:
        commands = {
            "`fdc solve P7`, the first ever": (["solve", "P7"], "a"),
            "`fdc reproduce`, the first ever": (["reproduce", "--out", f"{folder}/1"], "b"),
            "`fdc reproduce`, once compiled": (["reproduce", "--out", f"{folder}/2"], "b"),
            "`fdc reproduce`, with its runs stored": (
                ["reproduce", "--out", f"{folder}/2"],
                "b",
            ),
        }
        for title, (arguments, cache) in commands.items():
            process = python("-m", "fdc", *arguments, NUMBA_CACHE_DIR=f"{folder}/{cache}")
            yield {"command": title, "seconds": process.seconds, "peak MB": process.peak_mb}
