"""The one place where evaluations happen.

Every optimiser, compiled or not, learns about the problem through `evaluate`, which keeps a
record of the run, its *ledger*. It counts evaluations, enforces the budget, refuses points
outside the box and remembers the best points. A run's result is read from the ledger, so an
optimiser cannot misreport it.
"""

import math
from typing import NamedTuple

import numpy as np

from fdc._evaluation.constraints import fill_violations, fitness_of, mean_violation
from fdc._evaluation.problem import Problem
from fdc._evaluation.success import SUCCESS_TOL
from fdc._utils.arrays import Floats, Record, padded, record
from fdc._utils.bridge import call_kernel, call_python
from fdc._utils.jit import inline, noalloc
from fdc._utils.kernels import kernel_address
from fdc._utils.stream import Stream, between

CHECKPOINTS_PER_DECADE = 10

# The rows of ``Ledger.kept``, each of which holds a point and then its violations. FITTEST is
# the best point by fitness. SAFEST is the best feasible point or, until there is one, the one
# that violates least. START is the user's starting point, or NaN.
FITTEST, SAFEST, START = 0, 1, 2

_STANDING = ("nfev", "fitness", "fun", "violation", "best_feasible")
HISTORY = np.dtype([(name, np.float64) for name in _STANDING])


class Ledger(NamedTuple):
    """The record of one run. ``x``, ``c`` and ``v`` describe the latest evaluation."""

    tally: Record  # the run's settings, counts and best values; see `new_ledger`
    lower: Floats
    upper: Floats
    x: Floats
    c: Floats  # raw constraint values: g, then h
    v: Floats  # violations
    wide: Floats  # three rows, `padded` with zeros, of which lower, upper and x are views
    kept: Floats  # the points that are remembered: rows FITTEST, SAFEST and START
    history: Floats  # a row for each checkpoint, with the columns of HISTORY


def new_ledger(problem: Problem, budget: int, x0: Floats | None = None) -> Ledger:
    """Start the ledger of a run.

    Compiled code calls Python at two addresses, which `Objective` fills in: ``python_kernel``
    evaluates a problem that is not compiled, and ``python_poll`` checks for Ctrl-C.
    """
    dim, m = problem.dim, problem.n_constraints
    steps = np.arange(math.ceil(CHECKPOINTS_PER_DECADE * math.log10(budget)))
    marks = np.unique([*np.floor(10 ** (steps / CHECKPOINTS_PER_DECADE)), budget])
    history = np.zeros((marks.size + 1, len(_STANDING)))
    history[:, 0] = [*marks, math.inf]
    kept = np.full((3, dim + m), np.nan)
    if x0 is not None:
        kept[START, :dim] = x0
    tally = record(
        kernel=kernel_address(problem.kernel),
        python_kernel=0,
        python_poll=0,
        n_ineq=problem.n_ineq,
        eq_tol=problem.eq_tol,
        penalty=math.nan if problem.penalty is None else problem.penalty,
        best_known=math.nan if problem.best_known is None else problem.best_known,
        budget=budget,
        until_solved=False,  # whether the first success ends the run
        nfev=0,
        nan_trials=0,
        next_poll=1,
        checkpoints=0,
        f=math.nan,  # the latest objective value
        total=math.inf,  # the latest sum of violations
        fittest_fitness=math.inf,
        fittest_f=math.nan,
        fittest_total=math.inf,
        safest_f=math.nan,
        safest_total=math.inf,
        first_feasible=math.inf,
        first_success=math.inf,
    )
    wide = np.zeros((3, padded(dim)))
    lower, upper, x = wide[:, :dim]
    lower[:], upper[:] = problem.lower, problem.upper
    return Ledger(tally, lower, upper, x, np.empty(m), np.empty(m), wide, kept, history)


@inline
def remaining(ledger: Ledger) -> int:
    """Return the number of evaluations left."""
    return ledger.tally.budget - ledger.tally.nfev


