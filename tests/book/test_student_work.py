"""A student's work in the page: it is kept, counted, handed in and moved. In Chromium."""

import json
import re

import nbformat
import pytest
from playwright.sync_api import expect
from served_site import ROOT, serving, visitor
from site_inspection import violations
from test_live_pages import PATIENT, code_in, fetched_python, solutions, submit, type_in

from booktools import handin
from booktools.browser import chromium

pytestmark = pytest.mark.site

NAME = "penalty.three_sites"
RIGHT = f'check("{NAME}", [180, 267, 53])'


@pytest.fixture(scope="module")
def site():
    with serving() as address, chromium() as browser:
        yield browser, address


def go(tab, site, page):
    tab.goto(f"{site[1]}/{page}.html")
    expect(tab.locator(".fdc-solved")).to_contain_text("in the course", **PATIENT)
    return tab


def answer(tab, name=NAME):
    return tab.locator(f"[data-check='{name}']")


def press(place, name):
    place.get_by_role("button", name=name).click()


def downloaded(tab, control):
    with tab.expect_download() as download:
        control.click()
    return download.value.path()


def load(tab, text):
    file = {"name": "work.json", "mimeType": "application/json", "buffer": text.encode()}
    tab.locator(".fdc-progress [type=file]").set_input_files(file)
    return tab.locator(".fdc-progress [role=status]")


def saved_work(cells):
    return json.dumps({"format": "fdc-agde work 1", "cells": cells})


def five_members(tab):
    """The example that sets the X, f, V and F of Table 1.1."""
    return tab.locator(".fdc-example:has(+ .fdc-live-example:has-text('V = np.maximum'))")


@pytest.fixture(scope="module")
def open_tab(site):
    """One tab for every test, so that few load the page and fewer start Python."""
    with visitor(*site) as tab:
        yield go(tab, site, "penalty")


@pytest.fixture
def tab(open_tab, site):
    """The first chapter, with no work in it."""
    if not open_tab.url.endswith("penalty.html"):
        go(open_tab, site, "penalty")
    open_tab.evaluate("localStorage.clear(); dispatchEvent(new Event('storage'))")
    return open_tab


