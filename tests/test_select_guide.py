import subprocess
import sys

import numpy as np
import pytest
from scipy import stats

import fdc
from fdc import plain
from fdc._method import scores
from fdc._method.population import new_population, set_members
from fdc._utils.stream import new_stream

# From member 0, normD is 0, 0.5, 1 and 0.1, and normC is 0, 0.4, 1 and 0. With a penalty of 1,
# the fitness is 1, 2, 5 and 3. With none, normF is 1, 5/14, 0 and 1/2.
X = np.array([[0.0, 0], [3, 4], [6, 8], [0, 1]])
f = np.array([1.0, 0, -2, 3])
g = np.array([[-5.0], [0], [4], [-1]])
h = np.array([[0.0], [-2], [3], [5e-5]])
PICKS = ["best", "roulette", "uniform"]


@pytest.mark.parametrize(
    ("options", "S"),
    [
        ({}, [1, 5 / 14 + 0.9, 2, 0.6]),
        ({"penalty": 1}, [1, 1.65, 2, 0.6]),
        ({"penalty": 1, "score": "fitness"}, [1, 0.75, 0, 0.5]),
        ({"penalty": 1, "score": "fdb"}, [1, 1.25, 1, 0.6]),
        ({"penalty": 1, "score": "fc"}, [1, 1.15, 1, 0.5]),
        ({"penalty": 1, "weights": (1, 10, 0)}, [1, 5.75, 10, 1.5]),
        ({"penalty": 1, "weights": (1, 10, 0), "fallback": "fitness"}, [1, 5.75, 10, 0.5]),
        (
            {"penalty": 1, "weights": (1, 20, 1), "score": "fc", "fallback": "fdb"},
            [1, 1.15, 1, 2.5],
        ),
        ({"penalty": 1, "score": "fc", "reference": 2}, [1, 0.75 + 17**0.5 / 5, 0, 0.5]),
        ({"score": "fitness", "eq_tol": 2}, [5 / 6, 1, 0, 0.5]),
    ],
)
def test_guides_follow_scores_worked_by_hand(options, S):
    assert fdc.select_guide(X, f, g, h, pick="best", **options) == np.argmax(S)
    counts = np.bincount(fdc.select_guide(X, f, g, h, size=4000, rng=0, **options), minlength=4)
    chances = np.array(S) / sum(S)
    assert not counts[chances == 0].any()
    assert stats.chisquare(counts[chances > 0], 4000 * chances[chances > 0]).pvalue > 0.001


@pytest.mark.parametrize("seed", range(120))
def test_it_draws_the_compiled_guides(seed):
    rng = np.random.default_rng(seed)
    n, dim, p, q = rng.integers(2, 30), rng.integers(1, 9), *rng.integers(0, 7, 2).tolist()
    rows = rng.normal(size=(n, dim + 1 + p + q)).round(rng.choice([0, 9]))  # 0 makes ties
    rows[:, dim + 1 + p :] *= rng.random((n, 1)) < 0.5
    rows[:, dim + 1 : dim + 1 + p] -= 1
    X, f, g, h = np.split(rows, [dim, dim + 1, dim + 1 + p], axis=1)
    f[1:][rng.random(n - 1) < 0.1] = np.nan
    score, pick = str(rng.choice(list(scores.SCORES))), PICKS[seed % 3]
    fallback, penalty = rng.choice([None, "fitness", "fdb"]), rng.choice([None, 3.0])
    weights = [(1.0, 1.0, 1.0), tuple(rng.random(3)), (0.0, 0.0, 1.0)][rng.integers(3)]

    def kernel(x, c):
        c[:] = rows[int(x[0]), dim + 1 :]
        return f[int(x[0]), 0]

    problem, members = (
        fdc.Problem(kernel, [0], [n], p, q, penalty=penalty),
        np.arange(n)[:, None],
    )
    room = n + seed % 2  # an optimiser's population may have shrunk
    population, sheet = new_population(room, dim, p + q), scores.new_sheet(room)
    set_members(population, X.copy(), problem.fitness(members), problem.violations(members))
    codes = scores.SCORES[score], population.order[0], sheet, scores.FALLBACKS[fallback]
    scores.fill_scores(population, *codes, weights)
    stream, S = new_stream(np.random.default_rng(seed)), sheet[scores.SCORE]
    compiled = [scores.pick_guide(population, S, scores.PICKS[pick], stream) for _ in range(20)]

    if room > n:  # a spare row is like a member that failed
        X, f, g, h = (np.vstack([A, np.full_like(A[:1], np.nan)]) for A in (X, f, g, h))
    options = {"score": score, "fallback": fallback, "weights": weights, "penalty": penalty}
    assert (
        fdc.select_guide(X, f, g, h, pick=pick, size=20, rng=seed, **options).tolist()
        == compiled
    )


