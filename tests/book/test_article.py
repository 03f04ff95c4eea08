"""The article's PDF says what its page says."""

import datetime
import re

import pytest
import typst
from bs4 import BeautifulSoup
from pypdf import PdfReader
from served_site import SITE

from booktools.article import imprint, markup, maths


def test_maths_is_translated():
    assert maths(r"\frac{x_{ij}}{\max F} \le \mathrm{D}") == 'frac( x _( i j ) , max F ) <= "D"'


def test_the_article_cites_itself():
    citation = {
        "title": "Book",
        "authors": [{"given-names": "A", "family-names": "B"}, {"name": "Others"}],
        "date-released": datetime.date(2026, 3, 4),
    }
    release, cite = imprint("Title", citation)
    assert release.endswith(", 4 March 2026")
    assert cite.startswith("A B, Others (2026). Title. In Book, version ")
    assert imprint("Title", {**citation, "doi": "10.0/x"})[1] == f"{cite} doi:10.0/x"


def test_a_sentence_stays_on_the_page_of_its_equation(tmp_path):
    page = r'<p>Before</p><p>We take</p><div class="math">\[y = 7\]</div>'
    layout = "#set page(height: 50pt, margin: 0pt)\n#v(15pt)"
    source = layout + markup(BeautifulSoup(page, "html.parser"))
    (tmp_path / "t.pdf").write_bytes(typst.compile(source.encode(), ignore_system_fonts=True))
    first, second = (sheet.extract_text() for sheet in PdfReader(tmp_path / "t.pdf").pages)
    assert first.strip() == "Before"
    assert second.startswith("We take")


def test_text_stays_text(tmp_path):
    text = '#panic("no") *a* _b_ $5 @c [d] // e'
    source = markup(BeautifulSoup(f"<p>{text}</p>", "html.parser"))
    (tmp_path / "t.pdf").write_bytes(typst.compile(source.encode(), ignore_system_fonts=True))
    assert PdfReader(tmp_path / "t.pdf").pages[0].extract_text().strip() == text


@pytest.mark.site
def test_the_pdf_has_the_pages_numbers_and_vector_figures():
    page = BeautifulSoup((SITE / "book" / "article.html").read_text("utf-8"), "html.parser")
    assert page.select('article a[href="article.pdf"]')
    pdf = PdfReader(SITE / "book" / "article.pdf")
    printed = re.sub(r"\s", "", "".join(sheet.extract_text() for sheet in pdf.pages))
    numbers = [re.sub(r"\s", "", e.get_text()) for e in page.select("p .pasted-text")]
    assert len(numbers) > 15
    assert [n for n in numbers if not n or n not in printed] == []
    assert printed.count("Fig.") >= len(page.select("article figure")) > 0
    assert len(pdf.pages) <= 9
    assert not any(sheet.images for sheet in pdf.pages)
