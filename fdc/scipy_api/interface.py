"""`minimize`: check the arguments, run a method and answer in the reader's terms."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import OptimizeResult

from fdc.core.cases import Case
from fdc.core.constraints import EQ_TOL
from fdc.core.objective import Objective
from fdc.core.plumbing import checks
from fdc.core.problem import Problem, default_budget
from fdc.methods import HYBRID, BestOf, Method, get_method, is_hybrid
from fdc.scipy_api.constraints import Rows, read_constraints
from fdc.scipy_api.kernel import Kernel
from fdc.scipy_api.variables import Variables
from fdc.solver import derive_seed, run

MOST_NAMED = 10


def minimize(
    fun: Callable[..., Any],
    bounds: Any,
    args: Any = (),
    constraints: Any = (),
    integrality: ArrayLike | None = None,
    x0: ArrayLike | None = None,
    method: str | Method = HYBRID,
    max_evals: int | None = None,
    seed: Any = None,
    callback: Callable[..., Any] | None = None,
    penalty: float | None = None,
    eq_tol: float = EQ_TOL,
    *,
    rng: Any = None,
) -> OptimizeResult:
    """Search a box for the lowest feasible value of a function, with SciPy's conventions.

    The arguments are those of ``scipy.optimize.differential_evolution``. The functions are
    never called outside the bounds or with a fractional integer variable. They may change
    their argument, and may return NaN where they have no value.

    Parameters
    ----------
    fun
        The objective, ``fun(x, *args)``. It returns one number.
    bounds
        A finite ``(lower, upper)`` pair for each variable, or a ``Bounds``. Equal bounds fix a
        variable. There may be up to 10,000 variables.
    args
        Further arguments of ``fun``. As in SciPy, the constraints do not get them.
    constraints
        A ``NonlinearConstraint``, ``LinearConstraint``, ``Bounds`` or dictionary, or a list of
        them, with up to 100,000 rows in all (a row with two different sides counts twice). A
        dictionary has ``"type"``, ``"fun"`` and perhaps its own ``"args"``: ``"ineq"`` means
        ``fun(x) >= 0`` and ``"eq"`` means ``fun(x) == 0``. Derivatives are not used, and
        ``keep_feasible`` is ignored with a warning.
    integrality
        For each variable, whether it must be an integer.
    x0
        The first point to evaluate. Its integer variables are rounded.
    method
        Any method of `solve`. The default, ``"fdc-hybrid"``, is ours and not the paper's.
    max_evals
        The most points at which the functions are called, finite differences included. The
        default is that of Eq. 23: 100,000 for up to ten variables, rising to a million. The
        built-in methods spend it all, so set it if your functions are slow.
    seed, rng
        Two names for the seed: an integer, a NumPy generator, or ``None`` for a fresh one.
    callback
        Called with the best point so far after each iteration, which is 50 evaluations:
        ``callback(intermediate_result)``, ``callback(x)`` or ``callback(x, convergence)``,
        where ``convergence`` is the share of the budget spent. It stops the run by returning
        ``True`` or raising ``StopIteration``.
    penalty
        With ``None``, feasible points rank first. With a number, the search ranks points by
        the paper's static penalty (Eq. 5). The hybrid's search never uses a penalty.
    eq_tol
        An equality holds when it is out by no more than this, and the search will use that
        room to lower the objective. Inequalities have no tolerance.

    Returns
    -------
    scipy.optimize.OptimizeResult
        ``x`` is the best feasible point evaluated or, if there was none, the least violating.
        ``fun`` is the objective there, and ``maxcv`` the most by which a constraint is out,
        even within ``eq_tol``. ``success`` means that ``x`` is ``feasible`` and, as in SciPy,
        that the callback did not stop the run; it is no proof of a global minimum.
        ``message`` names the constraints that fail. ``nfev`` counts points and ``nit``
        iterations. The other fields are those of `solve`.

    Examples
    --------
    >>> from scipy.optimize import NonlinearConstraint
    >>> area = NonlinearConstraint(lambda x: x[0] * x[1], 6, np.inf)
    >>> r = minimize(lambda x: 2 * x[0] + 3 * x[1], [(0, 10), (0, 10)], constraints=area,
    ...              max_evals=1000, seed=0)
    >>> r.success, r.x.round(4), round(r.fun, 8)
    (True, array([3., 2.]), 12.0)
    """
    if not callable(fun):
        raise TypeError(f"fun must be a function, not {fun!r}")
    if callback is not None and not callable(callback):
        raise TypeError(f"callback must be a function or None, not {callback!r}")
    if seed is not None and rng is not None:
        raise TypeError("seed and rng are two names for one argument: give only one")
    seed = checks.seed(rng if seed is None else seed)
    variables = Variables(bounds, integrality, x0)
    lower, upper = variables.lower, variables.upper
    listed = read_constraints(constraints, lower.size)
    budget = default_budget(lower.size) if max_evals is None else max_evals
    budget = checks.whole_number("max_evals", budget)
    eq_tol = checks.real_number("eq_tol", eq_tol, 0.0)
    penalty = None if penalty is None else checks.real_number("penalty", penalty, 0.0)
    method = _starting_at_x0(method)

    # The point that shows how many constraints there are is also the run's first point.
    start = variables.x0
    if start is None:
        draw = np.random.default_rng(derive_seed(seed, "start")).uniform(lower, upper)
        start = variables.decode(draw.clip(lower, upper))
    rows = Rows(listed, start)
    kernel = Kernel(fun, args, variables, rows, callback, budget, eq_tol)
    rounded = variables.whole.tolist()
    problem = Problem(
        kernel, lower, upper, rows.n_ineq, rows.n_eq, penalty, rounded=rounded, eq_tol=eq_tol
    )
    result = run(problem, method, budget, seed, x0=start, safest=True)

    for part in (result, *result.get("parts", ())):
        part.x = variables.decode(part.x)
        part.x_feasible = None if part.x_feasible is None else variables.decode(part.x_feasible)
    standing = kernel.standing()
    result.update(
        maxcv=standing.maxcv if result.feasible else float(result.violations.max(initial=0.0)),
        nit=standing.nit,
        success=result.feasible and not kernel.stopped,
        message=("The callback stopped the run. " if kernel.stopped else "")
        + _verdict(result, rows),
    )
    return result


def _starting_at_x0(method: str | Method) -> str | Method:
    """Make a reader's optimiser evaluate ``x0`` first, as the built-in methods do."""
    name, optimiser = get_method(method)
    if isinstance(method, str) or isinstance(optimiser, Case | BestOf) or is_hybrid(optimiser):
        return method

    def from_x0(objective: Objective, rng: np.random.Generator) -> None:
        objective(np.asarray(objective.x0))
        optimiser(objective, rng)

    from_x0.__name__ = name
    return from_x0


def _verdict(result: OptimizeResult, rows: Rows) -> str:
    if result.feasible:
        return "The best point found is feasible."
    broken = np.flatnonzero(result.violations)
    faults = [
        f"{rows.name(k)} " + (f"is out by {v:.3g}" if v < math.inf else "is NaN or infinite")
        for k, v in zip(broken[:MOST_NAMED].tolist(), result.violations[broken], strict=False)
    ]
    if broken.size > MOST_NAMED:
        faults.append(f"{broken.size - MOST_NAMED} more fail")
    if not math.isfinite(result.fun):
        faults.insert(0, "the objective is NaN or infinite")
    return f"No feasible point was found. At the least violating point, {'; '.join(faults)}."
