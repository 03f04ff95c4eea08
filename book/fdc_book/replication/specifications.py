"""Four claims under each reading of the pick and the trigger, and two tests of success."""

from itertools import product

import pandas as pd

from fdc._method.cases import CASES, DE, TRIGGERS, Case
from fdc._runs.validation import checked
from fdc.report import across
from fdc.report.tolerance import at_tolerance
from fdc_book.replication.controls import problem_sets
from fdc_book.replication.experiments import Experiments, without_constraint_term

#: Under each pick, the case with the highest success rate on the paper's problems.
BEST_CASES = {
    "roulette": CASES["case3"].replace(pick="roulette"),
    "highest score": CASES["case7"],
}
#: Each test of success, as a tolerance and whether it is relative.
TOLERANCES = {"within 1e-8": (1e-8, False), "within 0.1%": (1e-3, True)}


def cases() -> dict[tuple[str, str], Case]:
    """Return the case to run under each pick and each reading of the trigger."""
    return {
        (pick, f"per {trigger}"): case.replace(trigger=trigger)
        for (pick, case), trigger in product(BEST_CASES.items(), TRIGGERS)
    }


def controls(case: Case) -> dict[str, Case]:
    """Return each claim about a case, with the method that the case must beat."""
    return {
        "It beats AGDE": CASES["agde"],
        "The constraint term helps": without_constraint_term(case),
        "The score beats a random guide": case.replace(pick="uniform"),
        "It beats classic DE": DE,
    }


def study(experiments: Experiments) -> pd.DataFrame:
    """Each of the `cases` and its `controls`, with one budget. ``problems`` names the set."""
    methods = {m.name: m for case in cases().values() for m in (case, *controls(case).values())}
    parts = [
        experiments.study(methods, problems=problems, until_solved=True).assign(problems=title)
        for title, problems in problem_sets().items()
    ]
    return pd.concat(parts, ignore_index=True)


def curve(runs: pd.DataFrame) -> pd.DataFrame:
    """Judge each claim from the runs of `study`, with a row for each specification."""
    rows = []
    for title, own in runs.groupby("problems", sort=False):
        for test, (tolerance, relative) in TOLERANCES.items():
            judged = checked(at_tolerance(own, tolerance, relative=relative), gaps="refuse")
            rates = 100 * judged.pivot_table("solved", "problem", "method")
            rates = rates.loc[own.problem.unique()]
            for (pick, trigger), case in cases().items():
                for claim, control in controls(case).items():
                    found = across.judge(rates[case.name] - rates[control.name])
                    rows.append((claim, title, pick, trigger, test, *found.gain, *found[1:]))
    choices = ["claim", "problems", "pick", "trigger", "tolerance"]
    results = ["gain", "low", "high", "wins", "losses", "p", "verdict"]
    return pd.DataFrame(rows, columns=choices + results)
