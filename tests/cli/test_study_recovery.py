"""A study that is broken off, alone or under mpirun, finishes with an unbroken run's results."""

import json
import os
import pty
import re
import resource
import shutil
import signal
import sqlite3
import subprocess
import time
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import pytest
from test_search import RING

pytestmark = pytest.mark.unsanitized

RACES = 15_000
STUDY = ["study", "paper", "--races", str(RACES // 5), "--threads", "1", "--json"]
STUDY += ["--out", "out.sqlite", "--csv", "out.csv"]

# Shared memory and the loopback interface are all that one machine needs.
MPIRUN = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--bind-to", "none"]
MPIRUN += ["--mca", "pml", "ob1", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo"]


def results(printed, folder):
    found = json.loads(printed)
    return found.pop("resumed"), (found, (folder / "out.csv").read_bytes())


@pytest.fixture(scope="module")
def unbroken(program_path, tmp_path_factory):
    folder = tmp_path_factory.mktemp("unbroken")
    return results(subprocess.check_output([program_path, *STUDY], cwd=folder), folder)[1]


@pytest.fixture
def start(program):
    """Starts the study, or another command, behind any launcher; ends it if the test does not."""
    processes = []

    def start_study(*launcher, arguments=STUDY, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options}
        command = [*launcher, program.path, *arguments]
        processes.append(subprocess.Popen(command, cwd=program.folder, **options))
        return processes[-1]

    yield start_study
    for process in processes:
        if process.returncode is None:
            process.terminate()
            process.communicate(timeout=60)


@pytest.fixture(scope="module")
def mpirun(program_path):
    if not shutil.which("mpirun"):
        pytest.skip("needs Open MPI's mpirun")
    if b"built without MPI" in program_path.read_bytes():
        pytest.skip("needs a build with MPI")
    return lambda ranks: [*MPIRUN, "-n", str(ranks)]


@contextmanager
def under_way(program, process):
    """Waits for the first races to be saved. Its read lock then keeps the study from finishing."""
    address = (program.folder / "out.sqlite").as_uri() + "?mode=ro"
    while process.poll() is None:
        with (
            suppress(sqlite3.OperationalError),
            closing(sqlite3.connect(address, uri=True, timeout=0)) as database,
        ):
            database.execute("BEGIN")
            if saved := database.execute("SELECT count(*) FROM races").fetchone()[0]:
                yield saved
                return
        time.sleep(0.005)
    pytest.fail(f"the study ended too soon: {process.communicate()}")


def assert_finishes(program, process_starter, unbroken, at_least=1):
    with closing(sqlite3.connect(program.folder / "out.sqlite")) as database:
        assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        (saved,) = database.execute("SELECT count(*) FROM races").fetchone()
    assert saved >= at_least
    printed, errors = process_starter().communicate(timeout=300)
    assert printed, errors
    assert results(printed, program.folder) == (saved, unbroken)
    assert sorted(path.name for path in program.folder.glob("out*")) == ["out.csv", "out.sqlite"]
    return saved


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM], ids=["ctrl-c", "terminate"])
def test_an_interrupted_study_says_so_and_resumes(program, start, unbroken, stop):
    process = start()
    with under_way(program, process) as saved:
        process.send_signal(stop)
    printed, errors = process.communicate(timeout=60)
    assert (process.returncode, printed) == (-stop, "")
    assert "the same command will finish the study" in errors
    assert not (program.folder / "out.csv").exists()
    assert_finishes(program, start, unbroken, saved)


def test_a_killed_study_resumes(program, start, unbroken):
    process = start()
    with under_way(program, process) as saved:
        process.kill()
        process.communicate()
    assert assert_finishes(program, start, unbroken, saved) == saved < RACES


def test_a_study_killed_in_the_middle_of_a_save_resumes(program, start, unbroken):
    """A half-written save is made to order: pages spill to the file, and the writer dies."""
    start().communicate()
    script = """
        DELETE FROM races WHERE race >= 14000;
        PRAGMA cache_size = 1;
        BEGIN;
        UPDATE races SET passes = 99;
    """
    with closing(sqlite3.connect(program.folder / "out.sqlite")) as database:
        database.executescript(script)
        wreck = {path: path.read_bytes() for path in program.folder.glob("out.sqlite*")}
    assert len(wreck) == 2
    for path, contents in wreck.items():
        path.write_bytes(contents)
    assert results(start().communicate()[0], program.folder) == (14000, unbroken)


def test_a_second_writer_is_refused_and_a_slow_reader_is_waited_for(program, start, unbroken):
    process = start()
    with under_way(program, process):
        assert "waiting for another program" in process.stderr.readline()
        assert "another vecgame study is writing it" in program.refusal(*STUDY)
    assert results(process.communicate(timeout=300)[0], program.folder) == (0, unbroken)


def test_a_study_past_a_limit_on_file_size_resumes(program, start, unbroken):
    size = 600_000
    process = start(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)))
    printed, errors = process.communicate(timeout=300)
    assert (process.returncode, printed) == (1, "")
    saved = int(re.search(rf"File too large.*It holds (\d+) of {RACES} races", errors)[1])
    assert assert_finishes(program, start, unbroken, saved) == saved


