"""What is marked in a homework set or a chapter, in one form for both."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from booktools import coursework, handin
from course import homework
from course.homework import Homework
from course.questions import Question

BOOK = Path(__file__).resolve().parents[1]

_EXERCISE = re.compile(
    r"^([`:]{3,})\{exercise\} *(.*?)\n(?::[^\n]*\n)*?:label: (\S+)\n(.*?)^\1$", re.M | re.S
)


@dataclass(frozen=True)
class Part:
    """One cell that a student fills in."""

    name: str  # its grade_id
    kind: str  # "code" or "markdown"
    blank: str
    heading: str = ""  # the question, if this is its first part
    marks: int = 0
    by_hand: bool = False
    #: A pattern that finds the answer, should it be in a cell of the student's own making.
    sign: str = ""
    checks: list[str] = field(default_factory=list)
    question: Question | None = None


@dataclass(frozen=True)
class Assignment:
    name: str
    parts: list[Part]
    sheet: Homework | None = None
    examples: list[str] = field(default_factory=list)  # a chapter's other code cells


def assignments() -> list[Assignment]:
    pages = sorted(BOOK.glob("*.md"))
    chapters = [page for page in pages if _EXERCISE.search(page.read_text("utf-8"))]
    return [*map(of_homework, homework.sets()), *map(of_chapter, chapters)]


def of_homework(sheet: Homework) -> Assignment:
    return Assignment(sheet.name, list(_homework_parts(sheet)), sheet)


def _homework_parts(sheet: Homework) -> Iterator[Part]:
    for k, q in enumerate(sheet.questions, 1):
        if q.kind == "written":
            yield Part(q.name, "markdown", q.blank, q.text(k), q.marks, True, question=q)
        else:
            sign = rf"(?m)^(def )?{q.names[0]} *[=(]"
            yield Part(q.name, "code", q.blank, q.text(k), q.marks, sign=sign, question=q)


def of_chapter(page: Path) -> Assignment:
    """Give a mark for each cell that ends in a check, and one by hand for each in words."""
    found = _EXERCISE.findall(page.read_text("utf-8"))
    questions = {label: f"## {title}\n{text}" for _, title, label, text in found}
    parts, examples, heading = [], [], ""
    for cell in handin.blank(page).cells:
        name = cell.metadata.get("nbgrader", {}).get("grade_id")
        if name is None and cell.cell_type == "code":
            examples.append(cell.source)
        elif name is None:
            heading = questions.get(cell.source, "")
        elif name != "student":
            checks, words = coursework.CALL.findall(cell.source), cell.cell_type == "markdown"
            sign = rf"""\bcheck\(\s*["']{re.escape(checks[-1])}["']""" if checks else ""
            marks = int(bool(checks) or words)
            parts.append(
                Part(name, cell.cell_type, cell.source, heading, marks, words, sign, checks)
            )
            heading = ""
    return Assignment(page.stem, parts, examples=examples)
