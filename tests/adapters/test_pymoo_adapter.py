"""The pymoo adapter, against pymoo itself."""

import pkgutil
import subprocess
import sys
import warnings

import numpy as np
import pytest
from pymoo.algorithms.soo.nonconvex.de import DE
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.algorithms.soo.nonconvex.pso import PSO
from pymoo.constraints.as_penalty import ConstraintsAsPenalty
from pymoo.core.evaluator import Evaluator
from pymoo.core.mutation import Mutation
from pymoo.core.population import Population
from pymoo.core.problem import ElementwiseProblem
from pymoo.core.variable import Binary, Choice, Integer, Real
from pymoo.operators.crossover.sbx import SBX
from pymoo.operators.mutation.pm import PM
from pymoo.optimize import minimize
from pymoo.problems import get_problem
from pymoo.termination.default import DefaultSingleObjectiveTermination
from samples import counted

import fdc
from fdc.adapters.pymoo import GuideSelection, as_method, from_pymoo, to_pymoo

ALGORITHMS = {
    "GA": lambda: GA(pop_size=20),
    "guided GA": lambda: GA(pop_size=20, selection=GuideSelection()),
    "GA with history": lambda: GA(pop_size=20, save_history=True),
    "DE": lambda: DE(pop_size=20),
    "PSO": lambda: PSO(pop_size=20),
}


def evaluated(problem, X):
    return Evaluator().eval(problem, Population.new(X=np.array(X, float)))


@pytest.mark.parametrize("name", ALGORITHMS)
def test_each_point_is_charged_once_and_the_seed_repeats_the_run(name):
    problem, seen = counted()
    method = as_method(ALGORITHMS[name]())
    assert fdc.solve(problem, method, 113, seed=1).nfev == len(seen) == 113  # mid-generation
    fdc.solve(problem, method, 113, seed=1), fdc.solve(problem, method, 113, seed=2)
    assert seen[:113] == seen[113:226] != seen[226:]


def test_the_charge_is_pymoos_own_count_even_through_a_copy_of_the_problem():
    (problem, seen), counts = counted(), []

    def optimiser(objective, rng):
        wrapped = ConstraintsAsPenalty(to_pymoo(objective), penalty=10.0)
        result = minimize(wrapped, GA(pop_size=10), ("n_gen", 4), seed=1)
        counts.append(result.algorithm.evaluator.n_eval)

    assert fdc.solve(problem, optimiser, 1000).nfev == len(set(seen)) == counts[0] == 40


def test_a_run_that_ends_early_is_charged_only_for_what_it_evaluated():
    own_stop = as_method(GA(pop_size=10), ("n_gen", 3))
    only_duplicates = as_method(GA(pop_size=10, crossover=SBX(prob=0.0), mutation=PM(prob=0.0)))
    problem, seen = counted()
    assert fdc.solve(problem, own_stop, 1000).nfev == len(seen) == 30
    with pytest.warns(UserWarning, match="stopped by itself"):
        assert fdc.solve(problem, only_duplicates, 1000).nfev == len(seen) - 30 == 10


@pytest.mark.parametrize("rule", [("n_gen", 3), DefaultSingleObjectiveTermination(n_max_gen=3)])
def test_a_rule_that_the_algorithm_holds_is_used(rule):
    with pytest.warns(UserWarning, match="stopped by itself"):
        assert fdc.solve("P7", as_method(PSO(pop_size=10, termination=rule)), 500).nfev == 30


@pytest.mark.parametrize(
    "name",
    "brkga:BRKGA cmaes:CMAES cmaes:SimpleCMAES cmaes:BIPOPCMAES de:DE direct:DIRECT es:ES "  # noqa: SIM905
    "g3pcx:G3PCX ga:GA ga_niching:NicheGA isres:ISRES nelder:NelderMead nrbo:NRBO "
    "pattern:PatternSearch pso:PSO pso_ep:EPPSO random_search:RandomSearch sres:SRES".split(),
)
def test_each_algorithm_spends_its_budget_and_repeats_or_the_user_is_told(name):
    sizes = {"n_elites": 5, "n_offsprings": 10, "n_mutants": 5} if "BRKGA" in name else {}
    if name.endswith((":ES", "RES")):
        sizes = {"n_offsprings": 40}
    algorithm = pkgutil.resolve_name(f"pymoo.algorithms.soo.nonconvex.{name}")(**sizes)
    problem, seen = counted()
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        method = as_method(algorithm)
        spent = [fdc.solve(problem, method, 220, seed=1).nfev for _ in range(2)]
    told = " ".join(str(warning.message) for warning in said)
    assert (min(spent) < 220) == ("stopped by itself" in told) == (name == "cmaes:CMAES")
    assert (seen[: spent[0]] != seen[spent[0] :]) == ("will not repeat" in told)


