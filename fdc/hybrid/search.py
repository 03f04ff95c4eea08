"""The hybrid's main loop: three searches take turns, and share one best point."""

import math
from dataclasses import dataclass, fields

import numpy as np

from fdc.core.agde import Search, evolve, new_search
from fdc.core.cases import CASES, Case
from fdc.core.objective import Objective
from fdc.core.plumbing.arrays import Floats
from fdc.core.plumbing.blas import one_blas_thread
from fdc.hybrid.integers import climb
from fdc.hybrid.lattice import recombine
from fdc.hybrid.point import Point, evaluate
from fdc.hybrid.refine import Refiner

SAME = 1e-6  # two values count as one if they differ by less than this share
CONFIRMATIONS = 12  # restarts end once this many fresh starts have found the best value ...
LEAST_WORK = 2000  # ... or after this many iterations of SLSQP (more for a large budget)
GUIDED = CASES["case5"].replace(pick="roulette")
LARGEST_POPULATION = 200


@dataclass(frozen=True, kw_only=True)
class Hybrid:
    """The optimiser ``fdc-hybrid``. Switch a part off to see what it contributes.

    Parameters
    ----------
    agde
        Explore with AGDE, in populations that start again, larger, when they stall.
    guides
        Guide AGDE by the paper's Case 5, with the roulette pick.
    slsqp
        Refine points with SciPy's SLSQP.
    polish
        Repair SLSQP's rounding errors, and refine each new best point to the last digits.
    restarts
        Start the local search again and again, and not only once.
    integers
        Search among whole numbers, with a population and by moves to neighbours.

    Examples
    --------
    >>> import fdc
    >>> fdc.solve("P7", Hybrid(slsqp=False), max_evals=500).method
    'fdc-hybrid without slsqp'
    """

    agde: bool = True
    guides: bool = True
    slsqp: bool = True
    polish: bool = True
    restarts: bool = True
    integers: bool = True

    @property
    def __name__(self) -> str:
        missing = [part.name for part in fields(self) if not getattr(self, part.name)]
        return f"fdc-hybrid without {', '.join(missing)}" if missing else "fdc-hybrid"

    def __call__(self, objective: Objective, rng: np.random.Generator) -> None:
        with one_blas_thread():
            Run(self, objective, rng).take_turns()


