"""Released studies that the book does not use. `fdc._moved` leads old programs here."""

import math
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from scipy.stats import mannwhitneyu

from fdc._evaluation.constraints import EQ_TOL
from fdc._evaluation.problem import Problem
from fdc._method.cases import CASES, DE, Case
from fdc._runs.validation import checked
from fdc._solving.stepper import generations
from fdc._utils import checks
from fdc._utils.arrays import Floats
from fdc._utils.jit import inline, noalloc
from fdc.problems import get_problem
from fdc.report import stats, style
from fdc.report.names import drawn, literal
from fdc_book.replication import constraint_term
from fdc_book.replication.cause_figures import NARROW
from fdc_book.replication.causes import PREDICTIONS, title
from fdc_book.replication.experiments import (
    Experiments,
    held_out_problems,
    without_constraint_term,
)
from fdc_book.replication.synthetic import CENTRE, _ripple, needle

DIMENSIONS = (10, 30)


def _rotation(dim: int) -> Floats:
    """Return the matrix of the cosine transform DCT-IV, which is orthogonal and dense."""
    half = np.arange(dim) + 0.5
    return math.sqrt(2 / dim) * np.cos(math.pi / dim * np.outer(half, half))


_SMALL, _LARGE = map(_rotation, DIMENSIONS)


@inline
def _offset(x: Floats, j: int, rotated: bool) -> float:
    """Return coordinate ``j`` of the way from the centre to ``x``."""
    if not rotated:
        return x[j] - CENTRE[j]
    total = 0.0
    for k in range(x.size):
        total += (_SMALL[j, k] if x.size == len(_SMALL) else _LARGE[j, k]) * (x[k] - CENTRE[k])
    return total


@inline
def _rastrigin(x: Floats, rotated: bool) -> float:
    total = 0.0
    for j in range(x.size):
        total += _ripple(_offset(x, j, rotated))
    return total


@inline
def _ackley(x: Floats, rotated: bool) -> float:
    squares = waves = 0.0
    for j in range(x.size):
        z = 6.4 * _offset(x, j, rotated)  # the usual box reaches to 32
        squares += z * z / x.size
        waves += math.cos(2.0 * math.pi * z) / x.size
    return 20.0 - 20.0 * math.exp(-0.2 * math.sqrt(squares)) + math.e - math.exp(waves)


@inline
def _griewank(x: Floats, rotated: bool) -> float:
    squares, waves = 0.0, 1.0
    for j in range(x.size):
        z = 120.0 * _offset(x, j, rotated)  # the usual box reaches to 600
        squares += z * z
        waves *= math.cos(z / math.sqrt(j + 1.0))
    return squares / 4000.0 + 1.0 - waves


@noalloc
def rastrigin(x: Floats, c: Floats) -> float:
    return _rastrigin(x, False)


@noalloc
def rotated_rastrigin(x: Floats, c: Floats) -> float:
    return _rastrigin(x, True)


@noalloc
def ackley(x: Floats, c: Floats) -> float:
    return _ackley(x, False)


@noalloc
def rotated_ackley(x: Floats, c: Floats) -> float:
    return _ackley(x, True)


@noalloc
def griewank(x: Floats, c: Floats) -> float:
    return _griewank(x, False)


@noalloc
def rotated_griewank(x: Floats, c: Floats) -> float:
    return _griewank(x, True)


@noalloc
def schwefel(x: Floats, c: Floats) -> float:
    total = 0.0
    for j in range(x.size):
        z = 100.0 * x[j]  # the usual box reaches to 500, and the optimum is near its corner
        total += 418.9828872724338 - z * math.sin(math.sqrt(abs(z)))
    return total


def many_basins(dim: int = 10) -> list[Problem]:
    """Return seven functions of 10 or 30 variables, with many local minima and a best of 0.

    In a rotated function the basins do not line up with the axes.

    >>> many_basins()[1]
    <Problem rotated Rastrigin 10: 10 variables, 0 inequalities, 0 equalities>
    """
    if checks.whole_number("dim", dim) not in DIMENSIONS:
        raise ValueError(f"dim must be 10 or 30, not {dim}")
    kernels = {
        "Rastrigin": rastrigin,
        "rotated Rastrigin": rotated_rastrigin,
        "Ackley": ackley,
        "rotated Ackley": rotated_ackley,
        "Griewank": griewank,
        "rotated Griewank": rotated_griewank,
        "Schwefel": schwefel,
    }
    return [
        Problem(kernel, [-5.0] * dim, [5.0] * dim, name=f"{name} {dim}", best_known=0.0)
        for name, kernel in kernels.items()
    ]


