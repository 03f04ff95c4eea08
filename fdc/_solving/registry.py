"""The methods that `solve` knows, by name. Each is imported only when it is asked for."""

import importlib
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numba.extending import is_jitted

from fdc._evaluation.objective import Objective
from fdc._method.cases import CASES, DE, Case, Rule, case_from_name, idle_setting
from fdc._solving.compiled import CompiledOptimiser

Optimiser: TypeAlias = Callable[[Objective, np.random.Generator], object]


@dataclass(frozen=True)
class BestOf:
    """Algorithm 4: run several cases, each from its own population, and keep the best.

    The cases share the budget equally, so raise it for several. ``"fdc-agde"`` is the best of
    the paper's seven; with one budget, ``"case3 pick=roulette"`` does far better.

    Examples
    --------
    >>> import fdc
    >>> pair = BestOf([fdc.CASES["case5"], fdc.CASES["case7"]], name="pair")
    >>> [part.nfev for part in fdc.solve("P7", pair, max_evals=1001).parts]
    [501, 500]
    """

    cases: tuple[Case, ...]
    name: str = "best-of"

    def __post_init__(self) -> None:
        vars(self)["cases"] = tuple(self.cases)
        if not self.cases or not all(isinstance(case, Case) for case in self.cases):
            raise TypeError(f"cases must be a list of one or more fdc.Case, not {self.cases}")


Method: TypeAlias = Case | BestOf | Optimiser

FDC_AGDE = BestOf(tuple(CASES[f"case{k}"] for k in range(1, 8)), name="fdc-agde")
HYBRID = "fdc-hybrid"
RIVALS = ("coa", "fho", "bwo", "do", "gjo", "mgo", "csa", "madde", "lshade-spacma")
METHODS = (*CASES, FDC_AGDE.name, *RIVALS, HYBRID, DE.name)


def has_python_score(method: Method) -> bool:
    """Tell whether a case, or one in a `BestOf`, has a score that is not compiled."""
    if isinstance(method, BestOf):
        return any(map(has_python_score, method.cases))
    rules = method.rules if isinstance(method, Case) else ()
    return any(callable(rule.score) and not is_jitted(rule.score) for rule in rules)


def get_method(method: str | Method) -> tuple[str, Method]:
    """Return a method's name and the object that runs it.

    A name is one of `METHODS`, or any that `Case.name` gives.
    """
    if isinstance(method, Case) and (complaint := idle_setting(method)):
        warnings.warn(complaint, stacklevel=2)  # a loop over `CASES` may make such a case
    if isinstance(method, Case | BestOf):
        return method.name, method
    if callable(method):
        return getattr(method, "__name__", type(method).__name__), method
    if isinstance(method, Rule):
        raise TypeError("a rule is not a method by itself: pass fdc.Case([rule])")
    if not isinstance(method, str):
        raise TypeError(f"the method must be one of {', '.join(METHODS)}, not {method!r}")
    name = method.strip().lower()
    if name == FDC_AGDE.name:
        return name, FDC_AGDE
    if name == HYBRID:
        return name, importlib.import_module("fdc._hybrid").optimise
    if name in RIVALS:
        rival = importlib.import_module(f"fdc._rivals.{name.replace('-', '_')}")
        return name, CompiledOptimiser(name, rival.optimise)
    case = case_from_name(method, METHODS)
    return case.name, case
