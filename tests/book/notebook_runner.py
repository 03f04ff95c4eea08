"""Running a downloaded notebook as a reader would."""

import json
import os
import subprocess
import sys

import nbformat
from nbclient import NotebookClient

# A reader has the package and a kernel, but none of the tools that built the book.
# A finder hides them, since SciPy takes any entry in sys.modules to mean that Sphinx is there.
WITHOUT_THE_BOOK = """
class _Hide:
    def find_spec(self, name, *_):
        if name in ("myst_nb", "sphinx", "booktools"):
            raise ModuleNotFoundError(name)

__import__("sys").meta_path.insert(0, _Hide())
"""


def run_notebook(path, folder, python=sys.executable, **environment):
    """Run a notebook in `folder`, and return what it wrote to stdout and to stderr."""
    notebook = nbformat.read(path, as_version=4)
    notebook.cells.insert(0, nbformat.v4.new_code_cell(WITHOUT_THE_BOOK))
    client = NotebookClient(
        notebook, startup_timeout=600, resources={"metadata": {"path": folder}}
    )
    client.km = client.create_kernel_manager()
    client.km.kernel_spec.argv[0] = str(python)
    inherited = {
        k: v for k, v in os.environ.items() if not k.startswith(("FDC_", "PYTHONPATH"))
    }
    client.execute(env={**inherited, "TQDM_DISABLE": "1", "FDC_QUIET": "1", **environment})
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    return [
        "".join(output.text for output in outputs if output.get("name") == stream)
        for stream in ("stdout", "stderr")
    ]


def undefined_without_solutions(path):
    """Return the names that a notebook would lack in the student edition."""
    notebook = nbformat.read(path, as_version=4)
    notebook.cells = [c for c in notebook.cells if "solution" not in c.metadata.get("tags", [])]
    options = [
        "--isolated",
        "--select=F821",
        "--output-format=json",
        "--stdin-filename=a.ipynb",
    ]
    done = subprocess.run(
        [sys.executable, "-m", "ruff", "check", *options],
        input=nbformat.writes(notebook),
        capture_output=True,
        encoding="utf-8",
    )
    return [finding["message"] for finding in json.loads(done.stdout)]
