"""Installs the built wheel into a clean environment, and uses it outside the checkout."""

import json
import os
import re
import subprocess
import sys
import venv
import zipfile
from pathlib import Path

import pytest

# What every Linux system has, by the manylinux standard.
SYSTEM_LIBRARY = r"(linux-vdso|ld-linux.*|lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+|atomic|z))\.so.*"

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="only Linux wheels are bundled")


@pytest.fixture(scope="module")
def wheel():
    if "VECGAME_WHEEL" not in os.environ:
        pytest.skip("needs a wheel's path in VECGAME_WHEEL, as `make test` gives it")
    return Path(os.environ["VECGAME_WHEEL"]).resolve()


@pytest.fixture(scope="module")
def environment(wheel, tmp_path_factory):
    """The wheel and whatever it asks for, with no source that could be built instead."""
    folder = tmp_path_factory.mktemp("wheel") / "clean env"
    venv.create(folder, with_pip=False, symlinks=True)
    pip = [sys.executable, "-m", "pip", "--python", folder / "bin" / "python"]
    options = ["--quiet", "--only-binary=:all:", "--no-compile"]
    subprocess.run([*pip, "install", *options, wheel], env=without_paths(), check=True)
    return folder


def without_paths():
    return {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}


@pytest.fixture
def run(environment, tmp_path):
    """Runs one of the environment's programs, with nothing else on the path."""

    def run_there(name, *arguments, **variables):
        folder = environment / "bin"
        options = {"cwd": tmp_path, "env": {"PATH": str(folder), **variables}, "encoding": "utf-8"}
        command = [folder / name, *map(str, arguments)]
        return subprocess.run(command, capture_output=True, check=False, **options)

    return run_there


def test_the_module_needs_only_numpy(run, environment):
    script = """
import vecgame
print(vecgame.__file__)
print(vecgame.solve([[2, 3], [0, 1]], [[0, 1], [0, 1]]).row)
races = vecgame.race("paper", attacker="scalar", starts="paper")
print(races.totals["passes"], races.html()[:15].lower())
print(vecgame.study("paper", "study.sqlite", races=2).races)
"""
    done = run("python", "-c", script)
    location, *lines = done.stdout.splitlines()
    assert lines == ["1", "30 <!doctype html>", "10"], done.stderr
    assert Path(location).is_relative_to(environment)


@pytest.mark.parametrize(
    ("script", "extra"),
    [
        ("import vecgame; vecgame.Track('forest').to_pandas()", "pandas"),
        ("import vecgame.gymnasium_env", "gymnasium"),
        ("import vecgame.pettingzoo_env", "pettingzoo"),
    ],
)
def test_a_missing_extra_is_named(run, wheel, script, extra):
    assert run("python", "-c", script).stderr.endswith(f"pip install {extra}\n")
    with zipfile.ZipFile(wheel) as archive:
        (metadata,) = (name for name in archive.namelist() if name.endswith("/METADATA"))
        assert f"Provides-Extra: {extra}\n" in archive.read(metadata).decode()


def test_the_command_is_the_one_that_cmake_builds(run, program, root):
    for arguments in [
        ["--version"],
        ["solve", root / "examples" / "game.json"],
        ["race", "circuit", "--races", 1, "--set", "steps=200", "--json"],
        ["race", "papr"],
    ]:
        ours, theirs = run("vecgame", *arguments), program.run(*arguments)
        assert (ours.returncode, ours.stdout) == (theirs.returncode, theirs.stdout)
        assert ours.stderr == theirs.stderr
    assert json.loads(run("python", "-m", "vecgame", "track", "forest", "--json").stdout)["closed"]


def test_under_mpirun_the_command_says_that_it_has_no_mpi(run, tmp_path):
    done = run("vecgame", "study", "paper", "--out", "study.sqlite", OMPI_COMM_WORLD_SIZE="2")
    assert done.returncode != 0
    assert "MPI" in done.stderr
    assert not (tmp_path / "study.sqlite").exists()


@linux_only
def test_every_library_is_the_wheels_own_or_on_every_system(environment):
    (module,) = environment.glob("lib/*/site-packages/vecgame/_core*.so")
    listing = subprocess.check_output(["ldd", module], env={"PATH": os.defpath}, text=True)
    found = dict(re.findall(r"^\t(\S+) => (.+?)(?: \(0x\w+\))?$", listing, re.MULTILINE))
    needed = {Path(path) for name, path in found.items() if not re.fullmatch(SYSTEM_LIBRARY, name)}
    assert any(path.name.startswith("libsqlite3") for path in needed)
    assert needed == set((module.parent / "_libs").iterdir())


@linux_only
def test_the_wheel_holds_types_and_notices_and_nothing_for_building(wheel):
    with zipfile.ZipFile(wheel) as archive:
        names = archive.namelist()
    assert {"vecgame/py.typed", "vecgame/_core.pyi"} <= set(names)
    assert any(name.endswith("licenses/LICENSE") for name in names)
    assert any(name.endswith("third-party/nanobind.txt") for name in names)
    assert not [name for name in names if name.endswith((".a", ".hpp", ".cmake", ".pyc"))]
