"""The site's checks, the notebooks, the student edition and the PDF, on a tiny book."""

import functools
import http.server
import shutil
import threading

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbgrader.nbgraderformat import MetadataValidator
from notebook_runner import run_notebook, undefined_without_solutions
from pypdf import PdfReader
from site_inspection import page_faults, search
from tiny_book import SAMPLE, TinyBook

from booktools import handin
from booktools.browser import chromium
from booktools.pdf import print_book
from fdc_book._page_helpers.checks import BLANK, RIGHT

pytestmark = pytest.mark.tooling

ARTICLE = '<article class="bd-article">'


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    book = TinyBook(tmp_path_factory.mktemp("book"), SAMPLE)
    book.page(MPLBACKEND="Agg")  # as on many servers; the figures must still appear
    return book


@pytest.fixture
def spoil(book):
    """A function that edits the built chapter, for one test."""
    path = book.site / "book" / "chapter.html"
    original = path.read_text(encoding="utf-8")

    def spoil(old, new):
        assert old in original
        path.write_text(original.replace(old, new), encoding="utf-8")

    yield spoil
    path.write_text(original, encoding="utf-8")


def added(markup):
    return ARTICLE, ARTICLE + markup


def output(kind, text):
    return added(f'<div class="cell_output"><div class="{kind}"><pre>{text}</pre></div></div>')


FAULTS = [
    ("unrendered maths", r"\(|x_1|\)", r"\(\frac{1\)"),
    ("unrendered maths", r"\(|x_1|\)", r"\(\nosuchmacro\)"),
    ("unrendered maths", "parsnips", "$x_1$"),
    ("unrendered maths", 'src="../_static/mathjax/tex-chtml.js"', ""),
    ("unrendered markup", "parsnips", "{ref}"),
    ("broken link", *added('<a href="absent.html">a</a>')),
    ("broken link", *added('<a href="intro.html#absent">a</a>')),
    ("broken link", *added('<a href="../../../_toc.yml">a</a>')),
    ("broken image", 'src="../_images/', 'src="../_images/absent'),
    ("missing file", "book.css", "absent.css"),
    ("no alt text", 'alt="A rising line."', 'alt="../_images/a.png"'),
    ("no caption", "figcaption", "div"),
    ("overflow", *added('<p style="width:500px">wide</p>')),
    ("overflow", *added('<div style="overflow:hidden"><p style="width:500px">cut</p></div>')),
    ("control changes nothing: A dot", "oninput=", "data-unused="),
    ("control changes nothing: A line", 'type="radio"', 'type="radio" oninput="value=0"'),
    ("play changes nothing", "setInterval(", "void ("),
    ("script error", *added("<script>absent()</script>")),
    ("error output", *output("stderr", "RuntimeWarning")),
    ("progress bar", *output("stream", " 40%|####  | 2/5")),
    ("raw object", *output("text_plain", "array([1., 2.])")),
]


class TestTheSitesChecks:
    @pytest.fixture(scope="class")
    @staticmethod
    def browser():
        with chromium() as browser:
            yield browser

    def test_a_sound_page_passes(self, browser, book):
        assert page_faults(browser, book.site, "book/chapter") == []

    def test_a_missing_page_is_found(self, browser, book):
        assert page_faults(browser, book.site, "book/absent") == ["missing page: book/absent"]

    @pytest.mark.parametrize(("fault", "old", "new"), FAULTS, ids=[f[0] for f in FAULTS])
    def test_a_fault_is_found(self, browser, book, spoil, fault, old, new):
        spoil(old, new)
        faults = page_faults(browser, book.site, "book/chapter")
        assert any(found.startswith(fault) for found in faults), faults

    def test_a_request_to_a_server_is_found(self, browser, book, spoil):
        handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=book.site)
        with http.server.HTTPServer(("127.0.0.1", 0), handler) as server:
            threading.Thread(target=server.serve_forever, daemon=True).start()
            url = f"http://127.0.0.1:{server.server_port}/_static/book.css"
            spoil(*added(f'<link rel="stylesheet" href="{url}">'))
            faults = page_faults(browser, book.site, "book/chapter")
            server.shutdown()
        assert faults == [f"outside request: {url}"]

    def test_search_finds_only_words_that_are_there(self, browser, book):
        assert search(browser, book.site, "parsnips") == {"chapter"}
        assert search(browser, book.site, "turnips") == set()


