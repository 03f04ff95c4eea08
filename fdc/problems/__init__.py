"""The test problems."""

from fdc.core.problem import Problem


def get_problem(name: str | Problem) -> Problem:
    """Return a built-in problem by name. A `Problem` is returned as it is."""
    if isinstance(name, Problem):
        return name
    raise ValueError(f"unknown problem {name!r}")
