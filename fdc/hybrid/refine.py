"""Local refinement of the continuous variables: SLSQP, then a repair."""

import numpy as np
from scipy.optimize import Bounds, minimize, nnls

from fdc.core.arrays import Floats
from fdc.core.objective import Objective
from fdc.hybrid.model import Model
from fdc.hybrid.point import HUGE, Point
import os

T = lambda k, d: float(os.environ.get(k, d))

EPS = float(np.finfo(float).eps)
MOST_VARIABLES = 400  # SLSQP's cost grows as the cube of the number of variables ...
MOST_SLOPES = 2_000_000  # ... and its memory with the size of the Jacobian


def slsqp(model: Model, tolerance: float, iterations: int, exact=False) -> Floats:
    """Run SLSQP with every function divided by the length of its first gradient."""
    z = model.start
    length = np.linalg.norm(model.slopes(z), axis=1)
    weight = 1.0 / np.where(length > 1.0 / HUGE, length, 1.0)
    w_f, w_c = weight[0] * T("WF", 1), -weight[1:]  # SciPy wants constraints that are >= 0
    cons = {
        "type": "ineq",
        "fun": lambda z: w_c * model.values(z)[1:],
        "jac": lambda z: w_c[:, None] * model.slopes(z)[1:],
    }
    return minimize(
        lambda z: w_f * model.values(z)[0],
        z,
        jac=lambda z: w_f * model.slopes(z)[0],
        method="SLSQP",
        bounds=Bounds(model.lower, model.upper),
        constraints=cons,
        options={"ftol": tolerance, "maxiter": iterations},
    ).x


def shortest_step(A: Floats, b: Floats) -> Floats | None:
    """Return the shortest d with ``A @ d >= b`` (Lawson and Hanson, 1995, chapter 23)."""
    reach = b.max(initial=0.0)
    if reach <= 0.0:
        return None
    near = b > -1e6 * reach
    E = np.vstack([A[near].T, b[near] / reach])
    target = np.append(np.zeros(A.shape[1]), 1.0)
    try:
        residual = E @ nnls(E, target)[0] - target
    except RuntimeError:  # no convergence
        return None
    return -reach * residual[:-1] / residual[-1] if residual[-1] < -1e-13 else None


def repair(model: Model, z: Floats) -> None:
    """Step from ``z`` to just inside the constraints, which SLSQP meets only nearly."""
    z = np.fmin(np.fmax(z, model.lower), model.upper)
    for bound in (model.lower, model.upper):
        z = np.where(abs(z - bound) < T("SNAP", 1e-11), bound, z)
    model.values(z)
    if model.latest.violation == 0.0:
        return
    J = model.slopes(z)[1:]
    inner = (model.lower < z) & (z < model.upper)
    for margin in EPS * np.array([0.5, 1, 2, 4, 16, 256, 1e4, 1e6]):
        c = model.values(z)[1:]
        if model.latest.violation == 0.0:
            return
        for moving in (inner, np.ones_like(inner)):  # leave the bounds only if there is need
            A = J[:, moving]
            length = np.linalg.norm(A, axis=1)
            rows = length > 1.0 / HUGE
            if (c[~rows] > 0.0).any():
                continue
            excess = (c + margin * (abs(A) @ abs(z[moving])))[rows] / length[rows]
            eye = np.eye(A.shape[1])
            step = shortest_step(
                np.vstack([-A[rows] / length[rows, None], eye, -eye]),
                np.concatenate([excess, (model.lower - z)[moving], (z - model.upper)[moving]]),
            )
            if step is not None:
                break
        else:
            return
        z[moving] += step
        z = z.clip(model.lower, model.upper)
    model.values(z)


class Refiner:
    """Refines points of one problem, and counts the work that it has done."""

    def __init__(self, objective: Objective, rng: np.random.Generator) -> None:
        self.objective, self.rng = objective, rng
        self.width = objective.upper - objective.lower
        continuous = self.width > 1.0 / HUGE
        continuous[list(objective.rounded)] = False
        self.continuous = np.flatnonzero(continuous)
        rows = 1 + objective.n_ineq + 2 * objective.n_eq
        self.block = min(self.continuous.size, MOST_VARIABLES, MOST_SLOPES // rows)
        self.work = 0

    def anywhere(self) -> Floats:
        """Draw a uniform point of the box."""
        lower, upper = self.objective.lower, self.objective.upper
        return np.minimum(lower + self.rng.random(lower.size) * self.width, upper)

    def solve(self, start, near, tolerance, central=False):
        free = self.continuous
        if self.block < free.size:
            free = np.sort(self.rng.choice(free, self.block, replace=False))
        size = self.width[free]
        if near:
            size = np.clip(abs(start.x[free]), np.minimum(1.0, 0.01 * size), size)
        model = Model(self.objective, start, free, size, central)
        repair(model, slsqp(model, tolerance, int(T("IT", 50) + T("ITN", 2) * free.size)))
        self.work += model.gradients + 3
        return model.best

    def descend(self, point: Point) -> Point:
        """Go most of the way to a local minimum."""
        if self.block == 0 or point.violation >= HUGE:
            return point
        for k in range(4):
            before, point = point, self.solve(point, k % 2, T("TOL", 1e-8))
            if not point.beats(before, by=T("BY", 0.9)):
                break
        return point

    def polish(self, point: Point) -> Point:
        """Go the rest of the way."""
        if self.block == 0 or point.violation >= HUGE:
            return point
        idle = 0
        for k in range(12):
            before, point = point, self.solve(point, k % 2 == 0, 1e-16, central=k > 0)
            idle = 0 if point.beats(before, by=0.1 if point.violation else 1e-14) else idle + 1
            if idle == 2:
                break
        return point
