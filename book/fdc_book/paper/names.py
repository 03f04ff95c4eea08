"""The paper's rivals, and what the book calls each version of its method."""

from fdc._solving.registry import RIVALS
from fdc.report.names import label

COMPETITORS = ("agde", *RIVALS)

#: What the book means by FDC-AGDE. The method named ``"fdc-agde"`` is the best of seven.
ONE_CASE = "case3 pick=roulette"

AS_READ = "as read"  # the book's reading of the paper; each of the rest changes one thing
ROULETTE = "roulette"  # the guide is drawn in proportion to its score
NO_TERM = "no constraint term"  # the scores leave out normC
UNIFORM = "uniform guide"  # the guide is any member, at random
PER_TARGET = "per target"  # only a target that violates a constraint gets a guide


def title(method: str) -> str:
    """Write a method's name as the book prints it.

    >>> title("case3 pick=roulette"), title("fdc-agde"), title("madde")
    ('FDC-AGDE', 'Best of seven', 'MadDE')
    """
    return "FDC-AGDE" if method == ONE_CASE else label(method)


def in_the_paper(method: str) -> str:
    """Write the name of a row of the paper's tables, whose FDC-AGDE has the key "fdc-agde"."""
    return title(ONE_CASE if method == "fdc-agde" else method)
