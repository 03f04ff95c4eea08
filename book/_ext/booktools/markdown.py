"""A built page as Markdown that any notebook viewer shows well.

We start from the page's HTML, in which Sphinx has already resolved every number, citation
and glued value. Marks stand for the code cells, the end of each exercise and the two ends
of each solution.
"""

import re
from typing import Any
from urllib.parse import urljoin

from bs4 import BeautifulSoup, Tag
from markdownify import ATX, MarkdownConverter

CELL, SOLUTION, END = "⟦cell⟧", "⟦solution⟧", "⟦end⟧"
EXERCISE = "⟦exercise "  # then its label, and the closing bracket

# Drawings and the cells' coloured code, which would take most of the time to parse.
_UNUSED = re.compile(
    r'<svg\b.*?</svg>|<div class="cell_input .*?</pre></div>\s*</div>\s*</div>', re.S
)


def page_markdown(body: str, address: str | None = None) -> str:
    """Convert a page's body, and list the works that it cites at the end.

    Given the page's own ``address``, its links to other pages lead back to the site.
    """
    page = BeautifulSoup(_UNUSED.sub("", body), "html.parser")
    for element in page.select("a.headerlink, script, style, .toctree-wrapper, .fdc-files"):
        element.decompose()
    for link in page.select("a[href]:not([href^='#'])") if address else ():
        link["href"] = urljoin(str(address), str(link["href"]))
    works = sorted({str(link["title"]) for link in page.select(".bibtex-citation a[title]")})
    converter = _Converter(heading_style=ATX, bullets="-")
    text: str = converter.convert_soup(page)
    if works:
        text += "\n\n## References\n\n"
        text += "\n".join(f"- {converter.escape(work, set())}" for work in works)
    return re.sub(r"\n{3,}", "\n\n", text)


class _Converter(MarkdownConverter):
    def escape(self, text: str, parent_tags: set[str]) -> str:
        # Jupyter needs two backslashes to keep a dollar sign from opening maths.
        return re.sub(r"([*_<])", r"\\\1", text).replace("$", r"\\$")

    def convert_a(self, el: Tag, text: str, parent_tags: set[str]) -> str:
        """Keep links to the web. A page with no address there can only be named."""
        target = str(el.get("href", ""))
        if re.match(r"https?://", target):
            return f"[{text}]({target})"
        names_a_page = not target.startswith("#") and el.select_one(".std-ref, .doc")
        return f"“{text}”" if names_a_page else text

    def convert_img(self, el: Tag, text: str, parent_tags: set[str]) -> str:
        return f"*{el.get('alt', '')}*"

    def convert_span(self, el: Tag, text: str, parent_tags: set[str]) -> str:
        if "math" in el.get_attribute_list("class"):
            tex = _tex(el)
            if {"td", "th"} & parent_tags:  # a bar would end the table's cell
                tex = tex.replace(r"\|", r"\Vert ").replace("|", r"\vert ")
            return f"${tex.strip()}$"
        if "caption-number" in el.get_attribute_list("class") and "figcaption" in parent_tags:
            return f"**{text.strip()}** "
        return text

    def convert_p(self, el: Tag, text: str, parent_tags: set[str]) -> str:
        if {"admonition-title", "rubric"} & set(el.get_attribute_list("class")):
            text = f"**{' '.join(text.split())}**"
        return self._inherited("convert_p", el, text, parent_tags)

    def convert_dt(self, el: Tag, text: str, parent_tags: set[str]) -> str:
        return f"\n\n**{' '.join(text.replace('**', '').split())}**\n\n"

    def convert_dd(self, el: Tag, text: str, parent_tags: set[str]) -> str:
        return f"\n\n{text.strip()}\n\n"

    def convert_pre(self, el: Tag, text: str, parent_tags: set[str]) -> str:
        wrapper = el.find_parent(class_=re.compile("^highlight-"))
        name = "".join(re.findall(r"highlight-(\w+)", str(wrapper["class"]))) if wrapper else ""
        return f"\n\n```{name}\n{el.get_text().strip()}\n```\n\n"

    def convert_div(self, el: Tag, text: str, parent_tags: set[str]) -> str:
        classes = el.get_attribute_list("class")
        if "cell" in classes:
            captions = [self.convert(str(caption)) for caption in el.select("figcaption")]
            text = "\n\n".join([CELL, *captions])
        elif "math" in classes:
            number = el.select_one(".eqno")
            tag = rf" \tag{{{number.get_text().strip('()')}}}" if number else ""
            tex = re.sub(r"^\\begin{split}(.*)\\end{split}$", _unsplit, _tex(el))
            text = f"$${tex}{tag}$$"
        elif "solution" in classes:
            _title, _, rest = text.strip().partition("\n")
            text = f"{SOLUTION}\n\n{rest}\n\n{END}"
        elif "exercise" in classes:
            text += f"{EXERCISE}{el['id']}⟧"
        elif "admonition" in classes and CELL not in text:
            return self._inherited("convert_blockquote", el, text, parent_tags)
        return f"\n\n{text.strip()}\n\n"

    def _inherited(self, name: str, *args: Any) -> str:
        return str(getattr(super(), name)(*args))


def _tex(element: Tag) -> str:
    """Return an element's TeX on one line, which survives inside lists and quotations."""
    tex = " ".join("".join(element.find_all(string=True, recursive=False)).split())
    return re.sub(r"^\\[(\[]|\\[)\]]$", "", tex).strip()


def _unsplit(match: re.Match[str]) -> str:
    """Drop the ``split`` that Sphinx puts round maths that has an environment of its own."""
    return match[1].strip() if r"\begin" in match[1] else match[0]
