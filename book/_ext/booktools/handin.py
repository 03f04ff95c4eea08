"""The cells that a student fills in, alike in a download and in a hand-in from the page.

Each is one of nbgrader's solution cells, and its id is its ``grade_id``:

- ``student``, for a name and an identifier;
- the name of a check, with ``-`` for its dot, for the answer cell that ends in that check;
- the label of an exercise that has no check, for its code;
- the label of any exercise, followed by ``-words``, for an answer in words.
"""

import copy
import re
from pathlib import Path

import jupytext
from nbformat import NotebookNode, v4

from booktools import coursework

STUDENT = "Name: \n\nIdentifier: "
WORDS = "*Your answer in words:*"
OPEN = "# This exercise has no check. Work here, and print what you find."
KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}

_LABEL = re.compile(r"\{exercise\}.*\n(?::.*\n)*?:label: (\S+)")


def notebook(cells: list[NotebookNode], assignment: str) -> NotebookNode:
    """Make a chapter's notebook, with the places for a student's name and answers.

    The cell that sets an exercise must have its label as ``metadata.exercise``.
    """
    cells = list(cells)
    for number, cell in enumerate(cells):
        cell.id = f"cell-{number}"
    starts = [k for k, cell in enumerate(cells) if "exercise" in cell.metadata]
    end = len(cells)
    for start in reversed(starts):
        cells[start:end] = _with_places(cells[start:end])
        end = start
    if starts:
        cells.insert(1, _to_fill_in(v4.new_markdown_cell(STUDENT), "student"))
    metadata = {"kernelspec": KERNEL, "language_info": {"name": "python"}}
    return v4.new_notebook(cells=cells, metadata=metadata | {"fdc": {"assignment": assignment}})


def _with_places(cells: list[NotebookNode]) -> list[NotebookNode]:
    """Add the places for one exercise, given the cells from it up to the next."""
    label, last = cells[0].metadata.pop("exercise"), 0
    for k, cell in enumerate(cells):
        if cell.cell_type == "code" and (checks := coursework.CALL.findall(cell.source)):
            _to_fill_in(cell, checks[-1].replace(".", "-"))
            last = k
    places = [] if last else [_to_fill_in(v4.new_code_cell(OPEN), label)]
    places.append(_to_fill_in(v4.new_markdown_cell(WORDS), f"{label}-words", points=1))
    return [*cells[: last + 1], *places, *cells[last + 1 :]]


def _to_fill_in(cell: NotebookNode, name: str, points: int = 0) -> NotebookNode:
    kind: dict[str, object] = {"solution": True, "grade": False, "locked": False, "task": False}
    if cell.cell_type == "markdown":  # nbgrader has these marked by hand, or refuses them
        kind |= {"grade": True, "points": points}
    cell.id = name
    cell.metadata.update(nbgrader={"grade_id": name, **kind, "schema_version": 3})
    cell.metadata.deletable = False
    return cell


def blank(chapter: Path) -> NotebookNode:
    """Return a chapter's code and places for answers from its source, with no build."""
    source = coursework.without_solutions(chapter.read_text("utf-8"))
    cells = [v4.new_markdown_cell(f"# {chapter.stem}")]
    for cell in jupytext.reads(source, "md:myst").cells:
        if cell.cell_type != "code":
            for label in _LABEL.findall(cell.source):
                cells.append(v4.new_markdown_cell(label, metadata={"exercise": label}))
        elif "remove-cell" not in (tags := cell.metadata.get("tags", [])):
            cells.append(v4.new_code_cell(cell.source, metadata={"tags": tags}))
    return notebook(cells, chapter.stem)


def without_solutions(chapter: NotebookNode) -> NotebookNode:
    """Return a copy of a downloaded notebook, less its worked solutions."""
    bare = copy.deepcopy(chapter)
    bare.cells = [c for c in bare.cells if "solution" not in c.metadata.get("tags", [])]
    return bare
