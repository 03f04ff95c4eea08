"""Every check of the book's exercises can fail, and every check that the book names exists."""

import re
from collections import Counter
from pathlib import Path

import pytest

from booktools import handin
from booktools.coursework import CALL
from fdc_book import check
from fdc_book._exercises import MOVED
from fdc_book._page_helpers.checks import BLANK, RIGHT, WRONG, Mistake, registered
from fdc_book._site.cells import run_cell
from fdc_book._site.scope import statements

CHECKS = registered()
BOOK = Path(__file__).resolve().parents[2] / "book"
CHAPTERS = [p for p in sorted(BOOK.glob("*.md")) if "{exercise}" in p.read_text("utf-8")]


def file_of(name):
    return MOVED.get(name, name).partition(".")[0]


@pytest.mark.parametrize("name", CHECKS)
def test_a_check_rejects_its_wrong_answers(name):
    for wrong in CHECKS[name].wrong:
        answer, says = wrong if isinstance(wrong, Mistake) else (wrong, "")
        verdict = CHECKS[name].verdict(answer)
        assert verdict.startswith(WRONG), answer
        assert says in verdict


@pytest.mark.parametrize("name", CHECKS)
def test_a_check_accepts_neither_a_blank_nor_nonsense(name):
    assert CHECKS[name].verdict(...).startswith(BLANK)
    for answer in (object(), float("nan"), "?", []):
        assert not CHECKS[name].verdict(answer).startswith(RIGHT), answer


def test_the_book_names_exactly_the_registered_checks():
    text = "".join(page.read_text(encoding="utf-8") for page in BOOK.glob("*.md"))
    named = set(re.findall(r"""\bcheck\(\s*["']([\w.]+)["']""", text))
    assert named
    assert named == {name for name in CHECKS if file_of(name) != "retired"}


@pytest.mark.parametrize("page", CHAPTERS, ids=lambda page: page.stem)
class TestAChaptersAnswerCells:
    @pytest.fixture
    def answers(self, page):
        cells = handin.blank(page).cells
        return [c.source for c in cells if c.cell_type == "code" and "nbgrader" in c.metadata]

    def test_have_their_checks_in_the_chapters_own_file(self, page, answers):
        files = {file_of(name) for code in answers for name in CALL.findall(code)}
        assert files <= {page.stem.replace("-", "_"), "constraint_term"}

    def test_do_not_pass_while_blank(self, answers):
        for code in answers:
            kinds = {verdict["kind"] for verdict in run_cell(code)["verdicts"]}
            assert "right" not in kinds, code

    def test_do_not_overwrite_each_other(self, answers):
        names = Counter(
            name
            for code in answers
            for name in {n for s in statements(code) if not s.imports for n in s.writes}
        )
        assert not [name for name, count in names.items() if count > 1]


@pytest.mark.parametrize("name", MOVED)
def test_a_check_that_moved_keeps_its_name(name):
    assert str(check(name, ...)).startswith(BLANK)


@pytest.mark.parametrize("page", sorted(BOOK.glob("*.md")), ids=lambda page: page.stem)
def test_every_exercise_has_a_folded_solution(page):
    text = page.read_text(encoding="utf-8")
    exercises = re.findall(r"\{exercise(?:-start)?\}.*\n(?::.*\n)*?:label: (\S+)", text)
    folded = re.findall(r"\{solution(?:-start)?\} (\S+)\n(?::.*\n)*?:class: dropdown", text)
    assert exercises == folded


def test_every_page_with_a_number_of_runs_labels_its_preview():
    pages = {page.stem: page.read_text(encoding="utf-8") for page in BOOK.glob("*.md")}
    results = {name for name, text in pages.items() if "\nRUNS = default_runs()" in text}
    assert results
    assert results == {name for name, text in pages.items() if "\npreview(RUNS)" in text}


@pytest.mark.parametrize("name", [name for name in CHECKS if CHECKS[name].model])
def test_a_model_passes_its_own_check(name):
    assert CHECKS[name].verdict(CHECKS[name].model.function).startswith(RIGHT)
