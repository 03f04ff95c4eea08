"""The table of old names: whatever an earlier release offered still imports and works."""

import importlib
import importlib.util
import pkgutil
import sys
from collections.abc import Callable
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any


def _each(old: str, new: str, names: str) -> dict[str, str]:
    return {f"{old}.{name}": f"{new}{name}" for name in names.split()}


def _checks(modules: str, *heirs: str) -> dict[str, str]:
    """Look for the checks of these old modules in their heirs, and then among the retired."""
    return {
        f"fdc.teaching.exercises.{old}": " ".join(
            f"fdc_book._exercises.{new}" for new in (*(heirs or [old]), "retired")
        )
        for old in modules.split()
    }


# Where a module went, with all that lay below it. One that was divided has several heirs.
MODULES = {
    "fdc.evaluation": "fdc._evaluation",
    "fdc.machinery": "fdc._utils",
    "fdc.method": "fdc._method",
    "fdc.ours": "",
    "fdc.ours.hybrid": "fdc._hybrid",
    "fdc.ours.hybrid.baselines": "fdc_book.replication.baselines",
    "fdc.ours.hybrid.crawl": "fdc._hybrid.derivative_free",
    "fdc.ours.hybrid.terms": "fdc._hybrid.settings",
    "fdc.ours.scipy_api": "fdc._minimize",
    "fdc.ours.scipy_api.rows": "fdc._minimize.standard_form",
    **_each("fdc.problems", "fdc.problems._", "catalogue discrete example held_out paper"),
    "fdc.problems.synthetic": "fdc_book.replication.synthetic fdc_book._retired.causes",
    "fdc.replication": "fdc_book.replication fdc_book._retired",
    **_each("fdc.replication", "fdc_book._retired.", "claims readings"),
    **_each(
        "fdc.replication",
        "fdc_book._retired.causes fdc_book.replication.",
        "cause_figures constraint_term",
    ),
    **_each("fdc.replication", "fdc_book._published.", "publish verify"),
    "fdc.report.figures": "fdc_book.paper.figures fdc.report.plots",
    "fdc.report.paper": "fdc_book.paper",
    "fdc.report.record": "fdc_book._published.record",
    **_each("fdc.report", "fdc_book.paper.", "flowchart tables"),
    "fdc.rivals": "fdc._rivals",
    "fdc.rivals.rows": "fdc._rivals.arrays",
    "fdc.solving": "fdc._solving",
    "fdc.solving.worksheet": "fdc._solving.scoring",
    "fdc.study": "fdc._study fdc._runs fdc._reader",
    "fdc.study.door": "fdc._runs.validation",
    "fdc.study.published": "fdc_book._published.files",
    "fdc.study.rows": "fdc._runs.columns",
    "fdc.study.shelf": "fdc_book._published.store",
    "fdc.teaching": "fdc_book fdc_book._page_helpers fdc_book.drawings",
    "fdc.teaching.exercises": "fdc_book._exercises",
    **_checks("cases causes controls problems projects own_problem replication results"),
    **_checks("statistics studies"),
    **_checks("assembly", "cases"),
    **_checks("compare", "studies"),
    **_checks("comparison", "results"),
    **_checks("constraint_term", "constraint_term", "statistics"),
    **_checks("discrepancies held_out", "retired"),
    **_checks("distances", "constraint_matrix"),
    **_checks("dynamic", "scores"),
    **_checks("rivals", "problems"),
    "fdc.teaching.live": "fdc_book._site",
    "fdc.teaching.live.portable": "fdc_book.portable",
    # Older still, and so in terms of the names above.
    "fdc.core": "fdc.method fdc.evaluation fdc.machinery",
    "fdc.core.plumbing": "fdc.machinery",
    "fdc.hybrid": "fdc.ours.hybrid",
    "fdc.methods": "fdc.solving.registry",
    **_each("fdc.report", "fdc.replication.", "altered_rivals cause_figures causes claims"),
    **_each("fdc.report", "fdc.replication.", "constraint_term discrepancies experiments"),
    **_each("fdc.report", "fdc.replication.", "hybrid publish readings reproduce seeds"),
    **_each("fdc.report", "fdc.replication.", "studies verdict_figures verify"),
    "fdc.scipy_api": "fdc.ours.scipy_api",
    "fdc.scoring": "fdc.solving.worksheet",
    **_each("fdc", "fdc.solving.", "solver stepper"),
    "fdc.teaching.baselines": "fdc.ours.hybrid.baselines",
}

