"""Statistics, tables and figures for the runs from `fdc.run_study` or `fdc.read_results`.

- ``stats`` has ranks, tests and intervals, and ``across`` those that count each problem once.
- ``tolerance`` judges finished runs by a looser test of success.
- ``anytime`` measures performance over time, and cuts runs to a smaller budget.
- ``plots`` draws figures, with the colours of ``style`` and the labels of ``names``.
- ``export`` writes tables and figures to files, and ``compare`` writes a whole comparison.
"""

from fdc._moved import old_names

__getattr__ = old_names(__name__)
