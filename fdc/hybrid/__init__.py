"""``fdc-hybrid``: guided AGDE joined to a local solver. It is ours, not the paper's.

Read it in this order:

1. ``search``: how the budget is shared between the population and the local solver.
2. ``refine``: SciPy's SLSQP from one point, and the repair of its last rounding errors.
3. ``integers``: moves between whole numbers.

``model`` scales the problem for SLSQP and takes the finite differences, ``point`` ranks
points, and ``threads`` keeps the linear algebra repeatable.
"""

from fdc.hybrid.search import Hybrid

optimise = Hybrid()

__all__ = ["Hybrid", "optimise"]
