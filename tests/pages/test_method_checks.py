"""The method chapters' own solutions pass, and fail for the right reason when spoilt."""

import re
import subprocess
import sys
from ast import literal_eval
from pathlib import Path

import numpy as np
import pytest

from fdc import plain
from fdc.problems.turbine import TURBINE
from fdc_book._page_helpers.checks import RIGHT, WRONG, registered

BOOK = Path(__file__).resolve().parents[2] / "book"
FUNCTIONS = {
    "penalty.fitness_function": "my_fitness",
    "evolution.classic_de": "classic_de",
    "evolution.agde": "my_agde",
    "cases.fdc_scores": "my_scores",
    "cases.fdc_vectors": "my_vectors",
    "cases.fdc_agde": "my_fdc_agde",
    "assembly.case7": "my_case7",
}
DE, AGDE = "evolution.classic_de", "evolution.agde"
SCORES, VECTORS, WHOLE = "cases.fdc_scores", "cases.fdc_vectors", "cases.fdc_agde"


def solution(name, old="", new=""):
    """The function in the book's solution, with `old` typed as `new`."""
    book = "".join(page.read_text(encoding="utf-8") for page in BOOK.glob("*.md"))
    cells = re.findall(r"```\{code-cell\} ipython3\n(.*?)\n```", book, re.DOTALL)
    code = [cell for cell in cells if f'check("{name}"' in cell][-1]
    assert old in code
    names = {"np": np, "plain": plain, "TURBINE": TURBINE, "check": lambda *_: None}
    exec(code.replace(old, new), names)
    return names[FUNCTIONS[name]]


def verdict(name, old="", new=""):
    return registered()[name].verdict(solution(name, old, new))


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        *((name, "", "") for name in FUNCTIONS),
        (DE, "F_z <= F[i]", "F_z <= fitness(X[i])"),
        (DE, "F_z <= F[i]", "F_z < F[i]"),
        (DE, "rng.choice(others, 3, replace=False)", "rng.permutation(others)[:3]"),
        (
            DE,
            ".clip(lower, upper)",
            "; z = np.where(z == z.clip(lower, upper), z, rng.uniform(lower, upper))",
        ),
        (AGDE, "stream.between(0.1, 1)", "(1 - 0.9 * (1 - stream.uniform()))"),
        *(
            (name, old, new)
            for name in (SCORES, VECTORS, WHOLE)
            for old, new in [
                ("scale(F.max() - F)", "1 - (F - F.min()) / np.ptp(F)"),
                ("np.argmax(np.cumsum(S) >", "np.searchsorted(S.cumsum(),"),
                ("stream.uniform() * S.sum()", "stream.between(0, sum(S))"),
            ]
        ),
    ],
)
def test_a_right_answer_passes_however_it_is_written(name, old, new):
    assert verdict(name, old, new).startswith(RIGHT)


