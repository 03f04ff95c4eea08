"""Page layout that the theme does not offer."""

import re
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging

from booktools.coursework import code_cells

logger = logging.getLogger(__name__)

# Markup that must stay as it is, or else a number within which a browser would end a line.
_MARKUP_OR_NUMBER = re.compile(
    r"<(pre|script|style|svg)\b.*?</\1>|<(span|div) class=\"math\b.*?</\2>|<[^>]*>"
    r"|(?P<number>\b\d[\d.,]*(?:e[-−+]|–)\d+(?:[.,]\d+)*)",
    re.DOTALL,
)


def pair_cells(app: Sphinx, doctree: nodes.document) -> None:
    """Set each cell tagged ``beside`` next to the block before it, usually an algorithm."""
    for cell in code_cells(doctree):
        if "tag_beside" not in cell["classes"]:
            continue
        parent, position = cell.parent, cell.parent.index(cell)
        if position == 0 or isinstance(parent[position - 1], nodes.title):
            logger.warning("a cell tagged 'beside' must follow a block", location=cell)
            continue
        block = parent[position - 1]
        del parent[position - 1 : position + 1]
        pair = nodes.container("", block, cell, classes=["fdc-beside", "full-width"])
        parent.insert(position - 1, pair)


def drop_thebe(app: Sphinx, page: str, _: str, context: dict[str, Any], *__: object) -> None:
    """Leave out the scripts for live code, which need a server and log an error if unused."""
    scripts = context["script_files"]
    scripts[:] = [s for s in scripts if "thebe" not in f"{s.filename}{s.attributes}".lower()]


def keep_numbers_whole(
    app: Sphinx, page: str, _: str, context: dict[str, Any], *__: object
) -> None:
    """Keep a number such as 4.6e-15, or a tally such as 8–4, on one line."""
    if "body" in context:
        context["body"] = _MARKUP_OR_NUMBER.sub(
            lambda m: f'<span class="fdc-number">{m[0]}</span>' if m["number"] else m[0],
            context["body"],
        )


def connect(app: Sphinx) -> None:
    app.connect("doctree-read", pair_cells)
    app.connect("html-page-context", keep_numbers_whole, priority=900)  # after the downloads
    app.connect("html-page-context", drop_thebe, priority=900)
    # Sphinx cannot see the maths inside a table that a cell made, so always load MathJax.
    app.set_html_assets_policy("always")