#: AGDE with roles drawn from everyone. Head, tail and base are r1, r2 and r3.
FREED = {
    "free base": Case(free=["r3"]),
    "free head": Case(free=["r1"]),
    "free tail": Case(free=["r2"]),
    "free head and base": Case(free=["r1", "r3"]),
    "free tail and base": Case(free=["r2", "r3"]),
    "free head and tail": Case(free=["r1", "r2"]),
    "de": DE,
}


#: AGDE, or DE, with its usual members but with the step scaled or given a random sign.
STEPS = {
    "halved step": Case(step=0.5),
    "random sign": Case(flip=True),
    "halved, random sign": Case(step=0.5, flip=True),
    "de, doubled step": DE.replace(step=2.0),
}


VARIANTS = {"agde": CASES["agde"], **FREED, **STEPS, "case7": CASES["case7"]}


#: It also predicts what `measure_steps` finds on at least this many of the twenty: AGDE's step
#: is usually longer than a random pair's, and fewer of its trials improve than of DE's.
PREDICTED_PROBLEMS = 15


def loosened(experiments: Experiments) -> pd.DataFrame:
    """Every one of the `VARIANTS` on the paper's problems, with one budget."""
    ours = experiments.study({**FREED, **STEPS}, until_solved=True)
    return pd.concat([experiments.study(["agde", "case7"]), ours], ignore_index=True)


def loosened_held_out(experiments: Experiments) -> pd.DataFrame:
    """The methods of the `PREDICTIONS` on the held-out problems, with one budget."""
    named = {name for a, b, _ in PREDICTIONS for name in (a, b)}
    methods = {name: case for name, case in VARIANTS.items() if name in named}
    return experiments.study(methods, problems=held_out_problems(), until_solved=True)


def basins(experiments: Experiments) -> pd.DataFrame:
    """AGDE and DE on unconstrained functions with many basins, with one budget."""
    problems = [problem for dim in DIMENSIONS for problem in many_basins(dim)]
    return experiments.study(["agde", "de"], problems=problems, until_solved=True)


def race(runs: pd.DataFrame, a: str = "agde", b: str = "de") -> pd.DataFrame:
    """Compare two methods on each problem: solved runs by their time, then the rest by error.

    ``chance`` is that of a run of ``a`` beating one of ``b``. ``winner`` is blank unless the
    rank-sum test survives Holm's correction over the problems.
    """
    runs = checked(runs, "fun", "evals_to_success", gaps="refuse")
    keys = pd.DataFrame({"time": runs.evals_to_success, "error": stats.errors(runs)})
    place = keys.groupby(["time", "error"]).ngroup()
    rows = {}
    for problem, own in place.groupby(runs.problem, sort=False):
        pair = [own[runs.method == method] for method in (a, b)]
        rows[problem] = float(stats.superiority(*pair)), mannwhitneyu(*pair).pvalue
    found = pd.DataFrame(rows, index=["chance", "p"]).T
    ahead = np.where(found.chance > 0.5, a, b)
    return found.assign(winner=np.where(stats.holm(found.p) < stats.ALPHA, ahead, ""))


SIZES = (10, 15, 20, 30, 50)


def turns(
    problem: Problem | str, case: Case = CASES["case7"], runs: int = 3, every: int = 5
) -> pd.Series:
    """Return how often the term affects the choice of guide, in per cent of the generations.

    ``violates``: some member violates a constraint. ``decides``: the highest score goes to
    another member without the term. One generation in ``every`` is looked at. Distances are
    measured from the best member.
    """
    simpler = dict(zip(case.rules, without_constraint_term(case).rules, strict=True))
    seen = []
    for seed in range(runs):
        for g in islice(generations(get_problem(problem), case, seed=seed), 1, None, every):
            violates = decides = bool(g.C.sum(axis=1).max() > EQ_TOL)
            if violates and g.rule:
                decides = g.scores().argmax() != g.scores(simpler[g.rule].score).argmax()
            seen.append((violates, decides))
    return 100 * pd.DataFrame(seen, columns=["violates", "decides"]).mean()


def arms(population: int) -> dict[str, Case]:
    """Return Case 5 with the term, without it and with normD instead, and AGDE and DE."""
    case = CASES["case5"].replace(population=population)
    return {
        "with the term": case,
        "without the term": without_constraint_term(case),
        "distance instead": case.replace(rules=[replace(r, score="fdb") for r in case.rules]),
        "agde": Case(population=population),
        "de": Case(population=population, free=["r1", "r2", "r3"]),
    }


