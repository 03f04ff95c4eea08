"""Every student's homework is sound, and its key is right.

The keys are worked out again from the text that a student reads, by the library or by SciPy.
"""

import inspect
import itertools
import re

import numpy as np
import pytest
import scipy.optimize
import scipy.stats
from mock_class import COURSE, right_answers

from course import homework
from course.questions import Version, calculation, require, seed_for
from fdc import Case, Rule, plain

QUESTIONS = {q.name: q for sheet in homework.sets() for q in sheet.questions}
SEEDS = [seed_for(COURSE, f"s{number:07}", "homework") for number in range(2000)]


def of_kind(kind):
    return [pytest.param(q, id=q.name) for q in QUESTIONS.values() if q.kind == kind]


def numbers(version):
    return [float(x) for x in re.findall(r"-?[0-9]+\.?[0-9]*(?:e-[0-9]+)?", version.given)]


def test_each_set_has_each_kind_of_question():
    assert len(homework.sets()) >= 6
    for sheet in homework.sets():
        assert {q.kind for q in sheet.questions} == {"calculation", "function", "written"}


@pytest.mark.parametrize("question", of_kind("calculation"))
def test_no_calculation_is_trivial_tied_or_a_neighbours(question):
    versions = [question.version(seed) for seed in SEEDS]
    assert tuple(versions[0].values) == question.names
    assert all(f"`{name}`" in question.text(1) for name in question.names)
    results = np.array([list(version.values.values()) for version in versions])
    assert np.isfinite(results).all()
    for a, b in itertools.combinations([0, 1, *results.T], 2):
        assert not np.isclose(a, b, rtol=0.01, atol=0.02).any()
    copied = np.isclose(results[1:], results[:-1], rtol=0.005, atol=0.0101)
    assert not copied.all(axis=1).any()
    assert copied.mean() < 0.08


@pytest.mark.parametrize("question", of_kind("function") + of_kind("written"))
def test_neighbours_seldom_have_the_same_numbers(question):
    given = [question.version(seed).given for seed in SEEDS]
    assert np.mean([a == b for a, b in itertools.pairwise(given)]) < 0.002


@pytest.mark.filterwarnings("ignore:Mean of empty slice")
@pytest.mark.parametrize("question", of_kind("function"))
def test_a_neighbours_function_fails_and_so_does_a_constant(question):
    (name,), passes = question.names, 0
    for mine, theirs in itertools.pairwise(SEEDS[:7]):
        passes += question.mark(mine, {name: question.version(theirs).model.function})[0] > 0
    assert passes == 0
    version = question.version(SEEDS[0])
    example = version.model.function(*map(np.array, version.example.values()))
    assert question.mark(SEEDS[0], {name: lambda *_: example})[0] == 0
    assert question.blank.startswith(f"def {name}({', '.join(version.example)})")
    assert [*inspect.signature(version.model.function).parameters] == [*version.example]


@pytest.mark.parametrize("name", [sheet.name for sheet in homework.sets()])
def test_the_key_to_two_places_gets_full_marks_and_a_blank_none(name):
    answers, seed = right_answers(name, "a1"), seed_for(COURSE, "a1", name)
    for question in homework.load(name).questions:
        if question.kind != "written":
            for code, marks in [(answers[question.name], question.marks), (question.blank, 0)]:
                exec(code, names := {"np": np})
                assert question.mark(seed, names)[0] == marks


@pytest.mark.parametrize("question", of_kind("function"))
def test_a_functions_example_can_be_typed_as_it_is_shown(question):
    version = question.version(SEEDS[0])
    call, shown = re.findall("`(.*?)`", version.numbers())[-2:]
    result = eval(call, {"np": np, question.names[0]: version.model.function})
    assert result == pytest.approx(eval(shown, {"inf": np.inf}), rel=1e-5)


def test_a_students_numbers_never_change():
    """Homework that is out with a class is marked by drawing its numbers again."""
    assert (
        QUESTIONS["learn_the_step"].version(SEEDS[0]).given == "p = 1.8, c = 0.35 and k = 0.9."
    )


def test_a_question_that_cannot_be_drawn_is_named():
    @calculation("x")
    def hopeless(rng):
        require(rng.random() > 1)
        return Version("")

    with pytest.raises(ValueError, match="hopeless: .* `require`"):
        hopeless.version("seed")


def one_trial(c, a, b, *rest):
    target, head, tail, base = np.reshape(rest[:8], (4, 2))
    g = lambda x: c - a * x[0] - b * x[1]  # noqa: E731
    solved = scipy.optimize.minimize(
        lambda x: x @ x, [9, 9], constraints={"type": "ineq", "fun": lambda x: -g(x)}, tol=1e-10
    )
    z = np.where(np.arange(2) == rest[9], base + rest[8] * (head - tail), target)
    tie = scipy.optimize.brentq(lambda rho: z @ z + rho * g(z) - target @ target, 0, 1e4)
    return z @ z, g(z), tie, solved.multipliers[0]


