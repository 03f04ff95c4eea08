"""The result of a run, read from its ledger."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.optimize import OptimizeResult

from fdc._evaluation.constraints import fitness_of, mean_violation
from fdc._evaluation.ledger import FITTEST, HISTORY, SAFEST, Ledger, write_standing
from fdc._evaluation.message import message
from fdc._evaluation.problem import Problem


def read_result(problem: Problem, ledger: Ledger, safest: bool = False) -> OptimizeResult:
    """Describe a run by its fittest point or, if ``safest``, by the ledger's SAFEST point."""
    tally, dim = ledger.tally, problem.dim
    rows = ledger.history[: tally.checkpoints + 1].copy()
    write_standing(ledger, rows[-1])
    if len(rows) > 1 and rows[-2, 0] == tally.nfev:
        rows = rows[:-1]
    point = ledger.kept[SAFEST if safest else FITTEST]
    f = float(tally.safest_f if safest else tally.fittest_f)
    total = float(tally.safest_total if safest else tally.fittest_total)
    penalty = math.nan if problem.penalty is None else problem.penalty
    result = OptimizeResult(
        x=point[:dim].copy(),
        fun=f,
        fitness=fitness_of(f, total, penalty),
        violation=mean_violation(total, max(problem.n_constraints, 1)),
        violations=point[dim:].copy(),
        feasible=total == 0.0,
        success=total == 0.0,
        best_feasible=float(rows[-1, 4]),
        x_feasible=ledger.kept[SAFEST, :dim].copy() if tally.safest_total == 0.0 else None,
        nfev=int(tally.nfev),
        nan_trials=int(tally.nan_trials),
        evals_to_feasible=float(tally.first_feasible),
        evals_to_success=float(tally.first_success),
        history=rows.view(HISTORY)[:, 0],
    )
    result.message = message(result, problem.n_ineq)
    return result


def best_of(results: Sequence[OptimizeResult], safest: bool = False) -> OptimizeResult:
    """Algorithm 4, line 32: join runs that were made one after another, and keep the best."""
    winner = min(results, key=lambda r: (r.violation, r.fun) if safest else r.fitness)
    joined = OptimizeResult(winner)
    spent = np.cumsum([0, *(r.nfev for r in results)])
    for first in ("evals_to_feasible", "evals_to_success"):
        joined[first] = min(float(n + r[first]) for n, r in zip(spent, results, strict=False))
    joined.update(
        best_feasible=min(r.best_feasible for r in results),
        nfev=int(spent[-1]),
        nan_trials=sum(r.nan_trials for r in results),
        winner=winner.method,
    )
    return joined


def joined_history(results: Sequence[OptimizeResult]) -> np.ndarray:
    """Return the history of runs made one after another, as if they were one."""
    history = results[0].history
    for result in results[1:]:
        last, more = history[-1], result.history.copy()
        more["nfev"] += last["nfev"]
        behind = more["fitness"] >= last["fitness"]
        for column in ("fitness", "fun", "violation"):
            more[column][behind] = last[column]
        more["best_feasible"] = np.minimum(more["best_feasible"], last["best_feasible"])
        history = np.concatenate([history, more])
    return history
