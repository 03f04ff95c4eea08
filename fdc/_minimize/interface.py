"""`minimize`: check the arguments, run a method and return a result like SciPy's."""

import contextlib
import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import OptimizeResult

from fdc._evaluation.constraints import EQ_TOL, INFEASIBLE, fitness_of
from fdc._evaluation.objective import StopRun
from fdc._evaluation.problem import Problem
from fdc._hybrid import Hybrid
from fdc._hybrid.point import HUGE
from fdc._hybrid.settings import SAME, Settings
from fdc._minimize import options
from fdc._minimize.constraints import find_sizes, read_constraints
from fdc._minimize.driver import Driver
from fdc._minimize.job import Job
from fdc._minimize.kernel import Kernel
from fdc._minimize.progress import CONVERGED, Progress
from fdc._minimize.standard_form import Constraint, ConstraintRows
from fdc._minimize.variables import Variables
from fdc._solving.registry import HYBRID, Method, get_method
from fdc._solving.solver import derive_seed, run
from fdc._utils import checks
from fdc._utils.arrays import Floats
from fdc._utils.blas import one_blas_thread

MOST_SURVEYED = 1000  # points at which a constraint may be NaN before its size is taken as 1
OUT_OF_ITERATIONS = "Maximum number of iterations has been exceeded."  # SciPy's words
LARGEST = 0.5 * INFEASIBLE  # the searches may take all values beyond this as equal
TOO_LARGE = f"The objective is over {LARGEST:.0e} in size, too large to search. Scale it down."


