"""A mock class, marked by the real nbgrader: once, and again after marking by hand."""

import csv
import shutil
from types import SimpleNamespace

import nbformat
import pytest
from mock_class import BOOK, COURSE, command, hand_in, right_answers
from nbformat import v4

from booktools import handin

pytestmark = pytest.mark.tooling

SET, PARTS = "homework-1", ["one_trial", "learn_the_step", "a_lost_duel"]
STUDENTS = ["blank", "right", "half", "loop", "crash", "tamper", "copier", "twice", "junk"]
LOOP = """\
def next_mean(mean, s, won):
    while True:
        try:
            print("again")
        except KeyboardInterrupt:
            pass"""
FDC = """\
def my_fdc(X, F, C):
    b = F.argmin()
    D_x, D_c = np.linalg.norm(X - X[b], axis=1), np.linalg.norm(C - C[b], axis=1)
    return unit(F.max() - F) + unit(D_x) + unit(D_c) * (C.sum(axis=1) > 1e-4)
check("scores.fdc_score", my_fdc)"""
UNIT = """\
from math import *
one = display("as a chapter's first cell may") or 1
def unit(a):
    return one * a / fabs(a.max()) if a.any() else a
"""


def sheet(folder, name):
    with open(folder / "marks" / f"{name}.csv", encoding="utf-8-sig", newline="") as file:
        return {next(iter(row.values())): row for row in csv.DictReader(file)}


def hand_in_homework(folder):
    notebook, to = nbformat.read(folder / f"homework/{SET}.ipynb", 4), folder / "handins"
    right = {student: right_answers(SET, student) for student in STUDENTS}
    hand_in(notebook, to / "Blank Student_11_assignsubmission_file/homework-1.ipynb", {})
    hand_in(notebook, to / "studentright_LATE_12_901_homework-1.ipynb", right["right"])
    two_of_four = (
        right["half"]["one_trial"] + "\nrho_tie = 1234\nrho_exact = mark = begin = 'x'"
    )
    wrong = {"one_trial": two_of_four, "learn_the_step": "def next_mean(m, s, won): return m"}
    words = {"a_lost_duel": "<script>alert(1)</script> ![a](b.png)"}
    hand_in(notebook, to / "=1+1 half.ipynb", right["half"] | wrong | words)
    hand_in(notebook, to / "loop.ipynb", right["loop"] | {"learn_the_step": LOOP})
    hand_in(
        notebook, to / "crash.ipynb", right["crash"] | {"one_trial": "import os; os._exit(1)"}
    )
    forged = {"grade_id": "one_trial-test", "grade": True, "points": 99}
    test = v4.new_code_cell("4", metadata={"nbgrader": forged})
    hand_in(notebook, to / "tamper.ipynb", {"one_trial": "exit()"}, [test])
    hand_in(
        notebook, to / "Copier Student_17_assignsubmission_file_right.ipynb", right["right"]
    )
    hand_in(notebook, to / "Set_twice_attempt_2026-10-06-09-00-00_a.ipynb", right["twice"])
    hand_in(notebook, to / "Set_twice_attempt_2026-10-05-23-00-00_b.ipynb", {})
    (to / "junk.ipynb").write_bytes(b"%PDF-1.7\n\xff\xfe")
    hand_in(notebook, to / "stranger.ipynb", {})


def hand_in_a_chapter(to):
    """The same work twice: tidily, as the page saves it, and as it may be left in Jupyter."""
    notebook = handin.blank(BOOK / "scores.md")
    answers = {
        "scores-four_members": 'check("scores.four_members", [1, 1.39, 2.04, 1.75])',
        "scores-refund": 'check("scores.refund", [X.shape[0] - 4] * 4)',  # rests on an example
        "dynamic-two_guides": 'check("dynamic.two_guides", [0, 2])',
        "ex-scores-hand-words": f"{handin.WORDS} The scales have changed.",
    }
    named = {"student": "Name: R\n\nIdentifier: Right", "scores-fdc_score": UNIT + FDC}
    hand_in(notebook, to / "scores.ipynb", answers | named)
    example = next(cell for cell in notebook.cells if "X = np.array" in cell.source)
    example.source = example.source.replace(", [-2, -2]]", "]") + "\nraise ValueError"
    notebook.cells.insert(2, v4.new_code_cell("%matplotlib inline\n" + UNIT))
    solution = v4.new_code_cell('check("dynamic.guided_next", lambda now: now.C.any(axis=1))')
    solution.metadata.tags = ["solution"]
    later = [solution, v4.new_code_cell("my_fdc = None\nwhile True: pass")]
    hand_in(notebook, to / "half_scores.ipynb", answers | {"scores-fdc_score": FDC}, later)


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class")
    names = "".join(f"{student},{student.title()} Student\n" for student in STUDENTS)
    (folder / "students.csv").write_text(
        f"identifier,name\n{names}absent,=SUM(A1) Ø\n", "utf-8"
    )
    command("homework", folder, COURSE=COURSE)
    hand_in_homework(folder)
    hand_in_a_chapter(folder / "handins")
    said = command("marks", folder, LIMIT="15")
    tables = {name: sheet(folder, name) for name in (SET, "scores", "not-marked")}
    pages = {path.stem: path.read_text("utf-8") for path in folder.glob(f"marks/{SET}/*")}
    return SimpleNamespace(folder=folder, said=said, tables=tables, pages=pages)


