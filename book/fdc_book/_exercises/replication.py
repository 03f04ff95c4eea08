"""Checks for the chapter on the paper's claims."""

from fdc_book._page_helpers.checks import Mistake, close, exercise, expect


@exercise(
    hint="Solve 1.96 * sqrt(0.5 / n) = 0.05 for n.",
    wrong=[
        Mistake(384, "That is for one rate. A difference has the errors of both."),
        Mistake(200, "That makes one standard error 5 points. The interval is 1.96 of them."),
        Mistake(19.6, "Square both sides before you solve for n."),
    ],
)
def runs_needed(answer: float) -> bool:
    return close(answer, 768.3, rtol=0.01) or expect(answer, 768.3, places=0)
