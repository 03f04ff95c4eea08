"""One run of any method on any problem."""

import hashlib
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import OptimizeResult

from fdc._evaluation.objective import Objective
from fdc._evaluation.problem import Problem
from fdc._evaluation.result import best_of, joined_history, read_result
from fdc._method.agde import evolve, new_search
from fdc._method.cases import Case
from fdc._solving.registry import BestOf, Method, get_method
from fdc._utils import checks
from fdc._utils.arrays import Floats
from fdc.problems import get_problem


def solve(
    problem: Problem | str,
    method: str | Method = "case7",
    max_evals: int | None = None,
    seed: Any = 0,
    *,
    x0: ArrayLike | None = None,
) -> OptimizeResult:
    """Run one method once on one problem.

    Parameters
    ----------
    problem
        A `Problem`, or the name of a built-in one.
    method
        A name from ``fdc.METHODS``, a `Case` or any name that one prints (such as
        ``"case3 pick=roulette"``), a `BestOf`, or your own function
        ``optimiser(objective, rng)``; see `Objective`.
    max_evals
        A hard cap on all evaluations; the default is ``problem.max_evals``. ``"fdc-agde"``
        divides it among its seven cases, which is often too little for any of them: it then
        succeeds in 21 % of runs on the paper's problems. Give it seven times as much, or use
        ``"case3 pick=roulette"``, which succeeds in 57 % with the default.
    seed
        The same integer always gives the same result. ``None`` or a NumPy generator draws one.
    x0
        A point to put in the first population.

    Returns
    -------
    scipy.optimize.OptimizeResult
        ``x`` is the best point by fitness, ``fun`` its objective, ``fitness`` its penalised
        value, ``violations`` its violations and ``violation`` their mean (MV). ``feasible`` and
        ``success`` say whether it meets every constraint, and ``message`` names those it does
        not. ``best_feasible`` is the lowest objective of any feasible point evaluated (or
        ``inf``) and ``x_feasible`` is that point (or ``None``).

        ``nfev`` counts evaluations, of which ``nan_trials`` had a NaN coordinate.
        ``evals_to_feasible`` and ``evals_to_success`` are the counts at the first feasible
        point and at the first within 1e-8 of ``best_known``, or ``inf``. ``history`` is a
        structured array of ``nfev``, ``fitness``, ``fun``, ``violation`` and
        ``best_feasible``, ten times a decade. ``method`` and ``seed`` identify the run. A
        `BestOf` adds ``parts``, the result of each case, and ``winner``, the best one's name.

    Examples
    --------
    >>> r = solve("P8", "case7", seed=1)
    >>> r.feasible, round(r.fun, 4), r.nfev
    (True, 1.6702, 100000)
    """
    problem = get_problem(problem)
    budget = problem.max_evals if max_evals is None else max_evals
    start = None if x0 is None else checks.point_in_box("x0", x0, problem.lower, problem.upper)
    return run(
        problem, method, checks.whole_number("max_evals", budget), checks.seed(seed), start
    )


def run(
    problem: Problem,
    method: str | Method,
    budget: int,
    seed: int,
    x0: Floats | None = None,
    watch: Callable[[], None] | None = None,
    safest: bool = False,
    until_solved: bool = False,
    prefetch: Callable[[Floats], None] | None = None,
) -> OptimizeResult:
    """Do the work of `solve`, with arguments that have been checked already.

    ``watch`` is called about ten times a second and may raise. With ``safest``, the result is
    the best feasible point, or the least violating, whatever the penalty says. With
    ``until_solved``, the first success ends the run. ``prefetch`` is told of points that are
    about to be evaluated, by a method that works in batches.
    """
    name, optimiser = get_method(method)
    if isinstance(optimiser, BestOf):
        results = []
        for part in parts(optimiser, budget):
            part_seed = derive_seed(seed, part.label)
            options = x0, watch, safest, until_solved, prefetch
            results.append(run(problem, part.case, part.budget, part_seed, *options))
            if results[-1].nfev < part.budget:  # it was stopped
                break
        result = best_of(results, safest)
        result.x_feasible = min(results, key=lambda r: r.best_feasible).x_feasible
        result.update(history=joined_history(results), parts=results)
    else:
        objective = Objective(problem, budget, x0, watch, prefetch)
        rng = np.random.default_rng(seed)
        objective.ledger.tally.until_solved = until_solved
        with objective.running():
            if isinstance(optimiser, Case):
                evolve(new_search(optimiser, objective.ledger, rng), objective.ledger, budget)
            else:
                optimiser(objective, rng)
        result = read_result(problem, objective.ledger, safest)
    result.update(method=name, seed=seed)
    return result


class Part(NamedTuple):
    """One case of a `BestOf`. Its seed is derived from its label, which no other part has."""

    label: str
    case: Case
    budget: int


def parts(method: BestOf, budget: int) -> list[Part]:
    """Algorithm 4, line 1: divide a budget among the cases."""
    share, extra = divmod(budget, len(method.cases))
    shared = []
    for k, case in enumerate(method.cases[:budget]):
        repeat = [earlier.name for earlier in method.cases[:k]].count(case.name)
        label = f"{case.name} #{repeat + 1}" if repeat else case.name
        shared.append(Part(label, case, share + (k < extra)))
    return shared


def derive_seed(*keys: int | str) -> int:
    """Return a seed that depends on ``keys`` alone, and is unrelated to any other's."""
    return int.from_bytes(hashlib.sha256(repr(keys).encode()).digest()[:8]) >> 1