def weigh_the_term(*table):
    rows = np.reshape(table, (4, 6))
    X, F, C = rows[:, 1:3], rows[:, 3], rows[:, 4:]
    fdb = plain.scores(X, F, C, "fdb", 0)
    term = plain.scores(X, F, C, "fdc", 0) - fdb
    w = np.linspace(0, 4, 40001)
    S = fdb + np.outer(w, term)
    first = np.flatnonzero(S.argmax(axis=1) != fdb.argmax())[0]
    return term[2], fdb.max(), w[first], S[first].max()


def feasible_guides(epoch, T, *table):
    _, normF, normD, normC = np.reshape(table, (4, 4)).T
    fc = normF + normC * [1, 0, 0, 1]
    chance = {k: S[1:3].sum() / S.sum() for k, S in [("fdc", fc + normD), ("fc", fc)]}
    case = Case([Rule("r1", "fdc"), Rule("r1", "fc")], epoch=int(epoch))
    turns = [plain.rule_in_turn(case, t).score for t in range(1, int(T) + 1)]
    expected = 4 * sum(chance[turn] for turn in turns)
    return 100 * chance["fdc"], 100 * chance["fc"], turns.count("fdc"), expected


def two_orders(best, *rest):
    f, V = np.reshape(rest[:22], (11, 2)).T
    fair = np.where(V > 0, 1000 + V, f)
    careless, fair_A12 = (
        scipy.stats.mannwhitneyu(x[5:], x[:5]).statistic / 30 for x in (f, fair)
    )
    wilson = scipy.stats.binomtest(int(rest[22]), int(rest[23])).proportion_ci(method="wilson")
    return careless, fair_A12, np.sort(fair[:5])[2] - best, 100 * wilson.low


def share_the_credit(n, bare, random, fdb, fdc, half, margin, r):
    term = (fdc - fdb) / n * 100
    runs = next(k for k in itertools.count(1) if term + half * (n / k) ** 0.5 <= margin)
    restarts = 100 * scipy.stats.binom.sf(0, r, bare / n)
    return np.interp(random, [bare, fdc], [0, 100]), term, restarts, runs


def another_road(a, b, mm2, p):
    def least(mm2):
        x = np.geomspace(1e-4, 1, 100_001)
        return (a * x + b * mm2 / 1e6 / x).min()

    return (
        least(mm2),
        least(mm2 - 100),
        100 / (mm2 * p / 100),
        least(mm2 + 0.5) - least(mm2 - 0.5),
    )


@pytest.mark.parametrize(
    "solve",
    [one_trial, weigh_the_term, feasible_guides, two_orders, share_the_credit, another_road],
)
def test_each_calculation_by_another_road(solve):
    for seed in SEEDS[:25]:
        version = QUESTIONS[solve.__name__].version(seed)
        given = numbers(version)
        if solve is one_trial:
            given.append(int("only x₂" in version.given))
        assert solve(*given) == pytest.approx(list(version.values.values()), rel=1e-3, abs=3e-4)


def learn_the_step(p, c, k):
    def next_mean(mean, s, won):
        wins = s[won]
        return (
            mean + c * (np.average(wins, weights=wins ** (p - 1)) - mean)
            if any(won)
            else k * mean
        )

    return next_mean


def rank_by_level(first, T, p):
    def epsilon_order(f, V, progress):
        level = first * (1 - progress / T) ** p if progress < T else 0
        return sorted(range(len(f)), key=lambda i: (0 if V[i] <= level else V[i], f[i]))

    return epsilon_order


def a_sharper_wheel(u, p):
    def chances(S):
        sound = [s for s in S if s > -np.inf]
        wheel = lambda s: s**p / sum(x**p for x in sound) if any(sound) else 1 / len(sound)  # noqa: E731
        return [u / len(sound) + (1 - u) * wheel(s) if s in sound else 0 for s in S]

    return chances


def a_fragile_gain(tolerance, k):
    def gain_without_best(A, B):
        rate = lambda row: 100 * sum(row <= tolerance) / len(row)  # noqa: E731
        gains = sorted((rate(a) - rate(b) for a, b in zip(A, B, strict=True)), reverse=True)
        return np.mean(gains[int(k) :])

    return gain_without_best


def terms_that_cancel(rho, w):
    def spread_left(f, C):
        F = f + rho * C.sum(axis=1)
        normF, fc = (plain.scores(C, F, C, score, F.argmin()) for score in ("fitness", "fc"))
        return (normF + w * (fc - normF)).std(ddof=1) / normF.std(ddof=1)

    return spread_left


def keep_the_accounts(m, t):
    def best_so_far(f, g, h):
        curve = [np.inf]
        for value, gs, hs in zip(f, g, h, strict=True):
            better = value < curve[-1] and all(gs <= -m) and all(abs(hs) <= t)
            curve.append(value if better else curve[-1])
        return curve[1:]

    return best_so_far


@pytest.mark.parametrize(
    "write",
    [
        learn_the_step,
        rank_by_level,
        a_sharper_wheel,
        a_fragile_gain,
        terms_that_cancel,
        keep_the_accounts,
    ],
)
def test_each_function_written_in_another_way(write):
    question = QUESTIONS[write.__name__]
    for seed in SEEDS[:4]:
        answer = write(*numbers(question.version(seed)))
        assert question.mark(seed, {answer.__name__: answer}) == (3, "✓ Right.")
