"""Parts of a finished site's pages, for the slides. Nothing is taken from a solution.

A deck asks for a part with a role:

``{show}`label```
    A figure, table, equation, algorithm or exercise.
``{glue:text}`name:format```
    A number that a chapter glues into its prose.
``{predict}`page: some words```
    The one Predict box of that page which holds the words.
``{code}`page: some words```, ``{printed}`page: some words```
    Likewise a cell's code, or what a cell prints. The words may be in its code.
``{summary}`page```
    The list under the heading "Summary".
"""

import copy
import html
import re
from pathlib import Path
from urllib.parse import urljoin, urlsplit

from bs4 import BeautifulSoup, SoupStrainer, Tag
from myst_nb.ext.glue.crossref import format_plain_text, read_glue_cache

from booktools.coursework import without_solutions

_FOUND_BY_WORDS = {
    "predict": ".admonition.hint",
    "code": ".cell_input .highlight",
    "printed": ".cell:has(.stream)",
}


class BrokenReference(Exception):
    """A deck asks for something that the book does not have."""


class Excerpts:
    """The pages in the folder `site`, and the numbers that MyST-NB has kept in `glued`."""

    def __init__(self, site: Path, glued: Path) -> None:
        self.site, self.glued = site, glued
        self.pages = {file.stem: file.read_text("utf-8") for file in site.glob("book/*.html")}
        self.articles: dict[str, Tag] = {}

    def take(self, role: str, target: str) -> tuple[str, Tag]:
        """Return the name of the page that a role points to, and a copy of the part."""
        if role == "show":
            return self.labelled(target)
        if role == "glue:text":
            return self.number(*target.split(":", 1))
        page, _, words = target.partition(": ")
        if role == "summary":
            found = list(self.article(page).select("#summary > ul"))
        elif role in _FOUND_BY_WORDS:
            parts = self.article(page).select(_FOUND_BY_WORDS[role])
            found = [part for part in parts if words in " ".join(part.get_text().split())]
        else:
            raise BrokenReference("there is no such role")
        if len(found) != 1:
            raise BrokenReference(f"it matches {len(found)} parts of {page}, and must match 1")
        part = found[0].select(".stream")[0] if role == "printed" else found[0]
        return page, _moved(part, page)

    def labelled(self, label: str) -> tuple[str, Tag]:
        for anchor in (label, f"equation-{label}"):
            for page, text in self.pages.items():
                part = f'id="{anchor}"' in text and self.article(page).find(id=anchor)
                if isinstance(part, Tag) and part.get_text(strip=True):  # not a moved anchor
                    return page, _moved(part, page)
        raise BrokenReference("no page has that label, outside its solutions")

    def number(self, name: str, form: str = "") -> tuple[str, Tag]:
        for file in sorted(self.site.glob("_sources/book/*.md")):
            prose = without_solutions(file.read_text("utf-8"))
            if re.search(rf"\{{glue:text\}}`{re.escape(name)}[:`]", prose):
                glued = read_glue_cache(str(self.glued), f"book/{file.stem}")
                if name in glued:
                    text = format_plain_text(glued[name]["data"]["text/plain"], form)
                    return file.stem, BeautifulSoup(html.escape(text), "html.parser")
        raise BrokenReference("no page shows that number, outside its solutions")

    def article(self, page: str) -> Tag:
        if page not in self.pages:
            raise BrokenReference(f"there is no page {page!r}")
        if page not in self.articles:
            only = SoupStrainer("article")
            article = BeautifulSoup(self.pages[page], "html.parser", parse_only=only)
            for unwanted in article.select(".solution, .headerlink, .fdc-web-only"):
                unwanted.extract()
            self.articles[page] = article
        return self.articles[page]


def _moved(part: Tag, page: str) -> Tag:
    """Copy a part of a page, with links that work from a folder beside ``book``."""
    part = copy.copy(part)
    for link in part.select("a[href]"):
        if not urlsplit(address := str(link["href"])).scheme:
            link["href"] = ".." + urljoin(f"/book/{page}.html", address)
    return part
