"""Between shapes and shapely, which cuts and offsets them. It is imported only when that is needed."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from .._base import core, family
from ..shapes import Circle, Rectangle, Shape

#: Shapely has no circles, so each becomes a polygon of this many sides and of the same area.
_SIDES = 360
_ANGLES = np.linspace(0, 2 * np.pi, _SIDES, endpoint=False)
_UNIT_CIRCLE = np.c_[np.sin(_ANGLES), np.cos(_ANGLES)] * math.sqrt(_ANGLES[1] / math.sin(_ANGLES[1]))


def to_shapely(shape: Shape, holes: Sequence[Shape] = ()) -> Any:
    polygons, discs = core.shape_area(shape._spec)
    whole = shapely.Polygon()
    for ring in (*polygons, *((x, y) + radius * _UNIT_CIRCLE for x, y, radius, _ in discs)):
        whole = whole.symmetric_difference(shapely.Polygon(ring))
    for hole in holes:
        whole = whole.difference(to_shapely(hole))
    return whole


def not_restored(whole: Any, pared: Any, depth: float, **corners: Any) -> Any:
    """What is missing from `whole` when `pared` is grown by `depth` again."""
    grown = pared.buffer(depth, **corners)
    # Where a mitre reaches another part, GEOS can return rings that cross. A buffer of zero mends them.
    return whole.difference(grown if grown.is_valid else grown.buffer(0))


def _thinnest(whole: Any) -> float:
    """The most that can be pared from all sides and put back, but for nibs that are a hundredth of the area."""
    low, high = 0.0, 2 * whole.area**0.5
    for _ in range(30):
        middle = (low + high) / 2
        lost = not_restored(whole, whole.buffer(-middle / 2, join_style="mitre"), middle / 2, join_style="mitre")
        low, high = (middle, high) if lost.area < 0.01 * whole.area else (low, middle)
    return low


def least_thickness(parts: Sequence[Any]) -> Any:
    """The least width of a convex section. For any other, the thickness of its thinnest leg or wall."""
    regions = [part for part in parts if hasattr(part, "holes")]
    if len(regions) == 1 and not regions[0].holes and isinstance(shape := regions[0].shape, Rectangle | Circle):
        return shape.diameter if isinstance(shape, Circle) else np.minimum(shape.width, shape.height)
    if any(family.shape_of(shape) for region in regions for shape in (region.shape, *region.holes)):
        raise ValueError("the code needs the least thickness, which a family has only for one rectangle or circle")
    whole = shapely.union_all([to_shapely(region.shape, region.holes) for region in regions])
    if whole.area < (1 - 1e-6) * whole.convex_hull.area:
        return _thinnest(whole)
    corners = shapely.get_coordinates(whole.convex_hull)
    sides = np.diff(corners, axis=0)
    return float(np.ptp(corners @ (sides[:, ::-1] * (1, -1) / np.hypot(*sides.T)[:, None]).T, axis=0).min())
