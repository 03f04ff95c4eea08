"""A program that does once what every chapter would do, and then forks a kernel on request.

Each line of its input is a kernel's folder and arguments, in JSON, and it answers with the
kernel's process number.
"""

import atexit
import contextlib
import gc
import importlib
import itertools
import json
import os
import sys

LIBRARIES = """
    ipykernel.debugger ipykernel.kernelapp IPython.display jinja2 loky matplotlib.pyplot
    matplotlib.backends.backend_agg matplotlib.backends.backend_pdf
    matplotlib.backends.backend_svg numba pandas pandas.io.formats.style scipy.optimize
    scipy.stats seaborn fontTools.subset fdc._study fdc._solving.stepper
"""


def become_a_kernel(folder: str, arguments: list[str]) -> None:
    from ipykernel.kernelapp import launch_new_instance

    os.setsid()
    os.chdir(folder)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)  # the server keeps its pipes to itself
    os.dup2(2, 1)
    launch_new_instance(arguments)


def prepare_for_studies() -> None:
    """Unpack the published runs, and hash the code by which a study recognises them."""
    from fdc._solving.registry import METHODS, get_method
    from fdc._study.cell import Cell
    from fdc.problems import CATALOGUE, get_problem
    from fdc_book._published import files

    for problem, method in zip(CATALOGUE, itertools.cycle(METHODS)):
        Cell(get_problem(problem), *get_method(method), 1, 0).code()
    with contextlib.suppress(OSError, ValueError):  # a chapter that needs them will say why
        dict(files.load().lines)


def main() -> None:
    atexit.register(os._exit, 0)  # the last thing done, in place of freeing every object
    os.environ["MPLBACKEND"] = "module://matplotlib_inline.backend_inline"  # as a kernel would
    os.environ["JPY_PARENT_PID"] = str(os.getpid())  # so that the kernels end if we do
    os.environ["PYDEVD_DISABLE_FILE_VALIDATION"] = "1"  # nobody debugs these kernels
    os.environ["LOKY_MAX_CPU_COUNT"] = "1"  # the chapters already fill the cores
    gc.disable()
    modules = {name: importlib.import_module(name) for name in LIBRARIES.split()}
    modules["numba"].njit(lambda: 1)()  # which loads its compiler
    prepare_for_studies()
    # Matplotlib places each letter itself, so a PDF has no use for these tables of its fonts.
    modules["fontTools.subset"].Options._drop_tables_default += ["GPOS", "GSUB", "MATH"]
    gc.freeze()
    gc.enable()
    kernels = []
    for line in sys.stdin:
        if not (pid := os.fork()):
            return become_a_kernel(*json.loads(line))
        kernels.append(pid)
        print(pid, flush=True)
    for pid in kernels:
        os.waitpid(pid, 0)


if __name__ == "__main__":
    main()
