"""A user's function as the score of a rule."""

import functools
import gc
import threading
from dataclasses import replace

import numba
import numpy as np
import pytest
import samples

import fdc
from fdc import plain
from fdc._method import agde

WEIGHT = 1.0


def case_of(score, pick="roulette", **options):
    return fdc.Case([fdc.Rule("r2", score, 2)], pick=pick, population=12, **options)


def built_in(name, X, F, C, b):
    return plain.scores(X, F, C, name, b)


def spread(X, F, C, b):
    """Neither a sum nor a root here is long enough for Numba and NumPy to round differently."""
    return np.abs(X[:, 0] - X[b, 0]) + WEIGHT * (F.max() - F) / (F.max() - F.min()) + C[:, 0]


compiled_spread = numba.njit(spread)


def patchy(x, c):
    c[0] = 1.0 - x[0] * x[1]
    return np.nan if x[0] > 3 else x[0] + x[1]


PROBLEMS = [
    samples.problem(),
    samples.problem(penalty=None, upper=[1.5, 1.5]),
    samples.problem(patchy, penalty=None),
    fdc.get_problem("P1").replace(penalty=None),
]


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_function_with_a_built_in_scores_values_makes_its_run(problem):
    rng = np.random.default_rng(0)
    for seed in range(6):
        case = samples.any_case(rng).replace(weights=(1, 1, 1))
        rules = [replace(r, score=functools.partial(built_in, r.score)) for r in case.rules]
        wanted = fdc.solve(problem, case, 200, seed).x.tobytes()
        for solve in (fdc.solve, plain.solve):
            assert solve(problem, case.replace(rules=rules), 200, seed).x.tobytes() == wanted


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("pick", ["best", "roulette"])
def test_the_twins_agree_whether_or_not_the_score_is_compiled(problem, pick):
    def case(score):
        rules = [
            fdc.Rule("r2", score, 2),
            fdc.Rule("r3", score, 1, "fdb"),
            fdc.Rule("r1", "fc"),
        ]
        return fdc.Case(rules, pick=pick, population=12, weights=(1, 0.5, 2))

    wanted = plain.solve(problem, case(spread), 300, 1)
    for score in (spread, compiled_spread):
        last = list(fdc.generations(problem, case(score), 300, 1))[-1]
        assert last.X.tobytes() == wanted.X.tobytes()


@pytest.mark.skipif(numba.config.DISABLE_JIT, reason="nothing is compiled")
def test_a_compiled_score_needs_no_call_from_python(monkeypatch):
    monkeypatch.setattr(
        agde, "fill_from_python", lambda *_: pytest.fail("it left compiled code")
    )
    for problem in PROBLEMS:
        assert fdc.solve(problem, case_of(compiled_spread), 300).nfev == 300


def test_the_feasibility_rules_give_a_fitness_fit_for_arithmetic():
    f, C = [7.0, 3.0, 0.0, np.nan, 0.0, 5.0], np.array([[0], [0], [4], [0], [1], [0.0]])
    F = [plain.feasible_first(*pair) for pair in zip(f, C, strict=True)]
    seen = []

    def look(X, F, C, b):
        seen.append((X.ravel().tolist(), F.tolist(), b))
        return -F

    S = fdc.guide_scores(np.arange(6)[:, None], F, C, look, reference=5)
    assert seen == [([0, 1, 2, 4, 5], [-0.5, -1, 0, -0.375, -0.75], 4)]
    assert S.tolist() == [0.5, 1, 0, -np.inf, 0.375, 0.75]


def test_a_fallback_scores_the_feasible_members():
    X, F, C = [[0, 0], [3, 4], [0, 1]], [1, 3, 2], [[0], [2], [0]]
    S = fdc.guide_scores(X, F, C, lambda X, F, C, b: 10 * F, fallback="fdb")
    assert S.tolist() == [1, 30, 0.7]


def faulty(X, F, C, b):
    """Go wrong in the way that the number of variables selects, so as to compile only once."""
    S, fault = np.ones(len(F)), X.shape[1]
    if fault == 1:
        return S[1:]
    if fault < 7:
        S[3] = (np.nan, -1.0, np.inf, 1e308, 1.0)[fault - 2]
    if fault == 6:
        S[:] = -np.inf
    if fault == 7:
        X[0, 0] += 1
    if fault == 8:
        F -= F.min()
    if fault == 9:
        C[:] = -1.0
    if fault == 10:
        S[len(F)] = 0.0
    return S


