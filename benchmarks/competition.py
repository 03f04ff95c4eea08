"""Compare ``fdc-hybrid`` with the first three entrants of the CEC 2020 competition.

This project quotes their results on the paper's problems only. Pass a CSV file with a row for
each entrant and problem, and the columns ``entrant``, ``problem`` (RC01, ...),
``feasibility_rate`` (per cent), ``median`` and ``median_violation`` (of the 13th of 25 runs,
feasible runs first).

Medians need whole budgets, so these runs do not stop at success as the book's do. The hybrid
was developed with all 31 problems in view, and is told which variables are whole numbers.
"""

import argparse
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.timing import print_table
from fdc._solving.registry import HYBRID
from fdc.problems import CATALOGUE
from fdc_book.replication.experiments import Experiments, attainable

# The significant digits that each entrant stored. Full precision lets rounding error decide,
# so sCMAgES is also compared to the digits of the other two.
CONTESTS = [("SASS", 8), ("COLSHADE", 8), ("sCMAgES", 17), ("sCMAgES", 8)]
COLUMNS = ["entrant", "problem", "feasibility_rate", "median", "median_violation"]


def standing(runs: pd.DataFrame) -> dict[str, float]:
    """Summarise the runs on one problem as the competition did."""
    median = runs.sort_values(["violation", "fun"]).iloc[len(runs) // 2]
    return {
        "feasibility_rate": 100 * runs.feasible.mean(),
        "median": median.fun,
        "median_violation": median.violation,
    }


def by_median(ours: Any, theirs: Any, digits: int) -> int:
    """Return 1 if our median run is better, 0 for a tie and -1 if it is worse."""
    mine, other = (
        (run["median_violation"], float(f"{run['median']:.{digits}g}"))
        for run in (ours, theirs)
    )
    return int(mine < other) - int(mine > other)


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks.competition", description=__doc__
    )
    parser.add_argument("results", help="the entrants' results")
    parser.add_argument("--out", help="a folder of stored runs, such as _build/runs")
    args = parser.parse_args()
    try:
        table = pd.read_csv(args.results, usecols=COLUMNS)
        entrants = table.set_index(["entrant", "problem"]).to_dict("index")
        theirs = {
            (e, p): entrants[e, v.suite_id] for e, _ in CONTESTS for p, v in CATALOGUE.items()
        }
    except (OSError, ValueError, KeyError) as error:
        parser.error(f"cannot take the results from {args.results}: {error!r}")
    runs = Experiments(out=args.out).study([HYBRID], problems=map(attainable, CATALOGUE))
    ours = {str(name): standing(own) for name, own in runs.groupby("problem", sort=False)}

    rows = []
    for entrant, digits in CONTESTS:
        gaps = [
            ours[p]["feasibility_rate"] - theirs[entrant, p]["feasibility_rate"] for p in ours
        ]
        medians = {p: by_median(ours[p], theirs[entrant, p], digits) for p in ours}
        rows.append(
            {
                "Against": entrant,
                "Digits": digits,
                "Feasibility rate": _count(list(np.sign(np.round(gaps, 6)))),
                "Median": _count(list(medians.values())),
                "Medians lost": ", ".join(p for p, sign in medians.items() if sign < 0)
                or "none",
            }
        )
    print("Wins / ties / losses of fdc-hybrid\n")
    print_table(rows)
    print()
    print_table(
        {"Problem": p, HYBRID: f"{own['median']:.12g}"}
        | {e: f"{theirs[e, p]['median']:.12g}" for e, _ in CONTESTS}
        for p, own in ours.items()
    )


def _count(signs: list[int]) -> str:
    return " / ".join(str(signs.count(sign)) for sign in (1, 0, -1))


if __name__ == "__main__":
    main()