@pytest.mark.parametrize("pick", PICKS)
@pytest.mark.parametrize("penalty", [None, 1])
@pytest.mark.parametrize("fallback", [None, "fitness"])
def test_a_function_with_fdcs_values_draws_its_guides(pick, penalty, fallback):
    def mine(X, F, C, b):
        return plain.scores(X, F, C, "fdc", b)

    options = {"pick": pick, "penalty": penalty, "fallback": fallback, "size": 200, "rng": 0}
    for objective in (f, [np.nan, *f[1:]]):
        wanted = fdc.select_guide(X, objective, g, h, reference=3, **options)
        found = fdc.select_guide(X, objective, g, h, reference=3, score=mine, **options)
        assert found.tolist() == wanted.tolist()


@pytest.mark.parametrize("factor", [1e-320, 1e-200, 1e-70, 1e100, 1e170, 2e307])
def test_the_units_do_not_matter_however_extreme(factor):
    def guides(X, f, g, score):
        return fdc.select_guide(X, f, g, score=score, size=300, rng=0).tolist()

    assert guides(X * factor, f, g, "fdc") == guides(X, f, g, "fdc")
    for constraints in (None, g, [[4, 5], [2, 1], [5, 5], [0, 1]], [0, 3, 1, -1]):
        scaled = None if constraints is None else np.multiply(constraints, factor)
        assert guides(X, f * factor, scaled, "fdb") == guides(X, f, constraints, "fdb")


def test_the_least_violation_is_still_one_beside_the_greatest():
    g = [1e-300, 0, 1e300, 0]
    assert fdc.select_guide(X, [0, 2, 0, 1], g, score="fitness", pick="best") == 3


@pytest.mark.parametrize("listed", [False, True])
@pytest.mark.parametrize("where", range(4))
def test_a_masked_member_is_never_chosen(where, listed):
    given = [np.ma.array(A) for A in (X, f, g, h)]
    given[where][0] = np.ma.masked
    given = map(list, given) if listed else given
    assert set(fdc.select_guide(*given, pick="uniform", size=60, rng=0)) == {1, 2, 3}


def test_it_chooses_the_guide_of_a_run():
    problem = fdc.get_problem("P8").replace(penalty=None)
    run = list(fdc.generations(problem, "r1-fdc-1-fitness weights=2,1,0.5", max_evals=1000))
    for now, after in zip(run, run[1:], strict=False):
        options = {"pick": "best", "fallback": "fitness", "weights": (2, 1, 0.5)}
        assert fdc.select_guide(now.X, *problem.evaluate(now.X), **options) == after.guides[0]


@pytest.mark.parametrize("violation", [1e-30, 1, 1e30])
def test_with_no_penalty_the_cheapest_feasible_member_is_the_fittest(violation):
    g = [violation, 0, 0, 1]
    assert fdc.select_guide(X, [-5, 1000, 1, -5], g, score="fitness", pick="best") == 2


def test_vectors_columns_and_lists_are_alike_and_are_left_alone():
    wanted, given = fdc.select_guide(X, f, g, size=50, rng=1), [X.copy(), f.copy(), g.copy()]
    for array in given:
        array.flags.writeable = False
    for arguments in [
        given,
        (X.tolist(), f[:, None], g[:, 0], []),
        (X.astype(int), f.tolist(), g, np.empty((4, 0))),
    ]:
        assert (fdc.select_guide(*arguments, size=50, rng=1) == wanted).all()


def test_size_sets_the_shape():
    assert type(fdc.select_guide(X, f)) is int
    for size in (0, 1, 7, (3, 2)):
        guides = fdc.select_guide(X, f, size=size)
        assert (guides.shape, guides.dtype) == (np.empty(size).shape, np.int64)


def test_a_generator_moves_on_and_a_seed_does_not():
    one, other = np.random.default_rng(1), np.random.default_rng(1)
    drawn = [fdc.select_guide(X, f, rng=one) for _ in range(40)]
    assert drawn == [fdc.select_guide(X, f, rng=other) for _ in range(40)]
    assert set(drawn) == {0, 1, 2, 3}
    assert len({fdc.select_guide(X, f, rng=1) for _ in range(20)}) == 1


