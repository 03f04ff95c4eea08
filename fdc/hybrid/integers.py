"""Local search over the integer variables, with the continuous ones solved again."""

import numpy as np

from fdc.core.arrays import Floats
from fdc.hybrid.point import Point, as_point, measure
from fdc.hybrid.refine import Refiner

MOST_MOVES = 200  # of each kind, in one neighbourhood
TRIES = 4  # a climb solves again at most this many times for each integer variable


def neighbours(refiner: Refiner, x: Floats) -> Floats:
    """Return the points that differ from ``x`` by 1 in one integer variable, or in two."""
    objective, rng = refiner.objective, refiner.rng
    column = np.repeat(objective.rounded, 2)
    value = np.round(x[column]) + np.tile([-1.0, 1.0], len(objective.rounded))
    value = value.clip(objective.lower[column], objective.upper[column])
    moves = rng.permutation(np.flatnonzero(np.round(value) != np.round(x[column])))[:MOST_MOVES]
    a, b = moves[np.array(np.triu_indices(moves.size, 1))]
    pairs = rng.permutation(np.flatnonzero(column[a] != column[b]))[:MOST_MOVES]
    X = np.repeat(x[None], moves.size + pairs.size, axis=0)
    for move in (np.append(moves, a[pairs]), np.append(moves, b[pairs])):
        X[np.arange(len(X)), column[move]] = value[move]
    return X


def promising(refiner: Refiner, point: Point) -> list[Point]:
    """Evaluate the neighbours, and list those worth solving again, the likeliest first."""
    objective, free = refiner.objective, refiner.continuous
    X = neighbours(refiner, point.x)
    if not len(X):
        return []
    values = measure(objective, X)
    refiner.work += 2

    # No solver can mend a constraint that the continuous variables do not touch.
    probes = np.repeat(X[:1], 2, axis=0)
    probes[:, free] = refiner.anywhere()[free], refiner.anywhere()[free]
    untouched = (measure(objective, probes) == values[0]).all(axis=0)[1:]
    excess = np.maximum(values[:, 1:], 0.0)
    stuck, total = excess[:, untouched].sum(axis=1), excess.sum(axis=1)
    better = total < point.violation if point.violation else (total == 0) & (values[:, 0] < point.f)
    changes = np.where(better, 0, (X != point.x).sum(axis=1))
    order = np.lexsort([values[:, 0], total * better, changes, stuck])
    worthwhile = better | ((stuck <= point.violation) & (refiner.block > 0))
    return [as_point(X[i], values[i]) for i in order[worthwhile[order]][: 3 * len(objective.rounded)]]


def climb(refiner: Refiner, point: Point, tried: set[bytes]) -> Point:
    """Move to better neighbours. ``tried`` holds the integer values already solved for."""
    objective, whole = refiner.objective, list(refiner.objective.rounded)
    queue, tries = promising(refiner, point), TRIES * len(whole)
    while queue and tries:
        start = queue.pop(0)
        key = (np.round(start.x[whole]) + 0.0).tobytes()
        if key in tried and not start.beats(point):
            continue
        tried.add(key)
        tries -= 1
        found = refiner.descend(start)
        if found.beats(point, by=1e-9):
            stride = np.round(found.x[whole]) - np.round(point.x[whole])
            while found.beats(point, by=1e-9):  # go on the same way, with ever longer strides
                point, x = found, found.x.copy()
                x[whole] += stride
                if (x < objective.lower).any() or (x > objective.upper).any():
                    break
                found, stride = refiner.descend(as_point(x, measure(objective, x))), 2 * stride
            queue = promising(refiner, point)
    return point
