"""The Python behind the playground and the editors, run here without a browser."""

import contextlib
import io
import json
import math
import re

import numpy as np
import pytest

import fdc
from fdc import plain
from fdc.problems.turbine import TURBINE
from fdc_book import portable
from fdc_book._site import formulas, settings
from fdc_book._site.cells import run_cell
from fdc_book._site.recording import usual_score
from fdc_book._site.requests import Race, answer
from fdc_book._site.script import script

BOLD = usual_score().replace("+ normD", "+ 3 * normD")
# The form that older links and saved scores have.
OLDER = """def scores(X, F, C, score, b, weights=(1, 1, 1)):
    normF, normD, normC = terms(X, F, C, b, weights)
    S = normF + normD if score in ("fdb", "fdc") else normF
    return np.where(np.isfinite(F), S + normC * violates(C), -np.inf)"""


def race(**given):
    """Return the opening and the generations of a race, or else its error."""
    given = {"generations": "8", "population": "10"} | given
    replies = [json.loads(answer("begin", json.dumps(given)))]
    while "error" not in replies[-1] and len(replies) <= int(given["generations"]):
        replies.append(json.loads(answer("generation")))
    return replies[-1].get("error") or replies


def results(replies):
    return [method["result"] for method in replies[-1]["methods"]]


def run_script(text):
    names = {}
    with np.errstate(all="ignore"), contextlib.redirect_stdout(io.StringIO()) as printed:
        exec(text, names)
    return printed.getvalue().splitlines(), names


@pytest.mark.parametrize("name", ["sin", "cos", "tan", "exp", "log"])
def test_a_portable_function_agrees_with_numpy(name):
    x = np.random.default_rng(0).uniform(-30, 30, 2000)
    x = 10.0**x if name == "log" else x
    values = getattr(portable, name)(x)
    rtol = 1e-10 if name == "tan" else 1e-13
    np.testing.assert_allclose(values, getattr(np, name)(x), rtol, 1e-13 * (name != "exp"))
    assert [getattr(portable, name)(one) for one in x[:50]] == values[:50].tolist()


def test_portable_functions_treat_the_edges_as_numpy_does():
    edges = np.array([0.0, -1.0, 1.0, 1e-320, 1.7e308, np.inf, -np.inf, np.nan])
    with np.errstate(all="ignore"):
        for name in ("exp", "log"):
            np.testing.assert_allclose(getattr(portable, name)(edges), getattr(np, name)(edges))
        x = np.array([0.0, -2.0, 3.0])
        for y in (0.0, 1.0, -2.0, 5.0, 0.5, -1.5):
            np.testing.assert_allclose(portable.power(x, y), x**y)


@pytest.mark.parametrize(
    ("text", "value"),
    [("-x^2", -4), ("2^3^2 / y", 512 / 3), ("x1 - (x2 - 1)", 0), ("max(x, y) * cos(pi)", -3)],
)
def test_a_formula_means_what_it_does_on_paper(text, value):
    names = vars(portable) | {"x1": 2.0, "x2": 3.0}
    assert eval(formulas.expression(text), names) == pytest.approx(value)


@pytest.mark.parametrize(
    "text", ["x1.real", "print(1)", "'a'", "[x1]", "x3", "sin(x1, 2)", "2x"]
)
def test_a_formula_is_only_arithmetic(text):
    with pytest.raises(ValueError, match="formula"):
        formulas.expression(text)


def test_constraints_are_put_in_standard_form_with_equalities_last():
    chosen = settings.read({"g": "x = y + 1\n\nx + 1 >= y - 4\nx <= 0"})
    _, g, h = Race(chosen).evaluate(np.array([2.0, 5.0]))
    assert (g.tolist(), h.tolist()) == ([-2.0, 2.0], [-4.0])


@pytest.mark.parametrize(
    ("given", "says"),
    [
        ({"population": "3"}, "population must be a whole number from 4"),
        ({"generations": "9999"}, "generations must be"),
        ({"penalty": "nan"}, "coefficient must be a number"),
        ({"seed": "-1"}, "seed must be"),
        ({"box": "1,0,0,1"}, "lower to higher"),
        ({"a": "case8"}, "neither a method"),
        ({"g": "0 < x < 1"}, "exactly one"),
        ({"f": "sqrt(-1 - x^2)"}, "no value anywhere"),
        ({"colour": "red"}, "no setting called"),
        ({"score": "x = 1"}, "function called my_score"),
        ({"score": "def scores(*_): return 1"}, "array of 10 numbers, not 1"),
        ({"score": "def scores(X, F, *_):\n    F[0] = 0"}, "Line 2.*read-only"),
    ],
)
def test_a_bad_setting_is_explained(given, says):
    assert re.search(says, race(**given), re.DOTALL)


