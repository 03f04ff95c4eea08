"""The line under each table and figure that links to its numbers and its pictures."""

import base64
import os
import re
import shutil
from pathlib import Path

import pandas as pd
from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.osutil import relative_uri

from booktools.coursework import code_cells
from booktools.downloads import executed_cells
from booktools.numbering import computed_table
from fdc_book._page_helpers import attachments

FOLDER = "files"
WORDS = {"csv": "Data (CSV)", "png": "Slide (PNG)", "pdf": "Vector (PDF)"}
_NUMBER = re.compile(r"[-−+]?\d+(,\d{3})*(\.\d+)?(e[-−+]?\d+)?")


def start_afresh(app: Sphinx) -> None:
    """Ask the kernels for attachments, and remove those of the last build."""
    os.environ[attachments.SWITCH] = "1"
    shutil.rmtree(Path(app.outdir, FOLDER), ignore_errors=True)


def offer(app: Sphinx, page: str, shown: nodes.Element, files: dict[str, str]) -> None:
    """Write the files of a table or a figure, named by its label, and link to them below it."""
    folder = Path(app.outdir, FOLDER, page.rpartition("/")[2])
    folder.mkdir(parents=True, exist_ok=True)
    labelled = next(iter(shown.findall(computed_table)), shown)
    count = len({file.stem for file in folder.iterdir()})
    stem = nodes.make_id("".join(labelled["names"][:1])) or f"{folder.name}-{count + 1}"
    links = []
    for suffix, words in WORDS.items():
        if files.get(suffix):
            (file := folder / f"{stem}.{suffix}").write_bytes(base64.b64decode(files[suffix]))
            address = relative_uri(page, file.relative_to(app.outdir).as_posix())
            links.append(f'<a href="{address}" download>{words}</a>')
    kind = "" if "csv" in files else " fdc-drawing"
    line = f'<p class="fdc-files fdc-web-only{kind}">{" ".join(links)}</p>'
    shown.parent.insert(shown.parent.index(shown) + 1, nodes.raw("", line, format="html"))


def offer_outputs(app: Sphinx, doctree: nodes.document) -> None:
    """Offer the attachments of whatever a page's cells display."""
    page, cells = app.env.docname, code_cells(doctree)
    executed = executed_cells(app, page) if cells else []
    for cell in cells:
        shown = [
            n for n in cell.findall(nodes.container) if n.get("nb_element") == "mime_bundle"
        ]
        outputs = [
            output
            for output in executed[cell["cell_index"]].outputs
            if output.get("data") and "scrapbook" not in output.metadata
        ]
        for node, output in zip(shown, outputs if shown else [], strict=True):
            if files := output.metadata.get(attachments.KEY):
                in_figure = isinstance(node.parent, nodes.figure)
                offer(app, page, node.parent if in_figure else node, files)


def offer_written_tables(app: Sphinx, doctree: nodes.document, page: str) -> None:
    """Offer each table that is written in a page's text."""
    for table in list(doctree.findall(nodes.table)):
        head, *body = ([entry.astext() for entry in row] for row in table.findall(nodes.row))
        cells = [[_plain(text) for text in row] for row in body]
        offer(app, page, table, attachments.of_table(pd.DataFrame(cells, columns=head)))


def _plain(text: str) -> str:
    """Put a cell on one line, and write a number as a spreadsheet reads it."""
    text = " ".join(text.split())
    return text.replace("−", "-").replace(",", "") if _NUMBER.fullmatch(text) else text


def connect(app: Sphinx) -> None:
    app.connect("builder-inited", start_afresh)
    app.connect("doctree-read", offer_outputs)
    app.connect("doctree-resolved", offer_written_tables)
