"""The built book: every page in Chromium, and every download. Run by `make check-site`."""

import os
import re
import zipfile
from pathlib import Path

import nbformat
import pytest
from notebook_runner import run_notebook, undefined_without_solutions
from site_inspection import page_faults, search

from booktools import handin
from booktools.browser import chromium
from booktools.bundle import FILES
from booktools.install import FOLDER, WHEEL, install_cell
from fdc_book._page_helpers.checks import WRONG
from fdc_book.replication import claims

pytestmark = pytest.mark.site

ROOT = Path(__file__).resolve().parents[2]
SITE = Path(os.environ.get("FDC_SITE", ROOT / "_build" / "html"))
PAGES = re.findall(r"(?:root|file): book/(\S+)", (ROOT / "_toc.yml").read_text())
CHAPTERS = [
    name
    for name in PAGES
    if (source := ROOT / "book" / f"{name}.md").is_file()
    and "{code-cell}" in source.read_text(encoding="utf-8")
]


def download(name):
    return SITE / "_sources" / "book" / f"{name}.ipynb"


def code(notebook):
    return [cell.source.strip() for cell in notebook.cells if cell.cell_type == "code"]


class TestInChromium:
    @pytest.fixture(scope="class")
    @staticmethod
    def browser():
        with chromium() as browser:
            yield browser

    @pytest.mark.parametrize("name", PAGES)
    def test_a_page_has_no_faults(self, browser, name):
        faults = page_faults(browser, SITE, f"book/{name}")
        assert not faults, "\n".join(faults)

    @pytest.mark.parametrize(
        ("old", "new"),
        [
            ("dynamic.html", "scores.html#ch-dynamic"),
            ("dynamic.html#alg-dynamic", "scores.html#alg-dynamic"),
            ("causes.html#why-it-works", "causes.html#ch-causes"),
            ("causes.html#tab-term-switch", "more-experiments.html#tab-term-switch"),
            ("comparison.html#tab-comparison-rates", "table6.html#tab-comparison-rates"),
        ],
    )
    def test_an_old_address_leads_to_its_place(self, browser, old, new):
        folder, tab = (SITE / "book").resolve().as_uri(), browser.new_page()
        tab.goto(f"{folder}/{old}", wait_until="commit")
        tab.wait_for_url(f"{folder}/{new}")
        assert tab.locator(":target").count() == 1

    def test_a_verdict_leads_to_its_evidence_and_back(self, browser):
        folder, tab = (SITE / "book").resolve().as_uri(), browser.new_page()
        tab.goto(f"{folder}/replication.html")
        assert tab.locator(".fdc-table td a[href]").count() == len(claims.EVIDENCE)
        tab.get_by_role("link", name="Feasible sooner than AGDE").click()
        tab.wait_for_url(f"{folder}/results.html#fig-paper-3")
        tab.locator("section:has(> :target) a[href*=tab-replication]").click()
        tab.wait_for_url(f"{folder}/replication.html#tab-replication-glance")

    def test_search_works_with_no_network(self, browser):
        assert "penalty" in search(browser, SITE, "penalty")


def test_every_page_is_in_the_table_of_contents():
    assert sorted(PAGES) == sorted(page.stem for page in ROOT.glob("book/*.md"))


@pytest.mark.parametrize("name", PAGES)
def test_a_page_does_not_name_the_folder_that_built_it(name):
    assert f"{ROOT}/" not in (SITE / "book" / f"{name}.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", CHAPTERS)
def test_a_download_is_offered_and_has_the_chapters_code_in_plain_markdown(name):
    page = (SITE / "book" / f"{name}.html").read_text(encoding="utf-8")
    assert f"_sources/book/{name}.ipynb" in page
    notebook = nbformat.read(download(name), as_version=4)
    nbformat.validate(notebook)
    kept = code(handin.blank(ROOT / "book" / f"{name}.md"))
    assert code(notebook) == [install_cell().source, *kept]
    assert not re.findall(r"\b(?:glue|confirm)\(|^assert ", "\n".join(kept), re.MULTILINE)
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    assert not re.findall(r"\{[\w:]+\}`[^`]*`|```\{.*|\]\((?!http)\S+\.(?:html|ipynb)", prose)


@pytest.mark.parametrize("name", CHAPTERS)
def test_a_download_needs_nothing_from_its_solutions(name):
    assert not undefined_without_solutions(download(name))


@pytest.mark.parametrize(("bundle", "has_solutions"), [("bundle", True), ("exercises", False)])
def test_a_bundle_holds_every_chapter_and_the_wheel(bundle, has_solutions):
    archive = zipfile.ZipFile(SITE / FOLDER / FILES[bundle])
    files = {Path(name).name: name for name in archive.namelist()}
    notebooks = {download(chapter).name for chapter in CHAPTERS}
    assert set(files) == {WHEEL, FILES["cff"], *notebooks}
    assert (b"def stretched(" in archive.read(files["scores.ipynb"])) == has_solutions


@pytest.mark.parametrize("name", CHAPTERS)
def test_a_download_has_the_places_for_answers_that_a_marker_expects(name):
    def places(notebook):
        return [(c.id, c.source.strip()) for c in notebook.cells if "nbgrader" in c.metadata]

    expected = places(handin.blank(ROOT / "book" / f"{name}.md"))
    assert places(nbformat.read(download(name), as_version=4)) == expected


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    return str(tmp_path_factory.mktemp("runs"))


@pytest.mark.parametrize("name", CHAPTERS)
def test_a_download_runs_in_an_empty_folder(name, tmp_path, store):
    printed, errors = run_notebook(download(name), tmp_path, FDC_STORE=store)
    assert not errors
    assert WRONG not in printed
