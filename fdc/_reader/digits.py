"""Work out from a file's cells how finely its values were written down."""

import re

import numpy as np
import pandas as pd

from fdc._reader.sheets import Value


def _digits(cell: Value) -> int:
    """Count the significant digits of a cell.

    Before an exponent, zeros after six other digits are padding from an earlier printout.

    >>> _digits("0.0120"), _digits("1.2665233000e-02")
    (3, 8)
    """
    mantissa, *exponent = re.split("[eEdD]", str(cell))
    typed = re.sub(r"\D", "", mantissa).lstrip("0")
    padded = exponent and len(typed.rstrip("0")) >= 6
    return len(typed.rstrip("0") if padded else typed)


def rounding(cells: pd.Series, values: pd.Series) -> pd.Series:
    """Work out the rounding of one method's ``values`` from the ``cells`` that gave them.

    A program writes a fixed number of significant digits or of decimals, but may drop zeros at
    the end. So the most digits and the most decimals in any cell count for all of them.
    Whole numbers, such as 0 and 300.0, are exact if the method has no others.
    """
    shown = np.isfinite(values) & (values != 0)
    whole = (values % 1 == 0) & ~cells.map(str).str.contains(r"[eEdD]|[.,]\d\d")
    if not (shown & ~whole).any():
        return pd.Series(0.0, values.index)
    first = np.floor(np.log10(values.abs().where(shown)))  # the place of the first digit
    digits = cells.map(_digits).where(shown)
    last = np.fmax(first - digits.max() + 1, (first - digits + 1).min())
    zero_to_decimals = cells.map(str).str.fullmatch(r"-?0[.,]00+")
    return (0.5 * 10.0**last).where((shown | zero_to_decimals) & (digits.max() < 15), 0.0)
