"""The decks of slides: their references, and every slide at a projector's size."""

import json
from pathlib import Path

import pytest
from pypdf import PdfReader
from served_site import serving, visitor
from tiny_book import SAMPLE, TinyBook

from booktools import slides
from booktools.browser import chromium
from booktools.fetching import Unavailable

DECKS = [f"lesson-{number:02}" for number in range(1, 13)]
SLIDE_FAULTS = Path(__file__).with_name("slide.js").read_text(encoding="utf-8")

PAGE = """<article><section>
<table id="tab-lecturers-plan"><tr><td><p><strong>1. Roots.</strong> Why dig?</p></td>
<td><a href="#ex-dig">1.1</a></td></tr></table>
<div id="ex-dig"><p class="admonition-title">Exercise 1.1 (Digging)</p></div>
<div class="hint admonition"><p>How many
parsnips? See <a href="#ex-dig">this</a>.</p></div>
<div class="hint admonition"><p>How many turnips?</p></div>
<div class="solution"><table id="tab-answer"><tr><td>abacus</td></tr></table></div>
</section></article>"""
SOURCE = """A third is {glue:text}`third:.2f`.
```{solution} ex-dig
It is {glue:text}`answer`.
```
"""
PLAN = """# Lessons
```{table} The plan.
:name: tab-lecturers-plan
| Lesson | Deck |
|---|---|
| **1. Roots.** Why dig? | {slides}`1` |
```
"""


class TestReferences:
    @pytest.fixture
    def make(self, tmp_path, monkeypatch):
        """A function that makes a deck from one small page, on a machine without npm."""

        def no_npm(pin):
            raise Unavailable("npm is missing")

        monkeypatch.setattr(slides, "fetch", no_npm)
        glued = {name: {"data": {"text/plain": repr(1 / 3)}} for name in ("third", "answer")}
        for name, text in {
            "book/roots.html": PAGE,
            "book/roots.glue.json": json.dumps(glued),
            "_sources/book/roots.md": SOURCE,
        }.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text, "utf-8")

        def make(text):
            (source := tmp_path / "lesson-01.md").write_text(f"## A slide\n\n{text}\n", "utf-8")
            faults = slides.make_decks([source], tmp_path, tmp_path)
            return (tmp_path / "slides" / "lesson-01.html").read_text("utf-8"), faults

        return make

    def test_a_deck_takes_its_parts_from_the_pages(self, make):
        deck, faults = make("{predict}`roots: many parsnips`\n\nAbout {glue:text}`third:.0%`.")
        assert not faults
        for part in ("Lesson 1. Roots", "Why dig?", "parsnips", "About 33%.", "(Digging)"):
            assert part in deck
        assert '<a href="../book/roots.html#ex-dig">this</a>' in deck
        assert "turnips" not in deck
        assert "reveal.js" not in deck

    @pytest.mark.parametrize(
        ("reference", "cause"),
        [
            ("{show}`fig-absent`", "no page has that label"),
            ("{show}`tab-answer`", "outside its solutions"),
            ("{glue:text}`answer`", "outside its solutions"),
            ("{glue:text}`thir`", "no page shows that number"),
            ("{predict}`roots: How many`", "matches 2 parts"),
            ("{predict}`roots: carrots`", "matches 0 parts"),
            ("{summary}`leaves`", "no page 'leaves'"),
            ("{figure}`ex-dig`", "no such role"),
            ("See {show}`ex-dig`", "a paragraph of its own"),
        ],
    )
    def test_a_broken_reference_is_a_fault_that_names_its_cause(self, make, reference, cause):
        deck, (fault,) = make(reference)
        assert "lesson-01.md" in fault
        assert cause in fault
        assert "abacus" not in deck


@pytest.mark.tooling
def test_the_build_makes_the_decks_and_fails_on_a_broken_reference(tmp_path):
    book = TinyBook(tmp_path, SAMPLE)
    book.add("lecturers", PLAN)
    (tmp_path / slides.SOURCES).mkdir()
    (tmp_path / slides.SOURCES / "lesson-01.md").write_text(
        "## A slide\n\nAbout {glue:text}`third:.1%`.\n\n{show}`fig-absent`\n"
    )
    worked, log = book.build()
    assert not worked
    assert "{show}`fig-absent` is broken" in log
    assert "1 warning" in log
    assert "About 33.3%." in (book.site / "slides/lesson-01.html").read_text("utf-8")
    assert "../slides/lesson-01.html" in (book.site / "book/lecturers.html").read_text("utf-8")


@pytest.mark.site
class TestInChromium:
    @pytest.fixture(scope="class")
    @staticmethod
    def browser():
        with chromium() as browser:
            yield browser

    @pytest.fixture
    def show(self, browser):
        """A function that opens a deck. A script error or an outside request fails."""
        projector = {"width": 1920, "height": 1080}
        with serving() as address, visitor(browser, address, viewport=projector) as tab:
            tab.add_init_script("window.print = () => { window.askedToPrint = true }")

            def show(name, query=""):
                tab.goto(f"{address}/../slides/{name}.html{query}")
                tab.wait_for_selector(".reveal.ready")
                return tab

            yield show

    @pytest.mark.parametrize("name", DECKS)
    def test_no_slide_has_a_fault(self, show, name):
        tab, faults = show(name), []
        for number in range(1, tab.evaluate("Reveal.getTotalSlides()") + 1):
            faults += [f"slide {number}: {fault}" for fault in tab.evaluate(SLIDE_FAULTS)]
            tab.keyboard.press("PageDown")
        assert not faults, "\n".join(faults)
        assert tab.evaluate("Reveal.isLastSlide()")

    def test_each_kind_of_fault_is_found(self, show):
        tab = show(DECKS[0], "#/1")
        tab.evaluate(r"""() => {
            document.querySelector(".present img").removeAttribute("src");
            document.querySelector(".present .text").append("\\(x\\)", "long ".repeat(500));
            document.querySelector(".present .notes").remove();
        }""")
        found = {fault.partition(":")[0] for fault in tab.evaluate(SLIDE_FAULTS)}
        assert found == {"overflow", "broken image", "unrendered maths", "no notes"}

    def test_the_keys_turn_the_slides_after_a_click_on_a_figures_control(self, show):
        tab = show(DECKS[0])
        number = tab.evaluate("Reveal.getSlides().findIndex(s => s.querySelector('input'))")
        tab.evaluate("k => Reveal.slide(k)", number)
        tab.locator(".present input").click()
        tab.wait_for_function("document.activeElement === document.body")
        tab.keyboard.press("ArrowRight")
        assert tab.evaluate("Reveal.getIndices().h") == number + 1

    def test_a_deck_prints_one_slide_to_a_page(self, show, tmp_path):
        tab = show(DECKS[0], "?print-pdf")
        tab.wait_for_function("window.askedToPrint")
        tab.pdf(path=tmp_path / "deck.pdf", prefer_css_page_size=True)
        pages = PdfReader(tmp_path / "deck.pdf").pages
        titles = tab.locator("h1, h2").all_text_contents()
        for page, title in zip(pages, titles, strict=True):
            assert title.split()[0] in page.extract_text()
        assert pages[1].images
