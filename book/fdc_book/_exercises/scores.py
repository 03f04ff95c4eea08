"""Checks for the chapter on the scores."""

from collections.abc import Callable, Sequence
from types import SimpleNamespace
from typing import Any

import numpy as np

from fdc import plain
from fdc.problems.turbine import TURBINE
from fdc_book._page_helpers.checks import Mistake, Model, close, exercise, expect


@exercise(
    hint="Scale again: the worst fitness and both largest distances belonged to member 4.",
    wrong=[
        Mistake([1, 1.246, 1.598, 1.455], "Those are the old scores. The scales have changed."),
        Mistake([0, 1.61, 2.96, 2.75], "The fittest member gets normF = 1, not 0."),
        Mistake([1, 1.39, 1.04, 1], "That is FDB. Add normC."),
    ],
)
def four_members(answer: Sequence[float]) -> bool:
    X = np.array([[6.0, 4], [6, 9], [2, 1], [3, 0]])
    F, C = map(np.array, zip(*(plain.assess(TURBINE, x) for x in X), strict=True))
    S = plain.scores(X, F, C, "fdc", 0)
    return expect(answer, S, parts=[f"member {i}" for i in range(4)])


#: The common mistakes, or *slips*, in a score, and what to say of each.
SCORE_SLIPS = {
    "upside down": "normF is upside down: the fittest member gets 1.",
    "raw": "Scale each distance by the largest, so that it runs from 0 to 1.",
    "squared": "The distances are squared: take their roots before you scale them.",
    "row 0": "Measure from the fittest member, which is not always row 0.",
    "no normD": "normD is missing.",
    "no normC": "normC is missing.",
    "no switch": "normC counts only for members that violate a constraint.",
    "no tolerance": "normC counts only where the row of C sums to more than 1e-4.",
    "zeroed": "Scale D_c over all the members first, and only then withhold normC.",
    "0 / 0": "It divides by zero when every member is feasible, so that every D_c is 0.",
}


def slipped_score(slip: str) -> Callable[..., Any]:
    """Return a function for the FDC or the FC score with one slip. With ``""`` it has none."""

    def scale(D: Any) -> Any:
        if slip == "squared":
            D = D**2
        if slip == "raw" or (D.max() == 0 and slip != "0 / 0"):
            return D
        return D / D.max()

    def scores(X: Any, F: Any, C: Any, score: str = "fdc") -> Any:
        b = 0 if slip == "row 0" else F.argmin()
        violates = C.sum(axis=1) > {"no switch": -1, "no tolerance": 0}.get(slip, 1e-4)
        normF = (F - F.min() if slip == "upside down" else F.max() - F) / np.ptp(F)
        total = normF
        if score == "fdc" and slip != "no normD":
            total = total + scale(plain.distances(X, b))
        D_c = plain.distances(C, b)
        if slip == "zeroed":
            D_c = D_c * violates
        if slip != "no normC":
            total = total + scale(D_c) * violates  # a product, so that the NaN of "0 / 0" stays
        return total

    return scores


def hold_to_score(answer: Callable[[Any, Any, Any], Any], score: str) -> bool:
    """Assert that ``answer`` computes a score, on populations that expose each usual slip."""
    rng = np.random.default_rng(0)
    X, F = rng.normal(size=(6, 3)), np.array([5.0, 9, 1, 4, 7, 2])
    C = np.array([[0, 0], [1, 2], [0, 0], [3, 0], [0, 0.5], [0, 0]], float)
    best_violates = np.array([[0, 0], [2, 1], [3, 2], [3, 0], [0, 0], [1, 1]], float)
    slight = np.array([[0, 0], [5e-5, 0], [3, 2], [3, 0], [7e-5, 7e-5], [1, 1]])
    for when, violations in [
        ("on an ordinary population", C),
        ("when the fittest member is infeasible", best_violates),
        ("when some violations are tiny", slight),
        ("when every member is feasible", 0 * C),
    ]:
        with np.errstate(all="ignore"):
            given = answer(X.copy(), F.copy(), violations.copy())
            assert np.shape(given) == (6,), "Return one score for each member."
            if close(given, plain.scores(X, F, violations, score, 2)):
                continue
            for slip, says in SCORE_SLIPS.items():
                mistaken = slipped_score(slip)(X, F, violations, score)
                assert not np.allclose(given, mistaken, 1e-3, equal_nan=True), says
        other = plain.scores(X, F, violations, "fdc", 2)
        assert not close(given, other), "FC has no normD."
        raise AssertionError(f"The {score.upper()} score is wrong {when}.")
    return True