class Run:
    """What one run of the hybrid remembers, and the turns that it can take."""

    def __init__(self, parts: Hybrid, objective: Objective, rng: np.random.Generator) -> None:
        self.parts, self.objective, self.rng = parts, objective, rng
        self.refiner = Refiner(objective, rng, parts.slsqp, parts.polish)
        self.integers = len(objective.rounded) if parts.integers else 0
        self.allowance = max(LEAST_WORK, objective.remaining // 100)
        self.allowance += 200 * min(self.integers, 20)  # each neighbour is solved again
        self.best = Point(objective.lower, math.inf, math.inf)
        self.tried: set[bytes] = set()
        self.starts = self.confirmations = 0
        self.search: Search | None = None
        self.population = 30

    def take_turns(self) -> None:
        """Give each turn to the search that is furthest behind its share."""
        objective = self.objective
        shares = {
            self.restart: 2.0,
            self.explore: 1.0 * self.parts.agde,
            self.step: 8.0 * self.integers / objective.dim,
        }
        spent = dict.fromkeys(shares, 0)
        reserve = min(objective.remaining // 5, 200 * (objective.dim + 1))
        for keep in (reserve, 0):  # the reserve pays for refining AGDE's last best
            while objective.remaining > keep and any(shares.values()):
                turn = min(filter(shares.get, shares), key=lambda t: spent[t] / shares[t])
                before = objective.nfev
                turn(objective.remaining - keep)
                spent[turn] += objective.nfev - before
                shares[self.restart] = 2.0 * self.worth_restarting()
            if self.search is not None:
                self.harvest(self.search)

    def worth_restarting(self) -> bool:
        """Tell whether the best value is still in doubt, and there is work to spare."""
        doubt = self.confirmations < CONFIRMATIONS
        allowance = self.allowance * (3 if self.best.violation else 1)
        return self.parts.restarts and doubt and self.refiner.work < allowance

    def improve(self, start: Point) -> Point:
        """Search locally from ``start``, and polish a result that may be the best."""
        point = self.refiner.descend(start)
        if self.integers:
            point = climb(self.refiner, point, self.tried)
        if point.beats(self.best, by=SAME):
            self.confirmations = 0
        if point.beats(self.best) or (self.confirmations < 2 and self.matches(point)):
            point = self.refiner.polish(point)
        if point.beats(self.best):
            self.best = point
        return point

    def matches(self, point: Point) -> bool:
        """Tell whether ``point`` is feasible and about as good as the best."""
        return point.violation == 0.0 and not self.best.beats(point, by=SAME)

    def restart(self, available: int) -> None:
        """Search locally from a fresh point or, every other time, from near the best."""
        fresh = self.starts % 2 == 0
        x = self.fresh_start() if fresh else self.hop()
        self.starts += 1
        self.refiner.work += 1
        point = self.improve(evaluate(self.objective, x))
        self.confirmations += fresh and self.matches(point)

    def fresh_start(self) -> Floats:
        """Draw a point. Half are shrunk towards 0, since a box is often far too wide."""
        objective, x = self.objective, self.refiner.anywhere()
        if self.starts == 0 and objective.x0 is not None:
            return objective.x0
        if self.starts % 4 == 2:
            origin = np.clip(0.0, objective.lower, objective.upper)
            most = max(1e3, self.refiner.width.max())
            x = origin + (x - origin) / most ** self.rng.random()
        return x.clip(objective.lower, objective.upper)

    def hop(self) -> Floats:
        """Draw some of the best point's variables again, and put a few on a bound."""
        objective, rng, dim = self.objective, self.rng, self.objective.dim
        bound = np.where(rng.random(dim) < 0.5, objective.lower, objective.upper)
        x = np.where(rng.random(dim) < 0.3, bound, self.refiner.anywhere())
        moved = rng.random(dim) < rng.uniform(0.0, 0.5)
        moved[rng.integers(dim)] = True
        return np.where(moved, x, self.best.x)

    def explore(self, available: int) -> None:
        """Run AGDE for a while. If its better half has stalled, harvest it and drop it."""
        objective, n = self.objective, self.population
        if self.search is None:
            case = (GUIDED if self.parts.guides else CASES["agde"]).replace(population=n)
            self.search = new_search(case, objective.ledger, self.rng)
        F = self.search.members.F
        before = np.sort(F)[: n // 2]
        generations = min(30 + 2 * objective.dim, 1 + available // (3 * n))
        evolve(self.search, objective.ledger, generations)
        if np.allclose(np.sort(F)[: n // 2], before, rtol=SAME, atol=0.0):
            self.harvest(self.search)
            self.search, self.population = None, min(n + n // 2, LARGEST_POPULATION)

    def step(self, available: int) -> None:
        """Run a new population on the lattice of whole numbers, and harvest it."""
        objective = self.objective
        n = min(max(25, 2 * objective.dim), LARGEST_POPULATION)
        search = new_search(Case(population=n), objective.ledger, self.rng)
        whole = np.isin(np.arange(objective.dim), objective.rounded).astype(float)
        trials = min(3000 * self.integers, available // 2)
        recombine(search.members, objective.ledger, search.stream, whole, search.trial, trials)
        self.harvest(search)

    def harvest(self, search: Search) -> None:
        """Improve a population's best member, if it is a record or there is work to spare."""
        x = search.members.X[search.members.order[0], : self.objective.dim].copy()
        point = evaluate(self.objective, x)
        if point.beats(self.best) or self.refiner.work < 1.25 * self.allowance:
            self.improve(point)
