"""Many runs: planning them, running them in parallel, and keeping them.

- ``runner`` plans a study as ``cell``s, and hands them to ``workers``.
- ``recipe`` is the part of a cell that decides its runs' numbers.
- ``store`` keeps runs on disk, under their cell's ``identity``.
- ``resuming`` decides which stored runs may be used again.
"""

from fdc._study.runner import run_study
from fdc._study.store import load_runs

__all__ = ["load_runs", "run_study"]
