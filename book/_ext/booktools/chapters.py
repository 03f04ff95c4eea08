"""Executing the chapters side by side, into the cache from which MyST-NB then reads them.

We note which of the project's files each chapter opens. It runs again when one of those
changes, so an edit to one chapter's figures leaves the others alone.
"""

import hashlib
import json
import multiprocessing
import sysconfig
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from multiprocessing.pool import ThreadPool
from pathlib import Path
from typing import Any

from jupyter_cache import get_cache
from jupyter_cache.base import CacheBundleIn
from myst_nb.core.read import create_nb_reader
from nbclient import NotebookClient
from nbformat import NotebookNode, v4
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.errors import SphinxError

from booktools.execution import GARBAGE
from booktools.kernels import kernel_managers
from fdc._study.workers import usable_cores

REPORT_EVERY = 30  # seconds
_WATCH = f"""
__import__("gc").set_threshold({GARBAGE})

def _watch(opened):
    def note(event, args):
        if event == "open" and isinstance(args[0], (str, __import__("os").PathLike)):
            opened.add(str(args[0]))

    __import__("sys").addaudithook(note)
    return opened

_opened = _watch(set())
for _module in list(__import__("sys").modules.values()):  # those from before it was forked
    _opened.add(str(getattr(_module, "__dict__", {{}}).get("__file__")))
"""
_TELL = """
print(__import__("json").dumps(sorted(_opened)))
__import__("gc").freeze()  # the kernel is about to end, and need not tidy its memory
"""


class ChapterError(SphinxError):
    category = "A chapter failed"


@dataclass
class Chapter:
    """A chapter's notebook, and how far it has run."""

    path: Path
    notebook: NotebookNode
    cells_begun: int = 0
    seconds: float = 0.0
    opened: list[str] = field(default_factory=list)
    error: Exception | None = None

    def execute(self, manager: Callable[..., Any]) -> "Chapter":
        cells, start = self.notebook.cells, time.monotonic()
        first, last = v4.new_code_cell(_WATCH), v4.new_code_cell(_TELL)
        self.notebook.cells = [first, *cells, last]
        try:
            NotebookClient(
                self.notebook,
                km=manager(kernel_name=self.notebook.metadata.kernelspec.name),
                timeout=None,
                startup_timeout=3600,
                iopub_timeout=3600,
                record_timing=False,
                extra_arguments=["--log-level=ERROR", "--HistoryManager.enabled=False"],
                resources={"metadata": {"path": str(self.path.parent)}},
                on_cell_start=lambda cell, cell_index: setattr(self, "cells_begun", cell_index),
            ).execute(cleanup_kc=True)
            told = [out.text for out in last.outputs if out.get("name") == "stdout"]
            self.opened = json.loads("".join(told))
        except Exception as error:
            self.error = error
        self.notebook.cells, self.seconds = cells, time.monotonic() - start
        return self

    def inputs(self, root: Path) -> dict[str, str]:
        """Return a digest of each file of the project that the chapter read."""
        libraries = sysconfig.get_path("stdlib"), sysconfig.get_path("purelib")
        names = (name for name in self.opened if not name.startswith(libraries))
        files = {_source((self.path.parent / name).absolute()) for name in names}
        code = "\n".join(c.source for c in self.notebook.cells if c.cell_type == "code")
        if "subprocess" in code or "\n!" in f"\n{code}":  # we cannot see what those read
            for package in ("fdc", "book/fdc_book"):
                files |= {*(root / package).resolve().rglob("*.py")}
        ours = [top for top in root.glob("[!._]*") if not (top / "pyvenv.cfg").exists()]
        tops = {top.name: top.resolve() for top in ours}
        return {
            Path(name, file.relative_to(top)).as_posix(): _digest(file)
            for name, top in tops.items()
            for file in files
            if file.is_relative_to(top)
        }


def _source(file: Path) -> Path:
    if file.parent.name == "__pycache__":
        file = file.parents[1] / f"{file.name.partition('.')[0]}.py"
    return file.resolve()


def _digest(file: Path) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest() if file.is_file() else ""


def _stale(env: BuildEnvironment, cache: Any, root: Path) -> list[Chapter]:
    chapters = []
    for page in sorted(env.found_docs):
        path = Path(env.doc2path(page))
        text = path.read_text("utf-8")
        configs = env.myst_config, env.mystnb_config  # type: ignore[attr-defined]
        if (reader := create_nb_reader(str(path), *configs, text)) is None:
            continue
        notebook = reader.read(text)
        try:
            inputs = cache.match_cache_notebook(notebook).data["inputs"]
            if all(_digest(root / name) == digest for name, digest in inputs.items()):
                continue
        except KeyError:
            pass
        chapters.append(Chapter(path, notebook))
    return chapters


def execute_chapters(app: Sphinx, env: BuildEnvironment, _: list[str]) -> None:
    """Run every chapter whose outputs are missing or old, and say how far we have got."""
    root, cache = Path(app.srcdir).resolve(), get_cache(app.config.nb_execution_cache_path)
    chapters = _stale(env, cache, root)
    left, total = list(chapters), len(chapters)
    print(f"Chapters to run: {total}", flush=True)
    if not chapters:
        return
    with kernel_managers() as manager, ThreadPool(min(usable_cores(), 4)) as pool:
        ended = pool.imap_unordered(lambda chapter: chapter.execute(manager), chapters)
        while left:
            try:
                chapter = ended.next(REPORT_EVERY)
            except multiprocessing.TimeoutError:
                print(f"  still running: {_progress(left)}", flush=True)
                continue
            left.remove(chapter)
            outcome = "FAILED" if chapter.error else f"took {chapter.seconds:.0f} s"
            print(f"[{total - len(left)}/{total}] {chapter.path.stem} {outcome}", flush=True)
            if chapter.error is None:
                data = {"execution_seconds": chapter.seconds, "inputs": chapter.inputs(root)}
                bundle = CacheBundleIn(chapter.notebook, str(chapter.path), data=data)
                cache.cache_notebook_bundle(bundle, check_validity=False, overwrite=True)
    if failed := [f"{c.path.name}: {c.error}" for c in chapters if c.error]:
        raise ChapterError("\n\n".join(failed))


def _progress(chapters: list[Chapter]) -> str:
    return ", ".join(
        f"{c.path.stem} (cell {c.cells_begun} of {len(c.notebook.cells) - 1})"
        for c in chapters
        if c.cells_begun
    )


def connect(app: Sphinx) -> None:
    app.connect("env-before-read-docs", execute_chapters)
