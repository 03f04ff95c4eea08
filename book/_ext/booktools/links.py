"""Links that MyST cannot write: from a computed table, and from an anchor that has moved.

Both are written ``<a data-ref="label">``, which is plain text in a notebook. The build gives
each the address of its label, and warns if there is no such label.
"""

import re
from typing import Any

from sphinx.application import Sphinx
from sphinx.util import logging

logger = logging.getLogger(__name__)

_LINK = re.compile(r'data-ref="([^"]+)"')
_FOLLOW = """
for (const event of ["DOMContentLoaded", "hashchange"]) addEventListener(event, () => {
  const link = document.getElementById(location.hash.slice(1));
  if (link?.classList.contains("fdc-moved")) location.replace(link.href);
});
"""


def add_links(app: Sphinx, page: str, _: str, context: dict[str, Any], *__: object) -> None:
    """Add a page's old anchors, as hidden links that a script follows, and address all."""
    if "body" not in context:
        return
    if moved := app.config.moved_anchors.get(page):
        for old, label in moved.items():
            context["body"] += f'<a class="fdc-moved" id="{old}" data-ref="{label}" hidden></a>'
        app.add_js_file(None, body=_FOLLOW)

    def address(link: re.Match[str]) -> str:
        labels = app.env.domaindata["std"]["anonlabels"]
        if link[1] not in labels:
            logger.warning("a link leads to the unknown label %r", link[1], location=page)
            return link[0]
        target, anchor = labels[link[1]]
        return f'href="{app.builder.get_relative_uri(page, target)}#{anchor}"'

    context["body"] = _LINK.sub(address, context["body"])


def connect(app: Sphinx) -> None:
    app.add_config_value("moved_anchors", {}, "html")
    app.connect("html-page-context", add_links, priority=700)  # after the notebook is made
