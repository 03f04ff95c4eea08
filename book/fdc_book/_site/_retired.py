"""Released names that the site does not use. `fdc._moved` leads old programs here."""

from typing import Any

from fdc_book._site import cells


def run_cell(code: str) -> dict[str, Any]:
    """`cells.run_cell`, with the method's names in scope and the verdicts joined into one.

    >>> run_cell("check('penalty.route', Case)")["verdict"]
    'wrong'
    """
    result = cells.run_cell(code, above=["from fdc import Case, Rule, plain"])
    verdicts = result.pop("verdicts")
    kinds = {verdict["kind"] for verdict in verdicts}
    overall = "wrong" if "wrong" in kinds else "right" if kinds == {"right"} else "blank"
    shown = {key: result[key] for key in ("printed", "error")}
    return {**shown, "verdict": overall, "said": "\n".join(v["text"] for v in verdicts)}
