"""Turns whatever holds real numbers into float64 arrays, or says where and why it cannot."""

import operator
import os
import sys
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import NDArray

from vecgame._error import InputError

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Booleans: TypeAlias = NDArray[np.bool_]

_REAL_KINDS = "biuf"


def real_array(value: object, place: str) -> Floats:
    """`value` as aligned, C-ordered float64. An array that is so already is not copied."""
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise InputError(_raggedness(value, place) or f"{place}: {error}") from None
    _refuse_masked(value, place, array.ndim)
    if array.dtype.kind in "OSU":
        if array.ndim == 0 and not isinstance(array.item(), Real | Decimal):
            raise TypeError(f"{place}: needs real numbers, not {described(value)}")
        array = _from_objects(np.asarray(value, dtype=object), place)
    elif array.dtype.kind not in _REAL_KINDS:
        raise TypeError(f"{place}: needs real numbers, not {array.dtype}")
    elif array.dtype.type is np.longdouble:
        # What overflows becomes infinite, and is refused as that, with its place.
        with np.errstate(over="ignore"):
            array = array.astype(np.float64)
    array = np.asarray(array, dtype=np.float64, order="C")
    return array if array.flags.aligned else array.copy()


def real_number(value: object, place: str) -> float:
    """One number, of any real type."""
    if type(value) is float:
        return value
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if not isinstance(value, Real | Decimal | np.bool_) or isinstance(value, np.timedelta64):
        raise TypeError(f"{place}: needs a real number, not {described(value)}")
    try:
        return float(value)
    except OverflowError:
        raise InputError(f"{place}: the number is too large") from None


def real_fields(value: object, place: str, fields: Sequence[str], least: int) -> list[float]:
    """A record such as a car's state. The fields after the first `least` default to zero."""
    numbers = real_array(value, place)
    if numbers.ndim != 1 or not least <= len(numbers) <= len(fields):
        raise InputError(f"{place}: needs ({', '.join(fields)}), not the shape {numbers.shape}")
    return [*numbers.tolist(), *[0.0] * (len(fields) - len(numbers))]


def whole_number(value: object, place: str, least: int = -(2**63), most: int = 2**63 - 1) -> int:
    """One integer, by default of any size that C++ can be handed."""
    if isinstance(value, bool) or not isinstance(value, SupportsIndex):
        raise TypeError(f"{place}: needs a whole number, not {described(value)}")
    number = operator.index(value)
    if not least <= number <= most:
        raise InputError(f"{place} must be from {least} to {most}, not {number}")
    return number


def yes_or_no(value: object, place: str) -> bool:
    """Only a boolean, because any text at all would count as true."""
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{place}: needs True or False, not {described(value)}")
    return bool(value)


def text(value: object, place: str) -> str:
    """A name."""
    if not isinstance(value, str):
        raise TypeError(f"{place}: needs a name, not {described(value)}")
    return printable(value)


def check_name(value: object, place: str) -> None:
    """A built-in name or a file."""
    if not isinstance(value, str | os.PathLike):
        raise TypeError(f"{place}: needs a name or a path, not {described(value)}")


def printable(label: object) -> str:
    """A label as text that has a UTF-8 form."""
    return str(label).encode(errors="replace").decode()


def described(value: object) -> str:
    """A short mention of a value, for a message."""
    if value is None or isinstance(value, str | bytes | int | float | complex):
        shown = repr(value)
        return shown if len(shown) <= 40 else shown[:37] + "..."
    return f"a value of type {type(value).__name__}"


def _at(place: str, index: Any) -> str:
    return place + "".join(f"[{i}]" for i in index)


def _refuse_masked(value: object, place: str, dimensions: int) -> None:
    """NumPy drops the masks, and would hand over whatever lies under them."""
    # The attribute would import numpy.ma, and whoever has a masked array has done so.
    if "numpy.ma" not in sys.modules:
        return
    if isinstance(value, np.ma.MaskedArray) and value.mask.any():
        index = np.argwhere(np.atleast_1d(value.mask))[0]
        raise InputError(f"{_at(place, index)}: the value is masked; a number is needed")
    if dimensions > 1 and isinstance(value, list | tuple):
        for i, item in enumerate(value):
            _refuse_masked(item, f"{place}[{i}]", dimensions - 1)


def _from_objects(array: NDArray[np.object_], place: str) -> Floats:
    """Python's own numbers, as in a mixed DataFrame. NumPy would read "1" and None as well."""
    if set(map(type, array.flat)) <= {float, bool}:
        return array.astype(np.float64)
    numbers = np.empty(array.shape)
    for index, item in np.ndenumerate(array):
        numbers[index] = real_number(item, _at(place, index))
    return numbers


def _raggedness(value: Any, place: str) -> str | None:
    """Where nested lists first differ in shape."""
    if not isinstance(value, Sequence):
        return None
    shapes: list[tuple[int, ...]] = []
    for i, item in enumerate(value):
        try:
            shapes.append(np.shape(item))
        except ValueError:
            return _raggedness(item, f"{place}[{i}]") if place.count("[") < 8 else None
        first, last = shapes[0], shapes[-1]
        if first == last:
            continue
        if len(first) == len(last) == 1:
            lengths = f"this row's length is {last[0]} and the first row's is {first[0]}"
            return f"{place}[{i}]: the matrix is ragged: {lengths}"
        return f"{place}[{i}]: the shape is {last}, but that of the first item is {first}"
    return None


def flattened(settings: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Nested dicts as dotted keys."""
    for key, value in settings.items():
        if isinstance(value, Mapping):
            yield from flattened(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value