class Jitter(Mutation):
    def _do(self, problem, X, **kwargs):
        return np.clip(X + np.random.normal(size=X.shape), problem.xl, problem.xu)  # noqa: NPY002


def test_an_operator_that_uses_numpys_global_generator_repeats_and_leaves_it_alone():
    before, (problem, seen) = np.random.get_state()[1].tolist(), counted()  # noqa: NPY002
    for _ in range(2):
        fdc.solve(problem, as_method(GA(pop_size=10, mutation=Jitter())), 50)
    assert seen[:50] == seen[50:]
    assert np.random.get_state()[1].tolist() == before  # noqa: NPY002


def test_pymoos_default_rule_does_not_cut_a_run_short():
    flat = fdc.Problem(lambda x, c: 0.0, [0], [1])
    assert fdc.solve(flat, as_method(GA(pop_size=4)), 200).nfev == 200


def test_a_study_stops_at_success_and_reuses_its_stored_runs(tmp_path):
    def study(**options):
        method = as_method(GA(pop_size=10, selection=GuideSelection(**options)))
        problem = fdc.get_problem("P8").replace(best_known=4.0)
        return fdc.run_study(
            problem, method, 2, max_evals=900, out=tmp_path, until_solved=True, progress=False
        )

    runs = study()
    assert (runs.nfev == runs.evals_to_success).all()
    study()
    assert len(list(tmp_path.rglob("settings.json"))) == 1
    study(pick="uniform")
    assert len(list(tmp_path.rglob("settings.json"))) == 2


def test_parents_are_drawn_in_proportion_to_scores_worked_by_hand():
    pop = Population.new(
        X=np.array([[0.0, 0], [3, 4], [0, 1]]),
        F=np.array([[1.0], [3], [2]]),
        G=np.array([[-1.0], [-1], [0]]),
        H=np.array([[0.0], [-2], [0]]),
    )
    rng = np.random.default_rng(0)
    rows = GuideSelection().do(None, pop, 1850, 2, to_pop=False, random_state=rng)
    assert rows.shape == (1850, 2)
    assert np.bincount(rows.ravel()) == pytest.approx([1000, 2000, 700], abs=100)


def shares(pop, problem=None, **options):
    rng = np.random.default_rng(0)
    rows = GuideSelection(**options).do(problem, pop, 2000, 2, to_pop=False, random_state=rng)
    return pytest.approx(np.bincount(rows.ravel(), minlength=len(pop)) / 4000, abs=0.03)


def test_members_with_no_objective_are_ranked_by_violation_or_else_drawn_alike():
    X, F = np.eye(3), np.full((3, 1), np.inf)
    violating = Population.new(X=X, F=F, G=np.array([[1.0], [2], [3]]))
    assert shares(violating, score="fitness") == [2 / 3, 1 / 3, 0]
    assert shares(violating, score="fitness", penalty=5) == [2 / 3, 1 / 3, 0]
    assert shares(Population.new(X=X, F=F)) == [1 / 3] * 3


def test_a_function_scores_the_parents():
    pop = Population.new(X=np.array([[1.0], [3], [0]]), F=np.array([[1.0], [2], [3]]))
    assert shares(pop, score=lambda X, F, C, b: X[:, 0]) == [0.25, 0.75, 0]


def test_mixed_variables_have_distances_worked_by_hand():
    kinds = {"ribs": Integer(bounds=(0, 9)), "depth": Real(bounds=(1, 5)), "glued": Binary()}
    shelf = ElementwiseProblem(vars=kinds | {"wood": Choice(options=["ash", "oak", "elm"])})
    rows = [(1, 1.0, False, "ash"), (2, 1.0, True, "elm"), (7, 1.0, False, "ash")]
    pop = Population.new(
        X=[dict(zip(shelf.vars, row, strict=True)) for row in rows], F=np.c_[[1.0, 2, 3]]
    )
    assert shares(pop, shelf, weights=(0, 1, 0)) == [0, 2 / 8, 6 / 8]


