"""Reviews and identifies a log of an hour, against one of six minutes."""

import tempfile
from pathlib import Path

from support.processes import PROGRAM, run

STEPS_A_MINUTE = 6000

with tempfile.TemporaryDirectory() as folder:
    for minutes in (6, 60):
        alone = ["--set", "cars=1", "--set", f"steps={minutes * STEPS_A_MINUTE}"]
        run([PROGRAM, "race", "hall", "--races", "1", *alone, "--record", f"{folder}/{minutes}"])
    print(f"An hour with a lidar is {(Path(folder) / '60').stat().st_size / 1e6:.0f} MB")
    page = Path(folder) / "page.html"
    for command in ("review", "identify"):
        short, long = (
            run([PROGRAM, command, f"{minutes}", "--html", str(page)], folder=folder)
            for minutes in (6, 60)
        )
        print(
            f"{command}: {long.seconds:.1f} s and {long.peak_bytes / 1e6:.0f} MB, "
            f"{long.seconds / short.seconds:.1f} and {long.peak_bytes / short.peak_bytes:.1f} "
            f"times those of six minutes; its page is {page.stat().st_size / 1e6:.1f} MB"
        )
