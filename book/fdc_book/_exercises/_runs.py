"""Finding the mistake in a student's own AGDE, by comparing its run with a correct one.

Both runs get the same random numbers, so they should evaluate the same points. If they do not,
the student's points are compared with those of runs that each make one common mistake, or
*slip*, so that it can be named.
"""

import functools
import inspect
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from fdc import plain
from fdc._method.cases import CASES, ROLES, Case, case_from_name
from fdc.problems.turbine import TURBINE
from fdc_book._page_helpers.checks import close

MEMBERS, GENERATIONS, SEED = 12, 12, 1
# A second problem, in three variables, with the budget of 20 members for 3 generations.
_OTHER = plain.Problem(
    lambda x: (x @ x, (1 - x[0], x[1] - x[2]), ()), np.full(3, -2.0), np.full(3, 3.0), 5.0, 80
)

#: The usual slips in the loop of a run, and what to say of each.
LOOP_SLIPS = {
    "order": "Step 2 comes before step 3: draw CR first, and then the three members.",
    "uphill": "Step 4 goes the wrong way: the step is head minus tail, X[r1] - X[r2].",
    "target": "Step 4 starts from the target. It should start from the base, X[r3].",
    "mutant": "Step 5 is missing: cross the mutant with the target.",
    "outside": "Step 6 is missing: repair each trial before you evaluate it.",
    "strict": "In step 7, a trial that is just as fit as its target wins too: use <=.",
    "stale F": "Step 7 overwrites X[i] but not F[i].",
    "stale X": "Step 7 overwrites F[i] but not X[i].",
    "fixed": "Step 8 has no effect: set won[i] in step 7, and keep what plain.adapt returns.",
}


def slipped(
    slip: str, case: Case = CASES["agde"], forced: tuple[int, int, int] = (0, 0, 0)
) -> Callable[..., Any]:
    """Return a function that runs ``case`` with one slip. With ``""`` it makes none.

    ``forced`` is a generation, a target, and a member to take as the guide of that one trial.
    """

    def run(problem: Any, n: int, generations: int, stream: plain.Stream) -> Any:
        X, F, C = plain.first_population(problem, n, stream)
        p_low = 0.5
        for t in range(1, generations + 1):
            rates, won = np.zeros(n), np.zeros(n, bool)
            turn = t - 1 if slip == "turn" else t
            for i in range(n):
                if slip != "order":
                    rates[i] = plain.crossover_rate(p_low, stream)
                r = plain.choose_vectors(case, turn, i, X, F, C, stream)
                if (t, i) == forced[:2]:
                    r[ROLES.index(plain.rule_in_turn(case, t).role)] = forced[2]
                r1, r2, r3 = r
                if slip == "order":
                    rates[i] = plain.crossover_rate(p_low, stream)
                step = stream.between(0.1, 1) * (X[r1] - X[r2])
                z = X[i if slip == "target" else r3] + (-step if slip == "uphill" else step)
                z = z if slip == "mutant" else plain.crossover(X[i], z, rates[i], stream)
                z = z if slip == "outside" else plain.repair(z, problem, stream)
                fitness, v = plain.assess(problem, z)
                if fitness < F[i] or (fitness == F[i] and slip != "strict"):
                    won[i] = True
                    X[i] = X[i] if slip == "stale X" else z
                    F[i] = F[i] if slip == "stale F" else fitness
                    C[i] = C[i] if slip == "stale C" else v
            p_low = p_low if slip == "fixed" else plain.adapt(p_low, t, rates, won)
        return X

    return run


