"""The built book in Chromium, with every request outside loopback blocked and counted as a failure."""

import functools
import http.server
import re
import threading
from urllib.parse import unquote, urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support import ROOT, program

PAGES = [
    "index",
    *(path.relative_to(ROOT).with_suffix("").as_posix() for path in sorted(ROOT.glob("chapters/**/*.md"))),
]
PHONE = {"width": 390, "height": 844}
PROSE = """() => {
    const article = document.querySelector("article").cloneNode(true);
    article.querySelectorAll("pre, code, mjx-container, script").forEach(node => node.remove());
    return article.textContent;
}"""


class QuietHandler(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def browser():
    chromium = program("Chromium", "chromium", "chromium-browser", "google-chrome")
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=quiet)


@pytest.fixture(scope="module")
def site(browser, html):
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(QuietHandler, directory=html)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


@pytest.fixture
def page(browser, site):
    faults = []

    def block(route):
        faults.append(f"asked for {route.request.url}")
        route.abort()

    page = browser.new_page(viewport=PHONE, base_url=site)
    page.route(lambda url: not url.startswith(site), block)
    page.on("response", lambda reply: reply.ok or reply.url.endswith("favicon.ico") or faults.append(reply.url))
    yield page
    page.close()
    assert not faults


def open_typeset(page, name):
    page.goto(f"{name}.html")
    page.evaluate("document.querySelectorAll('article details').forEach(fold => fold.open = true)")
    page.wait_for_function("[...document.querySelectorAll('.math')].every(m => m.querySelector('mjx-container'))")


@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_whole_and_fits_a_phone(page, site, html, name):
    open_typeset(page, name)
    assert not re.findall(r"\\[a-zA-Z(\[]+|\$|[_^]\{|\{eval\}|\{\{|`|:name:", page.evaluate(PROSE))
    # MathJax marks an error with merror, and an unknown macro in red.
    assert page.locator("mjx-merror, mjx-container [mathcolor=red]").count() == 0
    assert page.evaluate("[...document.images].filter(i => !i.naturalWidth).map(i => i.src)") == []
    assert all(len(alt) > 40 for alt in page.evaluate("[...document.querySelectorAll('article img')].map(i => i.alt)"))
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]

    for link in map(urlsplit, set(page.evaluate("[...document.links].map(link => link.href)"))):
        if link.geturl().startswith(site):
            target = html / unquote(link.path[1:])
            assert target.is_file(), link.geturl()
            assert not link.fragment or f'id="{link.fragment}"' in target.read_text(encoding="utf-8"), link.geturl()

    menu = page.get_by_role("link", name="Findings").locator("visible=true").and_(page.locator(".bd-links a"))
    page.locator("button.primary-toggle:visible").first.click()
    menu.scroll_into_view_if_needed()
    expect(menu).to_be_in_viewport()


def test_a_wide_table_scrolls_in_its_own_box(page):
    open_typeset(page, "chapters/woolhouse")
    box = page.locator("#woolhouse-tabel-1").locator("..")
    assert box.evaluate("box => { box.scrollLeft = 100; return box.scrollLeft }") == 100


@pytest.mark.parametrize(("word", "found"), [("Zillmer", "Four reserves"), ("cadangan", "Glossary")])
def test_search_finds(page, word, found):
    page.goto(f"search.html?q={word}")
    expect(page.locator("#search-results")).to_contain_text(found, timeout=30_000)
