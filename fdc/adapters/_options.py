"""What the adapters share: checking their options for `select_guide`, and calling it."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from fdc._guide import NoGuideError, select_guide

_SET_BY_THE_HOST = {
    "size": "the optimiser decides how many guides it needs",
    "rng": "guides are drawn with the optimiser's own generator, so seed that",
    "reference": "the optimiser reorders its members, so a row names none of them for long",
}


def checked_options(options: Mapping[str, Any], **refused: str) -> dict[str, Any]:
    """Refuse a bad option before a run starts. ``refused`` gives further names, and why."""
    for name, reason in (_SET_BY_THE_HOST | refused).items():
        if name in options:
            raise TypeError(f"{name} cannot be set here: {reason}")
    select_guide([[0.0]], [0.0], None, None, rng=0, **options)
    return dict(options)


def draw_guides(X: Any, *values: Any, size: Any, rng: Any, **options: Any) -> Any:
    """Call `select_guide`, or draw uniformly while no member has finite values yet."""
    try:
        return select_guide(X, *values, size=size, rng=rng, **options)
    except NoGuideError:
        return select_guide(np.zeros((len(X), 1)), np.zeros(len(X)), size=size, rng=rng)
