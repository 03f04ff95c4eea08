"""What runs beside a student's answers, in the kernel that nbgrader starts.

`begin` comes before each answer, and `mark` is its test cell. As in the page, an answer starts
afresh, with only those statements above it that it needs.
"""

import contextlib
import io
import json
import sys
from pathlib import Path
from typing import Any

import numpy as np
from IPython.core.getipython import get_ipython

from course import homework
from fdc_book._page_helpers import checks
from fdc_book._site import scope

CONTEXT = "context.json"  # the student's seed, and each answer with the code above it

_shell: Any = get_ipython()  # None outside a kernel
_context: dict[str, Any] = json.loads(Path(CONTEXT).read_bytes()) if _shell else {}
_listening = contextlib.ExitStack()
_verdicts: dict[str, str] = {}
_start: dict[str, Any] = {}


def begin(part: str) -> None:
    names = _shell.user_ns
    if not _start:  # IPython's own `exit` would end the kernel during some later cell
        _start.update(names, np=np, check=checks.check, exit=sys.exit, quit=sys.exit)
    names.clear()
    names.update(_start)
    _listening.close()
    _listening.enter_context(checks.listening(lambda name, _, v: _verdicts.update({name: v})))
    *above, answer = map(_shell.transform_cell, _context["code"][part])
    with contextlib.redirect_stdout(io.StringIO()):
        for statement in (s for code in above for s in scope.statements(code)):
            if statement.imports and statement.code.endswith("*"):  # it may set any name
                with contextlib.suppress(ImportError):
                    exec(statement.code, names)
        failures = scope.prepare(answer, above, names)
    for name, failure in failures.items():
        print(f"The cell above that sets {name} stops: {failure.cause!r}")
    _verdicts.clear()


def mark(part: str, *wanted: str) -> int:
    """Print the feedback and return the marks: of a chapter's checks, or of homework."""
    if wanted:
        unasked = f"{checks.WRONG}. The cell did not reach its check."
        verdicts = [_verdicts.get(name, unasked) for name in wanted]
        print(*verdicts, sep="\n")
        return int(all(verdict.startswith(checks.RIGHT) for verdict in verdicts))
    (question,) = (q for q in homework.load(_context["name"]).questions if q.name == part)
    with contextlib.redirect_stderr(
        io.StringIO()
    ):  # nbgrader takes even a warning for a failure
        marks, feedback = question.mark(_context["seed"], _shell.user_ns)
    print(feedback)
    return marks
