"""The SciPy adapter, against SciPy itself."""

import copy

import numpy as np
import pytest
from samples import counted
from scipy.optimize import (
    Bounds,
    LinearConstraint,
    NonlinearConstraint,
    differential_evolution,
    minimize,
)

import fdc
from fdc.adapters.scipy import as_method, guided, to_scipy

BOX = [(0, 10), (0, 10)]
AREA = NonlinearConstraint(lambda x: x[0] * x[1], 6, np.inf)
MODES = [
    {},
    {"updating": "deferred"},
    {"updating": "deferred", "vectorized": True},
    {"integrality": [False, False, True]},
]


def cost(x):
    return 2 * x[0] + 3 * x[1]


@pytest.mark.parametrize("guide", [None, {"score": "fdc"}])
@pytest.mark.parametrize("eq_tol", [1e-4, 0.5])  # a population that is infeasible, and mixed
@pytest.mark.parametrize("mode", MODES)
def test_each_point_is_charged_once_and_the_seed_repeats_the_run(guide, eq_tol, mode):
    problem, seen = counted(eq_tol=eq_tol)
    method = as_method(guide, popsize=5, **mode)
    assert fdc.solve(problem, method, 113, seed=1).nfev == len(seen) == len(set(seen)) == 113
    fdc.solve(problem, method, 113, seed=1), fdc.solve(problem, method, 113, seed=2)
    assert seen[:113] == seen[113:226] != seen[226:]


@pytest.mark.parametrize("solver", ["SLSQP", "COBYLA"])
def test_a_local_solver_is_charged_once_and_meets_the_equality(solver):
    problem, seen = counted()

    def local(objective, rng):
        fun, bounds, constraints = to_scipy(objective)
        minimize(fun, [3, 3, 0], method=solver, bounds=bounds, constraints=constraints)

    result = fdc.solve(problem, local, 1000)
    assert result.nfev == len(seen) == len(set(seen)) < 1000
    assert result.x[:2] == pytest.approx([2**0.5, 0.5**0.5], abs=1e-2)


def test_a_run_ends_when_it_has_no_new_point_to_try():
    def never_feasible(x, c):
        c[0] = 1.0
        return 0.0

    problem = fdc.Problem(never_feasible, [0], [3], n_ineq=1)
    assert fdc.solve(problem, as_method(integrality=[True]), 10**6).nfev == 4


def test_a_problem_with_no_constraints_is_solved():
    bowl = fdc.Problem(lambda x, c: float(x @ x), [-1, -1], [1, 1])
    assert fdc.solve(bowl, as_method({}, mutation=0.5), 900).fun < 1e-4


def test_guides_cost_no_evaluation():
    """Every member is feasible here, so SciPy asks as much of any strategy."""

    def count(make_arguments):
        calls = []
        func = lambda x: calls.append("f") or cost(x)  # noqa: E731
        loose = NonlinearConstraint(lambda x: calls.append("g") or x[0], -1, 11)
        arguments = make_arguments(func, loose)
        r = differential_evolution(**arguments, bounds=BOX, maxiter=3, polish=False, rng=1)
        return r.nfev, calls.count("f"), calls.count("g")

    ours = count(guided)
    assert ours == count(lambda func, loose: {"func": func, "constraints": loose})
    assert ours[0] == ours[1] == 120


def test_the_base_is_the_guide_worked_by_hand_though_scipy_never_saw_its_objective():
    X = np.array([[0.0, 0], [3, 4], [0, 1], [1, 0], [1, 1]])
    limit = NonlinearConstraint(lambda x: x[0], -np.inf, 2)
    for score, row in [("fdc", 1), ("fitness", 0)]:
        arguments = guided(cost, limit, mutation=0, recombination=1, score=score, pick="best")
        for x in X:
            if arguments["constraints"][0].fun(x) <= 2:
                arguments["func"](x)
        trial = arguments["strategy"](0, X, rng=np.random.default_rng(0))
        assert trial.tolist() == X[row].tolist()


@pytest.mark.parametrize("seed", [{"rng": 1}, {"seed": np.random.RandomState(1)}])  # noqa: NPY002
def test_every_kind_of_constraint_is_met(seed):
    constraints = [AREA, LinearConstraint([[1, -1]], -np.inf, 0), Bounds([0, 0], [9, 9])]
    arguments = guided(lambda x, k: k * cost(x), constraints)
    r = differential_evolution(**arguments, bounds=BOX, args=(2,), polish=False, **seed)
    assert r.fun == pytest.approx(10 * 6**0.5, rel=1e-2)


@pytest.mark.filterwarnings("ignore:delta_grad")
def test_scipys_polish_works_through_the_wrappers():
    r = differential_evolution(**guided(cost, AREA), bounds=BOX, rng=1)
    assert r.x == pytest.approx([3, 2], abs=1e-2)


@pytest.mark.parametrize("failure", [np.inf, np.nan])
def test_guides_carry_on_while_every_member_fails(failure):
    def model(x):
        return cost(x) if x[0] > 5.2 else np.inf

    limit = NonlinearConstraint(lambda x: 0.0 if x[0] > 3 else failure, -1, 1)
    start = np.random.default_rng(0).uniform(0, 5, (20, 2))
    options = {"init": start, "polish": False, "tol": 1e-4, "rng": 0}
    r = differential_evolution(**guided(model, limit), bounds=BOX, **options)
    assert r.fun == pytest.approx(10.4, abs=0.01)


def test_a_function_with_fdcs_values_makes_its_run():
    def mine(X, F, C, b):
        return fdc.guide_scores(X, F, C, "fdc", b)

    found = [
        fdc.solve("P7", as_method({"score": s}), 300).fun for s in ("fdc", mine, "fitness")
    ]
    assert found[0] == found[1] != found[2]


def test_a_start_may_lie_on_any_bound():
    rng = np.random.default_rng(0)
    lower = rng.normal(size=200) * 10.0 ** rng.integers(-3, 6, 200)
    problem = fdc.Problem(lambda x, c: 0.0, lower, lower + rng.random(200).round(1))
    for x0 in (problem.lower, problem.upper):
        assert fdc.solve(problem, as_method(popsize=1), 1, x0=x0).x == pytest.approx(x0)


def elsewhere(func, points):
    return map(copy.deepcopy(func), points)


@pytest.mark.parametrize(
    ("call", "says"),
    [
        (lambda: guided(cost, penalty=10), "infeasible member"),
        (lambda: guided(cost, pick="worst"), "worst"),
        (lambda: guided(cost, mutation=(1, 1, 1)), "pair"),
        (lambda: guided(cost, mutation=2), "below 2"),
        (lambda: guided(cost, recombination=7), "from 0 to 1"),
        (lambda: as_method(recombination=7), "from 0 to 1"),
        (lambda: guided(cost, [{"type": "ineq"}]), "NonlinearConstraint"),
        (lambda: to_scipy("P7"), "Objective"),
        (lambda: as_method(rng=1), "the study decides"),
        (lambda: as_method("fdc"), "dictionary"),
        (lambda: as_method({"score": "fcd"}), "fcd"),
        (lambda: as_method({}, strategy="rand1bin"), "its own strategy"),
        (
            lambda: differential_evolution(
                **guided(cost), bounds=BOX, updating="deferred", workers=elsewhere
            ),
            "leave workers at 1",
        ),
    ],
)
def test_bad_input_is_refused(call, says):
    with pytest.raises((TypeError, ValueError), match=says):
        call()
