"""AGDE with guides: Algorithms 2 to 4. Start reading at `generation`."""

import math
import weakref
from functools import partial
from typing import NamedTuple

import numpy as np

from fdc._evaluation.constraints import EQ_TOL
from fdc._evaluation.ledger import Ledger, evaluate_inline, remaining, scatter
from fdc._method.cases import ROLES, Case, Weights
from fdc._method.own_sheets import Prepared, Request, fill_from_python, prepare
from fdc._method.population import Population, new_population, replace_member
from fdc._method.rescoring import fill_wheel, rescore, spin
from fdc._method.scores import (
    BEST,
    FALLBACKS,
    FC,
    NO_FALLBACK,
    OWN,
    PICKS,
    SCORE,
    SCORES,
    SHEET_ROWS,
    anyone,
    fill_scores,
    highest,
    ignores_scores,
    largest,
)
from fdc._utils.arrays import Floats, Ints, Record, padded, record
from fdc._utils.bridge import call_python, hook_address, try_compiled
from fdc._utils.jit import inline, noalloc
from fdc._utils.stream import Stream, below, between, is_under, new_stream, reserve, uniform

GROUP_SHARE = 0.1  # p: the share of the population in the best group, and in the worst
ELITE = 3  # k: Strategy 2 draws r1 from this many of the best members
R1, R2, R3 = 0, 1, 2

# ``Search.leaders`` holds each score sheet's highest scorer, or else one of these.
UNSCORED = -1  # the sheet must be filled again
UNREAD = -2  # the sheet is up to date, but its highest scorer or its wheel must be found again

# The columns of ``Search.log``, which describes each trial of the latest generation.
LOG_COLUMNS = ("r1", "r2", "r3", "guide", "reference", "accepted")


class Search(NamedTuple):
    """Everything that a run of one case carries from a generation to the next."""

    members: Population
    state: Record  # the case's settings, the generation count and the adapted CR choice
    rules: Ints  # a row for each rule: role, score, strategy, fallback and two addresses
    stream: Stream
    trial: Floats  # the trial that is being built
    wide_trial: Floats  # the same vector, `padded` with zeros
    sheets: Floats  # a score sheet for each possible reference: the ELITE best members
    leaders: Ints  # each sheet's highest scorer, or UNSCORED or UNREAD
    log: Ints  # a row for each member's latest trial, with the LOG_COLUMNS
    spans: Floats  # each sheet's largest D_x and D_c, for `rescore`
    wheels: Floats  # each sheet's roulette wheel, for `spin`


def new_search(case: Case, ledger: Ledger, rng: np.random.Generator) -> Search:
    """Algorithm 4, lines 2 to 6: draw a population and evaluate it."""
    n, dim = case.population, ledger.x.size
    rules = np.zeros((len(case.rules), 6), dtype=np.int64)
    for row, r in zip(rules, case.rules, strict=True):
        score = OWN if callable(r.score) else SCORES[r.score]
        row[:4] = ROLES.index(r.role), score, r.strategy, FALLBACKS[r.fallback]
    trial = np.zeros(padded(dim))
    search = Search(
        members=new_population(n, dim, ledger.c.size),
        state=record(
            epoch=case.epoch,
            pick=PICKS[case.pick],
            per_target=case.trigger == "target",
            per_population=case.trigger == "population",
            weight_f=case.weights[0],
            weight_d=case.weights[1],
            weight_c=case.weights[2],
            **{f"free_{role}": role in case.free for role in ROLES},
            step=case.step,
            flip=case.flip,
            group=max(1, math.floor(GROUP_SHARE * n + 0.5)),
            generation=0,
            p_low=0.5,
            m=ledger.c.size,
            place=0,  # of the sheet that waits for a score written in Python
        ),
        rules=rules,
        stream=new_stream(rng),
        trial=trial[:dim],
        wide_trial=trial,
        sheets=np.zeros((ELITE, len(SHEET_ROWS), n)),
        leaders=np.full(ELITE, UNSCORED),
        log=np.full((n, len(LOG_COLUMNS)), -1),
        spans=np.zeros((ELITE, 2)),
        wheels=np.zeros((ELITE, n)),
    )
    _connect_own_scores(search, case)
    points = np.empty((n, dim))
    scatter(ledger, search.stream, points)
    populate(search.members, ledger, points)
    return search


def _connect_own_scores(search: Search, case: Case) -> None:
    """Give each rule with a user's score the addresses of its compiled and its Python call."""
    members, state, sheets, dim = search.members, search.state, search.sheets, search.trial.size

    def fill(score: Prepared, fallback: int) -> None:
        place, m, pick = state["place"], state["m"], state["pick"]
        request = Request(members, sheets[place], members.order[place], dim, m, fallback, pick)
        fill_from_python(score.function, request)

    for row, rule in zip(search.rules, case.rules, strict=True):
        if callable(rule.score):
            score = prepare(rule.score)
            hook = partial(fill, score, int(row[3]))
            row[4:] = score.address, hook_address(hook)
            weakref.finalize(search.rules, id, hook)  # keeps it alive as long as its address


