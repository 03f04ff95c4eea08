"""Telling a student whether the answer to an exercise is right."""

import contextlib
import copy
import difflib
import importlib
import inspect
import linecache
import pkgutil
import sys
import traceback
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from fdc_book import _exercises
from fdc_book._page_helpers.watching import is_the_librarys, require_filled, show, watched

#: How the three verdicts begin. The book's build looks for them in each page's output.
RIGHT, WRONG, BLANK = "✓ Right", "✗ Not right", "○ Not answered yet"
UNCHECKED = "○ Not checked"  # neither right nor wrong: it could not be run here

_TRIES = 60  # random inputs for each function that has a `Model`
_listeners: list[Callable[[str, Any, str], None]] = []


@dataclass(frozen=True)
class Verdict:
    """What `check` hands back. It is true only if the answer is right."""

    text: str

    def __bool__(self) -> bool:
        return self.text.startswith(RIGHT)

    def __str__(self) -> str:
        return self.text

    def _ipython_display_(self) -> None:
        """`check` has printed it, so a notebook need not show it again."""


class Mistake(NamedTuple):
    """A likely wrong answer, and what to tell a student who gives it.

    If ``answer`` is a function, the check must spot the mistake itself, and ``says`` is a part
    of the message that it should give.
    """

    answer: Any
    says: str


class Model(NamedTuple):
    """A right answer that is a function, and a way to draw small arguments for it by name."""

    function: Callable[..., Any]
    draw: Callable[[np.random.Generator], dict[str, Any]]

    def counterexample(self, answer: Callable[..., Any]) -> str:
        """Describe the shortest of many random inputs on which `answer` differs, if any."""
        rng, found = np.random.default_rng(0), []
        for _ in range(_TRIES):
            arguments = self.draw(rng)
            wanted = self.function(*copy.deepcopy([*arguments.values()]))
            try:
                with np.errstate(all="ignore"), contextlib.redirect_stdout(None):
                    given = answer(*copy.deepcopy([*arguments.values()]))
                outcome = "" if _agree(given, wanted) else f"gives {show(given)}"
            except Exception as error:
                line = _students_line(error, answer)
                outcome = f"raises {type(error).__name__}: {error}" + (line and f" ({line})")
            if outcome:
                lines = "".join(f"\n  {k} = {show(v)}" for k, v in arguments.items())
                found.append(f"With{lines}\nit {outcome}, and should give {show(wanted)}.")
        return min(found, key=len, default="")


@dataclass(frozen=True)
class Check:
    """The test of one exercise, a hint, and plausible wrong answers that it must reject."""

    test: Callable[[Any], object]
    hint: str
    wrong: Sequence[Any]
    model: Model | None = None
    returns: bool = True

    def verdict(self, answer: Any) -> str:
        """Return what to tell the student about `answer`."""
        if answer is None:
            return f"{BLANK}: the answer is None. Does a function lack its return?"
        passed, reason = False, ""
        try:
            require_filled(answer)
            tried = watched(answer, self.returns) if inspect.isfunction(answer) else answer
            passed = bool(self.test(tried))
        except NotImplementedError:
            return f"{BLANK}: replace each ... and run the cell again."
        except ModuleNotFoundError as error:
            return f"{UNCHECKED}: it needs a package that is not here. {error}."
        except AssertionError as error:
            reason = f" {str(error).strip()}".rstrip()
        except Exception as error:  # an answer of the wrong kind is just a wrong answer
            reason = f" Trying it raised {type(error).__name__}: {error}"
            if line := _students_line(error, answer):
                return f"{WRONG}.{reason}\n{line}"
        if self.model and callable(answer) and (example := self.model.counterexample(answer)):
            reason += f"\n{example}"
        elif passed:
            return f"{RIGHT}."
        for mistake in self.wrong:
            if isinstance(mistake, Mistake) and _is_same(answer, mistake.answer):
                if mistake.says in reason:
                    return f"{WRONG}.{reason}"
                return f"{WRONG}. {mistake.says}"
        return f"{WRONG}.{reason}\nHint: {self.hint}"


def exercise(
    *, hint: str, wrong: Sequence[Any], model: Model | None = None, returns: bool = True
) -> Callable[[Callable[[Any], object]], Check]:
    """Make a check of a function in a module of `fdc_book._exercises`.

    The function takes the answer and returns whether it is right. It may instead fail an
    ``assert``, whose message the student then sees. The check is named ``module.function``.
    An answer must also agree with the `model`, if there is one. A function that gives back
    None is told that it lacks a ``return``, unless `returns` is false.
    """
    if len(wrong) == 0:
        raise ValueError("a check needs at least one wrong answer to be tested with")
    return lambda test: Check(test, hint, wrong, model, returns)


def close(answer: Any, expected: Any, rtol: float = 1e-3, atol: float = 1e-9) -> bool:
    """Say whether `answer` has the shape and, within tolerance, the values of `expected`.

    Examples
    --------
    >>> close([0.3333, 1], [1 / 3, 1]), close(1, [1, 1])
    (True, False)
    """
    given, wanted = np.asarray(answer, float), np.asarray(expected, float)
    return given.shape == wanted.shape and np.allclose(given, wanted, rtol, atol)


