"""Checks on what a caller passes in, with errors that name the cause."""

import difflib
import math
import numbers
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from fdc._utils.arrays import Floats

_SEED_SOURCES = (
    np.random.Generator,
    np.random.BitGenerator,
    np.random.RandomState,
    np.random.SeedSequence,
)


def whole_number(name: str, value: Any, least: int = 1) -> int:
    """Return ``value`` as an ``int``. A whole float such as ``1e5`` is accepted."""
    wanted = "a positive whole number" if least == 1 else f"a whole number, {least} or more"
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be {wanted}, not {value!r}")
    number: Any = value
    if not least <= number < math.inf or number != int(number):
        raise ValueError(f"{name} must be {wanted}, not {value!r}")
    if number >= 2**63:
        raise ValueError(f"{name} must be below 2**63, not {value!r}")
    return int(number)


def real_number(name: str, value: Any, least: float = -math.inf) -> float:
    """Return ``value`` as a finite ``float`` that is at least ``least``."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number, not {value!r}")
    try:
        number = float(value)
    except OverflowError:
        raise ValueError(f"{name} must be finite, and is too large for a float") from None
    if not math.isfinite(number) or number < least:
        limit = "" if least == -math.inf else f" and at least {least:g}"
        raise ValueError(f"{name} must be finite{limit}, not {value!r}")
    return number


def one_of(what: str, value: Any, choices: Iterable[str]) -> str:
    """Return the choice that ``value`` names, in any letter case."""
    known = {choice.lower(): choice for choice in choices}
    listing = ", ".join(known.values())
    if not isinstance(value, str):
        raise TypeError(f"the {what} must be one of {listing}, not {value!r}")
    if value.lower() in known:
        return known[value.lower()]
    close = [repr(known[key]) for key in difflib.get_close_matches(value.lower(), known)]
    hint = f" Did you mean {' or '.join(close)}?" if close else ""
    raise ValueError(f"unknown {what} {value!r}.{hint} The choices are {listing}.")


def floats(name: str, value: Any) -> Floats:
    """Return a writable copy of ``value`` as an array of floats, with NaN where masked."""
    try:
        if np.iscomplexobj(value):
            raise TypeError("complex numbers have no order")
        if isinstance(value, np.ma.MaskedArray):
            value = np.ma.filled(value.astype(np.float64), np.nan)
        return np.array(value, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must be a regular array of real numbers: {error}") from None


def box(lower: Any, upper: Any) -> tuple[Floats, Floats]:
    """Return the bounds as two vectors, once they are known to enclose a finite box."""
    low, high = np.atleast_1d(floats("lower", lower), floats("upper", upper))
    if low.ndim != 1 or low.shape != high.shape or low.size == 0:
        raise ValueError(
            "lower and upper must each hold one bound for every variable, "
            f"but their shapes are {low.shape} and {high.shape}"
        )
    with np.errstate(all="ignore"):
        faults = {
            "contain NaN": np.isnan(low) | np.isnan(high),
            "are infinite, and the search needs finite bounds": np.isinf(low) | np.isinf(high),
            "are reversed: lower is above upper": low > high,
            "are too far apart for their distance to be finite": np.isinf(high - low),
        }
    for fault, where in faults.items():
        if where.any():
            j = int(np.argmax(where))
            raise ValueError(f"the bounds ({low[j]}, {high[j]}) of x[{j}] {fault}")
    return low, high


def seed(value: Any) -> int:
    """Return a seed as an integer. It is drawn from whatever else NumPy takes as a seed."""
    if isinstance(value, list | tuple | range | np.ndarray):
        value = np.random.SeedSequence([seed(part) for part in np.array(value, object).flat])
    if value is None or isinstance(value, _SEED_SOURCES):
        return int(np.random.default_rng(value).integers(2**63))
    if isinstance(value, numbers.Integral) and int(value) >= 2**63:
        return int(value)
    return whole_number("seed", value, least=0)


def point_in_box(name: str, value: Any, lower: Floats, upper: Floats) -> Floats:
    """Return ``value`` as a vector, once it is known to lie between the bounds."""
    x = np.atleast_1d(floats(name, value))
    if x.shape != lower.shape:
        raise ValueError(f"{name} must have shape {lower.shape}, not {x.shape}")
    outside = ~((lower <= x) & (x <= upper))
    if outside.any():
        j = int(np.argmax(outside))
        raise ValueError(f"{name}[{j}] = {x[j]} is outside its bounds ({lower[j]}, {upper[j]})")
    return x


def writable(path: str | os.PathLike[str], *, folder: bool = False) -> Path:
    """Return the path of a file or a folder, once it is known that it could be written.

    Nothing is created, so a command can check all its paths before it starts any work.
    """
    place = Path(path).expanduser()
    nearest = next(p for p in (place, *place.absolute().parents) if os.path.lexists(p))
    if not nearest.exists():
        raise FileNotFoundError(f"cannot write {place}: {nearest} is a broken link")
    if nearest == place and not folder:
        if place.is_dir():
            raise IsADirectoryError(f"cannot write the file {place}: it is a folder")
    elif not nearest.is_dir():
        raise NotADirectoryError(f"cannot write {place}: {nearest} is a file, not a folder")
    if not os.access(nearest, os.W_OK):
        raise PermissionError(f"cannot write {place}: {nearest} is read-only")
    return place
