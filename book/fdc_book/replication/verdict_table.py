"""The table in which a chapter shows its verdicts."""

from collections.abc import Mapping

import pandas as pd

from fdc.report import across
from fdc_book._page_helpers.page import Markup
from fdc_book._page_helpers.tables import table
from fdc_book.replication import claims


def verdict_table(
    found: Mapping[tuple[str, ...], across.Judgement] | Mapping[str, across.Judgement],
    headings: list[str],
    caption: str,
    name: str,
    **further: list[str],
) -> Markup:
    """Show a row for each judgement, after its key, whose parts have these ``headings``.

    On the site, a claim of the paper in the first column links to its `claims.EVIDENCE`.
    ``further`` columns come last.
    """
    keys = pd.DataFrame(list(found), columns=headings)
    numbers, first = claims.as_numbers(found.values()), headings[0]
    shown = keys.assign(
        Difference=[f"{each.gain:+z.0f}" for each in found.values()],
        Won=numbers.wins,
        Lost=numbers.losses,
        p=["< 0.001" if p < 0.001 else f"{p:.3f}" for p in numbers.p],
        Verdict=numbers.verdict,
        **further,
    )
    shown[first] = keys[first].mask(keys[first] == keys[first].shift(), "")
    numbers = keys.join(numbers).assign(**further)
    return table(
        shown, caption, formats={first: _linked}, index=False, name=name, numbers=numbers
    )


def _linked(text: str) -> str:
    label = claims.EVIDENCE.get(text)
    return f'<a data-ref="{label}">{text}</a>' if label else text
