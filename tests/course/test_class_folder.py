"""The class list, the handouts, and the sorting of hand-ins, with no kernel."""

import nbformat
import pytest
from mock_class import COURSE, command, hand_in, right_answers
from nbformat import v4

from course import handouts, homework
from course.assignments import BOOK, of_chapter, of_homework
from course.collecting import collect, owner
from course.folder import ClassFolder, Refused

CLASS = {"ab12": "Ann Ébel", "ab123": "Ann Ebelson", "cd3": "Li, Wei", "ef4": "Wei Li", "7": ""}


def listed(tmp_path, data):
    (tmp_path / "students.csv").write_bytes(data)
    return ClassFolder(tmp_path).students()


@pytest.mark.parametrize("separator", ",;\t")
def test_a_list_as_a_spreadsheet_saves_it(tmp_path, separator):
    text = '\ufeffName ,Email, Identifier\r\n"Ébel, Ann",a@b, AB12 \r\n,,\r\n\r\n,,007'
    text = text.replace(",", separator).replace(f"Ébel{separator}", "Ébel,")
    assert listed(tmp_path, text.encode()) == {"ab12": "Ébel, Ann", "007": ""}


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "headings"),
        (b"ID,name\na,b", "but it has ..id., .name.."),
        (b"identifier,name\n", "no students"),
        (b"identifier,name\na,\xc9bel", "UTF-8"),
        (b"identifier,name\na,x\nA,y", "line 3: a is listed twice"),
        (b"identifier,name\n../a,x", "line 2: '../a' cannot be"),
        (b"identifier,name\na,Li, Wei", "line 2 has too many columns"),
    ],
)
def test_a_bad_list_is_refused_with_its_cause(tmp_path, data, cause):
    with pytest.raises(Refused, match=cause):
        listed(tmp_path, data)


def test_homework_replaces_only_what_it_wrote_and_keeps_the_course(tmp_path):
    (tmp_path / "keys").mkdir()
    (tmp_path / "keys/homework-1.md").write_text("mine")
    command("homework", tmp_path)
    third = (tmp_path / "homework/homework-3.ipynb").read_bytes()
    (tmp_path / "homework/homework-2.ipynb").write_text("edited")
    assert "homework-2 (2).ipynb" in command("homework", tmp_path)
    assert (tmp_path / "keys/homework-1.md").read_text() == "mine"
    assert (tmp_path / "homework/homework-2.ipynb").read_text() == "edited"
    assert (tmp_path / "homework/homework-3.ipynb").read_bytes() == third
    assert len([*tmp_path.glob("*/* (*")]) == 2
    with pytest.raises(SystemExit, match="another course's identifier"):
        command("homework", tmp_path, COURSE="next year")


@pytest.mark.parametrize("sheet", homework.sets(), ids=lambda sheet: sheet.name)
def test_a_handout_runs_blank_and_shows_a_student_their_numbers_only(sheet):
    notebook, names = handouts.notebook(sheet, COURSE, list(CLASS)), {}
    nbformat.validate(notebook)
    for cell in notebook.cells:
        exec(cell.source if cell.cell_type == "code" else "", names)
    text, key = nbformat.writes(notebook), handouts.key(sheet, COURSE, {"ab12": ""})
    assert COURSE not in text
    assert "not on the class list" in names["my_numbers"]("ab1", 1).data
    for k, version in enumerate(handouts.versions(sheet, COURSE, "ab12"), 1):
        assert version.given in names["my_numbers"](" AB12", k).data
        assert version.given in key
        assert not version.working or (version.working in key and version.working not in text)


@pytest.mark.parametrize(
    ("file", "student"),
    [
        ("ebelann_LATE_123_456_homework-1-2.ipynb", "ab12"),
        ("Ann Ebelson_55_assignsubmission_file/ab12.ipynb", "ab123"),
        ("Homework 1_ab123_attempt_2026-10-05-14-03-22_ann ebel.ipynb", "ab123"),
        ("81-92 - Ann E\u0301bel - Oct 7, 2026 203 PM - homework-1.ipynb", "ab12"),
        ("Wei Li_55_assignsubmission_file_ab12.ipynb", None),
        ("Wei Li_55_assignsubmission_file_ef4.ipynb", "ef4"),
        ("ab1234.ipynb", None),
    ],
)
def test_a_file_belongs_to_whoever_the_platform_names(file, student):
    assert owner(file, CLASS) == student


def test_an_answer_in_a_new_cell_is_found_and_a_change_of_numbers_noticed(tmp_path):
    sheet = homework.load("homework-1")
    notebook, right = (
        handouts.notebook(sheet, COURSE, ["ab12"]),
        right_answers(sheet.name, "ab12"),
    )
    hand_in(notebook, tmp_path / "ab12.ipynb", {}, [v4.new_code_cell(right["one_trial"])])
    hand_in(notebook, tmp_path / ".ipynb_checkpoints/ab12.ipynb", {})
    for name, text in {"a.ipynb": "[]", "b.ipynb": '{"nbformat": 4}', "c.zip": "PK"}.items():
        (tmp_path / name).write_text(text)
    nbformat.write(v4.new_notebook(), tmp_path / "cd3.ipynb")
    known = [of_homework(sheet) for sheet in homework.sets()]
    (one,), left_out = collect(tmp_path, CLASS, known, COURSE)
    assert (one.answer(one.assignment.parts[0]), one.notes) == (right["one_trial"], [])
    assert [*left_out] == ["a.ipynb", "b.ipynb", "c.zip", "cd3.ipynb"]
    assert "Unpack" in left_out["c.zip"]
    (one,), _ = collect(tmp_path, CLASS, known, "another course")
    assert "other numbers" in one.notes[0]


def test_a_chapter_has_a_question_and_a_mark_for_each_check():
    parts = of_chapter(BOOK / "penalty.md").parts
    checked = [part for part in parts if part.checks]
    assert checked[0].checks == ["penalty.three_sites"]
    assert checked[0].heading.startswith("## Three sites by hand\n")
    assert all(part.marks == 1 for part in parts)