def needles(experiments: Experiments) -> pd.DataFrame:
    """The `arms` on the rippled and the smooth `needle`, at each of the `SIZES`."""
    problems = [needle(True), needle(False)]
    studies = [experiments.study(arms(n), problems=problems).assign(members=n) for n in SIZES]
    return pd.concat(studies, ignore_index=True)


def small_population(experiments: Experiments) -> pd.DataFrame:
    """Case 5 with and without the term on the paper's problems, with the least of `SIZES`."""
    methods = arms(SIZES[0])
    pair = {name: methods[name] for name in ("with the term", "without the term")}
    return experiments.study(pair, until_solved=True)


def feasibility_by_size(runs: pd.DataFrame) -> pd.DataFrame:
    """Return the feasibility rates of `needles`: a row for each problem and population."""
    runs = checked(runs, "best_feasible", "members", gaps="allow")
    found = 100 * np.isfinite(runs.best_feasible)
    return found.groupby([runs.problem, runs.members, runs.method]).mean().unstack()


def loosening(runs: pd.DataFrame) -> Figure:
    """The success rate of each variant in `loosened`, with Wilson's interval."""
    runs = checked(runs, "solved")
    names = [name for name in VARIANTS if name in set(runs.method)]
    figure = Figure(figsize=(NARROW, 0.7 + 0.29 * len(names)))
    ax = figure.subplots()
    for row, name in enumerate(names):
        value, low, high = stats.rate(runs.solved[runs.method == name])
        if name in CASES:
            colour = style.GREY
        elif name in FREED:
            colour = style.BLUE
        else:
            colour = style.ORANGE
        ax.barh(row, value, 0.65, color=colour)
        ax.hlines(row, low, high, color=style.INK, lw=1)
        ax.text(high + 1, row, f"{value:.0f}", va="center", size=9)
    ax.set_yticks(range(len(names)), [title(name) for name in names])
    ax.set(xlabel="Success rate (%)", ylim=(len(names) - 0.5, -0.5))
    ax.margins(x=0.1)
    return figure


def term_by_cell(ablation: pd.DataFrame) -> Figure:
    """Success with the constraint term minus success without, for each case and problem."""
    cells = constraint_term.cells(ablation)
    cases, problems = (cells.index.unique(level) for level in ("case", "problem"))
    grid = cells.effect.mask(cells.blind).unstack().loc[cases, problems]
    figure = Figure(figsize=(NARROW, 3.0))
    ax = figure.subplots()
    ax.imshow(grid, cmap="RdBu", vmin=-100, vmax=100, aspect="auto")
    for (case, problem), cell in cells.iterrows():
        place = problems.get_loc(problem), cases.get_loc(case)
        text = f"{cell.effect:+.0f}".replace("-", "−") if cell.effect else "0"
        look: dict[str, Any] = {"weight": "bold" if cell.shown else "normal"}
        look["color"] = "white" if abs(cell.effect) > 60 else style.INK
        ax.text(*place, "" if cell.blind else text, ha="center", va="center", size=9, **look)
    ax.set_xticks(range(len(problems)), map(literal, problems))
    ax.set_yticks(range(len(cases)), map(drawn, cases))
    ax.set(facecolor="0.8")
    ax.tick_params(length=0, labeltop=True, labelbottom=False)
    ax.spines[:].set_visible(False)
    return figure


def feasible_by_size(needles: pd.DataFrame) -> Figure:
    """The feasibility rate against the population, in `needles`."""
    rates = feasibility_by_size(needles)
    looks: dict[str, dict[str, Any]] = {
        "with the term": {"color": style.GREEN, "marker": "s", "label": "with term"},
        "without the term": {"color": style.VERMILION, "marker": "X", "label": "without term"},
        "distance instead": {
            "color": style.PURPLE,
            "ls": "-.",
            "marker": "v",
            "label": "by FDB",
        },
        "agde": {**style.line("agde"), "marker": "o", "label": "AGDE", "lw": 1},
        "de": {"color": style.BLUE, "ls": ":", "marker": "^", "label": "DE", "lw": 1},
    }
    figure = Figure(figsize=(NARROW, 5.0))
    axes = figure.subplots(2, sharex=True)
    for ax, problem in zip(axes, rates.index.unique("problem"), strict=True):
        for name, look in looks.items():
            ax.plot(rates.loc[problem][name], **look)
        ax.set(title=f"{problem.capitalize()} constraints", ylabel="Feasible runs (%)")
        ax.set(ylim=(-5, 105), xticks=SIZES)
        ax.grid(axis="y")
    axes[1].set_xlabel("Members")
    axes[1].legend(loc="lower right")
    return figure