@pytest.mark.parametrize(
    "given",
    [
        *({"problem": name} for name in settings.EXAMPLES),
        {"a": "de", "b": "r1-fdb-2,r3-fc-1@3", "penalty": "none", "seed": "7"},
        {"f": "log(x) + exp(y/3) * x^0.3", "g": "tan(x) = y\nsqrt(y) <= 2"},
        {"f": "1", "g": "", "b": "none"},
        {"score": BOLD, "b": "case7"},
        {"score": BOLD, "a": "case5", "penalty": "none"},
        {"score": OLDER.replace("+ normD", "+ 3 * normD")},
    ],
    ids=lambda given: str(given)[:40],
)
def test_the_script_repeats_the_race_bit_for_bit(given):
    replies = race(**given)
    assert run_script(replies[0]["script"])[0] == results(replies)


def test_an_edited_score_changes_only_the_first_method():
    usual = results(race(a="case3", b="case3"))
    assert results(race(a="case3", b="case3", score=usual_score() + " # the same")) == usual
    edited = results(race(a="case3", b="case3", score=BOLD))
    assert (edited[0] != usual[0], edited[1]) == (True, usual[1])


def test_an_edited_score_replaces_that_of_any_rule_and_an_older_one_runs_as_it_did():
    assert results(race(a="case5", score=BOLD))[0] != results(race(a="case5"))[0]
    assert results(race(score=OLDER)) == results(race())


def test_the_turbine_is_the_books_own():
    run = plain.solve(TURBINE, fdc.CASES["case7"].replace(population=10), 90, seed=1)
    assert results(race())[0] == f"{run.fitness} {run.x.tolist()}"


@pytest.mark.parametrize("penalty", ["100", "none"])
def test_a_recording_tells_the_truth_about_each_trial(penalty):
    opening, *generations = race(a="case1", b="none", penalty=penalty)
    members, bars = opening["methods"][0]["first"], None
    for trial in (t for reply in generations for t in reply["methods"][0]["trials"]):
        X, F, C = (np.array([member[key] for member in members]) for key in "xFv")
        bars = trial.get("bars", bars)
        S = fdc.guide_scores(X, F, C, "fdc")
        np.testing.assert_allclose(np.sum(bars, axis=0) / 100, S, atol=0.015)
        head, tail, base = trial["vectors"]
        assert (trial["reference"], trial["guide"], head) == (
            F.argmin(),
            S.argmax(),
            S.argmax(),
        )
        arrow, step = X[head] - X[tail], trial["mutant"] - X[base]
        assert arrow[0] * step[1] == pytest.approx(arrow[1] * step[0], abs=1e-9)
        if trial["won"]:
            members[trial["target"]] = trial["point"]
    assert str(min(member["F"] for member in members)) == results(generations)[0].split()[0]


@pytest.mark.parametrize("name", settings.EXAMPLES)
def test_an_examples_optimum_is_feasible_and_nothing_on_a_grid_beats_it(name):
    chosen = settings.read({"problem": name})
    evaluate, optimum = Race(chosen).evaluate, np.array(chosen.optimum)
    least, g, h = evaluate(optimum)
    assert max([*g, *abs(h) - plain.EPSILON]) == pytest.approx(0, abs=1e-9)
    f, g, h = evaluate(np.array(np.meshgrid(*np.linspace(chosen.lower, chosen.upper, 601).T)))
    feasible = (g <= 0).all(axis=0) & (abs(h) < 0.01).all(axis=0)
    assert math.isclose(f[feasible].min(), least, abs_tol=0.1)
    assert f[feasible].min() > least - 0.01


def test_the_constraint_term_earns_its_keep_on_the_ripples():
    chosen = settings.read({"problem": "ripples"})
    problem = run_script(script(chosen))[1]["problem"]
    with_term, without = (
        sum(fdc.solve(problem, case, chosen.budget, seed).feasible for seed in range(100, 140))
        for _, case in chosen.methods
    )
    assert with_term >= without + 6


@pytest.mark.parametrize(
    ("code", "says"),
    [
        ("x = 1\ny = (", "Line 2: Python cannot read this"),
        ("def f():\n    return z\nf()", "Line 2: a name is used that has no value yet"),
        ("raise SystemExit", "Line 1: the code stopped"),
    ],
)
def test_an_error_is_explained_by_the_readers_own_line(code, says):
    assert run_cell(code)["error"].startswith(says)


def test_a_cell_has_bounded_output_and_leaves_nothing_behind():
    assert len(run_cell("for k in range(99999): print(k)")["printed"]) < 10_100
    assert run_cell("from fdc import plain; plain.EPSILON = kept = 5")["error"] is None
    assert "NameError" in run_cell("kept")["error"]
    assert plain.EPSILON == 1e-4
