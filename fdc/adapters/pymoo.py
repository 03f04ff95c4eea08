"""FDC guides for pymoo's genetic algorithms, and problems and optimisers carried across.

This module needs pymoo 0.6.2 or later, which ``pip install pymoo`` provides.
"""

import contextlib
import copy
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from fdc._evaluation.objective import Objective
from fdc._evaluation.problem import Problem
from fdc._solving.registry import Optimiser
from fdc._utils.arrays import Floats
from fdc._utils.fingerprint import fingerprint
from fdc.adapters._options import checked_options, draw_guides
from fdc.problems import get_problem

try:
    from pymoo.algorithms.soo.nonconvex.nelder import NelderAndMeadTermination
    from pymoo.algorithms.soo.nonconvex.pattern import PatternSearch
    from pymoo.core.algorithm import Algorithm
    from pymoo.core.meta import Meta
    from pymoo.core.problem import Problem as PymooProblem
    from pymoo.core.selection import Selection
    from pymoo.core.termination import NoTermination
    from pymoo.core.variable import Choice
    from pymoo.optimize import minimize
    from pymoo.termination.default import DefaultSingleObjectiveTermination
except ModuleNotFoundError as error:
    if (error.name or "").partition(".")[0] != "pymoo":
        raise
    raise ModuleNotFoundError(
        "fdc.adapters.pymoo needs pymoo, which is not installed: run `pip install pymoo`",
        name="pymoo",
    ) from None

__all__ = ["GuideSelection", "as_method", "from_pymoo", "to_pymoo"]

_PYMOO_EQ_TOL = 1e-4  # pymoo's own tolerance for equalities
_DEFAULT_RULES = DefaultSingleObjectiveTermination, NelderAndMeadTermination, NoTermination


class GuideSelection(Selection):
    """A pymoo selection operator that draws every parent with `fdc.select_guide`.

    It takes that function's options, apart from ``reference``, ``size`` and ``rng``, and
    evaluates nothing. ``GuideSelection(pick="uniform")`` is the random control. With
    ``pick="best"`` all parents are one member, which leaves crossover nothing to do.

    As in pymoo, an infeasible member needs no objective value. While no member has finite
    values, parents are drawn uniformly. Among mixed variables, a ``Choice`` counts in distances
    as a 0 or 1 for each of its options.

    Examples
    --------
    >>> from pymoo.algorithms.soo.nonconvex.ga import GA
    >>> from pymoo.optimize import minimize
    >>> ga = GA(selection=GuideSelection())
    >>> minimize(to_pymoo("P8"), ga, ("n_gen", 10), seed=1).CV
    array([0.])
    """

    def __init__(self, **options: Any) -> None:
        super().__init__()
        self.options = checked_options(options)

    def _do(  # type: ignore[override]
        self, problem: Any, pop: Any, n_select: int, n_parents: int, **kwargs: Any
    ) -> Any:
        X, f, g, h = pop.get("X", "F", "G", "H")
        if isinstance(X[0], dict):
            X = [_as_numbers(problem.vars, x) for x in X]
        f, g, h = (np.array(values, float).reshape(len(X), -1) for values in (f, g, h))
        tolerance = self.options.get("eq_tol", _PYMOO_EQ_TOL)
        infeasible = np.hstack([g > 0, abs(h) > tolerance]).any(axis=1, keepdims=True)
        known = np.isfinite(f)
        f[infeasible & ~known] = f[known].max() if known.any() else 0.0
        size, rng = (n_select, n_parents), kwargs["random_state"]
        return draw_guides(X, f, g, h, size=size, rng=rng, **self.options)


def _as_numbers(variables: dict[str, Any], x: dict[str, Any]) -> list[float]:
    """Return a point of mixed variables as a vector."""
    numbers: list[float] = []
    for name, kind in variables.items():
        is_choice = isinstance(kind, Choice)
        numbers += [x[name] == option for option in kind.options] if is_choice else [x[name]]
    return numbers


def to_pymoo(problem: Problem | Objective | str) -> PymooProblem:
    """Return a problem, or an optimiser's `fdc.Objective`, as a pymoo problem.

    pymoo gets the raw objective and constraints, with no penalty, and infinity in the place of
    NaN. An objective is charged one evaluation for each point that pymoo evaluates.

    pymoo allows an equality an error of 1e-4. If the problem's ``eq_tol`` is another, each
    equality becomes the inequality ``abs(h) - eq_tol <= 0``, so that both agree on what is
    feasible.
    """
    return _Converted(problem if isinstance(problem, Objective) else get_problem(problem))


