"""Reading a folder of hand-ins: whose each file is, which assignment, and what it answers.

Nothing here runs a student's code, or writes a file.
"""

import ast
import difflib
import re
import unicodedata
import warnings
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from course import handouts
from course.assignments import Assignment, Part
from course.folder import IDENTIFIER


class Unusable(Exception):
    """Why a file cannot be marked."""


@dataclass
class HandIn:
    file: str  # its path within the folder
    student: str
    assignment: Assignment
    cells: list[NotebookNode]
    notes: list[str]
    precedence: tuple[object, ...]  # of two from one student, the greater is marked

    def answer(self, part: Part) -> str:
        found = find(part, self.cells)
        return part.blank if found is None else self.cells[found].source

    def above(self, part: Part) -> list[str]:
        """Return the code above an answer, with the book's version after any edited example."""
        code, examples = [], self.assignment.examples
        for cell in self.cells[: find(part, self.cells) or 0]:
            if cell.cell_type == "code":
                code.append(cell.source)
                if re.fullmatch(r"cell-\d+", cell.get("id", "")) and code[-1] not in examples:
                    code += difflib.get_close_matches(cell.source, examples, 1)
        return code


def collect(
    folder: Path, students: dict[str, str], known: list[Assignment], course: str
) -> tuple[list[HandIn], dict[str, str]]:
    """Return each student's latest hand-in of each assignment, and why others are left out."""
    found, left_out = defaultdict(list), {}
    for path in sorted(folder.rglob("*")):
        file = path.relative_to(folder)
        if path.is_dir() or any(part.startswith((".", "__MACOSX")) for part in file.parts):
            continue
        try:
            one = _read(path, file.as_posix(), students, known)
        except Unusable as reason:
            left_out[file.as_posix()] = str(reason)
        else:
            found[one.assignment.name, one.student].append(one)
    latest = []
    for versions in found.values():
        *earlier, last = sorted(versions, key=lambda one: one.precedence)
        left_out |= {one.file: f"Replaced by {last.file}." for one in earlier}
        if earlier:
            last.notes.append(f"The last of {len(versions)} submissions.")
        if _has_other_numbers(last, course):
            last.notes.append(
                "It was handed out with other numbers than it is marked with: has course.txt "
                "or a question changed?"
            )
        latest.append(last)
    return latest, left_out


def _read(path: Path, file: str, students: dict[str, str], known: list[Assignment]) -> HandIn:
    cells = _cells(path)
    assignment = max(known, key=lambda one: _parts_found(one, cells))
    if not _parts_found(assignment, cells):
        raise Unusable("It has no answer cell of any homework set or chapter.")
    named, typed, notes = owner(file, students), _typed_identifier(cells), []
    if named is None and typed not in students:
        raise Unusable(
            "Neither its name nor the identifier inside it is on the class list. Put the "
            "student's identifier at the start of its name."
        )
    if named is None:
        notes.append("Known only by the identifier typed in it.")
    elif typed and typed != named:
        notes.append(f"The identifier typed in it is {typed}.")
    if missing := [p.name for p in assignment.parts if p.sign and find(p, cells) is None]:
        notes.append(f"It has no cell for {', '.join(missing)}.")
    # Platforms count submissions, or date them, in the name.
    numbers = [int(digits) for digits in re.findall("[0-9]+", file)]
    precedence = named is not None, numbers, path.stat().st_mtime
    return HandIn(file, named or typed, assignment, cells, notes, precedence)


def _cells(path: Path) -> list[NotebookNode]:
    """Return the text of a notebook's cells, less any of the book's worked solutions."""
    try:
        with warnings.catch_warnings(action="ignore"):  # of missing or repeated ids
            cells = nbformat.reads(path.read_text("utf-8-sig"), as_version=4).cells
        return [
            NotebookNode(
                cell_type=cell.cell_type,
                source=cell.source.encode(errors="replace").decode(),
                id=str(cell.get("id") or cell.metadata.get("id")),
                name=cell.metadata.get("nbgrader", {}).get("grade_id", cell.get("id")),
            )
            for cell in cells
            if "solution" not in cell.metadata.get("tags", [])
        ]
    except Exception as error:  # nbformat has no one error for a file of the wrong form
        advice = " Unpack it first." if path.suffix == ".zip" else ""
        raise Unusable(f"It is not a Jupyter notebook, or is damaged.{advice}") from error


def find(part: Part, cells: list[NotebookNode]) -> int | None:
    """Find the last cell that is filled in for a part: its own, or else one with its sign."""
    own = [k for k, cell in enumerate(cells) if cell.name == part.name]
    like = [
        k
        for k, cell in enumerate(cells)
        if part.sign and cell.cell_type == "code" and re.search(part.sign, cell.source)
    ]
    filled = [k for k in like + own if cells[k].source.strip() not in ("", part.blank.strip())]
    return next(reversed(filled or like + own), None)


def _parts_found(assignment: Assignment, cells: list[NotebookNode]) -> int:
    return sum(find(part, cells) is not None for part in assignment.parts)


def _typed_identifier(cells: list[NotebookNode]) -> str:
    text = "\n".join(cell.source for cell in cells if cell.name == "student").lower()
    found = re.search(rf"""identifier *[:=][ *"']*({IDENTIFIER})""", text)
    return found[1] if found else ""


def owner(file: str, students: dict[str, str]) -> str | None:
    """Return the student whose identifier or name comes first in a file's path, if just one.

    A platform puts these before the part that the student chose. A name may have its words in
    either order, and run together.
    """
    words = _words(file)
    spellings = defaultdict(set)
    for identifier, name in students.items():
        parts = _words(name)
        for k in range(len(parts)):
            spellings["".join(parts[k:] + parts[:k])].add(identifier)
        spellings["".join(_words(identifier))].add(identifier)
    candidates = set(students)
    for start in range(len(words)):
        for end in range(len(words), start, -1):  # the longest first
            if found := spellings.get("".join(words[start:end]), set()) & candidates:
                if len(found) == 1:
                    return found.pop()
                candidates = found  # namesakes, whom an identifier further on may tell apart
                break
    return None


def _words(text: str) -> list[str]:
    letters = unicodedata.normalize("NFKD", text.casefold())
    return re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))


def _has_other_numbers(one: HandIn, course: str) -> bool:
    """Say whether a homework's own table of numbers, if it is intact, disagrees with ours."""
    tables = [cell.source for cell in one.cells if cell.id == handouts.NUMBERS]
    if one.assignment.sheet is None or not tables:
        return False
    code, numbers = handouts.entry(one.assignment.sheet, course, one.student)
    try:
        return ast.literal_eval(tables[0].partition("\nNUMBERS = ")[2]).get(code) != numbers
    except (SyntaxError, ValueError, TypeError, AttributeError):
        return False
