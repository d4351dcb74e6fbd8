"""Runs a program, and measures its time and its peak memory."""

import os
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

BUILD = Path(os.environ.get("VECGAME_BUILD", "build")).resolve()
PROGRAM = str(BUILD / "vecgame")

# A child of this process would be charged with this process's own peak, so GNU time starts it.
PEAK_KIB = ["time", "--quiet", "--format", "%M"]


@dataclass
class Cost:
    seconds: float
    peak_bytes: int = 0


def run(
    command: list[str], cores: int | None = None, folder: str | None = None, exit_code: int = 0
) -> Cost:
    """Held to so many cores, so that a one-thread study's writer gets no core of its own."""
    allowed = sorted(os.sched_getaffinity(0))[:cores]
    started = time.perf_counter()
    done = subprocess.run(
        [*PEAK_KIB, *command],
        cwd=folder,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        check=False,
        preexec_fn=lambda: os.sched_setaffinity(0, allowed),
    )
    seconds = time.perf_counter() - started
    if done.returncode != exit_code:
        raise SystemExit(f"{' '.join(command)} ended with {done.returncode}: {done.stderr}")
    return Cost(seconds, 1024 * int(done.stderr.split()[-1]))