@pytest.mark.parametrize(
    ("name", "old", "new", "says"),
    [
        ("penalty.fitness_function", "np.maximum(g, 0)", "g[g > 1e-4]", "no tolerance"),
        (DE, "np.where(crossed, mutant, X[i])", "mutant", "no crossover"),
        (DE, "mutant, X[i])", "X[i], mutant)", "Too many coordinates"),
        (DE, "rng.random(d) <", "np.full(d, rng.random()) <", "each coordinate"),
        (DE, "crossed[rng.integers(d)] = True", "pass", "j_rand"),
        (DE, "np.delete(np.arange(n), i)", "np.arange(n)", "other than the target"),
        (DE, "F_z <= F[i]", "F_z >= F[i]", "selection"),
        (DE, "X[F.argmin()]", "F.min()", "one row of X"),
        (AGDE, "X[r1] - X[r2]", "X[r2] - X[r1]", "head minus tail"),
        (AGDE, "X[i], F[i] = z, fitness", "X[i] = z", "not F[i]"),
        (AGDE, "p_low = plain.adapt", "plain.adapt", "Step 8 has no effect"),
        (AGDE, "generations + 1", "generations", "evaluations, not"),
        (AGDE, "stream.between(0.1, 1)", "0.7", "steps 2 to 6"),
        (AGDE, "fitness <= F[i]", "fitness >= F[i]", "step 7"),
        (AGDE, "generations + 1", "13", "another problem"),
        (AGDE, "population(problem, n,", "population(problem, 50,", "number from n"),
        (AGDE, "    p_low = 0.5", "    p_low, problem = 0.5, TURBINE", "evaluates TURBINE"),
        (AGDE, "population(problem,", "population(TURBINE,", "evaluates TURBINE"),
        (AGDE, "return X", "X", "gives back None"),
        ("cases.fdc_agde", "F.max() - F", "F - F.min()", "another member as its guide"),
        (AGDE, "return X", "return X[F.argmin()]", "return the final X"),
        (SCORES, " * (C.sum(axis=1) > 1e-4)", "", "only for members that violate"),
        (SCORES, "F.max() - F", "F - F.min()", "upside down"),
        (SCORES, "X - X[b]", "X - X[F.argmin()]", "from member b"),
        (SCORES, " if gaps.max() > 0 else gaps", "", "divides by zero"),
        (VECTORS, "r2 = np.argmax", "r3 = np.argmax", "tail, r2, not the base"),
        (VECTORS, "C, r1)", "C, F.argmin())", "the new head"),
        (VECTORS, "np.cumsum(S) > stream.uniform() * S.sum()", "S", "by roulette"),
        (VECTORS, " * S.sum()", "", "look at the roulette"),
        (VECTORS, "[:3]", "[:5]", "three fittest"),
        (WHOLE, "F[i], C[i] = z, fitness, v", "F[i] = z, fitness", "not C[i]"),
        ("assembly.case7", "t % 2 == 1", "t % 2 == 0", "count generations"),
    ],
)
def test_a_spoilt_solution_is_told_what_is_wrong(name, old, new, says):
    told = verdict(name, old, new)
    assert told.startswith(WRONG)
    assert says in told


def test_the_capstone_makes_the_run_that_its_chapter_shows():
    X = solution(WHOLE)(TURBINE, 50, 59, plain.Stream(0))
    assert np.array_equal(X, plain.solve(TURBINE, "case3 pick=roulette", 3000, seed=0).X)


def test_the_checks_need_nothing_heavier_than_numpy():
    chapters = [
        "penalty",
        "evolution",
        "family",
        "constraints",
        "constraint_matrix",
        "scores",
        "cases",
    ]
    code = (
        f"import sys, {', '.join(f'fdc_book._exercises.{name}' for name in chapters)};"
        "print(*{'numba', 'scipy', 'pandas', 'matplotlib'} & {*sys.modules}, end='')"
    )
    assert subprocess.check_output([sys.executable, "-c", code]) == b""


@pytest.mark.parametrize(
    ("name", "nearly"),
    [
        (
            "comparison.effect_size",
            lambda a, b: (1 - np.sign(a[:, None] - b)).sum() / 2 / len(a) ** 2,
        ),
        (
            "penalty.fitness_function",
            lambda f, g, h, rho: f + rho * plain.violations(g[:2], h).sum(),
        ),
        ("distances.euclidean", lambda A, b: np.linalg.norm((A - A[b])[:, :3], axis=1)),
        (
            "discrepancies.total_violation",
            lambda g: np.inf if np.isnan(g[-1]) else g[g > 0].sum(),
        ),
        ("causes.near_misses", lambda runs: 25),
        ("comparison.first_without", lambda ranks, k: 1 if k else 2),
    ],
)
def test_a_nearly_right_answer_is_shown_an_input_on_which_it_fails(name, nearly):
    told = registered(name.partition(".")[0])[name].verdict(nearly)
    assert told.startswith(WRONG)
    assert re.search(r"With\n  \w+ = .*it gives .*, and should give", told, re.DOTALL)


def test_the_input_that_is_shown_can_be_typed_in_and_gives_both_values():
    spoilt = SCORES, "scale(F.max() - F)", "(F.max() - F) / F.max()"
    told = verdict(*spoilt)
    given = [np.array(literal_eval(value)) for value in re.findall(r"  \w+ = (.*)", told)]
    values = re.search(r"gives (.*), and should give (.*)\.", told).groups()
    assert np.allclose(solution(*spoilt)(*given), literal_eval(values[0]))
    assert np.allclose(solution(spoilt[0])(*given), literal_eval(values[1]))
