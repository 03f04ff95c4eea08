"""The built book: its list of pages, and every download. Run by `make check-site`."""

import re
import zipfile
from pathlib import Path

import nbformat
import pytest
from notebook_runner import run_notebook, undefined_without_solutions
from served_site import PAGES, ROOT, SITE

from booktools import handin
from booktools.bundle import FILES
from booktools.install import FOLDER, WHEEL, install_cell
from fdc_book._page_helpers.checks import WRONG

pytestmark = pytest.mark.site

ONE_CHAPTER = "penalty"  # test_notebooks.py runs the others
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


def test_every_page_is_in_the_table_of_contents():
    assert sorted(PAGES) == sorted(page.stem for page in ROOT.glob("book/*.md"))


def test_every_study_that_asks_for_published_runs_is_one_that_was_published():
    texts = ((SITE / "book" / f"{name}.html").read_text("utf-8") for name in CHAPTERS)
    notes = [note for text in texts for note in re.findall("studies here.</b> ([^<]*)", text)]
    assert notes
    assert not [note for note in notes if "loaded from those" in note and "computed" in note]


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


@pytest.mark.parametrize("name", CHAPTERS)
def test_a_download_shows_no_wrong_answer_and_imports_none_of_the_books_tools(name):
    notebook = nbformat.read(download(name), as_version=4)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert not [out.text for out in outputs if WRONG in out.get("text", "")]
    tools = r"(?:from|import) (?:myst_nb|sphinx|booktools)\b"
    assert not re.findall(tools, "\n".join(code(notebook)))


def assert_runs(name, folder, **environment):
    printed, errors = run_notebook(download(name), folder, **environment)
    assert not errors
    assert WRONG not in printed


def test_a_download_runs_in_an_empty_folder(tmp_path):
    assert_runs(ONE_CHAPTER, tmp_path)