@noalloc
def populate(members: Population, ledger: Ledger, points: Floats) -> None:
    """Evaluate each point, and let it into its row of the population if it is no worse."""
    for i in range(min(points.shape[0], remaining(ledger))):
        fitness = evaluate_inline(ledger, points[i])
        if fitness <= members.F[i]:
            replace_member(members, i, points[i], fitness, ledger.v, ledger.tally.total)


@inline
def rule_index(t: int, epoch: int, n_rules: int) -> int:
    """Algorithm 3: which rule has its turn in generation ``t`` = 1, 2, ..."""
    return ((t - 1) // epoch) % n_rules


@inline
def draw_other(stream: Stream, n: int, a: int, b: int, c: int) -> int:
    """Draw any of ``n`` members but these three."""
    while True:
        r = below(stream, n)
        if r != a and r != b and r != c:
            return r


@inline
def draw_vectors(search: Search) -> tuple[int, int, int]:
    """Eq. 15: draw r1 from the best group, r2 from the worst and r3 from the rest."""
    order, group, stream = search.members.order, search.state.group, search.stream
    r1 = order[below(stream, group)]
    r2 = order[order.size - group + below(stream, group)]
    r3 = order[group + below(stream, order.size - 2 * group)]
    return r1, r2, r3


@inline
def free_vectors(search: Search, i: int, r1: int, r2: int, r3: int) -> tuple[int, int, int]:
    """Draw each free role again, from everyone but the target ``i`` and the other two."""
    state, stream, n = search.state, search.stream, search.members.F.size
    if state.free_r2:
        r2 = -1
    if state.free_r3:
        r3 = -1
    if state.free_r1:
        r1 = draw_other(stream, n, i, r2, r3)
    if state.free_r2:
        r2 = draw_other(stream, n, i, r1, r3)
    if state.free_r3:
        r3 = draw_other(stream, n, i, r1, r2)
    return r1, r2, r3


@inline
def weights_of(state: Record) -> Weights:
    """Return the case's factors on normF, normD and normC."""
    return state.weight_f, state.weight_d, state.weight_c


@inline
def gets_guide(state: Record, total: Floats, i: int) -> bool:
    """Tell whether the trigger lets target ``i`` have a guide, given each total violation."""
    if state.per_population:
        infeasible = 0
        for k in range(total.size):
            infeasible += total[k] > 0.0
        return infeasible > 0
    return not state.per_target or total[i] > 0.0


@inline
def choose_guide(
    search: Search, score: int, place: int, fallback: int = NO_FALLBACK, rule: int = 0
) -> int:
    """Pick a guide, measuring distances from the member at ``place`` in the ranking.

    This is `fill_scores` and then `pick_guide`, but it reuses whatever is still up to date.
    """
    members = search.members
    if ignores_scores(members, search.state.pick):
        return anyone(members.F, search.stream)
    sheet, spans, wheel = search.sheets[place], search.spans[place], search.wheels[place]
    if search.leaders[place] == UNSCORED:
        if largest(members.total, members.F) <= EQ_TOL:
            score &= ~FC  # normC counts for nobody, so it need not be computed
        reference, weights = members.order[place], weights_of(search.state)
        spans[0], spans[1] = fill_scores(members, score, reference, sheet, fallback, weights)
        if score == OWN:  # a user's function: see `own_sheets`
            state, dim, address = search.state, search.trial.size, search.rules[rule, 4]
            request = Request(members, sheet, reference, dim, state.m, fallback, state.pick)
            if address == 0 or not try_compiled(address, request):
                state.place = place
                call_python(search.rules[rule, 5])
    if search.state.pick == BEST:
        if search.leaders[place] < 0:
            search.leaders[place] = highest(sheet[SCORE])
        return search.leaders[place]
    if search.leaders[place] < 0:
        fill_wheel(sheet[SCORE], wheel)
        search.leaders[place] = 0  # any row will do, to mark the wheel as up to date
    if wheel[wheel.size - 1] == 0.0:  # with no weight on fitness, every score may be 0
        return anyone(members.F, search.stream)
    return spin(sheet[SCORE], wheel, search.stream)


@inline
def choose_vectors(search: Search, rule: int, i: int) -> tuple[int, int, int]:
    """Algorithm 2 and Table 2: choose r1, r2 and r3 for target ``i`` under one rule."""
    members = search.members
    r1, r2, r3 = draw_vectors(search)
    r1, r2, r3 = free_vectors(search, i, r1, r2, r3)
    guide = reference = -1
    applies = search.rules.shape[0] > 0 and members.F[members.order[0]] < math.inf
    if applies and gets_guide(search.state, members.total, i):
        row = search.rules[rule]
        role, score, strategy, fallback = row[0], row[1], row[2], row[3]
        place = 0  # Strategy 1: distances are measured from the best member
        if strategy == 2:  # Strategy 2: they are measured from r1, one of the three best
            place = below(search.stream, ELITE)
            if members.F[members.order[place]] == math.inf:
                place = 0
            r1 = members.order[place]
        guide = choose_guide(search, score, place, fallback, rule)
        reference = members.order[place]
        r1 = guide if role == R1 else r1
        r2 = guide if role == R2 else r2
        r3 = guide if role == R3 else r3
    log = search.log[i]
    log[0], log[1], log[2], log[3], log[4] = r1, r2, r3, guide, reference
    return r1, r2, r3


@inline
def build_trial(
    search: Search, ledger: Ledger, i: int, r1: int, r2: int, r3: int, CR: float
) -> None:
    """Algorithm 4, lines 9 and 12 to 19: mutate, cross with member ``i`` and repair."""
    X, u, stream = search.members.rows, search.wide_trial, search.stream
    lower, upper = ledger.wide[0], ledger.wide[1]
    scale = search.state.step * between(stream, 0.1, 1.0)  # the paper's F
    if search.state.flip and uniform(stream) < 0.5:
        scale = -scale
    draws = reserve(stream, u.size)  # one draw for each coordinate
    j_rand = below(stream, ledger.x.size)  # this coordinate mutates whatever its draw
    outside = False
    for j in range(u.size):
        mutant, parent = X[r3, j] + scale * (X[r1, j] - X[r2, j]), X[i, j]
        u[j] = mutant if is_under(draws, j, CR) | (j == j_rand) else parent
        outside |= (u[j] < lower[j]) | (u[j] > upper[j])
    if outside:  # a coordinate that left the box is drawn afresh
        for j in range(u.size):
            if not lower[j] <= u[j] <= upper[j]:
                u[j] = between(stream, lower[j], upper[j])


@inline
def adapt_pools(state: Record, low_rate: float, high_rate: float) -> None:
    """Update the chance of a low CR, given each pool's rate of success in this generation.

    The chance is the low pool's share of the two rates, averaged over all generations so far.
    """
    share = low_rate / (low_rate + high_rate) if low_rate + high_rate > 0.0 else 0.5
    state.p_low = ((state.generation - 1) * state.p_low + share) / state.generation


@inline
def forget_scores(search: Search) -> None:
    """Mark every score sheet as out of date."""
    for place in range(ELITE):
        search.leaders[place] = UNSCORED


@inline
def mend_scores(search: Search, rule: int, i: int) -> None:
    """Bring each score sheet up to date after member ``i`` has moved, or mark it UNSCORED."""
    for place in range(ELITE):
        leader, sheet = search.leaders[place], search.sheets[place]
        if leader == UNSCORED:
            continue
        S, score, fallback = sheet[SCORE], search.rules[rule, 1], search.rules[rule, 3]
        spans, weights = search.spans[place], weights_of(search.state)
        if score == OWN or not rescore(
            search.members, i, score, place, sheet, spans, fallback, weights
        ):
            search.leaders[place] = UNSCORED
        elif leader != UNREAD and (search.state.pick != BEST or S[i] >= S[leader]):
            search.leaders[place] = UNREAD


@noalloc
def generation(search: Search, ledger: Ledger) -> None:
    """Algorithm 4, lines 8 to 28: give every member one trial."""
    members, state, stream, u = search.members, search.state, search.stream, search.trial
    state.generation += 1
    rule = rule_index(state.generation, state.epoch, max(search.rules.shape[0], 1))
    forget_scores(search)
    n = min(members.F.size, remaining(ledger))
    low_tried = low_won = high_won = 0

    for i in range(n):
        low = uniform(stream) < state.p_low  # line 10: CR comes from one of two pools
        CR = (0.05 if low else 0.9) + 0.1 * uniform(stream)
        r1, r2, r3 = choose_vectors(search, rule, i)  # line 11
        build_trial(search, ledger, i, r1, r2, r3, CR)  # lines 12 to 19
        fitness = evaluate_inline(ledger, search.wide_trial)
        won = fitness <= members.F[i]  # line 20: a trial that wins replaces its target at once
        if won and replace_member(members, i, u, fitness, ledger.v, ledger.tally.total):
            mend_scores(search, rule, i)
        low_tried += low
        low_won += won and low
        high_won += won and not low
        search.log[i, 5] = won

    adapt_pools(state, low_won / max(low_tried, 1), high_won / max(n - low_tried, 1))


@noalloc
def evolve(search: Search, ledger: Ledger, generations: int) -> None:
    """Algorithm 4, line 7: run this many generations, or until the budget is spent."""
    for _ in range(generations):
        if remaining(ledger) <= 0:
            return
        generation(search, ledger)
