"""The paper's contribution (v): do FDC guides improve optimisers other than AGDE?

The optimisers, the *hosts*, are in ``guided_hosts``. The guide's place in each, its share, the
measure and the rule of `verdict` were all fixed before any run was made.
"""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from fdc._runs.validation import checked
from fdc._solving.compiled import CompiledOptimiser
from fdc._utils import checks
from fdc.report import stats
from fdc_book.replication import guided_hosts
from fdc_book.replication.experiments import Experiments

HOSTS = {
    "LSHADE-SPACMA": guided_hosts.lshade_spacma,
    "particle swarm": guided_hosts.particle_swarm,
    "genetic algorithm": guided_hosts.genetic_algorithm,
}
#: Each version of a host: its score, its pick, and the share of choices that go to a guide.
GUIDES: dict[str, dict[str, Any]] = {
    "FDC": {"score": "fdc", "pick": "roulette", "share": 0.5},
    "plain": {"score": "fitness", "pick": "best", "share": 0.0},
    "FDB": {"score": "fdb", "pick": "roulette", "share": 0.5},
    "random": {"score": "fitness", "pick": "uniform", "share": 0.5},
}
#: Every version of every host, under a label such as "particle swarm, FDC".
METHODS = {
    f"{host}, {guide}": CompiledOptimiser(f"{host}, {guide}", partial(optimise, **options))
    for host, optimise in HOSTS.items()
    for guide, options in GUIDES.items()
}
#: One host is enough to support the claim, so the three share the usual 5 % risk of a fluke.
ALPHA = stats.ALPHA / len(HOSTS)
SUPPORTED, INCONCLUSIVE, CONTRADICTED = "supported", "inconclusive", "contradicted"


def study(experiments: Experiments) -> pd.DataFrame:
    """Run the `METHODS` on the paper's problems, each for one budget or until it succeeds."""
    return experiments.study(METHODS, until_solved=True)


def _standings(runs: pd.DataFrame, a: str, b: str) -> list[tuple[np.ndarray, np.ndarray]]:
    """Return the standings of two methods' runs on each problem. All successes tie."""
    runs = checked(runs[runs.method.isin([a, b])], gaps="refuse")
    level = runs.assign(best_feasible=np.maximum(runs.best_feasible, runs.best_known))
    standings = stats.standings(level, "competition").to_numpy()
    rows = runs.groupby(["problem", "method"]).indices
    return [(standings[rows[p, a]], standings[rows[p, b]]) for p in runs.problem.unique()]


def differences(runs: pd.DataFrame, host: str, other: str) -> list[float]:
    """Return the chances of `estimates` on each problem, as points for `across.judge`."""
    pairs = _standings(runs, f"{host}, FDC", f"{host}, {other}")
    return [200 * float(stats.superiority(*pair)) - 100 for pair in pairs]


def estimates(
    runs: pd.DataFrame, resample: str = "problems"
) -> dict[tuple[str, str], stats.Estimate]:
    """Return the chance that a run with FDC ends better, for each host and other version.

    Runs compare with feasible ones first. All successes tie, and a tie counts as half. The
    chance is averaged over the problems, and its bootstrap interval has the level 1 - `ALPHA`.
    ``resample`` is as for `stats.contrast`.
    """
    by_runs = checks.one_of("resampling", resample, ("runs", "problems")) == "runs"

    def estimate(a: str, b: str) -> stats.Estimate:
        rng = np.random.default_rng(0)
        pairs = _standings(runs, a, b)
        chances = np.array([stats.superiority(*pair) for pair in pairs])
        if by_runs:
            drawn = [[rng.choice(s, (stats.RESAMPLES, s.size)) for s in pair] for pair in pairs]
            spread = np.array([stats.superiority(*pair) for pair in drawn])
        else:
            spread = rng.choice(chances, (chances.size, stats.RESAMPLES))
        low, high = np.quantile(spread.mean(axis=0), [ALPHA / 2, 1 - ALPHA / 2])
        return stats.Estimate(float(chances.mean()), float(low), float(high))

    return {
        (host, other): estimate(f"{host}, FDC", f"{host}, {other}")
        for host in HOSTS
        for other in GUIDES
        if other != "FDC"
    }


def verdict(found: dict[tuple[str, str], stats.Estimate]) -> str:
    """Judge the claim by the `estimates` against the plain hosts.

    It is supported if FDC improves any host, and contradicted if it harms all three.
    """
    against_plain = [found[host, "plain"] for host in HOSTS]
    if any(chance.above(0.5) for chance in against_plain):
        return SUPPORTED
    return CONTRADICTED if all(chance.below(0.5) for chance in against_plain) else INCONCLUSIVE
