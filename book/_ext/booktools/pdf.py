"""Printing the built site as one PDF with Chromium: ``python -m booktools.pdf SITE FILE``."""

import argparse
import html
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote, urlsplit

from bs4 import BeautifulSoup, Tag
from playwright.sync_api import Page
from pypdf import PdfReader

from booktools.browser import chromium, open_page

#: The width in CSS pixels of A4 paper less the margins in ``print.css``.
TEXT_WIDTH = 657

_FIT = Path(__file__).with_name("fit.js")


@dataclass
class Chapter:
    name: str
    part: str
    title: str
    page: BeautifulSoup


def read_chapters(site: Path) -> list[Chapter]:
    """Read the site's pages in the order of its side bar."""
    home = re.findall(r"url=([^\"]+)", (site / "index.html").read_text("utf-8"))[0]
    folder = (site / home).parent
    chapters, part = [], ""
    for item in _read(site / home).select(".bd-docs-nav :is(p.caption, .toctree-l1 > a)"):
        if item.name == "p":
            part = item.get_text(strip=True)
            continue
        file = str(item["href"]).rstrip("#") or Path(home).name
        title = item.get_text(" ", strip=True)
        chapters.append(Chapter(Path(file).stem, part, title, _read(folder / file)))
    return chapters


def one_page(chapters: list[Chapter]) -> str:
    """Join the chapters into one HTML page, after a cover and a table of contents."""
    home = chapters[0].page
    assets = home.select("head :is(link[rel=stylesheet], script[src*=mathjax])")
    assets += [s for s in home.select("head script") if "window.MathJax" in s.get_text()]
    title = html.escape(_one(home, "title").get_text().split("—")[-1].strip())
    author = _one(home, ".component-author").get_text(strip=True).removeprefix("By ")
    contents, part = "", ""
    for chapter in chapters:
        if chapter.part != part:
            part = chapter.part
            contents += f"<p><b>{html.escape(part)}</b></p>"
        contents += (
            f'<a href="#{chapter.name}">{html.escape(chapter.title)}'
            f'<span data-page-of="{chapter.name}">0</span></a>'
        )
    names = {chapter.name for chapter in chapters}
    return (
        '<!DOCTYPE html><html lang="en" data-theme="light" data-mode="light"><head>'
        '<meta charset="utf-8">'
        f"<title>{title}</title>{''.join(map(str, assets))}</head>"
        '<body class="fdc-print"><div class="bd-content"><article class="bd-article">'
        f'<div class="fdc-cover"><p>{title}</p><p>{html.escape(author)}</p>'
        "<p>On the website, figures have controls and all plotting code can be unfolded. "
        "Here each such figure shows one frame.</p></div>"
        f'<div class="fdc-contents"><h1>Contents</h1>{contents}</div>'
        f"{''.join(_section(chapter, names) for chapter in chapters)}"
        "</article></div></body></html>"
    )


def _section(chapter: Chapter, names: set[str]) -> str:
    """Return a chapter's article, with anchors and links that work in the joined page."""
    article = _one(chapter.page, "article.bd-article")
    for element in article.select("script, .headerlink, details.hide.above-input"):
        element.decompose()
    for element in article.select("details"):
        element["open"] = ""
    for element in article.select("[id]"):
        if not element.find_parent(class_=("fdc-control", "fdc-table")):
            element["id"] = f"{chapter.name}--{element['id']}"
    for link in article.select("a[href]"):
        url = urlsplit(str(link["href"]))
        name = Path(url.path).stem or chapter.name
        if url.scheme:
            continue
        if name in names and Path(url.path).suffix in ("", ".html"):
            link["href"] = f"#{name}--{url.fragment}" if url.fragment else f"#{name}"
        else:  # a download, whose link would name a folder of the machine that printed it
            link.unwrap()
    return f'<div class="fdc-chapter" id="{chapter.name}">{article.decode_contents()}</div>'


@contextmanager
def laid_out(site: Path) -> Iterator[Page]:
    """Open the book as on paper, or raise `RuntimeError` if anything would be cut off."""
    joined = site / "book" / "_print.html"
    joined.write_text(one_page(read_chapters(site)), "utf-8")
    try:
        with chromium() as browser:
            tab = browser.new_page(viewport={"width": TEXT_WIDTH, "height": 1000})
            tab.set_default_timeout(300_000)
            tab.emulate_media(media="print")
            open_page(tab, joined)
            if clipped := tab.evaluate(_FIT.read_text("utf-8")):
                raise RuntimeError("too wide to print:\n" + "\n".join(clipped))
            yield tab
    finally:
        joined.unlink()


def print_book(site: Path, target: Path) -> None:
    """Write the PDF of the book that `laid_out` gives."""
    with laid_out(site) as tab:
        # A first printing finds each chapter's page, for the table of contents. It need not
        # paint what is on them.
        blank = tab.add_style_tag(content=".fdc-chapter * { visibility: hidden !important }")
        draft = PdfReader(io.BytesIO(tab.pdf(prefer_css_page_size=True)))
        blank.evaluate("style => style.remove()")
        pages = {
            unquote(name).lstrip("/"): (draft.get_destination_page_number(place) or 0) + 1
            for name, place in draft.named_destinations.items()
        }
        tab.eval_on_selector_all(
            "[data-page-of]",
            "(all, pages) => all.forEach(e => e.textContent = pages[e.dataset.pageOf])",
            pages,
        )
        tab.pdf(
            path=target,
            prefer_css_page_size=True,
            print_background=True,
            outline=True,
            tagged=True,
        )


def _read(path: Path) -> BeautifulSoup:
    return BeautifulSoup(path.read_text("utf-8"), "html.parser")


def _one(page: BeautifulSoup, selector: str) -> Tag:
    return page.select(selector)[0]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("site", type=Path)
    aim = parser.add_mutually_exclusive_group(required=True)
    aim.add_argument("file", type=Path, nargs="?")
    aim.add_argument("--check", action="store_true", help="only check that all would fit")
    arguments = parser.parse_args()
    if arguments.check:
        with laid_out(arguments.site):
            print("Everything fits the printed page.")
    else:
        print_book(arguments.site, arguments.file)
        print(f"Wrote {arguments.file}")
