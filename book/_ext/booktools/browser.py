"""Opening built pages in the machine's own Chromium, for the PDF and the site's checks."""

import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

NAMES = ("chromium", "chromium-browser", "google-chrome")
# macOS and Windows keep browsers off the PATH. Edge is a Chromium too.
PLACES = (
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    "/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge",
    "${PROGRAMFILES}/Google/Chrome/Application/chrome.exe",
    "${LOCALAPPDATA}/Google/Chrome/Application/chrome.exe",
    "${PROGRAMFILES(X86)}/Microsoft/Edge/Application/msedge.exe",
)
# The site needs no network, and painting is quicker without an imitation of a graphics card.
ARGUMENTS = (
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--disable-gpu",
    "--disable-software-rasterizer",
)
MISSING = "Chromium was not found: install it or Chrome, or set CHROMIUM to its path"


def find() -> str | None:
    """Return the browser named by the environment variable ``CHROMIUM``, or the first found."""
    found = (shutil.which(os.path.expandvars(name)) for name in (*NAMES, *PLACES))
    return os.environ.get("CHROMIUM") or next(filter(None, found), None)


@contextmanager
def chromium() -> Iterator[Browser]:
    """Start the machine's Chromium, which can then reach no other machine."""
    if (path := find()) is None:
        raise RuntimeError(MISSING)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=ARGUMENTS)


def open_page(tab: Page, path: Path) -> None:
    """Open a file, and wait for its maths and fonts."""
    tab.goto(path.resolve().as_uri())
    tab.evaluate(
        "async () => { await window.MathJax?.startup?.promise; await document.fonts.ready }"
    )


if __name__ == "__main__":
    sys.exit(0 if find() else MISSING)
