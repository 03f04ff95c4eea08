"""The built site on a loopback web server, where its workers and modules can load."""

import functools
import os
import re
import threading
from contextlib import contextmanager
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SITE = Path(os.environ.get("FDC_SITE", ROOT / "_build" / "html"))
PAGES = re.findall(r"(?:root|file): book/(\S+)", (ROOT / "_toc.yml").read_text("utf-8"))


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@contextmanager
def serving(site=SITE):
    """Serve the site from a subfolder, as most hosts do, and give the address of its pages."""
    handler = functools.partial(QuietHandler, directory=site.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/{site.name}/book"
        finally:
            server.shutdown()


@contextmanager
def visitor(browser, address, **options):
    """Give a tab that lists its `requests`. A script error or an outside request fails."""
    context = browser.new_context(**{"viewport": {"width": 1400, "height": 1000}, **options})
    context.set_default_timeout(120_000)
    tab, faults = context.new_page(), []
    tab.requests = []
    host = re.match(r"http://[^/]+/", address)[0]

    def note(request):  # routing a request would turn the browser's cache off
        tab.requests.append(request.url)
        if not request.url.startswith((host, "file:", "data:", "blob:")):
            faults.append(f"outside request: {request.url}")

    context.on("request", note)
    tab.on("pageerror", lambda error: faults.append(f"script error: {error}"))
    try:
        yield tab
    finally:
        context.close()
    assert not faults, faults
