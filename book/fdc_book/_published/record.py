"""A record of the software and the machine behind a set of results."""

import hashlib
import math
import os
import platform
from importlib.metadata import version

import numpy as np
from llvmlite.binding import get_host_cpu_name
from numpy.typing import ArrayLike
from scipy import linalg

from fdc import __version__
from fdc._utils.sources import source_hash

LIBRARIES = ("numpy", "numba", "llvmlite", "scipy", "pandas", "matplotlib", "seaborn")


def environment() -> dict[str, str]:
    """Return the versions in use, a hash of this package's source, and the platform."""
    return {
        "fdc-agde": __version__,
        "fdc source hash": source_hash(""),
        "python": platform.python_version(),
        **{name: version(name) for name in LIBRARIES},
        "platform": f"{platform.system()} {platform.machine()}",
        "cores": str(os.cpu_count()),
    }


def arithmetic() -> dict[str, str]:
    """Identify what can change the last bit of a result, by trying it on fixed numbers."""
    x = np.arange(1, 20_001) / 1013
    functions = [getattr(math, f) for f in ("exp", "log", "sin", "cos", "tan", "acos", "pow")]
    arguments = ([x], [x], [x], [x], [x], [x / 20], [x, x[::-1] / 7])
    values = [list(map(f, *given)) for f, given in zip(functions, arguments, strict=True)]
    matrix = (x[:900] * x[:900] % 1).reshape(30, 30)
    square = matrix @ matrix.T + np.eye(30)
    results = square, linalg.eigh(square)[1], linalg.solve(square, x[:30]), np.exp(x)
    versions = [f"{name} {version(name)}" for name in ("numpy", "scipy", "numba")]
    return {
        "maths library": _digest(values),
        "matrix routines": _digest(*results),
        "processor": f"{platform.machine()} {get_host_cpu_name()}",
        "libraries": ", ".join(versions),
    }


def _digest(*arrays: ArrayLike) -> str:
    return hashlib.sha256(b"".join(np.asarray(a).tobytes() for a in arrays)).hexdigest()[:16]
