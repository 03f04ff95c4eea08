"""The project's tasks, on any system: ``python tasks.py quick`` is ``make quick``.

Each task makes the environment in .venv if it is missing. Settings follow as NAME=VALUE, as in
``python tasks.py book RUNS=3``. This file needs nothing but Python itself.
"""

import hashlib
import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV, BUILD = ROOT / ".venv", ROOT / "_build"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = BIN / ("python.exe" if os.name == "nt" else "python")
SITE = BUILD / "html"

TASKS: dict[str, Callable[[], None]] = {}


def task(function: Callable[[], None]) -> Callable[[], None]:
    """Offer a function as a task, which runs at most once."""
    once = TASKS[function.__name__.replace("_", "-")] = cache(function)
    return once


def run(*command: object, **variables: str) -> None:
    """Run a command in the project's folder, where it can import the book's tools."""
    paths = filter(None, [str(ROOT / "book" / "_ext"), os.environ.get("PYTHONPATH")])
    ours = {"PYTHONPATH": os.pathsep.join(paths), "PYTHONUTF8": "1", "PYTHONUNBUFFERED": "1"}
    environment = {**os.environ, **ours, **variables}
    subprocess.run([str(word) for word in command], cwd=ROOT, env=environment, check=True)


def module(*command: object, **variables: str) -> None:
    """Run a module in the project's environment."""
    setup()
    run(PYTHON, "-m", *command, **variables)


def remove(*folders: Path) -> None:
    for folder in filter(Path.exists, folders):
        shutil.rmtree(folder)


@task
def help() -> None:
    """List the tasks"""
    for name, function in TASKS.items():
        print(f"{name:<18}{function.__doc__}")


@task
def setup() -> None:
    """Make the environment, with the pinned versions"""
    ready = VENV / ".ready"
    wanted = b"".join((ROOT / f).read_bytes() for f in ("requirements.txt", "pyproject.toml"))
    stamp = hashlib.sha256(wanted + os.fsencode(ROOT)).hexdigest()
    found = version_in_venv()
    if found and ready.exists() and ready.read_text() == stamp:
        return
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(
            "Python 3.11 or later is needed: run tasks.py with one, or give make PYTHON=..."
        )
    # An environment that once worked may hold a reader's own packages, so it is kept.
    afresh = not found or not (ready.exists() or found == str(sys.version_info[:2]))
    print(f"{'Making' if afresh else 'Updating'} .venv; this takes a few minutes.", flush=True)
    try:
        if afresh:
            run(sys.executable, "-m", "venv", "--clear", VENV)
        else:
            ready.write_text("")  # not in use until the update has worked
        run(PYTHON, "-m", "pip", "install", "--quiet", "-r", "requirements.txt")
        run(PYTHON, "-m", "pip", "install", "--quiet", "--no-build-isolation", "-e", ".")
    except BaseException:
        if afresh:
            remove(VENV)
        raise
    ready.write_text(stamp)


def version_in_venv() -> str:
    """Return the version of the environment's Python, or nothing if it does not start."""
    try:
        code = "import sys; print(sys.version_info[:2])"
        return subprocess.check_output([str(PYTHON), "-c", code], text=True).strip()
    except (OSError, subprocess.CalledProcessError):
        return ""


def build(*options: object, published: str = "1", **variables: str) -> None:
    variables.setdefault("FDC_PUBLISHED", os.environ.get("FDC_PUBLISHED") or published)
    if runs := os.environ.get("RUNS"):
        variables["FDC_RUNS"] = runs
    setup()
    if runs or variables["FDC_PUBLISHED"] == "0":  # there may be runs to compute
        pace = "0.2" if sys.stderr.isatty() else "30"  # a log keeps every redrawing of a bar
        module("booktools.studies", TQDM_MININTERVAL=pace, TQDM_MAXINTERVAL="30", **variables)
    flags = "--all", "-n", "-W", "--keep-going"
    run(BIN / "jupyter-book", "build", ".", *flags, *options, **variables)


@task
def quick() -> None:
    """Build the website in _build/html, running every chapter on the published runs"""
    build(FDC_PUBLISHED="1")


@task
def book() -> None:
    """Build the same website, computing every run afresh; RUNS=3 gives a preview"""
    build(published="0")


def site() -> None:
    """Make a quick build, unless there is a site that is newer than all its sources."""
    done = SITE / "searchindex.js"
    sources = (f for p in ("_*.yml", "book/**/*.*", "fdc/**/*.py") for f in ROOT.glob(p))
    edited = max(file.stat().st_mtime for file in sources if file.suffix != ".pyc")
    if not done.exists() or done.stat().st_mtime < edited:
        quick()


@task
def student() -> None:
    """Build the site and notebooks without solutions, in _build/student"""
    build("--path-output", BUILD / ".student", FDC_EDITION="student")
    out = BUILD / "student"
    remove(out)
    shutil.copytree(BUILD / ".student" / "_build" / "html", out / "html")
    unpack(out / "html", out / "notebooks")


