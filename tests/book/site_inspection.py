"""What can be wrong with a built page, as Chromium sees it. One visit serves every check."""

import functools
import re
import tarfile
from pathlib import Path
from urllib.parse import unquote, urlsplit

from booktools.fetching import AXE, fetch

# A phone; a tablet; two laptops, on the smaller of which wide blocks first enter the margin.
# A page opens at the first, and its accessibility is judged at the last.
WIDTHS = (360, 1000, 1280, 1366)
HEIGHT = 400  # there is little to paint in a low window

CONTENT, LAYOUT, AUDIT = (
    Path(__file__).with_name(f"{name}.js").read_text(encoding="utf-8")
    for name in ("content", "layout", "audit")
)
UNFOLD = """async () => {
    await window.MathJax?.startup?.promise;
    await document.fonts.ready;
    document.querySelectorAll("article details").forEach(e => e.open = true);
    document.querySelectorAll(".toggle-hidden")
        .forEach(e => e.classList.remove("toggle-hidden"));
}"""
# The editors and the playground start after the page has loaded.
STARTED = """async () => {
    const script = document.querySelector("script[data-module]");
    if (!script || location.protocol === "file:") return;
    await import(new URL(script.dataset.module, script.src));
    for (let k = 0; k < 600 && document.querySelector("#pg-status:empty"); k++)
        await new Promise(done => setTimeout(done, 100));
}"""
STILL = "*, ::before, ::after { transition: none !important }"
SHOWN = """svg => [...svg.querySelectorAll("[data-frame]")]
    .filter(frame => getComputedStyle(frame).display !== "none" && frame.getBBox().width)
    .map(frame => frame.innerHTML).join()"""


@functools.cache
def axe():
    with tarfile.open(fetch(AXE)) as archive:
        return archive.extractfile("package/axe.min.js").read().decode()


def violations(tab):
    """List the faults of accessibility in a tab's article as it stands, and leave it usable."""
    _unfold(tab)
    tab.evaluate(axe())
    return tab.evaluate(AUDIT, False)


def _unfold(tab):
    tab.add_style_tag(content=STILL)
    tab.evaluate(UNFOLD)


class Inspector:
    """Visits the pages of the site in the folder `site`, which has the address `root`."""

    def __init__(self, browser, site, root):
        self.site, self.root, self.faults = site, root, []
        self.tab = browser.new_page(reduced_motion="reduce")
        self.tab.set_default_timeout(120_000)
        self.tab.on("request", self._note)
        self.tab.on("pageerror", lambda error: self.faults.append(f"script error: {error}"))

    def _note(self, request):
        if not request.url.startswith((self.root, "data:", "blob:")):
            self.faults.append(f"outside request: {request.url}")
        elif request.url.startswith(self.root) and not self._file(request.url):
            self.faults.append(f"missing file: {request.url}")

    def page_faults(self, name):
        if not (self.site / f"{name}.html").is_file():
            return [f"missing page: {name}"]
        tab, self.faults = self.tab, []
        tab.set_viewport_size({"width": WIDTHS[0], "height": HEIGHT})
        tab.goto(f"{self.root}{name}.html")
        tab.evaluate(STARTED)
        _unfold(tab)
        faults = tab.evaluate(CONTENT)
        links = tab.eval_on_selector_all("a[href]", "all => all.map(a => a.href)")
        faults += [f"broken link: {url}" for url in set(links) if not self._leads(url)]
        for width in WIDTHS:
            tab.set_viewport_size({"width": width, "height": HEIGHT})
            faults += [f"{fault} (at {width} px)" for fault in tab.evaluate(LAYOUT)]
        for control in tab.locator(".fdc-control").all():
            faults += _control_faults(control)
        tab.evaluate(axe())
        faults += self.faults  # later errors are the audit's doing, as it takes the page apart
        faults += tab.evaluate(AUDIT, True)
        tab.goto("about:blank")
        return faults

    def _file(self, url):
        path = unquote(re.split("[?#]", url.removeprefix(self.root))[0])
        return (
            file if url.startswith(self.root) and (file := self.site / path).is_file() else None
        )

    def _leads(self, url):
        parts = urlsplit(url)
        if parts[:2] != urlsplit(self.root)[:2]:
            return True
        file = self._file(url)
        return file and (not parts.fragment or unquote(parts.fragment) in _anchors(file))

    def search(self, words):
        """Return the addresses that the site's own search finds, best first."""
        self.tab.goto(f"{self.root}search.html?q={words}")
        self.tab.locator(".search-summary").filter(has_text=re.compile(r"\w")).wait_for()
        links = self.tab.eval_on_selector_all("ul.search a", "all => all.map(a => a.href)")
        return [link.removeprefix(self.root) for link in links]


@functools.cache
def _anchors(file):
    return set(re.findall(r'\bid="([^"]+)"', file.read_text(encoding="utf-8")))


def _control_faults(control):
    """Work a control by keyboard, and compare what its picture shows."""
    picture = control.locator("> svg")
    name = picture.get_attribute("aria-label")[:50]
    slider, seen = control.locator("[type=range]"), set()
    if slider.count():
        moves = [(slider, key) for key in ("End", "ArrowLeft", "Home")]
    else:
        moves = [(radio, "Space") for radio in control.locator("[type=radio]").all()]
    for target, key in moves:
        target.press(key)
        seen.add(picture.evaluate(SHOWN))
    faults = [f"control changes nothing: {name}"] if len(seen) < 2 else []
    if slider.count():
        play = control.locator("button")
        play.press("Enter")
        if not slider.evaluate("""async input => {
            for (let k = 0; k < 50 && input.value === "0"; k++)
                await new Promise(done => setTimeout(done, 100));
            return input.value !== "0";
        }"""):
            faults.append(f"play changes nothing: {name}")
        play.evaluate("button => button.textContent === 'Pause' && button.click()")
    return faults
