"""The tutorial's files are saved and its commands are run, in its order."""

import re
import shlex
import shutil

import pytest


def test_the_tutorial_runs(root, program, monkeypatch, capsys):
    shutil.copytree(root / "examples/map", program.folder / "examples/map")
    monkeypatch.chdir(program.folder)
    text = (root / "docs/tutorial.md").read_text()
    printed = []
    for block in re.finditer(r"```(\w+)\n(.*?)```", text, re.DOTALL):
        language, code = block.groups()
        if language == "toml":
            name = re.findall(r"`(\w+\.toml)`", text[: block.start()])[-1]
            (program.folder / name).write_text(code)
        elif language == "sh":
            printed += [program.text(*shlex.split(line)[1:]) for line in code.splitlines()]
        elif language == "python":
            exec(code, {})
    _, line, _, identified, race, review, replay = printed
    assert float(re.search(r"steering_offset +(\S+)", identified)[1]) == pytest.approx(
        0.015, abs=0.004
    )
    assert int(re.search(r"passed cleanly +(\d+)", race)[1]) >= 3
    assert re.search(r"made contact +0 ", race)
    assert "sector 3" in review
    assert "bit for bit" not in replay
    ideal = float(re.search(r"lap time +(\S+)", line)[1])
    assert float(capsys.readouterr().out.split()[0]) == pytest.approx(ideal, rel=0.1)
