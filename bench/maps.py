"""The time and memory to find the road in a map, beside the time to decode its image."""

import tempfile
import timeit
import warnings
from pathlib import Path

import numpy as np
import vecgame
from PIL import Image, ImageDraw
from support.processes import PROGRAM, run


def save_map(folder: Path, side: int) -> Path:
    """A built-in track as two thin walls, in a square image."""
    track = vecgame.Track("harbour")
    road = track.at(np.linspace(0, track.length, 5000))
    corner = np.array([road.x.min(), road.y.min()]) - 50
    resolution = (max(np.ptp(road.x), np.ptp(road.y)) + 100) / side
    image = Image.new("L", (side, side), 255)
    for out in (2 * road.left, -2 * road.right):
        x = (road.x - out * np.sin(road.heading) - corner[0]) / resolution
        y = side - (road.y + out * np.cos(road.heading) - corner[1]) / resolution
        ImageDraw.Draw(image).line(list(zip(x, y, strict=True)), fill=0, width=3)
    image.save(folder / f"{side}.png")
    path = folder / f"{side}.yaml"
    path.write_text(f"image: {side}.png\nresolution: {resolution}\norigin: {corner.tolist()}\n")
    return path


def measure(path: Path) -> tuple[float, float]:
    image = path.with_suffix(".png")
    decoding = min(timeit.repeat(lambda: Image.open(image).load(), number=1))
    return decoding, min(timeit.repeat(lambda: vecgame.Track(path), number=1))


def main() -> None:
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as folder:
        for side in (2000, 6325):
            path = save_map(Path(folder), side)
            decoding, reading = measure(path)
            peak = run([PROGRAM, "track", str(path)]).peak_bytes
            print(
                f"{side} x {side}: {reading * 1e3:.0f} ms, {reading / decoding:.1f} times "
                f"Pillow's decoding; {peak / 1e6:.0f} MB"
            )


if __name__ == "__main__":
    main()
