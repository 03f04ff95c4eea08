"""Watching `fdc.plain` at work, and noting every trial for the playground to draw.

The method is not repeated here. Each recording has a private copy of that module, in which a
few functions are wrapped so that they tell us what passed through them.
"""

import dataclasses
import importlib.util
import re
from collections.abc import Callable
from typing import Any

import numpy as np

from fdc import plain
from fdc._method.cases import Case
from fdc._utils.arrays import Floats
from fdc_book._site.cells import execute

#: What a reader's score function may use from `fdc.plain` without importing it.
HELPERS = ("distances", "scaled", "terms", "violates")


_USUAL = '''def my_score(X, F, C, b):
    """The FDC score: reward being fit, far from member b, and differently wrong."""
    normF, normD, normC = terms(X, F, C, b)
    return normF + normD + normC * violates(C)'''
_FOUR_ARGUMENTS = r"\s*\((\s*\w+\s*,){3}\s*\w+\s*\)"


def usual_score() -> str:
    """Return the FDC score as a function that `fdc.Rule` takes, for a reader to edit."""
    return _USUAL


def replaces_plain_scores(code: str) -> bool:
    """Tell whether code has the form of older links: a ``scores`` like that of `fdc.plain`."""
    return bool(re.search(rf"(?m)^(scores\s*=|def scores\b(?!{_FOUR_ARGUMENTS}))", code))


def _defined(name: str, code: str) -> Callable[..., Any]:
    """Run a reader's code, and return the function of that name."""
    names: dict[str, Any] = {"np": np, "plain": plain} | {k: vars(plain)[k] for k in HELPERS}
    execute(code, names)
    if not callable(function := names.get(name)):
        raise NameError(f"the code must define a function called {name}")
    return function


def own_score(code: str) -> Callable[..., Floats]:
    """Run a reader's code, and return its ``scores`` with a check on what that gives back."""
    function = _defined("scores", code)

    def checked(X: Floats, F: Floats, C: Floats, score: str, b: int) -> Floats:
        views = [A.view() for A in (X, F, C)]
        for view in views:
            view.flags.writeable = False
        S = function(*views, score, b)
        if not isinstance(S, np.ndarray) or S.shape != F.shape or S.dtype.kind not in "biuf":
            found = re.sub(r"\s+", " ", repr(S))[:60]
            raise ValueError(f"scores must return an array of {len(F)} numbers, not {found}")
        if np.isnan(S).any():
            raise ValueError("scores returned NaN, perhaps from dividing 0 by 0")
        return S

    return checked


class Recording:
    """A run of one method, made a generation at a time."""

    def __init__(self, problem: plain.Problem, case: Case, seed: int, score: str = "") -> None:
        spec: Any = importlib.util.find_spec(plain.__name__)
        private: Any = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(private)
        self.plain = private
        self.edited = bool(score)
        if replaces_plain_scores(score):
            self.plain.scores = own_score(score)
        elif score:
            mine = _defined("my_score", score)
            case = case.replace(rules=[dataclasses.replace(r, score=mine) for r in case.rules])
        self.seen: dict[str, tuple[tuple[Any, ...], Any]] = {}
        self.trials: list[dict[str, Any]] = []
        self.bars: object = None
        self.first: list[dict[str, Any]] = []
        self.objective = np.nan

        def evaluate(x: Floats) -> tuple[Any, Any, Any]:
            self.objective, g, h = problem.evaluate(x)
            return self.objective, g, h

        watched = ("choose_vectors", "apply_rule", "terms", "switched_scores", "pick_guide")
        for name in (*watched, "crossover", "assess"):
            self._watch(name)
        self.run = self.plain.Run(
            problem._replace(evaluate=evaluate), case, problem.max_evals, seed
        )

    def generation(self) -> list[dict[str, Any]]:
        """Run one generation, and return its trials."""
        self.trials = []
        self.plain.generation(self.run)
        return self.trials

    def _watch(self, name: str) -> None:
        function = getattr(self.plain, name)

        def watched(*arguments: Any) -> Any:
            result = function(*arguments)
            self.seen[name] = arguments, result
            if name == "assess":  # the last thing that happens before a trial is judged
                self._note(arguments[1], *result)
                self.seen.clear()
            return result

        setattr(self.plain, name, watched)

    def _note(self, x: Floats, fitness: float, v: Floats) -> None:
        point = {"x": x.tolist(), "F": fitness, "f": self.objective, "v": v.tolist()}
        if "choose_vectors" not in self.seen:
            self.first.append(point)
            return
        (_, _, target, _, F, _, _), vectors = self.seen["choose_vectors"]
        trial = {
            "point": point,
            "target": target,
            "vectors": [int(r) for r in vectors],
            "mutant": self.seen["crossover"][0][1].tolist(),
            "won": bool(fitness <= F[target]),
        }
        if "apply_rule" in self.seen:
            rule = self.seen["apply_rule"][0][1]
            trial["rule"] = {"role": rule.role, "score": "own" if self.edited else rule.score}
            trial["reference"] = int(self.seen["switched_scores"][0][4])
            trial["guide"] = self.seen["pick_guide"][1]
            trial["random"] = bool(np.ptp(F[np.isfinite(F)]) == 0)  # see `plain.pick_guide`
            if (bars := self._bars()) != self.bars:  # most trials leave them as they were
                trial["bars"] = self.bars = bars
        self.trials.append(trial)

    def _bars(self) -> list[list[int]]:
        """Return each score's terms in hundredths, or an edited score as one term."""
        (_, F, C, score, *_), S = self.seen["switched_scores"]
        if self.edited:
            endless, S = np.isposinf(S), np.where(np.isfinite(S), S, np.nan)
            S = S / 2 - np.nanmin([*S, 0.0]) / 2  # in halves, which cannot overflow
            tallest = 2 if endless.any() else 3  # an infinite score stands above all others
            parts = [np.where(endless, 3, S / np.nanmax([*S, 1e-300]) * tallest)]
        else:
            normF, normD, normC = self.seen["terms"][1]
            counts = plain.violates(C) & (score in ("fc", "fdc"))
            parts = [normF, normD * (score in ("fdb", "fdc")), normC * counts]
        shown = np.where(np.isfinite(F) & np.isfinite(parts), parts, 0.0)
        return np.rint(100 * shown).astype(int).tolist()
