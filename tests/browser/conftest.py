"""Opens the program's pages in headless Chromium, as files, with no network."""

import itertools
import re
from xml.etree import ElementTree

import pytest

LAPTOP = {"width": 1440, "height": 860}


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


@pytest.fixture
def page_of(program, open_page):
    """Runs a command with --html and --json, and returns the open page and the result."""
    numbers = itertools.count()

    def run_and_open(*arguments, **options):
        path = program.folder / f"page-{next(numbers)}.html"
        result = program.json(*arguments, "--html", path)
        return open_page(path, **options), result

    return run_and_open


@pytest.fixture
def saved_still():
    """Presses a button that saves an SVG file, and returns that file's root element."""

    def save(page, button):
        with page.expect_download() as download:
            page.get_by_role("button", name=button).first.click()
        assert download.value.suggested_filename.endswith(".svg")
        return ElementTree.parse(download.value.path()).getroot()

    return save


class Reader:
    """Reads what a page shows, as a person would."""

    @staticmethod
    def numbers(text):
        pattern = r"-?\d[\d,]*(?:\.\d+)?(?:e-?\d+)?"
        return [float(n.replace(",", "")) for n in re.findall(pattern, text.replace("−", "-"))]

    @staticmethod
    def table(scope, name):
        """A table's rows, each a dictionary by the columns' titles."""
        titles, *rows = scope.locator(f"table[aria-label='{name}']").evaluate(
            "table => [...table.rows].map(row => [...row.cells].map(cell => cell.textContent))"
        )
        return [dict(zip(titles, row, strict=True)) for row in rows]

    @staticmethod
    def tiles(tiles):
        names, values = (tiles.locator(tag).all_text_contents() for tag in ("dt", "dd"))
        return dict(zip(names, values, strict=True))

    @staticmethod
    def overflows(page):
        """Whether the page is wider than the screen."""
        return page.evaluate("document.documentElement.scrollWidth") > page.viewport_size["width"]


@pytest.fixture(scope="session")
def read():
    return Reader