def unpack(site: Path, folder: Path) -> None:
    """Copy a site's notebooks and wheel. A file that is there may hold work, so it stays."""
    folder.mkdir(parents=True, exist_ok=True)
    for file in [*site.glob("_sources/book/*.ipynb"), *site.glob("downloads/*.whl")]:
        if file.suffix == ".whl" or not (folder / file.name).exists():
            shutil.copy(file, folder)


def for_class(name: str) -> None:
    paths = os.pathsep.join([str(ROOT / "book"), str(ROOT / "book" / "_ext")])
    module("course", name, PYTHONPATH=paths)


@task
def homework() -> None:
    """Write the homework and its keys in class/, for the students in class/students.csv"""
    for_class("homework")


@task
def marks() -> None:
    """Mark the notebooks in class/handins, or in HANDINS=FOLDER; this runs students' code"""
    for_class("marks")


@task
def formgrader() -> None:
    """Open nbgrader's page for marking written answers by hand"""
    for_class("formgrader")


@task
def pdf() -> None:
    """Print the whole book to _build/fdc-agde.pdf"""
    chromium()
    site()
    module("booktools.pdf", SITE, BUILD / "fdc-agde.pdf")


@task
def lab() -> None:
    """Open the chapters in JupyterLab; makes a quick build first if there is no site"""
    if not (SITE / "searchindex.js").exists():
        quick()
    unpack(SITE, ROOT / "notebooks")
    options = shlex.split(os.environ.get("LAB_OPTIONS", ""), posix=os.name != "nt")
    module("jupyterlab", "notebooks", *options, FDC_STORE=str(store()))


def store() -> Path:
    return Path(ROOT, os.environ.get("FDC_STORE") or BUILD / "runs")


@task
def verify() -> None:
    """Make any published runs that the build has not made, and compare them all"""
    module("fdc", "verify", "--full", "--store", store())


@task
def reference() -> None:
    """Compute and publish the runs that are new or out of date, and build the website"""
    module("fdc", "publish", "--store", store())
    module("fdc_book.replication.measurements")
    quick()


@task
def second_seed() -> None:
    """Judge the claims again on another seed, and record the verdicts for the book"""
    record = ROOT / "book" / "fdc_book" / "_published" / "data" / "second-seed.csv"
    module("fdc", "verify", "--seed", 1, "--record", record, "--store", store())


def pytest(*options: object) -> None:
    module("pytest", "--numprocesses", "logical", "--maxprocesses", "4", *options)


@task
def test() -> None:
    """Run the tests and the docstrings' examples"""
    pytest("--dist", "worksteal")


@task
def lint() -> None:
    """Check style and types, in the chapters' cells too"""
    module("ruff", "check", ".")
    module("ruff", "format", "--check", ".")
    module("booktools.cells", *sorted(ROOT.glob("book/*.md")))
    module("mypy")


@task
def format() -> None:
    """Format the code and the chapters' cells"""
    module("ruff", "format", ".")
    module("booktools.cells", "--fix", *sorted(ROOT.glob("book/*.md")))


@task
def check_site() -> None:
    """Check every page in Chromium, and run the downloaded notebooks"""
    chromium()
    site()
    pytest("--dist", "loadfile", "-m", "site", "tests")


@task
def check_tooling() -> None:
    """Test the build, the site's checks and the packaging"""
    chromium()
    pytest("--dist", "loadfile", "--no-loadscope-reorder", "-m", "tooling", "tests")


@task
def bench() -> None:
    """Measure speed against pygmo, SciPy and pymoo"""
    module("pip", "install", "--quiet", "-c", "requirements.txt", "-e", ".[bench]")
    module("benchmarks")


@task
def notebooks_branch() -> None:
    """Put the built site's notebooks in the git branch that Colab and Binder open"""
    module("booktools.branch", os.environ.get("SITE") or SITE)


@task
def chromium() -> None:
    """Find Chromium or Chrome, or install it where that needs no password"""
    setup()
    try:
        module("booktools.browser")
    except subprocess.CalledProcessError:
        if not (shutil.which("apt-get") and os.geteuid() == 0):
            raise
        run("apt-get", "update", "-qq")
        packages = "chromium", "fonts-dejavu-core"
        run("apt-get", "install", "-y", "-qq", *packages, DEBIAN_FRONTEND="noninteractive")


@task
def clean() -> None:
    """Remove all that was built, and the stored runs; .venv, notebooks/ and class/ stay"""
    caches = ".mypy_cache", ".pytest_cache", ".ruff_cache"
    remove(BUILD, *(ROOT / name for name in ("build", "dist", *caches)))


def main(words: list[str]) -> None:
    names = [word for word in words if "=" not in word]
    os.environ.update(word.partition("=")[::2] for word in words if "=" in word)
    for name in names:
        if name not in TASKS:
            sys.exit(f"There is no task {name!r}. The tasks are {', '.join(TASKS)}.")
    try:
        for name in names or ["help"]:
            TASKS[name]()
    except subprocess.CalledProcessError as error:
        sys.exit(f"Stopped, because this failed: {shlex.join(error.cmd)}")
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main(sys.argv[1:])
