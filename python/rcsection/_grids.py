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
# A plane may cut the surface over a small part of the axial range alone. That is scanned in this many steps, the finer
# if the coarser finds nothing, and at these shares of the range beyond its ends.
_SCANS = 64, 2048
_OUTSIDE = np.r_[2 ** np.arange(-14, -6, 0.5), np.arange(1, 33) / 64, 2 ** np.arange(-0.75, 3.1, 0.25)]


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


def _last_reached(reaches: Callable[[Array], Any], inner: Array, outer: Array) -> Array:
    """The N nearest to `outer` for which `reaches` holds, coming from `inner`, where it does; to 1e-5 of the way."""
    steps = np.linspace(0, 1, 5)
    for _ in range(8):
        trial = inner[..., None] + (outer - inner)[..., None] * steps
        last = np.cumprod(reaches(trial[..., 1:-1]), axis=-1).sum(axis=-1, keepdims=True)
        inner, outer = (np.take_along_axis(trial, index, -1)[..., 0] for index in (last, last + 1))
    return inner


def reached_range(reaches: Callable[[Array], Any], low: Array, high: Array) -> tuple[Array, Array]:
    """The least and the greatest N for which `reaches` holds, in or around the axial range; that range if none does."""
    for steps in _SCANS:
        shares = np.r_[-_OUTSIDE[::-1], np.linspace(0, 1, steps + 1), 1 + _OUTSIDE]
        trial = low[..., None] * (1 - shares) + high[..., None] * shares
        reached = reaches(trial)
        if reached.any(-1).all():
            break
    ends = []
    for levels, hits, otherwise in ((trial, reached, low), (trial[..., ::-1], reached[..., ::-1], high)):
        first = hits.argmax(-1)[..., None]
        inner, outer = (np.take_along_axis(levels, index, -1)[..., 0] for index in (first, np.maximum(first - 1, 0)))
        ends.append(np.where(hits.any(-1), _last_reached(reaches, inner, outer), otherwise))
    return ends[0], ends[1]
