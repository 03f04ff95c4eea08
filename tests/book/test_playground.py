"""The playground, in Chromium against the site on loopback."""

import contextlib
import io
import re
from urllib.parse import parse_qsl, urlencode, urlsplit

import numpy as np
import pytest
from playwright.sync_api import expect
from served_site import SITE, serving, visitor
from site_inspection import violations

from booktools.browser import chromium
from fdc import plain
from fdc_book._site.recording import usual_score

pytestmark = pytest.mark.site

LOOP = "def my_score(X, F, C, b):\n    while True:\n        pass"
FAR = "def my_score(X, F, C, b):\n    return distances(X, b)"
OLDER = "def scores(X, F, C, score, b):\n    return distances(C, b)"
PATIENT = {"timeout": 120_000}


@pytest.fixture(scope="module")
def site():
    assert (SITE / "_static/python/fdc.zip").is_file(), "the site was built without its Python"
    with serving() as address, chromium() as browser:
        yield browser, address


@pytest.fixture
def visit(site):
    """Open a page as a newcomer."""
    with visitor(*site) as tab:
        yield lambda page: (tab.goto(f"{site[1]}/{page}"), tab)[1]


def type_score(tab, code):
    tab.locator("#pg-score").evaluate("panel => panel.open = true")
    tab.get_by_label("The score function").press("ControlOrMeta+a")
    tab.keyboard.insert_text(code)


def score_shown(tab):
    return tab.get_by_label("The score function").inner_text()


def in_address(tab):
    return dict(parse_qsl(urlsplit(tab.evaluate("location.href")).query))


def best_feasible(script):
    """Run a race's script in plain NumPy, and give each method's lowest feasible objective."""
    found = []

    def solve(problem, case, max_evals, seed):
        def evaluate(x):
            f, g, h = problem.evaluate(x)
            if (g <= 0).all() and (abs(h) <= 1e-4).all():
                found[-1] = min(found[-1], f)
            return f, g, h

        found.append(np.inf)
        bounds = problem.lower, problem.upper
        return plain.solve(
            plain.Problem(evaluate, *bounds, problem.penalty, max_evals), case, seed=seed
        )

    exec(script.replace("fdc.solve(", "solve("), {"solve": solve})
    return found


def go(tab, given):
    """Run some settings from the browser's history, which keeps the tab's Python."""
    tab.evaluate(
        """query => {
            history.pushState(null, "", `?${query}`);
            dispatchEvent(new PopStateEvent("popstate"));
        }""",
        urlencode(given),
    )
    tab.click("#pg-run")


def ending(tab):
    tab.locator("#pg-time").press("End")
    return tab.locator("#pg-verdict")


def fetched_python(tab):
    return any(re.search(r"pyodide|worker\.js|\.whl|\.zip", url) for url in tab.requests)


def picture(tab):
    return tab.locator(".pg-lane svg").first.inner_html()


def finish(tab):
    """Wait for the run to end, and return its script and the results that the page claims."""
    expect(tab.locator("#pg-status")).to_contain_text("Done", **PATIENT)
    script = tab.locator("#pg-script pre").text_content()
    return script, re.findall(r"# (.*)", script.partition("ended on:")[2])


def assert_repeats(script, claimed):
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        exec(script, {})
    assert claimed
    assert printed.getvalue().splitlines() == claimed