class _Converted(PymooProblem):
    def __init__(self, source: Problem | Objective) -> None:
        n_eq = source.n_eq if source.eq_tol == _PYMOO_EQ_TOL else 0
        super().__init__(
            n_var=source.dim,
            n_ieq_constr=source.n_ineq + source.n_eq - n_eq,
            n_eq_constr=n_eq,
            xl=source.lower,
            xu=source.upper,
        )
        self.source = source

    def _evaluate(self, X: Floats, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        f, g, h = self.source.evaluate(X)
        if self.n_eq_constr < self.source.n_eq:
            g, h = np.hstack([g, np.abs(h) - self.source.eq_tol]), h[:, :0]
        out["F"] = np.where(np.isfinite(f), f, np.inf)
        out["G"], out["H"] = (np.where(np.isnan(c), np.inf, c) for c in (g, h))

    def __deepcopy__(self, memo: dict[int, Any]) -> "_Converted":
        # pymoo copies problems freely, and every copy must charge the one budget.
        return copy.copy(self)


def from_pymoo(problem: PymooProblem, **options: Any) -> Problem:
    """Return a pymoo problem with one objective as an `fdc.Problem`.

    ``options`` are those of `fdc.Problem`. ``best_known``, by which a study counts successes,
    is pymoo's optimum if it knows one. Check it, since some of pymoo's are rounded. If the
    problem's ``vtype`` is ``int`` or ``bool``, its variables take whole values.

    Examples
    --------
    >>> from pymoo.problems import get_problem
    >>> from_pymoo(get_problem("g6"))
    <Problem G6: 2 variables, 2 inequalities, 0 equalities>
    """
    if not isinstance(problem, PymooProblem):
        raise TypeError(f"problem must be a pymoo Problem, not {problem!r}")
    if problem.n_obj != 1:
        raise ValueError(f"fdc minimises one objective, and this problem has {problem.n_obj}")
    if getattr(problem, "vars", None) is not None:
        raise ValueError("fdc needs the variables as a vector, with xl and xu, and not as vars")
    if not problem.has_bounds():
        raise ValueError("fdc needs bounds on every variable: give the problem xl and xu")
    whole = np.dtype(problem.vtype or float).kind in "biu"
    lower, upper = np.array(problem.bounds(), float)
    if whole:
        lower, upper = np.ceil(lower), np.floor(upper)
    settings = {"name": problem.name(), "rounded": range(problem.n_var if whole else 0)}
    # A wrapper, such as a penalty, inherits the optimum of the problem that it has changed.
    if "best_known" not in options and not isinstance(problem, Meta):
        with contextlib.suppress(NotImplementedError):
            front = problem.pareto_front()
            settings["best_known"] = None if front is None else float(np.min(front))
    kernel = partial(_kernel, problem, whole)
    return Problem(
        kernel, lower, upper, problem.n_ieq_constr, problem.n_eq_constr, **settings | options
    )


def _kernel(problem: PymooProblem, whole: bool, x: Floats, c: Floats) -> float:
    point = np.round(x).astype(problem.vtype) if whole else x
    out = problem.evaluate(point, return_values_of=["F", "G", "H"], return_as_dictionary=True)
    c[:] = np.concatenate([out.get("G", []), out.get("H", [])])
    return float(out["F"][0])


def as_method(algorithm: Algorithm, termination: Any = None) -> Optimiser:
    """Return a pymoo algorithm as a method for `fdc.solve` and `fdc.run_study`.

    Each run takes a fresh copy of the algorithm, and the study's seed in the place of its own.
    It ignores ``x0``. It ends with the budget, even within a generation, and pymoo's default
    rule for stopping is not used. To add a rule, pass a ``termination`` as for pymoo's
    ``minimize``; without one, any other rule that the algorithm holds is used. A study may make
    the runs in other processes, unless it has ``workers=1``.

    You are warned if a run stops by itself with a tenth of its budget unspent, as ``CMAES``
    often does, and if no seed can repeat the runs, as with ``PatternSearch``.

    Examples
    --------
    >>> import fdc
    >>> from pymoo.algorithms.soo.nonconvex.ga import GA
    >>> fdc.solve("P7", as_method(GA()), max_evals=250).nfev
    250
    """
    if not isinstance(algorithm, Algorithm):
        raise TypeError(f"algorithm must be a pymoo algorithm such as GA(), not {algorithm!r}")
    if algorithm.problem is not None:
        raise ValueError("this algorithm is already set up for a problem; pass a new one")
    if isinstance(algorithm, PatternSearch):
        warnings.warn(
            "pymoo's PatternSearch draws random numbers that no seed reaches, so its runs "
            "will not repeat, and stored ones cannot be resumed",
            stacklevel=2,
        )
    return _Method(copy.deepcopy(algorithm), termination)


@contextlib.contextmanager
def _global_seed(seed: int) -> Iterator[None]:
    """Seed NumPy's global generator, which users' operators often draw from, for a while."""
    state = np.random.get_state()  # noqa: NPY002
    np.random.seed(seed)  # noqa: NPY002
    try:
        yield
    finally:
        np.random.set_state(state)  # noqa: NPY002


@dataclass(frozen=True)
class _Method:
    algorithm: Algorithm
    termination: Any

    def __call__(self, objective: Objective, rng: np.random.Generator) -> None:
        algorithm, budget = copy.deepcopy(self.algorithm), objective.remaining
        own, seed = algorithm.termination, int(rng.integers(1, 2**31))
        is_default = fingerprint(own) in [fingerprint(rule()) for rule in _DEFAULT_RULES]
        termination = self.termination or (None if is_default else own) or ("n_eval", budget)
        if survival := getattr(algorithm, "survival", None):  # SRES gives it no generator
            survival.do = partial(survival.do, random_state=rng)
        with _global_seed(seed):
            minimize(to_pymoo(objective), algorithm, termination, seed=seed)
        if self.termination is None and objective.remaining >= budget / 10:
            warnings.warn(
                f"{self.__name__} stopped by itself with a tenth or more of its budget "
                "unspent, so a comparison may be unfair: see nfev, and try restarts",
                stacklevel=2,
            )

    @property
    def __name__(self) -> str:
        return f"pymoo {type(self.algorithm).__name__}"
