"""A cell of a study is one method on one problem. A block is some of a cell's runs."""

import copy
import dataclasses
import platform
import warnings
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numba
import numpy as np
import scipy

from fdc._evaluation.problem import Problem
from fdc._runs.columns import Row
from fdc._solving.registry import Method
from fdc._study.identity import USERS_CODE, Identity, describe, digest
from fdc._study.recipe import Recipe
from fdc._utils.code_hash import code_hash
from fdc._utils.kernels import kernel_fingerprint
from fdc._utils.sources import is_built_in


class Cell(Recipe):
    """A `Recipe`, and the identity under which its runs are kept."""

    @cached_property
    def _described(self) -> tuple[dict[str, Any], str]:
        """The cell's settings as plain data, and a hash of the built-in code that it uses."""
        code, kernel = {code_hash(Recipe)}, self.problem.kernel
        problem = {
            name: describe(value, code)
            for name, value in vars(self.problem).items()
            if name not in ("kernel", "title", "max_evals")
        }
        if is_built_in(kernel):
            problem["kernel"] = describe(kernel, code)
        else:  # as it was when Numba compiled it, and froze the values that it reads
            problem["kernel"] = {USERS_CODE: kernel_fingerprint(kernel)}
        if type(self.problem) is not Problem:
            problem["class"] = describe(type(self.problem), code)
        settings = {
            "problem": problem,
            "method": self.name,
            "definition": describe(self.method, code),
            "max_evals": self.budget,
            "seed": self.seed,
            **({"until_solved": True} if self.until_solved else {}),
        }
        return settings, digest(sorted(code))

    @cached_property
    def identity(self) -> Identity:
        """Cells of equal identity have equal runs, given the same libraries and processor."""
        settings, code = self._described
        return Identity(digest(settings), code)

    @property
    def is_built_in(self) -> bool:
        """Whether the cell has none of a user's code, and so the same identity anywhere."""
        return USERS_CODE not in repr(self._described[0])

    @cached_property
    def settings(self) -> dict[str, Any]:
        """The `identity` written out, with the versions of Python and the libraries."""
        code = {**self.code(), "python": platform.python_version()}
        return {"code": code, **self._described[0]}

    @cached_property
    def key(self) -> str:
        """A hash of `settings`, under which a store keeps the cell's runs."""
        return digest(self.settings)

    def edition(self, number: int) -> "Cell":
        """The same cell under another key, for a user's code that changed in a hidden way."""
        if number == 0:
            return self
        other = copy.copy(self)
        settings = {**self.settings, "edition": number}
        vars(other).update(settings=settings, key=digest(settings))
        return other

    def code(self) -> dict[str, str]:
        """Identify the built-in code and the libraries that the cell's runs use."""
        return {
            "fdc": self.identity.code,
            "numba": numba.__version__,
            "numpy": np.__version__,
            "scipy": scipy.__version__,
        }

    def is_as_planned(self) -> bool:
        """On a worker: tell whether the user's functions here are those of the study."""
        return dataclasses.replace(self).identity.settings == self.identity.settings


def run_block(
    cell: Cell,
    numbers: Sequence[int],
    expected: dict[str, str],
    watch: Callable[[], None] | None = None,
) -> list[Row]:
    """Make some of a cell's runs, here or on a distant worker."""
    if (found := cell.code()) != expected:
        raise RuntimeError(
            f"a worker has other code than the study: {found} against {expected}. Install the "
            "same versions everywhere, and restart Python after editing the package."
        )
    rows = []
    for n in numbers:
        unused, seed = dataclasses.replace(cell, method=_unused_copy(cell)), cell.run_seed(n)
        try:
            rows.append(unused.make(n, watch))
        except Exception as error:
            error.add_note(f"This was run {n} of {cell.name} on {cell.problem.name}, {seed=}.")
            raise
    return rows


def _unused_copy(cell: Cell) -> Method:
    """Copy a user's optimiser object, so that no run starts from what another left in it."""
    if not callable(cell.method) or cell.is_built_in:
        return cell.method
    try:
        return copy.deepcopy(cell.method)
    except Exception as error:
        warnings.warn(
            f"{cell.name} cannot be copied ({error}), so its runs share one object and may not "
            "be independent. Pass a function that makes the object and calls it.",
            stacklevel=2,
        )
        return cell.method
