"""Hand-ins as students would make them, for the tests of marking."""

import contextlib
import inspect
import io
import os
import textwrap
from pathlib import Path
from unittest import mock

import nbformat

from course import handouts, homework
from course.__main__ import main

BOOK = Path(__file__).resolve().parents[2] / "book"
COURSE = "a secret"


def command(task, folder, **settings):
    """Run a task as tasks.py does, but in this process, and return what it prints."""
    paths = os.pathsep.join([str(BOOK), str(BOOK / "_ext")])
    ours = {"PYTHONPATH": paths, "CLASS": str(folder), **settings}
    with mock.patch.dict(os.environ, ours), contextlib.redirect_stdout(io.StringIO()) as out:
        main(task)
    return out.getvalue()


def right_answers(name, identifier):
    """Return the source of each answer cell, as the key has it."""
    sheet, answers = homework.load(name), {"student": f'IDENTIFIER = "{identifier}"'}
    versions = handouts.versions(sheet, COURSE, identifier)
    for question, version in zip(sheet.questions, versions, strict=True):
        lines = [f"{k} = {x:.2f}" for k, x in version.values.items()]
        if version.model:
            own = inspect.getclosurevars(version.model.function).nonlocals
            lines = [f"{k} = {x}" for k, x in own.items()]
            lines.append(textwrap.dedent(inspect.getsource(version.model.function)))
        answers[question.name] = "\n".join(lines) or "The trial wins, but it is no matter."
    return answers


def hand_in(notebook, path, answers, extra=()):
    """Save a copy of a notebook with some cells filled in, and others added at its end."""
    notebook = nbformat.from_dict(notebook)
    cells = {cell.id: cell for cell in notebook.cells}
    for name, source in answers.items():
        cells[name].source = source
    notebook.cells += extra
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, path)
