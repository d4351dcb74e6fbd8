"""A study shares its process with other code: readers of its file, and forks."""

import os
import signal
import sqlite3
import subprocess
import sys
import threading
from contextlib import closing, suppress

import vecgame


def test_a_reader_in_the_same_process_loses_no_race(tmp_path):
    out, done, counts = tmp_path / "out.sqlite", threading.Event(), []

    def read():
        while not done.is_set():
            with (
                suppress(sqlite3.OperationalError),
                closing(sqlite3.connect(f"file:{out}?mode=rw", uri=True, timeout=0)) as database,
            ):
                counts.append(database.execute("SELECT count(*) FROM races").fetchone()[0])

    reader = threading.Thread(target=read)
    reader.start()
    try:
        vecgame.study("paper", out=out, races=6000)
    finally:
        done.set()
        reader.join()
    assert counts and counts == sorted(counts)
    with closing(sqlite3.connect(out)) as database:
        assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        assert database.execute("SELECT count(*) FROM races").fetchone() == (30_000,)


def test_a_forked_child_can_run_a_study(tmp_path):
    script = """
import os, vecgame
vecgame.race("paper", races=64, threads=8)
if os.fork() == 0:
    print(vecgame.study("paper", out="child.sqlite", races=4).races, flush=True)
    os._exit(0)
os.wait()
"""
    command = [sys.executable, "-c", script]
    with subprocess.Popen(
        command, cwd=tmp_path, stdout=subprocess.PIPE, start_new_session=True
    ) as process:
        try:
            assert process.communicate(timeout=60)[0] == b"20\n"
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def test_workers_end_when_their_parent_is_killed(tmp_path):
    (tmp_path / "study.py").write_text("""
import time, vecgame

def slow(seen):
    print("driving", flush=True)
    time.sleep(100)

if __name__ == "__main__":
    vecgame.study("circuits", "out.sqlite", races=50, threads=2, drivers={"slow": slow})
""")
    with subprocess.Popen(
        [sys.executable, "study.py"], cwd=tmp_path, stdout=subprocess.PIPE, start_new_session=True
    ) as process:
        try:
            assert process.stdout.readline().startswith(b"driving")
            process.kill()
            # The pipe ends only when every process that holds it has.
            process.communicate(timeout=20)
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
