"""A deck of slides for each lesson, made from ``book/slides`` and the finished pages.

A deck is Markdown. Each ``##`` heading starts a slide, and the speaker's notes follow a line
that starts with ``Notes:``. The roles of `excerpts` bring in parts of the chapters; all but
``glue:text`` stand in a paragraph of their own. The lecturers' plan gives the first slide and
the last, and any text above the first heading is the first slide's notes.

In a page of the book, ``{slides}`3``` links to the third deck.
"""

import html
import posixpath
import re
import tarfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup, Tag
from docutils import nodes
from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.myst_role import myst_role_plugin
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.util.docutils import ReferenceRole

from booktools.excerpts import BrokenReference, Excerpts
from booktools.fetching import REVEAL, Unavailable, fetch

logger = logging.getLogger(__name__)

SOURCES = "book/slides"
FOLDER = "slides"
PLAN = "tab-lecturers-plan"
TEMPLATE = Path(__file__).with_name("slides.html")
REVEAL_FILES = {
    "reveal.js": "dist/reveal.js",
    "reveal.css": "dist/reveal.css",
    "notes.js": "dist/plugin/notes.js",
    "LICENSE.txt": "LICENSE",
}
REVEAL_TAGS = """<link rel="stylesheet" href="reveal/reveal.css">
<script defer src="reveal/reveal.js"></script>
<script defer src="reveal/notes.js"></script>"""


def _placeholder(_: Any, tokens: Sequence[Token], k: int, *__: object) -> str:
    return f'<slot name="{tokens[k].meta["name"]}">{html.escape(tokens[k].content)}</slot>'


def _maths(tex: str, _: object) -> str:
    return rf"\({html.escape(tex)}\)"


_MARKDOWN = MarkdownIt("commonmark", {"typographer": True}).enable(["smartquotes", "table"])
_MARKDOWN.use(myst_role_plugin).use(dollarmath_plugin, renderer=_maths)
_MARKDOWN.add_render_rule("myst_role", _placeholder)


class Deck:
    """The HTML of one lesson's slides, and the `faults` of its references."""

    def __init__(self, source: Path, book: Excerpts) -> None:
        self.book = book
        self.faults: list[str] = []
        self.pages: set[str] = set()
        opening, *slides = re.split(r"^(?=## )", source.read_text("utf-8"), flags=re.MULTILINE)
        number = int(source.stem.rpartition("-")[2])
        self.title, question, exercises = self.planned(number)
        first = f'<h1>{html.escape(self.title)}</h1><p class="question">{question}</p>'
        self.slides = [
            f'<section class="opening">{first}{_aside(self.render(opening))}</section>',
            *map(self.slide, slides),
            self.slide(f"## Over to you\n\n{exercises}\n\nNotes: Work the first together."),
        ]

    def planned(self, number: int) -> tuple[str, str, str]:
        """Return the lesson's title, opening question and exercises, from the plan."""
        for bold in self.book.labelled(PLAN)[1].select("tr > td > p > strong"):
            if (title := bold.get_text().rstrip(".")).startswith(f"{number}. "):
                question = "".join(map(str, bold.next_siblings))
                links = bold.find_parents("tr")[0].select("a[href*='#ex-']")
                items = [self.exercise(str(link["href"]).partition("#")[2]) for link in links]
                return f"Lesson {title}", question, f"<ul>{''.join(items)}</ul>"
        raise BrokenReference(f"{PLAN} has no lesson {number}")

    def exercise(self, label: str) -> str:
        page, exercise = self.book.labelled(label)
        title = exercise.select(".admonition-title")[0].decode_contents()
        return f'<li><a href="../book/{page}.html#{label}">{title}</a></li>'

    def render(self, markdown: str) -> BeautifulSoup:
        """Turn Markdown into HTML, and put in the parts that its roles ask for."""
        soup = BeautifulSoup(_MARKDOWN.render(markdown), "html.parser")
        for slot in soup.select("slot"):
            role, target = str(slot["name"]), slot.get_text()
            try:
                page, part = self.book.take(role, target)
            except BrokenReference as error:
                self.faults.append(f"{{{role}}}`{target}` is broken: {error}")
                continue
            self.pages.add(page)
            for number in part.select(".caption-number, .eqno"):
                number.wrap(soup.new_tag("a", href=f"../book/{page}.html#{part.get('id', '')}"))
            if role == "glue:text":
                slot.replace_with(part)
            elif slot.parent and len(slot.parent) == 1:
                slot.parent.replace_with(part)
            else:
                self.faults.append(f"{{{role}}}`{target}` needs a paragraph of its own")
        return soup

    def slide(self, markdown: str) -> str:
        """Make a slide. A figure or a table goes beside the text, if there is room."""
        shown, _, spoken = markdown.partition("\nNotes:")
        text, notes = self.render(shown), self.render(spoken.strip())
        heading = text.select("h2")[0].extract()
        for caption in text.select("figcaption .caption-text"):
            notes.append(caption.wrap(text.new_tag("p")).extract())
        for section in text.select("section"):
            section.name = "div"  # or reveal.js would take it for a slide
        for image in text.select("img"):
            del image["style"]
        exhibits = [part.extract() for part in text(_is_exhibit, recursive=False)]
        body = "".join(f'<div class="exhibit">{part}</div>' for part in exhibits)
        if text.get_text(strip=True):
            body += f'<div class="text">{text}</div>'
        return f'<section>{heading}<div class="body">{body}</div>{_aside(notes)}</section>'

    def page(self, with_reveal: bool) -> str:
        previews = [p for n in self.pages for p in self.book.article(n).select(".fdc-preview")]
        return TEMPLATE.read_text("utf-8").format(
            title=html.escape(self.title),
            reveal=REVEAL_TAGS if with_reveal else "",
            preview=previews[0] if previews else "",
            slides="\n".join(self.slides),
        )


