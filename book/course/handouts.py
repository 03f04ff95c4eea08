"""Each homework set as one notebook for the whole class, and as a key for the lecturer."""

import hashlib
import inspect
import textwrap

import nbformat
from nbformat import NotebookNode, v4

from course import homework
from course.folder import ClassFolder
from course.homework import Homework
from course.questions import Question, Version, seed_for

KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}
NUMBERS = "numbers"  # the id of the cell that holds everyone's

_INSTRUCTIONS = """\
Run the next cell, then type your identifier in the one after it and run that. The cell under
each question then shows *your* numbers. A neighbour's answers will not fit them.

Answer in the cells provided, in place of each `...`, and hand in this file. Give results to at
least two decimal places, and keep four as you work. A function gets NumPy arrays, and is tried
on many; write your own numbers into it. Last, restart Python and run all the cells, to see that
your answers work from top to bottom."""

_NUMBERS = """\
# @title Run this cell first. You need not read it.
import hashlib

import numpy as np
from IPython.display import Markdown


def my_numbers(identifier, question):
    code = hashlib.sha256(str(identifier).strip().lower().encode()).hexdigest()[:16]
    if code not in NUMBERS:
        return Markdown("**That identifier is not on the class list.** Check it, or ask.")
    return Markdown("**Your numbers**\\n\\n" + NUMBERS[code][question - 1])


NUMBERS = {{
{}
}}"""


def cell(kind: str, source: str, name: str, **roles: object) -> NotebookNode:
    """Make a cell that nbgrader knows by `name`, as a solution or a grade cell or both."""
    plain = dict.fromkeys(["grade", "solution", "locked", "task"], False)
    nbgrader = {"grade_id": name, "schema_version": 3, **plain, **roles}
    new = v4.new_code_cell if kind == "code" else v4.new_markdown_cell
    return new(source, id=name, metadata={"nbgrader": nbgrader, "deletable": False})


def versions(sheet: Homework, course: str, identifier: str) -> list[Version]:
    return [q.version(seed_for(course, identifier, sheet.name)) for q in sheet.questions]


def entry(sheet: Homework, course: str, identifier: str) -> tuple[str, list[str]]:
    """Return a student's code in the notebook's table of numbers, and those numbers."""
    code = hashlib.sha256(identifier.encode()).hexdigest()[:16]
    return code, [version.numbers() for version in versions(sheet, course, identifier)]


def answer_cell(question: Question) -> NotebookNode:
    if question.kind != "written":
        return cell("code", question.blank, question.name, solution=True)
    roles = {"solution": True, "grade": True, "points": question.marks}
    return cell("markdown", question.blank, question.name, **roles)


def notebook(sheet: Homework, course: str, identifiers: list[str]) -> NotebookNode:
    entries = sorted(entry(sheet, course, identifier) for identifier in identifiers)
    table = "\n".join(f"    {code!r}: {numbers!r}," for code, numbers in entries)
    folded = {"jupyter": {"source_hidden": True}, "cellView": "form"}
    cells = [
        v4.new_markdown_cell(f"# {sheet.title}\n\n{_INSTRUCTIONS}", id="title"),
        v4.new_code_cell(_NUMBERS.format(table), id=NUMBERS, metadata=folded),
        cell("code", 'IDENTIFIER = ""', "student", solution=True),
    ]
    for k, question in enumerate(sheet.questions, 1):
        cells += [
            v4.new_markdown_cell(question.text(k), id=f"question-{k}"),
            v4.new_code_cell(f"my_numbers(IDENTIFIER, question={k})", id=f"numbers-{k}"),
            answer_cell(question),
        ]
    return v4.new_notebook(cells=cells, metadata={"kernelspec": KERNEL})


def key(sheet: Homework, course: str, students: dict[str, str]) -> str:
    """Return, in Markdown, each question with every student's numbers and answers."""
    drawn = {identifier: versions(sheet, course, identifier) for identifier in students}
    parts = [f"# {sheet.title}: the key"]
    for k, question in enumerate(sheet.questions):
        parts.append(question.text(k + 1))
        if model := next(iter(drawn.values()))[k].model:
            code = textwrap.dedent(inspect.getsource(model.function))
            parts.append(f"A model answer:\n\n```python\n{code}```")
        for identifier, own in drawn.items():
            results = ", ".join(f"`{name} = {x:.6g}`" for name, x in own[k].values.items())
            parts += [f"### `{identifier}`", own[k].numbers(), results, own[k].working]
    return "\n\n".join(filter(None, parts)) + "\n"


def write_all(folder: ClassFolder, course: str) -> None:
    """Write every set and its key. A student's numbers do not depend on who else is listed."""
    students, course, sets = folder.students(), folder.course(course), homework.sets()
    for sheet in sets:
        text = nbformat.writes(notebook(sheet, course, list(students)))
        folder.write(f"homework/{sheet.name}.ipynb", text)
        folder.write(f"keys/{sheet.name}.md", key(sheet, course, students))
    (folder.root / "handins").mkdir(exist_ok=True)
    print(f"{len(sets)} sets for {len(students)} students are in {folder.root / 'homework'}.")
    print(f"Keep {folder.root / 'keys'} and course.txt to yourself, and back the latter up.")
