"""Running a reader's code, and saying in plain words what went wrong with it."""

import ast
import contextlib
import io
import linecache
import pprint
import traceback
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from fdc import plain
from fdc_book._page_helpers.checks import RIGHT, UNCHECKED, WRONG, Verdict, check, listening
from fdc_book._site import scope, uncompiled

FILE = "<your code>"
LONGEST = 10_000  # characters of output that are kept
_LONGEST_VALUE = 1_000  # characters that are shown of a value that a cell sets
_USE_THE_NOTEBOOK = "needs a package that the page lacks: do without it, or use the notebook."
_IN_NOTEBOOKS = {"matplotlib", "numba", "pandas", "pymoo", "scipy"}

#: Each is called with whatever a cell prints, as it is printed.
watchers: list[Callable[[str], object]] = []

uncompiled.stand_in()

_MEANINGS: dict[type[BaseException], str] = {
    IndentationError: "the spaces at the start of the line do not match its neighbours",
    SyntaxError: "Python cannot read this",
    NameError: "a name is used that has no value yet",
    ZeroDivisionError: "something is divided by zero",
    IndexError: "an index does not fit its array or list",
    RecursionError: "a function calls itself without end",
    ModuleNotFoundError: "this needs a package that the page lacks, so use the notebook",
    TypeError: "a value is of the wrong kind for what is done with it",
    ValueError: "a value or an array's shape does not fit",
}


class Output(io.StringIO):
    """Keeps only the start, so that printing in an endless loop cannot fill the memory."""

    watchers: Sequence[Callable[[str], object]] = ()

    def write(self, text: str) -> int:
        room = LONGEST - self.tell()
        if room >= 0:
            kept = text if len(text) <= room else f"{text[:room]}\n(and more)\n"
            super().write(kept)
            for watch in self.watchers if kept else ():
                watch(kept)
        return len(text)


def execute(code: str, names: dict[str, Any]) -> object:
    """Run `code` among `names`, and return the value of its last line if that has one."""
    linecache.cache[FILE] = (len(code), None, code.splitlines(keepends=True), FILE)
    tree = ast.parse(code, FILE)
    last = tree.body.pop() if tree.body and isinstance(tree.body[-1], ast.Expr) else None
    exec(compile(tree, FILE, "exec"), names)
    if isinstance(last, ast.Expr):
        return eval(compile(ast.Expression(last.value), FILE, "eval"), names)
    return None


def explain(error: BaseException) -> str:
    """Describe an error by the reader's own line, without a traceback."""
    frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename == FILE]
    line, detail = frames[-1].lineno if frames else None, str(error)
    if isinstance(error, SyntaxError) and error.filename == FILE:
        line, detail = error.lineno, error.msg
    meanings = (words for kind, words in _MEANINGS.items() if isinstance(error, kind))
    meaning = next(meanings, "the code stopped")
    if isinstance(error, ModuleNotFoundError) and _may_be_misspelt(error):
        meaning = "there is no such module here, so check its spelling"
    quoted = linecache.getline(FILE, line).strip() if line else ""
    heading = f"Line {line}: {meaning}." if line else f"{meaning[0].upper()}{meaning[1:]}."
    lines = [heading, quoted and f"    {quoted}", f"{type(error).__name__}: {detail}"]
    return "\n".join(filter(None, lines))


def _may_be_misspelt(error: ModuleNotFoundError) -> bool:
    """Say whether the reader's own line imports something that a notebook would lack too."""
    ours = [f for f in traceback.extract_tb(error.__traceback__) if f.name != "find_spec"]
    direct = [f.filename for f in ours if "importlib" not in f.filename][-1:] == [FILE]
    return direct and str(error.name).partition(".")[0] not in _IN_NOTEBOOKS


def run_cell(
    code: str, above: Sequence[str] = (), folded: Sequence[int] = ()
) -> dict[str, Any]:
    """Run a cell afresh, below other cells, of which the reader may not have seen the `folded`.

    Return what it ``printed``, any ``error``, its ``verdicts``, the ``values`` that it set if
    it has none of those to show, and the `scope.basis` of all that.

    >>> run_cell("x.sum() + 0.5", above=["x = np.arange(3)"])["printed"]
    '3.5\\n'
    >>> run_cell("x = np.arange(3)")["values"]
    'x = [0 1 2]'
    """
    output, error, verdicts, values = Output(), None, [], ""
    output.watchers = watchers
    failures: dict[str, scope.Failure] = {}

    def note(name: str, answer: Any, text: str) -> None:
        why = _missing(text, failures, folded)
        if why.endswith(_USE_THE_NOTEBOOK):
            text = f"{UNCHECKED}."  # it may well be right
        elif text.startswith(UNCHECKED):
            why = "\nThe page has only NumPy. Do without that package, or use the notebook."
        kind = "right" if text.startswith(RIGHT) else "wrong" if WRONG in text else "blank"
        label = getattr(answer, "__name__", name)
        verdicts.append({"name": name, "label": label, "kind": kind, "text": text + why})

    names = {"np": np, "check": check, "__name__": "__main__"}
    kept = dict(vars(plain))
    with np.printoptions(precision=4, linewidth=88, legacy="1.25"):  # as `setup` has them
        try:
            with _printing_to(Output()):
                failures |= scope.prepare(code, above, names)
            with _printing_to(output), listening(note):
                value = execute(code, names)
                if value is not None and not isinstance(value, Verdict):
                    print(value)
            if not (output.getvalue() or verdicts):
                values = _values(code, names)
        except BaseException as raised:  # the reader may even call exit()
            error = explain(raised)
    vars(plain).update(kept)  # one answer's changes must not spoil the next one's check
    error = error and error + _missing(error, failures, folded)
    shown = {"printed": output.getvalue(), "error": error, "verdicts": verdicts}
    return shown | {"values": values} | scope.basis(code, above)


def _values(code: str, names: dict[str, Any]) -> str:
    """List the numbers and arrays that a cell has set, for a cell that prints nothing."""
    lines = []
    for name in dict.fromkeys(n for s in scope.statements(code) for n in sorted(s.writes)):
        value = names.get(name)
        if isinstance(value, int | float | np.number | np.ndarray | list | tuple | dict):
            text = str(value) if isinstance(value, np.ndarray) else pprint.pformat(value)
            text = text if len(text) <= _LONGEST_VALUE else f"{text[:_LONGEST_VALUE]} …"
            lines.append(f"{name} =\n{text}" if "\n" in text else f"{name} = {text}")
    return "\n".join(lines)


@contextlib.contextmanager
def _printing_to(output: Output) -> Iterator[None]:
    with contextlib.redirect_stdout(output), contextlib.redirect_stderr(output):
        yield


def _missing(message: str, failures: dict[str, scope.Failure], folded: Sequence[int]) -> str:
    """Say why a name is missing, if `message` is about one that a cell above failed to set."""
    for name, (statement, cause) in failures.items():
        if f"NameError: name {name!r}" not in message:
            continue
        lacks = isinstance(cause, ModuleNotFoundError)
        if lacks and statement.imports:
            return f"\n{name} {_USE_THE_NOTEBOOK}"
        if statement.cell in folded:  # the reader has forgotten a name that a figure also uses
            return ""
        if lacks:
            return (
                f"\nSet {name} yourself. The one in the chapter can be made only in a notebook."
            )
        return f"\nThe cell above that sets {name} stops: {type(cause).__name__}: {cause}"
    return ""
