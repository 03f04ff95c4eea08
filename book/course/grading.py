"""Marking by nbgrader, in a course folder of its own kind.

nbgrader does not get a hand-in as it came. It gets a fresh notebook of the questions, that
student's answers and our test cells, so nothing else in the hand-in can change a mark.
"""

import json
import logging
import textwrap
import warnings
from pathlib import Path
from typing import Any

import nbformat
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode, v4
from nbgrader import preprocessors
from nbgrader.api import Gradebook
from nbgrader.converters import Autograde, GenerateAssignment, GenerateFeedback
from nbgrader.converters.base import NbGraderException
from nbgrader.coursedir import CourseDirectory
from sqlalchemy.exc import SAWarning
from traitlets.config import Config

from course.assignments import Assignment, Part
from course.collecting import HandIn
from course.folder import ClassFolder, Refused
from course.handouts import KERNEL, cell
from course.kernel import CONTEXT
from course.questions import seed_for

COURSE_ID = "fdc-agde"
_CONFIG = f'c = get_config()\nc.CourseDirectory.course_id = "{COURSE_ID}"\n'
_MOST_OUTPUTS, _LONGEST_OUTPUT = 20, 5000  # of one cell; in characters


class Execute(preprocessors.Execute):
    """Run a notebook so that an endless loop or a dead kernel costs only its own question."""

    def preprocess(self, nb: NotebookNode, resources: Any) -> tuple[NotebookNode, Any]:
        self.interrupt_on_timeout = False  # a loop may not listen, so its kernel is ended
        self.shutdown_kernel = "immediate"
        self.timeout_func = lambda cell: self.timeout if "part" in cell.metadata else None
        self.stopped: dict[str, str] = {}
        while True:
            self.running = ""
            try:
                nb, resources = super().preprocess(nb, resources)
            except (CellTimeoutError, DeadKernelError) as error:
                if not self.running or self.running in self.stopped:
                    raise
                late = f"was stopped after {self.timeout} seconds"
                dead = isinstance(error, DeadKernelError)
                self.stopped[self.running] = "crashed Python" if dead else late
            else:
                nb.metadata.stopped = self.stopped
                return nb, resources

    def preprocess_cell(self, cell: NotebookNode, resources: Any, index: int) -> Any:
        part = cell.metadata.get("part", "")
        if part in self.stopped:
            text = f"This answer {self.stopped[part]}."
            error = v4.new_output("error", ename="Stopped", evalue=text, traceback=[text])
            cell.outputs = [error] if cell.metadata.get("nbgrader", {}).get("grade") else []
            return cell, resources
        self.running = part or self.running
        return super().preprocess_cell(cell, resources, index)

    def output(self, outs: list[Any], msg: Any, display_id: Any, cell_index: int) -> Any:
        """Keep a cell's first outputs, as text and pictures only, and always its result."""
        content = msg["content"]
        if len(outs) >= _MOST_OUTPUTS and msg["msg_type"] not in ("error", "execute_result"):
            return None
        if "text" in content:
            content["text"] = content["text"][:_LONGEST_OUTPUT]
        if "data" in content:
            kept = content["data"].keys() & {"text/plain", "image/png"}
            content["data"] = {kind: content["data"][kind] for kind in kept}
        return super().output(outs, msg, None, cell_index)


