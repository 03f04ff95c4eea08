"""Marking the code that can run in the page, which a script then turns into editors.

Nobody lists the cells. Each example and worked solution is tried with only what a browser has,
by `rehearsal`. The page gains classes and notes, so no editor reaches a notebook and no
solution a student.
"""

import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx_exercise.nodes import exercise_enumerable_node, solution_node

import fdc_book
from booktools import bundle, runtime
from booktools.coursework import CALL, code_cells
from fdc._study.identity import digest
from fdc._utils.sources import source_hash
from fdc_book._site import scope

logger = logging.getLogger(__name__)

#: The chapters whose examples are editors too. Elsewhere, most need the compiled package.
METHOD = [
    "penalty",
    "evolution",
    "family",
    "constraints",
    "constraint-matrix",
    "scores",
    "cases",
]

# The classes of an answer cell, an example, and an exercise with no check, if they can run.
ANSWER, EXAMPLE, OPEN = "fdc-live", "fdc-live-example", "fdc-live-open"
NOTEBOOK, NOTEBOOK_EXAMPLE, WORDS = "fdc-needs-notebook", "fdc-notebook-example", "fdc-in-words"
NOTES = {
    NOTEBOOK: "This exercise needs the compiled package or the chapter’s own results, so it "
    "cannot run in the page. Do it in {notebook}, as {start} explains.",
    NOTEBOOK_EXAMPLE: "This example needs the compiled package. To change it, use {notebook}, "
    "as {start} explains.",
    WORDS: "This exercise has no check. Answer it in words.",
}

_REHEARSAL = Path(__file__).with_name("rehearsal.py")


class Trial(NamedTuple):
    """A part of a page, its class if the code runs, and what `rehearsal` needs to try that."""

    node: nodes.Element
    kind: str
    above: list[str]
    code: str
    solution: str | None = None


def source(cell: nodes.Element) -> str:
    inputs = cell.findall(nodes.container)
    return "".join(n.astext() for n in inputs if n.get("nb_element") == "cell_code_source")


def trials(doctree: nodes.document, examples: bool) -> Iterator[Trial]:
    """Find the answer cells, the exercises that have none, and if asked the examples."""
    worked: dict[str, str] = {}  # by check as far as that check, and by label in full
    in_solutions = set()
    for solution in doctree.findall(solution_node):
        code = ""
        for cell in code_cells(solution):
            in_solutions.add(id(cell))
            code += source(cell) + "\n"
            worked |= dict.fromkeys(CALL.findall(source(cell)), code)
        worked[solution["target_label"]] = code
    above: list[str] = []
    for node in doctree.findall(nodes.Element):
        if isinstance(node, exercise_enumerable_node):
            if not CALL.search(code := worked.get(node["label"], "")):
                yield Trial(node, OPEN if code else WORDS, above, code)
        elif node.get("nb_element") == "cell_code" and id(node) not in in_solutions:
            code = source(node)
            folded = any(name.startswith("tag_hide") for name in node["classes"])
            if (names := CALL.findall(code)) and names[-1] in worked:
                yield Trial(node, ANSWER, above, code, worked[names[-1]])
            elif examples and code and not folded:
                yield Trial(node, EXAMPLE, above, code)
            above = [*above, code]


def obstacles(found: list[Trial], cache: Path) -> list[str | None]:
    """Return what stops each trial, which is kept until its code or the packages change."""
    request = json.dumps([(trial.above, trial.code, trial.solution) for trial in found])
    code = source_hash("", Path(fdc_book.__file__).parent, _REHEARSAL)
    kept = cache / f"rehearsal-{digest([request, code])}.json"
    if not kept.exists():
        with tempfile.TemporaryDirectory() as folder:  # for any file that the code writes
            done = subprocess.run(
                [sys.executable, "-P", _REHEARSAL],
                input=request,
                capture_output=True,
                encoding="utf-8",
                cwd=folder,
                check=True,
            )
        cache.mkdir(parents=True, exist_ok=True)
        (part := kept.with_suffix(".part")).write_text(done.stdout, "utf-8")
        part.replace(kept)
    return list(json.loads(kept.read_text("utf-8")))


