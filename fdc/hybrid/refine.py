"""Local refinement of the continuous variables, by SciPy's SLSQP (Kraft, 1988)."""

import math

import numpy as np
from scipy.optimize import Bounds, minimize

from fdc.core.objective import Objective
from fdc.core.plumbing.arrays import Floats
from fdc.hybrid.model import Model
from fdc.hybrid.point import HUGE, Point
from fdc.hybrid.repair import repair

# SLSQP's time grows as the cube of the number of variables, and its memory with the number of
# slopes. A larger problem is refined one block of variables at a time.
MOST_VARIABLES = 300
BLOCK = 100
MOST_SLOPES = 2_000_000


def slsqp(model: Model, tolerance: float) -> Floats:
    """Run SLSQP with every function divided by the length of its first gradient."""
    length = np.linalg.norm(model.slopes(model.start), axis=1)
    weight = 1.0 / np.where(length > 1.0 / HUGE, length, 1.0)
    w_f, w_c = weight[0], -weight[1:]  # SciPy wants constraints that are >= 0
    return minimize(
        lambda z: w_f * model.values(z)[0],
        model.start,
        jac=lambda z: w_f * model.slopes(z)[0],
        method="SLSQP",
        bounds=Bounds(model.lower, model.upper),
        constraints={
            "type": "ineq",
            "fun": lambda z: w_c * model.values(z)[1:],
            "jac": lambda z: w_c[:, None] * model.slopes(z)[1:],
        },
        options={"ftol": tolerance, "maxiter": 50 + 2 * model.start.size},
    ).x


def least_violation(model: Model) -> Floats:
    """Minimise the total violation alone, for when SLSQP cannot meet the constraints."""
    weight = 1.0 / max(model.best.violation, 1.0 / HUGE)
    return minimize(
        lambda z: weight * np.maximum(model.values(z)[1:], 0.0).sum(),
        model.start,
        jac=lambda z: weight * ((model.values(z)[1:] > 0.0) @ model.slopes(z)[1:]),
        method="SLSQP",
        bounds=Bounds(model.lower, model.upper),
        options={"ftol": 1e-10, "maxiter": 30},
    ).x


class Refiner:
    """Refines points of one problem. ``work`` counts its effort in small SLSQP iterations.

    Effort is counted and never timed, so that a seed gives one result on a busy machine too.
    """

    def __init__(
        self, objective: Objective, rng: np.random.Generator, enabled: bool, precise: bool
    ) -> None:
        self.objective, self.rng, self.precise = objective, rng, precise
        self.width = objective.upper - objective.lower
        continuous = enabled & (self.width > 1.0 / HUGE)
        continuous[list(objective.rounded)] = False
        self.continuous = np.flatnonzero(continuous)
        rows = 1 + objective.n_ineq + 2 * objective.n_eq
        n = self.continuous.size
        self.block = min(n if n <= MOST_VARIABLES else BLOCK, MOST_SLOPES // rows)
        self.cost = 1.0 + self.block**2 * (self.block + rows) / 2e5
        self.work = 0.0

    def anywhere(self) -> Floats:
        """Draw a uniform point of the box."""
        lower, upper = self.objective.lower, self.objective.upper
        return np.minimum(lower + self.rng.random(lower.size) * self.width, upper)

    def descend(self, point: Point) -> Point:
        """Go most of the way to a local minimum. After a tenfold gain, scale again."""
        for k in range(4):
            before, point = point, self.solve(point, 1e-8, by_value=k % 2 == 1)
            if not point.beats(before, by=0.9):
                break
        return point

    def polish(self, point: Point) -> Point:
        """Go the rest of the way, until neither kind of scaling gains anything."""
        blocks, idle = math.ceil(self.continuous.size / max(self.block, 1)), 0
        for k in range(12 if self.precise else 0):
            before = point
            if blocks > 1:  # new blocks each time, so that any two variables can trade
                self.rng.shuffle(self.continuous)
            for _ in range(blocks):
                point = self.solve(
                    point, 1e-16, by_value=k % 2 == 0, central=k > 0, stuck=idle > 0
                )
            idle = 0 if point.beats(before, by=0.1 if point.violation else 1e-14) else idle + 1
            if idle == 2:
                break
        return point

    def solve(
        self,
        start: Point,
        tolerance: float,
        by_value: bool,
        central: bool = False,
        stuck: bool = False,
    ) -> Point:
        """Run SLSQP once, with variables scaled by their ranges or by their present values.

        An infeasible point that is ``stuck`` only has its violation lowered.
        """
        if self.block == 0 or start.violation >= HUGE:
            return start
        free = self.continuous[: self.block]
        self.continuous = np.roll(self.continuous, -self.block)
        size = self.width[free]
        if by_value:
            size = np.clip(abs(start.x[free]), np.minimum(1.0, 0.01 * size), size)
        model = Model(self.objective, start, free, size, central)
        stuck |= self.block < self.continuous.size  # one block cannot meet every constraint
        z = least_violation(model) if stuck and start.violation else slsqp(model, tolerance)
        if self.precise:
            repair(model, z)
        self.work += 3 + self.cost * model.gradients
        return model.best
