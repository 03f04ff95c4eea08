"""A script that prints the cells of the workbook on its standard input, as JSON.

It runs as a process of its own. Calamine sets aside memory for every cell up to the farthest
one, and aborts the process when there is not enough, which one stray cell can bring about.
"""

import contextlib
import io
import json
import re
import sys
import zipfile

MOST_CELLS = 5_000_000  # on a sheet, counting the empty ones before the last
MOST_BYTES = 2**30  # of memory
TOO_LARGE = (
    f"a sheet is past the limit of {MOST_CELLS:,} cells or {MOST_BYTES >> 30} GB of memory. "
    "Delete any stray cell far from the table, name the sheet, or save the table as CSV"
)


def _with_errors_as_text(data: bytes) -> io.BytesIO:
    """Mark an xlsx file's cells such as ``#N/A`` as text. Calamine would give them as empty."""
    if not data.startswith(b"PK"):
        return io.BytesIO(data)
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(copy, "w") as new:
        if sum(part.file_size for part in old.infolist()) > MOST_BYTES / 4:
            raise MemoryError
        for name in old.namelist():
            part = old.read(name)
            if name.startswith("xl/worksheets/") and name.endswith(".xml"):
                part = re.sub(rb'(<(?:\w+:)?c\b[^<>]* t=)"e"', rb'\1"str"', part)
            new.writestr(name, part)
    copy.seek(0)
    return copy


def _read(data: bytes, wanted: list[str]) -> dict[str, object]:
    """Return the numbered rows of the wanted sheet or, if there is none, of every sheet."""
    from python_calamine import CalamineWorkbook

    sheets: dict[str, object] = {}
    book = CalamineWorkbook.from_filelike(_with_errors_as_text(data))
    for name in [name for name in wanted if name in book.sheet_names] or book.sheet_names:
        sheet = book.get_sheet_by_name(name)
        height, width = (last + 1 for last in sheet.end or (0, 0))
        if height * width > MOST_CELLS:
            raise MemoryError
        rows = enumerate(sheet.to_python(skip_empty_area=False), 1)
        sheets[name] = [(number, row) for number, row in rows if row.count("") < len(row)]
    return sheets


if __name__ == "__main__":
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(ValueError, OSError):  # if a lower limit holds, or none can
            resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    print(json.dumps(_read(sys.stdin.buffer.read(), sys.argv[1:]), default=str))
