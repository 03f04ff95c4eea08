"""Run the chosen method as SciPy's options ask, and then the user's polish."""

import contextlib
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.optimize import Bounds, OptimizeResult

from fdc._evaluation.objective import Objective, StopRun
from fdc._hybrid import Hybrid
from fdc._hybrid.batches import evolve_in_batches, start_search
from fdc._hybrid.settings import Evidence, Settings
from fdc._method.agde import evolve
from fdc._method.cases import Case
from fdc._minimize.kernel import Kernel
from fdc._minimize.progress import CONVERGED
from fdc._solving.compiled import CompiledOptimiser
from fdc._solving.registry import BestOf, Method


class Driver:
    """An optimiser that runs the chosen method with the settings ``terms``."""

    kernel: Kernel  # set before the run, once the sizes of the constraints are known

    def __init__(
        self,
        name: str,
        optimiser: Method,
        terms: Settings,
        population: int | None,
        polish: bool | Callable[..., Any],
        constraints: Any,
    ) -> None:
        if isinstance(optimiser, Hybrid):
            if population:
                terms = replace(terms, population=population)
            if callable(polish) or not polish:
                optimiser = replace(optimiser, slsqp=False)
        elif isinstance(optimiser, Case) and population:
            optimiser = optimiser.replace(population=population)
        elif isinstance(optimiser, BestOf) and callable(polish):
            raise ValueError(f"{name} is several runs, so call your polish on its result")
        self.name, self.optimiser, self.settings = name, optimiser, terms
        self.polish, self.constraints = polish, constraints
        self.takes_settings = isinstance(optimiser, Hybrid | Case)
        self.evidence = Evidence()  # only the hybrid gathers any
        self.polished: dict[str, Any] = {}  # the fields that a polish adds to the result

    terms = property(lambda self: self.settings)  # released names
    takes_terms = property(lambda self: self.takes_settings)

    def method(self) -> Method:
        """Return what the solver should run: this driver, or a `BestOf` as it is."""
        return self.optimiser if isinstance(self.optimiser, BestOf) else self

    def __call__(self, objective: Objective, rng: np.random.Generator) -> None:
        with contextlib.suppress(StopRun):
            self._search(objective, rng)
        if callable(self.polish):
            self._polish(self.polish, objective)

    def _search(self, objective: Objective, rng: np.random.Generator) -> None:
        optimiser, settings = self.optimiser, self.settings
        if isinstance(optimiser, Hybrid):
            # A subclass may return nothing, as any other optimiser may.
            self.evidence = optimiser(objective, rng, settings) or Evidence()
        elif isinstance(optimiser, Case):
            search = start_search(optimiser, objective, rng, settings.members)
            if settings.batches:
                evolve_in_batches(search, objective, objective.remaining)
            else:
                evolve(search, objective.ledger, objective.remaining)
        elif callable(optimiser):
            # The kernel has computed x0 already, so it must come first. The rivals see to that.
            if not isinstance(optimiser, CompiledOptimiser):
                objective(np.asarray(objective.x0))
            optimiser(objective, rng)

    def _polish(self, polish: Callable[..., Any], objective: Objective) -> None:
        """Run the user's polish, which may go past ``maxiter`` but not ``max_evals``."""
        kernel, progress = self.kernel, self.kernel.progress
        if progress.stopped == CONVERGED:
            progress.stopped = ""
        objective.ledger.tally.budget += kernel.options.for_polish
        x, lower, upper = progress.best[0], objective.lower.copy(), objective.upper.copy()
        whole = kernel.variables.whole
        lower[whole] = upper[whole] = x[whole]
        found = polish(
            lambda x: objective.evaluate(np.clip(x, lower, upper))[0],
            x.copy(),
            bounds=Bounds(lower, upper),
            constraints=self.constraints,
        )
        if not isinstance(found, OptimizeResult):
            raise ValueError(
                "The result from a user defined polishing function must be an OptimizeResult, "
                f"not {found!r}"
            )
        self.polished = {"jac": found.get("jac")}
