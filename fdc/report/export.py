"""Write tables as CSV and LaTeX, and figures as PDF and PNG."""

import re
from functools import partial
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

import fdc
from fdc.report._drawing import laid_out, styled
from fdc.report._own_files import refusal

_LATEX = {
    **{c: "\\" + c for c in "&%$#_{}"},
    **{c: f"${c}$" for c in "<>|"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "–": "--",
    "−": "$-$",
    "×": r"$\times$",
    "↳": r"$\hookrightarrow$",
    "²": "$^2$",
    "₁": "$_1$",
    "α": r"$\alpha$",
    "β": r"$\beta$",
    "κ": r"$\kappa$",
}
_WRAP_ABOVE = 30  # a column with more characters than this in a cell wraps
# Maths opens and closes against a non-space, as in MyST, so "$5 to $6" stays text.
_MATHS = re.compile(r"(\$(?=\S)[^$]*[^$\s]\$(?!\d))")
_LABELS = re.compile(r"algorithm|method|problem|variant|case|.* against", re.IGNORECASE)
_FORMULA = re.compile(r"\s*[=+@-]|[\t\r]")
_NUMBERS = re.compile(r"(?:[-+]?(?:[\d.]+(?:e[-+]?\d+)?|inf|nan)(?: |$))+")


def save_table(
    table: pd.DataFrame,
    stem: str | Path,
    printed: pd.DataFrame | None = None,
    *,
    maths: bool = True,
    caption: str | None = None,
    bold: pd.DataFrame | None = None,
) -> None:
    """Write ``stem.csv`` in full precision, and ``stem.tex`` for booktabs and longtable.

    They replace an earlier pair from this function. Any other file of either name is refused.

    Parameters
    ----------
    table
        The table. Its index becomes its first columns, unless it only numbers the rows.
    stem
        The path of both files, without a suffix.
    printed
        The layout for LaTeX, where the table itself is too wide for a page.
    maths
        Take text between dollar signs as maths, except in a column of labels.
    caption
        The caption. With one, the table gets the label ``tab:`` and the file's name.
    bold
        True for the cells to print in bold, under the same row and column labels.
    """
    for suffix in (".tex", ".csv"):  # a CSV file has no room for a stamp, so its twin vouches
        _require_ours(_file(stem, suffix), _file(stem, ".tex"), b"^% Made with fdc-agde ")
    save_csv(table, _file(stem, ".csv"))
    table = table if printed is None else printed
    marks = pd.DataFrame() if bold is None else bold.reindex(table.index).reset_index(drop=True)
    table = _with_labels(table)
    marks = marks.reindex_like(table).eq(True)
    styler = table.style.hide().format_index(partial(_latex, maths=maths), axis=1)
    for name in table:
        form = partial(_latex, maths=maths and not _LABELS.fullmatch(str(name)))
        styler.format(form, subset=pd.IndexSlice[:, [name]], na_rep="--")
    styler.apply(lambda _: marks.map(lambda mark: "textbf:--rwrap" if mark else ""), axis=None)
    name = re.sub(r"[^A-Za-z0-9]+", "-", _file(stem, ".tex").stem)
    text = styler.to_latex(
        column_format="".join(_alignment(table[name]) for name in table),
        hrules=True,
        environment="longtable",
        caption=caption and _latex(caption, maths),
        label=caption and f"tab:{name}",
    )
    if caption:  # pandas repeats the whole caption on each later page
        text = re.sub(r"\\caption\[\]\{.*\} \\\\", r"\\caption[]{(continued)} \\\\", text)
        text = f"{{\\footnotesize\\setlength{{\\tabcolsep}}{{3pt}}\n{text}}}\n"
    stamp = f"% Made with fdc-agde {fdc.__version__}. Needs booktabs and longtable.\n"
    _file(stem, ".tex").write_text(stamp + text, encoding="utf-8")


def _file(stem: str | Path, suffix: str) -> Path:
    """Add a suffix. It replaces one of ours, but not the end of a name such as ``v1.2``."""
    path = Path(stem).expanduser()
    ours = path.suffix in (".csv", ".tex", ".pdf", ".png")
    return path.with_suffix(suffix) if ours else path.with_name(path.name + suffix)


def _require_ours(file: Path, stamped: Path, stamp: bytes) -> None:
    if file.exists() and not (stamped.is_file() and re.search(stamp, stamped.read_bytes())):
        raise refusal(file)


def _with_labels(table: pd.DataFrame) -> pd.DataFrame:
    """Turn the index into columns, unless it only numbers the rows or repeats a column."""
    names = [name for name in table.index.names if name is not None]
    numbers = not names and pd.api.types.is_integer_dtype(table.index)
    return table.reset_index(drop=numbers or any(name in table for name in names))


def save_csv(table: pd.DataFrame, file: str | Path) -> None:
    """Write a table, with an apostrophe before text that looks like a spreadsheet formula.

    Like ``DataFrame.to_csv``, it replaces the very file that it is given.
    """
    file, table = Path(file).expanduser(), _with_labels(table)
    file.parent.mkdir(parents=True, exist_ok=True)
    safe = table.rename(columns=_escape_formula)
    for name in safe.select_dtypes(exclude=["number", "bool"]):
        safe[name] = safe[name].map(_escape_formula)
    safe.to_csv(file, index=False)


def _escape_formula(value: object) -> object:
    risky = isinstance(value, str) and _FORMULA.match(value) and not _NUMBERS.fullmatch(value)
    return f"'{value}" if risky else value


@styled
def save_figure(figure: Figure, stem: str | Path) -> None:
    """Write ``stem.pdf`` and ``stem.png``, undated so that a rerun gives the same bytes.

    They replace an earlier pair from this function. Any other file of either name is refused.
    """
    maker, pdf = f"fdc-agde {fdc.__version__}", _file(stem, ".pdf")
    for file in (pdf, _file(stem, ".png")):
        _require_ours(file, file, rb"(/Creator \(|Software\0)fdc-agde ")
    pdf.parent.mkdir(parents=True, exist_ok=True)
    with laid_out(figure):
        figure.savefig(pdf, metadata={"CreationDate": None, "Creator": maker})
        figure.savefig(_file(stem, ".png"), metadata={"Software": maker})


def _latex(value: object, maths: bool) -> str:
    if isinstance(value, bool):
        return r"$\star$" if value else ""
    if isinstance(value, float):
        return f"{value:.0f}" if value.is_integer() and abs(value) < 1e7 else f"{value:.6g}"
    text = " ".join(str(value).splitlines())
    pieces = _MATHS.split(text) if maths else [text]  # maths, at the odd places, stays as it is
    pieces[::2] = ["".join(_LATEX.get(c, c) for c in piece) for piece in pieces[::2]]
    if text.lstrip().startswith(("[", "*")):  # LaTeX would read it as part of the \\ before it
        pieces.insert(0, "{}")
    return "".join(pieces)


def _alignment(column: pd.Series) -> str:
    if pd.api.types.is_numeric_dtype(column) or all(
        map(_NUMBERS.fullmatch, column.dropna().map(str))
    ):
        return "r"
    words = column.astype(str).str.replace(r"\$[^$]+\$", "", regex=True)
    return r"p{0.3\linewidth}" if words.str.len().max() > _WRAP_ABOVE else "l"
