"""Which edits to a function change its tokens, and so the identity of stored runs."""

import ast

import pytest

from fdc._utils.syntax import Speller

SOURCE = """
def step(x: float, rng, scale=2) -> float:
    '''Take a step.'''
    a, b = rng.random(), SIZE
    if x < 0:
        warnings.warn(f"{x} is negative", stacklevel=2)
        raise ValueError(f"x must be positive, not {x}")
    sizes = [SIZE for SIZE in (a, b)]
    return x + scale * (a - b) + len(f"run {x}") + sizes[0]
"""


def tokens(source):
    def meanings(node):
        return ["global"] * (node.id == "SIZE") if isinstance(node, ast.Name) else None

    return list(Speller(meanings).spell(ast.parse(source).body))


def edited(*pairs):
    source = SOURCE
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in source
        source = source.replace(old, new)
    return tokens(source)


@pytest.mark.parametrize(
    "edit",
    [
        ("Take a step", "Step"),
        ("x: float", "x: int | None"),
        (" -> float", ""),
        ("is negative", "is below {scale}"),
        ("stacklevel=2", "RuntimeWarning"),
        ("must be positive, not {x}", "is wrong"),
        ("sizes", "lengths"),
        ("a, b", "b, a", "a - b", "b - a"),
        ("    sizes =", "    print(a)  # why?\n\n    sizes ="),
        ("(a - b)", "((a) - b)"),
    ],
)
def test_these_edits_change_nothing(edit):
    assert edited(*edit) == tokens(SOURCE)


@pytest.mark.parametrize(
    "edit",
    [
        ("a - b", "b - a"),
        ("a, b = ", "b, a = "),
        ("scale=2", "scale=2.0"),
        ("scale", "factor"),  # a caller may pass it by name
        ("x < 0", "x <= 0"),
        ("ValueError", "StopIteration"),  # which someone may catch
        ("{x} is negative", "{rng.random()} is negative"),
        ("    sizes =", "    print(a := 0)\n    sizes ="),
        ('"run {x}"', '"Run {x}"'),
        ("SIZE", "size"),  # also the name of a global
        ("sizes", "len"),
        ("def step", "@cache\ndef step"),
    ],
)
def test_these_edits_change_the_tokens(edit):
    assert edited(*edit) != tokens(SOURCE)


def test_names_count_in_a_function_that_looks_them_up():
    source = SOURCE.replace("sizes[0]", "g(**locals())")
    assert tokens(source) != tokens(source.replace("sizes", "lengths"))
