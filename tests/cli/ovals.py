"""One oval as people save it. Its centre line passes through the origin, towards +x."""

import struct
import zlib

import numpy as np

LENGTH, WIDTH = 76.58, 2.0


def oval(count=60, offset=0.0, laps=1.0):
    """Points `offset` to the left of the centre line, anticlockwise."""
    angle = np.arange(round(count * laps)) * 2 * np.pi / count
    centre = np.c_[15 * np.sin(angle), 9 - 9 * np.cos(angle)]
    left = np.c_[-9 * np.sin(angle), 15 * np.cos(angle)]
    return centre + offset * left / np.hypot(*left.T)[:, None]


def headings(count=60):
    chords = np.roll(oval(count), -1, 0) - np.roll(oval(count), 1, 0)
    return np.arctan2(chords[:, 1], chords[:, 0])


def degrees(points):
    """Longitudes and latitudes near 48 north."""
    return np.c_[11 + points[:, 0] / 74625, 48 + points[:, 1] / 111190]


def table(header, *columns):
    rows = [",".join(map(str, row)) for row in np.column_stack(columns)]
    return "\n".join([header] * bool(header) + rows) + "\n"


RESOLUTION, CORNER, SHAPE = 0.05, (-20.0, -5.0), (560, 800)


def cell_centres():
    rows, columns = np.indices(SHAPE)
    return CORNER[0] + (columns + 0.5) * RESOLUTION, CORNER[1] + (
        SHAPE[0] - rows - 0.5
    ) * RESOLUTION


def disc(x, y, radius):
    xs, ys = cell_centres()
    return np.hypot(xs - x, ys - y) < radius


def drawn(thin_walls):
    """The oval's map: white with two black lines, or else a white road in unknown grey."""
    image = np.full(SHAPE, 254, np.uint8)
    for side in (1, -1):
        x, y = oval(6000, side * (WIDTH + RESOLUTION) / 2).T
        rows = SHAPE[0] - 1 - ((y - CORNER[1]) / RESOLUTION).astype(int)
        image[rows, ((x - CORNER[0]) / RESOLUTION).astype(int)] = 0
    if not thin_walls:
        x, y = cell_centres()
        image[
            (np.hypot(x / 13.7, (y - 9) / 7.7) < 1) | (np.hypot(x / 16.3, (y - 9) / 10.3) > 1)
        ] = 205
    return image


def png(image, size=None):
    """Grey or coloured, of 8 or 16 bits. `size` is what its header claims."""

    def chunk(kind, body):
        return (
            struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))
        )

    colour = 0 if image.ndim == 2 else {3: 2, 4: 6}[image.shape[2]]
    header = struct.pack(
        ">IIBBBBB", *(size or image.shape[1::-1]), 8 * image.itemsize, colour, 0, 0, 0
    )
    rows = b"".join(b"\0" + row.astype(image.dtype.newbyteorder(">")).tobytes() for row in image)
    parts = [(b"IHDR", header), (b"IDAT", zlib.compress(rows)), (b"IEND", b"")]
    return b"\x89PNG\r\n\x1a\n" + b"".join(chunk(*part) for part in parts)


def save_map(folder, image_bytes, **keys):
    keys = {"image": "map.img", "resolution": RESOLUTION, "origin": [*CORNER, 0], "negate": 0,
            "occupied_thresh": 0.65, "free_thresh": 0.25, **keys}  # fmt: skip
    (folder / "map.img").write_bytes(image_bytes)
    (folder / "map.yaml").write_text(
        "".join(f"{k}: {v}\n" for k, v in keys.items() if v is not None)
    )
    return "map.yaml"
