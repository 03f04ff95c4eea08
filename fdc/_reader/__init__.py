"""Reading results that were made elsewhere into a table of runs. Start with ``reading``.

- ``sheets`` (with ``workbook``) gives a file's cells, and ``table`` finds its rows.
- ``layout`` (with ``headings``) says what each column is, and ``doubts`` judges the rest.
- ``matrices`` reads the competition's files, and ``digits`` measures rounding.
"""

from fdc._reader.reading import read_results

__all__ = ["read_results"]
