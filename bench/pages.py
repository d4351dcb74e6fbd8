"""The size of a 60 s circuit race's page, and how smoothly headless Chromium plays it."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from playwright.sync_api import Page, sync_playwright
from support.processes import PROGRAM

MOST_BYTES = 3_000_000
SECONDS = 3
RACES = {
    "circuit": ["circuit", "--defender", "certified"],
    "f1tenth": ["f1tenth", "--defender", "certified"],
    "circuit, two attackers": ["circuit", "--compare", "scalar"],
}

FRAME_RATE = """async (seconds) => {
  const start = await new Promise(requestAnimationFrame);
  let [now, frames] = [start, 0];
  for (; now - start < 1000 * seconds; frames++) now = await new Promise(requestAnimationFrame);
  return (1000 * frames) / (now - start);
}"""


def frame_rates(page: Page, path: Path) -> tuple[float, float]:
    """Frames a second while the replay plays, and while it stands still."""
    page.goto(path.as_uri())
    page.wait_for_selector("body[data-ready]")
    paused = page.evaluate(FRAME_RATE, 0.5)
    page.keyboard.press("Space")
    return page.evaluate(FRAME_RATE, SECONDS), paused


def main() -> None:
    chromium = os.environ.get("CHROMIUM") or shutil.which("chromium")
    print(f"{'one race':24}{'page':>9}{'of 3 MB':>9}{'frames/s':>10}{'of paused':>11}")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu"])
        page = browser.new_page(viewport={"width": 1440, "height": 860})
        for number, (name, arguments) in enumerate(RACES.items()):
            path = Path(folder) / f"{number}.html"
            command = [PROGRAM, "race", *arguments, "--races", "1", "--html", str(path)]
            subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
            size = path.stat().st_size
            playing, paused = frame_rates(page, path)
            print(
                f"{name:24}{size / 1e6:6.2f} MB{size / MOST_BYTES:9.2f}"
                f"{playing:10.0f}{playing / paused:11.2f}"
            )


if __name__ == "__main__":
    main()