class TestWithPython:
    def test_a_double_click_checks_and_an_old_import_gives_one_verdict(self, tab):
        type_in(answer(tab), f"from fdc.teaching import check\n{RIGHT}")
        assert not fetched_python(tab)
        answer(tab).get_by_role("button", name="Check").dblclick()
        expect(answer(tab).locator(".fdc-output")).to_have_text("✓ Right.", **PATIENT)

    def test_an_answer_sees_the_chapters_names_as_they_have_been_edited(self, tab):
        type_in(five_members(tab), "F = '<b>'")
        submit(
            answer(tab), "import fdc\nprint(F, fdc.get_problem('example').evaluate([0, 0])[1])"
        )
        expect(answer(tab).locator("[data-kind=printed]")).to_have_text("<b> [0.8 1. ]")
        said = submit(answer(tab), "import fdc\nfdc.solve('example')")
        expect(said).to_contain_text("use the notebook")

    def test_a_forgotten_name_is_not_blamed_on_a_package(self, tab):
        code = "def site(rho):\n    return [x1, x2]\ncheck('penalty.route', site)"
        said = submit(answer(tab, "penalty.route"), code)
        expect(said).to_contain_text("Line 2, in site")
        expect(said).not_to_contain_text("notebook")

    def test_verdicts_are_labelled_and_anothers_does_not_solve_this_exercise(self, tab):
        code = solutions("penalty")["penalty.route"] + f"check('{NAME}', [1, 2, 3])"
        expect(submit(answer(tab), code)).to_contain_text(["fittest_site: ✓", "Not right"])
        submit(answer(tab), solutions("penalty")["penalty.route"])
        expect(answer(tab)).to_contain_text("Your answer was not checked")
        expect(tab.locator(".fdc-solved")).to_contain_text("0 of 3 in this chapter")

    def test_an_example_shows_what_it_set_and_its_table_says_that_it_is_the_books(self, tab):
        note = tab.locator(".cell:has(.fdc-table) .fdc-as-printed")
        expect(submit(five_members(tab), "F = np.arange(2)")).to_have_text("F = [0 1]")
        expect(note).to_contain_text("does not follow your change")
        press(five_members(tab), "Start again")
        expect(note).to_have_count(0)

    def test_a_tick_counts_only_while_the_code_that_it_rests_on_is_unchanged(self, tab):
        summary, box = tab.locator(".fdc-solved"), answer(tab)
        submit(box, f'check("{NAME}", [180, 267, F[0] + 1])')
        type_in(tab.locator(".fdc-example", has_text="rng = "), "unrelated = 1")
        expect(box).to_contain_text("✓")
        type_in(five_members(tab), "F = [0]")
        expect(box).not_to_contain_text("✓")
        expect(box.locator(".fdc-stale")).to_have_attribute("data-since", re.compile("above"))
        expect(summary).to_contain_text("0 of 3 in this chapter")
        press(five_members(tab), "Start again")
        expect(box).to_contain_text("✓ Right.")
        expect(summary).to_contain_text("1 of 3 in this chapter")

    def test_an_answer_that_a_marker_would_fail_is_not_counted(self, tab):
        type_in(five_members(tab), "mine = [180, 267, 53]")
        said = submit(answer(tab), f'check("{NAME}", mine)')
        expect(said.last).to_contain_text("copy what you need into this box")
        expect(tab.locator(".fdc-solved")).to_contain_text("0 of 3 in this chapter")

    def test_a_mark_goes_with_its_answer_to_another_browser_and_runs_nothing(self, tab, site):
        submit(answer(tab), RIGHT)
        assert not violations(tab)
        answer(tab).get_by_role("textbox").press("1")
        expect(answer(tab)).not_to_contain_text("✓")
        expect(tab.locator(".fdc-solved")).to_contain_text("0 of 3 in this chapter")
        tab.keyboard.press("ControlOrMeta+z")
        expect(answer(tab)).to_contain_text("✓ Right.")
        saved = downloaded(tab, tab.get_by_role("button", name="Save all")).read_text("utf-8")
        with visitor(*site) as other:
            type_in(answer(go(other, site, "penalty")), "theirs")
            expect(load(other, saved)).to_contain_text("Loaded 1 answer,")
            go(other, site, "penalty")
            expect(answer(other)).to_contain_text("✓ Right.")
            expect(other.locator(".fdc-badge:not(:empty)")).to_have_text("✓ 1 of 3")
            assert code_in(answer(other)) == RIGHT
            press(answer(other), "Bring my code back")
            assert code_in(answer(other)) == "theirs"
            assert not fetched_python(other)

    def test_stop_blames_a_loop_only_in_the_box_that_was_running(self, tab):
        looping, waiting = answer(tab), answer(tab, "penalty.route")
        type_in(looping, "while True: print(1)")
        press(looping, "Check")
        expect(looping.locator("[data-kind=printed]")).to_contain_text("1\n1\n1", **PATIENT)
        press(waiting, "Check")
        press(waiting, "Stop")
        expect(looping.locator("[data-kind=blank]")).to_contain_text("look for a loop")
        expect(waiting.locator(".fdc-output")).to_have_text("Stopped before it began.")
        expect(submit(looping, "x = 1\nx / 0")).to_contain_text("Line 2: something is divided")


def test_an_editor_indents_but_does_not_trap_the_keyboard(tab):
    type_in(answer(tab), "if a")
    for key in (":", "Enter", "Tab", "b", "Escape", "Tab"):
        tab.keyboard.press(key)
    assert code_in(answer(tab)) == "if a:\n        b"
    expect(answer(tab).get_by_role("button", name="Check")).to_be_focused()


def test_released_work_opens_whole_though_its_exercise_has_moved_or_its_box_has_gone(tab):
    mark = {"code": RIGHT, "said": [{"kind": "right", "text": "✓ Right."}], "solved": True}
    cells = {
        f"book/elsewhere:{NAME}": {"answer": RIGHT, "mark": mark, "earlier": ["first try"]},
        "book/penalty:example-gone": {"answer": "<b>kept</b>", "earlier": ["and this"]},
    }
    expect(load(tab, saved_work(cells))).to_contain_text("Loaded 2 answers")
    expect(answer(tab)).to_contain_text("✓ Right.")
    expect(tab.locator(".fdc-progress pre")).to_have_text(["<b>kept</b>", "and this"])
    press(answer(tab), "Bring my code back")
    assert code_in(answer(tab)) == "first try"


def test_a_loaded_answer_in_words_does_not_hide_the_one_that_was_there(tab):
    words = tab.locator(".fdc-words textarea").first
    words.evaluate("area => (area.parentElement.open = true)")
    words.fill("mine")
    load(tab, saved_work({"book/penalty:ex-penalty-hand-words": {"answer": "loaded"}}))
    expect(words).to_have_value("loaded\n\nmine")


