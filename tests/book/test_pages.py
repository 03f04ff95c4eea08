"""Every page of the built site in Chromium, and its search. Run by `make check-site`."""

import pytest
from served_site import PAGES, SITE, serving
from site_inspection import Inspector

from booktools import citing
from booktools.browser import chromium
from fdc import __version__
from fdc_book.replication import claims

pytestmark = pytest.mark.site

PHONE = {"width": 390, "height": 800}
RANKED = """query => Search._performSearch(...Search._parseQuery(query))
    .reverse().map(([page, , anchor]) => page.replace("book/", "") + anchor)"""


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def inspector(browser):
    with serving() as address:
        yield Inspector(browser, SITE, address.removesuffix("book"))


@pytest.fixture
def visit(inspector):
    def go(page, size=None):
        inspector.tab.set_viewport_size(size or {"width": 1280, "height": 800})
        inspector.tab.goto(f"{inspector.root}book/{page}")
        return inspector.tab

    inspector.faults = []
    yield go
    assert not inspector.faults


@pytest.mark.parametrize("name", [*(f"book/{page}" for page in PAGES), "search"])
def test_a_page_has_no_faults(inspector, name):
    faults = inspector.page_faults(name)
    assert not faults, "\n".join(faults)


def test_a_chapter_and_the_search_work_from_files_with_no_server(browser):
    inspector = Inspector(browser, SITE, f"{SITE.resolve().as_uri()}/")
    assert inspector.search("bibtex")[0] == "book/reproducibility.html"
    assert inspector.page_faults("book/family") == []
    inspector.tab.close()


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
def test_an_old_address_leads_to_its_place(inspector, old, new):
    (tab := inspector.tab).goto("about:blank")  # or only the anchor might change
    tab.goto(f"{inspector.root}book/{old}", wait_until="commit")
    tab.wait_for_url(f"**/{new}")
    assert tab.locator(":target").count() == 1


def test_a_verdict_leads_to_its_evidence_and_back(visit):
    tab = visit("replication.html")
    assert tab.locator(".fdc-table td a[href]").count() == len(claims.EVIDENCE)
    tab.get_by_role("link", name="Feasible sooner than AGDE").click()
    tab.wait_for_url("**/results.html#fig-paper-3")
    tab.locator("section:has(> :target) a[href*=tab-replication]").click()
    tab.wait_for_url("**/replication.html#tab-replication-glance")


def test_search_puts_the_explanation_first_and_mentions_in_the_books_order(visit):
    tab = visit("../search.html")
    firsts = {
        "roulette": "family#",
        "install": "start#install",
        "Wilcoxon": "statistics#",
        "p-values": "statistics#",
        "penalty coefficient": "penalty#",
        "run_study": "api#fdc.run_study",
        "Table 6": "table6#tab-paper-6",
    }
    found = {query: tab.evaluate(RANKED, query)[0] for query in firsts}
    assert {query: found[query][: len(start)] for query, start in firsts.items()} == firsts
    mentions = [page for page in tab.evaluate(RANKED, "evaluations") if "#" not in page]
    assert len(mentions) > 10
    assert mentions == sorted(mentions, key=PAGES.index)


def test_a_mention_links_to_the_section_that_is_quoted(visit):
    first = visit("../search.html?q=bibtex").locator("ul.search > li").first
    first.locator(".context").wait_for()
    assert first.locator("a").first.get_attribute("href").endswith("#how-to-cite")


def test_search_quotes_maths_as_maths(visit):
    tab = visit("../search.html?q=standard error percentage points")
    result = tab.locator("ul.search > li:has(a[href*=reproducibility]) .context").first
    result.locator("mjx-container").first.wait_for()
    assert "\\" not in result.inner_text()


def test_on_a_phone_the_contents_close_at_the_place_chosen(visit):
    tab = visit("start.html", PHONE)
    tab.click(".secondary-toggle")
    tab.locator("dialog[open] a", has_text="What has been tested").click()
    tab.locator("dialog[open]").wait_for(state="detached")
    tab.wait_for_function("document.querySelector(':target').getBoundingClientRect().top < 800")
    assert not visit("playground.html", PHONE).locator(".secondary-toggle").is_visible()


def test_one_click_shows_a_citation_with_its_version(visit):
    tab = visit("article.html")
    with tab.expect_popup() as opened:
        tab.locator("a.btn-cite-button").click()
    shown = opened.value.locator("section:has(> :target) pre").first.inner_text()
    opened.value.close()
    assert citing.ARTICLE_TITLE in shown
    assert f"version {__version__}" in shown


def test_table_6_fits_a_laptop_and_keeps_its_row_names_on_a_phone(visit):
    tab = visit("table6.html")
    boxes = tab.locator(".fdc-table > [role=region]")
    assert boxes.count() >= 11  # one for each problem
    assert boxes.evaluate_all("all => all.every(e => e.scrollWidth <= e.clientWidth)")
    tab.set_viewport_size(PHONE)
    tab.get_by_role("link", name="P9", exact=True).click()
    box = tab.locator(":target [role=region].fdc-wide")
    box.evaluate("e => e.scrollLeft = e.scrollWidth")
    name = box.locator("td").first.bounding_box()
    assert name["x"] == pytest.approx(box.bounding_box()["x"], abs=1)
