"""Tests of the paper's hypothesis (its section 3.2), where feasibility is the difficulty."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd
from scipy.spatial.distance import pdist

from fdc._evaluation.problem import Problem
from fdc._method.cases import CASES, Case
from fdc._solving.compiled import CompiledOptimiser
from fdc._solving.registry import Method
from fdc._solving.solver import derive_seed
from fdc.report import stats
from fdc_book.replication.altered_agde import altered, last_population
from fdc_book.replication.experiments import Experiments, attainable, without_constraint_term
from fdc_book.replication.measurements import measured
from fdc_book.replication.signed_model import MODELS, RepairingDE
from fdc_book.replication.synthetic import needle

#: Those of the 31 problems on which none of 100,000 uniform points is feasible.
HARD = ("P1", "P2", "P3", "P5", "P11", "RC02", "RC04", "RC05", "RC07", "RC11", "RC16", "RC26")
#: The four on which `RepairingDE` was designed. Its controls run on the paper's two.
DESIGNED_ON = ("P1", "P3", "RC07", "RC11")
BUDGET = 100_000

#: A case for each pick: the library's default, and the nearest to the paper's success rates.
HOSTS = {"Case 7": CASES["case7"], "Case 3, roulette": CASES["case3"].replace(pick="roulette")}

#: The moments at which `diversities` looks at a run.
GENERATIONS = (20, 100)

#: Which part of the hypothesis expects one of the `versions` to beat another, and in what.
COMPARISONS = [
    ("i", "lead", "violations", "no term"),
    ("i", "lead", "scaled", "no term"),
    ("i", "lead", "signed", "no term"),
    ("ii", "distance", "violations", "no term"),
    ("ii", "pattern", "violations", "no term"),
    ("iii", "lead", "violations", "sum"),
    ("iii", "lead", "scaled", "sum"),
    ("iii", "distance", "violations", "sum"),
    ("iii", "pattern", "violations", "sum"),
]


def hard_problems() -> list[Problem]:
    """Return the `HARD` problems, with feasibility rules and a budget of `BUDGET`."""
    return [attainable(name).replace(penalty=None, max_evals=BUDGET) for name in HARD]


def feasibility_only(problems: Iterable[Problem]) -> list[Problem]:
    """Return problems that any feasible point solves, so that ``until_solved`` stops there."""
    return [problem.replace(best_known=1e99) for problem in problems]


def hard_ripples() -> Problem:
    """Return the rippled `needle` as one more hard problem. Any feasible point solves it."""
    return feasibility_only([needle().replace(penalty=None, max_evals=BUDGET)])[0]


def versions(case: Case) -> dict[str, CompiledOptimiser]:
    """Return a case without the constraint term, and with it on four matrices."""
    return {
        "no term": altered(without_constraint_term(case)),
        "violations": altered(case),
        "sum": altered(case, matrix="sum"),
        "scaled": altered(case, matrix="scaled"),
        "signed": altered(case, matrix="signed"),
    }


def switches(case: Case) -> dict[str, Method]:
    """Return a case with the switch on and off, for the violations and for Eq. 6 as printed."""
    return {
        f"{matrix}, {word}": altered(case, matrix=matrix, switch=word == "on")
        for matrix in ("violations", "signed")
        for word in ("on", "off")
    }


def ripple_methods(members: int) -> dict[str, Method]:
    """Return the `versions` of Case 5, Case 5 scored by FDB, and AGDE."""
    case = CASES["case5"].replace(population=members)
    by_fdb = case.replace(rules=[replace(rule, score="fdb") for rule in case.rules])
    return {**versions(case), "FDB instead": by_fdb, "AGDE": Case(population=members)}


def races(experiments: Experiments) -> pd.DataFrame:
    """The `versions` of each of the `HOSTS` on the hard problems, until they are feasible."""
    problems, studies = feasibility_only(hard_problems()), []
    for host, case in HOSTS.items():
        # Two of the versions alter nothing, so the library's own cases make the same runs.
        methods = {
            **versions(case),
            "no term": without_constraint_term(case),
            "violations": case,
        }
        studies.append(
            experiments.study(methods, 1, problems, until_solved=True).assign(host=host)
        )
    return pd.concat(studies, ignore_index=True)


def switching(experiments: Experiments) -> pd.DataFrame:
    """The `switches` of Case 7 on the paper's problems, with the paper's penalties."""
    return experiments.study(switches(CASES["case7"]), until_solved=True)


def ripples(experiments: Experiments) -> pd.DataFrame:
    """The `ripple_methods` on the rippled `needle`, with 20 members and with 50."""
    studies = [
        experiments.study(ripple_methods(n), 1, [needle()]).assign(members=n) for n in (20, 50)
    ]
    return pd.concat(studies, ignore_index=True)


def repairs(experiments: Experiments) -> pd.DataFrame:
    """`RepairingDE` with the signed model and with none, and its two controls on P1 and P3."""
    methods, hard = {model: RepairingDE(model) for model in MODELS}, hard_problems()
    controls = {model: methods.pop(model) for model in ("violations", "shuffled")}
    studies = [
        experiments.study(methods, 1, [*hard, hard_ripples()], until_solved=True),
        experiments.study(controls, 1, [hard[0], hard[2]], until_solved=True),
    ]
    return pd.concat(studies, ignore_index=True)


def lead(runs: pd.DataFrame, a: str, b: str) -> stats.Estimate:
    """Return the chance that a run of ``a`` beats one of ``b``, with an interval over problems.

    The run that is feasible sooner wins. If neither ever is, the less violating wins.
    """
    return chance_of_more(_placed(runs), "lead", a, b)


def _placed(runs: pd.DataFrame) -> pd.DataFrame:
    """Add a column ``lead``, of which the winner of a race has more."""
    left = runs.violation.where(np.isinf(runs.evals_to_feasible), 0.0)
    keys = pd.DataFrame({"time": runs.evals_to_feasible, "violation": left})
    return runs.assign(lead=-keys.groupby([*keys]).ngroup())


def chance_of_more(rows: pd.DataFrame, column: str, a: str, b: str) -> stats.Estimate:
    """Return the chance that ``a`` has more of a column than ``b``, averaged over problems.

    Where there is a column ``generation``, only rows of the same generation are compared.
    """
    return stats._mean_over_problems(_chances(rows, column, a, b))


def _chances(rows: pd.DataFrame, column: str, a: str, b: str) -> np.ndarray:
    chances = {}
    for key, cell in rows.groupby([k for k in ("problem", "generation") if k in rows]):
        first, second = (cell[column][cell.method == name] for name in (a, b))
        if first.empty or second.empty:
            raise ValueError(f"{key[0]} lacks runs of {a if first.empty else b!r}")
        chances[key] = float(stats.superiority(second, first))
    return pd.Series(chances).groupby(level=0).mean().to_numpy()


def diversity(C: np.ndarray) -> tuple[float, float]:
    """Return two measures of how much the rows of a matrix of violations differ.

    The first is the mean distance between two rows. The second is that distance once each row
    is scaled to length 1, so it sees only which constraints are broken and in what proportion.
    Both leave out members that are feasible or have no finite value.

    >>> diversity(np.array([[3.0, 4.0], [6.0, 8.0]]))
    (5.0, 0.0)
    """
    lengths = np.linalg.norm(C, axis=1)
    kept = np.isfinite(lengths) & (lengths > 0)
    if kept.sum() < 2:
        return 0.0, 0.0
    return float(pdist(C[kept]).mean()), float(pdist(C[kept] / lengths[kept, None]).mean())


def diversities(
    case: Case, runs: int = 25, seed: int = 0, names: Collection[str] = HARD
) -> pd.DataFrame:
    """Return the `diversity` of three `versions` on the hard problems, at the `GENERATIONS`."""
    methods, rows = versions(case), []
    problems = [problem for problem in hard_problems() if problem.name in names]
    compared = "no term", "violations", "sum"
    for problem, name, t, run in product(problems, compared, GENERATIONS, range(runs)):
        budget, own_seed = (t + 1) * case.population, derive_seed(seed, problem.name, run)
        X = last_population(problem, methods[name], budget, own_seed)
        rows.append((problem.name, name, t, *diversity(problem.violations(X))))
    return pd.DataFrame(
        rows, columns=["problem", "method", "generation", "distance", "pattern"]
    )


def more_diverse(experiments: Experiments, problems: Collection[str] = HARD) -> pd.DataFrame:
    """The ``chance`` that ``a`` is more diverse than ``b``, in the `COMPARISONS` that ask."""
    rows = []
    for host, case in HOSTS.items():
        seen = diversities(case, experiments.runs, experiments.seed, problems)
        for _, measure, a, b in COMPARISONS:
            if measure != "lead":
                each = zip(sorted(problems), _chances(seen, measure, a, b), strict=True)
                rows += [(host, measure, a, b, name, chance) for name, chance in each]
    return pd.DataFrame(rows, columns=["host", "measure", "a", "b", "problem", "chance"])


def evidence(experiments: Experiments) -> pd.DataFrame:
    """Return a row for each of the `COMPARISONS` in each of the `HOSTS`.

    ``estimate`` is a `stats.Estimate` of a chance, which the ``hypothesis`` puts above 0.5.
    ``chances`` has its value on each problem.
    """
    runs, rows = _placed(races(experiments)), []
    seen = measured(more_diverse, experiments).groupby(["host", "measure", "a", "b"]).chance
    for host in HOSTS:
        for hypothesis, measure, a, b in COMPARISONS:
            if measure == "lead":
                each = _chances(runs[runs.host == host], measure, a, b)
            else:
                each = seen.get_group((host, measure, a, b)).to_numpy()
            rows.append(
                (hypothesis, measure, a, b, host, stats._mean_over_problems(each), each)
            )
    columns = ["hypothesis", "measure", "a", "b", "host", "estimate", "chances"]
    return pd.DataFrame(rows, columns=columns)
