import math

import numba
import numpy as np
import plain
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import fdc

nan, inf = math.nan, math.inf


def constant(f, c, n_ineq, penalty=10.0):
    def kernel(x, out):
        out[:] = c
        return f

    return fdc.Problem(kernel, [0], [1], n_ineq, len(c) - n_ineq, penalty)


def test_violations_fitness_and_mv_by_hand():
    p = constant(1.0, [-1, 2e-9, 2, 1e-4, -0.5], n_ineq=3)
    assert p.violations([0]).tolist() == [0, 2e-9, 2, 0, 0.5]
    assert p.fitness([0]) == pytest.approx(26 + 2e-8, abs=1e-12)
    assert_allclose(p.mean_violation([[0], [1]]), 0.5)


@pytest.mark.parametrize("penalty", [10.0, 0.0, None])
@pytest.mark.parametrize(("f", "c"), [(nan, 0), (inf, 0), (-inf, 0), (0, nan), (0, inf)])
def test_nan_and_infinity_lose_and_never_succeed(f, c, penalty):
    p = constant(f, [c], 1, penalty)
    assert p.fitness([0]) == inf
    r = fdc.solve(p, max_evals=200)
    assert (r.success, r.feasible, r.best_feasible, r.nfev) == (False, False, inf, 200)
    assert "NaN" in r.message


def test_without_a_penalty_feasible_points_come_first():
    ranked = [(-1e9, 0), (1e300, 0), (0, 1e-30), (-1e9, 1e-29), (0, 1e100), (-5, inf)]
    fitness = [constant(f, [c], 1, None).fitness([0]) for f, c in ranked]
    assert fitness == sorted(set(fitness))


@pytest.mark.parametrize("method", [*fdc.METHODS, plain.random_search])
@pytest.mark.parametrize("budget", [1, 6, 49, 777])
def test_the_result_is_the_best_of_exactly_what_was_evaluated(method, budget):
    p = fdc.get_problem("P8").replace(best_known=3.0)
    spy, points = plain.recorded(p)
    r = fdc.solve(spy, method, budget, seed=2)
    X = np.array(points)
    assert len(X) == r.nfev - r.nan_trials
    assert r.nfev == budget or (method == "fdc-hybrid" and r.nfev < budget)
    assert ((p.lower <= X) & (p.upper >= X)).all()
    f = np.where(p.violations(X).any(axis=1), inf, p.evaluate(X)[0])
    assert r.best_feasible == f.min()
    assert r.evals_to_feasible == min(np.flatnonzero(f < inf) + 1, default=inf)
    assert r.evals_to_success == min(np.flatnonzero(f <= 3) + 1, default=inf)
    assert (r.fun, r.fitness) == (p.evaluate(r.x)[0], p.fitness(r.x))
    assert r.violation == p.mean_violation(r.x)
    assert r.success == r.feasible == (r.violation == 0)
    assert r.history["nfev"][-1] == r.nfev
    spent = r.history["nfev"].astype(int)
    assert_array_equal(r.history["best_feasible"], np.minimum.accumulate(f)[spent - 1])
    if method != "fdc-hybrid":
        best = np.minimum.accumulate(p.fitness(X))
        assert_array_equal(r.history["fitness"], best[spent - 1])
    assert_array_equal(fdc.solve(p, method, budget, seed=2).x, r.x)  # compiled equals Python


@pytest.mark.parametrize("method", ["agde", "case5", "case7", "fdc-agde"])
def test_a_known_optimum(method):
    r = fdc.solve(plain.problem(), method)
    assert_allclose(r.x, [1, 1], atol=1e-2)
    assert r.best_feasible == pytest.approx(2, abs=1e-5)


def test_too_small_a_penalty_is_not_a_success():
    r = fdc.solve(plain.problem(penalty=0.1), max_evals=5000)
    assert not r.success
    assert "g[0] by 1" in r.message
    assert plain.problem().evaluate(r.x_feasible)[0] == r.best_feasible >= 2


@pytest.mark.parametrize("method", [*fdc.CASES, "fdc-agde"])
def test_a_collapsed_box_and_no_constraints(method):
    r = fdc.solve(fdc.Problem(lambda x, c: x[0], [2], [2]), method, 500)
    assert (r.x.tolist(), r.fun, r.violation, r.success) == ([2], 2, 0, True)


def test_fdc_agde_is_the_best_of_the_seven_cases():
    r = fdc.solve("P7", "fdc-agde", 7003, seed=5)
    alone = [fdc.solve("P7", p.method, p.nfev, p.seed) for p in r.parts]
    assert [a.method for a in alone] == [f"case{k}" for k in range(1, 8)]
    assert [a.nfev for a in alone] == [1001] * 3 + [1000] * 4
    assert len({a.seed for a in alone}) == 7
    assert r.fitness == min(a.fitness for a in alone)


