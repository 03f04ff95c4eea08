"""Page layout that the theme does not offer."""

from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging

from booktools.coursework import code_cells

logger = logging.getLogger(__name__)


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


def connect(app: Sphinx) -> None:
    app.connect("doctree-read", pair_cells)
    app.connect("html-page-context", drop_thebe, priority=900)
    # Sphinx cannot see the maths inside a table that a cell made, so always load MathJax.
    app.set_html_assets_policy("always")