def minimize(
    fun: Callable[..., Any] | None = None,
    bounds: Any = None,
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
    *more: Any,
    rng: Any = None,
    func: Callable[..., Any] | None = None,
    maxiter: int | None = None,
    popsize: int | None = None,
    tol: float | None = None,
    atol: float | None = None,
    init: str | ArrayLike | None = None,
    polish: bool | Callable[..., Any] = True,
    disp: bool | None = None,
    workers: int | Callable[..., Any] = 1,
    vectorized: bool = False,
    updating: str = "immediate",
    strategy: str | Callable[..., Any] | None = None,
    mutation: Any = None,
    recombination: float | None = None,
) -> OptimizeResult:
    """Search a box for the lowest feasible value of a function, with SciPy's conventions.

    The keywords are those of ``scipy.optimize.differential_evolution``. The functions are
    never called outside the bounds or with a fractional integer variable. They may change
    their argument, and may return NaN or a masked value where they have none; one NaN may stand
    for a vector of constraints. Where a constraint fails, the objective may also raise.

    Any other exception ends the run, as does Ctrl-C, and has the best result so far as
    ``error.result``. ``StopIteration`` ends the run and returns that result.

    Parameters
    ----------
    fun, func
        The objective, ``fun(x, *args)``. It returns one number, below 5e99 in size.
    bounds
        A finite ``(lower, upper)`` pair for each variable, or a ``Bounds``. Equal bounds fix a
        variable. There may be up to 10,000 variables.
    args
        Further arguments of ``fun``. As in SciPy, the constraints do not get them.
    constraints
        A ``NonlinearConstraint``, ``LinearConstraint``, ``Bounds`` or dictionary, or a list of
        them, with up to 100,000 rows in all (a row with two different sides counts twice). A
        dictionary has ``"type"``, ``"fun"`` and perhaps its own ``"args"``: ``"ineq"`` means
        ``fun(x) >= 0`` and ``"eq"`` means ``fun(x) == 0``. Derivatives are not used. The
        objective is never called where an inequality marked ``keep_feasible`` fails.
    integrality
        For each variable, whether it must be an integer.
    x0
        The first point to evaluate. Its integer variables are rounded.
    method
        Any method of `solve`. The default, ``"fdc-hybrid"``, is ours and not the paper's.
    max_evals
        The most points at which the functions are called, finite differences included. It is
        all spent, unless ``tol`` or ``atol`` is given. Without it, a deterministic model is not
        asked twice about a design, and the hybrid stops once its answer is confirmed, or at
        the budget of Eq. 23: 100,000 for up to ten variables, rising to a million.
    seed, rng
        Two names for the seed: whatever ``numpy.random.default_rng`` takes. With ``None``,
        it is drawn from NumPy's global generator, which ``np.random.seed`` sets.
    callback
        Called with the best point so far after each iteration:
        ``callback(intermediate_result)``, ``callback(x)`` or ``callback(x, convergence)``,
        where ``convergence`` is the share of the budget spent. It stops the run by returning
        ``True`` or raising ``StopIteration``.
    penalty
        With ``None``, feasible points rank first. With a number, the search ranks points by
        the paper's static penalty (Eq. 5). The hybrid's search never uses a penalty.
    eq_tol
        An equality holds when it is out by no more than this, and the search will use that
        room to lower the objective. Inequalities have no tolerance.
    maxiter, popsize
        The first population has ``popsize`` members for each variable, and an iteration is
        that many evaluations. The budget is ``maxiter + 1`` iterations. With neither of these
        nor ``init``, an iteration is 50 evaluations.
    tol, atol
        Two searches confirm each other if they end within ``atol + tol * abs(fun)``. The
        defaults are 1e-6 and 0. Other methods stop when an iteration's values spread no wider.
    init
        The first population: ``"latinhypercube"``, ``"sobol"``, ``"halton"``, ``"random"``, or
        an array with a member in each row.
    polish
        With ``False``, the hybrid takes no slopes. A function is called at the end, as
        ``polish(fun, x, bounds=..., constraints=...)``, in place of the hybrid's SLSQP. Up to
        a fifth of ``max_evals`` is kept for it, and it need not spend all of that.
    disp
        ``True`` prints a line for each iteration and ``False`` nothing. By default, a bar
        appears once the model has taken two seconds.
    workers
        A number of processes (-1 for every core), or a map such as ``Pool.map`` or Dask's
        ``Client.map``, with which to evaluate each batch of points side by side. A number
        starts new processes, each with a copy of the model as it is now. A map's workers
        keep the modules that they have, and a warning says if their model is not yours.
    vectorized
        The functions take a point in each column, and return a value or column for each.
    updating
        With ``"deferred"`` the search works in batches, as ``workers`` and ``vectorized``
        make it do. A seed then gives one result, however the batches are evaluated.
    strategy, mutation, recombination
        AGDE sets these itself, so they are ignored with a warning.

    Returns
    -------
    scipy.optimize.OptimizeResult
        ``x`` is the best feasible point evaluated or, if there was none, the least violating.
        ``fun`` is the objective there, and ``maxcv`` the most by which a constraint is out,
        even within ``eq_tol``. ``success`` means that ``x`` is ``feasible`` and, as in SciPy,
        that neither the callback nor ``maxiter`` cut the run short; it is no proof of a global
        minimum. ``constr`` has an array for each constraint. ``population`` holds ``x`` and
        then the latest iteration's points, with their values in ``population_energies``.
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
    if more or isinstance(constraints, str):
        raise TypeError(
            "after fun, bounds and args, the order of the arguments is not SciPy's, so name "
            "them: minimize(fun, bounds, args, strategy='best1bin', maxiter=1000, popsize=15)"
        )
    fun = _either("fun", fun, "func", func)
    seed = options.read_seed(_either("seed", seed, "rng", rng))
    if not callable(fun):
        raise TypeError(f"fun must be a function, not {fun!r}")
    variables = Variables(bounds, integrality, x0)
    dim = variables.lower.size
    listed = read_constraints(constraints, dim)
    eq_tol = checks.real_number("eq_tol", eq_tol, 0.0)
    penalty = None if penalty is None else checks.real_number("penalty", penalty, 0.0)
    name, optimiser = get_method(method)
    hybrid, workers = isinstance(optimiser, Hybrid), options.read_workers(workers)

    # SciPy's options say how large a population is, and so how long an iteration is.
    size = options.population_size(popsize, variables)
    updating = checks.one_of("updating", updating, ("immediate", "deferred"))
    tol_given = tol is not None or atol is not None
    settings = Settings(
        until_confirmed=max_evals is None or tol_given,
        tol=SAME if tol is None else checks.real_number("tol", tol, 0.0),
        atol=0.0 if atol is None else checks.real_number("atol", atol, 0.0),
        batches=workers != 1 or bool(vectorized) or updating == "deferred",
    )
    if init is not None:
        settings.members = options.first_members(
            init, size, variables, derive_seed(seed, "init")
        )
        size = len(settings.members)
    sized = popsize is not None or init is not None
    max_evals = None if max_evals is None else checks.whole_number("max_evals", max_evals)
    by_maxiter = None
    if maxiter is not None:
        by_maxiter = size * (1 + checks.whole_number("maxiter", maxiter, least=0))
    budget, for_polish = options.share_budget(max_evals, by_maxiter, dim, callable(polish))
    opening = size if sized or maxiter is not None else 0
    chosen = options.Options(
        budget=budget,
        for_polish=for_polish,
        by_maxiter=budget == by_maxiter,
        open_ended=max_evals is None,
        iteration=opening or options.ITERATION,
        opening=opening,
        spread=(settings.tol, settings.atol) if tol_given and not hybrid else None,
        callback=options.read_callback(callback),
        disp=disp,
        workers=workers,
        vectorized=bool(vectorized) and workers == 1,
    )
    driver = Driver(name, optimiser, settings, size if sized else None, polish, constraints)
    unused = {"strategy": strategy, "mutation": mutation, "recombination": recombination}
    if vectorized and workers != 1:
        unused["vectorized (since workers is given)"] = vectorized
    if not driver.takes_settings:
        unused.update(popsize=popsize, init=init, workers=None if workers == 1 else workers)
        driver.settings.members = None
    options.warn_of_unused(name, unused)
    args = options.extra_arguments(fun, args)
    return _search(driver, fun, args, listed, variables, chosen, seed, penalty, eq_tol)


def _search(
    driver: Driver,
    fun: Callable[..., Any],
    args: tuple[Any, ...],
    listed: list[Constraint],
    variables: Variables,
    chosen: options.Options,
    seed: int,
    penalty: float | None,
    eq_tol: float,
) -> OptimizeResult:
    """Find the sizes of the constraints and make the run. Any error carries the best so far."""
    lower, upper, members = variables.lower, variables.upper, driver.settings.members
    # The point that shows how many constraints there are is also the run's first point.
    draws = np.random.default_rng(derive_seed(seed, "start"))
    start = variables.x0 if members is None else members[0]
    start = variables.draw(draws) if start is None else start
    progress = Progress(ConstraintRows([], []), chosen, eq_tol, lower.size)

    def points() -> Iterator[Floats]:
        for k in range(1 + min(chosen.budget // 2, MOST_SURVEYED)):
            progress.trying = variables.draw(draws) if k else start
            yield progress.trying

    try:
        rows, first, extra = find_sizes(listed, points(), chosen.vectorized)
        progress = Progress(rows, chosen, eq_tol, lower.size)
        progress.nfev = extra
        kernel = Kernel(Job(fun, args, rows, eq_tol), variables, chosen, progress)
        driver.kernel = kernel
        kernel.ahead(start[None], [first])
        sizes, whole = (rows.n_ineq, rows.n_eq), variables.whole.tolist()
        problem = Problem(kernel, lower, upper, *sizes, penalty, rounded=whole, eq_tol=eq_tol)
        budget = chosen.budget - extra
        prefetch = kernel.ahead if chosen.workers != 1 or chosen.vectorized else None
        # The kernel lifts the limit on threads around each call of the model.
        with one_blas_thread(), contextlib.closing(kernel.workers):
            result = run(
                problem, driver.method(), budget, seed, start, safest=True, prefetch=prefetch
            )
    except (StopIteration, StopRun):  # at the very first point
        message = f"The model raised StopIteration. {progress.verdict()}"
        return OptimizeResult(progress.standing(), success=False, message=message)
    except BaseException as error:
        progress.rescue(error)
        raise
    finally:
        if progress.bar is not None:
            progress.bar.close()
    progress.check_equalities(upper - lower)
    _translate(result, kernel, penalty)
    _conclude(result, driver)
    return result


def _conclude(result: OptimizeResult, driver: Driver) -> None:
    """Say whether the run succeeded, and why it ended."""
    progress, evidence = driver.kernel.progress, driver.evidence
    result.update(driver.polished, method=driver.name)
    ending, settled = progress.stopped, evidence.confirmed or evidence.agreements >= 2
    if not ending and progress.options.by_maxiter and not settled:
        ending = OUT_OF_ITERATIONS
    if result.feasible and abs(result.fun) >= LARGEST:
        options.warn(ending := TOO_LARGE)
    result.success = result.feasible and ending in ("", CONVERGED)
    result.message = progress.verdict()
    if ending and result.feasible:
        result.message = ending
    elif ending:
        result.message = f"{ending.rstrip('.')}. {result.message}"
    elif result.feasible and evidence.confirmed and driver.settings.until_confirmed:
        result.message += " Independent searches could not better it."


def _either(name: str, value: Any, alias: str, other: Any) -> Any:
    if value is not None and other is not None:
        raise TypeError(f"{name} and {alias} are two names for one argument: give only one")
    return other if value is None else value


def _translate(result: OptimizeResult, kernel: Kernel, penalty: float | None) -> None:
    """Restate the solver's result with whole integers, and with counts of the model's calls."""
    decode, best = kernel.variables.decode, kernel.progress.standing()
    for part in result.get("parts", ()):
        part.x = decode(part.x)
        part.x_feasible = None if part.x_feasible is None else decode(part.x_feasible)
    if result.nfev != best.nfev and not result.nan_trials:  # as after answers from the cache
        paid = np.maximum.accumulate(kernel.paid)
        result.history["nfev"] = paid[result.history["nfev"].astype(int)]
        if result.evals_to_feasible < math.inf:
            result.evals_to_feasible = float(paid[int(result.evals_to_feasible)])
    result.history["fun"][result.history["fun"] == HUGE] = math.nan
    total = kernel.progress.rank[0]
    result.update(
        best,
        nfev=best.nfev + result.nan_trials,
        fitness=fitness_of(best.fun, total, math.nan if penalty is None else penalty),
        best_feasible=kernel.progress.rank[1],
        x_feasible=best.x.copy() if best.feasible else None,
    )
