"""What a student is told about code that does not pass is true, and names the cause."""

import functools

import numpy as np
import pytest

import fdc
from fdc import plain
from fdc_book import check
from fdc_book._site.cells import run_cell

ROUTE = "def site(rho):\n    {}\ncheck('penalty.route', site)"
NO_PACKAGE = "import a_package_that_the_page_lacks as absent"


def told(code, above=(), folded=()):
    outcome = run_cell(code, above, folded)
    return "\n".join([*(v["text"] for v in outcome["verdicts"]), outcome["error"] or ""])


@pytest.mark.parametrize(
    ("name", "function"),
    [
        ("scores.fdc_score", fdc.guide_scores),
        ("scores.fdc_score", functools.partial(fdc.guide_scores, method="fdc")),
        ("distances.euclidean", plain.distances),
        ("distances.euclidean", np.linalg.norm),
    ],
)
def test_a_librarys_own_function_is_no_answer(name, function):
    verdict = check(name, function)
    assert not verdict
    assert "library's own" in str(verdict)


def test_a_forgotten_name_is_not_blamed_on_a_package_that_a_figure_needs():
    code, above = ROUTE.format("return [x1, 0]"), [NO_PACKAGE, "x1 = absent.grid()"]
    assert "Not right" in told(code, above, folded=[1])
    assert "'x1' is not defined" in told(code, above, folded=[1])
    assert "notebook" not in told(code, above, folded=[1])
    assert "Set x1 yourself" in told(code, above)


@pytest.mark.parametrize(
    ("body", "above"), [("return absent.solve(rho)", [NO_PACKAGE]), (NO_PACKAGE, [])]
)
def test_an_answer_that_the_page_cannot_run_is_not_called_wrong(body, above):
    (verdict,) = run_cell(ROUTE.format(body), above, folded=[0])["verdicts"]
    assert verdict["kind"] == "blank"
    assert verdict["text"].startswith("○ Not checked")
    assert "use the notebook" in verdict["text"]


def test_a_misspelt_import_is_not_sent_to_the_notebook():
    assert "check its spelling" in told("import nmupy")


def test_a_missing_return_is_named():
    assert "site gives back None" in told(ROUTE.format("[rho, rho]"))
    assert "lack its return" in told("check('evolution.pools', print())")


def test_a_function_that_works_in_place_is_not_asked_for_a_return():
    assert "None" not in told("check('compiled.fill_totals', lambda C, out: out.fill(1))")


def test_a_print_is_shown_for_one_call_with_its_arguments():
    code = ROUTE.format("print('seen', rho); return [-rho / (10 - rho), rho / (10 - rho)]")
    assert run_cell(code)["printed"].splitlines() == [
        "The check calls site several times. One call, with rho = 4, printed:",
        "seen 4.0",
    ]
    lines = run_cell(ROUTE.format("for k in range(99): print(k)"))["printed"].splitlines()
    assert lines[1:] == [*map(str, range(20)), "(and more)"]


def test_an_example_that_prints_nothing_shows_what_it_set():
    code = "def f(): pass\nX = np.eye(2)\nerrors = {'a': X.sum()}"
    assert run_cell(code)["values"] == "X =\n[[1. 0.]\n [0. 1.]]\nerrors = {'a': 2.0}"
    assert run_cell(f"{code}\nprint(1)")["values"] == ""
