"""What laws, shapes and parts share: immutability, equality, a repr and versioned pickles."""

from __future__ import annotations

import math
from typing import Any, ClassVar, NoReturn, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core

Array: TypeAlias = NDArray[np.float64]
#: A float, or an array of them where a parameter varies over many sections.
Number: TypeAlias = Any
Pair: TypeAlias = tuple[Number, Number]

PICKLE_VERSION = 1


def floats(value: ArrayLike, name: str) -> Array:
    """`value` as float64, without a copy where it is that already."""
    try:
        array = np.asarray(value)
        if array.dtype == np.float64 and not isinstance(value, np.ma.MaskedArray):
            return array
        if value is None or array.dtype.kind not in "fiuO":
            raise TypeError("its values are not real numbers")
        if isinstance(value, np.ma.MaskedArray):
            return np.asarray(np.ma.filled(value.astype(np.float64), np.nan))
        return array.astype(np.float64)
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
    """The core writes an absent limit as infinity."""
    return math.inf if value is None else value


def pair(value: Any, name: str) -> Pair:
    try:
        x, y = value
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be a pair (x, y), not {value!r}") from None
    return number(x, name), number(y, name)


def points(value: ArrayLike, name: str) -> Array:
    array = _core.plain_points(value)
    if array is not None:
        return array
    array = frozen(value, name)
    if array.ndim != 2 or array.shape[1] != 2:
        raise ValueError(f"{name} must be a list of (x, y) pairs; its shape is {array.shape}")
    return array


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


def check_pickle(version: int) -> None:
    if version > PICKLE_VERSION:
        raise ValueError(f"this pickle has format version {version}: open it with a newer rcsection")


def _key(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return value.shape, (value + 0.0).tobytes()
    return tuple(map(_key, value)) if isinstance(value, tuple) else value


def _show(value: Any) -> str:
    if isinstance(value, np.ndarray):
        return repr(value.tolist()) if value.size <= 24 else f"<array of shape {value.shape}>"
    return repr(value)


class Stored:
    """A result, with slots or a frozen dataclass, that is pickled with a format version."""

    __slots__ = ()

    def __getstate__(self) -> tuple[int, dict[str, Any]]:
        slots = (name for kind in type(self).__mro__ for name in vars(kind).get("__slots__", ()))
        return PICKLE_VERSION, {name: getattr(self, name) for name in (*slots, *getattr(self, "__dict__", ()))}

    def __setstate__(self, state: tuple[int, dict[str, Any]]) -> None:
        check_pickle(state[0])
        for name, value in state[1].items():
            object.__setattr__(self, name, value)


class Value:
    """An immutable object that is defined by its constructor's arguments, its fields.

    A constructor puts them straight into ``__dict__``, with what it derives under names that start with ``_``.
    """

    #: Fields that are lists in a single object, such as points, with their count of axes.
    _lists: ClassVar[dict[str, int]] = {}

    @property
    def _fields(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name[0] != "_"}

    def _own_axes(self, field: str) -> int:
        return self._lists.get(field, 0)

    def _replace(self, **changes: Any) -> Self:
        other = object.__new__(type(self))
        other._rebuild(self._fields | changes)
        return other

    def _rebuild(self, fields: dict[str, Any]) -> None:
        type(self).__init__(self, **fields)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"{type(self).__name__} is immutable: make a new one")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"{type(self).__name__} is immutable: make a new one")

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def _identity(self) -> Any:
        return _key(tuple(self._fields.values()))

    def __repr__(self) -> str:
        shown = (f"{name}={_show(value)}" for name, value in self._fields.items() if value is not None)
        return f"{type(self).__name__}({', '.join(shown)})"

    def __getstate__(self) -> tuple[int, dict[str, Any]]:
        return PICKLE_VERSION, self._fields

    def __setstate__(self, state: tuple[int, dict[str, Any]]) -> None:
        check_pickle(state[0])
        self._rebuild(state[1])
