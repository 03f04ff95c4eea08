"""Why guides help AGDE: its step is both long and one-way, and almost any change mends that."""

from collections.abc import Iterable, Mapping
from itertools import islice

import numpy as np
import pandas as pd

from fdc._evaluation.problem import Problem
from fdc._method.cases import CASES, DE, Case, Rule
from fdc._solving.registry import Method
from fdc._solving.stepper import generations
from fdc.problems import PAPER, get_problem
from fdc.report import stats
from fdc.report.names import label
from fdc_book.replication.altered_agde import BOUNDS, altered
from fdc_book.replication.experiments import Experiments, held_out_problems

#: FDB-AGDE (Guvenc et al., 2021): the tail is drawn by roulette on the FDB score. The distance
#: is Euclidean, as in FDC; a public port of its authors' program sums absolute differences.
FDB_AGDE = Case([Rule("r2", "fdb")], pick="roulette")

#: The methods of the chapter, in groups. Head, tail and base are r1, r2 and r3.
GROUPS: dict[str, dict[str, Method]] = {
    "A guide": {
        "case5": CASES["case5"],
        "case7": CASES["case7"],
        "case3, roulette": CASES["case3"].replace(pick="roulette"),
        "FDB-AGDE": FDB_AGDE,
    },
    "A free role": {
        "free base": Case(free=["r3"]),
        "free head": Case(free=["r1"]),
        "free tail": Case(free=["r2"]),
        "de": DE,
    },
    "Another step": {
        "halved step": Case(step=0.5),
        "random sign": Case(flip=True),
        "de, doubled step": DE.replace(step=2.0),
    },
    "Every second generation": {
        "best as tail": altered(CASES["agde"], even_tail="best"),
        "no step": altered(CASES["agde"], even_tail="head"),
    },
}
METHODS: dict[str, Method] = {"agde": CASES["agde"]} | {
    name: method for group in GROUPS.values() for name, method in group.items()
}
#: AGDE and the free tail, under each way to handle a coordinate that leaves the box.
BOUNDED = {
    f"{name}, {bounds}": altered(case, bounds=bounds)
    for name, case in {"agde": CASES["agde"], "free tail": Case(free=["r2"])}.items()
    for bounds in BOUNDS
}

#: What the explanation predicts of success on the held-out problems, fixed before their runs
#: were made: the first method minus the second exceeds so many points. It is supported if the
#: 95 % interval over problems lies above that, and contradicted if it lies below. The first is
#: no true prediction, since an earlier trial had shown it.
PREDICTIONS = [
    ("de", "agde", 0.0),
    ("free tail", "agde", 0.0),
    ("free tail", "free base", 0.0),
    ("free tail", "de", -5.0),
    ("halved step", "agde", 0.0),
    ("random sign", "agde", 0.0),
    ("de, doubled step", "agde", 0.0),
]


def title(variant: str) -> str:
    """Write the name of one of the `METHODS` for a table or a figure.

    >>> title("de, doubled step"), title("free tail"), title("case7")
    ('DE, doubled step', 'free tail', 'Case 7')
    """
    return ", ".join(map(label, variant.split(", ")))


def replacements(experiments: Experiments) -> pd.DataFrame:
    """The `METHODS` on the paper's problems and the held-out ones, with one budget."""
    return experiments.study(METHODS, 1, [*PAPER, *held_out_problems()], until_solved=True)


def bound_handling(experiments: Experiments) -> pd.DataFrame:
    """The `BOUNDED` methods on the paper's problems, with one budget."""
    return experiments.study(BOUNDED, until_solved=True)


def measure_steps(
    problems: Iterable[Problem | str],
    methods: Mapping[str, Case],
    runs: int = 3,
    last: int = 200,
) -> pd.DataFrame:
    """Describe the trials of generations 1 to ``last``, for each problem and method.

    ``longer`` is the percentage of differences, head minus tail times the case's ``step``, that
    are longer than that of a random pair of members. ``alignment`` is the mean cosine between
    two steps of one generation. ``improving`` is the percentage of trials that beat their
    target. Each variable is measured as a share of its range.
    """
    rows = [
        (problem.name, name, *_describe(problem, case, seed, last))
        for problem in map(get_problem, problems)
        for name, case in methods.items()
        for seed in range(runs)
    ]
    columns = ["problem", "method", "longer", "alignment", "improving"]
    return pd.DataFrame(rows, columns=columns).groupby(columns[:2], sort=False).mean()


def steps(experiments: Experiments, problems: Iterable[str] = PAPER) -> pd.DataFrame:
    """`measure_steps` over 100 generations of AGDE, of the free tail and of classic DE."""
    methods = {"agde": CASES["agde"], "free tail": Case(free=["r2"]), "de": DE}
    return measure_steps(problems, methods, experiments.runs, last=100).reset_index()


def _describe(problem: Problem, case: Case, seed: int, last: int) -> tuple[float, float, float]:
    """Return the three columns of `measure_steps` for one run."""
    run = list(islice(generations(problem, case, seed=seed), last + 1))
    X = np.array([g.X for g in run]) / (problem.upper - problem.lower)
    F, n = np.array([g.F for g in run]), case.population
    t, i = np.indices(F[1:].shape)

    def seen(r: np.ndarray) -> np.ndarray:
        """Member r as target i saw it: those before the target have had their trial."""
        return X[np.where(r < i, t + 1, t), r]

    head, tail, _ = np.array([g.vectors for g in run[1:]]).transpose(2, 0, 1)
    rng = np.random.default_rng(seed)
    one = rng.integers(n, size=t.shape)
    other = (one + rng.integers(1, n, size=t.shape)) % n
    steps = case.step * (seen(head) - seen(tail))
    if case.flip:  # the run does not record its signs, but they are independent of all else
        steps *= rng.choice([-1.0, 1.0], (*t.shape, 1))
    length = np.linalg.norm(steps, axis=2)
    usual = np.linalg.norm(seen(one) - seen(other), axis=2)
    unit = steps / np.where(length > 0, length, 1.0)[..., None]
    # Summed over all pairs, the cosines are the square of the sum less each step's own square.
    cosines = (unit.sum(axis=1) ** 2).sum(axis=1) - (unit**2).sum(axis=(1, 2))
    longer = np.mean(length > usual) + np.mean(length == usual) / 2
    return 100 * longer, cosines.mean() / (n * (n - 1)), 100 * np.mean(F[1:] < F[:-1])


def judge_predictions(runs: pd.DataFrame) -> pd.DataFrame:
    """Return each of the `PREDICTIONS` with its `stats.Estimate` and a verdict."""
    rows = []
    for a, b, bar in PREDICTIONS:
        gain = stats.contrast(runs, a, b, resample="problems")
        if gain.above(bar):
            verdict = "supported"
        elif gain.below(bar):
            verdict = "contradicted"
        else:
            verdict = "undecided"
        rows.append((a, b, bar, gain, verdict))
    return pd.DataFrame(rows, columns=["a", "b", "bar", "gain", "verdict"])
