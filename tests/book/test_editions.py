"""The site's checks, the notebooks, the student edition and the PDF, on a tiny book."""

import fnmatch
import shutil
import uuid

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbgrader.nbgraderformat import MetadataValidator
from notebook_runner import run_notebook, undefined_without_solutions
from pypdf import PdfReader
from served_site import serving
from site_inspection import Inspector
from tiny_book import SAMPLE, TinyBook

from booktools import handin
from booktools.browser import chromium
from booktools.pdf import print_book
from fdc_book._page_helpers.checks import BLANK, RIGHT

pytestmark = pytest.mark.tooling

ARTICLE = '<article class="bd-article">'
SHRINKING = "<style>.fdc-wide table { zoom: 0.2 }</style>"  # a wide table then fits, and so on


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    book = TinyBook(tmp_path_factory.mktemp("book"), SAMPLE)
    book.page(MPLBACKEND="Agg")  # as on many servers; the figures must still appear
    (book.site / "book" / "start.html").touch()  # to which an exercise links
    return book


@pytest.fixture
def spoil(book):
    """A function that edits the built chapter for one test, and returns the page to visit."""
    path = book.site / "book" / "chapter.html"
    original = path.read_text(encoding="utf-8")

    def spoil(*edits):
        text = original
        for old, new in edits:
            assert old in text
            text = text.replace(old, new)
        copy = path.with_stem(uuid.uuid4().hex)  # the browser has the original in its cache
        for file in (path, copy):
            file.write_text(text, encoding="utf-8")
        return f"book/{copy.stem}"

    before = set(path.parent.iterdir())
    yield spoil
    path.write_text(original, encoding="utf-8")
    for copy in set(path.parent.iterdir()) - before:
        copy.unlink()


def added(markup):
    return ARTICLE, ARTICLE + markup


def output(kind, text):
    return added(f'<div class="cell_output"><div class="{kind}"><pre>{text}</pre></div></div>')


# The start of each fault's report, and an edit that causes it. One visit must find them all.
FAULTS = [
    (r"unrendered maths: \(\frac", *added(r'<p class="math">\(\frac{1\)</p>')),
    ("faulty maths", r"\(|x_1|\)", r"\(\nosuchmacro\)"),
    ("unrendered maths: $x_1$", *added("<p>$x_1$</p>")),
    ("unrendered markup", "parsnips", "{ref}"),
    ("broken link: */absent.html", *added('<a href="absent.html">a</a>')),
    ("broken link: *#absent", *added('<a href="intro.html#absent">a</a>')),
    ("broken link: *_toc.yml", *added('<a href="../../../_toc.yml">a</a>')),
    ("broken image", 'src="../_images/', 'src="../_images/absent'),
    ("missing file: *absent.css", "print.css", "absent.css"),
    ("no alt text", 'alt="A rising line."', 'alt="../_images/a.png"'),
    ("no caption", "figcaption", "div"),
    ("overflow: wide", *added('<p style="width:500px">wide</p>')),
    (
        "overflow: cut",
        *added('<div style="overflow:hidden"><p style="width:500px">cut</p></div>'),
    ),
    ("broken number: 4.6e-15", *added('<p style="width:1px">4.6e-15</p>')),
    (
        "it covers its links",
        *added("<style>.fdc-files { margin-top: -1em !important }</style>"),
    ),
    ("control changes nothing: A line", 'type="radio"', 'type="radio" oninput="value=0"'),
    ("play changes nothing", "setInterval(", "void ("),
    ("script error", *added("<script>absent()</script>")),
    ("error output", *output("stderr", "RuntimeWarning")),
    ("progress bar", *output("stream", " 40%|####  | 2/5")),
    ("raw object", *output("text_plain", "array([1., 2.])")),
    ("light: button-name", *added("<button></button>")),
    ("dark: color-contrast", *added('<p style="color: #222">Too dark for the dark</p>')),
    ("light: color-contrast", *added('<p style="color: #ddd">Too pale for the light</p>')),
]
# These would hide some of the faults above.
OTHER_FAULTS = [
    ("unrendered maths", 'src="../_static/mathjax/tex-chtml.js"', ""),
    ("control changes nothing: A dot", "oninput=", "data-unused="),
    ("the page does not come to rest", *added(SHRINKING)),
    ("its mark changes its size", *added(SHRINKING)),
]
SILENT = [("cut without a word", "access.js", "documentation_options.js")]


class TestTheSitesChecks:
    @pytest.fixture(scope="class")
    @staticmethod
    def inspector(book):
        with chromium() as browser, serving(book.site) as address:
            yield Inspector(browser, book.site, address.removesuffix("book"))

    def test_a_sound_page_passes(self, inspector):
        assert inspector.page_faults("book/chapter") == []

    def test_a_missing_page_is_found(self, inspector):
        assert inspector.page_faults("book/absent") == ["missing page: book/absent"]

    @pytest.mark.parametrize(
        "faults", [FAULTS, OTHER_FAULTS, SILENT], ids=["most", "others", "silent"]
    )
    def test_each_fault_is_found(self, inspector, spoil, faults):
        found = inspector.page_faults(spoil(*(edit for _, *edit in faults)))
        missed = [fault for fault, *_ in faults if not fnmatch.filter(found, f"{fault}*")]
        assert not missed, found

    def test_a_request_to_another_server_is_found(self, inspector, book, spoil):
        with serving(book.site) as address:
            url = f"{address.removesuffix('book')}_static/book.css"
            page = spoil(added(f'<link rel="stylesheet" href="{url}">'))
            assert inspector.page_faults(page) == [f"outside request: {url}"]

    def test_search_finds_only_words_that_are_there(self, inspector):
        assert [link.split("#")[0] for link in inspector.search("parsnips")] == [
            "book/chapter.html"
        ]
        assert inspector.search("turnips") == []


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
    spoil(("<td>10013</td>", "<td>10013</td>" * 40))
    with pytest.raises(RuntimeError, match="too wide to print:\nchapter"):
        print_book(book.site, tmp_path / "book.pdf")