def test_a_guided_ga_solves_an_unconstrained_problem():
    ga = GA(pop_size=20, selection=GuideSelection())
    assert minimize(get_problem("sphere", n_var=2), ga, ("n_gen", 20), seed=1).F[0] < 1e-3


@pytest.mark.parametrize("eq_tol", [0.0, 1e-4, 0.1])
def test_pymoo_agrees_on_what_is_feasible(eq_tol):
    problem, _ = counted(eq_tol=eq_tol)
    gaps = np.array([0, 5e-5, -5e-5, 0.05, -0.05, 0.5])
    pop = evaluated(to_pymoo(problem), [[2 + gap, 1, 0] for gap in gaps])
    assert pop.get("feas").tolist() == (abs(gaps) <= eq_tol).tolist()


def test_nan_is_neither_feasible_nor_fit():
    problem = fdc.Problem(lambda x, c: np.nan, [0], [1], n_ineq=1)
    (member,) = evaluated(to_pymoo(problem), [[0.5]])
    assert (member.F[0], member.feas) == (np.inf, False)


@pytest.mark.parametrize("name", ["g5", "g6", "g11", "sphere"])
def test_a_problem_keeps_its_values_there_and_back(name):
    theirs = get_problem(name)
    X = np.random.default_rng(0).uniform(theirs.xl, theirs.xu, (5, theirs.n_var))
    back = to_pymoo(from_pymoo(theirs))
    for key in "FGH":
        np.testing.assert_allclose(evaluated(back, X).get(key), evaluated(theirs, X).get(key))


def test_the_optimum_is_pymoos_where_it_knows_one():
    assert from_pymoo(get_problem("g6")).best_known == pytest.approx(-6961.81388)
    assert from_pymoo(get_problem("sphere")).best_known == 0
    assert from_pymoo(get_problem("g6"), best_known=-7e3).best_known == -7e3
    for unknown in (Whole, ElementwiseProblem):
        assert from_pymoo(unknown(n_var=1, xl=0, xu=3)).best_known is None


def test_pymoos_own_penalty_is_carried_across_without_the_old_optimum():
    problem = from_pymoo(ConstraintsAsPenalty(get_problem("g6"), penalty=100.0))
    f, g = get_problem("g6").evaluate(np.array([14.0, 5]))
    assert problem.fitness([14, 5]) == pytest.approx(f[0] + 100 * g.clip(0).sum())
    assert g.max() > 0
    assert (problem.n_constraints, problem.best_known) == (0, None)


def test_our_method_solves_their_problem():
    result = fdc.solve(from_pymoo(get_problem("g6")), "lshade-spacma", 3000)
    assert result.feasible
    assert result.fun == pytest.approx(-6961.81388, rel=1e-2)


class Whole(ElementwiseProblem):
    def _evaluate(self, x, out):
        out["F"] = [9, 5, 3, 1, 0][x[0]]

    def _calc_pareto_front(self):
        raise NotImplementedError


def test_whole_numbers_are_rounded_and_stay_within_their_bounds():
    problem = from_pymoo(Whole(n_var=1, xl=0, xu=3.7, vtype=int), name="steps")
    assert (problem.name, problem.rounded) == ("steps", (0,))
    assert fdc.solve(problem, "de", 200).fun == 1


@pytest.mark.parametrize(
    ("call", "says"),
    [
        (lambda: from_pymoo(get_problem("zdt1")), "one objective"),
        (lambda: from_pymoo(Whole(n_var=1)), "bounds"),
        (lambda: from_pymoo(Whole(vars={"a": Real(bounds=(0, 1))})), "as a vector"),
        (lambda: from_pymoo("g6"), "pymoo Problem"),
        (lambda: as_method(GA), "such as GA"),
        (lambda: as_method(GA().setup(get_problem("g6"))), "already set up"),
        (lambda: GuideSelection(score="fcd"), "fcd"),
        (lambda: GuideSelection(scor="fdc"), "scor"),
        (lambda: GuideSelection(rng=1), "own generator"),
    ],
)
def test_bad_input_is_refused(call, says):
    with pytest.raises((TypeError, ValueError), match=says):
        call()


def test_without_pymoo_only_this_adapter_is_lost():
    program = """
import sys
sys.modules["pymoo"] = None
import fdc.adapters.scipy
import fdc.adapters.pymoo
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert "pip install pymoo" in done.stderr.splitlines()[-1]
