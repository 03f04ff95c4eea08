"""FDC guides for SciPy's ``differential_evolution``, and SciPy's optimisers in a study."""

import copy
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy.optimize import (
    Bounds,
    LinearConstraint,
    NonlinearConstraint,
    OptimizeResult,
    differential_evolution,
)

from fdc._evaluation.objective import Objective
from fdc._hybrid.point import measure
from fdc._solving.registry import Optimiser
from fdc._utils import checks
from fdc._utils.arrays import Floats
from fdc.adapters._options import checked_options, draw_guides

__all__ = ["as_method", "guided", "to_scipy"]

_SET_BY_SCIPY = {
    "penalty": "SciPy does not compute the objective of an infeasible member",
    "eq_tol": "SciPy has no such tolerance; widen the constraint's own bounds",
}
_SET_BY_THE_STUDY = {"func", "bounds", "constraints", "args", "rng", "seed", "workers"}


def guided(
    func: Callable[..., Any],
    constraints: Any = (),
    *,
    mutation: float | tuple[float, float] = (0.5, 1.0),
    recombination: float = 0.7,
    **options: Any,
) -> dict[str, Any]:
    """Return the arguments that make ``differential_evolution`` follow guides.

    The strategy is SciPy's default, ``"best1bin"``, with a guide in the place of the best
    member. SciPy shows a strategy only the members' positions. So ``func`` and ``constraints``
    are wrapped to remember what SciPy computes, and the guides cost no evaluation. That needs
    them to run in this process, so leave ``workers`` at 1.

    Parameters
    ----------
    func, constraints, mutation, recombination
        As for ``differential_evolution``. Pass its other arguments to it directly.
    options
        ``score``, ``fallback``, ``pick`` and ``weights``, as for `fdc.select_guide`. While no
        member has finite values, the guides are drawn uniformly.

    Examples
    --------
    >>> from scipy.optimize import NonlinearConstraint, differential_evolution
    >>> area = NonlinearConstraint(lambda x: x[0] * x[1], 6, float("inf"))
    >>> arguments = guided(lambda x: 2 * x[0] + 3 * x[1], area)
    >>> r = differential_evolution(**arguments, bounds=[(0, 10), (0, 10)], polish=False, rng=1)
    >>> round(r.fun)
    12
    """
    scales = [checks.real_number("mutation", scale, 0.0) for scale in np.ravel(mutation)]
    if len(scales) not in (1, 2) or max(scales) >= 2:
        raise ValueError(f"mutation must be a number below 2, or a pair of them: {mutation!r}")
    strategy = _Strategy(
        _Remembered(func),
        [_watched(c) for c in (constraints if np.iterable(constraints) else [constraints])],
        (min(scales), max(scales)),
        _checked_recombination(recombination),
        checked_options(options, **_SET_BY_SCIPY),
    )
    return {
        "func": strategy.func,
        "constraints": strategy.constraints,
        "strategy": strategy,
        # SciPy would ignore these two. Here they make it an error to pass them a second time.
        "mutation": mutation,
        "recombination": recombination,
    }


def _checked_recombination(chance: float) -> float:
    if not 0.0 <= checks.real_number("recombination", chance) <= 1.0:
        raise ValueError(f"recombination is a chance, from 0 to 1, not {chance!r}")
    return float(chance)


