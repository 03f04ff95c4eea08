"""Keep `released-names.txt`, the list of what each release lets a program use.

    python tests/project/released_names.py add      # at a release, with its version set
    python tests/project/released_names.py check    # print what no longer holds

A line is a name with its signature, a flag of the command, or an exercise's check. A release
offers what has no underscore (of the book's package, only functions and classes), and whatever
its chapters import or use on an imported module. Old names are forwarded at run time, so this
asks the imported objects and not their source.
"""

import argparse
import ast
import importlib
import inspect
import pkgutil
import re
import sys
from pathlib import Path

LIST = Path(__file__).with_name("released-names.txt")
PACKAGES = ("fdc", "fdc_book")


def find(name):
    """Return what ``module:attribute`` names. As in an import, that may be a submodule."""
    try:
        return pkgutil.resolve_name(name)
    except AttributeError:
        return importlib.import_module(name.replace(":", "."))


def defined(module):
    """The names that a module makes or exports, and not those that it only imports."""
    names = set(getattr(module, "__all__", ()))
    for node in ast.parse(Path(module.__file__).read_bytes()).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.add(node.name)
        elif isinstance(node, ast.Assign | ast.AnnAssign) and module.__name__.startswith(
            "fdc."
        ):
            parts = [part for part in ast.walk(node) if isinstance(part, ast.Name)]
            names |= {p.id for p in parts if isinstance(p.ctx, ast.Store)} & {*vars(module)}
    return names


def public_names(root):
    for folder in (root / "fdc", root / "book" / "fdc_book"):
        for file in folder.rglob("*.py"):
            path = ".".join(file.relative_to(folder.parent).with_suffix("").parts)
            if "._" not in (path := path.removesuffix(".__init__")):
                names = defined(importlib.import_module(path))
                yield from (f"{path}:{name}" for name in ["", *names] if name[:1] != "_")


def chapter_names(text):
    """The names that a chapter's code imports, and the attributes that it uses on modules."""
    cells = re.findall(r"^```(?:\{code-cell\}.*|python)\n((?s:.*?))^```", text, re.MULTILINE)
    options = re.compile(r"\A---\n(?s:.*?)^---\n|^[:%!].*\n", re.MULTILINE)
    nodes = [node for cell in cells for node in ast.walk(ast.parse(options.sub("", cell)))]
    bound = {}
    for node in nodes:
        if isinstance(node, ast.Import):
            bound |= {a.asname or a.name: f"{a.name}:" for a in node.names}
        elif isinstance(node, ast.ImportFrom):
            bound |= {a.asname or a.name: f"{node.module}:{a.name}" for a in node.names}
    bound = {k: name for k, name in bound.items() if re.split("[.:]", name)[0] in PACKAGES}
    yield from bound.values()
    # Shorter paths first, so that `fdc.plain` is known as a module before `fdc.plain.solve`.
    for path in sorted({ast.unparse(n) for n in nodes if isinstance(n, ast.Attribute)}):
        owner, _, attribute = path.rpartition(".")
        module = find(bound[owner]) if owner in bound else None
        if inspect.ismodule(module) and hasattr(module, attribute):
            bound[path] = f"{bound[owner].replace(':', '.').rstrip('.')}:{attribute}"
            yield bound[path]


def signature(thing):
    """A signature without annotations, in which a default that is not plain is ``...``."""
    try:
        given = inspect.signature(getattr(thing, "py_func", thing))
    except (TypeError, ValueError):
        return None
    parameters = []
    for p in (p for p in given.parameters.values() if p.name != "self"):
        plain = p.default is p.empty or type(p.default) in (type(None), bool, int, float, str)
        plain = plain and str(p.default) not in ("nan", "inf", "-inf")
        parameters.append(p.replace(annotation=p.empty, default=p.default if plain else ...))
    return inspect.Signature(parameters)


def describe(name):
    """The line for a name and, if it is a class, for each of its methods and properties."""
    thing = find(name)
    source = getattr(thing, "py_func", thing)
    is_code = inspect.isfunction(source) or inspect.isclass(source)
    ours = is_code and source.__module__.split(".")[0] in PACKAGES
    yield name + (str(signature(thing) or "").replace("=Ellipsis", "=...") if ours else "")
    for member, value in vars(thing).items() if ours and inspect.isclass(thing) else ():
        kinds = property | classmethod | staticmethod
        if member[0] != "_" and (inspect.isfunction(value) or isinstance(value, kinds)):
            yield from describe(f"{name}.{member}")


def flags():
    actions = find("fdc.cli:make_parser")()._actions
    (commands,) = (a.choices for a in actions if isinstance(a, argparse._SubParsersAction))
    for command, parser in commands.items():
        options = (flag for action in parser._actions for flag in action.option_strings)
        yield from (f"fdc {command} {flag}" for flag in options if flag != "-h")


def offered(root):
    """The lines for the checkout at ``root``, which must be the one that Python imports."""
    chapters = [page.read_text("utf-8") for page in root.glob("book/*.md")]
    names = {*public_names(root), *(name for text in chapters for name in chapter_names(text))}
    checks = {
        f"check {c}" for t in chapters for c in re.findall(r'\bcheck\(\s*"(\w+\.\w+)"', t)
    }
    return {*flags(), *checks, *(line for name in names for line in describe(name))}


def change(old, new):
    """Say how a call that suited the signature ``old`` would fail or differ with ``new``."""
    every = [
        p for p in old.parameters.values() if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
    ]
    for given in (every, [p for p in every if p.default is p.empty]):
        for by_place in ("POSITIONAL", "POSITIONAL_ONLY"):
            placed = [p.name for p in given if p.kind.name.startswith(by_place)]
            named = {p.name: p.name for p in given if p.name not in placed}
            try:
                bound = new.bind(*placed, **named).arguments
            except TypeError as error:
                return str(error)
            if moved := [p.name for p in given if bound.get(p.name, p.name) != p.name]:
                return f"{moved[0]} has moved"
    kinds = [{p.kind for p in s.parameters.values()} for s in (old, new)]
    if (kinds[0] - kinds[1]) & {
        inspect.Parameter.VAR_POSITIONAL,
        inspect.Parameter.VAR_KEYWORD,
    }:
        return "it takes no further arguments"
    for p in every:
        now = new.parameters.get(p.name, p).default
        if p.default not in (p.empty, ...) and now != p.default:
            return f"the default of {p.name} is {now!r}"
    return None


def broken(lines):
    """Yield each line that no longer holds, with the reason."""
    checks = find("fdc_book._page_helpers.checks:registered")()
    present = {*flags(), *(f"check {name}" for name in checks)}
    for line in lines:
        if line.startswith(("fdc ", "check ")):
            reason = None if line in present else "it is gone"
        else:
            name, _, parameters = line.partition("(")
            try:
                new = signature(find(name))
            except ImportError as error:
                reason = str(error)
            else:
                old = signature(eval(f"lambda {parameters[:-1]}: None"))
                reason = parameters and (change(old, new) if new else "it cannot be called")
        if reason:
            yield f"{line}: {reason}"


def listed():
    return [line for line in LIST.read_text("utf-8").splitlines() if not line.startswith("#")]


def add(root):
    text, heading = LIST.read_text("utf-8"), f"# {find('fdc:__version__')}\n"
    new = "".join(f"{line}\n" for line in sorted(offered(root) - {*listed()}))
    LIST.write_text(text + ("" if heading in text else heading) + new, "utf-8")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("action", choices=["add", "check"])
    if parser.parse_args().action == "add":
        add(Path(__file__).resolve().parents[2])
    else:
        sys.exit("\n".join(broken(listed())) or 0)
