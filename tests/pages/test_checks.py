"""What a student is told about a number, and what a grader gets back."""

import pytest

from fdc_book import check
from fdc_book._page_helpers.checks import Check, Mistake, expect


def told(answer, expected, **options):
    mistakes = [Mistake(7, "You forgot to divide.")]
    return Check(lambda a: expect(a, expected, **options), "Think.", mistakes).verdict(answer)


@pytest.mark.parametrize(
    ("answer", "expected", "options", "says"),
    [
        (0.51, 0.5125, {}, "Right"),
        (0.5125, 0.5125, {}, "Right"),
        (0.5, 0.5125, {}, "round to 2 decimal places"),
        (0.6, 0.5125, {}, "too large"),
        (68, 0.68, {"rate": True}, "Right"),
        ("68 %", 0.68, {"rate": True}, "Right"),
        (68, 0.68, {}, "100 times too large"),
        (0.68, 68, {"places": 0}, "100 times too small"),
        (0, 0.3, {"places": 1}, "too small"),
        ([1, 5, 3], [1, 2, 3], {}, "entry 1 (counting from 0); the rest is right"),
        ([[1, 2], [0, 0]], [[1, 2], [3, 4]], {"parts": "AB"}, "Look again at B;"),
        ([1, 2], [1, 2, 3], {}, "Give a list of 3, not a list of 2"),
        ("many", 3, {}, "should be a number"),
        (7.0, 3.5, {}, "You forgot to divide."),
    ],
)
def test_the_verdict_says_what_is_wrong(answer, expected, options, says):
    verdict = told(answer, expected, **options)
    assert says in verdict
    assert ("Not right" in verdict) == (says != "Right")


def test_a_grader_can_assert_on_the_verdict():
    assert check("studies.minutes", 11.7)
    assert not check("studies.minutes", ...)
    verdict = check("studies.minutes", 700)
    with pytest.raises(AssertionError, match="seconds"):
        assert verdict, verdict
