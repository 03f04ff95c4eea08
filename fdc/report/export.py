"""Write tables as CSV and LaTeX, and figures as PDF and PNG."""

import re
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

_SPECIAL = {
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
_PROSE = 30  # a column with more characters than this in a cell wraps


def save_table(table: pd.DataFrame, stem: Path, printed: pd.DataFrame | None = None) -> None:
    """Write ``stem.csv`` in full precision, and ``stem.tex`` for booktabs and longtable.

    ``printed`` is the layout for LaTeX, where the table itself is too wide for a page.
    """
    stem.parent.mkdir(parents=True, exist_ok=True)
    table.to_csv(stem.with_suffix(".csv"), index=False)
    table = table if printed is None else printed
    styler = table.style.format(_latex, na_rep="--").format_index(_latex, axis=1).hide()
    text = styler.to_latex(
        column_format="".join(_alignment(table[name]) for name in table),
        hrules=True,
        environment="longtable",
    )
    stem.with_suffix(".tex").write_text(text, encoding="utf-8")


def save_figure(figure: Figure, stem: Path) -> None:
    """Write ``stem.pdf`` and ``stem.png``, with no date in them, so that reruns compare."""
    stem.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(stem.with_suffix(".pdf"), metadata={"CreationDate": None})
    figure.savefig(stem.with_suffix(".png"))


def _latex(value: object) -> str:
    if isinstance(value, bool):
        return r"$\star$" if value else ""
    if isinstance(value, float):
        return f"{value:.0f}" if value.is_integer() and abs(value) < 1e7 else f"{value:.6g}"
    pieces = re.split(r"(\$[^$]+\$)", str(value))  # maths, at the odd places, stays as it is
    pieces[::2] = ["".join(_SPECIAL.get(c, c) for c in piece) for piece in pieces[::2]]
    return "".join(pieces)


def _alignment(column: pd.Series) -> str:
    if pd.api.types.is_numeric_dtype(column):
        return "r"
    words = column.astype(str).str.replace(r"\$[^$]+\$", "", regex=True)
    return r"p{0.3\linewidth}" if words.str.len().max() > _PROSE else "l"
