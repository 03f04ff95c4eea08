"""The paper's own tables and figures: the numbers that it prints, and our versions of them.

- The functions here read the printed numbers from ``data/``. No run depends on them.
- ``tables`` and ``figures`` rebuild the paper's from a table of runs; ``flowchart`` is Fig. 1.
- ``names`` lists the paper's rivals, and what the book calls each version of its method.
"""

from pathlib import Path

import pandas as pd


def _read(name: str, index: list[str]) -> pd.DataFrame:
    file = Path(__file__).with_name("data") / f"{name}.csv"
    return pd.read_csv(file, comment="#", index_col=index)


def table5() -> pd.DataFrame:
    """On how many problems FDC-AGDE was better than, similar to and worse than each rival."""
    return _read("table5", ["method"])


def table6() -> pd.DataFrame:
    """The results for each problem and method, with the columns of `fdc.summarise`."""
    return _read("table6", ["problem", "method"])


def friedman() -> pd.DataFrame:
    """The four Friedman scores that the text states. The rest appear only in a plot."""
    return _read("friedman", ["method"])


def entrants() -> pd.DataFrame:
    """Results that the paper does not have: the suite's own competition's first three."""
    return _read("entrants", ["problem", "method"])
