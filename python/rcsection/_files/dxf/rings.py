"""Joining loose pieces into closed outlines, and finding which of those are holes."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import shapely

from ..._base.arguments import Array
from ..._base.optional import require
from ...shapes import Circle, Polygon, Shape
from .pieces import Piece, as_bad_input, where

MAX_OUTLINES = 1000
#: Ends are joined across a gap of up to this share of the layer's size.
_GAP = 1e-5
#: An outline is inside another if all but this share of it is.
_INSIDE = 1e-4
#: So many lines may end at one place, if most are drawn twice or more.
_MOST_MEETING = 32


class Ring(NamedTuple):
    layer: str
    polygon: Any
    circle: Piece | None = None

    def holds(self, other: Ring) -> bool:
        return bool(self.polygon.intersection(other.polygon).area >= (1 - _INSIDE) * other.polygon.area)

    def shape(self, scale: float) -> Shape:
        if self.circle:
            return Circle(scale * self.circle.diameter, tuple((scale * self.circle.points[0]).tolist()))
        return Polygon(scale * shapely.get_coordinates(self.polygon)[:-1])


def _crowded(place: Any) -> ValueError:
    return ValueError(
        f"three or more lines meet at {where(place)}, so the outline is unclear: delete the stray one, or draw each "
        "area as a closed polyline"
    )


def _distinct(miner: Any, chains: list[Array], gap: float) -> list[Any]:
    """The chains as ezdxf's edges. One that is drawn twice counts once; or not at all, if it is a keyhole's slit."""
    edges = [miner.make_edge(points[0], points[-1], payload=shapely.LineString(points)) for points in chains]
    deposit, kept, twice = miner.Deposit(edges, gap_tol=gap), {}, set[int]()
    for edge in edges:
        if len(others := deposit.edges_linked_to(edge.start)) > _MOST_MEETING:
            raise _crowded(edge.start)
        twins = [e for e in others if e.id in kept and e.payload.hausdorff_distance(edge.payload) <= 2 * gap]
        twice.update(twin.id for twin in twins)
        if not twins:
            kept[edge.id] = edge

    def is_slit(edge: Any) -> bool:
        return all(sum(e.id in kept for e in deposit.edges_linked_to(end)) == 3 for end in (edge.start, edge.end))

    return [edge for edge in kept.values() if not (edge.id in twice and is_slit(edge))]


def _loops(chains: list[Array], gap: float) -> Iterator[Array]:
    """The closed chains that open ones make."""
    miner = require("ezdxf.edgeminer", "dxf")
    edges = _distinct(miner, chains, gap)
    deposit = miner.Deposit(edges, gap_tol=gap)
    degrees = [(end, len(deposit.edges_linked_to(end))) for edge in edges for end in (edge.start, edge.end)]
    for end, degree in degrees:
        if degree > 2:
            raise _crowded(end)
    if loose := [end for end, degree in degrees if degree < 2]:
        nearest = min(loose[1:], key=loose[0].distance, default=loose[0])
        raise ValueError(
            f"the outline is open at {where(loose[0])}; the nearest other loose end is at {where(nearest)}"
        )
    done = set[int]()
    for edge in (edge for edge in edges if edge.id not in done):
        loop = miner.find_simple_chain(deposit, edge)
        done.update(each.id for each in loop)
        yield np.concatenate([np.array(each.payload.coords)[:: -1 if each.is_reverse else 1][:-1] for each in loop])


def _rings(layer: str, points: Array, gap: float) -> list[Ring]:
    """One; or more for a keyhole, which reaches its holes through slits of no width."""
    apart = np.hypot(*(points - np.roll(points, 1, axis=0)).T) > 1e-3 * gap
    polygon = shapely.Polygon(points[apart]) if np.count_nonzero(apart) >= 3 else None
    if polygon is not None and polygon.is_valid:
        return [Ring(layer, polygon)]
    parts = shapely.get_parts(shapely.get_parts(shapely.make_valid(polygon)))
    areas = [part for part in parts if part.area]
    if len(areas) != 1 or not areas[0].interiors:
        cause = shapely.is_valid_reason(polygon) if polygon else "it has no area"
        raise ValueError(f"the outline through {where(points[0])} is not a simple one: {cause}")
    return [Ring(layer, shapely.Polygon(ring)) for ring in shapely.get_rings(areas[0])]


def _require_few(count: int) -> None:
    if count > MAX_OUTLINES:
        raise ValueError(f"there are more than the limit of {MAX_OUTLINES:,} outlines")


def closed(layer: str, pieces: list[Piece]) -> list[Ring]:
    """The outlines that a layer's pieces make."""
    with as_bad_input(f"layer {layer!r}"):
        _require_few(sum(piece.diameter > 0 for piece in pieces))
        points = np.concatenate([np.empty((0, 2)), *(piece.outline for piece in pieces)])
        gap = _GAP * np.ptp(points, axis=0).max() if len(points) else 0
        if gap < 1e-20:
            raise ValueError("it has no outline")
        found, loose = [], []
        for piece in (piece for piece in pieces if np.ptp(piece.outline, axis=0).max() > gap):
            if piece.diameter:
                found.append(Ring(layer, shapely.Polygon(piece.outline), piece))
            elif math.dist(piece.points[0], piece.points[-1]) <= gap:
                found += _rings(layer, piece.points[:-1], gap)
            else:
                loose.append(piece.points)
        return found + [ring for loop in (_loops(loose, gap) if loose else ()) for ring in _rings(layer, loop, gap)]


def nested(rings: list[Ring]) -> list[tuple[Ring, list[Ring]]]:
    """Each solid outline with its holes. What lies in a hole is solid again, and what is drawn twice counts once."""
    _require_few(len(rings))
    rings = sorted(rings, key=lambda ring: -ring.polygon.area)
    tree = shapely.STRtree([ring.polygon for ring in rings])
    holes: dict[int, list[Ring]] = {}  # By the index of each solid outline.
    kept: set[int] = set()
    for index, ring in enumerate(rings):
        area, parent = ring.polygon.area, None
        for larger in sorted(kept.intersection(tree.query(ring.polygon).tolist()), reverse=True):
            shared = rings[larger].polygon.intersection(ring.polygon)
            if shared.area >= (1 - _INSIDE) * area:
                parent = larger
                break
            if shared.area > _INSIDE * area:
                place = where(shapely.get_coordinates(shared.representative_point())[0])
                raise ValueError(f"layer {ring.layer!r}: two outlines cross, and both hold the point {place}")
        if parent is not None and area >= (1 - _INSIDE) * rings[parent].polygon.area:
            continue
        kept.add(index)
        if parent in holes:
            holes[parent].append(ring)
        else:
            holes[index] = []
    return [(rings[index], cut) for index, cut in holes.items()]


def apart(rings: list[Ring]) -> list[Array]:
    """A point in each group of outlines that touches no other; nothing if they all hang together."""
    polygons = [ring.polygon for ring in rings]
    if len(polygons) < 2:
        return []
    gap = _GAP * np.ptp(shapely.get_coordinates(polygons), axis=0).max()
    groups = shapely.get_parts(shapely.union_all(shapely.buffer(polygons, gap, join_style="bevel")))
    return list(shapely.get_coordinates(shapely.point_on_surface(groups))) if len(groups) > 1 else []
