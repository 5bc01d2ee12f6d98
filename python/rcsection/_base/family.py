"""Models whose numbers are arrays: many laws, shapes or sections in one object."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from .value import Value

if TYPE_CHECKING:
    from .arguments import Array

Model = TypeVar("Model")


def _arrays(item: Any, own: int = 0) -> Iterator[tuple[Array, int]]:
    """Each array in `item` that varies over the family, with the number of its last axes that belong to one member.

    `own` is that number for `item` itself: 2 for a polygon's points, say, and 0 for a width.
    """
    if isinstance(item, Value):
        for name, field in item._varying.items():
            yield from _arrays(field, item._own_axes(name))
    elif isinstance(item, tuple):
        for each in item:
            yield from _arrays(each, own)
    elif isinstance(item, np.ndarray) and item.ndim > own:
        yield item, own


def shape_of(model: object) -> tuple[int, ...]:
    shapes = [array.shape[: array.ndim - own] for array, own in _arrays(model)]
    try:
        return np.broadcast_shapes(*shapes)
    except ValueError:
        listed = " and ".join(map(str, dict.fromkeys(shapes)))
        raise ValueError(f"{type(model).__name__}: arrays of shapes {listed} do not broadcast together") from None


def mapped(item: Any, change: Callable[[Array, int], Any], own: int = 0) -> Any:
    if isinstance(item, Value) and next(_arrays(item), None):
        return item._replace(
            **{key: mapped(field, change, item._own_axes(key)) for key, field in item._varying.items()}
        )
    if isinstance(item, tuple):
        return tuple(mapped(each, change, own) for each in item)
    if not (isinstance(item, np.ndarray) and item.ndim > own):
        return item
    changed = change(item, own)
    return changed if np.ndim(changed) else np.asarray(changed).item()


def pick(model: Model, shape: tuple[int, ...], index: Any) -> Model:
    """The members at `index`, once the model is broadcast to `shape`."""
    where = index if isinstance(index, tuple) else (index,)

    def indexed(array: Array, own: int) -> Any:
        return np.broadcast_to(array, shape + array.shape[array.ndim - own :])[(*where, *[slice(None)] * own)]

    picked: Model = mapped(model, indexed)
    return picked


def cases_of(member: tuple[int, ...], shape: tuple[int, ...]) -> tuple[Any, ...]:
    """The index of one member's cases, in an array that the family's `shape` broadcasts to. It drops no axis."""
    return ..., *(slice(None) if size == 1 else slice(at, at + 1) for at, size in zip(member, shape, strict=True))


def by_member(cases: Array, shape: tuple[int, ...], own: int = 0) -> Array:
    """Broadcast with a family's `shape`, and laid out as that shape, each member's cases, and their last `own` axes."""
    tail = cases.shape[cases.ndim - own :]
    if not shape:
        return cases.reshape(-1, *tail)
    try:
        whole = np.broadcast_shapes(cases.shape[: cases.ndim - own], shape)
    except ValueError:
        hint = "To give every member all the loads, index the family with [..., None]"
        raise ValueError(f"loads of shape {cases.shape} do not fit a family of shape {shape}. {hint}") from None
    axes = [axis for axis, size in enumerate(shape, len(whole) - len(shape)) if size != 1]
    count = math.prod(size for axis, size in enumerate(whole) if axis not in axes)
    return np.moveaxis(np.broadcast_to(cases, whole + tail), axes, range(len(axes))).reshape(*shape, count, *tail)


def extremes(model: Value, shape: tuple[int, ...]) -> list[tuple[int, ...]]:
    """The indices of members that hold each array's least and greatest value."""
    indices = set()
    for array, own in _arrays(model) if 0 not in shape else ():
        for flat in (array.argmin(), array.argmax()) if array.dtype == float else ():
            at = np.unravel_index(flat, array.shape)[: array.ndim - own]
            indices.add((0,) * (len(shape) - len(at)) + tuple(map(int, at)))
    return sorted(indices)


def probe(model: Value) -> tuple[int, ...]:
    """Checks a family by building a few of its members, and returns the family's shape.

    Those built hold each array's least and greatest value, where most faults show. Building them all would double the
    cost of a study. The core refuses any other bad member when an analysis reaches it.
    """
    shape = shape_of(model)
    for index in extremes(model, shape):
        try:
            pick(model, shape, index)
        except ValueError as error:
            raise ValueError(f"at index {list(index)}: {error}") from None
    return shape
