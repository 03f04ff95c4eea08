"""The reader's objective, constraints and callback, behind one ``kernel(x, c)``."""

import inspect
import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult

from fdc.core.constraints import fill_violations
from fdc.core.objective import StopRun
from fdc.core.plumbing.arrays import Floats
from fdc.scipy_api.constraints import Rows, real
from fdc.scipy_api.variables import Variables

ITERATION = 50  # evaluations between calls of the callback: one generation of the paper's AGDE


class Kernel:
    """Calls the reader's functions once a point, and shows the callback the best so far.

    The constraints have already been called at the run's first point, to learn their sizes.
    """

    def __init__(
        self,
        fun: Callable[..., Any],
        args: Any,
        variables: Variables,
        rows: Rows,
        callback: Callable[..., Any] | None,
        budget: int,
        eq_tol: float,
    ) -> None:
        self.fun, self.args = fun, _extra_arguments(fun, args)
        self.variables, self.rows, self.budget, self.eq_tol = variables, rows, budget, eq_tol
        self.callback = None if callback is None else _adapt(callback, budget)
        self.nfev, self.stopped = 0, False
        self.rank = (math.inf, math.inf)  # the best point's total violation, then its objective
        self._violations = np.empty(rows.first.size)

    def __call__(self, x: Floats, c: Floats) -> float:
        if self.stopped:
            raise StopRun
        x = self.variables.decode(x)
        c[:] = self.rows(x) if self.nfev else self.rows.first
        f = self._objective(x)
        self.nfev += 1
        total = fill_violations(c, self.rows.n_ineq, self.eq_tol, self._violations)
        rank = (total, f) if math.isfinite(f) else (math.inf, math.inf)
        if rank < self.rank or self.nfev == 1:
            self.rank, self._best = rank, (x, f, c.copy())
        if self.callback and (self.nfev % ITERATION == 0 or self.nfev == self.budget):
            try:
                self.stopped = bool(self.callback(self.standing()))
            except StopIteration:
                self.stopped = True
        return f

    def _objective(self, x: Floats) -> float:
        f = self.fun(x.copy(), *self.args)
        try:
            return f if isinstance(f, float) else real(f)
        except TypeError:
            raise ValueError(f"fun must return one real number (a scalar), not {f!r}") from None

    def standing(self) -> OptimizeResult:
        """Describe the best point so far."""
        x, f, c = self._best
        excess = np.append(c[: self.rows.n_ineq], abs(c[self.rows.n_ineq :]))
        return OptimizeResult(
            x=x.copy(),
            fun=float(f),
            feasible=self.rank[0] == 0.0,
            maxcv=float(np.where(np.isnan(excess), np.inf, excess).max(initial=0.0)) + 0.0,
            nfev=self.nfev,
            nit=math.ceil(self.nfev / ITERATION),
        )


def _signature(function: Callable[..., Any]) -> inspect.Signature:
    try:
        return inspect.signature(function)
    except ValueError:  # a built-in function that does not say
        return inspect.signature(lambda *args: None)


def _takes(function: Callable[..., Any], count: int) -> bool:
    try:
        _signature(function).bind(*range(count))
    except TypeError:
        return False
    return True


def _extra_arguments(fun: Callable[..., Any], args: Any) -> tuple[Any, ...]:
    """SciPy's ``differential_evolution`` unpacks any sequence; its ``minimize``, a tuple."""
    if args is None or isinstance(args, tuple):
        return args or ()
    sequence = isinstance(args, list) or (isinstance(args, np.ndarray) and args.ndim > 0)
    return tuple(args) if sequence and _takes(fun, 1 + len(args)) else (args,)


def _adapt(callback: Callable[..., Any], budget: int) -> Callable[[OptimizeResult], Any]:
    """Tell SciPy's kinds of callback apart by their parameters."""
    names = set(_signature(callback).parameters)
    if names == {"intermediate_result"}:
        return lambda result: callback(intermediate_result=result)
    if _takes(callback, 2) and ("convergence" in names or not _takes(callback, 1)):
        return lambda result: callback(result.x, result.nfev / budget)
    return lambda result: callback(result.x)
