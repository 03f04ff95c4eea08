"""Checks for the chapter on the constraint term."""

from fdc_book._page_helpers.checks import Mistake, exercise, expect


@exercise(
    hint="Take the 25th root of both sides.",
    wrong=[
        Mistake(0.05 ** (1 / 25), "That is 1 - p, the chance that one run fails."),
        Mistake(0.95 / 25, "The chances of the runs multiply; they do not add."),
    ],
)
def hidden(answer: float) -> bool:
    return expect(answer, 1 - 0.05 ** (1 / 25), rate=True)
