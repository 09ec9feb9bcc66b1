import shutil

import pytest
from playwright.sync_api import sync_playwright

from gencech._cli.main import main
from tests.page.student import DESK, LESSONS, Student


@pytest.fixture(scope="module")
def browser():
    if not (program := shutil.which("chromium")):
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def visit(browser):
    """Open a page with no network. Any error, message or request fails the test."""
    faults, contexts = [], []

    def opened(path, device=DESK, place="", **options):
        contexts.append(browser.new_context(**device, **options, offline=True))
        page = contexts[-1].new_page()
        page.set_default_timeout(15_000)
        page.on("pageerror", faults.append)
        page.on("console", lambda message: faults.append(message.text))
        is_own = "file:", "blob:"
        page.on("request", lambda asked: asked.url.startswith(is_own) or faults.append(asked.url))
        page.goto(path.as_uri() + place)
        return Student(page, touches="has_touch" in device)

    yield opened
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture(scope="session")
def course(tmp_path_factory):
    path = tmp_path_factory.mktemp("course") / "course.html"
    assert main(["convert", str(LESSONS[0].parent), str(path)]) == 0
    return path
