"""COCO's benchmark suites as `fdc.Problem` objects. It needs the extra ``fdc-agde[coco]``."""

import contextlib
import dataclasses
import tempfile
import threading
from collections.abc import Iterable
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np

from fdc._evaluation.problem import Problem
from fdc._utils import checks
from fdc._utils.arrays import Floats

__all__ = ["problems"]

_SUITES = ("bbob", "bbob-boxed", "bbob-constrained", "bbob-largescale", "bbob-mixint")
_ELSEWHERE = threading.Lock()  # held while the working folder is a temporary one


def problems(
    suite: str,
    dimensions: Iterable[int] | int | None = None,
    instances: Iterable[int] | int | None = None,
    functions: Iterable[int] | int | None = None,
) -> list[Problem]:
    """Return problems of a COCO suite, each with COCO's name and its optimum as ``best_known``.

    ``suite`` is ``"bbob"``, ``"bbob-boxed"``, ``"bbob-constrained"``, ``"bbob-largescale"`` or
    ``"bbob-mixint"``. The other arguments choose by COCO's numbers, and ``None`` takes all that
    the suite lists. An instance is a shifted copy of a function.

    The problems use the feasibility rules. One evaluation calls COCO's objective once and its
    constraints once, which COCO itself would count as two. No files are written for COCO's
    own post-processing.
    """
    suite = checks.one_of("suite", suite, _SUITES)
    listing = _cocoex().Suite
    sizes = listing(suite, "instances: 1", "function_indices: 1").dimensions
    smallest = f"dimensions: {sizes[0]}"
    usual = [p.id_instance for p in listing(suite, "", f"{smallest} function_indices: 1")]
    numbers = range(1, len(listing(suite, "instances: 1", smallest)) + 1)
    chosen = product(
        _chosen("dimensions", dimensions, sizes, sizes),
        _chosen("functions", functions, numbers, numbers),
        _chosen("instances", instances, usual, range(1, 100_001)),
    )
    return [_problem(_Kernel(suite, f, size, instance)) for size, f, instance in chosen]


def _chosen(what: str, given: Any, usual: Iterable[int], known: list[int] | range) -> list[int]:
    """Check a choice here, since COCO would ignore a wrong number or end the process."""
    given = usual if given is None else given
    given = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    numbers = [checks.whole_number(f"each of the {what}", number) for number in given]
    if not numbers or any(number not in known for number in numbers):
        allowed = f"1 to {known[-1]:,}" if isinstance(known, range) else known
        raise ValueError(f"choose this suite's {what} from {allowed}, not {numbers}")
    return list(dict.fromkeys(numbers))


def _problem(kernel: "_Kernel") -> Problem:
    _suite, coco = kernel.open()
    # COCO tells the optimum only by writing a file in the working folder.
    with _ELSEWHERE, tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        coco._best_parameter("print")
        optimum = np.loadtxt("._bbob_problem_best_parameter.txt")
    box = coco.lower_bounds, coco.upper_bounds
    named = {"name": coco.id, "title": coco.name, "best_known": coco(optimum)}
    whole = range(coco.number_of_integer_variables)
    return Problem(kernel, *box, coco.number_of_constraints, rounded=whole, **named)


@dataclasses.dataclass(frozen=True)
class _Kernel:
    """Names a COCO problem in plain data, so that it can be stored and sent to a worker."""

    suite: str
    function: int
    dimension: int
    instance: int

    def open(self) -> tuple[Any, Any]:
        """Return COCO's suite, which must outlive its problem, and the problem."""
        which = f"dimensions: {self.dimension} function_indices: {self.function}"
        suite = _cocoex().Suite(self.suite, f"instances: {self.instance}", which)
        return suite, suite.get_problem(0)

    _opened = cached_property(open)

    def __call__(self, x: Floats, c: Floats) -> float:
        coco = self._opened[1]
        if c.size:
            c[:] = coco.constraint(x)
        return coco(x)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), dataclasses.astuple(self)


def _cocoex() -> Any:
    try:
        import cocoex
    except ModuleNotFoundError as error:
        error.add_note("COCO's problems need it: pip install coco-experiment")
        raise
    return cocoex
