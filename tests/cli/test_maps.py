"""ROS maps as tracks."""

import io
import re
import resource

import numpy as np
import pytest
from ovals import LENGTH, RESOLUTION, WIDTH, disc, drawn, png, save_map


def road(program, name, *options):
    text = program.text("track", name, "--csv", "-", *options)
    return np.loadtxt(io.StringIO(text), delimiter=",", skiprows=1)


def pgm(image):
    return b"P5\n# made by a saver\n%d %d\n255\n" % image.shape[::-1] + image.tobytes()


ENCODINGS = {
    "png": lambda image: (png(image), {}),
    "pgm": lambda image: (pgm(image), {}),
    "text pgm": lambda image: (b"P2 800 560 255\n" + " ".join(map(str, image.flat)).encode(), {}),
    "16 bits": lambda image: (png(image.astype(np.uint16) * 257), {}),
    "colour": lambda image: (png(np.dstack([image] * 3 + [np.full_like(image, 255)])), {}),
    "negated": lambda image: (png(255 - image), {"negate": "true"}),
    "moved": lambda image: (png(image), {"image": "/home/team/maps/map.img"}),
    "turned": lambda image: (png(np.rot90(image, -1)), {"origin": [20, -5, np.pi / 2]}),
}


@pytest.mark.parametrize("thin_walls", [True, False])
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_the_road_is_found_with_its_true_widths(program, encoding, thin_walls):
    image, keys = ENCODINGS[encoding](drawn(thin_walls))
    name = save_map(program.folder, image, **keys)
    assert program.json("track", name)["length"] == pytest.approx(LENGTH, rel=0.005)
    points = road(program, name)
    assert points[:, 2:] == pytest.approx(WIDTH / 2, abs=1.5 * RESOLUTION)
    assert np.hypot(*points[0, :2]) < 0.3 and points[1, 0] > points[0, 0]


def test_specks_are_ignored_and_boxes_and_spurs_are_kept_clear_of(program):
    image = drawn(False)
    image[disc(-15, 9, 0.05) | disc(15.5, 9, 0.25)] = 0
    image[80:95, 400] = 0
    name = save_map(program.folder, png(image))
    assert "specks" in " ".join(program.json("track", name)["warnings"])
    points = road(program, name)
    at = [points[np.hypot(*(points[:, :2] - p).T).argmin()] for p in [(-15, 9), (15, 9), (0, 18)]]
    assert [each[2] + each[3] for each in at] == pytest.approx([2, 1.25, 1.25], abs=0.12)


def test_a_start_picks_the_loop_and_the_direction(program):
    both = np.hstack([drawn(True), drawn(True)])
    name = save_map(program.folder, png(both), origin=[-20, -15, 0])
    assert "the origin is not on a loop" in program.json("track", name)["warnings"][0]
    points = road(program, name, "--start", "40,-10,3")
    assert points[0, :2] == pytest.approx([40, -10], abs=0.3) and points[1, 0] < points[0, 0]
    assert "in a wall, or off the map" in program.refusal("track", name, "--start", "99,0,0")


@pytest.mark.parametrize(("change", "cause"), [(254, "leaks"), (0, "blocked")])
def test_a_map_with_no_loop_says_where(program, change, cause):
    image = drawn(True)
    image[disc(0, 19, 0.3) if change else disc(0, 18, 1.3)] = change
    errors = program.refusal("track", save_map(program.folder, png(image)), "--html", "leak.html")
    place = re.search(rf"no closed loop.*{cause}.*\((\S+), (\S+)\)", errors)
    assert np.hypot(float(place[1]), float(place[2]) - 18.5) < 2
    assert cause in (program.folder / "leak.html").read_text()


@pytest.mark.unsanitized
@pytest.mark.parametrize(
    ("image", "keys", "cause"),
    [
        (png(np.zeros((9, 9), np.uint8), (9000, 9000)), {}, "cut short"),
        (png(np.zeros((9, 9), np.uint8), (70000, 70000)), {}, "the limit is"),
        (png(np.eye(99, dtype=np.uint8))[:-40], {}, "damaged"),
        (b"P5 9000 9000 255\n123", {}, "cut short"),
        (b"GIF89a", {}, "a PNG, a PGM or a BMP"),
        (b"", {"image": "gone.png"}, "map.yaml: line 1: the image gone.png is not there"),
        (b"", {"resolution": -1}, "line 2: resolution needs a number"),
        (b"", {"origin": None}, "the key origin is missing"),
        (b"", {"origin": "[1, 2"}, "not valid YAML"),
    ],
    ids=range(9),
)
def test_a_bad_map_is_refused_in_little_memory(program, image, keys, cause):
    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (64 << 20, 64 << 20))

    assert cause in program.refusal(
        "track", save_map(program.folder, image, **keys), preexec_fn=cap
    )


def test_a_map_is_raced_on_and_never_written_over(program):
    name = save_map(program.folder, png(drawn(False)))
    totals = program.json("race", "f1tenth-real", "--track", name, "--races", 1)["totals"]
    assert totals["off_track"] == 0 and totals["attacker_laps"] > 0.3
    assert "map.img" in program.refusal("track", name, "--csv", "map.img")


def test_published_maps_agree_with_their_centre_lines(program, shared):
    for file in (shared / "maps" / "f1tenth").glob("*.yaml"):
        line = shared / "tracks" / "f1tenth" / file.name.replace("map.yaml", "centerline.csv")
        lengths = [program.json("track", each)["length"] for each in (file, line)]
        assert lengths[0] == pytest.approx(lengths[1], rel=0.03), file


def place_in(warnings, words):
    (warning,) = (each for each in warnings if words in each)
    return [float(each) for each in re.search(r"\((\S+), (\S+)\)", warning).groups()]


def test_a_speck_a_smear_and_a_gap_are_each_placed(program):
    def warnings(image):
        return program.json("track", save_map(program.folder, png(image)))["warnings"]

    image = drawn(True)
    assert not [each for each in warnings(image) if "near" in each]
    image[disc(-15, 9, 0.05)] = 0
    image[disc(15.5, 9, 0.8) & (image > 250)] = 190
    image[disc(0, 19, 0.5) & (image == 0)] = 205
    found = warnings(image)
    assert place_in(found, "specks") == pytest.approx([-15, 9], abs=0.2)
    assert place_in(found, "free_thresh") == pytest.approx([14.5, 9], abs=0.6)
    assert place_in(found, "gap") == pytest.approx([0, 19], abs=0.3)
