"""What search needs beyond Sphinx's index: numbers of tables, and where terms are explained."""

import json
import re
from collections.abc import Iterator
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

_WORDS = {"table": ["Table"], "figure": ["Fig.", "Fig", "Figure"]}
_PAPERS = re.compile(r"(tab|fig)-paper-(\d+)")  # the label of one of the paper's own


def index_numbers(app: Sphinx, doctree: nodes.document, page: str) -> None:
    """Give each table and figure an index entry, for its number here and in the paper."""
    numbered = [
        (kind, ".".join(map(str, number)), anchor)
        for kind, numbers in app.env.toc_fignumbers.get(page, {}).items()
        for anchor, number in numbers.items()
        if len(number) > 1  # a bare number would be taken for the paper's
    ]
    for anchor in doctree.ids:
        if match := _PAPERS.fullmatch(anchor):
            numbered.append(("table" if match[1] == "tab" else "figure", match[2], anchor))
    entries = [
        ("single", f"{word} {number}", anchor, "main", None)
        for kind, number, anchor in numbered
        for word in _WORDS.get(kind, [])
    ]
    doctree += addnodes.index(entries=entries)


def explanations(doctree: nodes.document) -> Iterator[tuple[str, str, str, str]]:
    """Give the kind, words, anchor and heading of each place that explains something.

    The book sets a term in bold where it defines it. ``search.js`` ranks the kinds.
    """
    for section in doctree.findall(nodes.section):
        place = section["ids"][0], section[0].astext()
        yield "heading", section[0].astext(), *place
        blocks = (nodes.paragraph, nodes.bullet_list, nodes.enumerated_list)
        for block in (child for child in section.children if isinstance(child, blocks)):
            for bold in block.findall(nodes.strong):
                if (term := bold.astext()).endswith((".", ":", "?")):
                    yield "heading", term, *place
                    continue
                yield "term", term, *place
                sentences = re.split(r"(?<=[.?])\s", bold.parent.astext())
                yield "sentence", next((s for s in sentences if term in s), term), *place
    for glossary in doctree.findall(addnodes.glossary):
        for entry in glossary.findall(nodes.term):
            yield "glossary", entry.astext(), entry["ids"][0], entry.astext()


def note_explanations(app: Sphinx, doctree: nodes.document) -> None:
    vars(app.env).setdefault("explanations", {})[app.env.docname] = [*explanations(doctree)]


def add_script(app: Sphinx, page: str, *_: Any) -> None:
    """Give the search page its script, and each page's explanations in the book's order."""
    if page == "search":
        noted = vars(app.env)["explanations"]
        pages = {name: noted[name] for name in app.env.collect_relations() if name in noted}
        listed = json.dumps(pages).replace("<", r"\u003c")
        app.add_js_file(None, body=f"const EXPLANATIONS = {listed};")
        app.add_js_file("search.js", loading_method="defer")


def connect(app: Sphinx) -> None:
    app.connect("doctree-read", note_explanations)
    app.connect("doctree-resolved", index_numbers)
    app.connect("html-page-context", add_script)