def follow(answer: Callable[..., Any], method: str, slips: Mapping[str, str]) -> bool:
    """Assert that a student's function makes the run of ``method``, or say where it strays."""
    case = case_from_name(method).replace(population=MEMBERS)
    given, X = _trace(answer)
    wanted, final = _trace(lambda problem, *_: plain.solve(problem, case, seed=SEED).X)
    if close(given, wanted, 1e-9):
        assert close(X, final, 1e-9), "Every trial is right. Now return the final X."
        X = answer(_OTHER, 20, 3, plain.Stream(SEED + 1))
        final = plain.solve(_OTHER, case.replace(population=20), seed=SEED + 1).X
        assert close(X, final, 1e-9), (
            "It is right on the turbine, but not on another problem with other numbers of "
            "members and generations. Take those, and the stream, from its arguments."
        )
        return True
    if len(given) <= MEMBERS or _common_length(given, wanted) == 0:
        assert "TURBINE" not in _names_in(answer), (
            "It evaluates TURBINE. Use the problem that it is given, which may be another."
        )
    assert not isinstance(X, np.ndarray) or X.ndim < 2 or len(X) == MEMBERS, (
        f"It ends with {len(X)} members when n is {MEMBERS}. Take their number from n."
    )
    # The student may have made several slips. So one is named as soon as its run matches the
    # student's for half a generation longer than the correct run does.
    kept = {slip: _common_length(given, _points(slip, case)) for slip in slips}
    nearest, agreed = max(kept, key=kept.__getitem__), _common_length(given, wanted)
    assert kept[nearest] < agreed + MEMBERS // 2, slips[nearest]
    assert not case.rules or not close(given, _points("", CASES["agde"]), 1e-9), (
        "That is AGDE: step 3 never uses a guide."
    )
    assert agreed < min(len(given), len(wanted)), (
        f"It makes {len(given)} evaluations, not {len(wanted)}. Evaluate the n members, and "
        "then one trial for each in every generation from 1 to generations."
    )
    t, i = divmod(agreed, MEMBERS)
    assert t > 0, "Step 1 differs: use plain.first_population with the stream you are given."
    example = (
        f" With {MEMBERS} members and plain.Stream({SEED}), that trial is "
        f"{given[agreed].round(4)}, and should be {wanted[agreed].round(4)}."
    )
    assert not _has_another_guide(given[agreed], case, t, i), (
        f"It is right until the trial of target {i} in generation {t}, which has another "
        "member as its guide. Get your scores and your step 3 to pass their own checks first."
    )
    assert (t, i) != (1, 0), (
        "The very first trial differs. Look at steps 2 to 6: take each once, and in order."
        + example
    )
    raise AssertionError(
        f"It is right until the trial of target {i} in generation {t}, so look at what "
        "changes between trials: a winner moves in at once (step 7), and p_low is updated once "
        "a generation, counting t from 1 (step 8). Evaluate each trial only once." + example
    )


def _names_in(answer: Callable[..., Any]) -> tuple[str, ...]:
    """Return the global names that a function's own lines use."""
    function = inspect.unwrap(answer)
    return function.__code__.co_names if inspect.isfunction(function) else ()


def _has_another_guide(trial: Any, case: Case, t: int, i: int) -> bool:
    """Say whether some other guide would have made this the trial of target i at time t."""
    runs = (_trace(slipped("", case, (t, i, guide)), t)[0] for guide in range(MEMBERS))
    return bool(case.rules) and any(close(trial, run[t * MEMBERS + i], 1e-9) for run in runs)


def _common_length(first: list[Any], second: list[Any]) -> int:
    """Count the points that two runs evaluate before they differ."""
    count = min(len(first), len(second))
    if count == 0 or np.shape(first[0]) != np.shape(second[0]):
        return 0
    same = np.isclose(first[:count], second[:count], 1e-9, 1e-9).all(axis=1)
    return count if same.all() else int(same.argmin())


@functools.cache
def _points(slip: str, case: Case) -> list[Any]:
    return _trace(slipped(slip, case))[0]


@np.errstate(all="ignore")  # a slip may divide by zero
def _trace(run: Callable[..., Any], generations: int = GENERATIONS) -> tuple[list[Any], Any]:
    """Return the points that ``run`` evaluates on the turbine problem, and its result."""
    points = []

    def evaluate(x: Any) -> tuple[Any, Any, Any]:
        points.append(np.array(x))
        f, g, h = TURBINE.evaluate(x)
        return f // 10 * 10, g, h  # rounded down, so that some trials tie with their targets

    problem = TURBINE._replace(evaluate=evaluate, max_evals=MEMBERS * (1 + GENERATIONS))
    return points, run(problem, MEMBERS, generations, plain.Stream(SEED))
