"""Checks and conversions of what users pass in. Each takes the argument's name, for its error message."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import core

MOST_CASES = 1_000_000_000

Array: TypeAlias = NDArray[np.float64]
#: A float, or an array of them where a parameter varies over many sections.
Number: TypeAlias = Any
Pair: TypeAlias = tuple[Number, Number]


def require_few(shape: Sequence[int]) -> None:
    if (count := math.prod(shape)) > MOST_CASES:
        raise ValueError(f"{count:,} cases are more than the limit of {MOST_CASES:,} in one call")


def floats(value: ArrayLike, name: str) -> Array:
    """`value` as float64, without a copy where it is that already."""
    try:
        array = np.asarray(value)
        if array.dtype == np.float64 and not isinstance(value, np.ma.MaskedArray):
            return array
        if value is None or array.dtype.kind not in "fiuO":
            raise TypeError("its values are not real numbers")
        require_few([array.size // 3])  # It may be a broadcast view, which the copy would spell out.
        if isinstance(value, np.ma.MaskedArray):
            return np.asarray(np.ma.filled(value.astype(np.float64), np.nan))
        # An array of objects may hold lists, as a vectorised sweep gives them.
        return (
            np.array(array.tolist(), np.float64) if array.dtype == object and array.size else array.astype(np.float64)
        )
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must be a number or an array of numbers: {error}") from None


def frozen(value: ArrayLike, name: str) -> Array:
    """A read-only copy, so that the caller's later edits cannot change the model."""
    array = floats(value, name).copy()
    array.flags.writeable = False
    return array


def number(value: Number, name: str) -> Number:
    if type(value) is float:
        return value
    if type(value) is int and value.bit_length() < 999:
        return float(value)
    array = frozen(value, name)
    return array if array.ndim else float(array)


def optional(value: Number | None, name: str) -> Number | None:
    return None if value is None else number(value, name)


def unlimited(value: Number | None) -> Number:
    """`value`, or infinity for None, which is how the core takes an absent limit."""
    return math.inf if value is None else value


def pair(value: Any, name: str) -> Pair:
    try:
        x, y = value
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be a pair (x, y), not {value!r}") from None
    return number(x, name), number(y, name)


def points(value: ArrayLike, name: str) -> Array:
    """Of shape (..., n, 2). Axes before the last two make a family."""
    array = core.plain_points(value)
    if array is not None:
        return array
    array = frozen(value, name)
    if array.ndim < 2 or array.shape[-1] != 2:
        raise ValueError(f"{name} must be a list of (x, y) pairs; its shape is {array.shape}")
    return array


def coordinates(xy: Array) -> Any:
    """Points as the core takes them. In a family, each coordinate is an array over the members."""
    return xy if xy.ndim == 2 else tuple(np.moveaxis(xy.reshape(*xy.shape[:-2], 2 * xy.shape[-2]), -1, 0))


def count(value: Any, name: str, least: int, most: int) -> int:
    if not (type(value) is int or isinstance(value, np.integer)) or not least <= value <= most:
        raise ValueError(f"{name} must be a whole number from {least} to {most:,}, not {value!r}")
    return int(value)


def flag(value: Any, name: str) -> bool:
    if value is True or value is False:
        return value
    if not isinstance(value, np.bool_):
        raise ValueError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def text(value: Any, name: str) -> str | None:
    if value is not None and not isinstance(value, str):
        raise ValueError(f"{name} must be text, not {value!r}")
    return value


def word(given: Any, choices: Sequence[str], name: str) -> str:
    """One of the `choices`, which may be typed in any letter case."""
    if not (isinstance(given, str) and given.casefold() in choices):
        listed = " or ".join(f'"{each}"' for each in choices)
        raise ValueError(f"{name} must be {listed}, not {given!r}")
    return given.casefold()


def triples(values: ArrayLike, name: str) -> tuple[Array, Array, Array]:
    """The three columns of an array of shape (..., 3)."""
    array = floats(values, name)
    if array.shape == (0,):
        array = array.reshape(0, 3)
    if array.shape[-1:] != (3,):
        raise ValueError(f"{name} must have shape (..., 3), not {array.shape}")
    require_few(array.shape[:-1])
    return array[..., 0], array[..., 1], array[..., 2]


def scalar_or_floats(value: Any, name: str) -> Any:
    """As `floats`, but a plain number stays one, which the core reads faster."""
    return value if type(value) is float or type(value) is int else floats(value, name)


def thread_count(threads: int | None) -> int:
    """`threads` as the core takes it: None, for all cores, becomes 0."""
    return 0 if threads is None else count(threads, "threads", 1, 4096)


def strain(value: Any, name: str) -> Number:
    """A positive strain. None is as great as 0.3, so such a number is in per cent or per mille."""
    found = floats(value, name)
    if not np.all((found > 0) & (found < 0.3)):
        raise ValueError(f"{name} is a positive ratio, such as 0.004 for 0.4%, not {value!r}")
    return found[()]
