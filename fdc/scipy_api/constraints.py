"""SciPy's constraints, each as ``lb <= fun(x) <= ub``, and their rows as g and h."""

import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint, OptimizeWarning

from fdc.core.plumbing import checks
from fdc.core.plumbing.arrays import Floats
from fdc.core.problem import MAX_CONSTRAINTS

_KINDS = (NonlinearConstraint, LinearConstraint, Bounds, Mapping)
_TOO_MANY = f"there are too many constraints: the limit is {MAX_CONSTRAINTS:,} rows"


class Constraint(NamedTuple):
    """One of the reader's constraints. It may have many rows."""

    name: str
    fun: Callable[[Floats], Any]
    lb: Floats
    ub: Floats

    def values(self, x: Floats) -> Floats:
        """Call the function on a copy of ``x``, and return a copy of its rows."""
        returned = self.fun(x.copy())
        if isinstance(returned, float):
            return np.array([returned])
        try:
            rows = np.asarray(returned)
        except ValueError:  # numbers mixed with arrays of one element
            rows = np.array(returned, dtype=object)
        if rows.size > MAX_CONSTRAINTS:
            raise ValueError(f"{_TOO_MANY}, and {self.name} returned {rows.size:,}")
        if rows.dtype.kind not in "biuf":
            try:
                rows = np.array([real(row) for row in rows.flat])
            except TypeError:
                raise TypeError(
                    f"{self.name} must return real numbers, not {returned!r}"
                ) from None
        if rows.ndim > 1 and rows.squeeze().ndim > 1:
            raise ValueError(
                f"{self.name} must return a number or a vector, not shape {rows.shape}"
            )
        return rows.astype(np.float64).ravel()


def real(value: Any) -> float:
    """Return the one real number in ``value``, or raise ``TypeError``."""
    array = np.asarray(value, dtype=object)
    if array.size != 1 or isinstance(array.item(), str | bytes | complex | np.complexfloating):
        raise TypeError
    return float(array.item())


def read_constraints(constraints: Any, dim: int) -> list[Constraint]:
    """Accept one of SciPy's constraints, or any number of them."""
    if constraints is None:
        return []
    if isinstance(constraints, _KINDS) or not isinstance(constraints, Iterable):
        return [_read("the constraint", constraints, dim)]
    listed = list(islice(constraints, MAX_CONSTRAINTS + 1))
    if len(listed) > MAX_CONSTRAINTS:
        raise ValueError(_TOO_MANY)
    return [_read(f"constraints[{k}]", given, dim) for k, given in enumerate(listed)]


def _read(name: str, given: Any, dim: int) -> Constraint:
    if not isinstance(given, _KINDS):
        raise TypeError(
            f"{name} must be a NonlinearConstraint, a LinearConstraint, a Bounds or a "
            f"dictionary with 'type' and 'fun', not {given!r}"
        )
    if isinstance(given, Mapping):
        return _read_dictionary(name, given)
    if max(np.size(given.lb), np.size(given.ub)) > MAX_CONSTRAINTS:
        raise ValueError(f"{_TOO_MANY}, and {name} has more")
    if np.any(given.keep_feasible):
        warnings.warn(
            f"keep_feasible of {name} is ignored: only the bounds hold at every point tried",
            OptimizeWarning,
            stacklevel=2,
        )
    if isinstance(given, LinearConstraint):
        if given.A.shape[1] != dim:
            raise ValueError(
                f"the matrix of {name} has {given.A.shape[1]} columns for {dim} variables"
            )
        fun = given.A.dot
    else:
        fun = np.asarray if isinstance(given, Bounds) else given.fun
    if not callable(fun):
        raise TypeError(f"the fun of {name} must be a function, not {fun!r}")
    lb, ub = checks.floats(f"lb of {name}", given.lb), checks.floats(f"ub of {name}", given.ub)
    return Constraint(name, fun, lb.ravel(), ub.ravel())


def _read_dictionary(name: str, given: Mapping[str, Any]) -> Constraint:
    for key in ("type", "fun"):
        if key not in given:
            raise ValueError(f"{name} has no {key!r}")
    kind = checks.one_of(f"type of {name}", given["type"], ("eq", "ineq"))
    fun, args = given["fun"], given.get("args", ())
    if not callable(fun):
        raise TypeError(f"the 'fun' of {name} must be a function, not {fun!r}")
    args = tuple(args) if isinstance(args, Iterable) else (args,)
    ub = 0.0 if kind == "eq" else np.inf  # SciPy's 'ineq' means fun(x) >= 0
    return Constraint(name, lambda x: fun(x, *args), np.zeros(1), np.array([ub]))


class Rows:
    """Where each g and h comes from: a finite side of a row, or a row with equal sides."""

    def __init__(self, constraints: Sequence[Constraint], x: Floats) -> None:
        """Call each constraint at ``x`` to learn its size. ``first`` keeps the c found."""
        self.constraints = constraints
        self.sizes: list[int] = []
        values, sides, count = [np.empty(0)], [np.empty((2, 0))], 0
        for constraint in constraints:
            values.append(constraint.values(x))
            self.sizes.append(values[-1].size)
            sides.append(_sides(constraint, self.sizes[-1]))
            if (count := count + self.sizes[-1]) > MAX_CONSTRAINTS:
                raise ValueError(_TOO_MANY)
        lb, ub = np.hstack(sides)
        equal = np.flatnonzero(lb == ub)
        below, above = (np.flatnonzero(np.isfinite(side) & (lb < ub)) for side in (lb, ub))
        self.n_ineq, self.n_eq = below.size + above.size, equal.size
        self.source = np.concatenate([below, above, equal])
        self.limit = np.concatenate([lb[below], ub[above], ub[equal]])
        self.sign = np.where(np.arange(self.source.size) < below.size, -1.0, 1.0)
        self.first = self._convert(values)

    def __call__(self, x: Floats) -> Floats:
        """Return g, then h, at ``x``."""
        values = [constraint.values(x) for constraint in self.constraints]
        for constraint, rows, size in zip(self.constraints, values, self.sizes, strict=True):
            if rows.size != size:
                raise ValueError(
                    f"the number of values from {constraint.name} changed from {size} to "
                    f"{rows.size} at x = {x}; it must be the same at every point"
                )
        return self._convert(values) if values else self.first

    def _convert(self, values: Sequence[Floats]) -> Floats:
        return self.sign * (np.concatenate(values)[self.source] - self.limit)

    def name(self, k: int) -> str:
        """Name entry ``k`` of c in the reader's own terms."""
        starts = np.cumsum([0, *self.sizes])
        i = int(np.searchsorted(starts, self.source[k], side="right")) - 1
        row = f"row {self.source[k] - starts[i]} of " if self.sizes[i] > 1 else ""
        relation = "==" if k >= self.n_ineq else "<=" if self.sign[k] > 0 else ">="
        return f"{row}{self.constraints[i].name} ({relation} {self.limit[k]:g})"


def _sides(constraint: Constraint, size: int) -> Floats:
    name, _, lb, ub = constraint
    if not {lb.size, ub.size} <= {1, size}:
        raise ValueError(
            f"{name} returned {size} values, but its lb has {lb.size} and its ub {ub.size}"
        )
    lb, ub = np.broadcast_to(lb, size), np.broadcast_to(ub, size)
    for row in np.flatnonzero(~((lb <= ub) & (lb < np.inf) & (ub > -np.inf))):
        raise ValueError(
            f"no number lies between lb = {lb[row]} and ub = {ub[row]} in row {row} of {name}; "
            "for a side with no limit, use -np.inf or np.inf"
        )
    return np.array([lb, ub])
