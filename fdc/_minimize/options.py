"""Read the options of SciPy's ``differential_evolution``."""

import inspect
import os
import sys
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult, OptimizeWarning

from fdc._evaluation.problem import default_budget
from fdc._minimize.variables import Variables
from fdc._utils import checks
from fdc._utils.arrays import Floats

ITERATION = 50  # evaluations between calls of the callback: one generation of the paper's AGDE
POPSIZE = 15  # SciPy's default number of members for each variable
LEAST_MEMBERS = 5
SAMPLERS = ("latinhypercube", "sobol", "halton", "random")
_MUTANTS = ("best1", "best2", "rand1", "rand2", "randtobest1", "currenttobest1")
STRATEGIES = [mutant + crossover for mutant in _MUTANTS for crossover in ("bin", "exp")]


@dataclass(frozen=True)
class Options:
    """A run's budget, how it reports its progress, and how its points are evaluated."""

    budget: int
    open_ended: bool  # no max_evals was given
    iteration: int  # the evaluations in an iteration
    opening: int  # the evaluations before the first iteration: SciPy's first population
    spread: tuple[float, float] | None  # tol and atol, for a method with no stopping rule
    callback: Callable[[OptimizeResult], Any] | None
    disp: bool | None
    workers: int | Callable[..., Any]
    vectorized: bool
    for_polish: int = 0  # evaluations beyond the budget, for a user's polish
    by_maxiter: bool = False  # it is maxiter that sets the budget


def warn(message: str) -> None:
    """Issue a warning that points at the user's call, however deep in `fdc` it arises."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("fdc."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, OptimizeWarning, stacklevel=level)


def warn_of_unused(method: str, unused: dict[str, Any]) -> None:
    """Name those of the options that were given. A misspelt strategy is still an error."""
    if unused["strategy"] is not None and not callable(unused["strategy"]):
        checks.one_of("strategy", unused["strategy"], STRATEGIES)
    if given := [option for option, value in unused.items() if value is not None]:
        warn(f"{method} has no use for these options, and ignores them: {', '.join(given)}")


def population_size(popsize: int | None, variables: Variables) -> int:
    """Return the size of the first population: ``popsize`` for each variable that is free."""
    each = POPSIZE if popsize is None else checks.whole_number("popsize", popsize)
    return max(LEAST_MEMBERS, each * max(1, int((variables.lower < variables.upper).sum())))


def read_workers(workers: Any) -> int | Callable[..., Any]:
    """Return a map, or a number of processes. To SciPy, -1 means one for each core."""
    if callable(workers):
        return workers  # type: ignore[no-any-return]
    if workers == -1:
        return os.cpu_count() or 1
    return checks.whole_number("workers (unless it is -1 or a map)", workers)


def read_seed(seed: Any) -> int:
    """Return the seed as an integer. As in SciPy, ``np.random.seed`` governs ``None``."""
    if seed is None or seed is np.random:
        return int(np.random.randint(2**63, dtype=np.uint64))  # noqa: NPY002
    return checks.seed(seed)


def share_budget(
    max_evals: int | None, by_maxiter: int | None, dim: int, own_polish: bool
) -> tuple[int, int]:
    """Return the evaluations for the search, and those kept back for a user's polish."""
    if max_evals is None:
        return by_maxiter or default_budget(dim), default_budget(dim)
    reserve = min(max_evals // 5, 200 * (dim + 1)) if own_polish else 0
    budget = min(max_evals - reserve, by_maxiter or max_evals)
    return budget, max_evals - budget


def first_members(init: Any, size: int, variables: Variables, seed: int) -> Floats:
    """Return the population that ``init`` describes, with ``x0`` in its first row."""
    lower, upper = variables.lower, variables.upper
    if isinstance(init, str):
        from scipy.stats import qmc

        kind, rng = checks.one_of("init", init, SAMPLERS), np.random.default_rng(seed)
        if kind == "random":
            unit = rng.random((size, lower.size))
        elif kind == "sobol":  # whose balance needs a power of two
            unit = qmc.Sobol(lower.size, rng=rng).random_base2((size - 1).bit_length())
        else:
            sampler = qmc.Halton if kind == "halton" else qmc.LatinHypercube
            unit = sampler(lower.size, rng=rng).random(size)
        members = lower + unit * (upper - lower)
    else:
        members = checks.floats("init", init)
        if members.shape[1:] != lower.shape or len(members) < LEAST_MEMBERS:
            raise ValueError(
                f"init must have shape (S, {lower.size}), with a member in each of at least "
                f"{LEAST_MEMBERS} rows, not {members.shape}"
            )
        if np.isnan(members).any():
            raise ValueError("init must not contain NaN")
    if variables.x0 is not None:
        members[0] = variables.x0
    return np.array([variables.decode(x) for x in members.clip(lower, upper)])


def extra_arguments(fun: Callable[..., Any], args: Any) -> tuple[Any, ...]:
    """Return ``args`` as a tuple.

    SciPy's ``differential_evolution`` unpacks a list or an array, and its ``minimize`` passes
    it whole. Here it is unpacked if ``fun`` can take that many arguments.
    """
    if args is None or isinstance(args, tuple):
        return args or ()
    sequence = isinstance(args, list) or (isinstance(args, np.ndarray) and args.ndim > 0)
    return tuple(args) if sequence and _takes(fun, 1 + len(args)) else (args,)


def read_callback(callback: Any) -> Callable[[OptimizeResult], Any] | None:
    """Tell SciPy's kinds of callback apart by their parameters."""
    if callback is None:
        return None
    if not callable(callback):
        raise TypeError(f"callback must be a function or None, not {callback!r}")
    parameters = _signature(callback).parameters
    if set(parameters) == {"intermediate_result"}:
        return lambda result: callback(intermediate_result=result)
    named = parameters.get("convergence")
    if named is not None and named.kind is named.KEYWORD_ONLY:
        return lambda result: callback(result.x, convergence=result.convergence)
    # A second parameter with a default, as in `lambda x, log=log`, may be the user's own.
    is_unset = [parameter.default is None for parameter in parameters.values()][1:2] == [True]
    if _takes(callback, 2) and (named is not None or is_unset or not _takes(callback, 1)):
        return lambda result: callback(result.x, result.convergence)
    return lambda result: callback(result.x)


def _signature(function: Callable[..., Any]) -> inspect.Signature:
    try:
        if sys.version_info >= (3, 14):  # which would evaluate the annotations
            from annotationlib import Format

            return inspect.signature(function, annotation_format=Format.STRING)
        return inspect.signature(function)
    except ValueError:  # a built-in function that does not say
        return inspect.signature(lambda *args: None)


def _takes(function: Callable[..., Any], count: int) -> bool:
    try:
        _signature(function).bind(*range(count))
    except TypeError:
        return False
    return True