def test_a_seed_fixes_the_run_and_global_state_is_left_alone():
    state = np.random.get_state()[1].copy()  # noqa: NPY002
    first, other, again = (fdc.solve("P7", max_evals=500, seed=s).fun for s in (1, 2, 1))
    assert first == again != other
    assert_array_equal(np.random.get_state()[1], state)  # noqa: NPY002
    fresh = fdc.solve("P7", max_evals=500, seed=None)
    assert fdc.solve("P7", max_evals=500, seed=fresh.seed).fun == fresh.fun


def test_a_starting_point_is_evaluated_first():
    assert fdc.solve(plain.problem(), max_evals=1, x0=[1, 1]).fun == 2


def test_an_optimiser_cannot_cheat():
    def greedy(objective, rng):
        while True:
            try:
                objective([[1, nan], [3, 3]])
            except Exception:
                continue

    spy, points = plain.recorded(plain.problem())
    r = fdc.solve(spy, greedy, 9)
    assert (r.nfev, r.nan_trials, len(points), r.fun) == (9, 5, 4, 6)
    with pytest.raises(ValueError, match="outside the box"):
        fdc.solve(spy, lambda objective, rng: objective([-1, 1]))
    assert not fdc.solve(spy, lambda objective, rng: (0, 0)).success


def vandal(x, c):
    f = plain.compiled_hyperbola(x, c)
    x[:] = 0.0
    return f


def failing(x, c):
    raise KeyError("the reader's own")


@pytest.mark.parametrize("wrap", [lambda kernel: kernel, numba.njit])
def test_a_kernel_that_misbehaves(wrap):
    honest = fdc.solve(plain.problem(), max_evals=500)
    assert_array_equal(fdc.solve(plain.problem(wrap(vandal)), max_evals=500).x, honest.x)
    with pytest.raises(KeyError, match="the reader's own"):
        fdc.solve(plain.problem(wrap(failing)))
    too_few = plain.problem(wrap(plain.hyperbola), n_ineq=0)
    for use in (fdc.solve, lambda p: p.evaluate([1, 1])):
        with pytest.raises(IndexError, match=r"n_ineq \+ n_eq"):
            use(too_few)
    assert "never set" in fdc.solve(too_few.replace(n_ineq=2), max_evals=99).message


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: fdc.solve("P77"), "Did you mean 'P7'"),
        (lambda: fdc.solve("P7", "fdc_agde"), "Did you mean 'fdc-agde'"),
        (lambda: fdc.solve("P7", fdc.Rule("r1", "fc")), "fdc.Case"),
        (lambda: fdc.solve("P7", seed=-1), "seed"),
        (lambda: fdc.solve("P7", x0=[0, 1, 3]), r"x0\[0\] = 0.0 is outside"),
        *[
            (lambda budget=budget: fdc.solve("P7", max_evals=budget), "positive whole number")
            for budget in (0, -5, 2.5, nan, inf, "9", True)
        ],
        (lambda: plain.problem(lower=[0, 6]), r"x\[1\] are reversed"),
        (lambda: plain.problem(upper=[inf, 5]), r"x\[0\] are infinite"),
        (lambda: plain.problem(lower=[nan, 0]), "contain NaN"),
        (lambda: plain.problem(lower=[0]), "shapes"),
        (lambda: plain.problem(lower=["a", 0]), "real numbers"),
        (lambda: plain.problem(penalty=-1), "penalty"),
        (lambda: plain.problem(n_eq=-1), "n_eq"),
        (lambda: plain.problem(n_eq=10**9), "limits"),
        (lambda: plain.problem(kernel=3), "kernel must be a function"),
        (lambda: plain.problem().evaluate([1, 2, 3]), r"shape \(2,\)"),
        (lambda: fdc.solve(plain.problem(lambda x, c: None)), "one real number"),
        (lambda: fdc.solve(plain.problem(lambda x, c: x)), "one real number"),
        (lambda: fdc.solve(plain.problem(numba.njit(lambda x: x[0]))), r"kernel\(x, c\)"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises((ValueError, TypeError), match=words):
        call()


def test_a_budget_may_be_a_whole_float():
    assert fdc.solve("P7", max_evals=1e3).nfev == 1000


@numba.njit("float64(float64[:], float64[:])")
def declared(x, c):
    return plain.compiled_hyperbola(x, c)


@numba.njit
def recursive(x, c, depth=2):
    if depth == 0:
        return declared(x, c)
    return recursive(x, c, depth - 1)


@pytest.mark.parametrize(
    "kernel", [declared, recursive, (lambda f: numba.njit(lambda x, c: f(x, c)))(declared)]
)
def test_the_functions_that_a_kernel_calls_are_checked_too(kernel):
    assert plain.problem(kernel).fitness([1, 0.5]) == 51.5
    with pytest.raises(IndexError, match=r"n_ineq \+ n_eq"):
        fdc.solve(plain.problem(kernel, n_ineq=0))
