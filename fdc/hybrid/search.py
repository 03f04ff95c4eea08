"""The hybrid's main loop: three searches take turns, and share one best point."""

import math
from dataclasses import dataclass

import numpy as np

from fdc.core.agde import Search, evolve, new_search
from fdc.core.arrays import Floats
from fdc.core.cases import CASES, Case
from fdc.core.objective import Objective
from fdc.hybrid.integers import climb
from fdc.hybrid.lattice import recombine
from fdc.hybrid.point import Point, as_point, measure
from fdc.hybrid.refine import Refiner, T
from fdc.hybrid.threads import one_blas_thread

SAME = 1e-6  # two minima count as one if their values differ by less than this share


@dataclass(frozen=True)
class Hybrid:
    case: Case | None = CASES["case5"].replace(pick="roulette", population=30)
    refine: bool = True
    restarts: bool = True
    integers: bool = True

    @property
    def __name__(self) -> str:
        return "fdc-hybrid"

    def __call__(self, objective: Objective, rng: np.random.Generator) -> None:
        with one_blas_thread():
            Run(self, objective, rng).spend()


class Run:
    """One run of the hybrid."""

    def __init__(self, parts: Hybrid, objective: Objective, rng: np.random.Generator) -> None:
        self.parts, self.objective, self.rng = parts, objective, rng
        self.refiner = Refiner(objective, rng)
        self.allowance = max(T("CAP", 2000), objective.remaining // 100)
        self.best = Point(objective.lower, math.inf, math.inf)
        self.tried: set[bytes] = set()
        self.starts = self.confirmations = self.rounds = 0
        self.search: Search | None = None

    def spend(self) -> None:
        """Give each turn to the search that is furthest behind its share of the evaluations."""
        objective = self.objective
        integers = len(objective.rounded) / objective.dim
        shares = {self.restart: 1.0, self.explore: 1.0, self.step: T("LS", 4) * integers}
        spent = dict.fromkeys(shares, 0)
        reserve = min(objective.remaining // 5, 200 * (objective.dim + 1))
        for leave in (reserve, 0):
            while objective.remaining > leave:
                shares[self.restart] = float(self.curious())
                turn = min((t for t in shares if shares[t]), key=lambda t: spent[t] / shares[t])
                before = objective.nfev
                turn(leave)
                spent[turn] += objective.nfev - before
            if self.search is not None:
                self.harvest(self.search)

    def curious(self) -> bool:
        return self.confirmations < T("CONF", 16) and self.refiner.work < self.allowance

    def improve(self, start: Point) -> Point:
        point = self.refiner.descend(start)
        if self.objective.rounded:
            point = climb(self.refiner, point, self.tried)
        if point.beats(self.best, by=SAME):
            self.confirmations = 0
        if point.beats(self.best) or (self.confirmations < 2 and point.violation == 0 and not self.best.beats(point, by=SAME)):
            point = self.refiner.polish(point)
        if point.beats(self.best):
            self.best = point
        return point

    def restart(self, leave: int) -> None:
        objective, rng = self.objective, self.rng
        x, afresh = self.refiner.anywhere(), self.starts % 2 == 0
        if self.starts == 0 and objective.x0 is not None:
            x = objective.x0
        elif not afresh:
            edge = np.where(rng.random(x.size) < 0.5, objective.lower, objective.upper)
            x = np.where(rng.random(x.size) < T("EDGE", 0.3), edge, x)
            keep = rng.random(x.size) > rng.uniform(0.0, T("HOP", 0.5))
            keep[rng.integers(x.size)] = False
            x = np.where(keep, self.best.x, x)
        self.starts += 1
        self.refiner.work += 1
        point = self.improve(as_point(x, measure(objective, x)))
        if afresh and point.violation == 0.0 and not self.best.beats(point, by=SAME):
            self.confirmations += 1

    def explore(self, leave: int) -> None:
        objective = self.objective
        if self.search is None:
            size = min(int(T("POP", 30) * T("GROW", 1.5) ** min(self.rounds, 9)), 200)
            self.rounds += 1
            case = CASES[f"case{int(T('CASE', 5))}"].replace(pick="roulette", population=size)
            self.search = new_search(case, objective.ledger, self.rng)
        F = self.search.members.F
        before = np.sort(F)[: F.size // 2]
        generations = min(30 + 2 * objective.dim, (objective.remaining - leave) // F.size + 1)
        evolve(self.search, objective.ledger, generations)
        after = np.sort(F)[: F.size // 2]
        if np.allclose(after, before, rtol=T("ST", 1e-6), atol=0.0):
            self.harvest(self.search)
            self.search = None

    def step(self, leave: int) -> None:
        objective = self.objective
        size = min(max(30, int(T("LP", 2) * objective.dim)), 200)
        search = new_search(Case(population=size), objective.ledger, self.rng)
        whole = np.zeros(objective.dim)
        whole[list(objective.rounded)] = 1.0
        leave = max(leave, objective.remaining // 2)
        recombine(search.members, objective.ledger, search.stream, whole, search.trial, leave)
        self.harvest(search)

    def harvest(self, search: Search) -> None:
        x = search.members.X[search.members.order[0], : self.objective.dim].copy()
        point = as_point(x, measure(self.objective, x))
        if self.refiner.work < 1.25 * self.allowance or point.beats(self.best):
            self.improve(point)
