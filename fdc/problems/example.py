"""The book's running example: where to put a wind turbine. Small enough to draw whole.

A village at the origin wants a turbine at ``(x1, x2)`` kilometres. A longer cable must also be
thicker, so its cost is the square of its length. The turbine may not stand in the forest, a
disc of radius 5 about (1, 4), or south of the line ``x2 = 1``, where aircraft come in to land.

The line meets the forest's edge twice. The best site is (-3, 1), with cost 10, in a small
pocket of land. The other, (5, 1), costs 26 and is a local minimum in open country.
"""

from fdc.core.plumbing.arrays import Floats
from fdc.core.plumbing.jit import lean
from fdc.core.problem import Problem


@lean
def turbine(x: Floats, c: Floats) -> float:
    """Write the two constraints to ``c`` and return the cost of the cable."""
    east, north = x[0], x[1]
    c[0] = (25.0 - (east - 1.0) ** 2 - (north - 4.0) ** 2) / 10.0  # out of the forest
    c[1] = 1.0 - north  # out of the flight path
    return east**2 + north**2


PROBLEM = Problem(
    turbine,
    lower=[-4.0, -2.0],
    upper=[8.0, 10.0],
    n_ineq=2,
    penalty=100.0,
    name="example",
    title="Siting a wind turbine",
    best_known=10.0,
    max_evals=20_000,
)