def test_a_study_on_a_full_disk_resumes(program, start, unbroken):
    """The disk is a small one in memory, which only the study's own mount namespace sees."""
    (program.folder / "disk").mkdir()
    private = ["unshare", "--map-root-user", "--mount", "sh", "-c"]
    mount = "mount -t tmpfs -o size=600k none disk"
    if not shutil.which("unshare") or subprocess.call([*private, mount], cwd=program.folder):
        pytest.skip("needs leave to mount a file system in a user namespace")
    script = f'{mount} && cd disk && "$@"; status=$?; cp ./* ..; exit $status'
    process = start(*private, script, "sh")
    errors = process.communicate(timeout=300)[1]
    assert process.returncode == 1
    saved = int(re.search(r"No space left on device.*It holds (\d+) of", errors)[1])
    assert assert_finishes(program, start, unbroken, saved) == saved


def test_a_terminal_is_shown_the_rate_and_the_time_left(start):
    screen, terminal = pty.openpty()
    start(arguments=["study", "paper", "--races", "1000000", "--out", "a"], stderr=terminal)
    os.close(terminal)
    shown = b""
    while b"left" not in shown:
        shown += os.read(screen, 1000)
    os.close(screen)
    assert re.search(rb"\d+ of 5000000 +[\d.]+ races/s +\d+ (h|min|s)", shown)


def rank_process(launcher, rank):
    """The process of one rank, among the launcher's own children."""
    for children in Path(f"/proc/{launcher.pid}/task").glob("*/children"):
        for child in children.read_text().split():
            variables = Path(f"/proc/{child}/environ").read_bytes().split(b"\0")
            if f"OMPI_COMM_WORLD_RANK={rank}".encode() in variables:
                return int(child)
    pytest.skip("needs /proc to list a process's children")


@pytest.mark.parametrize("ranks", [2, 8])
def test_any_number_of_ranks_gives_the_same_results(program, start, mpirun, unbroken, ranks):
    """Of eight ranks, the first only writes, so there the others must have done the racing."""
    process = start(*mpirun(ranks))
    printed, errors = process.communicate(timeout=300)
    assert process.returncode == 0, errors
    assert results(printed, program.folder) == (0, unbroken)


@pytest.mark.parametrize("victim", [0, 2, "ctrl-c"])
def test_a_job_resumes_after_a_dead_rank_or_ctrl_c(program, start, mpirun, unbroken, victim):
    process = start(*mpirun(3))
    with under_way(program, process) as saved:
        if victim == "ctrl-c":
            process.send_signal(signal.SIGINT)
        else:
            os.kill(rank_process(process, victim), signal.SIGKILL)
    process.communicate(timeout=60)
    assert process.returncode != 0
    assert_finishes(program, lambda: start(*mpirun(2)), unbroken, saved)


def test_a_job_reports_bad_input_once(start, mpirun):
    process = start(*mpirun(3), arguments=["study", "papre", "--out", "a"])
    errors = process.communicate(timeout=60)[1]
    assert (process.returncode, errors.count("unknown study")) == (2, 1)


def test_ranks_that_read_different_studies_are_refused(program, start, mpirun):
    other = [*STUDY, "--seed", "1"]
    process = start(*mpirun(1), program.path, *STUDY, ":", "-n", "1", arguments=other)
    errors = process.communicate(timeout=60)[1]
    assert process.returncode == 2 and "rank 1 read a different study" in errors


def test_ranks_search_as_threads_do(program, mpirun):
    (program.folder / "s.toml").write_text(RING)
    search = ["search", "s.toml", "--goal", "contact", "--budget", "60", "--json", "--out"]
    command = [*mpirun(3), program.path, *search, "ranks.sqlite"]
    done = subprocess.run(
        command, cwd=program.folder, capture_output=True, text=True, timeout=120, check=True
    )
    assert done.stdout == program.text(*search, "threads.sqlite")


def test_a_file_that_was_put_in_wal_mode_resumes(program, start, unbroken):
    process = start()
    with under_way(program, process):
        process.send_signal(signal.SIGINT)
    process.communicate(timeout=60)
    with closing(sqlite3.connect(program.folder / "out.sqlite")) as database:
        assert database.execute("PRAGMA journal_mode=wal").fetchone() == ("wal",)
    assert_finishes(program, start, unbroken)