def mark(app: Sphinx, doctree: nodes.document) -> None:
    """Give each cell and open exercise the class that says where it can be done."""
    page = app.env.docname
    if not (found := list(trials(doctree, page.removeprefix("book/") in METHOD))):
        return
    try:
        outcomes = obstacles(found, Path(app.config.nb_execution_cache_path))
    except subprocess.CalledProcessError as error:
        logger.warning("the exercises could not be tried:\n%s", error.stderr, location=doctree)
        return
    checked = app.env.metadata[page]["fdc_exercises"] = []
    for trial, obstacle in zip(found, outcomes, strict=True):
        elsewhere = NOTEBOOK_EXAMPLE if trial.kind == EXAMPLE else NOTEBOOK
        trial.node["classes"].append(elsewhere if obstacle else trial.kind)
        if obstacle:
            logger.verbose("this needs the notebook: %s", obstacle, location=trial.node)
        elif trial.kind == ANSWER:
            checked.append(CALL.findall(trial.code)[-1])


def mark_dependence(app: Sphinx, doctree: nodes.document) -> None:
    """Give each cell a class for each editable cell that its stored output was computed from.

    ``fdc-after-3`` names the cell with the class ``fdc-cell-3``.
    """
    cells = code_cells(doctree)
    solutions = {id(c) for node in doctree.findall(solution_node) for c in code_cells(node)}
    cells = [cell for cell in cells if id(cell) not in solutions]
    code = [source(cell) for cell in cells]
    editable = {k for k, cell in enumerate(cells) if EXAMPLE in cell["classes"]}
    for k, cell in enumerate(cells if editable else []):
        used = editable & {statement.cell for statement in scope.needed(code[k], code[:k])}
        cell["classes"] += [f"fdc-cell-{k}", *(f"fdc-after-{j}" for j in sorted(used))]


def add_notes(app: Sphinx, page: str, _: str, context: dict[str, Any], *__: object) -> None:
    """Say where the code runs, after the notebook is made of the page."""
    if "body" not in context:
        return

    def note(kind: str, words: str, classes: str, count: int = 0) -> None:
        """Put a note above a cell, or under an exercise's title."""
        paragraph = f'<p class="fdc-live-note" data-for="{kind}">{words}</p>'
        start = rf'<div class="[^"]*\b(?:{classes})(?: [^"]*)?"[^>]*>'
        title = r'(\s*<p class="admonition-title">.*?</p>)?'
        context["body"] = re.sub(
            start + title,
            lambda found: found[0] + paragraph if found[1] else paragraph + found[0],
            context["body"],
            count=count,
            flags=re.DOTALL,
        )

    address = context["pathto"](f"_sources/{page}.ipynb", 1)
    link = f'<a href="{address}" download>the chapter’s notebook</a>'
    start = f'<a href="{context["pathto"](bundle.PAGE)}">Run the book yourself</a>'
    for kind, words in NOTES.items():
        note(kind, words.format(notebook=link, start=start), kind)
    live = f"{ANSWER}|{EXAMPLE}|{OPEN}"
    if re.search(rf'<div class="[^"]*\b({live})[ "]', context["body"]):
        words = f"You can run this chapter’s code in {link}, or in the page itself."
        note(ANSWER, f"{words} {runtime.offer(app, 'exercises.js')}", live, count=1)


def list_exercises(app: Sphinx, error: Exception | None) -> None:
    """Write each chapter's exercises that are checked in the page, for counting progress."""
    if error or app.builder.format != "html":
        return
    course = [
        {"page": page, "title": app.env.titles[page].astext(), "exercises": names}
        for page in app.env.collect_relations()
        if (names := app.env.metadata[page].get("fdc_exercises"))
    ]
    Path(app.outdir, "_static/live/course.json").write_text(json.dumps(course), "utf-8")


def connect(app: Sphinx) -> None:
    app.connect("doctree-read", mark, priority=150)  # before the solutions are dropped
    app.connect("doctree-read", mark_dependence, priority=160)
    app.connect("html-page-context", add_notes, priority=600)
    app.connect("build-finished", list_exercises)
