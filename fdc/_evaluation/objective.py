"""`Objective`, through which an optimiser written in Python evaluates points."""

import contextlib
import math
import time
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fdc._evaluation.constraints import fitness_of
from fdc._evaluation.ledger import FITTEST, SAFEST, Ledger, evaluate, new_ledger
from fdc._evaluation.problem import Problem
from fdc._utils import checks
from fdc._utils.arrays import Floats
from fdc._utils.bridge import hook_address
from fdc._utils.jit import noalloc

POLL_SECONDS = 0.1


class StopRun(BaseException):
    """Ends a run and keeps its result. An optimiser's ``except Exception`` lets it pass."""


class Objective:
    """The problem as an optimiser sees it: a box, a budget and a way to evaluate.

    An optimiser is a function ``optimiser(objective, rng)``, where ``rng`` is a seeded
    ``numpy.random.Generator``. It need not return anything or watch the budget: the best points
    are recorded for it, and a call past the budget ends the run.

    Attributes
    ----------
    lower, upper, dim, n_ineq, n_eq, rounded, eq_tol
        As in `Problem`.
    x0
        The caller's starting point, or ``None``.

    Examples
    --------
    >>> import fdc
    >>> def random_search(objective, rng):
    ...     while objective.remaining:
    ...         objective(rng.uniform(objective.lower, objective.upper))
    >>> fdc.solve("P7", random_search, max_evals=500).nfev
    500
    """

    def __init__(
        self,
        problem: Problem,
        budget: int,
        x0: Floats | None = None,
        watch: Callable[[], None] | None = None,
        prefetch: Callable[[Floats], None] | None = None,
    ) -> None:
        self.lower, self.upper, self.dim = problem.lower, problem.upper, problem.dim
        self.n_ineq, self.n_eq, self.eq_tol = problem.n_ineq, problem.n_eq, problem.eq_tol
        self.rounded, self.x0 = problem.rounded, x0
        self.ledger = new_ledger(problem, budget, x0)
        self._problem, self._prefetch = problem, prefetch
        # Compiled code calls these two by their addresses, so they must be kept alive here.
        self._hooks = _python_kernel(problem, self.ledger), _poller(self.ledger, watch)
        tally = self.ledger.tally
        tally.python_kernel, tally.python_poll = map(hook_address, self._hooks)

    @property
    def nfev(self) -> int:
        """The number of evaluations spent."""
        return int(self.ledger.tally["nfev"])

    @property
    def remaining(self) -> int:
        """The number of evaluations left."""
        return int(self.ledger.tally["budget"]) - self.nfev

    def __call__(self, x: ArrayLike) -> Any:
        """Return the fitness of one point, or of each row of a matrix."""
        return self._spend(x)[0]

    def assess(self, x: ArrayLike) -> tuple[Any, Floats]:
        """Return the fitness and the violations, for `guide_scores`, at the same cost."""
        fitness, _, _, v = self._spend(x)
        return fitness, v

    def evaluate(self, x: ArrayLike) -> tuple[Any, Floats, Floats]:
        """Return the raw f, g and h of one point or of each row, at the same cost."""
        _, f, c, _ = self._spend(x)
        return f, c[..., : self.n_ineq], c[..., self.n_ineq :]

    def prefetch(self, X: Floats) -> None:
        """Say which points will be evaluated next, so that they can be computed as one batch.

        They must then be evaluated in that order. This spends none of the budget, and does
        nothing unless the objective was given a ``prefetch`` function.

        :meta private:
        """
        if self._prefetch is not None:
            self._prefetch(X[: self.remaining])

    def _spend(self, x: ArrayLike) -> tuple[Any, Any, Floats, Floats]:
        points = checks.floats("x", x)
        if points.ndim not in (1, 2) or points.shape[-1] != self.dim:
            raise ValueError(
                f"x must have shape ({self.dim},) or (n, {self.dim}), not {points.shape}"
            )
        rows, m = points.reshape(-1, self.dim), self.n_ineq + self.n_eq
        out = np.empty((len(rows), 2 + 2 * m))
        if not _evaluate_rows(self.ledger, rows, out):
            raise StopRun
        if points.ndim == 1:
            return float(out[0, 0]), float(out[0, 1]), out[0, 2 : 2 + m], out[0, 2 + m :]
        return out[:, 0], out[:, 1], out[:, 2 : 2 + m], out[:, 2 + m :]

    @contextlib.contextmanager
    def running(self) -> Iterator[None]:
        """Run an optimiser: a `StopRun` ends it quietly.

        :meta private:
        """
        try:
            yield
        except StopRun:
            pass
        except IndexError as error:
            # These are Numba's words, from a checked kernel. A score's error has its own note.
            if str(error) == "index is out of bounds" and not hasattr(error, "__notes__"):
                self._problem.explain(error)
            raise


def drop_penalty(objective: Objective) -> None:
    """Rank points with feasibility first for the rest of a run, whatever its penalty."""
    tally, kept = objective.ledger.tally, objective.ledger.kept
    if not math.isnan(tally.penalty):
        tally.penalty = math.nan
        # If points have been evaluated already, the best under the new ranking takes over.
        kept[FITTEST] = kept[SAFEST]
        tally.fittest_f, tally.fittest_total = tally.safest_f, tally.safest_total
        tally.fittest_fitness = fitness_of(tally.safest_f, tally.safest_total, math.nan)


def _python_kernel(problem: Problem, ledger: Ledger) -> Callable[[], None]:
    """Make the hook by which compiled code calls a kernel that is not compiled."""
    call, x, c, tally = problem.call, ledger.x, ledger.c, ledger.tally
    f = tally.base["f"]  # a view, which is far quicker to write than a record's attribute

    def hook() -> None:
        f[0] = call(x.copy(), c)

    return hook


def _poller(ledger: Ledger, watch: Callable[[], None] | None) -> Callable[[], None]:
    """Make the hook that lets Ctrl-C and ``watch`` interrupt, about ten times a second."""
    last, gap = time.monotonic(), int(ledger.tally.next_poll)

    def hook() -> None:
        nonlocal last, gap
        now = time.monotonic()
        gap = math.ceil(gap * min(16.0, POLL_SECONDS / max(now - last, 1e-9)))
        last, ledger.tally.next_poll = now, ledger.tally.nfev + gap
        if watch is not None:
            watch()

    return hook


@noalloc
def _evaluate_rows(ledger: Ledger, X: Floats, out: Floats) -> bool:
    """Fill ``out`` with fitness, f, c and v. Return whether the budget covered every row."""
    for i in range(X.shape[0]):
        if ledger.tally.nfev >= ledger.tally.budget:
            return False
        out[i, 0] = evaluate(ledger, X[i])
        out[i, 1] = ledger.tally.f
        for k in range(ledger.c.size):
            out[i, 2 + k], out[i, 2 + ledger.c.size + k] = ledger.c[k], ledger.v[k]
    return True
