"""Turning typed formulas in ``x1`` and ``x2`` into the source code of a problem's kernel.

Only arithmetic is let through, so a formula that arrives in a link can do nothing else.
"""

import ast
import contextlib
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from fdc_book import portable

LONGEST, MOST_CONSTRAINTS = 300, 8

_VARIABLES = {"x1": "x1", "x2": "x2", "x": "x1", "y": "x2", "x_1": "x1", "x_2": "x2"}
_CONSTANTS = {"pi": math.pi, "e": math.e}
_OF_ONE = {name: name for name in ("abs", "sqrt", "sin", "cos", "tan", "exp", "log")}
_OF_TWO = {"min": "minimum", "max": "maximum"}
_FUNCTION = "|".join([*_OF_ONE, *_OF_TWO])
_SIGNS = str.maketrans("−–×·⋅÷₁₂", "--***/12") | str.maketrans(
    {"^": "**", "≤": "<=", "≥": ">=", "π": " pi ", "√": " sqrt "}
)
_RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_KNOWN = "|".join([*_VARIABLES, *_CONSTANTS])
# What may stand before the objective: "minimise" or "max", then a name such as "f(x, y) =".
_NAMING = re.compile(
    r"\s*(?:(?P<aim>min|max)(?:imi[sz]e\b|\.|(?=[\s:])):?)?\s*(?:[fz]\s*(?:\([\w\s,]*\))?\s*=(?!=))?",
    re.IGNORECASE,
)
_SUBJECT_TO = r"\b(?:s\.\s?t\b\.?|st\b|subject to|such that):?"
_STAR = "Write each product with a star, as in 2*x1."
_ALLOWED = (
    f"You have x1, x2, numbers, pi, e, + - * / ^, the functions {', '.join(_OF_ONE)}, and min "
    "or max of two values."
)
#: The signs of some common slips, each with its advice. The first that is found is given.
_SLIPS = {
    r"[<>=]": "Only a constraint has <=, >= or =.",
    r"\|": "Write |x1| as abs(x1).",
    r"[\[\]{}]": "Use round brackets only.",
    rf"\b({_FUNCTION})({_KNOWN})?\b(?!\s*\()": "A function needs brackets, as in sqrt(x1).",
    rf"\b(?!({_FUNCTION}|{_KNOWN})+\b)[a-z]": _ALLOWED,  # a word that means nothing here
    r"[-+*/]\s*($|\))|(^|\()\s*[*/]|[-+/]\s*[*/]": "A sign lacks a value on one side.",
    r"\b[\d.]+(?!e[-+]?\d)[a-z]|[\w)]\s+\w|\)\w": _STAR,
    rf"\b({_KNOWN})({_KNOWN}|{_FUNCTION})+\b": _STAR,
}


@dataclass(frozen=True)
class Kernel:
    source: str
    n_ineq: int
    n_eq: int
    constraints: list[str]  # as typed, in the kernel's order: the inequalities first


def expression(text: str) -> str:
    """Return a formula as Python, or raise `ValueError`.

    >>> expression("2*x^3 - max(y, 1)")
    '2.0 * power(x1, 3.0) - maximum(x2, 1.0)'
    """
    text = text.strip()
    if len(text) > LONGEST:
        raise ValueError(f"A formula may have at most {LONGEST} characters.")
    typed = _in_ascii(text)
    try:
        tree = ast.parse(typed, mode="eval")
    except (SyntaxError, ValueError):
        raise ValueError(f"“{text}” is not a formula. {_advice(typed)}") from None
    return ast.unparse(_arithmetic(tree.body))


def constant(text: str) -> float:
    """Return the value of a formula that has no variable, or else NaN.

    >>> constant("-pi/2")
    -1.5707963267948966
    """
    try:
        return float(eval(expression(text), dict(vars(portable))))
    except (ValueError, NameError, ArithmeticError):
        return math.nan


