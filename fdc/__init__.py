"""Fitness-distance-constraint (FDC) guides for differential evolution.

The method of Ozkaya, Kahraman, Duman and Guvenc (2023), its rivals and its test problems.
To read the method itself, start with ``fdc/plain.py``.

>>> import fdc
>>> fdc.solve(fdc.get_problem("P7"), "case7", seed=1).feasible
True
"""

import importlib
from typing import TYPE_CHECKING, Any

from fdc import _moved
from fdc.method.cases import CASES, Case, Rule

if TYPE_CHECKING:
    from fdc.evaluation.objective import Objective
    from fdc.evaluation.problem import Problem
    from fdc.ours.scipy_api import minimize
    from fdc.problems import get_problem
    from fdc.solving.registry import METHODS, BestOf
    from fdc.solving.solver import solve
    from fdc.solving.stepper import Generation, generations
    from fdc.solving.worksheet import distances, guide_scores, score_table
    from fdc.study import load_runs, published_runs, read_results, run_study, summarise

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
    "published_runs",
    "read_results",
    "run_study",
    "score_table",
    "solve",
    "summarise",
]

# Imported on first use, so that `fdc.plain` needs no Numba and a single run no pandas.
_LATER = {
    "evaluation.objective": ["Objective"],
    "evaluation.problem": ["Problem"],
    "ours.scipy_api": ["minimize"],
    "problems": ["get_problem"],
    "solving.registry": ["METHODS", "BestOf"],
    "solving.solver": ["solve"],
    "solving.stepper": ["Generation", "generations"],
    "solving.worksheet": ["distances", "guide_scores", "score_table"],
    "study": ["load_runs", "published_runs", "read_results", "run_study", "summarise"],
}


def __getattr__(name: str) -> Any:
    for module, names in _LATER.items():
        if name in names:
            return getattr(importlib.import_module(f"fdc.{module}"), name)
    return _moved.submodule("fdc", name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