class TestBeforePythonIsAskedFor:
    def test_the_opening_race_plays_steps_and_scrubs_by_keyboard(self, visit):
        tab = visit("playground.html")
        expect(tab.locator("#pg-status")).to_contain_text("recorded race", **PATIENT)
        first, clock = picture(tab), tab.locator("#pg-clock")
        for name in ("Forward one trial", "Forward one generation"):
            tab.get_by_role("button", name=name).press("Enter")
        expect(clock).to_have_text("Generation 2, trial 2")
        assert picture(tab) != first
        tab.locator("#pg-time").press("End")
        expect(tab.locator(".pg-words").first).to_contain_text("best feasible design")
        tab.locator("#pg-time").press("Home")
        assert picture(tab) == first
        tab.locator("#pg-play").press("Enter")
        expect(clock).not_to_contain_text("Generation 1,", **PATIENT)
        assert not fetched_python(tab)

    def test_a_link_fills_the_form_and_its_code_is_shown_but_not_run(self, visit):
        given = {"a": "r3-fc-2,r1-fdb-1@4", "seed": "9", "f": "<b>x</b>", "score": LOOP}
        tab = visit(f"playground.html?{urlencode(given)}")
        expect(tab.locator("#pg-stranger")).to_be_visible(**PATIENT)
        assert score_shown(tab) == LOOP
        expect(tab.get_by_label("Role of rule 1").first).to_have_value("r3")
        tab.click("#pg-run")
        expect(tab.locator("#pg-stranger")).to_be_in_viewport()
        assert in_address(tab) == {"problem": "own", **given}
        tab.reload()
        expect(tab.locator("#pg-stranger")).to_be_visible(**PATIENT)
        assert not fetched_python(tab)

    @pytest.mark.parametrize("size", [(1280, 800), (390, 700)])
    def test_a_race_ends_with_both_maps_and_the_verdict_in_view(self, visit, size):
        tab = visit("playground.html")
        tab.set_viewport_size(dict(zip(("width", "height"), size, strict=True)))
        tab.select_option("#pg-speed", "fast")
        tab.click("#pg-play")
        expect(tab.locator("#pg-verdict")).to_contain_text("A wins", **PATIENT)
        for part in ("#pg-verdict", ".pg-lane.pg-a canvas", ".pg-lane.pg-b canvas"):
            expect(tab.locator(part)).to_be_in_viewport(ratio=0.99)

    def test_every_trial_names_its_five_points(self, visit):
        tab = visit("playground.html")
        expect(tab.locator("#pg-status")).to_contain_text("recorded race", **PATIENT)
        slider = tab.locator("#pg-time")
        named = slider.evaluate("""slider => Array.from({length: 60}, (_, k) => {
            slider.value = 19 * k;
            slider.dispatchEvent(new Event("input"));
            const labels = document.querySelectorAll("[aria-label^='Search space'] .pg-label");
            return [...labels].map(label => label.textContent).join(" ");
        })""")
        assert set(named) == {"head tail base trial target head tail base trial target"}

    def test_a_links_formulas_outlast_a_look_at_an_example(self, visit):
        tab = visit("playground.html?f=x*y&penalty=7")
        for back in (lambda: tab.select_option("[name=problem]", "own"), tab.go_back):
            tab.select_option("[name=problem]", "ring")
            expect(tab.locator("[name=penalty]")).to_have_value("5")
            back()
            expect(tab.locator("[name=f]")).to_have_value("x*y", **PATIENT)
            assert in_address(tab) == {"problem": "own", "f": "x*y", "penalty": "7"}

    def test_what_was_typed_outlasts_a_reload_a_link_and_a_new_visit(self, visit):
        tab = visit("playground.html")
        tab.click("#pg-formulas summary")
        tab.fill("[name=f]", "x + y")
        type_score(tab, FAR)

        def leave_and_go_back():
            tab.get_by_role("link", name="Follow a thin equality").click()
            expect(tab.locator("[name=penalty]")).to_have_value("5", **PATIENT)
            tab.go_back()

        def come_afresh():
            visit("playground.html?seed=3").select_option("[name=problem]", "own")
            tab.click("#pg-score summary")
            tab.select_option("#pg-scores", label="return distances(X, b)")

        for step in (tab.reload, leave_and_go_back, come_afresh):
            step()
            expect(tab.locator("[name=f]")).to_have_value("x + y", **PATIENT)
            assert score_shown(tab) == FAR
            expect(tab.locator("#pg-stranger")).to_be_hidden()

    def test_editing_an_example_or_the_usual_score_keeps_what_was_saved(self, visit):
        tab = visit("playground.html?seed=2")
        mine = {"f": "x + y", "g": "x >= 1", "box": "0,1,0,2", "penalty": "7"}
        tab.evaluate(  # as the first release kept them
            """saved => Object.entries(saved).forEach(([name, value]) => localStorage.setItem(
                `fdc-playground:${location.pathname}:${name}`, JSON.stringify(value)))""",
            {"problem": mine | {"population": "9", "generations": "5"}, "score": OLDER},
        )
        visit("playground.html?problem=ring").click("#pg-formulas summary")
        tab.locator("[name=box]").first.press_sequentially("0.5")
        type_score(tab, FAR)
        tab.keyboard.type(" + 1")
        visit("playground.html?seed=3").click("#pg-score summary")
        expect(tab.locator("[name=problem] optgroup option")).to_have_count(2)
        tab.select_option("[name=problem]", label="x + y on [0,1,0,2], x >= 1")
        assert in_address(tab).items() >= mine.items()
        expect(tab.locator("#pg-scores option")).to_have_count(3)
        for place, score in ((2, OLDER), (1, f"{FAR} + 1")):
            tab.select_option("#pg-scores", index=place)
            assert score_shown(tab) == score

    def test_undo_reaches_neither_an_empty_editor_nor_a_links_code_unwarned(self, visit):
        def undo():
            for _ in range(3):
                tab.get_by_label("The score function").press("ControlOrMeta+z")
            return score_shown(tab)

        tab = visit(f"playground.html?{urlencode({'score': LOOP})}")
        type_score(tab, " ")
        assert undo() == LOOP
        expect(tab.locator("#pg-stranger")).to_be_visible()
        tab.click("#pg-score-reset")
        type_score(tab, FAR)
        assert undo() == usual_score()
        tab.select_option("#pg-scores", label="From a link: while True:")
        assert undo() == LOOP
        expect(tab.locator("#pg-stranger")).to_be_visible()
        tab.select_option("#pg-scores", label="return distances(X, b)")
        assert undo() == FAR
        expect(tab.locator("#pg-stranger")).to_be_hidden()

    def test_the_note_of_a_copy_is_in_view_until_it_is_out_of_date(self, visit):
        tab = visit("playground.html")
        tab.set_viewport_size({"width": 360, "height": 700})
        tab.context.grant_permissions(["clipboard-write"])
        tab.click("#pg-python")
        for button, note in (("link", "link"), ("copy", "python")):
            tab.click(f"#pg-{button}")
            expect(tab.locator(f"#pg-{note}-copied")).to_have_text("Copied.")
            expect(tab.locator(f"#pg-{note}-copied")).to_be_in_viewport(ratio=0.9)
        tab.click("#pg-link")
        tab.select_option("[name=a]", "own")
        expect(tab.locator("#pg")).not_to_contain_text("Copied.")
        assert tab.evaluate("document.documentElement.scrollWidth") <= 360  # with the rules

    def test_scripts_served_as_plain_text_are_explained(self, site):
        tab = site[0].new_page()
        plain_text = {"content_type": "text/plain", "body": ""}
        tab.route("**/live/playground.js", lambda route: route.fulfill(**plain_text))
        tab.goto(f"{site[1]}/playground.html")
        expect(tab.get_by_text("Its script did not load")).to_be_visible(**PATIENT)
        expect(tab.get_by_text("python -m http.server")).to_be_hidden()
        tab.close()

    @pytest.mark.parametrize("how", ["file", "no script", "print"])
    def test_where_it_cannot_run_the_page_says_how_to_get_it(self, site, how):
        folder = (SITE / "book").resolve().as_uri() if how == "file" else site[1]
        with visitor(*site, java_script_enabled=how != "no script") as tab:
            tab.emulate_media(media="print" if how == "print" else "screen")
            tab.goto(f"{folder}/playground.html")
            expect(tab.locator("#pg-absent")).to_be_visible()
            expect(tab.locator("#pg")).to_be_hidden()
            tab.goto(f"{folder}/scores.html")
            expect(tab.locator(".cell.fdc-live").first).to_be_visible()
            expect(tab.locator(".fdc-answer:visible")).to_have_count(0)

    def test_a_failed_download_is_explained(self, visit):
        tab = visit("playground.html?seed=2")
        tab.context.route("**/*.wasm", lambda route: route.fulfill(status=404))
        tab.click("#pg-run")
        expect(tab.locator("#pg-settings-said")).to_contain_text("not be loaded", **PATIENT)


