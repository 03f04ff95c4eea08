"""The whole method in plain NumPy, to be read from top to bottom.

``X`` holds a member in each row, ``F`` their fitness and ``C`` their violations. For a given
seed, `solve` makes the very run that `fdc.solve` makes. Use that one for real work: it is
compiled, and far quicker.

A "step" is a step of the book's algorithm box for that part of the method.

>>> from fdc.problems.turbine import TURBINE
>>> solve(TURBINE, "case7", max_evals=4000, seed=1).x.round(2)
array([-3.,  1.])
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from fdc._method.cases import EQUAL_WEIGHTS, ROLES, Case, Rule, Weights, case_from_name
from fdc._method.own_scores import ScoreFunction, call_score
from fdc._utils import checks
from fdc._utils.arrays import Floats

EPSILON = 1e-4  # an equality holds when |h| is no larger than this
INFEASIBLE = 1e100  # with no penalty, the fitness of each infeasible design is at least this

Arrays = tuple[Floats, Floats, Floats]
Rows = list[int]  # the row numbers r1, r2 and r3 of the head, the tail and the base


class Problem(NamedTuple):
    """What the method needs to know of a problem. An `fdc.Problem` serves too."""

    evaluate: Callable[[Floats], tuple[Any, Any, Any]]  # returns f, g and h
    lower: Floats
    upper: Floats
    penalty: float | None
    max_evals: int


class Stream:
    """The compiled solver's random numbers (SplitMix64). You need not read its arithmetic."""

    def __init__(self, seed: int) -> None:
        self.counter = int(np.random.default_rng(seed).integers(2**64, dtype=np.uint64))

    def uniform(self) -> float:
        """Draw a number from 0 up to 1."""
        z = self.counter = (self.counter + 0x9E3779B97F4A7C15) % 2**64
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
        return ((z ^ z >> 31) >> 11) / 2**53

    def uniforms(self, n: int) -> Floats:
        """Draw ``n`` such numbers. Then skip to a multiple of 8, as compiled code does."""
        draws = np.array([self.uniform() for _ in range(n)])
        self.counter += -n % 8 * 0x9E3779B97F4A7C15
        return draws

    def between(self, low: float, high: float) -> float:
        """Draw a number from ``low`` to ``high``."""
        return min(low + self.uniform() * (high - low), high)

    def below(self, n: int) -> int:
        """Draw one of the whole numbers 0 to ``n - 1``."""
        return int(self.uniform() * n)

    def choice(self, items: Any) -> int:
        """Draw one entry of a list of members."""
        return int(items[self.below(len(items))])


# ---- The fitness of a design


def violations(g: Any, h: Any, epsilon: float = EPSILON) -> Floats:
    """Step 1: return how far a design violates each constraint."""
    over = np.maximum(g, 0.0)  # inequalities have no tolerance
    missed = np.where(np.abs(h) <= epsilon, 0.0, np.abs(h))
    v = np.concatenate([over, missed])
    return np.where(np.isnan(v), np.inf, v)  # NaN counts as violated


def penalised(f: float, v: Floats, penalty: float) -> float:
    """Return the fitness: the objective plus the penalty."""
    V = sum(v)  # step 2
    fitness = f + penalty * V  # step 3
    return fitness if np.isfinite(fitness) else np.inf


def feasible_first(f: float, v: Floats) -> float:
    """Return a fitness that needs no penalty: infeasible designs come last."""
    V = sum(v)
    if not (np.isfinite(f) and np.isfinite(V)):
        return np.inf
    return INFEASIBLE + 1e150 * min(V, 1e150) if V > 0 else min(f, INFEASIBLE / 2)


def assess(problem: Problem, x: Floats) -> tuple[float, Floats]:
    """Spend one evaluation on x, and return its fitness and its violations."""
    f, g, h = problem.evaluate(x.copy())
    v = violations(g, h, getattr(problem, "eq_tol", EPSILON))
    if problem.penalty is None:
        return feasible_first(f, v), v
    return penalised(f, v, problem.penalty), v


# ---- Keeping the constraint matrix