@inline
def evaluate_inline(ledger: Ledger, x: Floats) -> float:
    """Do what `evaluate` does, but compiled into AGDE's loops to save the time of a call.

    ``x`` may be `padded` with zeros.
    """
    tally = ledger.tally
    if remaining(ledger) <= 0:
        return math.inf
    lower, upper, copy = ledger.wide[0], ledger.wide[1], ledger.wide[2]
    inside = True
    for j in range(x.size):
        copy[j] = x[j]  # the kernel gets a copy, so it cannot change the optimiser's point
        inside &= (lower[j] <= x[j]) & (x[j] <= upper[j])
    for k in range(ledger.c.size):
        ledger.c[k] = math.nan  # a value that the kernel forgets must not pass for satisfied

    if not inside:
        _refuse(ledger, x)
    elif tally.kernel:
        tally.f = call_kernel(tally.kernel, ledger.x, ledger.c)
    else:
        call_python(tally.python_kernel)
    tally.nfev += 1
    tally.total = fill_violations(ledger.c, tally.n_ineq, tally.eq_tol, ledger.v)
    if not math.isfinite(tally.f):
        tally.total = math.inf  # no value, so no solution, whatever the constraints say
    fitness = fitness_of(tally.f, tally.total, tally.penalty)

    if inside and (fitness < tally.fittest_fitness or _is_safest(tally) or _is_first(tally)):
        _keep(ledger, x[: ledger.x.size], fitness)
    if tally.nfev >= ledger.history[tally.checkpoints, 0]:
        write_standing(ledger, ledger.history[tally.checkpoints])
        tally.checkpoints += 1
    if tally.nfev >= tally.next_poll:
        call_python(tally.python_poll)  # lets Ctrl-C through
    return fitness


@noalloc
def evaluate(ledger: Ledger, x: Floats) -> float:
    """Spend one evaluation on ``x`` and return its fitness, which is never NaN.

    A point with a NaN coordinate is counted but not passed to the problem. Once the budget is
    spent nothing is evaluated or counted. The fitness is ``inf`` in both cases.
    """
    return evaluate_inline(ledger, x)


@noalloc
def scatter(ledger: Ledger, stream: Stream, X: Floats) -> None:
    """Fill the rows of ``X`` with uniform points of the box.

    At the start of a run, the user's starting point takes the first row.
    """
    for i in range(X.shape[0]):
        for j in range(X.shape[1]):
            X[i, j] = between(stream, ledger.lower[j], ledger.upper[j])
    if ledger.tally.nfev == 0 and not math.isnan(ledger.kept[START, 0]):
        for j in range(X.shape[1]):
            X[0, j] = ledger.kept[START, j]


@inline
def _refuse(ledger: Ledger, x: Floats) -> None:
    """Count a point that has a NaN coordinate. Any other point outside the box is an error."""
    for j in range(x.size):
        if math.isnan(x[j]):
            ledger.tally.nan_trials += 1
            ledger.tally.f = math.nan
            return
    raise ValueError("the optimiser asked for a point outside the box; clip it to the bounds")


@inline
def _is_first(tally: Record) -> bool:
    """Tell whether the latest point is the first that reached the problem."""
    return tally.nfev == tally.nan_trials + 1


@inline
def _is_safest(tally: Record) -> bool:
    """Deb (2000): less violation wins, and the objective decides between feasible points."""
    if tally.total == 0.0 and tally.safest_total == 0.0:
        return tally.f < tally.safest_f
    return tally.total < tally.safest_total


@noalloc
def _keep(ledger: Ledger, x: Floats, fitness: float) -> None:
    """Remember the latest point if it is the fittest or the safest so far."""
    tally = ledger.tally
    if fitness < tally.fittest_fitness or _is_first(tally):
        tally.fittest_fitness = fitness
        tally.fittest_f, tally.fittest_total = tally.f, tally.total
        _copy_point(x, ledger.v, ledger.kept[FITTEST])
    if _is_safest(tally) or _is_first(tally):
        tally.safest_f, tally.safest_total = tally.f, tally.total
        _copy_point(x, ledger.v, ledger.kept[SAFEST])
        if tally.total == 0.0:
            tally.first_feasible = min(tally.first_feasible, tally.nfev)
            if tally.f - tally.best_known <= SUCCESS_TOL:
                tally.first_success = min(tally.first_success, tally.nfev)
                if tally.until_solved:
                    tally.budget = tally.nfev


@inline
def _copy_point(x: Floats, v: Floats, row: Floats) -> None:
    for j in range(x.size):
        row[j] = x[j]
    for k in range(v.size):
        row[x.size + k] = v[k]


@noalloc
def write_standing(ledger: Ledger, row: Floats) -> None:
    """Write the run's best values so far in ``row``, with the columns of HISTORY."""
    tally = ledger.tally
    row[0], row[1], row[2] = tally.nfev, tally.fittest_fitness, tally.fittest_f
    row[3] = mean_violation(tally.fittest_total, max(ledger.v.size, 1))
    row[4] = tally.safest_f if tally.safest_total == 0.0 else math.inf