@pytest.mark.parametrize(
    ("student", "marks", "note"),
    [
        ("blank", ["0", "0", "0"], ""),
        ("right", ["4", "3", ""], ""),
        ("half", ["2", "0", ""], ""),
        ("loop", ["4", "0", ""], "Its learn_the_step was stopped after 15 seconds."),
        ("crash", ["0", "3", ""], "Its one_trial crashed Python."),
        ("tamper", ["0", "0", "0"], ""),
        ("copier", ["0", "0", ""], "The identifier typed in it is right."),
        ("twice", ["4", "3", ""], "The last of 2 submissions."),
        ("junk", ["", "", ""], "Nothing was marked."),
        ("absent", ["", "", ""], "Nothing was marked."),
    ],
)
def test_each_student_gets_the_right_marks(first, student, marks, note):
    row = first.tables[SET][student]
    assert ([row[part] for part in PARTS], row["notes"]) == (marks, note)
    if any(marks):
        total = sum(int(mark or 0) for mark in marks)
        assert (row["total"], row["out of"]) == (str(total), "10")
        assert row["to mark"] == str(marks.count(""))
        assert f"(Score: {total}.0 / 10.0)" in first.pages[student]


def test_each_file_that_is_not_marked_has_a_line(first):
    reasons = {file: row["reason"] for file, row in first.tables["not-marked"].items()}
    assert "not a Jupyter notebook" in reasons.pop("junk.ipynb")
    assert "class list" in reasons.pop("stranger.ipynb")
    assert "Replaced by" in reasons.pop("Set_twice_attempt_2026-10-05-23-00-00_b.ipynb")
    assert not reasons
    assert first.said.count("Not marked: ") == 3


def test_text_stays_text(first):
    assert first.tables[SET]["half"]["file"] == "'=1+1 half.ipynb"
    assert first.tables[SET]["absent"]["name"] == "'=SUM(A1) Ø"
    assert "&lt;script&gt;alert(1)&lt;/script&gt; ![a](b.png)" in first.pages["half"]


def test_feedback_explains_and_keeps_the_secret(first):
    assert "not 1234" in first.pages["half"]
    assert "and should give" in first.pages["half"]
    assert "This answer crashed Python." in first.pages["crash"]
    assert not any(COURSE in page for page in first.pages.values())


@pytest.mark.parametrize("student", ["right", "half"])
def test_a_chapter_gets_the_same_marks_however_it_was_done(first, student):
    row = first.tables["scores"][student]
    right = {"scores-four_members", "scores-fdc_score", "scores-refund"}
    assert {part for part, mark in row.items() if "-" in part and mark == "1"} == right
    assert (row["ex-scores-hand-words"], row["checked"], row["to mark"]) == ("", "3", "1")


def test_marking_again_keeps_marks_by_hand_and_the_lecturers_files(first):
    from nbgrader.api import Gradebook

    folder, late = first.folder, first.folder / "late"
    with Gradebook(f"sqlite:///{folder}/nbgrader/gradebook.db", "fdc-agde") as book:
        for student in ("right", "twice"):  # as the formgrader's page does it
            grade = book.find_grade("a_lost_duel", SET, SET, student)
            grade.manual_score, grade.needs_manual_grade = 2.5, False
        book.db.commit()
    notebook = nbformat.read(folder / f"homework/{SET}.ipynb", 4)
    changed = right_answers(SET, "twice") | {"a_lost_duel": "On second thoughts, no."}
    hand_in(notebook, late / "twice.ipynb", changed)
    shutil.copy(next(folder.glob("handins/studentright*")), late)
    mine = [folder / f"marks/{SET}.csv", folder / f"nbgrader/autograded/right/{SET}/mine.txt"]
    for file in mine:
        file.write_text("my own work")
    command("marks", folder, HANDINS=str(late))
    assert [file.read_text() for file in mine] == ["my own work"] * 2
    rows = sheet(folder, f"{SET} (2)")
    kept = [
        [rows[s][k] for k in ("a_lost_duel", "total", "to mark")] for s in ("right", "twice")
    ]
    assert kept == [["2.5", "9.5", "0"], ["2.5", "9.5", "1"]]
    assert rows["twice"]["notes"] == "Its a_lost_duel has changed since you marked it."
    assert float(rows["crash"]["total"]) == 3
    assert rows["crash"]["notes"] == first.tables[SET]["crash"]["notes"]