def first_population(problem: Problem, n: int, stream: Stream) -> Arrays:
    """Step 1: scatter n members within the bounds, and return X, F and C."""
    X = np.zeros((n, len(problem.lower)))
    for i in range(n):
        for j in range(len(problem.lower)):
            X[i, j] = stream.between(problem.lower[j], problem.upper[j])
    results = [assess(problem, x) for x in X]
    F = np.array([fitness for fitness, v in results], float)
    C = np.array([v for fitness, v in results])
    return X, F, C


def select(problem: Problem, z: Floats, i: int, population: Arrays) -> bool:
    """Step 7: let trial z replace member i if it is no worse. Say whether it did."""
    X, F, C = population
    fitness, v = assess(problem, z)
    won = bool(fitness <= F[i])
    if won:
        X[i], F[i], C[i] = z, fitness, v
    return won


# ---- AGDE


def draw_vectors(F: Floats, stream: Stream) -> Rows:
    """Step 3: draw the head r1, the tail r2 and the base r3."""
    order = np.argsort(F, kind="stable")  # fittest first; ties in row order
    k = max(1, int(0.1 * len(F) + 0.5))  # a tenth of n, rounded
    best, middle, worst = order[:k], order[k:-k], order[-k:]
    return [stream.choice(best), stream.choice(worst), stream.choice(middle)]


def free_vectors(r: Rows, free: tuple[str, ...], i: int, n: int, stream: Stream) -> Rows:
    """Draw each free role again, from everyone but target i and the other two."""
    r = [-1 if role in free else r[k] for k, role in enumerate(ROLES)]
    for k in range(3):
        while r[k] < 0:
            drawn = stream.below(n)
            r[k] = -1 if drawn in (i, *r) else drawn
    return r


def scale_factor(case: Case, stream: Stream) -> float:
    """Draw the multiple of head minus tail that a step takes."""
    s = case.step * stream.between(0.1, 1.0)
    return -s if case.flip and stream.uniform() < 0.5 else s


def crossover(parent: Floats, mutant: Floats, CR: float, stream: Stream) -> Floats:
    """Step 5: cross the mutant with the target vector, ``parent``."""
    take = stream.uniforms(len(parent)) < CR  # true with chance CR
    take[stream.below(len(parent))] = True  # j_rand
    return np.where(take, mutant, parent)


def repair(z: Floats, problem: Problem, stream: Stream) -> Floats:
    """Step 6: draw afresh each coordinate that is outside its bounds."""
    outside = (z < problem.lower) | (z > problem.upper)
    for j in np.flatnonzero(outside):  # each j for which it is true
        z[j] = stream.between(problem.lower[j], problem.upper[j])
    return z


def crossover_rate(p_low: float, stream: Stream) -> float:
    """Step 2: draw CR, from the low pool with chance p_low."""
    start = 0.05 if stream.uniform() < p_low else 0.9
    return start + 0.1 * stream.uniform()


def adapt(p_low: float, t: int, rates: Floats, won: Any) -> float:
    """Step 8: update p_low, given each trial's CR and whether it won."""
    low = rates < 0.5  # the trials of the low pool; ~low is the rest
    a_low = won[low].mean() if low.any() else 0.0
    a_high = won[~low].mean() if not low.all() else 0.0
    w = a_low / (a_low + a_high) if a_low + a_high > 0 else 0.5
    return ((t - 1) * p_low + w) / t


# ---- Distances, scores and the dynamic strategy


def distances(A: Floats, b: int) -> Floats:
    """Return each row's distance from row b: D_x from X, and D_c from C."""
    gaps = A - A[b]
    squares = np.zeros(len(A))
    for column in gaps.T:  # add in a fixed order, as the compiled version does
        squares += column**2
    if np.inf in squares:  # a square overflowed, so measure without squaring
        return np.hypot.reduce(gaps, axis=1)
    return np.sqrt(squares)


def scaled(gaps: Floats, sound: Any) -> Floats:
    """Scale gaps so that the largest, among the sound members, is 1."""
    top = gaps[sound].max()
    return gaps / top if 0 < top < np.inf else np.zeros(len(gaps))


def is_split(F: Floats, C: Floats) -> bool:
    """Say whether F comes from `feasible_first`, and only some members are feasible."""
    F, C = F[np.isfinite(F)], C[np.isfinite(F)]
    return bool(F.min() < INFEASIBLE <= F.max() == feasible_first(0.0, C[F.argmax()]))


