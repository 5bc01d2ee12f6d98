"""The fibres of a mesh of triangles. The core calls `fibres_of` for each material of a section."""

from __future__ import annotations

import math
from functools import lru_cache, reduce
from typing import Any

import numpy as np
import shapely
from numpy.polynomial import legendre

from .._base.arguments import Array

#: The size of the triangles is corrected so often, to come nearer to the count.
_ROUNDS = 4
#: Within this share of the count is near enough.
_NEAR = 0.05


def _triangles(area: Any, side: float) -> Array:
    """Shape (triangles, 3, 2). Level strips are cut into tiles, whose edges get corners `side` apart at most."""
    left, bottom, right, top = area.bounds
    ys = np.linspace(bottom, top, max(round((top - bottom) / (side * math.sqrt(3) / 2)), 1) + 1)
    # GEOS takes a time that grows with the square of a polygon's corners, so a tile is at most 16 sides long.
    xs = np.linspace(left, right, math.ceil((right - left) / (16 * side)) + 1)
    strips = shapely.intersection(area, shapely.box(left, ys[:-1], right, ys[1:]))
    tiles = shapely.get_parts(shapely.intersection(strips[:, None], shapely.box(xs[:-1], bottom, xs[1:], top)).ravel())
    tiles = shapely.segmentize(tiles[shapely.area(tiles) > 1e-12 * side**2], side)
    corners = shapely.get_coordinates(shapely.constrained_delaunay_triangles(tiles))
    return np.asarray(corners.reshape(-1, 4, 2)[:, :3])


def _rule(order: int) -> tuple[Array, Array]:
    """Stroud's conical product: each point's weights on the three corners, and its share of the area."""
    along, along_weights = legendre.leggauss(order)
    # Gauss-Jacobi for the weight 1 + u: the points of Radau's rule, less that at -1.
    up = np.sort(legendre.legroots([0] * order + [1, 1]).real)[1:]
    up_weights = (1 - up**2) / legendre.legval(up, [0] * order + [1]) ** 2
    u, v = (each.ravel() for each in np.meshgrid((1 + up) / 2, (1 + along) / 2))
    weights = np.outer(along_weights, up_weights).ravel()
    return np.c_[1 - u, u * v, u * (1 - v)], weights / weights.sum()


@lru_cache(8)
def fibres_of(rings: tuple[bytes, ...], count: float, order: int) -> Array:
    """Rows of x, y and area, for about `count` triangles over what an odd number of the `rings` enclose."""
    outlines = (shapely.make_valid(shapely.Polygon(np.frombuffer(ring).reshape(-1, 2))) for ring in rings)
    area = reduce(shapely.symmetric_difference, outlines)
    side, tried = math.sqrt(4 / math.sqrt(3) * area.area / count), []
    for _ in range(_ROUNDS):
        tried.append(_triangles(area, side))
        if abs(len(tried[-1]) / count - 1) < _NEAR:
            break
        side *= math.sqrt(len(tried[-1]) / count)
    corners, (places, shares) = min(tried, key=lambda each: abs(len(each) - count)), _rule(order)
    areas = np.abs(np.linalg.det(corners[:, 1:] - corners[:, :1])) / 2
    rows = np.c_[(places @ corners).reshape(-1, 2), np.outer(areas, shares).ravel()]
    return np.asarray(rows[rows[:, 2] > 1e-12 * side**2])
