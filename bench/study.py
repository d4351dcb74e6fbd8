"""What storing costs a study, how it scales over threads and ranks, and a million races."""

import argparse
import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path

from support.processes import BUILD, PROGRAM, Cost, run

MPIRUN = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--bind-to", "none"]
MPIRUN += ["--mca", "pml", "ob1", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo"]
PAIRINGS = [
    ("scalar", "scalar"),
    ("paper", "scalar"),
    ("scalar", "paper"),
    ("certified", "scalar"),
    ("scalar", "certified"),
]
SWEEP = """scenario = "paper"
samples = {races}
[sample]
attacker.weights.1 = {{ from = 0.01, to = 100, log = true }}
"""


def bare(races: int, pairings: list[tuple[str, str]]) -> Cost:
    command = [PROGRAM, "race", "paper", "--threads", "1", "--races", str(races // len(pairings))]
    runs = (run([*command, "--attacker", a, "--defender", d], 1) for a, d in pairings)
    return Cost(sum(cost.seconds for cost in runs))


def stored(races: int, threads: int = 1, ranks: int = 1, sweep: bool = False) -> Cost:
    # In the build folder, because the usual place for temporary files may be in memory.
    with tempfile.TemporaryDirectory(dir=BUILD) as folder:
        (Path(folder) / "sweep.toml").write_text(SWEEP.format(races=races))
        study = ["sweep.toml"] if sweep else ["paper", "--races", str(races // len(PAIRINGS))]
        command = [PROGRAM, "study", *study, "--out", "out.sqlite", "--threads", str(threads)]
        launcher = [*MPIRUN, "-n", str(ranks)] if ranks > 1 else []
        return run([*launcher, *command], threads * ranks, folder)


def best_seconds(rounds: int, jobs: dict[str, Callable[[], Cost]]) -> dict[str, float]:
    """The jobs take turns, so that a slow spell of the machine falls on all of them."""
    times = [{name: job().seconds for name, job in jobs.items()} for _ in range(rounds)]
    return {name: min(each[name] for each in times) for name in jobs}


def show(what: str, figure: str) -> None:
    print(f"{what:58}{figure:>12}", flush=True)


def rates(races: int, rounds: int) -> None:
    jobs = {
        "bare": lambda: bare(races, PAIRINGS),
        "one": lambda: stored(races),
        "threads": lambda: stored(races, threads=2),
        "bare sweep": lambda: bare(races // 5, [("certified", "scalar")]),
        "sweep": lambda: stored(races // 5, sweep=True),
    }
    if shutil.which("mpirun") and b"built without MPI" not in Path(PROGRAM).read_bytes():
        jobs["ranks"] = lambda: stored(races, ranks=2)
        jobs["launch"] = lambda: stored(len(PAIRINGS), ranks=2)
    best = best_seconds(rounds, jobs)
    show("bare paper races a second, one core", f"{races / best['bare']:,.0f}")
    show("stored study, of the bare rate", f"{best['bare'] / best['one']:.0%}")
    show("the same with new weights for every race", f"{best['bare sweep'] / best['sweep']:.0%}")
    show("two threads against one", f"{best['one'] / best['threads']:.2f}x")
    if "ranks" not in best:
        show("two ranks against one", "no MPI")
        return
    racing = best["ranks"] - best["launch"]
    show("two ranks against one, once started", f"{best['one'] / racing:.2f}x")
    launch = f"the same with mpirun's {best['launch']:.2f} s, on a {best['one']:.1f} s study"
    show(launch, f"{best['one'] / best['ranks']:.2f}x")


def million() -> None:
    before = stored(100_000, threads=2)
    large = stored(1_000_000, threads=2)
    small = (before.seconds + stored(100_000, threads=2).seconds) / 2
    show("a million races on two threads", f"{large.seconds:.1f} s")
    show("their time against 100,000", f"{large.seconds / small:.1f}x")
    show("peak memory, 100,000 races", f"{before.peak_bytes / 1e6:.0f} MB")
    show("peak memory, a million races", f"{large.peak_bytes / 1e6:.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--races", type=int, default=100_000, help="for the rates")
    parser.add_argument("--rounds", type=int, default=3, help="the best of which counts")
    parser.add_argument("--only", choices=["rates", "million"])
    options = parser.parse_args()
    if options.only != "million":
        rates(options.races, options.rounds)
    if options.only != "rates":
        million()


if __name__ == "__main__":
    main()
