"""Each chapter as a notebook in its download menu, with plain Markdown and stored outputs."""

import re
from pathlib import Path, PurePosixPath
from typing import Any

import nbformat
from docutils import nodes
from jupyter_cache import get_cache
from nbformat import NotebookNode, v4
from sphinx.application import Sphinx

from booktools import addresses, handin
from booktools.coursework import code_cells, student_edition, without_solutions
from booktools.install import install_cell
from booktools.markdown import CELL, END, EXERCISE, SOLUTION, page_markdown
from fdc_book._page_helpers import attachments
from fdc_book._page_helpers.checks import RIGHT

NOTE = (
    "*This notebook is a chapter of {title}. Its first cell installs the book's `fdc` package "
    "if that is missing. The numbers in its prose are those of the website, and stay as they "
    "are when you change a cell.*"
)


def notebook(
    body: str, executed: list[NotebookNode], page: str, title: str, address: str | None = None
) -> NotebookNode:
    """Make a notebook of a page's HTML and its executed code cells, in the page's order."""
    text = page_markdown(body, address).strip()
    heading, _, rest = text.partition("\n")
    note = NOTE.format(title=f"[{title}]({address})" if address else f"“{title}”")
    text = f"{heading}\n\n{note}\n{CELL}\n{rest}"
    cells: list[NotebookNode] = []
    code, solution = iter([install_cell(), *executed]), 0
    for piece in map(str.strip, re.split(r"(⟦.*?⟧)", text)):
        if piece == CELL:
            cells.append(_code_cell(next(code)))
        elif piece == SOLUTION:
            solution = len(cells)
        elif piece == END:
            cells[solution:] = [_folded(cells[solution:])]
        elif piece.startswith(EXERCISE):
            cells[-1].metadata.exercise = piece.removeprefix(EXERCISE).removesuffix("⟧")
        elif piece:
            cells.append(v4.new_markdown_cell(piece))
    return handin.notebook(cells, PurePosixPath(page).name)


def _folded(solution: list[NotebookNode]) -> NotebookNode:
    """Make one cell of text of a solution, so that running the notebook cannot run it."""
    parts = []
    for cell in solution:
        is_code = cell.cell_type == "code"
        parts.append(f"```python\n{cell.source}\n```" if is_code else cell.source)
        parts += filter(None, map(_as_markdown, cell.get("outputs", [])))
    text = "\n\n".join(["<details><summary>Solution</summary>", *parts, "</details>"])
    return v4.new_markdown_cell(text, metadata={"tags": ["solution"]})


def _as_markdown(output: NotebookNode) -> str:
    """Return what a solution prints or shows, less its tick, which the reader did not earn."""
    data = output.get("data", {})
    if "image/png" in data:
        return f"![The solution's figure](data:image/png;base64,{data['image/png'].strip()})"
    if "text/html" in data:
        return page_markdown(data["text/html"]).strip()
    lines = output.get("text", data.get("text/plain", "")).splitlines()
    printed = "\n".join(line for line in lines if not line.startswith(RIGHT))
    return f"```text\n{printed}\n```" if printed else ""


def _code_cell(executed: NotebookNode) -> NotebookNode:
    cell = v4.new_code_cell(executed.source)
    if {"hide-input", "hide-cell"} & set(executed.metadata.get("tags", [])):
        cell.metadata.jupyter = {"source_hidden": True}
    for output in executed.outputs:
        output.get("metadata", {}).pop(attachments.KEY, None)
        if "fdc-control" in output.get("data", {}).get("text/html", ""):
            # Jupyter strips scripts and drawings from outputs that it did not make itself.
            note = {"text/markdown": "*Run this cell to see the figure and its control.*"}
            cell.outputs.append(v4.new_output("display_data", note))
        elif output.output_type == "execute_result":
            cell.outputs.append(
                v4.new_output("display_data", output.data, metadata=output.metadata)
            )
        elif "scrapbook" not in output.get("metadata", {}):
            cell.outputs.append(output)
    return cell


def executed_cells(app: Sphinx, page: str) -> list[NotebookNode]:
    """Return a chapter's cells with their outputs."""
    folder = Path(app.env.mystnb_config.output_folder)  # type: ignore[attr-defined]
    # MyST-NB's copy lacks the outputs that it took from the cache.
    bare = nbformat.read(folder / f"{page}.ipynb", as_version=4)
    cache = get_cache(app.config.nb_execution_cache_path)
    return list(cache.merge_match_into_notebook(bare)[1].cells)


def offer_notebook(
    app: Sphinx, page: str, _: str, context: dict[str, Any], doctree: nodes.document | None
) -> None:
    """Write the page's notebook, and put it in the download menu."""
    if doctree is None or "kernelspec" not in app.env.metadata.get(page, {}):
        return
    executed = executed_cells(app, page)
    shown = [executed[cell["cell_index"]] for cell in code_cells(doctree)]
    path = Path(app.outdir, "_sources", f"{page}.ipynb")
    path.parent.mkdir(parents=True, exist_ok=True)
    address = (site := addresses.site()) and f"{site}{page}.html"
    nbformat.write(notebook(context["body"], shown, page, app.config.html_title, address), path)
    context["ipynb_source"] = f"{page}.ipynb"


def strip_sources(app: Sphinx, error: Exception | None) -> None:
    """Take the solutions out of the MyST sources that the student edition offers."""
    if student_edition():
        for path in Path(app.outdir, "_sources").rglob("*.md"):
            path.write_text(without_solutions(path.read_text("utf-8")), "utf-8")


def connect(app: Sphinx) -> None:
    app.connect("html-page-context", offer_notebook, priority=400)
    app.connect("build-finished", strip_sources)