def test_start_again_can_be_undone_after_typing_and_a_reload(tab):
    box = answer(tab)
    blank = code_in(box)
    for code in ("first", "second"):
        type_in(box, code)
        press(box, "Start again")
        assert code_in(box) == blank
    type_in(box, "third")
    tab.reload()
    for code in ("second", "first", "third"):
        press(box, "Bring my code back")
        assert code_in(box) == code


def test_a_file_that_is_not_saved_work_changes_nothing(tab):
    cells = {f"book/penalty:{NAME}": {"answer": "new"}, "book/cases:x": {"answer": 5}}
    type_in(answer(tab), "mine")
    for text in ("", "[]", saved_work(cells)):
        tab.locator(".fdc-progress [role=status]").evaluate("line => (line.textContent = '')")
        expect(load(tab, text)).to_contain_text("Nothing was changed")
        assert code_in(answer(tab)) == "mine"


def test_a_browser_that_stores_nothing_says_so_and_can_still_save(site):
    with visitor(*site) as tab:
        tab.add_init_script("""const keep = Storage.prototype.setItem;
            Storage.prototype.setItem = function (key, value) {
                if (key.startsWith("fdc-")) throw new Error("full");
                keep.call(this, key, value);
            }""")
        type_in(answer(go(tab, site, "penalty")), "mine")
        expect(answer(tab)).to_contain_text("will not keep your code")
        saved = downloaded(tab, tab.get_by_role("button", name="Save all"))
        assert '"answer": "mine"' in saved.read_text("utf-8")


def test_paper_shows_the_answer_and_not_its_blank(tab):
    type_in(answer(tab), RIGHT)
    tab.emulate_media(media="print")
    printed = tab.locator("article").inner_text()
    tab.emulate_media(media="screen")
    assert RIGHT in printed
    assert "fitness = [..., ..., ...]" not in printed
    assert "return [..., ...]" in printed


def test_on_a_phone_code_wraps_and_is_coloured(tab):
    size = tab.viewport_size
    tab.set_viewport_size({"width": 360, "height": 700})
    type_in(answer(tab), "return " + "a_long_name + " * 9)
    expect(answer(tab).locator(".tok-keyword")).to_have_text("return")
    scroller = answer(tab).locator(".cm-scroller")
    assert scroller.evaluate("box => box.scrollWidth <= box.clientWidth")
    assert tab.evaluate("document.documentElement.scrollWidth") <= 360
    tab.set_viewport_size(size)


def test_a_hand_in_is_the_blank_notebook_with_the_students_work_in_its_places(tab, site):
    go(tab, site, "constraints")
    editors = tab.locator(".fdc-answer, .fdc-live-open + .fdc-example").count()
    notes = tab.locator("[data-for=fdc-needs-notebook]:has([href$='.ipynb'])")
    assert notes.locator("[href='start.html']").count() == notes.count() > 0
    assert editors + notes.count() == tab.locator("div.exercise").count()

    type_in(answer(tab, "constraints.duels"), "my answer")
    type_in(tab.locator(".fdc-live-open + .fdc-example"), "my work")
    type_in(tab.locator(".fdc-example:has(+ .cell:has-text('def static_penalty'))"), "1 / 0")
    tab.get_by_text("Answer in words").first.click()
    tab.locator(".fdc-words textarea").first.fill("It does.")
    tab.get_by_label("Name", exact=True).fill("Zoë")
    tab.get_by_label("Identifier", exact=True).fill("007")
    path = downloaded(tab, tab.get_by_role("button", name="Download this chapter"))
    book = nbformat.read(path, as_version=4)
    nbformat.validate(book)

    def marked(notebook):
        cells = [c for c in notebook.cells if c.cell_type == "code" or "nbgrader" in c.metadata]
        return [(cell.metadata.get("nbgrader"), cell.source.strip()) for cell in cells]

    expected = handin.blank(ROOT / "book/constraints.md")
    written = {
        "student": "Name: Zoë\n\nIdentifier: 007",
        "constraints-duels": "my answer",
        "ex-constraints-growing": "my work",
        "ex-constraints-trap-words": f"{handin.WORDS}\n\nIt does.",
    }
    for cell in expected.cells:
        cell.source = written.get(cell.id, cell.source)
    assert [cell for cell in marked(book) if "install_fdc" not in cell[1]] == marked(expected)
    assert any(cell.source.endswith("```python\n1 / 0\n```") for cell in book.cells)
    assert "<summary>Solution" not in path.read_text("utf-8")
    tab.locator(".dropdown-download-buttons button").first.click()
    from_menu = downloaded(tab, tab.locator(".dropdown-download-buttons a[href$='.ipynb']"))
    assert from_menu.read_bytes() == path.read_bytes()
