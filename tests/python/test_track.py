"""Tracks and cars."""

import pickle

import numpy as np
import pandas as pd
import pytest
import vecgame


def circle(radius=50, points=200):
    angles = np.linspace(0, 2 * np.pi, points, endpoint=False)
    return radius * np.column_stack([np.cos(angles), np.sin(angles)])


@pytest.mark.parametrize("name", ["hill-climb", "mini-corridors"])
def test_a_track_reads_as_in_the_command(program, name):
    expected = program.json("track", name, "--project", "12,-3")
    track = vecgame.Track(name)
    assert name in vecgame.tracks()
    assert len(track.points) == expected["points"]
    for key in ("closed", "length", "min_width", "min_radius"):
        assert getattr(track, key) == expected[key]
    assert len(track.warnings) == len(expected["warnings"])
    assert track.project(12, -3) == (expected["s"], expected["offset"])


def test_arrays_frames_files_and_pickles_give_the_same_road(tmp_path):
    points = circle()
    track = vecgame.Track(points, width=8)
    assert track.closed
    assert not vecgame.Track(points, width=8, closed=False).closed
    track.to_pandas().to_csv(tmp_path / "piste d'été.csv")
    for other in [
        vecgame.Track(np.column_stack([points, np.full(200, 8)])),
        vecgame.Track(np.asfortranarray(track.points)),
        vecgame.Track(track.points.tolist()),
        vecgame.Track(pd.DataFrame({"Width": 8, "Y": points[:, 1], "X": points[:, 0]})),
        vecgame.Track(tmp_path / "piste d'été.csv"),
        pickle.loads(pickle.dumps(track)),
    ]:
        assert np.array_equal(other.points, track.points)


def test_sampling_and_projection_keep_their_arguments_shape():
    track = vecgame.Track(circle(), width=8)
    s = np.linspace(1, 2 * track.length, 3000).reshape(2, -1)
    road = track.at(s)
    assert road.curvature == pytest.approx(np.full(s.shape, 1 / 50), rel=1e-3)
    place = track.project(0.98 * road.x, 0.98 * road.y, near_s=s + 2)
    assert place.s == pytest.approx(s, abs=0.05)
    assert place.offset == pytest.approx(np.ones(s.shape), abs=0.01)
    assert type(track.at(3).x) is float


def test_the_limit_speed_on_a_circle_uses_all_the_grip():
    profile = vecgame.SpeedProfile(vecgame.Track(circle(), width=8), vecgame.Car(grip=8))
    assert profile.at([0, 100]) == pytest.approx([20, 20], rel=0.01)
    assert profile.lap_time == pytest.approx(2 * np.pi * 50 / 20, rel=0.01)


def test_a_car_keeps_to_its_limits():
    car = vecgame.Car(drive_limit=2, steering_rate=0.5)
    assert car.advance((0, 0, 0, 10), (100, 0), 0.1).speed == pytest.approx(10.2)
    assert car.advance((0, 0, 0, 1), (0, 1), 0.1).steering == pytest.approx(0.05)
    assert vecgame.Car.from_scenario("circuit") == vecgame.Car()
    assert vecgame.Car.from_scenario("f1tenth").max_steering == 0.4189


def test_a_bad_file_gets_the_commands_message(program):
    path = program.folder / "bad.csv"
    path.write_text("x,y,width\n0,0,8\n10,,8\n20,0,8\n")
    with pytest.raises(ValueError, match="line 3") as caught:
        vecgame.Track(path)
    assert str(caught.value) in program.refusal("track", path)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: vecgame.Track("harbor"), ValueError, 'did you mean "harbour"'),
        (lambda: vecgame.Track("harbour\0.csv"), ValueError, "null byte"),
        (lambda: vecgame.Track(circle()), ValueError, "give `width`"),
        (lambda: vecgame.Track(circle().T, width=8), ValueError, "a row for each point"),
        (lambda: vecgame.Track(circle(), width=-1), ValueError, "width must be"),
        (lambda: vecgame.Track("harbour", closed="no"), TypeError, "True or False"),
        (lambda: vecgame.Track("harbour").at([0, np.nan]), ValueError, "s: must be finite"),
        (lambda: vecgame.Car(grip="high"), TypeError, "car.grip"),
        (lambda: vecgame.Car(grip=0).advance((0, 0, 0, 1), (0, 0), 1), ValueError, "car.grip"),
    ],
)
def test_bad_arguments_are_named(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_arrays_get_the_commands_checks_and_notes():
    angle = np.linspace(0, 2 * np.pi, 24, endpoint=False)
    ring = np.c_[np.cos(angle), np.sin(angle)]
    with pytest.raises(vecgame.InputError, match="latitude and longitude"):
        vecgame.Track(ring / 200 + [11, 48], width=10)
    with pytest.raises(vecgame.InputError, match="is a heading"):
        vecgame.Track(np.c_[20 * ring, angle + np.pi / 2, np.full(24, 2)])
    with pytest.warns(UserWarning, match="converted to metres"):
        assert vecgame.Track(ring / 200, width=10, columns="lon,lat").length > 3000


def test_a_point_can_be_a_tuple():
    track = vecgame.Track("harbour")
    assert track.project((120, -3), 100) == track.project(120, -3, 100)
    assert track.project((120, -3)) == track.project(120, -3)
