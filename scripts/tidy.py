"""Runs clang-tidy on every C++ file of the project, a layer at a time.

Most of its time goes into library headers, so one run for each unity source is many times
quicker than one for each file.
"""

import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FOLDERS = ("bench", "examples", "fuzz", "include", "src", "tests")


def units(build: Path) -> list[Path]:
    """The unity sources, then each of our files that none of them includes."""
    commands = json.loads((build / "compile_commands.json").read_text())
    unity = sorted({Path(entry["file"]) for entry in commands if "/Unity/" in entry["file"]})
    members = {
        unit: {Path(name) for name in re.findall(r'#include "(.+)"', unit.read_text())}
        for unit in unity
    }
    ours = {path for folder in FOLDERS for path in (ROOT / folder).rglob("*.cpp")}
    alone = ours.difference(*members.values())
    return [unit for unit in unity if members[unit] & ours] + sorted(alone)


def findings(build: Path, unit: Path) -> str:
    command = [
        "clang-tidy",
        "--quiet",
        f"-p={build}",
        f"--config-file={ROOT / '.clang-tidy'}",
        f"--header-filter=^{re.escape(str(ROOT))}/({'|'.join(FOLDERS)})/",
        # A kernel's source is the same for every instruction set, so one is enough.
        "--extra-arg=-DHWY_COMPILE_ONLY_STATIC",
        "--extra-arg=-Wreserved-identifier",
        # These two skip library code that none of ours uses.
        "--extra-arg=-fdelayed-template-parsing",
        "--extra-arg=-DEIGEN_DONT_VECTORIZE",
        str(unit),
    ]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    return "" if done.returncode == 0 else done.stdout + done.stderr


def main() -> int:
    build = Path(sys.argv[1]).resolve()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        report = "".join(pool.map(lambda unit: findings(build, unit), units(build)))
    print(report, end="")
    return 1 if report else 0


if __name__ == "__main__":
    sys.exit(main())
