"""Opens the program's pages in headless Chromium, as files, with no network."""

import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

LAPTOP = {"width": 1440, "height": 860}


@pytest.fixture(scope="session")
def browser():
    path = os.environ.get("CHROMIUM") or shutil.which("chromium")
    if not path:
        pytest.fail("the browser tests need Chromium: install it, or name it in CHROMIUM")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])
        yield chromium
        chromium.close()


@pytest.fixture
def open_page(browser):
    """Opens a page's file and waits until it is drawn. Options are those of a browser context.

    The test fails if a page logs an error or a warning, throws, opens a dialog, or asks for
    anything but itself.
    """
    contexts = []
    faults = []

    def note_message(message):
        if message.type in ("error", "warning"):
            faults.append(f"console: {message.text}")

    def note_dialog(dialog):
        faults.append(f"dialog: {dialog.message}")
        dialog.dismiss()

    def open_file(path, **options):
        address = path.resolve().as_uri()

        def note_request(request):
            if request.url != address and not request.url.startswith(("data:", "blob:")):
                faults.append(f"request: {request.url}")

        contexts.append(browser.new_context(**{"viewport": LAPTOP, "offline": True, **options}))
        page = contexts[-1].new_page()
        page.on("console", note_message)
        page.on("dialog", note_dialog)
        page.on("pageerror", lambda error: faults.append(f"exception: {error.stack}"))
        page.on("request", note_request)
        page.goto(address)
        assert not faults
        page.wait_for_selector("body[data-ready]")
        return page

    yield open_file
    for context in contexts:
        context.close()
    assert not faults
