"""What the page can ask of Python. Questions and answers are JSON."""

import base64
import contextlib
import json
import math
import traceback
from collections.abc import Callable
from typing import Any

import numpy as np

from fdc import plain
from fdc._utils.arrays import Floats
from fdc_book._site import cells, settings
from fdc_book._site.recording import Recording
from fdc_book._site.script import script

GRID = 161  # points along each side of the map
CONTOURS = 11


class Race:
    """One method, or two from the same seed, on one problem."""

    def __init__(self, chosen: settings.Settings) -> None:
        names: dict[str, Any] = {}
        exec(chosen.kernel.source, names)
        self.chosen, self.kernel = chosen, names["kernel"]
        box = np.array(chosen.lower), np.array(chosen.upper)
        problem = plain.Problem(self.evaluate, *box, chosen.penalty, chosen.budget)
        self.recordings = [
            Recording(problem, case, chosen.seed, chosen.score if k == 0 else "")
            for k, (_, case) in enumerate(chosen.methods)
        ]

    def evaluate(self, x: Floats) -> tuple[Any, Floats, Floats]:
        """Return f, g and h at a point, or at each column of a matrix."""
        kernel = self.chosen.kernel
        c = np.empty((len(kernel.constraints), *x.shape[1:]))
        return self.kernel(x, c), c[: kernel.n_ineq], c[kernel.n_ineq :]

    def opening(self) -> dict[str, Any]:
        """Return the map, the first population and the script that repeats the race."""
        chosen = self.chosen
        axes = np.linspace(chosen.lower, chosen.upper, GRID).T
        f, g, h = self.evaluate(np.reshape(np.meshgrid(*axes), (2, -1)))
        sheets = np.vstack([np.broadcast_to(f, GRID * GRID), g, h])
        heights = sheets[0][np.isfinite(sheets[0])]
        if not heights.size:
            return {
                "error": "The objective has no value anywhere on the map.",
                "in": "settings",
            }
        shares = np.linspace(0, 1, CONTOURS + 2)[1:-1] ** 1.5
        optimum = chosen.optimum
        return {
            "lower": chosen.lower,
            "upper": chosen.upper,
            "constraints": chosen.kernel.constraints,
            "inequalities": chosen.kernel.n_ineq,
            "grid": GRID,
            "sheets": base64.b64encode(sheets.astype("<f4").tobytes()).decode(),
            "contours": np.quantile(heights, shares).tolist(),
            "optimum": optimum and {"x": optimum, "f": self.evaluate(np.array(optimum))[0]},
            "budget": chosen.budget,
            "script": script(chosen),
            "methods": [
                {"title": title, "edited": recording.edited, "first": recording.first}
                for (title, _), recording in zip(chosen.methods, self.recordings, strict=True)
            ],
        }

    def generation(self) -> list[dict[str, Any]]:
        """Return each method's next trials, and its result so far as the script prints it."""
        return [
            {"trials": r.generation(), "result": f"{r.run.fitness} {r.run.x.tolist()}"}
            for r in self.recordings
        ]


_races: list[Race] = []  # the latest one


def _begin(given: dict[str, str]) -> dict[str, Any]:
    try:
        chosen = settings.read(given)
    except (ValueError, OverflowError) as error:
        return {"error": str(error), "in": "settings"}
    _races[:] = [Race(chosen)]
    return _races[0].opening()


_REQUESTS: dict[str, Callable[[Any], object]] = {
    "cell": lambda given: cells.run_cell(**given),
    "begin": _begin,
    "generation": lambda _: {"methods": _races[0].generation()},
}


def answer(name: str, argument: str = "null") -> str:
    """Answer a request. An error in the reader's code or formulas is part of the answer."""
    with np.errstate(all="ignore"), contextlib.redirect_stdout(cells.Output()) as printed:
        try:
            reply: Any = _REQUESTS[name](json.loads(argument))
        except BaseException as error:
            reply = {"error": _explained(error)}
    return json.dumps(_finite({"printed": printed.getvalue()} | reply), separators=(",", ":"))


def _explained(error: BaseException) -> str:
    """Explain an error in a reader's line. Our own refusal of a score explains itself."""
    files = [frame.filename for frame in traceback.extract_tb(error.__traceback__)]
    if cells.FILE in files or not isinstance(error, ValueError | TypeError | NameError):
        return cells.explain(error)
    return f"This cannot be run: {error}."


def _finite(value: Any) -> Any:
    """Put ``None`` for each infinity and NaN, which JSON cannot hold."""
    if isinstance(value, dict):
        return {key: item if key == "bars" else _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
