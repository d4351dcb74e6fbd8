"""Races the trials of the referees beside it, and prints the README's table."""

import argparse
import collections
import math
import multiprocessing
import statistics
import sys
from collections.abc import Iterable
from itertools import chain
from pathlib import Path

import breakdowns
import halls
import hardships
import traffic
from hall_lines import ROOT, lines_of

# Whole races: what is printed, and traffic.py's rival.
WHOLE_RACES = [
    ("eight laps, behind a rival that brakes hard", "stopper"),
    ("behind a steady one", "steady"),
    ("behind one that weaves", "weaver"),
    ("behind one that shows only a 12 cm box", "small"),
    ("behind a second pilot at 85 % of our pace", "twin"),
    ("past dead cars that turn up unseen", "parked"),
    ("four laps, chased by a quicker rival", "chaser"),
    ("one lap, from a start side by side", "grid"),
]
WHOLE_RACES_EACH = 9
# What is printed, halls.py's arguments, and the races in all the halls together.
TRIALS = [
    ("alone", "laps", 9),
    ("alone, in a flawed car with a slow servo", "laps --car real --flaws", 9),
    ("a rival at 70 % of par's speed", "pass --pace 0.7", 36),
    ("a rival at 80 %", "pass --pace 0.8", 36),
    ("a rival at 90 %", "pass --pace 0.9", 9),
    ("a rival at 70 %, in the flawed car", "pass --pace 0.7 --car real --flaws", 18),
    ("two boxes on the race line", "boxes", 18),
]


def prepare(path: str) -> str | None:
    """Finds a hall's lines, or says why there are none."""
    try:
        lines_of(path)
    except Exception as error:  # One bad map in a folder should not cost the others' results.
        return f"{path} is left out: {(str(error).strip() or repr(error)).splitlines()[-1]}"
    return None


def describe(trial: str, results: list[halls.Result]) -> tuple[str, int]:
    figures = [figure for outcome, figure in results if outcome == "clean"]
    passes = "pass" if len(figures) == 1 else "passes"
    text = f"{len(figures)} {passes if trial == 'pass' else 'finished'}"
    if figures and trial == "pass":
        text += f", after {statistics.mean(figures):.1f} laps"
    elif figures:
        text += f", at {100 * statistics.mean(figures):.0f} % of par's speed"
    return text, sum(outcome in ("wall", "contact") for outcome, _ in results)


def describe_whole(results: list[traffic.Result]) -> tuple[str, int]:
    seen = collections.Counter(outcome for outcome, _, _ in results)
    text = ", ".join(f"{seen[each]} {each}" for each in traffic.OUTCOMES if seen[each])
    return text, seen.total() - seen["won"] - seen["lost"] - seen["stalled"]


def row_of_verdicts(name: str, verdicts: Iterable[str]) -> str:
    seen = collections.Counter(verdicts)
    words = {"finished": "finished", "stopped": "stopped and said why"}
    words |= {"silent": "stopped in silence", "drove on": "drove on when it should have stopped"}
    text = ", ".join(f"{seen[verdict]} {words[verdict]}" for verdict in words if seen[verdict])
    return f"| {name} | {seen.total()} | {text} | {seen['crashed']} |"


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--halls", type=Path, default=ROOT / "tracks/halls", help="a folder of maps"
    )
    parser.add_argument("--driver", default="Piloted", help="or module.Class; see pursuit.py")
    parser.add_argument("--times", type=int, default=1, help="so many times the usual races")
    parser.add_argument("--seed", default="0")
    options = parser.parse_args()
    if not any(options.halls.glob("*.yaml")):
        parser.error(f"{options.halls}: no map (.yaml) is in this folder")
    sys.path.append(str(Path.cwd()))
    try:
        halls.named(options.driver)
    except (ImportError, AttributeError, KeyError) as error:
        parser.error(f"the driver {options.driver} cannot be imported: {error}")
    return options


def main() -> None:
    options = parse()
    maps = sorted(map(str, options.halls.glob("*.yaml")))
    with multiprocessing.Pool() as pool:
        faults = pool.map(prepare, maps, chunksize=1)
        for fault in filter(None, faults):
            print(fault, file=sys.stderr)
        maps = [path for path, fault in zip(maps, faults, strict=True) if not fault]
        if not maps:
            sys.exit("No hall can be raced.")

        def arguments(words: str, races: int) -> argparse.Namespace:
            # The rival takes its three lines in turn.
            each = 3 * math.ceil(options.times * races / (3 * len(maps)))
            common = ["--driver", options.driver, "--seed", options.seed, "--races", str(each)]
            return halls.parse([*words.split(), *common, "--", *maps])

        print("| Trial | Races | Result | Crashes |\n|---|---|---|---|")
        for name, rival in WHOLE_RACES:
            races = [(path, rival, arguments("laps", WHOLE_RACES_EACH)) for path in maps]
            whole = list(chain(*pool.map(traffic.races_in, races, chunksize=1)))
            text, crashes = describe_whole(whole)
            print(f"| {name} | {len(whole)} | {text} | {crashes} |", flush=True)
        trials = [(name, arguments(words, races)) for name, words, races in TRIALS]
        pending = [
            pool.map_async(halls.races_in, [(path, a) for path in maps], chunksize=1)
            for _, a in trials
        ]
        for (name, a), answer in zip(trials, pending, strict=True):
            results = list(chain(*(results for _, results in answer.get())))
            text, crashes = describe(a.trial, results)
            print(f"| {name} | {len(results)} | {text} | {crashes} |", flush=True)
        # These are judged by the status that the pilot gives, which other drivers lack.
        if options.driver == "Piloted":
            a = arguments("laps", 1)
            a.races = options.times
            jobs = [(path, kind, a) for kind in breakdowns.BREAKDOWNS for path in maps]
            broken = chain(*pool.map(breakdowns.verdicts, jobs, chunksize=1))
            print(row_of_verdicts("a sensor or a part breaks", broken), flush=True)
            jobs = [(path, kind, a) for kind in hardships.HARDSHIPS for path in maps]
            tried = (race[0] for race in chain(*pool.map(hardships.verdicts, jobs, chunksize=1)))
            print(row_of_verdicts("a hardship, such as a slow lidar or a moved wall", tried))


if __name__ == "__main__":
    main()
