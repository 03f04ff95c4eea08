"""Fitness-distance-constraint (FDC) guides for differential evolution.

The method of Ozkaya, Kahraman, Duman and Guvenc (2023), its rivals and its test problems.
To read the method itself, start in ``fdc/core``.

>>> import fdc
>>> fdc.solve(fdc.get_problem("P7"), "case7", seed=1).feasible
True
"""

import importlib
from typing import TYPE_CHECKING, Any

from fdc.core.cases import CASES, Case, Rule
from fdc.core.objective import Objective
from fdc.core.problem import Problem
from fdc.methods import METHODS, BestOf
from fdc.problems import get_problem
from fdc.scoring import distances, guide_scores, score_table
from fdc.solver import solve
from fdc.stepper import Generation, generations

if TYPE_CHECKING:
    from fdc.scipy_api import minimize
    from fdc.study import load_runs, run_study, summarise

__version__ = "1.0.0"

__all__ = [
    "CASES",
    "METHODS",
    "BestOf",
    "Case",
    "Generation",
    "Objective",
    "Problem",
    "Rule",
    "distances",
    "generations",
    "get_problem",
    "guide_scores",
    "load_runs",
    "minimize",
    "run_study",
    "score_table",
    "solve",
    "summarise",
]

# Imported on first use, so that a single run does not wait for pandas.
_LATER = {
    "minimize": "scipy_api",
    "load_runs": "study",
    "run_study": "study",
    "summarise": "study",
}


def __getattr__(name: str) -> Any:
    if name not in _LATER:
        raise AttributeError(f"module 'fdc' has no attribute {name!r}")
    return getattr(importlib.import_module(f"fdc.{_LATER[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
