"""Timing on a machine that may be doing other things too."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np

import fdc

Work = Callable[[int], int]  # takes a seed, runs, and returns the evaluations it made

SEEDS = range(1, 6)
ROUNDS = 3


def microseconds(*contenders: Work) -> list[float]:
    """Return each contender's processor time for one evaluation.

    They take turns, after a run to warm up. Each seed keeps its quickest of three rounds, and
    the seeds are averaged, since the cost of a run depends on its course.
    """
    for work in contenders:
        work(0)
    times = np.empty((ROUNDS, len(SEEDS), len(contenders)))
    for turn, seed, k in np.ndindex(times.shape):
        start = time.process_time()
        evaluations = contenders[k](SEEDS[seed])
        times[turn, seed, k] = 1e6 * (time.process_time() - start) / evaluations
    return list(times.min(axis=0).mean(axis=0).tolist())


def ours(problem: fdc.Problem | str, method: Any, budget: int | None = None) -> Work:
    """Time the whole of `fdc.solve`, set-up included."""
    return lambda seed: fdc.solve(problem, method, budget, seed).nfev


class Process(NamedTuple):
    """What a finished Python process cost, and what it printed."""

    seconds: float
    peak_mb: float
    output: str


# A process inherits its parent's peak memory, so a small one starts the one that is measured.
_LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run([sys.executable, *sys.argv[1:]], check=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def python(*arguments: str, **environment: str) -> Process:
    """Run Python in a new process. Its peak memory comes from a Unix system call."""
    variables = {**os.environ, **environment}
    variables.pop("PYTHONDONTWRITEBYTECODE", None)
    command = [sys.executable, "-c", _LAUNCHER, *arguments]
    done = subprocess.run(command, env=variables, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(f"python {' '.join(arguments)} failed:\n{done.stderr}")
    *output, seconds, peak = done.stdout.split()
    bytes_per_unit = 1 if sys.platform == "darwin" else 1024
    return Process(float(seconds), int(peak) * bytes_per_unit / 1e6, " ".join(output))


def print_table(rows: Iterable[dict[str, Any]]) -> None:
    """Print rows as a Markdown table, each as soon as it is ready."""
    for k, row in enumerate(rows):
        if k == 0:
            print("| " + " | ".join(row) + " |\n" + "|---" * len(row) + "|")
        cells = (f"{v:.3g}" if isinstance(v, float) else str(v) for v in row.values())
        print("| " + " | ".join(cells) + " |", flush=True)