def split_scale(F: Floats, sound: Any) -> Floats:
    """Scale the feasible by objective from 1 to 1/2, and the rest by violation down to 0."""
    feasible = sound & (F < INFEASIBLE)
    cost = scaled(F - F[feasible].min(), feasible)
    violation = scaled(F - INFEASIBLE, sound)
    return np.where(feasible, 1 - cost / 2, 0.5 - violation / 2)


def terms(X: Floats, F: Floats, C: Floats, b: int, weights: Weights = (1, 1, 1)) -> Arrays:
    """Return normF, normD and normC, weighted, with distances from member b."""
    sound = np.isfinite(F)
    normF = scaled(F[sound].max() / 2 - F / 2, sound)  # step 1
    if is_split(F, C):  # only in a run with no penalty
        normF = split_scale(F, sound)
    normD = scaled(distances(X, b), sound)  # step 2
    normC = scaled(distances(C, b), sound)  # step 3
    return weights[0] * normF, weights[1] * normD, weights[2] * normC


def gets_guide(trigger: str, fitness: float | Floats, v: Floats) -> bool:
    """Say whether to use a guide, given one member or all of them."""
    feasible = np.isfinite(fitness).all() and not v.any()
    return trigger == "candidate" or not feasible


def violates(C: Floats) -> Any:
    """Say for which candidates the constraint term counts."""
    return sum(C.T) > EPSILON


def scores(
    X: Floats, F: Floats, C: Floats, score: str, b: int, weights: Weights = (1, 1, 1)
) -> Floats:
    """Reward being fit, far from member b, and differently wrong."""
    normF, normD, normC = terms(X, F, C, b, weights)
    S = normF  # step 4
    if score in ("fdb", "fdc"):
        S = S + normD  # step 5
    if score in ("fc", "fdc"):
        S = S + normC * violates(C)  # step 6
    return np.where(np.isfinite(F), S, -np.inf)


def own_scores(
    X: Floats, F: Floats, C: Floats, score: ScoreFunction, b: int, pick: str
) -> Floats:
    """Score the members by a function of your own; see `fdc.Rule`."""
    sound = np.isfinite(F)
    worst = np.where(sound, F, -np.inf).argmax()
    if pick == "uniform" or F[sound].min() == F[worst]:  # no score will be looked at
        return np.where(sound, 0.0, -np.inf)
    if INFEASIBLE <= F[worst] == feasible_first(0.0, C[worst]):  # too vast for arithmetic
        F = np.where(sound, -terms(X, F, C, b)[0], np.inf)
    return call_score(score, X, F, C, b, pick == "roulette")


def switched_scores(
    X: Floats,
    F: Floats,
    C: Floats,
    score: str | ScoreFunction,
    b: int,
    fallback: str | None,
    weights: Weights,
    pick: str = "best",
) -> Floats:
    """Give violators the score, and the others the fallback."""
    # Equal weights go unsaid, so that a `scores` of your own need not take any.
    options = {} if weights == EQUAL_WEIGHTS else {"weights": weights}
    if callable(score):
        S = own_scores(X, F, C, score, b, pick)
    else:
        S = scores(X, F, C, score, b, **options)
    if fallback is None:
        return S
    return np.where(violates(C), S, scores(X, F, C, fallback, b, **options))


# ---- Picks, rules and turns


def pick_guide(S: Floats, F: Floats, pick: str, stream: Stream) -> int:
    """Pick the guide: the highest score, or by roulette, or anyone."""
    sound = np.isfinite(F)
    all_equal = F[sound].min() == F[sound].max()
    empty_wheel = pick == "roulette" and S.max() <= 0
    if pick == "uniform" or all_equal or empty_wheel:
        guide = stream.below(len(F))
        while not sound[guide]:
            guide = stream.below(len(F))
        return guide
    if pick == "roulette":
        ball = stream.uniform() * sum(S[sound])
        for guide in np.flatnonzero(S > 0).tolist():
            ball -= S[guide]
            if ball < 0:
                break
        return guide
    return int(S.argmax())