def _is_exhibit(part: Tag) -> bool:
    return part.name in ("figure", "table") or part.find("table") is not None


def _aside(notes: Tag) -> str:
    return f'<aside class="notes">{notes}</aside>'


def ship_reveal(folder: Path) -> bool:
    """Copy reveal.js and its licence into a folder, and say whether it could be had."""
    try:
        package = fetch(REVEAL)
    except Unavailable as error:
        logger.info("Without reveal.js, each deck is one long page: %s", error, color="yellow")
        return False
    folder.mkdir(exist_ok=True)
    with tarfile.open(package) as archive:
        for name, member in REVEAL_FILES.items():
            file = archive.extractfile(f"package/{member}")
            (folder / name).write_bytes(file.read())  # type: ignore[union-attr]
    return True


def make_decks(sources: Sequence[Path], site: Path, glued: Path) -> list[str]:
    """Write the decks into a finished site, and return their faults."""
    book, faults = Excerpts(site, glued), []
    (site / FOLDER).mkdir(exist_ok=True)
    with_reveal = ship_reveal(site / FOLDER / "reveal")
    for source in sources:
        try:
            deck = Deck(source, book)
        except BrokenReference as error:
            faults.append(f"{source}: the lecturers' plan cannot be read: {error}")
            continue
        (site / FOLDER / f"{source.stem}.html").write_text(deck.page(with_reveal), "utf-8")
        faults += [f"{source}: {fault}" for fault in deck.faults]
    return faults


def finish(app: Sphinx, error: Exception | None) -> None:
    sources = sorted(Path(app.srcdir, SOURCES).glob("lesson-*.md"))
    if sources and error is None and app.builder.name == "html":
        glued = Path(app.env.mystnb_config.output_folder)  # type: ignore[attr-defined]
        for fault in make_decks(sources, Path(app.outdir), glued):
            logger.warning(fault)


class Link(ReferenceRole):
    def run(self) -> tuple[list[nodes.Node], list[nodes.system_message]]:
        name = f"lesson-{self.target:0>2}"
        if not Path(self.env.srcdir, SOURCES, f"{name}.md").is_file():
            logger.warning("there is no deck %r", self.target, location=self.get_location())
        deck = posixpath.relpath(f"{FOLDER}/{name}.html", posixpath.dirname(self.env.docname))
        text = self.title if self.has_explicit_title else "Slides"
        return [nodes.reference("", text, refuri=deck, internal=True)], []


def connect(app: Sphinx) -> None:
    app.add_role("slides", Link())
    app.connect("build-finished", finish)
