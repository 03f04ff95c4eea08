"""The three kinds of homework question: a calculation, a function and a written answer.

A question is a function of a random generator, which returns one student's `Version`. Its
docstring is what every student reads: a title, and then the question, in Markdown.
"""

import hashlib
import inspect
import random
import textwrap
from collections.abc import Callable
from dataclasses import dataclass, field
from numbers import Real
from typing import Any, Literal

import numpy as np

from fdc_book._page_helpers.checks import BLANK, RIGHT, WRONG, Model
from fdc_book._page_helpers.watching import show

WORDS = "*Your answer in words:*"
_DRAWS = 5000


@dataclass(frozen=True)
class Version:
    """One student's numbers, as text, and what is needed to mark the answer."""

    given: str
    #: How to reach the answer, or a written answer's marking guide. It goes into the feedback.
    working: str = ""
    #: A calculation's results, by name. An int must be met exactly.
    values: dict[str, float] = field(default_factory=dict)
    #: A function's model answer, and the arguments of an example to show the student.
    model: Model | None = None
    example: dict[str, Any] = field(default_factory=dict)

    def numbers(self) -> str:
        """Return all that the student is told."""
        if self.model is None:
            return self.given
        arguments = [np.array(x) if type(x) is list else x for x in self.example.values()]
        typed = (f"np.array({x})" if type(x) is list else str(x) for x in self.example.values())
        call = f"{self.model.function.__name__}({', '.join(typed).replace('inf', 'np.inf')})"
        result = show(self.model.function(*arguments))
        return f"{self.given}\n\nFor example, `{call}` should give `{result}`."


Draw = Callable[[random.Random], Version]


class Redraw(Exception):
    """The numbers that were drawn would make a poor question."""


@dataclass(frozen=True)
class Question:
    draw: Draw
    kind: Literal["calculation", "function", "written"]
    marks: int
    blank: str  # the answer cell, as it is handed out
    names: tuple[str, ...] = ()  # that the answer cell must define

    @property
    def name(self) -> str:
        return self.draw.__name__

    def text(self, number: int) -> str:
        """Return the part that is the same for all students, under a heading."""
        title, _, body = (inspect.getdoc(self.draw) or self.name).partition("\n")
        return f"## {number}. {title.rstrip('.')} ({self.marks} marks)\n{body}"

    def version(self, seed: str) -> Version:
        """Draw a student's numbers. They do not depend on the set's other questions."""
        rng = random.Random(f"{seed} {self.name}")
        for _ in range(_DRAWS):
            try:
                return self.draw(rng)
            except Redraw:
                continue
        raise ValueError(f"{self.name}: {_DRAWS} draws all failed one `require` or another")

    def mark(self, seed: str, names: dict[str, Any]) -> tuple[int, str]:
        """Return the marks and the feedback for the names that an answer has defined."""
        version = self.version(seed)
        if version.model is None:
            lines = [_verdict(k, names.get(k), v) for k, v in version.values.items()]
            marks = sum(line.startswith(RIGHT) for line in lines)
            return marks, "\n".join([*lines, "", textwrap.fill(version.working, 88)])
        if not callable(answer := names.get(self.names[0])):
            return 0, f"{WRONG}. There is no function called {self.names[0]}."
        fault = version.model.counterexample(answer)
        return (0, f"{WRONG}. {fault}") if fault else (self.marks, f"{RIGHT}.")


def calculation(*names: str) -> Callable[[Draw], Question]:
    """Make a question with a mark for each named number. Give them as ``values``."""
    blank = "\n".join(f"{name} = ..." for name in names)
    return lambda draw: Question(draw, "calculation", len(names), blank, names)


def function(signature: str, marks: int = 3) -> Callable[[Draw], Question]:
    """Make a question whose answer must agree with a ``model`` on many random arguments."""
    blank, name = f"def {signature}:\n    return ...", signature.partition("(")[0]
    return lambda draw: Question(draw, "function", marks, blank, (name,))


def written(marks: int = 3) -> Callable[[Draw], Question]:
    """Make a question that the lecturer marks, with its ``working`` as the guide."""
    return lambda draw: Question(draw, "written", marks, WORDS)


def seed_for(course: str, identifier: str, homework: str) -> str:
    """Mix the three names, so that the result does not give away the course's."""
    return hashlib.sha256(repr((course, identifier, homework)).encode()).hexdigest()[:24]


def between(rng: random.Random, low: float, high: float, places: int = 2) -> float:
    """Draw a number with so many decimal places."""
    return round(rng.uniform(low, high), places)


def require(*conditions: object) -> None:
    """Have the numbers drawn again unless every condition holds."""
    if not all(conditions):
        raise Redraw


def distinct(**values: float) -> dict[str, float]:
    """Return a calculation's results, requiring that none is near 0, 1 or another of them."""
    line = sorted([0, 1, *values.values()])
    require(*(b - a > 0.03 * max(1, abs(b)) for a, b in zip(line, line[1:], strict=False)))
    return values


def _verdict(name: str, given: object, wanted: float) -> str:
    if given is None or given is ...:
        return f"{BLANK}: {name} is {wanted:.6g}."
    if isinstance(given, np.ndarray) and given.size == 1:
        given = given.item()
    if not isinstance(given, Real):
        return f"{WRONG}: {name} should be one number, {wanted:.6g}."
    # One in the second decimal place, or half a per cent, allows for rounding on the way.
    slack = 1e-9 if isinstance(wanted, int) else max(0.0101, 0.005 * abs(wanted))
    if abs(float(given) - wanted) <= slack:
        return f"{RIGHT}: {name} is {wanted:.6g}."
    return f"{WRONG}: {name} is {wanted:.6g}, not {float(given):.6g}."
