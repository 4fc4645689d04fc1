"""How the calculator starts: before Python has loaded, when it cannot, and from the CDN."""

import gzip
import json
import shutil

import pytest
from playwright.sync_api import expect

from benchmarks.serving import served
from calculator.session import Session
from scripts import runtime
from tests.browsing import need_runtime, watched_page
from tests.support import python

PAGE = "chapters/calculator.html"
expect.set_options(timeout=30_000)


@pytest.fixture(autouse=True)
def _kept():
    need_runtime()


@pytest.fixture
def opened(browser, site):
    pages = []

    def opened(address=site, **options):
        pages.append(watched_page(browser, address, **options)[0])
        return pages[-1]

    yield opened
    for page in pages:
        page.context.close()


def test_the_result_is_in_the_page_with_no_script(opened):
    page = opened(java_script_enabled=False)
    page.goto(PAGE)
    expect(page.locator("#slot-premiums .main dd")).to_have_text("7,545,145.97")
    expect(page.locator("#slot-reserves")).to_contain_text("101,948,925.01")


def test_it_starts_in_the_browsers_language_and_takes_input_while_python_loads(opened):
    page, held = opened(locale="id-ID"), []
    page.context.route("**/runtime.json", lambda route: held.append(route))
    page.goto(PAGE)
    premium = page.locator("#slot-premiums .main dd")
    expect(premium).to_have_text("7.545.145,97")
    expect(page.get_by_role("progressbar", name="Memuat Python")).to_be_visible()
    expect(page.locator("article h1")).to_contain_text("Kalkulator")
    page.get_by_label("Uang pertanggungan").fill("300.000.000")
    expect(premium).to_be_hidden()
    while not held:
        page.wait_for_timeout(50)
    held[0].continue_()
    expect(premium).to_have_text("15.090.291,94", timeout=120_000)
    expect(page.get_by_role("progressbar")).to_be_hidden()


@pytest.mark.parametrize("lost", ["page.js", "worker.js", "runtime.json", "pyodide.asm.wasm", "numpy-*"])
def test_a_failed_load_says_what_to_do(opened, lost):
    page = opened()
    page.context.route(f"**/{lost}", lambda route: route.fulfill(status=404))
    page.goto(PAGE)
    expect(page.get_by_text("Check your connection and reload")).to_be_visible()
    expect(page.get_by_role("progressbar")).to_be_hidden()


def test_a_page_opened_from_a_file_says_what_to_do(opened, html):
    page = opened(html.as_uri())
    page.goto((html / PAGE).as_uri())
    expect(page.get_by_text("type “python run.py serve”")).to_be_visible()
    expect(page.locator("#slot-premiums")).to_contain_text("7,545,145.97")


def test_the_bundled_runtime_is_whole_and_small(html):
    files = [path for path in (html / "_static/calculator").rglob("*") if path.is_file()]
    assert {
        path.name: path.stat().st_size for path in files if path.name in runtime.PYODIDE_FILES
    } == runtime.PYODIDE_FILES
    assert sum(len(gzip.compress(path.read_bytes(), 6)) for path in files) < 14e6


@pytest.mark.parametrize("has_wheels", [True, False])
def test_what_was_not_fetched_comes_from_the_cdn(opened, html, tmp_path, has_wheels):
    from book_calculator import bundle

    kept, book = (
        tmp_path / "kept",
        shutil.copytree(html, tmp_path / "html", ignore=shutil.ignore_patterns("calculator")),
    )
    shutil.copytree(runtime.FOLDER, kept, ignore=shutil.ignore_patterns("pyodide*" if has_wheels else "*"))
    bundle(book / "_static/calculator", kept)
    # The CDN's own wheels cannot be had here, so its list names ours.
    lock = json.loads((runtime.FOLDER / "pyodide-lock.json").read_text(encoding="utf-8"))
    for package, (_, sha256) in runtime.WHEELS.items():
        lock["packages"][package] |= {"file_name": runtime.wheel_name(package), "sha256": sha256, "depends": []}
    asked = set()

    def answer(route):
        asked.add(name := route.request.url.removeprefix(runtime.CDN))
        content = {"json": lock} if name == "pyodide-lock.json" else {"path": runtime.FOLDER / name}
        route.fulfill(**content, headers={"Access-Control-Allow-Origin": "*"})

    with served(book) as address:
        page = opened(address)
        page.context.route(f"{runtime.CDN}*", answer)
        page.goto(f"{PAGE}#{Session().reply('view', 'en', {'sum_insured': '300e6'})['texts']['link']}")
        expect(page.locator("#slot-premiums .main dd")).to_have_text("15,090,291.94", timeout=120_000)
    assert asked == {*runtime.PYODIDE_FILES, *(() if has_wheels else map(runtime.wheel_name, runtime.WHEELS))}


def fetch_into(folder, **environment):
    code = "import sys, pathlib; from scripts.runtime import fetch; fetch(pathlib.Path(sys.argv[1]))"
    return python("-c", code, folder, PIP_NO_INDEX="1", PIP_FIND_LINKS=str(folder.parent), **environment)


def test_a_fetch_that_fails_or_brings_another_file_keeps_nothing_and_stops_nothing(tmp_path):
    wheel = runtime.wheel_name("python-calamine")
    (tmp_path / wheel).write_bytes((runtime.FOLDER / wheel).read_bytes() + b"\0")
    finished = fetch_into(tmp_path / "kept", PATH=str(tmp_path))
    assert finished.returncode == 0, finished.stderr
    assert all(
        part in finished.stdout for part in ("Could not fetch numpy", "is not the pinned file", "There is no npm")
    )
    assert not list((tmp_path / "kept").iterdir())


def test_what_is_kept_is_not_fetched_again(tmp_path):
    finished = fetch_into(shutil.copytree(runtime.FOLDER, tmp_path / "kept"), PATH=str(tmp_path))
    assert (finished.returncode, finished.stdout) == (0, "")