class TestThePlayground:
    @pytest.fixture(scope="class")
    @staticmethod
    def tab(site):
        """One tab, whose Python these tests share."""
        with visitor(*site, reduced_motion="reduce") as tab:
            tab.goto(f"{site[1]}/playground.html")
            tab.click("#pg-run")
            finish(tab)
            yield tab

    def test_run_respects_reduced_motion(self, tab):
        finish(tab)
        expect(tab.locator("#pg-play")).to_have_text("Play")

    @pytest.mark.parametrize("problem", ["ring", "islands", "ripples", "turbine"])
    def test_a_race_ends_on_the_same_bits_as_the_compiled_solver(self, tab, problem):
        tab.select_option("[name=problem]", problem)
        script, claimed = finish(tab)
        assert script.count("fdc.solve(") == 2
        assert_repeats(script, claimed)

    def test_typing_a_seed_and_clicking_run_does_not_stop_the_run(self, tab):
        tab.fill("[name=seed]", "12")
        tab.click("#pg-run")
        assert "seed=12" in finish(tab)[0]

    def test_a_double_click_runs_an_older_score_and_touches_nothing_else(self, tab):
        type_score(tab, OLDER)
        tab.dblclick("#pg-score-run", delay=200)
        assert_repeats(*finish(tab))
        assert score_shown(tab) == OLDER
        tab.click("#pg-score-reset")

    def test_a_typed_problem_ends_on_the_same_bits_too(self, tab):
        tab.select_option("[name=problem]", "own")
        tab.fill("[name=f]", "exp(x/3) * sin(5*y) + log(abs(x) + 1)^1.7 - tan(y/9)")
        tab.fill("[name=g]", "cos(x*y) >= 0.2\nx^3 = sqrt(y)")
        tab.click("#pg-run")
        script, claimed = finish(tab)
        assert "n_eq=1" in script
        assert_repeats(script, claimed)

    def test_typed_text_stays_text(self, tab):
        tab.select_option("[name=problem]", "own")
        tab.fill("[name=f]", "<b>x</b>")
        tab.click("#pg-run")
        said = tab.locator("#pg-settings-said")
        expect(said).to_contain_text("“<b>x</b>” is not a formula", **PATIENT)
        assert not violations(tab)

    def test_an_endless_score_is_stopped_and_a_mended_one_repeats(self, tab):
        go(tab, {})
        usual, button = finish(tab)[1], tab.locator("#pg-score-run")
        type_score(tab, LOOP)
        button.click()
        tab.wait_for_timeout(1000)
        button.click()  # Run never turns into Stop
        expect(tab.locator("#pg-status")).to_have_text("Running…")
        tab.click("#pg-score-stop")
        expect(tab.locator("#pg-status")).to_have_text("Stopped.")
        type_score(tab, "def my_score(X, F, C, b):\n  return G")
        button.click()
        expect(tab.locator("#pg-score-said")).to_contain_text("Line 2: a name", **PATIENT)
        type_score(tab, FAR)
        button.click()
        script, claimed = finish(tab)
        assert (claimed[0] != usual[0], claimed[1]) == (True, usual[1])
        assert_repeats(script, claimed)

    def test_the_top_run_runs_the_score_on_the_screen_and_in_the_link(self, tab):
        type_score(tab, LOOP)
        tab.click("#pg-run")
        expect(tab.locator("#pg-status")).to_have_text("Running…", **PATIENT)
        type_score(tab, FAR)
        tab.click("#pg-run")
        assert FAR in finish(tab)[0]
        assert in_address(tab)["score"] == FAR
        tab.click("#pg-score-reset")
        tab.click("#pg-run")
        assert "my_score" not in finish(tab)[0]
        assert "score" not in in_address(tab)

    @pytest.mark.parametrize(
        ("given", "says"),
        [
            ({}, "A wins: its best feasible design has f = {0:.6g}, against {1:.6g}."),
            (
                {"problem": "ring"},
                "A draw: to six digits, both found a feasible design with f = {1:.6g}.",
            ),
            (
                {"problem": "ring", "penalty": "1000"},
                "B wins: it alone found a feasible design, with f = {1:.6g}.",
            ),
            (
                {"a": "de", "b": "none", "penalty": "2"},
                "The best feasible design has f = {0:.6g}.",
            ),
            ({"g": "x >= 99"}, "Nobody wins"),
        ],
    )
    def test_a_race_is_judged_by_the_best_feasible_design(self, tab, given, says):
        go(tab, given)
        found = best_feasible(finish(tab)[0])
        expect(ending(tab)).to_contain_text(says.format(*found))
        for words, f in zip(tab.locator(".pg-words").all(), found, strict=True):
            assert ("no feasible design" in words.inner_text()) == np.isinf(f)

    def test_a_guide_drawn_at_random_is_not_said_to_have_the_top_score(self, tab):
        go(tab, {"f": "1", "g": ""})
        finish(tab)
        expect(tab.locator(".pg-words").first).to_contain_text("The guide is drawn at random")
