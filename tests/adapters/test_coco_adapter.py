"""COCO's suites as problems, checked against cocoex itself."""

import pickle
import sys

import numpy as np
import pytest

import fdc
from fdc.adapters.coco import problems

cocoex = pytest.importorskip("cocoex")


def original(suite, function, dimension, instance):
    whole = cocoex.Suite(suite, f"instances: {instance}", f"dimensions: {dimension}")
    return whole, whole.get_problem_by_function_dimension_instance(
        function, dimension, instance
    )


@pytest.mark.parametrize(
    ("suite", "function", "dimension", "instance"),
    [
        ("bbob-constrained", 1, 2, 1),
        ("bbob-constrained", 54, 5, 7),
        ("bbob", 21, 3, 80),
        ("bbob-boxed", 5, 5, 2),
        ("bbob-mixint", 8, 5, 1),
        ("bbob-largescale", 1, 20, 1),
    ],
)
def test_values_are_cocos(suite, function, dimension, instance):
    [problem] = problems(suite, [dimension], [instance], [function])
    _suite, coco = original(suite, function, dimension, instance)
    assert (problem.name, problem.n_ineq) == (coco.id, coco.number_of_constraints)
    assert len(problem.rounded) == coco.number_of_integer_variables
    np.testing.assert_array_equal(problem.lower, coco.lower_bounds)
    np.testing.assert_array_equal(problem.upper, coco.upper_bounds)
    for x in np.random.default_rng(0).uniform(problem.lower, problem.upper, (20, dimension)):
        f, g, _ = problem.evaluate(x)
        assert f == coco(x)
        assert list(g) == (list(coco.constraint(x)) if problem.n_ineq else [])


def test_optima_are_those_that_coco_publishes_for_bbob():
    found = [p.best_known for p in problems("bbob", 3, 2)]
    expected = [cocoex.BareProblem("bbob", f, 3, 2).best_value() for f in range(1, 25)]
    assert found == pytest.approx(expected, abs=1e-10, rel=0)


def test_coco_counts_the_same_evaluations_and_the_same_success():
    solved = fdc.solve(problems("bbob-constrained", 2, 1, 1)[0], "de", 20_000)
    first = int(solved.evals_to_success)
    for budget in (first - 1, first):
        [problem] = problems("bbob-constrained", 2, 1, 1)
        result = fdc.solve(problem, "de", budget)
        coco = problem.kernel._opened[1]
        assert coco.evaluations == coco.evaluations_constraints == result.nfev == budget
        assert coco.best_observed_fvalue1 == result.best_feasible
        assert bool(coco.final_target_hit) == (budget == first)


def test_none_takes_all_that_the_suite_lists():
    names = [p.name for p in problems("bbob-constrained", functions=3)]
    assert names == cocoex.Suite("bbob-constrained", "", "function_indices: 3").ids()


def test_the_working_folder_is_left_alone(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    own = tmp_path / "._bbob_problem_best_parameter.txt"
    own.write_text("mine")
    problems("bbob-constrained", 2, 1, 1)
    assert (list(tmp_path.cwd().iterdir()), own.read_text()) == ([own], "mine")


def test_workers_make_the_same_runs_and_a_store_resumes(tmp_path, monkeypatch):
    def study(**options):
        chosen = problems("bbob-constrained", 2, [1, 2], 2)
        return fdc.run_study(chosen, "de", 2, max_evals=300, progress=False, **options)

    alone, shared = study(workers=1), study(workers=2, out=tmp_path)
    assert list(shared.fitness) == list(alone.fitness)
    monkeypatch.setattr("fdc.adapters.coco._Kernel.__call__", lambda *_: pytest.fail("ran"))
    assert list(study(workers=1, out=tmp_path).fitness) == list(alone.fitness)


def test_a_used_problem_can_be_pickled_and_names_the_missing_extra(monkeypatch):
    [problem] = problems("bbob-constrained", 2, 1, 1)
    value = problem.fitness([1, 1])
    assert pickle.loads(pickle.dumps(problem)).fitness([1, 1]) == value
    monkeypatch.setitem(sys.modules, "cocoex", None)
    with pytest.raises(ModuleNotFoundError, match="pip install coco-experiment"):
        pickle.loads(pickle.dumps(problem)).fitness([1, 1])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["bbob-biobj"], "suite"),
        (["bbob-noisy"], "suite"),
        (["bbob", [4]], r"dimensions from \[2, 3, 5, 10, 20, 40\], not \[4\]"),
        (["bbob", 2, 1, [25]], "functions from 1 to 24"),
        (["bbob", 2, []], "instances from"),
        (["bbob", 2, 10**12], "instances from"),
        (["bbob", 2, 0], "instances"),
        (["bbob", 2, "1-5"], "instances"),
    ],
)
def test_a_wrong_choice_is_named(arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        problems(*arguments)
