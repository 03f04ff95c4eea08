"""Fetching the browser's Python, and doing without it. No test here uses the network."""

import hashlib
import io
import json
import re
import subprocess
import sys
import urllib.request
import zipfile
from pathlib import Path
from types import SimpleNamespace

import pytest
from packaging.requirements import Requirement
from sphinx.errors import ExtensionError
from tiny_book import HEADING, TinyBook

from booktools import editors, fetching, rehearsal, runtime

PIN = fetching.Pin("thing-1.tgz", hashlib.sha256(b"sound").hexdigest(), "npm", "thing@1")


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("FDC_BOOK_CACHE", str(tmp_path / "cache"))
    for address in ("FDC_SITE_URL", "CI_PAGES_URL"):
        monkeypatch.delenv(address, raising=False)
    monkeypatch.setenv("PATH", "")  # so there is no npm
    return tmp_path / "cache"


def deliver(monkeypatch, content):
    def download(pin, folder):
        Path(folder, pin.file).write_bytes(content)

    monkeypatch.setattr(fetching, "_download", download)


def test_a_download_with_another_hash_is_refused_and_not_kept(cache, monkeypatch):
    deliver(monkeypatch, b"other")
    with pytest.raises(fetching.Unavailable, match="hash"):
        fetching.fetch(PIN)
    assert not list(cache.iterdir())


def test_a_sound_copy_is_reused_and_a_damaged_one_is_replaced(cache, monkeypatch):
    deliver(monkeypatch, b"sound")
    fetching.fetch(PIN).write_bytes(b"soun")
    assert fetching.fetch(PIN).read_bytes() == b"sound"
    deliver(monkeypatch, b"other")
    assert fetching.fetch(PIN).read_bytes() == b"sound"


def test_without_npm_the_build_says_what_is_missing_but_does_not_warn(cache, monkeypatch):
    said = []
    monkeypatch.setattr(runtime.logger, "info", lambda text, why, **_: said.append(text % why))
    monkeypatch.setattr(runtime.logger, "warning", pytest.fail)
    assert runtime.ship(cache.parent / "site") is None
    assert "install Node.js" in said[0]


def test_a_site_that_is_to_be_published_fails_at_once_without_its_python(cache, monkeypatch):
    monkeypatch.setenv("FDC_SITE_URL", "https://example.org/course")
    with pytest.raises(ExtensionError, match=r"would lack its playground.*install Node\.js"):
        runtime.start(SimpleNamespace(outdir=cache.parent / "site"))


def test_a_release_takes_the_place_of_a_candidate_that_was_deleted(cache, monkeypatch):
    on_offer = ["2.5.5", "2.7.0"]

    def download(pin, folder):
        wanted = Requirement(pin.request.split()[-1]).specifier
        if not (found := list(wanted.filter(on_offer))):
            raise fetching.Unavailable(f"there is no {wanted}")
        Path(folder, f"numpy-{found[-1]}.whl").touch()

    monkeypatch.setattr(fetching, "_download", download)
    with pytest.raises(fetching.Unavailable, match=r"no ==2\.6\.0rc1"):
        fetching.fetch_numpy()
    on_offer.append("2.6.0")
    assert fetching.fetch_numpy().name == "numpy-2.6.0.whl"
    on_offer.clear()  # as on a machine with no network
    assert fetching.fetch_numpy().name == "numpy-2.6.0.whl"


def test_the_advised_server_calls_a_script_a_script_whatever_the_system_says(tmp_path):
    (tmp_path / "a.js").touch()
    as_on_windows = "import mimetypes; mimetypes.add_type('text/plain', '.js'); "
    code = as_on_windows + runtime.SERVE.replace("bind=", "port=0, bind=")
    command = [sys.executable, "-u", "-c", code]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = re.search(r"http://[\d.:]+", server.stdout.readline())[0]
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            with direct.open(f"{address}/a.js") as reply:
                assert reply.headers["Content-Type"] == "text/javascript"
        finally:
            server.terminate()


def test_the_shipped_python_is_the_packages_own():
    shipped = zipfile.ZipFile(io.BytesIO(runtime.package())).read("fdc/plain.py")
    assert shipped == (Path(__file__).parents[2] / "fdc" / "plain.py").read_bytes()


def test_an_exercise_that_needs_more_than_numpy_is_found_out():
    right = "check('scores.four_members', [1, 1.39, 2.04, 1.75])"
    cells = [
        (["import numba", "import fdc; p = fdc.get_problem('example')"], "p.dim", right),
        ([], "", f"import numba; {right}"),
        (["import fdc; runs = fdc.solve('P1')"], "runs", None),
        ([], "", "pass"),
        ([], "import subprocess, sys; subprocess.run([sys.executable, '-V'])", None),
    ]
    done = subprocess.run(
        [sys.executable, "-P", rehearsal.__file__],
        input=json.dumps(cells),
        capture_output=True,
        text=True,
        check=True,
    )
    fine, compiled, earlier_cell, unchecked, process = json.loads(done.stdout)
    assert fine is None
    assert "numba" in compiled
    assert "can be made only in a notebook" in earlier_cell
    assert unchecked == "nothing was checked"
    assert "a browser cannot do this" in process


def test_code_is_rehearsed_again_only_when_it_or_a_package_changes(tmp_path, monkeypatch):
    log = tmp_path / "log"
    sign = f"with open({str(log)!r}, 'a') as log: log.write('.')"

    def rehearse(above):
        trial = editors.Trial(None, editors.EXAMPLE, [above], f"{sign}\nlibrary.pi")
        return *editors.obstacles([trial], tmp_path / "cache"), len(log.read_text())

    assert rehearse("import numpy as library") == (None, 1)
    assert rehearse("import numpy as library") == (None, 1)
    obstacle, times = rehearse("import scipy as library")
    assert "needs a package that the page lacks" in obstacle
    assert times == 2
    (other := tmp_path / "fdc_book" / "__init__.py").parent.mkdir()
    other.write_text("EDITED = True")
    monkeypatch.setattr(editors.fdc_book, "__file__", str(other))
    assert rehearse("import numpy as library") == (None, 3)


CHAPTER = """
```{code-cell} ipython3
from fdc_book import check
```

```{playground}
```

{playground}`Race them <problem=ring&b=de>`
"""
EXERCISE = """
```{exercise} Score them
:label: ex-one
Find the scores.
```

```{code-cell} ipython3
check("scores.four_members", ...)
```

```{solution-start} ex-one
```

```{code-cell} ipython3
secret = [1, 1.39, 2.04, 1.75]
check("scores.four_members", secret)
```

```{solution-end}
```
"""


@pytest.mark.tooling
def test_a_student_edition_builds_without_the_runtime_and_keeps_its_secrets(tmp_path):
    book = TinyBook(tmp_path, HEADING + CHAPTER + EXERCISE)
    nowhere = str(book.chapter / "cache")  # no folder can be made under a file
    worked, log = book.build(FDC_BOOK_CACHE=nowhere, FDC_EDITION="student")
    assert worked, log
    assert "will not run in this copy of the site" in log
    page = (book.site / "book" / "chapter.html").read_text("utf-8")
    assert page.count("built without Python for the browser") == 2
    assert 'href="playground.html?problem=ring&amp;b=de"' in page
    assert "start.js" not in page
    files = [file for file in book.site.rglob("*chapter*") if file.is_file()]
    assert not [file for file in files if b"secret" in file.read_bytes()]