def draw_population(rng: np.random.Generator) -> dict[str, Any]:
    """Draw a few members, no two at the same place or equally fit."""
    n, d, m = rng.integers([3, 1, 1], [7, 4, 4])
    X = rng.choice(np.arange(-9.0, 10), (n, d), replace=False)
    F = rng.choice(np.arange(-4.0, 10), n, replace=False)
    return {"X": X, "F": F, "C": rng.choice([0, 0, 0, 7e-5, 1, 3], (n, m))}


@exercise(
    hint="The fittest gets normF = 1. A term with no range is 0. Only violators get normC.",
    wrong=[Mistake(slipped_score(slip), says) for slip, says in SCORE_SLIPS.items()],
    model=Model(lambda X, F, C: plain.scores(X, F, C, "fdc", F.argmin()), draw_population),
)
def fdc_score(answer: Callable[[Any, Any, Any], Any]) -> bool:
    return hold_to_score(answer, "fdc")


@exercise(
    hint="Write normF and normC in terms of the violation, and add them.",
    wrong=[
        Mistake([1, 0.8, 0.6, 0], "That is normF alone. Add normC."),
        Mistake([0, 0.2, 0.4, 1], "That is normC alone. Add normF."),
        Mistake([0, 0.4, 0.8, 2], "The fittest member gets normF = 1, not 0."),
    ],
)
def refund(answer: Sequence[float]) -> bool:
    v = np.array([0.0, 1, 2, 5])
    S = plain.scores(np.eye(4), v, v[:, None], "fc", 0)
    return expect(answer, S, parts=[f"the member with violation {k:g}" for k in v])


@exercise(
    hint="Measure D_c from (0.5, 1). The dynamic strategy denies members 0 and 1 their normC.",
    wrong=[
        Mistake([0, 2], "Those are the other way round: the strategy withholds normC."),
        Mistake([2, 2], "Without the strategy, the feasible members get normC too."),
        Mistake([4, 0], "FC has no normD."),
        Mistake([1.284, 1.542], "Those are the scores. Give the members' numbers."),
    ],
)
def two_guides(answer: Sequence[int]) -> bool:
    X = np.array([[6.0, 4], [6, 9], [2, 1], [3, 0], [-2, -2]])
    F, C = map(np.array, zip(*(plain.assess(TURBINE, x) for x in X), strict=True))
    normF, _, normC = plain.terms(X, F, C, 3)
    guides = [plain.scores(X, F, C, "fc", 3).argmax(), (normF + normC).argmax()]
    return expect(answer, guides, parts=["the guide with the strategy", "the guide without"])


_SLIPS = [
    Mistake(lambda now: now.feasible, "It is the infeasible targets that get a guide."),
    Mistake(lambda now: (now.C > 0).all(axis=1), "Breaking one constraint is enough."),
    Mistake(lambda now: now.C.sum(axis=1) > 1e-4, "The test of the target has no tolerance."),
    Mistake(
        lambda now: (now.C > 0).any(axis=0), "Answer for each member, not each constraint."
    ),
]


def _now(rng: np.random.Generator) -> dict[str, Any]:
    members = draw_population(rng)
    return {"now": SimpleNamespace(**members, feasible=~members["C"].any(axis=1))}


@exercise(
    hint="A target gets a guide if it has any violation at all.",
    wrong=_SLIPS,
    model=Model(lambda now: now.C.any(axis=1), _now),
)
def guided_next(answer: Callable[[Any], Sequence[bool]]) -> bool:
    X = np.array([[6, 4], [2, 1], [3, 0], [7, 1 - 1e-6], [-3, 1], [-2, -2]])
    for members in (X, X[::-1]):
        F, C = map(np.array, zip(*(plain.assess(TURBINE, x) for x in members), strict=True))
        now = SimpleNamespace(X=members, F=F, C=C, feasible=~C.any(axis=1))
        given = answer(now)
        for slip in _SLIPS:
            assert not close(given, slip.answer(now)), slip.says
        guided = [plain.gets_guide("target", F[i], C[i]) for i in range(len(F))]
        if not close(given, guided):
            return False
    return True
