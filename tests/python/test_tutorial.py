"""The tutorial's files are saved and its commands are run, in its order."""

import re
import shlex
import shutil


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
            printed.append(program.text(*shlex.split(code)[1:]))
        elif language == "python":
            exec(code, {})
    _, race, search = printed
    assert int(re.search(r"passed cleanly +(\d+)", race)[1]) >= 5
    assert re.search(r"made contact +0 ", race)
    assert "0 of 60 races" in search
    assert float(capsys.readouterr().out.split()[0]) > 1
