"""The hybrid's main loop."""

import math
from dataclasses import dataclass

import numpy as np

from fdc.core.agde import evolve, new_search
from fdc.core.cases import CASES, Case
from fdc.core.objective import Objective
from fdc.hybrid.integers import climb
from fdc.hybrid.point import Point, as_point, measure
from fdc.hybrid.refine import Refiner, T
from fdc.hybrid.threads import one_blas_thread


@dataclass(frozen=True)
class Hybrid:
    __name__ = "fdc-hybrid"

    def __call__(self, objective: Objective, rng: np.random.Generator) -> None:
        with one_blas_thread():
            Run(objective, rng).go()


class Run:
    def __init__(self, objective, rng):
        self.objective, self.rng = objective, rng
        self.refiner = Refiner(objective, rng)
        self.best = Point(objective.lower, math.inf, math.inf)
        self.tried = set()
        self.confirmed = 0
        self.starts = 0
        self.spent = 0

    def improve(self, x):
        point = self.refiner.descend(as_point(x, measure(self.objective, x)))
        if self.objective.rounded:
            point = climb(self.refiner, point, self.tried)
        if point.beats(self.best, by=1e-7):
            if point.beats(self.best, by=1e-5):
                self.confirmed = 0
            self.best = self.refiner.polish(point)
        elif point.beats(self.best):
            self.best = self.refiner.polish(point)
        return point

    def restart(self):
        o, rng = self.objective, self.rng
        before = o.nfev
        x = rng.uniform(o.lower, o.upper).clip(o.lower, o.upper)
        hop = self.starts % 2 == 1 and T("HOP", 1)
        if self.starts == 0 and o.x0 is not None:
            x = o.x0
        elif hop:
            keep = rng.random(o.dim) > rng.uniform(0, 0.5)
            keep[rng.integers(o.dim)] = False
            x = np.where(keep, self.best.x, x)
        self.starts += 1
        point = self.improve(x)
        if not hop and point.violation == 0 and not self.best.beats(point, by=1e-6):
            self.confirmed += 1
        self.spent += o.nfev - before

    def allowed(self):
        return self.refiner.iterations < T("CAP", 2000) and self.confirmed < T("CONF", 8)

    def go(self):
        o = self.objective
        case = CASES[f"case{int(T('CASE', 5))}"].replace(pick="roulette")
        self.restart()
        size = int(T("POP", 30))
        while o.remaining:
            search = new_search(case.replace(population=size), o.ledger, self.rng)
            F, order = search.members.F, search.members.order
            reserve = min(o.remaining // 5, 200 * (o.dim + 1))
            while o.remaining > reserve:
                while self.allowed() and self.spent < T("SHARE", 0.5) * o.nfev:
                    self.restart()
                before = F[order[size // 2]]
                evolve(
                    search,
                    o.ledger,
                    min(int(T("GEN", 30)) + 2 * o.dim, (o.remaining - reserve) // size + 1),
                )
                top, mid = F[order[0]], F[order[size // 2]]
                if mid == before or (
                    mid < math.inf and mid - top <= T("CONV", 1e-8) * abs(top)
                ):
                    break
            i = order[0]
            x = search.members.X[i, : o.dim].copy()
            if self.refiner.iterations < 1.5 * T("CAP", 2000) or as_point(
                x, measure(o, x)
            ).beats(self.best):
                self.improve(x)
            size = min(int(size * T("GROW", 1.0)), 200)
