"""Compares methods, weights and safety measures, for cars that see exactly and do not slide.

Each table is one `vecgame study`, kept in --out, so a run that is stopped goes on where it was.
"""

import argparse
import itertools
import json
import math
import os
import shutil
import sqlite3
import statistics
import subprocess
from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Driver = Mapping[str, str | float | bool]
Drivers = Mapping[str, Driver]
Weights = tuple[float, float]  # Of margin and clearance. That of progress is 1.

PROGRAM = Path(os.environ.get("VECGAME_BUILD", "build")).resolve() / "vecgame"
RACE_SECONDS = {"circuit": 60, "f1tenth": 30}
METHODS = ["constraint", "reply", "chebyshev", "scalar", "paper", "certified"]
MEASURES = ["limits", "near_term", "way_out", "opponent_check", "swept"]
DEFENDERS: Drivers = {
    **{kind: {"driver": kind} for kind in ["line", "scalar", "certified", "erratic", "blocker"]},
    "line, pace 0.9": {"driver": "line", "pace": 0.9},
}
HARD_DEFENDERS = {name: DEFENDERS[name] for name in ["erratic", "blocker", "line, pace 0.9"]}
SEARCHED: list[Weights] = list(itertools.product([0, 10], [0, 0.1, 1]))
GRID: list[Weights] = list(itertools.product([1], [0, 1, 10]))

# Each study has a seed of its own, so that no weight is judged on the races that chose it.
SEEDS_AND_RACES = {
    "search": (9002, 30),
    "methods": (9003, 200),
    "weights": (9004, 30),
    "safety": (9005, 60),
}


@dataclass
class Results:
    findings: dict[str, Any]
    races: list[sqlite3.Row]
    race_seconds: float

    def of(self, attacker: str, defender: str | None = None) -> list[sqlite3.Row]:
        mine = (race for race in self.races if race["attacker"] == attacker)
        return [race for race in mine if defender in (None, race["defender"])]

    def count(self, attacker: str, outcome: str) -> int:
        return sum(race[outcome] for race in self.of(attacker))

    def behind(self, attacker: str, defender: str | None = None) -> list[float]:
        """The seconds of each race for which the attacker was not ahead."""
        shares = (race["attacker_lead_share"] for race in self.of(attacker, defender))
        return [self.race_seconds * (1 - share) for share in shares]

    def summary(self, attacker: str) -> list[str]:
        return [
            f"{100 * self.count(attacker, 'clean') / len(self.of(attacker)):.1f}",
            str(self.count(attacker, "contact")),
            str(self.count(attacker, "off_track")),
            f"{statistics.mean(self.behind(attacker)):.1f}",
        ]


@dataclass
class Bench:
    scenario: str
    folder: Path
    tracks: int
    scale: float
    options: list[str]

    def run(self, name: str, attackers: Drivers, defenders: Drivers) -> Results:
        seed, races = SEEDS_AND_RACES[name]
        study, stored = self.folder / f"{name}.toml", self.folder / f"{name}.sqlite"
        study.write_text(
            f'scenario = "{self.scenario}"\ntracks = "tracks"\nseed = {seed}\n'
            f"races = {math.ceil(races * self.scale / self.tracks)}\n"
            f"attackers = {as_toml(attackers)}\ndefenders = {as_toml(defenders)}\n"
        )
        command = [str(PROGRAM), "study", str(study), "--out", str(stored), "--json", *self.options]
        done = subprocess.run(command, stdout=subprocess.PIPE, check=False)
        if done.returncode != 0:
            raise SystemExit(done.returncode)
        with closing(sqlite3.connect(stored)) as database:
            database.row_factory = sqlite3.Row
            rows = database.execute("SELECT * FROM races ORDER BY race").fetchall()
        return Results(json.loads(done.stdout), rows, RACE_SECONDS[self.scenario])


def as_toml(drivers: Drivers) -> str:
    def pairs(driver: Driver) -> str:
        return ", ".join(f"{key} = {json.dumps(value)}" for key, value in driver.items())

    tables = (f"  {{ {pairs({'name': name, **driver})} }},\n" for name, driver in drivers.items())
    return f"[\n{''.join(tables)}]"


def attacker(method: str, weights: Weights = (1, 0.1), without: Iterable[str] = ()) -> Driver:
    return {
        "driver": method,
        "attacker.weights.margin": weights[0],
        "attacker.weights.clearance": weights[1],
        **{f"attacker.safety.{measure}": False for measure in without},
    }


def percent(rate: Mapping[str, float]) -> str:
    return f"{100 * rate['value']:.1f} ({100 * rate['low']:.1f} to {100 * rate['high']:.1f})"


def mean_with_interval(values: Sequence[float]) -> str:
    mean = statistics.mean(values)
    error = 1.96 * statistics.stdev(values) / math.sqrt(len(values))
    return f"{mean:+.2f} ({mean - error:+.2f} to {mean + error:+.2f})"