def _in_ascii(text: str) -> str:
    """Spell the signs of printed mathematics as Python does."""
    text = re.sub("⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda power: f"^{power[0].translate(_RAISED)} ", text)
    return re.sub(r"\bln\b", "log", text.lower().translate(_SIGNS)).strip()


def _advice(typed: str) -> str:
    if typed.count("(") != typed.count(")"):
        return "Its brackets do not pair up."
    found = (advice for slip, advice in _SLIPS.items() if re.search(slip, typed))
    return next(found, _ALLOWED)


def _arithmetic(node: ast.expr) -> ast.expr:
    match node:
        case ast.Constant(int() | float() as number):
            return ast.Constant(float(number))
        case ast.Name(name) if name in _VARIABLES:
            return ast.Name(_VARIABLES[name])
        case ast.Name(name) if name in _CONSTANTS:
            return ast.Constant(_CONSTANTS[name])
        case ast.UnaryOp(ast.UAdd() | ast.USub() as sign, value):
            return ast.UnaryOp(sign, _arithmetic(value))
        case ast.BinOp(left, ast.Pow(), right):
            return _call("power", [left, right])
        case ast.BinOp(left, ast.Add() | ast.Sub() | ast.Mult() | ast.Div() as sign, right):
            return ast.BinOp(_arithmetic(left), sign, _arithmetic(right))
        case ast.Call(ast.Name(name), [_] as values, []) if name in _OF_ONE:
            return _call(_OF_ONE[name], values)
        case ast.Call(ast.Name(name), [_, _] as values, []) if name in _OF_TWO:
            return _call(_OF_TWO[name], values)
        case ast.Call(ast.Name(name)) if name not in _VARIABLES | _CONSTANTS:
            advice = _ALLOWED
        case ast.Call():
            advice = _STAR
        case ast.Tuple([_, *_]):
            advice = "Write decimals with a point, and give each formula a line of its own."
        case _:
            advice = _advice(ast.unparse(node))
    raise ValueError(f"“{ast.unparse(node)}” cannot be used in a formula. {advice}")


def _call(name: str, values: list[ast.expr]) -> ast.expr:
    return ast.Call(ast.Name(name), [_arithmetic(value) for value in values], [])


def constraint(text: str) -> tuple[str, bool]:
    """Return a constraint's g or h as Python, and whether it is an equality.

    >>> constraint("x2 >= 1")
    ('1.0 - x2', False)
    """
    parts = re.split(r"(<=|>=|=<|=>|==|!=|=|<|>)", text.replace("≤", "<=").replace("≥", ">="))
    if len(parts) > 3:
        raise ValueError(f"“{text}” needs exactly one comparison. Give each a line of its own.")
    if len(parts) < 3 or parts[1] == "!=":
        raise ValueError(f"“{text}” needs one of <=, >= and =, as in x1 + x2 <= 3.")
    left, sign, right = map(str.strip, parts)
    if not (left and right):
        raise ValueError(f"“{text}” needs a value on each side of {sign}, as in x1 {sign} 3.")
    low, high = expression(left), expression(right)
    if ">" in sign:
        low, high = high, low
    difference = low if high == "0.0" else ast.unparse(ast.parse(f"({low}) - ({high})"))
    return difference, sign in ("=", "==")


def _objective(text: str) -> str:
    """Return the objective as Python, without the words that a textbook puts before it.

    >>> _objective("min z = x + y"), _objective("min (x, y)")
    ('x1 + x2', 'minimum(x1, x2)')
    """
    with contextlib.suppress(ValueError):
        return expression(text)
    if re.search(_SUBJECT_TO, text, re.IGNORECASE):
        raise ValueError("Type only the objective here, and its constraints in the box below.")
    naming: Any = _NAMING.match(text)
    if not (formula := text[naming.end() :].strip()):
        raise ValueError("Type something to minimise, such as x1^2 + x2^2.")
    python = expression(formula)
    if (naming["aim"] or "").lower() == "max":
        raise ValueError(f"The playground minimises. To maximise {formula}, type -({formula}).")
    return python


def _constraints(text: str) -> Iterator[str]:
    """Give each constraint of a list that is written as a textbook would.

    >>> list(_constraints("s.t. x + y <= 4,\\nx, y >= 0."))
    ['x + y <= 4', 'x >= 0', 'y >= 0']
    """
    variable = "|".join(_VARIABLES)
    for line in text.splitlines():
        line = re.sub(rf"(?i)^\s*({_SUBJECT_TO}|and\b)|[\s,;.]+$", "", line).strip()
        both = rf"({variable})\s*,\s*({variable})\s*([<>=].*)"
        if shared := re.fullmatch(both, _in_ascii(line)):
            yield from (f"{name} {shared[3]}" for name in shared.group(1, 2))
        elif line:
            yield line


def kernel(objective: str, constraints: str) -> Kernel:
    """Write the kernel for an objective, and for constraints given one to a line."""
    objective, lines = _objective(objective), list(_constraints(constraints))
    if len(lines) > MOST_CONSTRAINTS:
        raise ValueError(f"The playground takes at most {MOST_CONSTRAINTS} constraints.")
    parsed = sorted(((*constraint(line), line) for line in lines), key=lambda c: c[1])
    body = ["x1, x2 = x", *(f"c[{k}] = {c[0]}" for k, c in enumerate(parsed))]
    source = "\n    ".join(["def kernel(x, c):", *body, f"return {objective}"])
    if used := [name for name in portable.__all__ if f"{name}(" in source]:
        source = f"from {portable.__name__} import {', '.join(used)}\n\n\n{source}"
    n_eq = sum(c[1] for c in parsed)
    return Kernel(source, len(parsed) - n_eq, n_eq, [c[2] for c in parsed])
