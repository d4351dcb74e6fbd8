"""`vecgame solve` on JSON games, and the files that it writes."""

import json
import os
import resource
import signal

import pytest

GAME = {
    "ego": {
        "actions": ["wide", "middle", "inside"],
        "objectives": [
            {"name": "progress", "weight": 2, "costs": [[0, 1, 2], [-1, 0, 1], [-2, -1, 0]]},
            {"name": "safety", "costs": [[0, 1, 2], [1, 2, 3], [2, 3, 4]]},
        ],
    },
    "opponent": {"objectives": [{"costs": [[0, -1, -2], [3, 2, 1], [6, 5, 4]]}]},
}


@pytest.fixture
def game(tmp_path):
    path = tmp_path / "jeu d'été 1.json"
    path.write_text(json.dumps(GAME))
    return path


def test_known_games_get_their_known_answers(program, root):
    for case in json.loads((root / "tests/data/games.json").read_text()):
        margin = ["--epsilon", case["epsilon"]] if "epsilon" in case else []
        for method, expected in case["expect"].items():
            result = program.json(
                "solve", "-", "--method", method, *margin, input=json.dumps(case["game"])
            )
            for key, value in expected.items():
                assert result[key] == pytest.approx(value, rel=1e-8, abs=1e-20), (
                    case["name"],
                    method,
                    key,
                )


def test_weights_and_limits_replace_the_files(program, game):
    assert program.json("solve", game, "--method", "scalar")["row"] == 2
    assert program.json("solve", game, "--method", "scalar", "--weights", "1, 2")["row"] == 0
    assert program.json("solve", game, "--opponent-weights", "0")["column"] == 0
    assert program.json("solve", game, "--limits", "none,2.5")["row"] == 0


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--weights", "1"], "--weights: needs one value for each objective"),
        (["--weights", "-1,2"], "--weights: -1 is negative"),
        (["--weights", "1,nan"], "not a finite number"),
        (["--weights", "1,1e308"], "overflow"),
        (["--opponent-weights", "1,2"], "--opponent-weights"),
        (["--method", "certifed"], 'did you mean "certified"'),
        (["--epsilon", "-1"], "epsilon"),
        (["--costs", "a.csv"], "either a GAME"),
        (["--labels", "none"], "go with --costs"),
        (["--nfg", "missing/a.nfg"], "missing/a.nfg: cannot be written"),
        (["--nfg", "."], "cannot be written"),
        (["--nfg", "out", "--html", "./out"], "named for two outputs"),
    ],
)
def test_bad_arguments_are_refused_with_their_cause(program, game, arguments, cause):
    assert cause in program.refusal("solve", game, *arguments)


def test_another_encoding_is_refused_with_the_cure(program, game):
    # In Shift JIS, this character ends with the byte of a backslash.
    game.write_bytes(json.dumps(GAME).replace("wide", "表").encode("cp932"))
    assert "save it as UTF-8" in program.refusal("solve", game)


def test_the_locale_changes_nothing(program, game):
    german = {**os.environ, "LC_ALL": "de_DE.UTF-8"}
    assert program.text("solve", game, env=german) == program.text("solve", game, env={})


@pytest.mark.parametrize("command", ["solve", "analyze"])
def test_control_characters_do_not_reach_the_terminal(program, command):
    text = json.dumps(GAME).replace("inside", r"in\u001b[2J\u009b\r")
    report = program.text(command, "-", input=text)
    assert r"in\x1b[2J\u009b\x0d" in report
    assert "\x1b" not in program.refusal(command, "-", input=text.replace("name", r"\u001b[2J"))


def test_the_input_is_never_overwritten(program, game, tmp_path):
    (tmp_path / "link").symlink_to(game)
    assert "would replace" in program.refusal("solve", game, "--html", "link")
    assert json.loads(game.read_text()) == GAME


def test_an_output_keeps_its_link_and_permissions(program, game, tmp_path):
    real = tmp_path / "real.nfg"
    real.write_text("old")
    real.chmod(0o640)
    (tmp_path / "link.nfg").symlink_to("real.nfg")
    program.text("solve", game, "--nfg", "link.nfg")
    assert (tmp_path / "link.nfg").is_symlink()
    assert real.read_text().startswith("NFG 1 R")
    assert real.stat().st_mode & 0o777 == 0o640


@pytest.mark.parametrize("name", ["-", "/dev/stdout"])
def test_an_output_may_be_a_pipe(program, game, name):
    assert program.text("solve", game, "--nfg", name).startswith("NFG 1 R")


def test_a_failed_write_leaves_the_old_file_and_no_other(program, game, tmp_path):
    def limit_file_size():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    old = tmp_path / "old.nfg"
    old.write_text("old")
    done = program.run("solve", game, "--nfg", old, preexec_fn=limit_file_size)
    assert (done.returncode, done.stdout) == (1, "")
    assert "old.nfg: cannot be written" in done.stderr
    assert "missing.json" in program.refusal("solve", "missing.json", "--nfg", old)
    assert old.read_text() == "old"
    assert set(tmp_path.iterdir()) == {game, old}


def test_labels_are_written_as_gambit_takes_them(program):
    player = {"actions": [" a  b ", "a b", "c\\"], "objectives": [{"costs": [[0, 1, 2]] * 3}]}
    (program.folder / "g.json").write_text(json.dumps({"ego": player, "opponent": player}))
    program.text("solve", "g.json", "--nfg", "g.nfg")
    assert r'{ "a b" "a b (1)" "c\\_" }' in (program.folder / "g.nfg").read_text()
