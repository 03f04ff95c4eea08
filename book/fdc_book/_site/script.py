"""The Python that repeats a run of the playground with the installed package."""

import re

from fdc._method.cases import CASES, Case
from fdc_book._site.recording import HELPERS, replaces_plain_scores
from fdc_book._site.settings import Settings


def script(settings: Settings) -> str:
    """Return a program that prints each method's best fitness and best point."""
    kernel, (imports, _, definition) = (
        settings.kernel,
        settings.kernel.source.rpartition("\n\n\n"),
    )
    patched = replaces_plain_scores(settings.score)
    head = [*_imports(settings.score, patched), imports]
    blocks = [definition, settings.score] if settings.score else [definition]
    lines = [
        "problem = fdc.Problem(",
        f"    kernel, {settings.lower}, {settings.upper},",
        f"    n_ineq={kernel.n_ineq}, n_eq={kernel.n_eq}, penalty={settings.penalty},",
        ")",
    ]
    for k, (title, case) in enumerate(settings.methods):
        call = f"solve(problem, method, max_evals={settings.budget}, seed={settings.seed})"
        own = k == 0 and bool(settings.score) and not patched
        lines += ["", f"# {title}", f"method = {_written(case, own)}"]
        if k == 0 and patched:
            lines += ['with patch.object(plain, "scores", scores):', f"    run = plain.{call}"]
        else:
            lines.append(f"run = fdc.{call}")
        lines.append("print(run.fitness, run.x.tolist())")
    return "\n\n\n".join(["\n".join(head).strip(), *blocks, "\n".join(lines)])


def _imports(score: str, patched: bool) -> list[str]:
    """Import `fdc`, and whatever a reader's score takes for granted."""
    words = set(re.findall(r"\w+", score))
    helpers = ", ".join(name for name in HELPERS if name in words)
    needed = {
        "from unittest.mock import patch\n": patched,
        "import numpy as np\n": "np" in words,
        "import fdc": True,
        "from fdc import plain": patched or "plain" in words,
        f"from fdc.plain import {helpers}": helpers,
    }
    return [line for line, wanted in needed.items() if wanted]


def _written(case: Case, own_score: bool) -> str:
    size = f"population={case.population}"
    if case.free:
        return f'fdc.Case(free=["r1", "r2", "r3"], {size})'
    for name, known in CASES.items():
        if not own_score and known.replace(population=case.population) == case:
            return f'fdc.CASES["{name}"].replace({size})'
    rules = ""
    for rule in case.rules:
        score = "my_score" if own_score else f'"{rule.score}"'
        rules += f'    fdc.Rule("{rule.role}", {score}, {rule.strategy}),\n'
    return f"fdc.Case([\n{rules}], epoch={case.epoch}, {size})"
