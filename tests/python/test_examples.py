"""The examples, the manual and the docstrings run."""

import doctest
import inspect
import re
import subprocess
import sys
import typing

import pytest
import vecgame


@pytest.fixture
def run(root, tmp_path):
    def run_python(*arguments):
        command = [sys.executable, *map(str, arguments)]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout.splitlines()

    return run_python


def test_paper_example(run, root):
    lines = run(root / "examples/python/paper_example.py")
    assert "method='scalar', row=2, column=2, outcome=[0, 4]" in lines[0]
    assert "method='certified', row=1, column=2, outcome=[1, 3]" in lines[1]


def test_harvest(run, root):
    assert run(root / "examples/python/harvest.py")[:2] == [
        "In millions: the weighted sum says rest; vecgame says heavy.",
        "In thousands: the weighted sum says all out; vecgame says heavy.",
    ]


def test_intersection(run, root):
    safe, _, likely, anything = (
        int(line.split(": ")[1].split()[0])
        for line in run(root / "examples/python/intersection.py")
    )
    assert anything < likely < safe


def test_own_rule(run, root, tmp_path):
    lines = run(root / "examples/python/own_rule.py", 1)
    assert [line.split(":")[0] for line in lines][::6] == ["certified", "cautious"]
    assert (tmp_path / "league.png").stat().st_size > 20_000


def test_three_costs(run, root, tmp_path):
    lines = run(root / "examples/python/three_costs.py", 1)
    assert sum(line.startswith(("certified", "scalar")) for line in lines) == 10
    assert (tmp_path / "three_costs.png").stat().st_size > 10_000


def test_highway(run, root):
    ours, theirs = run(root / "examples/python/highway.py", "--episodes", 1, "--seconds", 20)
    assert ours.startswith("vecgame: 0 collisions and 0 off the road in 1 episodes")
    assert float(ours.split()[-2]) > 7
    assert theirs.startswith("IDM and MOBIL: ")


def test_the_manuals_code_runs(root, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```python\n(.*?)```", (root / "docs/python.md").read_text(), re.DOTALL)
    names = {}
    for block in blocks:
        exec(block, names)
    assert names["result"].action == "middle"


@pytest.mark.parametrize("function", [vecgame.solve, vecgame.analyze, vecgame.race])
def test_docstring_examples(function):
    (example,) = doctest.DocTestFinder().find(function)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert (failed, attempted > 0) == (0, True)


def test_everything_public_has_a_docstring():
    public = [getattr(vecgame, name) for name in vecgame.__all__]
    # Python 3.10 takes an alias of a type for a class.
    public = [each for each in public if typing.get_origin(each) is None]
    members = [
        member
        for each in filter(inspect.isclass, public)
        for name, member in vars(each).items()
        if not name.startswith("_")
    ]
    kinds = (type, property, type(vecgame.solve))
    assert [each for each in public + members if isinstance(each, kinds) and not each.__doc__] == []
