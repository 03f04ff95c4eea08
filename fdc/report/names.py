"""How methods are named in tables and figures."""

from fdc.methods import METHODS

_SPELT = {"madde": "MadDE", "fdc-hybrid": "FDC-hybrid"}


def label(method: str) -> str:
    """Write the built-in names in a method's label as the paper does.

    >>> label("case7"), label("best of 7 agde"), label("random_search")
    ('Case 7', 'best of 7 AGDE', 'random_search')
    """
    first, *rest = method.split(" ")
    words = [_word(first), *(_word(w) if "agde" in w else w for w in rest)]
    return " ".join(words)


def _word(word: str) -> str:
    if word not in METHODS:
        return word
    return _SPELT.get(word) or word.upper().replace("CASE", "Case ")
