"""The table of runs, which studies and the file reader make, and which reports use.

- ``columns`` says what is kept of each run.
- ``validation`` checks any table of runs, before ``summary`` or a report uses it.
- ``digits`` allows for values that were rounded.
- ``direction`` allows for results in which more is better.
"""

from fdc._runs.summary import summarise

__all__ = ["summarise"]