def test_a_download_reads_as_plain_markdown(book):
    cells = nbformat.read(book.site / "_sources/book/chapter.ipynb", as_version=4).cells
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    for expected in [
        "# 1. A sample",
        r"Deb (2000) ranks parsnips by $|x_1|$, for \\$5. See (1.1) and “Bibliography”.",
        "A third is 0.33.",
        r"$$F = x^2 \tag{1.1}$$",
        "**Fig. 1.1** A line of slope $a$.",
        "**Exercise 1.1 (Counting)**",
        "- K. Deb. An efficient constraint handling method",
    ]:
        assert expected in prose
    figure = next(cell for cell in cells if "plt.show()" in cell.source)
    assert figure.metadata.jupyter.source_hidden
    assert "image/png" in figure.outputs[0].data
    (folded,) = [cell for cell in cells if "solution" in cell.metadata.get("tags", [])]
    assert folded.cell_type == "markdown"
    assert folded.source.startswith("<details><summary>Solution</summary>\n\nUse an ab")
    assert "```python\nbeads = 2" in folded.source


def test_a_download_has_the_places_for_answers_that_a_marker_expects(book):
    def places(notebook):
        return [
            (c.id, c.cell_type, c.source) for c in notebook.cells if "nbgrader" in c.metadata
        ]

    download = nbformat.read(book.site / "_sources/book/chapter.ipynb", as_version=4)
    MetadataValidator().validate_nb(download)
    assert [place[0] for place in places(download)] == [
        "student",
        "sample-two",
        "ex-count-words",
    ]
    assert places(download) == places(handin.blank(book.chapter))
    assert download.metadata.fdc.assignment == "chapter"


def test_a_download_runs_without_the_books_tools_and_runs_no_solution(book, tmp_path):
    path = book.site / "_sources/book/chapter.ipynb"
    printed, errors = run_notebook(path, tmp_path)
    assert BLANK in printed
    assert RIGHT not in printed + path.read_text("utf-8")
    assert not errors


def test_a_solutions_title_is_not_a_link(book):
    page = BeautifulSoup((book.site / "book/chapter.html").read_text("utf-8"), "html.parser")
    (title,) = page.select(".solution > .admonition-title")
    assert title.get_text().startswith("Solution")
    assert title.find() is None  # its fold's script fails on a click on any element in it


def test_a_cell_that_needs_a_solution_is_found(book, tmp_path):
    notebook = nbformat.read(book.site / "_sources/book/chapter.ipynb", as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell("print(beads)"))
    nbformat.write(notebook, tmp_path / "a.ipynb")
    assert undefined_without_solutions(tmp_path / "a.ipynb") == ["Undefined name `beads`"]


def test_the_student_edition_holds_no_solution_anywhere(book, tmp_path):
    def files_with(site, word):
        files = [file for file in site.rglob("*") if file.is_file()]
        return {file.name for file in files if word in file.read_bytes()}

    everywhere = {"chapter.html", "chapter.md", "chapter.ipynb", "searchindex.js"}
    assert files_with(book.site, b"abacu") >= everywhere
    student = TinyBook(tmp_path, SAMPLE)
    shutil.copytree(book.root / "_build/.jupyter_cache", tmp_path / "_build/.jupyter_cache")
    assert "Counting" in student.page(FDC_EDITION="student")
    for word in (b"abacu", b"beads"):
        assert not files_with(student.site, word) & everywhere


def test_the_pdf_has_page_numbers_and_cuts_nothing_off(book, tmp_path):
    print_book(book.site, tmp_path / "book.pdf")
    pages = [page.extract_text() for page in PdfReader(tmp_path / "book.pdf").pages]
    assert "1. A sample 4" in " ".join(pages[1].split())
    assert "parsnips" in pages[3]
    assert all(str(k) in page.split() for k, page in enumerate(pages[1:], start=2))
    for word in ("10013", "terminus", "abacus"):
        assert word in "".join(pages)
    assert b"file:" not in (tmp_path / "book.pdf").read_bytes()


def test_a_table_too_wide_to_read_stops_the_pdf(book, spoil, tmp_path):
    spoil("<td>10013</td>", "<td>10013</td>" * 40)
    with pytest.raises(RuntimeError, match="too wide to print:\nchapter"):
        print_book(book.site, tmp_path / "book.pdf")
