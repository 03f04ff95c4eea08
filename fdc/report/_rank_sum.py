"""The exact p-value of the rank-sum test, with ties.

SciPy's exact method ignores ties, and its permutation method takes seconds for what a study
asks hundreds of times. So the ways to share out the ranks are counted here, as for the
signed-rank test in `across`.
"""

import functools

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from fdc._utils.arrays import Floats

_MOST_STEPS = 2e8  # enough for 60 runs against 60, and for more if most of them tie


def p_value(a: ArrayLike, b: ArrayLike) -> float:
    """Return twice the chance of a rank sum as far out on the same side, or 1 if that is less.

    Samples that are too large to count get the normal approximation, which is then close.
    """
    few, many = sorted((np.asarray(a), np.asarray(b)), key=len)
    _, group, ties = np.unique(np.r_[few, many], return_inverse=True, return_counts=True)
    ranks = 2 * ties.cumsum() - ties + 1  # doubled, so that a shared rank is a whole number
    others = ties.sum() - ties.max()
    if others * min(others, few.size) ** 2 * ranks[-1] > _MOST_STEPS:
        return float(stats.mannwhitneyu(few, many, method="asymptotic").pvalue)
    chance = _chances(tuple(ranks.tolist()), tuple(ties.tolist()), few.size)
    found = ranks[group[: few.size]].sum()
    return min(1.0, 2 * float(min(chance[: found + 1].sum(), chance[found:].sum())))


@functools.lru_cache(maxsize=256)
def _chances(ranks: tuple[int, ...], ties: tuple[int, ...], size: int) -> Floats:
    """Return the chance of each sum, when ``size`` of the ranks are drawn at random.

    ``ties`` says how often each rank occurs. The commonest is left until last, since all the
    ways to take some number of it give the same sum.
    """
    common = int(np.argmax(ties))
    others = np.repeat(np.delete(ranks, common), np.delete(ties, common))
    most = min(size, others.size)
    ways = np.zeros((most + 1, others[others.size - most :].sum() + 1))  # by number and by sum
    ways[0, 0] = 1
    for seen, rank in enumerate(others):
        rows = min(seen + 1, most)
        width = others[seen - rows + 1 : seen].sum() + 1  # no sum so far is any larger
        ways[1 : rows + 1, rank : rank + width] += ways[:rows, :width]
    chance = np.zeros(size * ranks[common] + ways.shape[1])
    shares = stats.hypergeom.pmf(np.arange(most + 1), sum(ties), others.size, size)
    for taken, (row, share) in enumerate(zip(ways, shares, strict=True)):
        start = (size - taken) * ranks[common]
        chance[start : start + row.size] += share * row / row.sum()
    return chance