FAULTS = ["length 12", "NaN", "negative", "infinite", "too large", "every member"]
FAULTS += ["wrote to X", "wrote to F", "wrote to C", "out of bounds"]


@pytest.mark.parametrize(
    ("solve", "score"),
    [(plain.solve, faulty), (fdc.solve, faulty), (fdc.solve, numba.njit(faulty))],
)
def test_a_faulty_score_is_named_with_its_fault(solve, score):
    for dim, words in enumerate(FAULTS, 1):
        problem = fdc.Problem(lambda x, c: c.fill(x[0]) or x[0], [1] * dim, [2] * dim, 1, 0, 1)
        with pytest.raises(
            (ValueError, IndexError), match=f"(?s)(?=.*faulty).*{words}"
        ) as error:
            solve(problem, case_of(score), 50)
        assert "kernel" not in str(getattr(error.value, "__notes__", ""))


@pytest.mark.parametrize(
    ("score", "words"),
    [
        (lambda X, F, C, b: None, "array of real numbers, not None"),
        (lambda X, F, C, b: 1.0, r"shape \(\)"),
        (lambda X, F, C, b: C, r"shape \(12, 1\)"),
    ],
)
def test_an_answer_of_the_wrong_kind_is_explained(score, words):
    for function in (score, numba.njit(score)):
        with pytest.raises((TypeError, ValueError), match=words):
            fdc.solve(samples.problem(), case_of(function), 50)


def test_the_best_pick_takes_negative_scores_and_minus_infinity():
    def second(X, F, C, b):
        return np.where(np.arange(len(F)) == b, -np.inf, -F)

    run = list(fdc.generations("P7", case_of(second, "best"), 120))[1:]
    assert all((now.guides != now.references).all() for now in run)
    assert run[-1].scores().argmax() == np.argsort(run[-1].F)[1]


def test_what_cannot_work_is_refused_before_a_run():
    with pytest.raises(
        TypeError, match=r"\(X, F, C, b\), but scores takes \(X, F, C, score, b"
    ):
        fdc.Rule("r2", plain.scores)
    with pytest.raises(ValueError, match="weights act only on built-in scores"):
        case_of(spread, weights=(1, 0, 0))


def test_a_function_never_passes_for_a_built_in_score():
    def fdb(X, F, C, b):
        return -F

    assert case_of(fdb).name.startswith("r2-own_fdb-2")
    twins = fdc.BestOf([case_of(lambda X, F, C, b: F * 0), case_of(lambda X, F, C, b: F * 0)])
    first, second = fdc.solve("P7", twins, 60).parts
    assert first.seed != second.seed


def test_a_run_keeps_its_score_alive():
    run = fdc.generations("P7", case_of(lambda X, F, C, b: F.max() - F), 60)
    next(run)
    gc.collect()
    assert list(run)[-1].nfev == 60


def test_minimize_takes_such_a_case():
    found = [
        fdc.minimize(
            lambda x: x @ x, [(-1, 1)] * 2, method=case_of(s), max_evals=200, rng=1
        ).fun
        for s in ("fdb", functools.partial(built_in, "fdb"))
    ]
    assert found[0] == found[1]


@pytest.mark.parametrize("score", [spread, compiled_spread])
def test_an_edit_to_a_score_makes_a_stored_study_run_again(
    score, tmp_path, monkeypatch, recwarn
):
    def study(score, **options):
        return fdc.run_study(
            "P7", case_of(score), 4, max_evals=200, progress=False, **options
        ).fun

    before = study(score, out=tmp_path, workers=2)
    assert before.equals(study(spread, workers=1))
    assert before.equals(study(score, out=tmp_path))
    assert len(list(tmp_path.glob("P7/*"))) == 1
    monkeypatch.setitem(globals(), "WEIGHT", 5.0)
    after = study(score, out=tmp_path)
    assert after.equals(study(spread))
    assert not after.equals(before)


def test_a_plain_python_score_is_kept_off_threads():
    threads = set()

    def noting(X, F, C, b):
        threads.add(threading.current_thread())
        return F.max() - F

    fdc.run_study(
        "P7", fdc.BestOf([case_of(noting)]), 4, max_evals=30, workers=2, progress=False
    )
    assert threads == {threading.current_thread()}
