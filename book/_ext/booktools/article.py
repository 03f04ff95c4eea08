"""The article as a PDF: its finished page is translated to Typst, and typeset beside it."""

import json
import re
from pathlib import Path
from typing import Any

import typst
from bs4 import BeautifulSoup, Tag
from bs4.element import Comment, PageElement
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from booktools import citing
from fdc import __version__

PAGE = "book/article"
_TEMPLATE = Path(__file__).with_name("article.typ")

_INLINE = {"em": "emph", "i": "emph", "strong": "strong", "b": "strong", "sup": "super"}
_DROPPED = """script, style, details, .headerlink, .cell_input, .citation > .label,
    .backrefs, .fdc-origin, .fdc-web-only"""

# The TeX that differs from Typst's maths by more than its backslash.
_SYMBOLS = {
    "le": "<=",
    "varepsilon": "epsilon",
    "lVert": "norm(",
    "rVert": ")",
    "lvert": "abs(",
    "rvert": ")",
    ",": "thin",
}


def maths(tex: str) -> str:
    r"""Translate simple TeX. Typst refuses any command that is not covered here.

    >>> maths(r"\frac{x_{ij}}{\max F} \le \mathrm{normF}")
    'frac( x _( i j ) , max F ) <= "normF"'
    """
    words: list[str] = []
    closers: list[str] = []
    for token in re.findall(
        r"\\(?:mathrm|text)\{[^}]*\}|\\[A-Za-z]+|\\.|\d+(?:\.\d+)?|\S", tex
    ):
        if token == "{":
            if words[-1] == "frac":
                words[-1] += "("
                closers += [")", ","]
            elif words[-1] in "_^":
                words[-1] += "("
                closers.append(")")
            elif words[-1] != ",":
                raise ValueError(f"cannot translate the braces in {tex}")
        elif token == "}":
            words.append(closers.pop())
        elif token.endswith("}"):
            words.append(json.dumps(token[token.index("{") + 1 : -1]))
        elif token.startswith("\\"):
            words.append(_SYMBOLS.get(token[1:], token[1:]))
        else:
            words.append({",": r"\,", "/": r"\/"}.get(token, token))
    return " ".join(words)


def markup(node: PageElement) -> str:
    """Translate part of a page. All text goes in as strings, so that it stays text."""
    if not isinstance(node, Tag):
        text = "" if isinstance(node, Comment) else re.sub(r"[ \t\n]+", " ", str(node))
        return f"#{_string(text)};" if text.strip() else text
    classes = node.get_attribute_list("class")
    if "math" in classes:
        tex = maths(re.sub(r"^\\[(\[]|\\[)\]]$", "", node.get_text().strip()))
        return f"$ {tex} $" if node.name == "div" else f"${tex}$"
    if "fdc-table" in classes:
        return _table(node.select("table")[0], node.select(".fdc-caption")[0])
    if node.name == "table":
        return _table(node, node.select("caption")[0])
    if node.name == "figure":
        source = _string("/" + str(node.select("img")[0]["src"]).removeprefix("../"))
        return f"\n#picture({source})[{markup(node.select('figcaption')[0]).strip()}]\n"
    if node.name == "code":
        return f"#raw({_string(node.get_text())});"
    inside = "".join(map(markup, node.children))
    if "caption-number" in classes:
        return f"#strong[{inside}];"
    if "fdc-abstract" in classes:
        return f"\n\n#abstract[{inside.strip()}]\n\n"
    if "citation" in classes:
        return f"\n\n#reference[{inside.strip()}]\n\n"
    if node.name in _INLINE:
        return f"#{_INLINE[node.name]}[{inside}];"
    if node.name == "a" and re.match("https?://", str(node.get("href"))):
        return f"#link({_string(str(node['href']))})[{inside}];"
    if node.name in ("h2", "h3"):
        return f"\n\n#heading(level: {int(node.name[1]) - 1})[{inside}]\n\n"
    if node.name in ("ul", "ol"):
        items = "".join(f"[{markup(li).strip()}]" for li in node("li", recursive=False))
        return f"\n\n#{'list' if node.name == 'ul' else 'enum'}{items}\n\n"
    if node.css.match(
        "p:has(+ div.math)"
    ):  # so that no page or table parts it from its equation
        return f"\n\n#block(sticky: true, par[{inside}])\n\n"
    return f"\n\n{inside}\n\n" if node.name == "p" else inside


def _string(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _table(table: Tag, caption: Tag) -> str:
    rows = [row(["th", "td"]) for row in table("tr")]
    columns = [" ".join(map(Tag.get_text, cells)) for cells in zip(*rows[1:], strict=True)]
    words = [re.search("[a-z]{3}", column) for column in columns]
    align = "".join("left," if w or k == 0 else "right," for k, w in enumerate(words))
    cells = "".join(f"[{markup(cell).strip()}]" for row in rows for cell in row)
    return f"\n#ruled(({align}), [{markup(caption).strip()}]){cells}\n"


def imprint(title: str, citation: dict[str, Any]) -> tuple[str, str]:
    """Return the article's line of version and date, and its citation of itself."""
    date = citation["date-released"]
    return f"Version {__version__}, {date.day} {date:%B %Y}", citing.in_words(citation, title)


def typeset(app: Sphinx, page: str, _: str, context: dict[str, Any], *__: object) -> None:
    """Keep the page's Typst source until the build has copied its figures."""
    if page != PAGE:
        return
    body = BeautifulSoup(context["body"], "html.parser")
    for element in body.select(_DROPPED):
        element.decompose()
    title = body.select("h1")[0].extract().get_text()
    citation = citing.read(app.srcdir)
    head = ", ".join(map(_string, (title, app.config.author, *imprint(title, citation))))
    source = f"{_TEMPLATE.read_text('utf-8')}\n#show: paper.with({head})\n{markup(body)}"

    def write(app: Sphinx, error: Exception | None) -> None:
        if error is None:
            root: Any = str(app.outdir)
            pdf = typst.compile(source.encode(), root=root, ignore_system_fonts=True)
            Path(app.outdir, f"{PAGE}.pdf").write_bytes(pdf)

    app.connect("build-finished", write)


def number_from_one(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """The article stands alone, so its figures and tables do not continue the book's."""
    for numbers in env.toc_fignumbers.get(PAGE, {}).values():
        for k, name in enumerate(sorted(numbers, key=numbers.__getitem__), start=1):
            numbers[name] = (k,)
    return []


def link_pdf(app: Sphinx, page: str, _: str, context: dict[str, Any], *__: object) -> None:
    """Have the download menu give the typeset PDF, where other pages print themselves."""
    for menu in context["header_buttons"] if page == PAGE else ():
        for button in menu.get("buttons", ()):
            if button.get("label") == "download-pdf-button":
                del button["javascript"]
                button.update(type="link", url="article.pdf", tooltip="Download the article")


def connect(app: Sphinx) -> None:
    app.connect("env-get-updated", number_from_one, priority=900)
    app.connect("html-page-context", typeset)
    app.connect("html-page-context", link_pdf, priority=650)