class _Remembered:
    """A function of one point, or of a point in each column, that keeps its values."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function, self.called = function, False
        self.known: dict[bytes, Floats] = {}

    def __call__(self, x: Floats, *args: Any) -> Any:
        keys = [point.tobytes() for point in np.atleast_2d(x.T)]
        values, self.called = self.function(x, *args), True
        if keys:
            self.known.update(zip(keys, np.array(values).reshape(-1, len(keys)).T, strict=True))
        return values

    def recall(self, X: Floats) -> list[Floats | None]:
        """Return the values at the rows of ``X``, or None for each unknown. Forget the rest."""
        keys = [x.tobytes() for x in X]
        self.known = {key: self.known[key] for key in keys if key in self.known}
        return [self.known.get(key) for key in keys]


def _watched(constraint: Any) -> Any:
    if isinstance(constraint, NonlinearConstraint):
        constraint = copy.copy(constraint)
        constraint.fun = _Remembered(constraint.fun)
    elif not isinstance(constraint, LinearConstraint | Bounds):
        raise TypeError(
            "a constraint must be a NonlinearConstraint, a LinearConstraint or Bounds, "
            f"not {constraint!r}"
        )
    return constraint


def _violations(constraint: Any, X: Floats) -> Floats:
    """Return how far each row of ``X`` breaks a `_watched` constraint."""
    if isinstance(constraint, NonlinearConstraint):
        recalled = constraint.fun.recall(X)
        if any(row is None for row in recalled):
            raise ValueError("pass differential_evolution the constraints that guided returned")
        values = np.array(recalled, float)
    else:
        values = (constraint.A @ X.T).T if isinstance(constraint, LinearConstraint) else X
    with np.errstate(invalid="ignore"):  # an infinite value at an infinite bound
        excess = np.fmax(constraint.lb - values, values - constraint.ub)
    return np.maximum(excess, 0.0)


@dataclass
class _Strategy:
    func: _Remembered
    constraints: list[Any]
    mutation: tuple[float, float]
    recombination: float
    options: dict[str, Any]

    def __call__(self, candidate: int, population: Floats, rng: Any) -> Floats:
        n, dim = population.shape
        if candidate == 0:  # a new generation
            self._guides = population[self._choose(population, rng)]
            self._scale = rng.uniform(*self.mutation)
        others = rng.choice(n - 1, 2, replace=False)
        a, b = population[others + (others >= candidate)]
        crossed = rng.random(dim) < self.recombination
        crossed[rng.choice(dim)] = True
        mutant = self._guides[candidate] + self._scale * (a - b)
        return np.where(crossed, mutant, population[candidate])

    def _choose(self, X: Floats, rng: Any) -> Any:
        """Draw a guide for each member, from the values that SciPy has computed."""
        C = np.hstack([np.empty((len(X), 0)), *(_violations(c, X) for c in self.constraints)])
        recalled = self.func.recall(X)
        # Rounding can make SciPy see a linear constraint as broken where we see none.
        missed = np.array([value is None for value in recalled]) & (C.sum(axis=1) == 0.0)
        if missed.any() and not self.func.called:
            raise ValueError(
                "the guides cannot see the objective's values: pass differential_evolution "
                "the func that guided returned, and leave workers at 1"
            )
        # An infeasible member is ranked by its violation alone, so any finite f will do for it.
        f = np.array([0.0 if value is None else value[0] for value in recalled])
        f[missed] = np.inf
        seed = int(rng.random() * 2**53)  # SciPy's generator may be an old RandomState
        return draw_guides(X, f, C, size=len(X), rng=seed, **self.options)


def to_scipy(objective: Objective) -> tuple[Callable[[Floats], Any], Bounds, list[Any]]:
    """Return an `fdc.Objective` as the function, bounds and constraints that SciPy takes.

    SciPy asks for the objective and the constraints separately, and often more than once. So
    the run's values are all remembered, and a point is charged only the first time. A point
    outside the box is moved to its edge. The objective has no penalty, and each equality
    becomes two inequalities, ``-eq_tol <= h <= eq_tol``.

    Examples
    --------
    >>> import fdc
    >>> from scipy.optimize import minimize
    >>> def slsqp(objective, rng):
    ...     fun, bounds, constraints = to_scipy(objective)
    ...     minimize(fun, rng.uniform(bounds.lb, bounds.ub), bounds=bounds,
    ...              constraints=constraints)
    >>> fdc.solve("P7", slsqp, max_evals=20).nfev
    20
    """
    if not isinstance(objective, Objective):
        raise TypeError(f"to_scipy takes the Objective of a run, not {objective!r}")
    values = partial(_values, objective, {})
    constraints = [NonlinearConstraint(lambda x: values(x)[1:], -np.inf, 0.0)]
    bounds = Bounds(objective.lower, objective.upper)
    return lambda x: values(x)[0], bounds, constraints if objective.ledger.c.size else []


def _values(objective: Objective, known: dict[bytes, Floats], x: Floats) -> Floats:
    """Return f and then the constraints, at one point or at each column of a matrix."""
    if np.ndim(x) == 2:
        columns = [_values(objective, known, point) for point in x.T]
        return np.array(columns).reshape(-1, 1 + objective.n_ineq + 2 * objective.n_eq).T
    point = np.clip(x, objective.lower, objective.upper) + 0.0  # so that -0.0 is 0.0
    if (key := point.tobytes()) not in known:
        known[key] = measure(objective, point)
    return known[key].copy()


def as_method(guide: Mapping[str, Any] | None = None, **options: Any) -> Optimiser:
    """Return ``differential_evolution`` as a method for `fdc.solve` and `fdc.run_study`.

    It is seeded by the study and charged as `to_scipy` says. Unless ``options`` say otherwise,
    it has no polish, and runs until the budget is spent, all its members have one value, or a
    generation brings no new point. A study may make the runs in other processes, unless it has
    ``workers=1``.

    Parameters
    ----------
    guide
        Options for `guided`, such as ``{"score": "fdc"}``. ``None`` gives SciPy's own strategy.
    options
        Arguments for ``differential_evolution``, such as ``popsize``.

    Examples
    --------
    >>> import fdc
    >>> methods = {"plain": as_method(), "FDC": as_method({"score": "fdc"})}
    >>> fdc.run_study("P7", methods, runs=1, max_evals=200, progress=False).nfev.tolist()
    [200, 200]
    """
    if taken := _SET_BY_THE_STUDY & options.keys():
        raise TypeError(f"{min(taken)} cannot be set here: the study decides it")
    _checked_recombination(options.get("recombination", 0.0))
    if guide is not None:
        if not isinstance(guide, Mapping):
            raise TypeError(f"guide must be a dictionary such as {{'score': 'fdc'}}: {guide!r}")
        if "strategy" in options:
            raise TypeError("a guide brings its own strategy, so pass only one of the two")
        moved = options.keys() & {"mutation", "recombination"}  # the strategy's own settings
        guide = {**guide, **{name: options.pop(name) for name in sorted(moved)}}
        guided(sum, **guide)  # refuses a bad option before a study starts
    return _Method(guide, options)


def _start(objective: Objective) -> Floats | None:
    """Return ``x0``, a hair inside the box: SciPy's rounding may put a bound outside it."""
    if objective.x0 is None:
        return None
    lower, upper = objective.lower, objective.upper
    hair = np.minimum(4 * np.spacing(np.maximum(abs(lower), abs(upper))), (upper - lower) / 2)
    return np.clip(objective.x0, lower + hair, upper - hair)


@dataclass(frozen=True)
class _Method:
    guide: Mapping[str, Any] | None
    options: dict[str, Any]

    def __call__(self, objective: Objective, rng: np.random.Generator) -> None:
        func, bounds, constraints = to_scipy(objective)
        arguments = {"func": func, "constraints": constraints}
        if self.guide is not None:
            arguments = guided(func, constraints, **self.guide)
        spent = 0

        def stalled(intermediate_result: OptimizeResult) -> bool:
            nonlocal spent
            before, spent = spent, objective.nfev
            return before == spent

        usual = {"maxiter": objective.remaining, "tol": 0.0, "polish": False}
        options = {**usual, "callback": stalled, "x0": _start(objective), **self.options}
        differential_evolution(**arguments, bounds=bounds, rng=rng, **options)

    @property
    def __name__(self) -> str:
        return "scipy DE" if self.guide is None else "scipy DE, guided"
