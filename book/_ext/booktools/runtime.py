"""Putting Python in the site: Pyodide, NumPy and this package, for the pages that run code."""

import functools
import hashlib
import io
import json
import tarfile
import zipfile
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.errors import ExtensionError
from sphinx.util import logging

import fdc
import fdc_book
from booktools import addresses, codemirror
from booktools.fetching import PYODIDE, Unavailable, fetch, fetch_numpy

logger = logging.getLogger(__name__)

FOLDER = "_static/python"
DOWNLOADS = ("pyodide.asm.wasm", "python_stdlib.zip", "pyodide-lock.json")
SCRIPTS = ("pyodide.mjs", "pyodide.asm.mjs")
NOTICE = f"""\
This folder holds unchanged copies of other people's software.

{PYODIDE.request} (pyodide.*, pyodide-lock.json and python_stdlib.zip) is subject to the
Mozilla Public License 2.0, https://mozilla.org/MPL/2.0/. Its source code is at
https://github.com/pyodide/pyodide. It includes CPython, copyright the Python Software
Foundation, under the licence at https://docs.python.org/3/license.html, and code of
Emscripten, under the MIT licence.

numpy-*.whl is NumPy. Its licences are inside it.
"""
#: On Windows, `mimetypes` may be told by the registry that a script is plain text.
SERVE = (
    "import http.server as s; h = s.SimpleHTTPRequestHandler; "
    "h.extensions_map.update(dict.fromkeys(['.js', '.mjs'], 'text/javascript')); "
    "s.test(h, bind='127.0.0.1')"
)
NEEDS = (
    '<span data-if-failed="hide">That needs JavaScript and a web server. If you have the site '
    "as files, run <code>python -m http.server</code> in its top folder and open the address "
    'it prints.</span><span data-if-failed="show" hidden>Its script did not load, so reload '
    "the page. If you serve the site yourself, your server may call scripts plain text, as "
    f'Python’s can on Windows. Then serve it with <code>python -c "{SERVE}"</code>.</span>'
)


def package() -> bytes:
    """Return both packages' Python as a zip file, the same bytes for the same code."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for root in (Path(fdc.__file__).parent, Path(fdc_book.__file__).parent):
            for file in sorted(root.rglob("*.py")):
                name = file.relative_to(root.parent).as_posix()
                if "/." not in name:
                    entry = zipfile.ZipInfo(name)
                    archive.writestr(entry, file.read_bytes(), zipfile.ZIP_DEFLATED)
    return packed.getvalue()


@functools.cache
def ship(site: Path) -> dict[str, object] | None:
    """Copy the runtime into the site. Return what a page needs to load it, if it can be had."""
    try:
        pyodide, numpy = fetch(PYODIDE), fetch_numpy()
        codemirror.ship(site)
    except Unavailable as error:
        if address := addresses.site():
            raise ExtensionError(
                f"The site for {address} would lack its playground and editors: {error}"
            ) from None
        # Not a warning, which would fail the build: the book reads well without it.
        logger.info(
            "The playground and the exercises will not run in this copy of the site: %s",
            error,
            color="yellow",
        )
        return None
    files = {numpy.name: numpy.read_bytes(), "fdc.zip": package()}
    with tarfile.open(pyodide) as archive:
        for name in (*DOWNLOADS, *SCRIPTS):
            files[name] = archive.extractfile(f"package/{name}").read()  # type: ignore[union-attr]
    (site / FOLDER).mkdir(parents=True, exist_ok=True)
    for name, content in {**files, "NOTICE.txt": NOTICE.encode()}.items():
        (site / FOLDER / name).write_bytes(content)
    return {
        "numpy": numpy.name,
        "package": f"fdc.zip?v={hashlib.sha256(files['fdc.zip']).hexdigest()[:8]}",
        "bytes": sum(map(len, files.values())),
        "scriptBytes": sum(len(files[name]) for name in SCRIPTS),
    }


def offer(app: Sphinx, module: str) -> str:
    """Let the page being written load a module of ``_static/live``.

    Return what to tell the reader for as long as that module has not started.
    """
    runtime = ship(Path(app.outdir))
    if runtime is None:
        return (
            "This copy of the site was built without Python for the browser (Pyodide and "
            "NumPy). Building it again with npm, pip and a network adds them."
        )
    attributes = {"data-module": module, "data-runtime": json.dumps(runtime)}
    app.add_js_file("live/start.js", loading_method="defer", **attributes)  # type: ignore[arg-type]
    return NEEDS


def start(app: Sphinx) -> None:
    """Let a site that has an address to be published at fail before its chapters are run."""
    ship.cache_clear()
    if addresses.site():
        ship(Path(app.outdir))


def connect(app: Sphinx) -> None:
    app.connect("builder-inited", start)
    app.add_css_file("live/live.css")
