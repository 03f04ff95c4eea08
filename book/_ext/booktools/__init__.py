"""The book's Sphinx extension. Each module adds one thing to Jupyter Book."""

from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata

from booktools import (
    article,
    bundle,
    chapters,
    citations,
    citing,
    coursework,
    downloads,
    editors,
    execution,
    files,
    launch,
    layout,
    links,
    numbering,
    playground,
    runtime,
    scholar,
    search,
    slides,
)


def setup(app: Sphinx) -> ExtensionMetadata:
    """Connect every part to the build."""
    for part in (
        bundle,
        chapters,
        launch,
        article,
        citations,
        citing,
        coursework,
        downloads,
        execution,
        files,
        layout,
        links,
        numbering,
        editors,
        playground,
        runtime,
        scholar,
        search,
        slides,
    ):
        part.connect(app)
    return {"parallel_read_safe": False}
