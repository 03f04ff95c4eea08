"""The exercises' editors, in Chromium against the site on loopback."""

import json
import re

import jupytext
import pytest
from served_site import PAGES, ROOT, SITE, serving, visitor

from booktools.browser import chromium

pytestmark = pytest.mark.site

METHOD = [
    "penalty",
    "evolution",
    "family",
    "constraints",
    "constraint-matrix",
    "scores",
    "cases",
]
PATIENT = {"timeout": 120_000}


@pytest.fixture(scope="module")
def site():
    assert (SITE / "_static/python/fdc.zip").is_file(), "the site was built without its Python"
    with serving() as address, chromium() as browser:
        yield browser, address


def fetched_python(tab):
    return any(re.search(r"pyodide|worker\.js|\.whl|\.zip", url) for url in tab.requests)


def solutions(page):
    """Read the code of each worked solution from the source, by the name of its check."""
    found, code = {}, None
    for cell in jupytext.read(ROOT / "book" / f"{page}.md").cells:
        if cell.cell_type != "code":
            for mark in re.findall(r"\{solution-(start|end)\}", cell.source):
                code = "" if mark == "start" else None
        elif code is not None:
            code += cell.source + "\n"
            found |= dict.fromkeys(re.findall(r'check\(\s*"([\w.]+)"', cell.source), code)
    return found


def page_text(page):
    path = SITE / "book" / f"{page}.html"
    return path.read_text("utf-8") if path.is_file() else ""


def type_in(box, code):
    box.get_by_role("textbox").press("ControlOrMeta+a")
    box.page.keyboard.insert_text(code)


def code_in(box):
    return box.locator(".fdc-paper").text_content()


def submit(box, code=None):
    if code is not None:
        type_in(box, code)
    box.get_by_role("textbox").press("Shift+Enter")
    box.locator(".fdc-primary[aria-disabled=false]").wait_for()
    return box.locator(".fdc-output p:not([data-kind=printed])")


# Gives every page's editors one worker, kept by the page around them, to save starting many.
SHARE = """if (window !== top) window.Worker = function (...given) {
    const started = top.shared, worker = (top.shared ??= new top.Worker(...given));
    return {
        set onmessage(listen) { worker.onmessage = listen },
        postMessage(request) {
            if (started && request.name === "start") worker.onmessage({data: {id: request.id}});
            else worker.postMessage(request);
        },
    };
}"""


class TestTheExercises:
    @pytest.fixture(scope="class")
    @staticmethod
    def framed(site):
        with visitor(*site) as tab:
            tab.add_init_script(SHARE)
            tab.goto(f"{site[1]}/../_static/python/NOTICE.txt")
            tab.evaluate("""document.body.innerHTML = '<iframe width=1300 height=900>'""")

            def go(page):
                tab.frames[1].goto(f"{site[1]}/{page}.html")
                tab.frames[1].wait_for_selector(".fdc-progress")
                return tab.frames[1]

            yield go

    @pytest.mark.parametrize("page", METHOD)
    def test_every_method_chapter_has_editors_and_its_notebook_has_none(self, page):
        assert re.search(r'class="[^"]*\bfdc-live[ "]', page_text(page))
        notebook = (SITE / "_sources" / "book" / f"{page}.ipynb").read_text("utf-8")
        assert "python -m http.server" not in notebook
        assert "cannot run in the page" not in notebook

    def test_what_is_worked_by_hand_or_in_numpy_needs_no_notebook(self):
        course = json.loads((SITE / "_static" / "live" / "course.json").read_text("utf-8"))
        assert {name for chapter in course for name in chapter["exercises"]} >= {
            "comparison.effect_size",
            "comparison.first_without",
            "problems.switch",
            "problems.thread",
            "projects.tank_radius",
            "replication.runs_needed",
            "studies.minutes",
        }

    @pytest.mark.parametrize("page", [p for p in PAGES if "exercises.js" in page_text(p)])
    def test_every_solution_passes_and_every_example_prints_what_the_book_shows(
        self, framed, page
    ):
        worked, frame = solutions(page), framed(page)
        examples = frame.locator(".fdc-example:has(+ .fdc-live-example)").all()
        assert len(examples) >= 2 or page not in METHOD
        for box in examples:
            shown = box.locator("+ .cell .stream pre").all_text_contents()
            said = submit(box)
            assert not box.locator("[data-kind=error]").count(), said.all_inner_texts()
            printed = box.locator("[data-kind=printed]").all_text_contents()
            if "evolve(" in code_in(box):  # a last bit of the maths library can turn these runs
                assert len("".join(printed).splitlines()) == len(
                    "".join(shown).strip().splitlines()
                )
            else:
                assert "".join(printed).split() == "".join(shown).split()
        for box in frame.locator(".fdc-answer").all():
            said = submit(box, worked[box.get_attribute("data-check")])
            assert said.last.get_attribute("data-kind") == "right", said.all_inner_texts()
