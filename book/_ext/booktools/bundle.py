"""The site's downloads: the wheel, bundles of all the notebooks, and the published runs."""

import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path
from typing import Any

import nbformat
from docutils import nodes
from sphinx.application import Sphinx
from sphinx.errors import ExtensionError
from sphinx.util.docutils import ReferenceRole
from sphinx.util.osutil import relative_uri

from booktools import addresses, citing, handin
from booktools.install import FOLDER, WHEEL
from fdc._runs.columns import COLUMNS, as_text
from fdc_book._published import files as published

PAGE = "book/start"  # the page that offers them
BUNDLE = "fdc-agde-notebooks"
RUNS = "fdc-agde-runs"
EXERCISES = "fdc-agde-exercises"  # the bundle again, with no solutions
FILES = {
    "wheel": WHEEL,
    "exercises": f"{EXERCISES}.zip",
    "bundle": f"{BUNDLE}.zip",
    "runs": f"{RUNS}.zip",
    "cff": citing.FILE,
}


def build_wheel(root: Path, folder: Path) -> None:
    """Build the wheel with no network, from a copy so that no old build folder gets in."""
    with tempfile.TemporaryDirectory() as copy:
        strays = shutil.ignore_patterns("__pycache__", ".*")
        for package in ("fdc", "book/fdc_book"):
            shutil.copytree(root / package, Path(copy, package), ignore=strays)
        for name in ("pyproject.toml", "README.md", "LICENSE"):
            shutil.copy(root / name, copy)
        Path(copy, "book/fdc_book", citing.FILE).write_text(citing.with_version(root), "utf-8")
        options = "--wheel", "--no-isolation", "--outdir", str(folder.resolve())
        command = sys.executable, "-m", "build", *options
        done = subprocess.run(command, cwd=copy, capture_output=True, errors="replace")
    if done.returncode or not (folder / WHEEL).exists():
        raise ExtensionError(f"{WHEEL} was not built:\n{done.stdout}{done.stderr}")


def write_runs(file: Path, citation: Path) -> None:
    """Write the published runs as a zip file, which opens anywhere."""
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        study = published.published_runs()
        study = study.assign(x=study.x.map(as_text))
        archive.writestr(f"{RUNS}/paper-study.csv", study.to_csv(index=False))
        every = (line for lines in published.load().lines.values() for line in lines)
        settings = [name for name in published.ABOUT if name != "file"]
        archive.writestr(
            f"{RUNS}/runs.csv", published.as_csv(every, [*settings, "cell", *COLUMNS])
        )
        for other in (published.FOLDER / "record.json", citation):
            archive.write(other, f"{RUNS}/{other.name}")


def write_downloads(app: Sphinx, error: Exception | None) -> None:
    """Write each of `FILES`. Each bundle has its own copy of the wheel."""
    root, site = Path(app.srcdir), Path(app.outdir)
    if error or app.builder.format != "html" or PAGE not in app.env.found_docs:
        return
    shutil.rmtree(site / FOLDER, ignore_errors=True)
    build_wheel(root, site / FOLDER)
    (citation := site / FOLDER / citing.FILE).write_text(citing.with_version(root), "utf-8")
    write_runs(site / FOLDER / FILES["runs"], citation)
    notebooks = sorted(site.glob("_sources/**/*.ipynb"))
    with zipfile.ZipFile(site / FOLDER / FILES["bundle"], "w", zipfile.ZIP_DEFLATED) as bundle:
        for file in [site / FOLDER / WHEEL, citation, *notebooks]:
            bundle.write(file, f"{BUNDLE}/{file.name}")
    with zipfile.ZipFile(site / FOLDER / FILES["exercises"], "w", zipfile.ZIP_DEFLATED) as bare:
        for file in (site / FOLDER / WHEEL, citation):
            bare.write(file, f"{EXERCISES}/{file.name}")
        for file in notebooks:
            notebook = handin.without_solutions(nbformat.read(file, as_version=4))
            bare.writestr(f"{EXERCISES}/{file.name}", nbformat.writes(notebook))


def forget_notebooks(app: Sphinx) -> None:
    """Remove the last build's notebooks, some of whose chapters may have gone."""
    for file in Path(app.outdir).glob("_sources/**/*.ipynb"):
        file.unlink()


class Offer(ReferenceRole):
    """``{offer}`words <wheel>``` links to one of `FILES`, or to the ``repository``."""

    def run(self) -> tuple[list[nodes.Node], list[Any]]:
        if self.target == "repository":
            address = addresses.repository()
        else:
            address = relative_uri(self.env.docname, f"{FOLDER}/{FILES[self.target]}")
        words = nodes.Text(self.title)
        return [nodes.reference("", "", words, refuri=address) if address else words], []


def connect(app: Sphinx) -> None:
    app.add_role("offer", Offer())
    app.connect("builder-inited", forget_notebooks)
    app.connect("build-finished", write_downloads)