@pytest.mark.parametrize("penalty", [None, 0, 1])
@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
@pytest.mark.parametrize("where", range(4))
def test_a_member_that_is_not_finite_is_never_chosen_and_spoils_nothing(where, bad, penalty):
    spoilt = [np.concatenate([A[:1] - 100, A]) for A in (X, f, g, h)]
    spoilt[where][0] = bad
    options = {"penalty": penalty, "size": 100, "rng": 0}
    guides = fdc.select_guide(*spoilt, **options)
    if (where, bad) == (2, -np.inf):  # that is no violation
        assert 0 in fdc.select_guide(*spoilt, pick="uniform", **options)
    else:
        assert (guides - 1 == fdc.select_guide(X, f, g, h, **options)).all()
        assert 0 not in fdc.select_guide(*spoilt, pick="uniform", **options)


@pytest.mark.parametrize("pick", PICKS)
def test_a_lone_member_is_the_guide_and_equals_are_drawn_alike(pick):
    assert fdc.select_guide([[1, 2]], [3], [[4]], pick=pick) == 0
    for positions in (X, 0 * X):
        guides = fdc.select_guide(positions, np.ones(4), pick=pick, size=1000, rng=0)
        assert stats.chisquare(np.bincount(guides, minlength=4)).pvalue > 0.001


def test_roulette_draws_alike_when_every_score_is_zero():
    guides = fdc.select_guide(X, f, weights=(0, 0, 1), size=1000, rng=0)
    assert stats.chisquare(np.bincount(guides, minlength=4)).pvalue > 0.001


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"X": X[:, 0]}, "X must have a row for each member"),
        ({"X": np.empty((0, 2))}, "X must have a row for each member"),
        ({"X": [[1, 2], [3]]}, "X must be a regular array"),
        ({"f": f[:3]}, "f must have a row for each of the 4"),
        ({"f": 1.0}, "f must have a row"),
        ({"f": None}, "one objective value"),
        ({"f": X}, "one objective value for each member, not 2"),
        ({"f": f * 1j}, "real numbers"),
        ({"f": f * np.nan}, "no member can be a guide"),
        ({"g": g.T}, "g must have a row .* transposing"),
        ({"h": h[None]}, "h must have a row"),
        ({"g": g <= 0}, "g holds True or False"),
        ({"h": [[0.5, True]] * 4}, "h holds True or False"),
        ({"f": [10**400, 1, 2, 3]}, "f must be .* too large"),
        ({"penalty": 10**400}, "penalty must be finite"),
        ({"score": lambda X, F, C, b: F}, "negative score"),
        ({"score": lambda X, F, C, b: -F, "weights": (1, 0, 0)}, "only on built-in scores"),
        ({"score": "fcd"}, "unknown score"),
        ({"fallback": "fdc"}, "unknown fallback"),
        ({"pick": "greedy"}, "unknown pick"),
        ({"weights": (1, 1)}, "three numbers"),
        ({"weights": 1}, "three numbers"),
        ({"weights": (1, -1, 1)}, "weights must be from 0"),
        ({"weights": (1, np.nan, 1)}, "weights must be from 0"),
        ({"weights": (1, 1e308, 1e308)}, "weights must be from 0"),
        ({"weights": (0, 0, 0)}, "not all 0"),
        ({"penalty": -1}, "penalty must be finite and at least 0"),
        ({"eq_tol": np.nan}, "eq_tol must be finite"),
        ({"reference": 4}, "from 0 to 3"),
        ({"reference": -1}, "reference must be a whole number"),
        ({"reference": 0, "f": [np.nan, 1, 2, 3]}, "row 0, holds NaN"),
        ({"size": -1}, "size must be a whole number"),
        ({"rng": -1}, "seed must be"),
    ],
)
def test_bad_arguments_are_named(changes, words):
    with pytest.raises(ValueError, match=words):
        fdc.select_guide(**{"X": X, "f": f, "g": g, "h": h} | changes)


def test_it_needs_nothing_heavier_than_numpy():
    code = (
        "import sys, fdc; fdc.select_guide([[0], [1]], [1, 2], [0, 1]);"
        "print(*{'numba', 'scipy', 'pandas', 'matplotlib'} & {*sys.modules}, end='')"
    )
    assert subprocess.check_output([sys.executable, "-c", code]) == b""