# Single names that were changed, or that did not go with their module.
NAMES = {
    "fdc.published_runs": "fdc_book:published_runs",
    "fdc.machinery.jit.cache_root": "fdc._utils.cache:cache_root",
    "fdc.machinery.jit.lean": "fdc._utils.jit:noalloc",
    "fdc.machinery.jit.PACKAGE": "fdc._utils.sources:PACKAGE",
    "fdc.machinery.kernels.is_ours": "fdc._utils.sources:is_built_in",
    "fdc.ours.hybrid.batches.Company": "fdc._retired:Company",
    "fdc.ours.hybrid.crawl.crawl": "fdc._hybrid.derivative_free:derivative_free_search",
    "fdc.ours.hybrid.crawl.leap": "fdc._hybrid.derivative_free:resample_coordinates",
    "fdc.ours.hybrid.crawl.sweep": "fdc._hybrid.derivative_free:coordinate_search",
    "fdc.ours.hybrid.integers.press_on": "fdc._hybrid.integers:extend_move",
    "fdc.ours.hybrid.integers.promising": "fdc._hybrid.integers:promising_neighbours",
    "fdc.ours.hybrid.point.announce": "fdc._retired:announce",
    "fdc.ours.hybrid.terms.Terms": "fdc._retired:Terms",
    "fdc.ours.scipy_api.constraints.real": "fdc._minimize.standard_form:real",
    "fdc.ours.scipy_api.constraints.Rows": "fdc._minimize.standard_form:ConstraintRows",
    "fdc.ours.scipy_api.constraints.survey": "fdc._minimize.constraints:find_sizes",
    "fdc.ours.scipy_api.interface.MOST_NAMED": "fdc._minimize.progress:MOST_NAMED",
    "fdc.ours.scipy_api.kernel.ITERATION": "fdc._minimize.options:ITERATION",
    "fdc.ours.scipy_api.rows.is_blank": "fdc._minimize.standard_form:is_single_nan",
    "fdc.ours.scipy_api.rows.Rows": "fdc._minimize.standard_form:ConstraintRows",
    **_each("fdc.replication.experiments", "fdc_book.paper.names:", "AS_READ NO_TERM"),
    **_each(
        "fdc.replication.experiments", "fdc_book.paper.names:", "PER_TARGET ROULETTE UNIFORM"
    ),
    "fdc.replication.experiments.by_case": "fdc.report.stats:by_case",
    "fdc.replication.verify.excuse": "fdc_book._published.verify:why_bits_may_differ",
    "fdc.report.compare.beside_published": "fdc_book._retired.baselines:beside_published",
    "fdc.report.compare.figures": "fdc.report.plots",
    **_each("fdc.report.names", "fdc_book.paper.names:", "AS_READ COMPETITORS NO_TERM"),
    **_each("fdc.report.names", "fdc_book.paper.names:", "PER_TARGET ROULETTE UNIFORM"),
    "fdc.rivals.lshade_spacma.run": "fdc._retired:run_lshade_spacma",
    "fdc.rivals.madde.run": "fdc._retired:run_madde",
    "fdc.solving.registry.is_hybrid": "fdc._retired:is_hybrid",
    "fdc.study.published_runs": "fdc_book:published_runs",
    "fdc.study.shelf.same_run": "fdc._runs.columns:same_run",
    "fdc.study.shelf.Shelf": "fdc_book._retired:Shelf",
    "fdc.teaching.live.cells.run_cell": "fdc_book._site._retired:run_cell",
    **_each(
        "fdc_book.drawings.cases",
        "fdc_book._retired.drawings:",
        "mutation_steps nesting_figure",
    ),
    "fdc.teaching.settings.CONTROL_RUNS": "fdc_book._retired:CONTROL_RUNS",
}


def old_names(module: str) -> Callable[[str], Any]:
    """Return a ``__getattr__`` for a module that has lost names or submodules."""

    def find(name: str) -> Any:
        path = f"{module}.{name}"
        if path in NAMES:
            return pkgutil.resolve_name(NAMES[path])
        if not name.startswith("_") and _exists(path):
            return importlib.import_module(path)
        raise AttributeError(f"module {module!r} has no attribute {name!r}")

    return find


def _exists(module: str) -> bool:
    try:
        return module in sys.modules or importlib.util.find_spec(module) is not None
    except ModuleNotFoundError:  # its parent is missing, or is no package
        return False


def _heirs(module: str) -> list[str] | None:
    """Name the modules that stand for an old one. Any other name gives None."""
    old = max((m for m in MODULES if f"{module}.".startswith(f"{m}.")), key=len, default=None)
    if old is None:
        return None
    heirs = [new + module.removeprefix(old) for new in MODULES[old].split()]
    return heirs if module == old else [heir for heir in heirs if _exists(heir)] or None


class _OldModule(ModuleType):
    """Passes on to a module's heirs whatever is read from it or assigned to it."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        vars(self)["_replaced"] = {}

    def _modules(self) -> list[ModuleType]:
        return [importlib.import_module(heir) for heir in _heirs(self.__name__) or ()]

    def __getattr__(self, name: str) -> Any:
        if name == "__all__":
            return [n for n in self._offered() if not n.startswith("_")]
        try:
            return old_names(self.__name__)(name)
        except AttributeError:
            for module in self._modules():
                if hasattr(module, name):
                    return getattr(module, name)
            raise

    def __setattr__(self, name: str, value: Any) -> None:
        if name.startswith("__") or isinstance(value, _OldModule):  # set by the import system
            vars(self)[name] = value
        else:
            module, new = self._home(name)
            if hasattr(module, new):
                self._replaced.setdefault(name, getattr(module, new))
            setattr(module, new, value)

    def __delattr__(self, name: str) -> None:
        if name in self._replaced:  # this is how a test undoes its patch
            setattr(*self._home(name), self._replaced.pop(name))
        else:
            delattr(*self._home(name))

    def __dir__(self) -> list[str]:
        return sorted({*vars(self), *self._offered()})

    def _home(self, name: str) -> tuple[ModuleType, str]:
        if moved := NAMES.get(f"{self.__name__}.{name}"):
            module, _, new = moved.partition(":")
            return importlib.import_module(module), new
        modules = self._modules()
        return next((m for m in modules if hasattr(m, name)), modules[0]), name

    def _offered(self) -> list[str]:
        names = [n for m in self._modules() for n in getattr(m, "__all__", None) or dir(m)]
        moved = (path.rpartition(".") for path in NAMES)
        return names + [name for module, _, name in moved if module == self.__name__]


class _Importer:
    """A finder and a loader for Python's import system."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        if not name.startswith("fdc.") or _heirs(name) is None:
            return None
        return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        return _OldModule(spec.name)

    def exec_module(self, module: _OldModule) -> None:
        module._modules()


# First, or a folder that an update left behind with only __pycache__ in it would be found.
sys.meta_path.insert(0, _Importer())
