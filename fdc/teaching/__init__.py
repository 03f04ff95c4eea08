"""What the book's chapters import to make their pages. The method itself is in `fdc.core`.

Everything here works in a downloaded notebook, with only `fdc` and a Jupyter kernel.
"""

from fdc.teaching.checks import check
from fdc.teaching.controls import buttons, slider
from fdc.teaching.listings import source
from fdc.teaching.page import glue, setup
from fdc.teaching.settings import default_runs, preview, store
from fdc.teaching.tables import table

__all__ = [
    "buttons",
    "check",
    "default_runs",
    "glue",
    "preview",
    "setup",
    "slider",
    "source",
    "store",
    "table",
]