def show(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    lines = [header, ["---"] * len(header), *rows]
    print(f"\n{title}\n", *(f"| {' | '.join(line)} |" for line in lines), sep="\n", flush=True)


def show_rates(title: str, results: Results) -> None:
    groups = results.findings["groups"]
    show(
        f"{title}, {groups[0]['races']} races a row",
        ["Defender", "Attacker", "Clean, %", "Contact, %", "Off track", "Behind, s"],
        (
            [
                group["defender"],
                group["attacker"],
                percent(group["rates"]["clean"]),
                percent(group["rates"]["contact"]),
                str(group["totals"]["off_track"]),
                f"{statistics.mean(results.behind(group['attacker'], group['defender'])):.1f}",
            ]
            for group in groups
        ),
    )


def search_weights(bench: Bench) -> Weights:
    """The most clean passes less accidents, and of those the soonest."""
    attackers = {str(weights): attacker("reply", weights) for weights in SEARCHED}
    results = bench.run("search", attackers, HARD_DEFENDERS)

    def merit(weights: Weights) -> tuple[int, float]:
        name = str(weights)
        accidents = results.count(name, "contact") + results.count(name, "off_track")
        return results.count(name, "clean") - accidents, -sum(results.behind(name))

    best = max(SEARCHED, key=merit)
    show(
        f"The search chose {best}, from {len(results.of(str(best)))} races a row",
        ["Margin, clearance", "Clean, %", "Contacts", "Off track", "Behind, s"],
        ([name, *results.summary(name)] for name in attackers),
    )
    return best


def compare_methods(bench: Bench, best: Weights) -> None:
    attackers = {method: attacker(method, best) for method in METHODS[:-1]}
    results = bench.run("methods", {**attackers, "certified": attacker("certified")}, DEFENDERS)
    show_rates("Side by side", results)
    groups, rows = results.findings["groups"], []
    for difference in results.findings["differences"]:
        base, other = groups[difference["baseline"]], groups[difference["group"]]
        if base["attacker"] != "constraint" or base["defender"] != other["defender"]:
            continue
        times = (results.behind(group["attacker"], group["defender"]) for group in (other, base))
        later = mean_with_interval([a - b for a, b in zip(*times, strict=True)])
        rows.append([other["defender"], other["attacker"], percent(difference["clean"]), later])
    show("Less constraint, start by start", ["Defender", "Attacker", "Clean, %", "Behind, s"], rows)


def vary_weights(bench: Bench) -> None:
    attackers = {f"{m} {weights}": attacker(m, weights) for m in METHODS for weights in GRID}
    results = bench.run("weights", attackers, HARD_DEFENDERS)
    races = len(results.races) // len(attackers)
    show(
        f"Clean, % / contacts / off track / seconds behind, {races} races a cell",
        ["Margin, clearance", *METHODS],
        ([str(w), *(" / ".join(results.summary(f"{m} {w}")) for m in METHODS)] for w in GRID),
    )


def remove_measures(bench: Bench) -> None:
    removals = [[], *([measure] for measure in MEASURES), ["near_term", "way_out"]]
    attackers = {
        f"certified without {' and '.join(without) or 'nothing'}": attacker(
            "certified", without=without
        )
        for without in removals
    }
    attackers["certified without any"] = attacker("certified", without=MEASURES)
    for weights in [(1, 0.1), (1, 1)]:
        attackers[f"scalar {weights} without any"] = attacker("scalar", weights, MEASURES)
    results = bench.run("safety", attackers, HARD_DEFENDERS)
    show(
        f"Safety measures, {len(results.races) // len(attackers)} races a row",
        ["Attacker", "Clean, %", "Contacts", "Off track", "Behind, s"],
        ([name, *results.summary(name)] for name in attackers),
    )


def gather_tracks(folders: Sequence[Path], into: Path) -> int:
    """A study reads one folder. Race lines repeat a track, so they do not count as one."""
    files = [file for folder in folders for file in sorted(folder.glob("*.csv"))]
    files = [file for file in files if "raceline" not in file.name]
    if not files or len({file.name for file in files}) < len(files):
        raise SystemExit("the folders must hold .csv tracks, each with a name of its own")
    into.mkdir(parents=True, exist_ok=True)
    if strangers := {file.name for file in into.iterdir()} - {file.name for file in files}:
        raise SystemExit(f"{into} holds {min(strangers)} from another run: give a new --out")
    for file in files:
        shutil.copyfile(file, into / file.name)
    return len(files)


def main() -> None:
    tables = ["methods", "weights", "safety"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenario", choices=RACE_SECONDS)
    parser.add_argument("tracks", type=Path, nargs="+", help="folders of tracks that suit the car")
    parser.add_argument("--out", type=Path, default=Path("build/racing"))
    parser.add_argument("--only", choices=tables, action="append", help="make just this table")
    parser.add_argument("--scale", type=float, default=1, help="multiplies the numbers of races")
    parser.add_argument("--threads")
    arguments = parser.parse_args()
    if not PROGRAM.exists():
        raise SystemExit(f"{PROGRAM} is missing: run make, or set VECGAME_BUILD")
    folder = arguments.out / arguments.scenario
    tracks = gather_tracks(arguments.tracks, folder / "tracks")
    options = ["--threads", arguments.threads] if arguments.threads else []
    bench = Bench(arguments.scenario, folder, tracks, arguments.scale, options)

    wanted = set(arguments.only or tables)
    if "methods" in wanted:
        compare_methods(bench, search_weights(bench))
    if "safety" in wanted:
        remove_measures(bench)
    if "weights" in wanted:
        vary_weights(bench)


if __name__ == "__main__":
    main()
