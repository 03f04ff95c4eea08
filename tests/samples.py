"""Plain NumPy versions of the paper's formulas, and small problems, shared by the tests."""

import numba
import numpy as np

import fdc
from fdc._method.cases import FALLBACKS, PICKS, ROLES, SCORES, TRIGGERS


def scale(values):
    span = values.max() - values.min()
    return (values - values.min()) / span if span > 0 else np.zeros_like(values)


def scores(X, F, C, method, reference=None):
    reference = np.argmin(F) if reference is None else reference
    total = scale(-F)
    if method in ("fdb", "fdc"):
        total = total + scale(np.linalg.norm(X - X[reference], axis=1))
    if method in ("fc", "fdc"):
        total = total + scale(np.linalg.norm(C - C[reference], axis=1)) * (C.sum(axis=1) > 1e-4)
    return total


def any_case(rng):
    """Draw a case, with any rules and any settings."""

    def one(choices):
        return choices[rng.integers(len(choices))]

    def any_rule():
        return fdc.Rule(one(ROLES), one(SCORES), one([1, 2]), one([None, *FALLBACKS]))

    case = fdc.Case(
        [any_rule() for _ in range(rng.integers(4))],
        one([1, 2, 5]),
        one(PICKS),
        one(TRIGGERS),
        population=one([4, 5, 15, 25]),
        free=[role for role in ROLES if rng.random() < 0.3],
        step=one([1, 1, 0.5]),
        flip=one([False, False, True]),
        weights=one([(1, 1, 1), (1, 1, 1), rng.random(3), (0, 0, 1), (0, 1e100, 1e-7)]),
    )
    return without_idle_settings(case)


def without_idle_settings(case):
    usual = {"epoch": 1, "pick": "best", "trigger": "candidate", "weights": (1, 1, 1)}
    return case if case.rules else case.replace(**usual)


def hyperbola(x, c):
    """Minimise x + y above xy = 1: the optimum is 2, at (1, 1)."""
    c[0] = 1.0 - x[0] * x[1]
    return x[0] + x[1]


compiled_hyperbola = numba.njit(hyperbola)


def problem(kernel=compiled_hyperbola, **changes):
    return fdc.Problem(kernel, [0, 0], [5, 5], n_ineq=1, penalty=100.0).replace(**changes)


def recorded(problem):
    """Return a copy of a problem with a Python kernel, and the points that it is given."""
    points = []

    def kernel(x, c):
        points.append(x)
        return problem.kernel(x, c)

    return problem.replace(kernel=kernel), points


def random_search(objective, rng):
    while objective.remaining:
        objective(rng.uniform(objective.lower, objective.upper))


def counted(**options):
    """Minimise x + y + n², with xy >= 1, x = 2y and n a whole number. The optimum is 3/√2."""
    seen = []

    def kernel(x, c):
        seen.append(tuple(x))
        c[0], c[1] = 1 - x[0] * x[1], x[0] - 2 * x[1]
        return x[0] + x[1] + round(x[2]) ** 2

    return fdc.Problem(kernel, [0, 0, -3], [4, 4, 3], 1, 1, rounded=[2], **options), seen
