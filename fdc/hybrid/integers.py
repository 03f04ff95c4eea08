"""Local search over the integer variables, with the continuous ones solved again."""

import numpy as np

from fdc.core.arrays import Floats
from fdc.hybrid.point import Point, as_point, measure
from fdc.hybrid.refine import Refiner

MOST_PAIRS = 200


def neighbours(refiner: Refiner, x: Floats) -> Floats:
    """Return the points that differ from ``x`` by 1 in one integer variable, or in two."""
    objective, rng = refiner.objective, refiner.rng
    column = np.repeat(objective.rounded, 2)
    value = np.round(x[column]) + np.tile([-1.0, 1.0], len(objective.rounded))
    value = value.clip(objective.lower[column], objective.upper[column])
    moves = rng.permutation(np.flatnonzero(np.round(value) != np.round(x[column])))[:MOST_PAIRS]
    a, b = moves[np.array(np.triu_indices(moves.size, 1))]
    pairs = rng.permutation(np.flatnonzero(column[a] != column[b]))[:MOST_PAIRS]
    first, second = np.append(moves, a[pairs]), np.append(moves, b[pairs])
    X = np.repeat(x[None], first.size, axis=0)
    for move in (first, second):
        X[np.arange(len(X)), column[move]] = value[move]
    return X


def climb(refiner: Refiner, point: Point, tried: set[bytes]) -> Point:
    """Move to a better neighbour for as long as there is one."""
    objective, whole = refiner.objective, list(refiner.objective.rounded)
    while len(X := neighbours(refiner, point.x)):
        values = measure(objective, X)
        refiner.iterations += 2
        excess = np.maximum(values[:, 1:], 0.0)
        i = np.lexsort([values[:, 0], excess.sum(axis=1)])[0]
        if (candidate := as_point(X[i], values[i])).beats(point):
            point = refiner.descend(candidate)
            continue
        if refiner.block == 0:
            break
        # Constraints that no continuous variable touches cannot be mended by solving again.
        probe = np.repeat(X[:1], 2, axis=0)
        free = refiner.continuous
        probe[:, free] = refiner.rng.uniform(
            objective.lower[free], objective.upper[free], (2, free.size)
        )
        fixed = (measure(objective, probe)[:, 1:] == values[0, 1:]).all(axis=0)
        stuck = excess[:, fixed].sum(axis=1)
        changed = (X != point.x).sum(axis=1)
        tries = 0
        for i in np.lexsort([values[:, 0], changed, stuck]):
            key = (np.round(X[i, whole]) + 0.0).tobytes()
            if key in tried or stuck[i] > point.violation:
                continue
            tried.add(key)
            if (candidate := refiner.descend(as_point(X[i], values[i]))).beats(point, by=1e-9):
                point = candidate
                break
            if (tries := tries + 1) >= 3 * len(whole):
                return point
        else:
            break
    return point
