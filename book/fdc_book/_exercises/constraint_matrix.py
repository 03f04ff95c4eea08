"""Checks for the chapter on the constraint matrix and the two distances."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from fdc import plain
from fdc.problems.turbine import TURBINE
from fdc_book._page_helpers.checks import Mistake, Model, close, exercise, expect


@exercise(
    hint="Each row is (max(g1, 0), max(g2, 0)).",
    wrong=[
        Mistake([[0.9, 1], [-3.6, 2], [0, 0]], "C holds violations, which are never negative."),
        Mistake([[9, 1], [0, 2], [0, 0]], "Remember that g1 is divided by 10."),
        Mistake([[0.9, 0, 0], [1, 2, 0]], "C has a row for each member, not a column."),
    ],
)
def three_rows(answer: Sequence[Sequence[float]]) -> bool:
    sites = [(1, 0), (7, -1), (-3, 1)]
    C = [plain.assess(TURBINE, np.array(site))[1] for site in sites]
    return expect(answer, C, 1, [f"the row of {site}" for site in sites])


@exercise(
    hint="Find x2 from v2, then solve a quadratic for x1.",
    wrong=[
        Mistake([3, 0], "That is member 3 itself."),
        Mistake([-3, 0], "The forest's centre is at x1 = 1, not at 0."),
        Mistake([3, 8], "That site is as deep in the forest, but clear of the flight path."),
    ],
)
def twin(answer: Sequence[float]) -> bool:
    return expect(answer, [-1, 0], parts=["x1", "x2"])


@exercise(
    hint="Turn C into true and false, then average down each column.",
    wrong=[
        Mistake(lambda C: C.mean(axis=0), "not by how much"),
        Mistake(lambda C: (C > 0).mean(axis=1), "one number for each constraint"),
        Mistake(lambda C: (C > 0).sum(axis=0), "counts"),
        Mistake(lambda C: (C >= 0).mean(axis=0), "violation of 0"),
        Mistake(lambda C: (C > 1e-4).mean(axis=0), "however small"),
        Mistake(lambda C: 100 * (C > 0).mean(axis=0), "percentages"),
    ],
    model=Model(
        lambda C: (C > 0).mean(axis=0),
        lambda rng: {"C": rng.choice([0, 0, 1e-9, 0.5, 3], rng.integers(1, 6, 2))},
    ),
)
def column_shares(answer: Callable[[Any], Any]) -> bool:
    C = np.array([[0, 2, 0], [0.5, 7, 0], [0, 1e-9, 0], [0, 0, 0]])
    given, shares = answer(C.copy()), np.array([0.25, 0.75, 0])
    assert np.shape(given) == (3,), "Return one number for each constraint: each column of C."
    for slip, says in [
        (C.mean(axis=0), "Ask whether a member breaks a constraint, not by how much."),
        (4 * shares, "Those are counts. Divide by the number of members."),
        (100 * shares, "Those are percentages. Return shares from 0 to 1."),
        ([1, 1, 1], "A violation of 0 means that the constraint holds."),
        ([0.25, 0.5, 0], "Any violation breaks a constraint, however small."),
    ]:
        assert not close(given, slip), says
    expect(given, shares, parts=[f"constraint {k}" for k in (1, 2, 3)])
    assert close(answer(C[:2, :2]), [0.5, 1]), "It should work for any number of members."
    return True


@exercise(
    hint="Find the violations of both sites first. The reference is not feasible.",
    wrong=[
        Mistake([10, 0], "The member is feasible, but the reference is not."),
        Mistake([14, 1.9], "Square the gaps before you add them, and then take the root."),
        Mistake([100, 1.81], "Take the square roots."),
        Mistake([10, 8.773], "Use violations, not raw values: a negative g counts as 0."),
    ],
)
def one_member(answer: Sequence[float]) -> bool:
    X = np.array([[1.0, 0.0], [7.0, 8.0]])
    C = np.array([plain.assess(TURBINE, x)[1] for x in X])
    return expect(answer, [plain.distances(A, 0)[1] for A in (X, C)], parts=["D_x", "D_c"])


_SLIPS = [
    Mistake(lambda A, b: abs(A - A[b]).sum(axis=1), "Square the gaps before you add them."),
    Mistake(lambda A, b: ((A - A[b]) ** 2).sum(axis=1), "Take the square roots of the sums."),
    Mistake(
        lambda A, b: np.linalg.norm(A - A[0], axis=1), "The reference is not always row 0."
    ),
    Mistake(lambda A, b: np.linalg.norm(A, axis=1), "Subtract the reference's row first."),
    Mistake(lambda A, b: np.linalg.norm(A - A[b], axis=0), "Add along each row, with axis=1."),
    Mistake(lambda A, b: np.linalg.norm(A - A[b]), "Return one distance for each row."),
]


def _matrix(rng: np.random.Generator) -> dict[str, Any]:
    A = rng.integers(-5, 6, rng.integers([2, 1], 6)).astype(float)
    return {"A": A, "reference": int(rng.integers(len(A)))}


@exercise(
    hint="Subtract the reference's row, square, sum along each row, and take the root.",
    wrong=_SLIPS,
    model=Model(plain.distances, _matrix),
)
def euclidean(answer: Callable[[Any, int], Any]) -> bool:
    A = np.random.default_rng(0).normal(size=(6, 3))
    for b in (4, 1):  # `reference` is the number of a row
        given = answer(A.copy(), b)
        for slip in _SLIPS:
            assert not close(given, slip.answer(A, b)), slip.says
        assert close(given, plain.distances(A, b)), f"It fails when the reference is row {b}."
    return True


@exercise(
    hint="Write D_c of members 2, 3 and 4 in terms of the constant.",
    wrong=[
        Mistake(4, "That is the square of the constant."),
        Mistake(32**0.5, "That is where member 3 passes member 4. Another does so sooner."),
        Mistake(0.5, "The constant multiplies the violation, so it must be above 1."),
    ],
)
def units(answer: float) -> bool:
    return expect(answer, 3 / 1.5)
