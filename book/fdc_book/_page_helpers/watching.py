"""Calling a student's function for a check, which may do so many times."""

import contextlib
import functools
import inspect
import io
import sys
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import numpy as np

_LIBRARIES = {"fdc", "fdc_book", "numpy", "scipy"}
_MOST_LINES = 20  # that are shown of what a function prints
_LONGEST_LABEL = 200  # characters of the arguments that it printed them for


def is_the_librarys(answer: Any) -> bool:
    """Say whether an answer is a ready-made function, perhaps with some arguments filled in."""
    while isinstance(answer, functools.partial):
        answer = answer.func
    package = str(getattr(answer, "__module__", "")).partition(".")[0]
    return callable(answer) and hasattr(answer, "__name__") and package in _LIBRARIES


def require_filled(value: Any) -> None:
    """Raise ``NotImplementedError`` if an answer still holds a ``...``."""
    if value is ...:
        raise NotImplementedError
    if isinstance(value, list | tuple | dict):
        for item in value.values() if isinstance(value, dict) else value:
            require_filled(item)


def show(value: Any) -> str:
    """Write numbers as a student could type them, and a table or a bundle by its parts."""
    if isinstance(value, SimpleNamespace) or hasattr(value, "columns"):
        parts = vars(value) if isinstance(value, SimpleNamespace) else value
        return ", ".join(f"{name}: {show(part)}" for name, part in parts.items())
    if isinstance(value, list | tuple) or np.ndim(value):
        return f"[{', '.join(map(show, value))}]"
    if isinstance(value, np.generic | np.ndarray):
        value = value.item()
    return f"{value:.6g}" if isinstance(value, float) else repr(value)


class _Excerpt(io.TextIOBase):
    """Passes on the first lines that are printed to it, under a heading."""

    def __init__(self, heading: Callable[[], str]) -> None:
        self.heading, self.screen = heading, sys.stdout
        self.used, self.room = False, _MOST_LINES

    def write(self, text: str) -> int:
        if not self.used:
            self.used = True
            self.screen.write(self.heading())
        for line in text.splitlines(keepends=True):
            if self.room >= 0:
                self.screen.write(line if self.room else "(and more)\n")
                self.room -= line.endswith("\n") or not self.room
        return len(text)


def watched(function: Callable[..., Any], returns: bool) -> Callable[..., Any]:
    """Wrap a student's function, so that it shows its prints for one call and no others.

    A result of ``...`` counts as no answer. None is a mistake, if it `returns` something.
    """
    name, printed = function.__name__, False

    @functools.wraps(function)
    def wrapper(*args: Any, **kwargs: Any) -> Any:
        nonlocal printed
        excerpt = _Excerpt(lambda: _heading(function, args))
        try:
            with contextlib.redirect_stdout(None if printed else excerpt):
                result = function(*args, **kwargs)
        finally:
            printed = printed or excerpt.used
        assert result is not None or not returns, (
            f"{name} gives back None. Every way through it must end in a return, with a value."
        )
        require_filled(result)
        return result

    return wrapper


def _heading(function: Callable[..., Any], args: tuple[Any, ...]) -> str:
    named = zip(inspect.signature(function).parameters, args, strict=False)
    data = int | float | str | np.number | np.ndarray
    given = ", ".join(f"{k} = {show(v)}" for k, v in named if isinstance(v, data))
    given = f", with {given}," if 0 < len(given) <= _LONGEST_LABEL else ""
    return f"The check calls {function.__name__} several times. One call{given} printed:\n"
