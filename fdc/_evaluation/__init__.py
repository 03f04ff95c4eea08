"""Evaluating points and counting the evaluations, in the same way for every optimiser.

- ``problem`` has `Problem`: the function to minimise, its bounds and its constraints.
- ``constraints`` turns a point's objective and constraint values into one fitness.
- ``ledger`` is the record of one run: the evaluations spent, and the best points so far.
- ``objective`` wraps a ledger as a function, for an optimiser written in Python to call.
- ``result`` turns a finished run's ledger into its result, with a ``message``.
- ``success`` has the tolerance of a success.
"""
