"""Running Ruff on the chapters' code cells: ``python -m booktools.cells [--fix] PAGE...``."""

import argparse
import subprocess
import sys
from pathlib import Path

import jupytext
import nbformat

LINE_LENGTH = 88  # what the page's column shows without scrolling

# A cell may end in a bare expression, import late, and define `draw` once for each figure.
# Only a long string can outrun the formatter's line, and the page scrolls it.
_CHECK = ("check", "--quiet", "--output-format=concise", "--ignore=B018,E402,E501,F811,I001")


def _ruff(page: Path, notebook: str, *command: str) -> subprocess.CompletedProcess[str]:
    options = [f"--line-length={LINE_LENGTH}", f"--stdin-filename={page.with_suffix('.ipynb')}"]
    return subprocess.run(
        [sys.executable, "-m", "ruff", *command, *options],
        input=notebook,
        capture_output=True,
        encoding="utf-8",
    )


def lint(page: Path, fix: bool = False) -> list[str]:
    """Return Ruff's complaints about a page's cells, after formatting them if `fix` is set."""
    text = page.read_text("utf-8")
    if "{code-cell}" not in text:
        return []
    notebook = jupytext.reads(text, fmt="md:myst")
    done = _ruff(page, nbformat.writes(notebook), "format")
    if done.returncode:
        return [done.stderr.strip()]
    formatted = nbformat.reads(done.stdout, as_version=4)
    changes = [
        (old.source, new.source)
        for old, new in zip(notebook.cells, formatted.cells, strict=True)
        if old.source != new.source
    ]
    complaints = []
    if changes and fix:
        for old, new in changes:
            text = text.replace(f"\n{old}\n```", f"\n{new}\n```")
        page.write_text(text, "utf-8")
    elif changes:
        complaints.append(f"{page}: {len(changes)} cells are not formatted; run make format")
    done = _ruff(page, nbformat.writes(formatted), *_CHECK)
    return complaints + ((done.stdout + done.stderr).splitlines() if done.returncode else [])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fix", action="store_true", help="format the cells in place")
    parser.add_argument("pages", nargs="+", type=Path)
    arguments = parser.parse_args()
    found = [line for page in arguments.pages for line in lint(page, arguments.fix)]
    sys.exit("\n".join(found) or None)