class Grader:
    """nbgrader's steps for one assignment."""

    def __init__(self, folder: ClassFolder, assignment: Assignment, seconds: int) -> None:
        self.root, self.assignment, self.seconds = folder.root / "nbgrader", assignment, seconds
        self.course = folder.course()
        settings = self.root / "nbgrader_config.py"
        if not self.root.exists():
            folder.write("nbgrader/nbgrader_config.py", _CONFIG)
        if not settings.exists() or _CONFIG not in settings.read_text("utf-8"):
            raise Refused(f"{self.root} was not made by this command. Move it, or set CLASS.")
        self.log = logging.Logger("nbgrader")
        self.log.addHandler(logging.FileHandler(self.root / "log.txt", encoding="utf-8"))
        self.log.setLevel(logging.WARNING)

    def gradebook(self) -> Gradebook:
        return Gradebook(f"sqlite:///{self.root / 'gradebook.db'}", COURSE_ID)

    def path(self, step: str, student: str, suffix: str = ".ipynb") -> Path:
        name = self.assignment.name
        return self.root / step / student / name / f"{name}{suffix}"

    def register(self) -> None:
        """Enter the questions in the gradebook."""
        self._write(self.path("source", "."), self._notebook(None))
        steps = [preprocessors.ComputeChecksums, preprocessors.SaveCells]
        try:
            self._run(GenerateAssignment, ".", preprocessors=steps)
        except NbGraderException:
            raise Refused(
                f"nbgrader refused {self.assignment.name}, as it does if a question is added "
                f"or removed once marking has begun. {self.root / 'log.txt'} has the cause."
            ) from None

    def grade(self, one: HandIn, name: str) -> list[str]:
        """Mark a hand-in, keeping any marks given by hand. Return the notes on it."""
        path, notebook = self.path("submitted", one.student), self._notebook(one)
        before, stale = self._answers(one.student), self._stale(one.student)
        code = {p.name: [*one.above(p), one.answer(p)] for p in self.assignment.parts if p.sign}
        context = {"name": self.assignment.name, "seed": self._seed(one), "code": code}
        notebook.metadata.handin = {"file": one.file, "notes": one.notes}
        self._write(path, notebook)
        path.with_name(CONTEXT).write_text(json.dumps(context))
        steps = [Execute, preprocessors.SaveAutoGrades]
        self._run(Autograde, one.student, autograde_preprocessors=steps)
        stale |= {k for k, text in self._answers(one.student).items() if text != before.get(k)}
        with self.gradebook() as book:
            book.update_or_create_student(one.student, last_name=name)
            # nbgrader would have every mark by hand looked at again, changed answer or not.
            for grade in self._grades(book, one.student):
                if grade.manual_score is not None:
                    grade.needs_manual_grade = part_of(grade.name) in stale
            book.db.commit()
        return self.record(one.student)[1]

    def record(self, student: str) -> tuple[str, list[str]]:
        """Return the name of the file that was marked, and the notes on it."""
        about = nbformat.read(self.path("submitted", student), 4).metadata.handin
        stopped = nbformat.read(self.path("autograded", student), 4).metadata.get("stopped", {})
        return about.file, [*about.notes, *(f"Its {k} {why}." for k, why in stopped.items())]

    def feedback(self, student: str) -> str:
        """Return a student's marked notebook as a web page."""
        self._run(GenerateFeedback, student)
        return self.path("feedback", student, ".html").read_text("utf-8")

    def _run(self, step: type[Any], student: str, **options: object) -> None:
        name = self.assignment.name
        # Given a notebook's name, nbgrader replaces that file and not its whole folder.
        where = {"assignment_id": name, "notebook_id": name, "student_id": student}
        directory = CourseDirectory(root=str(self.root), course_id=COURSE_ID, **where)
        config = Config({"Execute": {"timeout": self.seconds}})
        config.KernelManager.transport_encryption = "auto"  # or each kernel prints a warning
        options |= {"force": True, "permissions": 644, "config": config, "log": self.log}
        with warnings.catch_warnings(action="ignore", category=SAWarning):  # nbgrader's own
            step(coursedir=directory, **options).start()

    def _seed(self, one: HandIn) -> str:
        return seed_for(self.course, one.student, self.assignment.name)

    def _grades(self, book: Gradebook, student: str) -> list[Any]:
        submissions = book.find_assignment(self.assignment.name).submissions
        own = (s for s in submissions if s.student_id == student)
        return [grade for s in own for notebook in s.notebooks for grade in notebook.grades]

    def _stale(self, student: str) -> set[str]:
        """Name the parts whose marks by hand are already waiting for a second look."""
        with self.gradebook() as book:
            return {
                part_of(g.name) for g in self._grades(book, student) if g.needs_manual_grade
            }

    def _answers(self, student: str) -> dict[str, str]:
        path = self.path("submitted", student)
        return {c.id: c.source for c in nbformat.read(path, 4).cells} if path.exists() else {}

    def _notebook(self, one: HandIn | None) -> NotebookNode:
        """Make the notebook that nbgrader marks, or with no hand-in its master copy."""
        cells = [v4.new_code_cell("import course.kernel")]
        for part in self.assignment.parts:
            version = part.question.version(self._seed(one)) if part.question and one else None
            if text := part.heading + (f"\n\n{version.numbers()}" if version else ""):
                # nbgrader's pages leave no space between the columns of a table.
                cells.append(v4.new_markdown_cell(text.replace(" | ", "&emsp;| ")))
            cells += _answer_cells(part, one.answer(part) if one else part.blank)
            if version and part.by_hand:
                cells.append(v4.new_markdown_cell(f"**Marking guide.** {version.working}"))
        return v4.new_notebook(cells=cells, metadata={"kernelspec": KERNEL})

    @staticmethod
    def _write(path: Path, notebook: NotebookNode) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        nbformat.write(notebook, path)


def part_of(grade_id: str) -> str:
    return grade_id.removesuffix("-test")


def _answer_cells(part: Part, answer: str) -> list[NotebookNode]:
    blank = answer.strip() in ("", part.blank.strip())
    if part.by_hand:
        shown = part.blank if blank else _as_text(answer.replace(part.blank, "").strip())
        return [
            cell("markdown", shown, part.name, solution=True, grade=True, points=part.marks)
        ]
    if not part.marks:  # code with no check is there to be read, and is not run
        return [v4.new_markdown_cell(_as_text(answer))]
    # Each imports its function, since an answer may have used that name for something else.
    begin = f"from course.kernel import begin\nbegin({part.name!r})"
    arguments = ", ".join(map(repr, [part.name, *part.checks]))
    test = f"from course.kernel import mark\nmark({arguments})"
    roles = {"grade": True, "locked": True, "points": part.marks}
    cells = [
        v4.new_code_cell(begin),
        cell("code", answer, part.name, solution=True),
        cell("code", test, f"{part.name}-test", **roles),
    ]
    for each in cells:
        each.metadata.part = part.name
    return cells


def _as_text(words: str) -> str:
    """Indent a student's words, so that Markdown shows any HTML or link in them as typed."""
    return textwrap.indent(words, "    ", lambda line: True)
