"""Fetching pinned packages with npm and pip, from whichever registries they are set to use.

Each pinned file is checked against its hash, and kept in the user's cache folder or in
``FDC_BOOK_CACHE``. A machine without a network can be given the files there.
"""

import contextlib
import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

from platformdirs import user_cache_path

PATIENCE = 300  # seconds for one download


class Unavailable(Exception):
    """A pinned file cannot be had. The message says why."""


@dataclass(frozen=True)
class Pin:
    file: str
    sha256: str
    client: str  # "npm" or "pip"
    request: str  # what the client is asked for


PYODIDE = Pin(
    "pyodide-314.0.7.tgz",
    "66b7949e5a0cba2250b586d7e368bf12fb482800748d182c4618254b685ffaa0",
    "npm",
    "pyodide@314.0.7",
)
#: No final release has a wheel for the browser yet; see `fetch_numpy`.
NUMPY = Pin(
    "numpy-2.6.0rc1-cp314-cp314-pyemscripten_2026_0_wasm32.whl",
    "e716de8a724cf127b8a0accf200d13cc1f985021dfa99894085ea60c16755da8",
    "pip",
    "--platform pyemscripten_2026_0_wasm32 --python-version 3.14 numpy==2.6.0rc1",
)
REVEAL = Pin(
    "reveal.js-6.0.2.tgz",
    "2f0c20bfb02447a198a1ebe8a8c097a5437d035caa38f2820bf4ba887a3eac91",
    "npm",
    "reveal.js@6.0.2",
)
#: Only the site's tests use this one.
AXE = Pin(
    "axe-core-4.14.1.tgz",
    "e6b0ce02b84d892e2e33e403485e7f3d6c29e2be6df65daf44d89ba564139745",
    "npm",
    "axe-core@4.14.1",
)


def fetch(pin: Pin) -> Path:
    """Return the path of a pinned file, downloading it unless a sound copy is in the cache."""
    cache = _cache()
    path = cache / pin.file
    try:
        if not _sound(path, pin):
            cache.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=cache) as folder:
                _download(pin, folder)
                if not _sound(Path(folder, pin.file), pin):
                    raise Unavailable(f"{pin.client} did not give {pin.file} with its hash")
                Path(folder, pin.file).replace(path)
    except (OSError, subprocess.TimeoutExpired) as error:
        raise Unavailable(f"{pin.file} could not be put in {cache}: {error}") from error
    return path


def fetch_numpy() -> Path:
    """Return the path of NumPy for the browser.

    Its makers delete a release candidate some time after the release. A later version of the
    same series then takes the place of the pinned one, checked only against the index's hash.
    """
    try:
        return fetch(NUMPY)
    except Unavailable as error:
        options, _, version = NUMPY.request.partition("==")
        folder = _cache() / f"after-numpy-{version}"
        if not any(folder.glob("*.whl")):
            with contextlib.suppress(OSError, subprocess.TimeoutExpired, Unavailable):
                folder.mkdir(parents=True, exist_ok=True)
                _download(replace(NUMPY, request=f"{options}~={version},!={version}"), folder)
        if wheel := max(folder.glob("*.whl"), default=None):
            return wheel
        raise error


def _cache() -> Path:
    return Path(os.environ.get("FDC_BOOK_CACHE") or user_cache_path("fdc-book"))


def _sound(path: Path, pin: Pin) -> bool:
    return path.is_file() and hashlib.sha256(path.read_bytes()).hexdigest() == pin.sha256


def _download(pin: Pin, folder: str | Path) -> None:
    if pin.client == "pip":
        command = [sys.executable, "-m", "pip", "download"]
        command += ["--only-binary=:all:", "--no-deps", "--retries=1"]
    elif npm := shutil.which("npm"):
        command = [npm, "pack", "--ignore-scripts", "--fetch-retries=1"]
    else:
        raise Unavailable(f"{pin.file} is fetched by npm, which is missing: install Node.js")
    done = subprocess.run(
        [*command, *pin.request.split()],
        cwd=folder,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        timeout=PATIENCE,
    )
    if done.returncode:
        raise Unavailable(f"{pin.client} could not fetch {pin.file}:\n{done.stderr[-600:]}")
