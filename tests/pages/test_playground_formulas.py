"""Formulas as people type them: each is understood, or its message fits."""

import json
import math

import numpy as np
import pytest

from fdc_book._site import settings
from fdc_book._site.requests import Race, answer


def at_2_3(**given):
    return Race(settings.read(given)).evaluate(np.array([2.0, 3.0]))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("x² + y²", 13),
        ("x⁻¹ + x¹⁰", 1024.5),
        ("f = x^2", 4),
        ("Minimise f(x, y) = X·Y", 6),
        ("x₁ – x_2 ÷ 2", 0.5),
        ("√(x + 7) * ln(e) * π", 3 * math.pi),
        ("1E-1 * x", 0.2),
        *((t, 5) for t in ("min x+y", "Min. z = x + y", "min: x + y", "min (x) + y")),
        ("min (x, y)", 2),
        ("min max(x, y)", 3),
    ],
)
def test_an_objective_is_understood(text, value):
    assert at_2_3(f=text)[0] == pytest.approx(value)


@pytest.mark.parametrize("text", ["x² ≤ y", "x^2 =< y", "y => x^2", "y ≥ x^2", "y > x^2"])
def test_an_inequality_is_understood(text):
    _, g, h = at_2_3(g=text)
    assert (g.tolist(), h.tolist()) == ([1.0], [])


@pytest.mark.parametrize(
    "text",
    [
        "s.t. x + y <= 4\nx,y>=0",
        "Subject to:\n  x + y ≤ 4,\n  x₁, x₂ ≥ 0.",
        "st x + y <= 4.0;\nand x >= 0\nand y >= 0",
    ],
)
def test_a_textbooks_list_of_constraints_is_understood(text):
    assert at_2_3(g=text)[1].tolist() == [1, -2, -3]


def test_bounds_and_the_penalty_coefficient_may_be_formulas():
    chosen = settings.read({"box": "-pi,π,−1/4,sqrt(9)", "penalty": "10^3"})
    assert (chosen.lower, chosen.upper) == ([-math.pi, -0.25], [math.pi, 3.0])
    assert chosen.penalty == 1000


@pytest.mark.parametrize(
    ("name", "text", "says"),
    [
        ("g", "x + y >=", "a value on each side of >="),
        ("g", "<= 3", "a value on each side of <="),
        ("g", "x + y", "needs one of"),
        ("g", "x != y", "needs one of"),
        ("g", "0 < x < 1", "a line of its own"),
        ("f", "f =", "Type something"),
        ("f", "(x + y", "brackets do not pair"),
        ("f", "x +", "lacks a value"),
        ("f", "x^", "lacks a value"),
        *(("f", t, "with a star") for t in ("2x", "2π", "x y", "2(x + 1)", "x(y)", "x²y")),
        *(("f", t, "needs brackets") for t in ("sin x", "√x", "sin")),
        *(("f", t, "with a star") for t in ("xy", "x1x2", "2xy", "xsin(y) 2")),
        ("f", "sinx", "needs brackets"),
        *(("f", f"{t} x+y", "type -(x+y)") for t in ("maximise", "Maximize f =", "max")),
        ("f", "min x + y s.t. x >= 0", "in the box below"),
        *(("f", t, "You have x1, x2") for t in ("the cost", "x mod y", "2 * z w", "x3")),
        ("g", "x >= 0 or y", "You have x1, x2"),
        ("f", "|x|", "abs(x1)"),
        ("f", "2*[x + 1]", "round brackets"),
        ("f", "0,5*x", "decimals with a point"),
        *(("f", t, "Only a constraint") for t in ("x <= 1", "y = x^2")),
        *(("f", t, "You have x1, x2") for t in ("z", "sinh(x)", "x $ y", "max(x)")),
        *(
            ("box", f"{t},9,0,1", "Each bound must be a number")
            for t in ("x", "1/0", "", "log(-1)")
        ),
        ("box", "0,5,9,0,1", "no comma"),
    ],
)
def test_a_slip_gets_advice_that_fits(name, text, says):
    assert says in json.loads(answer("begin", json.dumps({name: text})))["error"]


@pytest.mark.parametrize(("objective", "random"), [("1", True), ("x", False)])
def test_a_trial_says_whether_its_guide_was_drawn_at_random(objective, random):
    race = Race(settings.read({"f": objective, "g": "", "a": "case1"}))
    trials = race.generation()[0]["trials"]
    assert {trial["random"] for trial in trials} == {random}
    tallest = np.sum(trials[0]["bars"], axis=0).argmax()
    assert (trials[0]["guide"] == tallest) != random


def last_bars(score):
    trials = Race(settings.read({"score": score, "b": "none"})).generation()[0]["trials"]
    return [trial["bars"] for trial in trials if "bars" in trial][-1][0]


def test_an_infinite_score_has_the_tallest_bar_or_is_refused_by_name():
    body = "\n    return np.where(np.arange(len(F)) == 3, np.inf, np.arange(len(F)))"
    bars = last_bars(f"def scores(X, F, C, score, b):{body}")
    assert (bars[0], bars[3], bars[-1]) == (0, 300, 200)
    with pytest.raises(ValueError, match="my_score returned an infinite score"):
        last_bars(f"def my_score(X, F, C, b):{body}")


def test_a_score_of_four_arguments_under_another_name_is_told_the_name():
    with pytest.raises(NameError, match="a function called my_score"):
        last_bars("def scores(X, F, C, b):\n    return F")


def test_a_fault_is_blamed_on_its_own_cause():
    def begin(**given):
        return json.loads(answer("begin", json.dumps(given)))

    score = "def my_score(X, F, C, b):\n    return -F"
    assert begin(f="sqrt(-1 - x^2)", score=score)["in"] == "settings"
    said = begin(score="x = 1")["error"]
    assert said == "This cannot be run: the code must define a function called my_score."
