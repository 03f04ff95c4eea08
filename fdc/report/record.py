"""A record of the software and the machine behind a set of results."""

import platform
from importlib.metadata import version

from fdc import __version__
from fdc.core.plumbing.jit import source_hash
from fdc.study.workers import usable_cores

LIBRARIES = ("numpy", "numba", "llvmlite", "scipy", "pandas", "matplotlib", "seaborn")


def environment() -> dict[str, str]:
    """Return the versions in use, a hash of this package's source, and the platform."""
    return {
        "fdc-agde": __version__,
        "fdc source hash": source_hash(""),
        "python": platform.python_version(),
        **{name: version(name) for name in LIBRARIES},
        "platform": f"{platform.system()} {platform.machine()}",
        "cores": str(usable_cores()),
    }
