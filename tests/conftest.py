"""Fixtures for the tests that run the program as a user would."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

ROOT = Path(__file__).resolve().parent.parent


class Program:
    def __init__(self, path, folder):
        self.path = path
        self.folder = folder

    def run(self, *arguments, **options):
        options = {"cwd": self.folder, "timeout": 600, "encoding": "utf-8", **options}
        command = [self.path, *map(str, arguments)]
        return subprocess.run(command, capture_output=True, check=False, **options)

    def text(self, *arguments, **options):
        done = self.run(*arguments, **options)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def json(self, *arguments, **options):
        return json.loads(self.text(*arguments, "--json", **options))

    def refusal(self, *arguments, **options):
        """The message with which the program refuses bad input."""
        done = self.run(*arguments, **options)
        assert (done.returncode, done.stdout) == (2, ""), done.stderr
        return done.stderr


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def shared():
    """Other people's tracks and games, beside the checkout."""
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("needs the third-party tracks and games in ../shared")
    return folder


@pytest.fixture(scope="session")
def program_path():
    return Path(os.environ.get("VECGAME", ROOT / "build" / "vecgame")).resolve()


@pytest.fixture
def program(program_path, tmp_path):
    """The vecgame command, run in the test's own folder."""
    return Program(program_path, tmp_path)


@pytest.fixture(scope="session")
def browser():
    """One for every test, since a thread can run Playwright only once at a time."""
    path = os.environ.get("CHROMIUM") or shutil.which("chromium")
    if not path:
        pytest.skip("the browser tests need Chromium: install it, or name it in CHROMIUM")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])
        yield chromium
        chromium.close()
