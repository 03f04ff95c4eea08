"""The sentence with which a result says whether it is feasible."""

import math

from scipy.optimize import OptimizeResult

CHANGES_NO_NUMBER = True  # so an edit here keeps stored runs: see `code_hash`


def message(result: OptimizeResult, n_ineq: int) -> str:
    """Say that a result's point is feasible, or which constraints it violates."""
    if result.feasible:
        return "The best point found is feasible."
    if result.nfev == result.nan_trials:
        return "The optimiser evaluated no point."
    if not math.isfinite(result.fun):
        return "The objective was NaN or infinite at every point that could be compared."
    broken = [
        (f"g[{k}]" if k < n_ineq else f"h[{k - n_ineq}]")
        + (f" by {v:.3g}" if math.isfinite(v) else " (NaN, infinite or never set)")
        for k, v in enumerate(result.violations)
        if v > 0.0
    ]
    listing = ", ".join(broken[:5]) + (f" and {len(broken) - 5} more" if broken[5:] else "")
    return f"The best point found is infeasible: it violates {listing}."
