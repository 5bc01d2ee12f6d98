"""Where curves and surfaces are sampled."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from .._base.arguments import Array, count, floats
from .._model.section import SectionModel

MAX_POINTS = 50_000_000


def explicit(values: int | ArrayLike, name: str) -> Array | None:
    """The values that the user listed, or None where `values` is a count."""
    if type(values) is int or np.ndim(values) == 0:
        return None
    array = floats(values, name)
    if array.ndim != 1:
        raise ValueError(f"{name} must be a count or a list of values; its shape is {array.shape}")
    return array


def check_size(*sizes: int) -> None:
    total = math.prod(map(int, sizes))
    if total > MAX_POINTS:
        raise ValueError(f"{total:,} points are more than the limit of {MAX_POINTS:,}: split the work")


def angle_grid(angles: int | ArrayLike) -> Array:
    listed = explicit(angles, "angles")
    if listed is not None:
        return listed
    steps = count(angles, "angles", 1, 1_000_000)
    return np.arange(steps) * 360.0 / steps


def read_levels(levels: int | ArrayLike, *sizes: int) -> tuple[int, Array | None]:
    """How many levels there are, and their N if they are listed.

    The result will have the product of `sizes` points at each level, and too many points in all are refused.
    """
    listed = explicit(levels, "levels")
    steps = count(levels, "levels", 2, 1_000_000) if listed is None else len(listed)
    check_size(steps, *sizes)
    return steps, listed


def bounded_range(section: SectionModel) -> tuple[Array, Array]:
    """The `axial_range`, over which a count of levels is to be spread."""
    low, high = map(np.asarray, section.axial_range)
    if -math.inf in low:
        raise ValueError(
            "the section's tensile strength is unbounded, because a law keeps rising without a strain limit: "
            "give it an eps_u, or list the levels of N"
        )
    return low, high


def level_grid(section: SectionModel, levels: int | ArrayLike) -> Array:
    """The levels of N: those listed, or a count of them spread evenly over the axial range."""
    steps, listed = read_levels(levels, *section._shape)
    return np.linspace(*bounded_range(section), steps, axis=-1) if listed is None else listed
