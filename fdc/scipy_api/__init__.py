"""`minimize`, for a problem stated as SciPy states it.

``variables`` and ``constraints`` translate SciPy's arguments, ``kernel`` calls the reader's
functions, and ``interface`` joins them to the solver.
"""

from fdc.scipy_api.interface import minimize

__all__ = ["minimize"]
