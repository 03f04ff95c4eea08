"""Every check of the book's exercises can fail, and every check that the book names exists."""

import re
from pathlib import Path

import pytest

from fdc_book import check
from fdc_book._exercises import MOVED
from fdc_book._page_helpers.checks import BLANK, RIGHT, WRONG, Mistake, registered

CHECKS = registered()
BOOK = Path(__file__).resolve().parents[2] / "book"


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
    assert named == set(CHECKS) - set(registered("retired"))


def test_a_chapter_finds_its_checks_in_its_own_file():
    for page in BOOK.glob("*.md"):
        if "{exercise" in (text := page.read_text(encoding="utf-8")):
            named = set(re.findall(r"""\bcheck\(\s*["']([\w.]+)["']""", text))
            own = set(registered(page.stem.replace("-", "_")))
            assert named - set(registered("constraint_term")) <= own, page.name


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
