"""Running the chapters, so that no old output or forgotten warning survives a rebuild."""

import atexit
import gc
import hashlib
import importlib
import os
import sys
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment

# `chapters` follows the Python in these folders file by file.
_FOR_PAGES = ("fdc/report/", "book/fdc_book/")

#: Python looks for garbage after this many new objects. Its own threshold is far lower, which
#: slows importing, compiling and Sphinx, all of which make many objects that they keep.
GARBAGE = 200_000


def fingerprint(root: Path) -> str:
    """Return a digest of what any chapter may depend on, even through another process."""
    settings = sys.version, os.environ.get("FDC_RUNS") or "25", os.environ.get("FDC_PUBLISHED")
    digest = hashlib.sha256(repr(settings).encode())
    patterns = "fdc/**/*", "book/fdc_book/**/*", "benchmarks/*.*", "requirements.txt"
    for file in filter(Path.is_file, (f for p in patterns for f in sorted(root.glob(p)))):
        name = file.relative_to(root).as_posix()
        stray = "/__pycache__/" in name or "/." in name
        if not stray and not (file.suffix == ".py" and name.startswith(_FOR_PAGES)):
            digest.update(name.encode())
            digest.update(file.read_bytes())
    return digest.hexdigest()[:12]


def share_runs(root: Path) -> None:
    """Have the studies and the chapters keep their runs in one folder."""
    # Kernels start in book/, so a relative path would name another folder.
    store = Path(os.environ.get("FDC_STORE") or root / "_build" / "runs")
    os.environ["FDC_STORE"] = str(store.resolve())


def prepare(app: Sphinx, config: Config) -> None:
    """Choose the cache of chapter outputs, and the environment that the kernels inherit."""
    root = Path(app.srcdir)
    gc.set_threshold(GARBAGE)
    config.nb_execution_cache_path = str(root / "_build" / ".jupyter_cache" / fingerprint(root))
    atexit.register(gc.freeze)  # or Python would spend seconds on garbage as it ends
    share_runs(root)
    os.environ.pop("MPLBACKEND", None)  # with any but their own, kernels show no figures
    os.environ["TQDM_DISABLE"] = os.environ["FDC_QUIET"] = "1"
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the chapters already fill the cores
    # Matplotlib reports on stderr when it first lists the fonts: let that happen here.
    importlib.import_module("matplotlib.font_manager")


def reread(app: Sphinx, env: BuildEnvironment, *_: set[str]) -> list[str]:
    """Have Sphinx read every page again, since it warns only about pages that it reads."""
    return sorted(env.found_docs)


def connect(app: Sphinx) -> None:
    app.connect("config-inited", prepare)
    app.connect("env-get-outdated", reread)