def expect(
    answer: Any,
    expected: Any,
    places: int = 2,
    parts: Sequence[str] | None = None,
    rate: bool = False,
) -> bool:
    """Assert that numbers are right to so many decimal places, naming those that are not.

    Parameters
    ----------
    answer, expected
        A number, or an array of them.
    places
        The decimal places that the question asks for.
    parts
        What to call each entry, or each row of a matrix.
    rate
        Whether `expected` is a share from 0 to 1, which may be given in per cent.

    Examples
    --------
    >>> expect(0.51, 0.5125), expect("68%", 0.68, rate=True)
    (True, True)
    >>> expect([1, 5], [1, 2], parts=["the cost", "the fine"])
    Traceback (most recent call last):
    AssertionError: Look again at the fine; the rest is right.
    """
    given, wanted = _numbers(answer), np.asarray(expected, float)
    assert given is not None, "The answer should be a number, or a list of numbers."
    assert given.shape == wanted.shape, f"Give {_count(wanted)}, not {_count(given)}."
    slack = 0.501 * 10.0**-places
    right = np.isclose(given, wanted, 1e-12, slack)
    in_per_cent = np.isclose(given / 100, wanted, 1e-12, slack).all()
    if right.all() or (rate and in_per_cent and (given > 1).any()):
        return True
    telling = (abs(wanted) > 2 * slack).any() and given.any()  # 0 is 100 times itself
    assert rate or not (telling and in_per_cent), "That is 100 times too large."
    as_share = np.isclose(given * 100, wanted, 1e-12, slack).all()
    assert not (telling and as_share), "That is 100 times too small."
    coarse = np.isclose(given, wanted, 0, 2 * slack)
    for fewer in range(min(1, places - 1), places):
        coarse |= (given == wanted.round(fewer)) & (given != 0)
    assert not (right | coarse).all(), (
        f"Very close. Keep more digits as you work, and round to {places} decimal places."
    )
    assert wanted.ndim, f"It is too {'large' if given > wanted else 'small'}."
    rows = np.array([row.all() for row in right])
    kind = "entry" if wanted.ndim == 1 else "row"
    names = parts or [f"{kind} {k} (counting from 0)" for k in range(len(rows))]
    listing = " and ".join(names[k] for k, fine in enumerate(rows) if not fine)
    rest = "; the rest is right" if rows.any() else ""
    raise AssertionError(f"Look again at {listing}{rest}.")


def check(name: str, answer: Any) -> Verdict:
    """Print whether `answer` solves the exercise called `name`, and what is wrong if not.

    A wrong or missing answer raises nothing, so a notebook always runs to its end. A grader
    can ``assert check(name, answer)``.
    """
    if (found := _find(name)) is None:
        near = difflib.get_close_matches(name, registered())
        advice = f"; did you mean {' or '.join(map(repr, near))}?" if near else ""
        raise ValueError(f"there is no check called {name!r}{advice}")
    if is_the_librarys(answer):
        text = f"{WRONG}. That is a library's own function. Write yours, and check that."
    else:
        text = found.verdict(answer)
    if _listeners:
        _listeners[-1](name, answer, text)
    else:
        encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
        print(text.encode(encoding, "replace").decode(encoding))
    return Verdict(text)


@contextlib.contextmanager
def listening(listener: Callable[[str, Any, str], None]) -> Iterator[None]:
    """Have `check` give its name, the answer and the verdict to `listener`, and not print."""
    _listeners.append(listener)
    try:
        yield
    finally:
        _listeners.pop()


def registered(module: str | None = None) -> dict[str, Check]:
    """Return the checks by name: all of them, or those whose names start with `module`."""
    files = [info.name for info in pkgutil.iter_modules(_exercises.__path__)]
    places = [f"{f}.{name}" for f in files if module in (None, f) for name in _members(f)]
    names = [*(p for p in places if p not in _exercises.MOVED.values()), *_exercises.MOVED]
    wanted = (name for name in names if module in (None, name.partition(".")[0]))
    return {name: found for name in wanted if (found := _find(name))}


def _find(name: str) -> Check | None:
    """Look a check up, importing only its own file: the others may need more than NumPy."""
    file, _, function = _exercises.MOVED.get(name, name).partition(".")
    files = (info.name for info in pkgutil.iter_modules(_exercises.__path__))
    return _members(file).get(function) if file in files else None


def _members(file: str) -> dict[str, Check]:
    names = vars(importlib.import_module(f"{_exercises.__name__}.{file}"))
    return {name: value for name, value in names.items() if isinstance(value, Check)}


def _agree(given: Any, wanted: Any) -> bool:
    if isinstance(wanted, str):
        return isinstance(given, str) and given == wanted
    return _numbers(given) is not None and close(given, wanted)


def _students_line(error: Exception, answer: Any) -> str:
    """Quote the last line that `error` passed through in the cell that defines `answer`."""
    if not inspect.isfunction(answer) or answer.__module__ != "__main__":
        return ""
    file, quoted = answer.__code__.co_filename, ""
    for frame, line in traceback.walk_tb(error.__traceback__):
        if frame.f_code.co_filename == file and (text := linecache.getline(file, line).strip()):
            quoted = f"Line {line}, in {frame.f_code.co_name}: {text}"
    return quoted


def _numbers(value: Any) -> Any:
    """Return `value` as an array of floats, reading "68%" as 0.68, or else ``None``."""
    try:
        if isinstance(value, str) and value.strip().endswith("%"):
            return np.asarray(float(value.strip()[:-1]) / 100)
        if isinstance(value, list | tuple):
            value = [_numbers(item) if isinstance(item, str) else item for item in value]
        return np.asarray(value, float)
    except (TypeError, ValueError):
        return None


def _count(numbers: Any) -> str:
    if numbers.ndim == 0:
        return "one number"
    if numbers.ndim == 1:
        return f"a list of {len(numbers)}"
    return f"an array of shape {numbers.shape}"


def _is_same(answer: Any, known: Any) -> bool:
    """Say whether a student has given a known wrong answer, perhaps rounded."""
    given, wanted = _numbers(answer), _numbers(known)
    if given is not None and wanted is not None:
        return any(close(given, form, 1e-2, 0) for form in (wanted, wanted.round(2)))
    return not callable(known) and type(answer) is type(known) and (answer == known) is True
