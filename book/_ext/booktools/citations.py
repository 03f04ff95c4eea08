"""Author-year citations in round brackets, and a bibliography labelled in the same way."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from pybtex.database import Entry
from pybtex.plugin import register_plugin as register_pybtex
from pybtex.style.formatting.plain import Style
from pybtex.style.labels import BaseLabelStyle
from sphinx.application import Sphinx
from sphinxcontrib.bibtex.plugin import register_plugin
from sphinxcontrib.bibtex.style.referencing import BracketStyle
from sphinxcontrib.bibtex.style.referencing.author_year import AuthorYearReferenceStyle


def round_brackets() -> BracketStyle:
    return BracketStyle(left="(", right=")", sep="; ", sep2="; ", last_sep="; ")


@dataclass
class RoundReferences(AuthorYearReferenceStyle):
    bracket_parenthetical: BracketStyle = field(default_factory=round_brackets)
    bracket_textual: BracketStyle = field(default_factory=lambda: BracketStyle("(", ")"))


class KeyLabels(BaseLabelStyle):
    def format_labels(self, sorted_entries: list[Entry]) -> Iterator[str]:
        """Label entries by their keys, which are unique; the style sheet hides them."""
        return (entry.key for entry in sorted_entries)


class AuthorYearList(Style):
    default_label_style = KeyLabels


def connect(app: Sphinx) -> None:
    register_plugin(
        "sphinxcontrib.bibtex.style.referencing", "author_year_round", RoundReferences
    )
    register_pybtex("pybtex.style.formatting", "author_year", AuthorYearList)
