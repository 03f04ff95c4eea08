"""Running the chapters, so that no old output or forgotten warning survives a rebuild."""

import hashlib
import importlib
import os
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment


def fingerprint(root: Path) -> str:
    """Return a digest of all that a chapter's output depends on, apart from its own cells."""
    files = [*sorted((root / "fdc").rglob("*")), *sorted(root.glob("benchmarks/*.*"))]
    digest = hashlib.sha256((os.environ.get("FDC_RUNS") or "25").encode())
    for file in [*files, root / "requirements.txt", root / "CITATION.cff"]:
        if file.is_file() and "__pycache__" not in file.parts:
            digest.update(f"\0{file.relative_to(root).as_posix()}\0".encode())
            digest.update(file.read_bytes())
    return digest.hexdigest()[:12]


def prepare(app: Sphinx, config: Config) -> None:
    """Choose the cache of chapter outputs, and the environment that the kernels inherit."""
    root = Path(app.srcdir)
    config.nb_execution_cache_path = str(root / "_build" / ".jupyter_cache" / fingerprint(root))
    # Kernels start in book/, so a relative path would name another folder.
    store = Path(os.environ.get("FDC_STORE") or root / "_build" / "runs")
    os.environ["FDC_STORE"] = str(store.resolve())
    os.environ["TQDM_DISABLE"] = "1"
    # Matplotlib reports on stderr when it first lists the fonts: let that happen here.
    importlib.import_module("matplotlib.font_manager")


def reread(app: Sphinx, env: BuildEnvironment, *_: set[str]) -> list[str]:
    """Have Sphinx read every page again, since it warns only about pages that it reads."""
    return sorted(env.found_docs)


def connect(app: Sphinx) -> None:
    app.connect("config-inited", prepare)
    app.connect("env-get-outdated", reread)
