"""Marking a folder of hand-ins, and writing each assignment's sheet of marks and feedback."""

import tempfile
from pathlib import Path
from typing import Any

import pandas as pd
from nbgrader.converters.base import NbGraderException

from course.assignments import assignments
from course.collecting import collect
from course.folder import ClassFolder, Refused
from course.grading import Grader, part_of
from fdc.report.export import save_csv


def mark_all(folder: ClassFolder, handins: Path, seconds: int) -> None:
    handins = handins.expanduser().resolve()
    if not handins.is_dir():
        raise Refused(f"There is no folder {handins}. Name the hand-ins' with HANDINS=FOLDER.")
    if folder.root.is_relative_to(handins):
        raise Refused(f"{handins} holds the class's own folder. Name one of hand-ins alone.")
    students = folder.students()
    found, left_out = collect(handins, students, assignments(), folder.course())
    for file, reason in left_out.items():
        print(f"Not marked: {file}. {reason}")
    for assignment in {one.assignment.name: one.assignment for one in found}.values():
        grader = Grader(folder, assignment, seconds)
        grader.register()
        for one in (one for one in found if one.assignment is assignment):
            try:
                notes = grader.grade(one, students[one.student])
                page = grader.feedback(one.student)
            except NbGraderException:
                left_out[one.file] = f"nbgrader failed on it: see {grader.root / 'log.txt'}."
                print(f"Not marked: {one.file}. {left_out[one.file]}")
            else:
                folder.write(f"marks/{assignment.name}/{one.student}.html", page)
                print(f"Marked {assignment.name} of {one.student}.", *notes)
        table = marks(grader, students)
        path = folder.write(f"marks/{assignment.name}.csv", _as_csv(table))
        print(f"The marks are in {path}, with the feedback in a folder beside it.")
        if waiting := int(table["to mark"].sum()):
            print(
                f"Answers to mark by hand: {waiting}. Run the task formgrader, then this again."
            )
    table = pd.DataFrame(left_out.items(), columns=["file", "reason"])
    folder.write("marks/not-marked.csv", _as_csv(table))
    if not found:
        raise Refused(f"There is nothing to mark in {handins}.")


def marks(grader: Grader, students: dict[str, str]) -> pd.DataFrame:
    """Return a row for each student, from all that the gradebook has of this assignment."""
    parts = [part for part in grader.assignment.parts if part.marks]
    rows: dict[str, dict[str, Any]] = {
        identifier: {"name": name, "notes": "Nothing was marked."}
        for identifier, name in students.items()
    }
    with grader.gradebook() as book:
        for submission in book.find_assignment(grader.assignment.name).submissions:
            if not grader.path("autograded", submission.student_id).exists():
                continue  # nbgrader failed on it, which is no mark of 0
            row = rows.setdefault(submission.student_id, {})
            row["file"], notes = grader.record(submission.student_id)
            grades = {part_of(g.name): g for nb in submission.notebooks for g in nb.grades}
            for name, grade in grades.items():
                if grade.manual_score is not None or grade.auto_score is not None:
                    row[name] = grade.score
                if grade.manual_score is not None and grade.needs_manual_grade:
                    notes.append(f"Its {name} has changed since you marked it.")
            row["to mark"] = sum(grade.needs_manual_grade for grade in grades.values())
            row["checked"] = sum(row.get(part.name, 0) for part in parts if not part.by_hand)
            row |= {"total": submission.score, "out of": submission.max_score}
            row["notes"] = " ".join(notes)
    summary = ["checked", "total", "out of", "to mark", "file", "notes"]
    table = pd.DataFrame(
        [{"identifier": identifier, **row} for identifier, row in rows.items()],
        columns=["identifier", "name", *(part.name for part in parts), *summary],
    )
    return table.convert_dtypes()


def _as_csv(table: pd.DataFrame) -> str:
    """Return CSV with no formula in it, and the mark by which a spreadsheet knows UTF-8."""
    with tempfile.TemporaryDirectory() as scratch:
        save_csv(table, file := Path(scratch, "table.csv"))
        return "\ufeff" + file.read_text("utf-8")
