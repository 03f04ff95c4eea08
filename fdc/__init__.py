"""Fitness-distance-constraint (FDC) guides for differential evolution.

The method of Ozkaya, Kahraman, Duman and Guvenc (2023), its rivals and its test problems.
To read the method itself, start with ``fdc/plain.py``.

>>> import fdc
>>> fdc.solve(fdc.get_problem("P7"), "case7", seed=1).feasible
True
"""

from typing import TYPE_CHECKING

from fdc import _moved
from fdc._method.cases import CASES, Case, Rule
from fdc._utils.lazy import lazy_names

if TYPE_CHECKING:
    from fdc._evaluation.objective import Objective
    from fdc._evaluation.problem import Problem
    from fdc._guide import select_guide
    from fdc._minimize import minimize
    from fdc._reader import read_results
    from fdc._runs import summarise
    from fdc._solving.registry import METHODS, BestOf
    from fdc._solving.scoring import distances, guide_scores, score_table
    from fdc._solving.solver import solve
    from fdc._solving.stepper import Generation, generations
    from fdc._study import load_runs, run_study
    from fdc.problems import get_problem

__version__ = "1.2.1"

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
    "select_guide",
    "solve",
    "summarise",
]

# Imported on first use, so that `fdc.plain` needs no Numba and a single run no pandas.
_LATER = {
    "_evaluation.objective": ["Objective"],
    "_evaluation.problem": ["Problem"],
    "_guide": ["select_guide"],
    "_minimize": ["minimize"],
    "_solving.registry": ["METHODS", "BestOf"],
    "_solving.scoring": ["distances", "guide_scores", "score_table"],
    "_solving.solver": ["solve"],
    "_solving.stepper": ["Generation", "generations"],
    "_reader": ["read_results"],
    "_runs": ["summarise"],
    "_study": ["load_runs", "run_study"],
    "problems": ["get_problem"],
}
__getattr__ = lazy_names(__name__, _LATER, otherwise=_moved.old_names(__name__))


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
