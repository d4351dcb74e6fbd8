"""Builds the C++ examples as other people's projects would."""

import platform
import shutil
import subprocess
from pathlib import Path

import pytest

# The library must not need what the command needs.
HIDDEN_PACKAGES = ["fmt", "nlohmann_json", "tomlplusplus", "CLI11", "SQLite3", "MPI"]

EMBEDDING = """
cmake_minimum_required(VERSION 3.25)
project(robot LANGUAGES CXX)
{bring_in}
add_executable(paper_example "{root}/examples/cpp/01_paper_example.cpp")
target_link_libraries(paper_example PRIVATE {library})
install(TARGETS paper_example)
"""


def run(*command):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def build(source, folder, compiler, *options, target="all", hidden=HIDDEN_PACKAGES):
    if not shutil.which(compiler):
        pytest.skip(f"needs {compiler}")
    hidden = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in hidden]
    settings = [f"-DCMAKE_CXX_COMPILER={compiler}", *hidden, *options]
    run("cmake", "-S", source, "-B", folder, "-G", "Ninja", *settings)
    run("cmake", "--build", folder, "--target", target)


def check_paper_example(folder):
    lines = run(folder / "paper_example").splitlines()
    assert lines[:3] == [
        "scalar: row 2, column 2, progress 0, safety 4",
        "certified: row 1, column 2, progress 1, safety 3",
        "adjustment of norm 1.22474:",
    ]
    assert lines[-1] == "control loop: row 1"


@pytest.fixture(scope="module")
def prefix(program_path, tmp_path_factory):
    """An installation that has been moved, so that no path to its first home can work."""
    folder = tmp_path_factory.mktemp("install")
    run("cmake", "--install", program_path.parent, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved here")


def test_install_holds_the_command_and_no_path_into_the_checkout(prefix, root):
    assert "paper" in run(prefix / "bin" / "vecgame", "scenario")
    package_files = list(prefix.rglob("*.cmake"))
    assert len(package_files) >= 3
    assert not [file for file in package_files if str(root) in file.read_text()]


def test_examples_run_against_the_installed_package(prefix, root, tmp_path):
    build(root / "examples" / "cpp", tmp_path, "g++", f"-DCMAKE_PREFIX_PATH={prefix}", hidden=())
    check_paper_example(tmp_path)
    assert run(tmp_path / "control_loop")
    lap = run(tmp_path / "map_to_lap", root / "examples/map/corridors.yaml").split()
    assert 2 < float(lap[3]) / float(lap[-2]) < 8
    symbols = run("nm", "--demangle", tmp_path / "map_to_lap")
    assert "load_track" in symbols
    assert "Simulator" not in symbols and "sqlite" not in symbols


def test_programs_for_earlier_releases_still_run(prefix, root, tmp_path):
    build(root / "tests/released/program", tmp_path, "g++", f"-DCMAKE_PREFIX_PATH={prefix}")
    assert run(tmp_path / "released") == "drove 1, passed 1, limited 1, solved 1, top speed 70\n"
    assert run(tmp_path / "second") == "raced 1, passed 1, blind 1\n"


def test_caller_may_use_other_vector_instructions(prefix, root, tmp_path):
    """Eigen changes its allocator with the instruction set, and a result's matrices cross over."""
    if platform.machine() != "x86_64" or " avx " not in Path("/proc/cpuinfo").read_text():
        pytest.skip("needs a processor with AVX")
    options = [f"-DCMAKE_PREFIX_PATH={prefix}", "-DCMAKE_CXX_FLAGS=-mavx"]
    build(root / "examples" / "cpp", tmp_path, "g++", *options, target="paper_example")
    check_paper_example(tmp_path)


@pytest.mark.parametrize(
    ("compiler", "library", "bring_in"),
    [
        ("clang++", "vecgame::vecgame", 'add_subdirectory("{root}" vecgame EXCLUDE_FROM_ALL)'),
        (
            "g++",
            "vecgame::game",
            'include(FetchContent)\nFetchContent_Declare(vecgame SOURCE_DIR "{root}")\n'
            "FetchContent_MakeAvailable(vecgame)",
        ),
    ],
    ids=["add_subdirectory", "FetchContent"],
)
def test_library_builds_inside_another_project(root, tmp_path, compiler, library, bring_in):
    if not shutil.which(compiler):
        pytest.skip(f"needs {compiler}")
    project = EMBEDDING.format(bring_in=bring_in.format(root=root), root=root, library=library)
    (tmp_path / "CMakeLists.txt").write_text(project)
    folder = tmp_path / "build"
    options = ["-DCMAKE_UNITY_BUILD=ON", "-DCMAKE_UNITY_BUILD_BATCH_SIZE=0"]
    build(tmp_path, folder, compiler, *options, target="paper_example")
    check_paper_example(folder)

    run("cmake", "--install", folder, "--prefix", tmp_path / "prefix")
    installed = [file.name for file in (tmp_path / "prefix").rglob("*") if file.is_file()]
    assert installed == ["paper_example"]


def test_missing_libraries_are_named_with_the_command_to_run(root, tmp_path):
    hidden = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("hwy", "pugixml")]
    done = subprocess.run(
        ["cmake", "-S", root, "-B", tmp_path, *hidden], capture_output=True, text=True, check=False
    )
    assert done.returncode != 0
    assert "sudo apt-get install libhwy-dev libpugixml-dev" in done.stderr.splitlines()[2]
