"""Studies under the launchers, file systems and names that users have."""

import os
import shutil
import sqlite3
import subprocess
from contextlib import closing

import pytest

STUDY = ["study", "paper", "--races", "4", "--out", "out.sqlite"]


def edit(program, sql):
    with closing(sqlite3.connect(program.folder / "out.sqlite")) as database:
        database.executescript(sql)


def without_privileges(program, *arguments):
    """Root may write any file, but not from inside a user namespace that maps nobody."""
    private = ["unshare", "--user"] if os.geteuid() == 0 else []
    if private and (not shutil.which("unshare") or subprocess.call([*private, "true"])):
        pytest.skip("needs an ordinary user, or leave to make a user namespace")
    command = [*private, program.path, *arguments]
    return subprocess.run(command, cwd=program.folder, capture_output=True, text=True, check=False)


@pytest.mark.unsanitized
def test_a_read_only_file_is_reported_only_if_it_is_finished(program):
    report = program.text(*STUDY, "--json").replace('"resumed":0', '"resumed":20')
    (program.folder / "out.sqlite").chmod(0o444)
    assert without_privileges(program, *STUDY, "--json").stdout == report
    (program.folder / "out.sqlite").chmod(0o644)
    edit(program, "DELETE FROM races WHERE race >= 15")
    (program.folder / "out.sqlite").chmod(0o444)
    assert "read-only, and has only 15 of 20" in without_privileges(program, *STUDY).stderr


def test_another_machines_last_digits_do_not_stop_a_resume(program):
    program.text(*STUDY)
    edit(program, "DELETE FROM races WHERE race >= 15")
    edit(program, "UPDATE races SET attacker_laps = attacker_laps * (1 + 1e-13)")
    found = program.json(*STUDY)
    assert (found["resumed"], found["races"]) == (15, 20)


@pytest.mark.unsanitized
def test_a_launcher_that_mpi_does_not_know_is_named(program):
    errors = program.refusal(*STUDY, env={**os.environ, "PMI_SIZE": "4"})
    assert "started 4 ranks, but MPI joined 1" in errors or "built without MPI" in errors
    alone = program.run(*STUDY, env={**os.environ, "SLURM_STEP_NUM_TASKS": "4"})
    assert alone.returncode == 0 and "srun --mpi=pmix" in alone.stderr


def test_the_largest_seed_goes_in_quotes(program):
    study = program.folder / "s.toml"
    seed = 2**64 - 1
    study.write_text(f'scenario = "paper"\nraces = 2\nseed = {seed}\n')
    assert "put a larger seed in quotes" in program.refusal("study", study, "--out", "a")
    study.write_text(f'scenario = "paper"\nraces = 2\nseed = "{seed}"\n')
    program.text("study", study, "--out", "a")
    assert program.json("study", study, "--out", "a", "--seed", seed)["resumed"] == 2


def test_a_name_that_is_not_utf8_is_stored_as_valid_text(program):
    name = os.fsdecode(b"caf\xe9.toml")
    (program.folder / name).write_text('scenario = "paper"\nraces = 2\n')
    for _ in range(2):
        program.text("study", name, "--out", "out.sqlite")
    with closing(sqlite3.connect(program.folder / "out.sqlite")) as database:
        assert database.execute("SELECT name FROM study").fetchall() == [("caf\\xe9.toml",)]
