"""How methods are named in tables and figures."""

import re

from fdc._moved import old_names
from fdc._solving.registry import METHODS

__getattr__ = old_names(__name__)

_NOT_CAPITALS = {"madde": "MadDE", "fdc-agde": "Best of seven", "fdc-hybrid": "FDC-hybrid"}
# A built-in name alone, or as this package extends it: "best of 7 agde ×7", "case7 pick=best".
_BUILT_IN = re.compile(rf"(best of \d+ |)({'|'.join(METHODS)})((?: ×\d+| \w+=\S+)*)")


def label(method: str) -> str:
    """Write a built-in method's name as it is printed. Any other label stays as typed.

    >>> label("case7"), label("best of 7 agde"), label("do nothing")
    ('Case 7', 'best of 7 AGDE', 'do nothing')
    """
    if not (match := _BUILT_IN.fullmatch(method)):
        return method
    before, name, after = match.groups()
    return before + (_NOT_CAPITALS.get(name) or name.upper().replace("CASE", "Case ")) + after


def literal(text: str) -> str:
    """Make Matplotlib draw text as typed.

    It would read ``$...$`` as maths, and leave a label that starts with ``_`` out of a legend.
    """
    if text.startswith("_"):
        text = "\N{ZERO WIDTH SPACE}" + text
    return text.replace("$", r"\$")


def drawn(method: str) -> str:
    """Return a method's `label` for use in a figure."""
    return literal(label(method))
