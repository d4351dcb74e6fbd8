"""Makes the README's pictures, from a replay. It needs Playwright and Chromium.

python scripts/make_pictures.py build/vecgame
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

IMAGES = Path(__file__).resolve().parent.parent / "docs/images"
RACE = ["race", "hall-race", "--only", "0", "--set", "steps=2200"]
STEPS_BEFORE = 50

with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
    replay = Path(folder) / "replay.html"
    subprocess.run([sys.argv[1], *RACE, "--html", replay], check=True)
    browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
    page = browser.new_page(viewport={"width": 1180, "height": 800})
    page.goto(replay.as_uri())
    page.locator(".marks button.pass").first.click()
    slider = page.get_by_role("slider")
    decided = int(slider.input_value())
    page.mouse.move(0, 0)
    page.locator("main > *").first.screenshot(path=IMAGES / "replay.png")
    slider.fill(str(decided - STEPS_BEFORE))
    with page.expect_download() as download:
        page.get_by_role("button", name="Save film").click()
    download.value.save_as(IMAGES / "pass.svg")
