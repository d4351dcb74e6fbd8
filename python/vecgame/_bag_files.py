"""Opens a ROS bag, even one whose recorder lost its power."""

from __future__ import annotations

import struct
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from vecgame._display import Name

DRIVE = "ackermann_msgs/msg/AckermannDriveStamped"
# Older bags do not define their messages, and these are not among the standard ones.
DEFINITIONS = {
    "ackermann_msgs/msg/AckermannDrive": "float32 steering_angle\nfloat32 steering_angle_velocity\n"
    "float32 speed\nfloat32 acceleration\nfloat32 jerk",
    DRIVE: "std_msgs/Header header\nackermann_msgs/AckermannDrive drive",
}
_STORAGE = (".db3", ".mcap")
_MCAP_MAGIC = b"\x89MCAP0\r\n"
# An MCAP record begins with its kind and its length. A footer of zeros says that there is no index.
_RECORD = struct.Struct("<BQ")
_FOOTER = _RECORD.pack(2, 20) + bytes(20) + _MCAP_MAGIC
_DATA_END = 15


def is_bag(path: Name) -> bool:
    return Path(path).suffix in (*_STORAGE, ".bag") or bool(_parts_of(Path(path)))


@contextmanager
def opened(path: Path, notes: list[str]) -> Iterator[Any]:
    try:
        from rosbags.highlevel import AnyReader
        from rosbags.typesys import Stores, get_types_from_msg, get_typestore
    except ImportError as error:
        raise ImportError("reading a ROS bag needs rosbags: pip install rosbags") from error
    types = get_typestore(Stores.ROS2_HUMBLE)
    for name, definition in DEFINITIONS.items():
        types.register(get_types_from_msg(definition, name))
    with tempfile.TemporaryDirectory() as folder:
        parts = [_whole(each, Path(folder), notes) for each in _parts_of(path) or [path]]
        with AnyReader(parts, default_typestore=types) as bag:
            yield bag


def _parts_of(folder: Path) -> list[Path]:
    """A recorder writes metadata.yaml only as it ends."""
    if (metadata := folder / "metadata.yaml").is_file() and metadata.stat().st_size:
        cut = [each for each in folder.glob("*.mcap") if _is_cut(each)]
        if not cut:
            return [folder]
    return sorted(each for each in folder.glob("*") if each.suffix in _STORAGE)


def _is_cut(path: Path) -> bool:
    with path.open("rb") as file:
        file.seek(max(path.stat().st_size - len(_MCAP_MAGIC), 1))
        return file.read() != _MCAP_MAGIC


def _whole(path: Path, folder: Path, notes: list[str]) -> Path:
    """The file, or a copy in `folder` of the whole records of an MCAP that was cut short."""
    if path.suffix != ".mcap" or not _is_cut(path):
        return path
    size = path.stat().st_size
    with path.open("rb") as cut, (folder / path.name).open("wb") as copy:
        copy.write(cut.read(len(_MCAP_MAGIC)))
        while len(head := cut.read(_RECORD.size)) == _RECORD.size:
            kind, length = _RECORD.unpack(head)
            if kind in (0, _DATA_END) or cut.tell() + length > size:
                break
            copy.write(head + cut.read(length))
        copy.write(_FOOTER)
    notes.append(f"{path.name} was cut short, as by a loss of power, and was read as far as it got")
    return folder / path.name
