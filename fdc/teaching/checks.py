"""Telling a student whether the answer to an exercise is right."""

import difflib
import functools
import importlib
import inspect
import pkgutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from fdc.teaching import exercises

#: How the three verdicts begin. The book's build looks for them in each page's output.
RIGHT, WRONG, BLANK = "✓ Right", "✗ Not right", "○ Not answered yet"


@dataclass(frozen=True)
class Check:
    """The test of one exercise, a hint, and plausible wrong answers that it must reject."""

    test: Callable[[Any], object]
    hint: str
    wrong: Sequence[Any]

    def verdict(self, answer: Any) -> str:
        """Return what to tell the student about `answer`."""
        try:
            _require_filled(answer)
            if self.test(_watched(answer) if inspect.isfunction(answer) else answer):
                return f"{RIGHT}."
            reason = ""
        except NotImplementedError:
            return f"{BLANK}: replace each ... and run the cell again."
        except AssertionError as error:
            reason = f" {str(error).strip()}".rstrip()
        except Exception as error:  # an answer of the wrong kind is just a wrong answer
            reason = f" Trying it raised {type(error).__name__}: {error}"
        return f"{WRONG}.{reason}\nHint: {self.hint}"


def exercise(*, hint: str, wrong: Sequence[Any]) -> Callable[[Callable[[Any], object]], Check]:
    """Make a check of a function in a module of `fdc.teaching.exercises`.

    The function takes the answer and returns whether it is right. It may instead fail an
    ``assert``, whose message the student then sees. The check is named ``module.function``.
    """
    if len(wrong) == 0:
        raise ValueError("a check needs at least one wrong answer to be tested with")
    return lambda test: Check(test, hint, wrong)


def close(answer: Any, expected: Any, rtol: float = 1e-3, atol: float = 1e-9) -> bool:
    """Say whether `answer` has the shape and, within tolerance, the values of `expected`.

    Examples
    --------
    >>> close([0.3333, 1], [1 / 3, 1]), close(1, [1, 1])
    (True, False)
    """
    given, wanted = np.asarray(answer, float), np.asarray(expected, float)
    return given.shape == wanted.shape and np.allclose(given, wanted, rtol, atol)


def check(name: str, answer: Any) -> None:
    """Print whether `answer` solves the exercise called `name`, with a hint if it does not.

    A wrong or missing answer raises nothing, so a notebook always runs to its end.
    """
    found = registered(name.partition(".")[0])
    if name not in found:
        near = difflib.get_close_matches(name, registered())
        advice = f"; did you mean {' or '.join(map(repr, near))}?" if near else ""
        raise ValueError(f"there is no check called {name!r}{advice}")
    print(found[name].verdict(answer))


def registered(module: str | None = None) -> dict[str, Check]:
    """Return the checks of one module of exercises, or of all, by name."""
    found: dict[str, Check] = {}
    for info in pkgutil.iter_modules(exercises.__path__):
        if module in (None, info.name):
            members = vars(importlib.import_module(f"{exercises.__name__}.{info.name}"))
            found |= {f"{info.name}.{k}": v for k, v in members.items() if isinstance(v, Check)}
    return found


def _require_filled(value: Any) -> None:
    if value is None or value is ...:
        raise NotImplementedError
    if isinstance(value, list | tuple | dict):
        for item in value.values() if isinstance(value, dict) else value:
            if item is not None:
                _require_filled(item)


def _watched(function: Callable[..., Any]) -> Callable[..., Any]:
    """Wrap a student's function so that a result of ``...`` counts as no answer."""

    @functools.wraps(function)
    def watched(*args: Any, **kwargs: Any) -> Any:
        result = function(*args, **kwargs)
        if result is not None:
            _require_filled(result)
        return result

    return watched