def rule_in_turn(case: Case, t: int) -> Rule:
    """Return the rule whose turn it is in generation t = 1, 2, ..."""
    completed = (t - 1) // case.epoch  # step 1
    return case.rules[completed % len(case.rules)]  # step 2


def apply_rule(
    r: Rows,
    rule: Rule,
    pick: str,
    X: Floats,
    F: Floats,
    C: Floats,
    stream: Stream,
    weights: Weights = EQUAL_WEIGHTS,
) -> Rows:
    """Return r1, r2 and r3 with one of them replaced by the guide."""
    r, order = list(r), np.argsort(F, kind="stable")
    b = order[0]  # step 1
    if rule.strategy == 2:  # step 2
        drawn = stream.choice(order[:3])
        if np.isfinite(F[drawn]):  # or else keep the fittest
            b = drawn
        r[0] = b
    S = switched_scores(X, F, C, rule.score, b, rule.fallback, weights, pick)  # step 3
    r[ROLES.index(rule.role)] = pick_guide(S, F, pick, stream)  # step 4
    return r


# ---- One case, assembled


def choose_vectors(
    case: Case, t: int, i: int, X: Floats, F: Floats, C: Floats, stream: Stream
) -> Rows:
    """Step 3: choose r1, r2 and r3 for target i in generation t."""
    r = free_vectors(draw_vectors(F, stream), case.free, i, len(F), stream)
    if not case.rules or not np.isfinite(F).any():  # AGDE, or nobody to score
        return r
    tested = (F, C) if case.trigger == "population" else (F[i], C[i])
    if not gets_guide(case.trigger, *tested):
        return r
    rule = rule_in_turn(case, t)
    return apply_rule(r, rule, case.pick, X, F, C, stream, case.weights)


class Run:
    """A run as it stands: its population, its counts and its best design."""

    def __init__(self, problem: Problem, case: Case, budget: int, seed: int):
        self.problem, self.case, self.budget = problem, case, budget
        self.stream = Stream(seed)
        self.nfev = min(case.population, budget)  # evaluations spent
        self.X, self.F, self.C = first_population(problem, self.nfev, self.stream)
        self.t, self.p_low = 0, 0.5
        self.keep(int(self.F.argmin()))

    def keep(self, i: int) -> None:
        """Record member i as the fittest design so far."""
        self.x, self.fitness = self.X[i].copy(), float(self.F[i])
        self.feasible = bool(np.isfinite(self.F[i]) and not self.C[i].any())


@np.errstate(all="ignore")
def generation(run: Run) -> None:
    """Give every member one trial, as far as the budget allows."""
    X, F, C, case, stream = run.X, run.F, run.C, run.case, run.stream
    n = min(len(X), run.budget - run.nfev)
    run.t, run.nfev = run.t + 1, run.nfev + n
    rates, won = np.zeros(n), np.zeros(n, bool)
    for i in range(n):
        rates[i] = crossover_rate(run.p_low, stream)  # step 2
        r1, r2, r3 = choose_vectors(case, run.t, i, X, F, C, stream)  # step 3
        mutant = X[r3] + scale_factor(case, stream) * (X[r1] - X[r2])  # step 4
        z = crossover(X[i], mutant, rates[i], stream)  # step 5
        z = repair(z, run.problem, stream)  # step 6
        won[i] = select(run.problem, z, i, (X, F, C))  # step 7
        if F[i] < run.fitness:
            run.keep(i)
    run.p_low = adapt(run.p_low, run.t, rates, won)  # step 8


def solve(
    problem: Any, method: str | Case = "case7", max_evals: int | None = None, seed: Any = 0
) -> Run:
    """Run an `fdc.Case` once. Its name will do: ``"agde"``, ``"case3 pick=roulette"``.

    The result has the best design ``x``, its ``fitness``, and whether it is ``feasible``.
    """
    case = method if isinstance(method, Case) else case_from_name(method)
    if isinstance(problem, str):
        raise TypeError(f"pass the problem itself: fdc.get_problem({problem!r})")
    checks.box(problem.lower, problem.upper)
    budget = problem.max_evals if max_evals is None else max_evals
    run = Run(problem, case, checks.whole_number("max_evals", budget), checks.seed(seed))
    while run.nfev < run.budget:
        generation(run)
    return run
