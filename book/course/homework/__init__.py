"""The homework sets. The file ``homework_1.py`` is the set ``homework-1``.

To add a question, copy one of the same kind, give its function a new name, and change it. To
add a set, copy a file. The first line of a file is the set's title.

Once a set is handed out, leave its questions' draws alone: marking draws the numbers again.
"""

import importlib
import pkgutil
from typing import NamedTuple

from course.questions import Question


class Homework(NamedTuple):
    name: str
    title: str
    questions: list[Question]


def load(name: str) -> Homework:
    module = importlib.import_module(f"{__name__}.{name.replace('-', '_')}")
    questions = [value for value in vars(module).values() if isinstance(value, Question)]
    return Homework(name, (module.__doc__ or name).splitlines()[0].rstrip("."), questions)


def sets() -> list[Homework]:
    return [load(file.name.replace("_", "-")) for file in pkgutil.iter_modules(__path__)]
