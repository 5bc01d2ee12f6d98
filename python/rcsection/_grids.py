"""Where curves and surfaces are sampled."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from ._value import count, floats

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from ._value import Array

MAX_POINTS = 50_000_000


def explicit(values: int | ArrayLike, name: str) -> Array | None:
    """The values that the user listed, or None where `values` is a count."""
    if np.ndim(values) == 0:
        return None
    array = floats(values, name)
    if array.ndim != 1:
        raise ValueError(f"{name} must be a count or a list of values; its shape is {array.shape}")
    return array


def check_size(*sizes: int) -> None:
    total = np.prod(sizes, dtype=object)
    if total > MAX_POINTS:
        raise ValueError(f"{total:,} points are more than the limit of {MAX_POINTS:,}: split the work")


def angle_grid(angles: int | ArrayLike) -> Array:
    listed = explicit(angles, "angles")
    if listed is not None:
        return listed
    steps = count(angles, "angles", 1, 1_000_000)
    return np.arange(steps) * 360.0 / steps


def level_grid(levels: int | ArrayLike, ends: Callable[[], tuple[Any, Any]], *sizes: int) -> Array:
    """`sizes` multiply the count of levels to that of all points."""
    listed = explicit(levels, "levels")
    steps = count(levels, "levels", 2, 1_000_000) if listed is None else len(listed)
    check_size(steps, *sizes)
    return np.linspace(*ends(), steps, axis=-1) if listed is None else listed


def bounded(axial_range: tuple[float, float]) -> tuple[float, float]:
    if np.isinf(axial_range).any():
        raise ValueError(
            "the section's tensile strength is unbounded, because a law keeps rising without a strain limit: "
            "give it an eps_u, or list the levels of N"
        )
    return axial_range


def last_reached(reaches: Callable[[Array], Any], inner: Array, outer: Array) -> Array:
    """The N nearest to `outer` for which `reaches` holds, coming from `inner`, where it does; to 1e-7 of the way."""
    steps = np.linspace(0, 1, 9)
    for _ in range(8):
        trial = inner[..., None] * (1 - steps) + outer[..., None] * steps
        last = np.maximum(np.cumprod(reaches(trial), axis=-1).sum(axis=-1, keepdims=True) - 1, 0)
        inner = np.take_along_axis(trial, last, -1)[..., 0]
        outer = np.take_along_axis(trial, np.minimum(last + 1, 8), -1)[..., 0]
    return inner
