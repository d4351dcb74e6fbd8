"""Texts that change when code does, so that a results file can tell."""

from __future__ import annotations

import contextlib
import functools
import hashlib
import sys
import sysconfig
from collections.abc import Iterator, Mapping
from pathlib import Path
from types import CodeType, FunctionType, MethodType, ModuleType

import numpy as np

from vecgame import _core

_INSTALLED = tuple({sysconfig.get_path(each) for each in ("stdlib", "purelib", "platlib")})
# Enough for any driver, and not for a whole program that one happens to refer to.
_MOST_PARTS = 200_000


def digest_of(code: object) -> str:
    """Of functions with all that they refer to, but for installed packages.

    It may change when their results do not, as with state that a driver keeps. The stored races
    are then run again, which settles it.
    """
    digest, waiting = hashlib.sha256(), [code]
    seen: dict[int, object] = {}  # Each is held, so that its id is not used again.
    while waiting and len(seen) < _MOST_PARTS:
        part = waiting.pop()
        if isinstance(part, str | bytes | int | float | complex | np.generic | Path | None):
            digest.update(repr(part).encode())
        elif isinstance(part, np.ndarray) and not part.dtype.hasobject:
            digest.update(part.tobytes())
        elif id(part) not in seen:
            seen[id(part)] = part
            waiting += [type(part).__name__, *_parts_of(part)]
    return digest.hexdigest()


@functools.cache
def program_digest() -> str:
    return hashlib.sha256(Path(_core.__file__).read_bytes()).hexdigest()


def _is_installed(module: str | None) -> bool:
    found = sys.modules.get(module or "")
    unfiled = "" if module == "__main__" or not found else _INSTALLED[0]
    return (getattr(found, "__file__", None) or unfiled).startswith(_INSTALLED)


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)


def _parts_of(thing: object) -> Iterator[object]:
    if isinstance(thing, CodeType):
        yield from (thing.co_code, thing.co_consts, thing.co_names)
    elif isinstance(thing, FunctionType):
        yield from _parts_of_function(thing)
    elif isinstance(thing, MethodType):
        yield from (thing.__func__, thing.__self__)
    elif isinstance(thing, functools.partial):
        yield from (thing.func, thing.args, thing.keywords)
    elif isinstance(thing, Mapping):
        yield from thing.items()
    elif isinstance(thing, list | tuple):
        yield from thing
    elif isinstance(thing, set | frozenset):
        yield from sorted(map(repr, thing))
    elif isinstance(thing, type):
        if not _is_installed(thing.__module__):
            yield from (thing.__bases__, vars(thing))
    elif not isinstance(thing, ModuleType):
        yield from (type(thing), getattr(thing, "__dict__", None))


def _parts_of_function(function: FunctionType) -> Iterator[object]:
    yield from (function.__code__, function.__defaults__, function.__kwdefaults__)
    for cell in function.__closure__ or ():
        with contextlib.suppress(ValueError):  # It has not been given a value yet.
            yield cell.cell_contents
    if _is_installed(function.__module__):
        return
    names = list(_names_in(function.__code__))
    for value in map(function.__globals__.get, names):
        if isinstance(value, ModuleType) and not _is_installed(value.__name__):
            yield from map(vars(value).get, names)
        yield value
