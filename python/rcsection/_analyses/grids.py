"""Where curves and surfaces are sampled."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from .._base.arguments import Array, count, floats
from .._model.fibres import Method
from .._model.section import SectionModel

MAX_POINTS = 50_000_000


def check_size(*sizes: int) -> None:
    total = math.prod(map(int, sizes))
    if total > MAX_POINTS:
        raise ValueError(f"{total:,} points are more than the limit of {MAX_POINTS:,}: split the work")


def steps_of(given: int | ArrayLike, name: str, least: int, *sizes: int) -> tuple[int, Array | None]:
    """How many levels or angles there are, and their values if they are listed.

    The result will have the product of `sizes` points at each, and too many points in all are refused.
    """
    listed = None if type(given) is int or np.ndim(given) == 0 else floats(given, name)
    if listed is not None and listed.ndim != 1:
        raise ValueError(f"{name} must be a count or a list of values; its shape is {listed.shape}")
    steps = count(given, name, least, 1_000_000) if listed is None else len(listed)
    check_size(steps, *sizes)
    return steps, listed


def level_grid(section: SectionModel, levels: int | ArrayLike, method: Method) -> Array:
    """The levels of N: those listed, or a count of them spread evenly over the axial range."""
    steps, listed = steps_of(levels, "levels", 2, *section._shape)
    return np.asarray(section._run("levels", method=method, points=steps)) if listed is None else listed
