"""One entity of a drawing as a chain of points, or as a circle."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import shapely

from ..._base.arguments import Array
from ..._base.figures import figure
from ..._base.optional import require

#: An arc gets a corner at least every so many degrees.
_ARC_STEP = 3
#: A spline or an ellipse is followed to this share of its own size.
_CURVE_TOLERANCE = 2e-5
#: Sizes that differ by less than this share are equal.
_SAME = 1e-6
CURVES = {"LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE"}
#: These may be outlines too, so they cannot be passed over as text and dimensions are.
UNREAD = {"REGION", "MLINE", "3DFACE", "3DSOLID", "MESH", "BODY", "TRACE", "HELIX", "ACAD_PROXY_ENTITY"}
HATCH = "HATCH"
#: The kinds of a piece that may be meant as a bar, but has no one size.
STRETCHED, TAPERED = "circle that its block stretches", "ring whose width varies"


def _arc_points(start: float, sweep: float) -> Array:
    """On the unit circle. The ends lie on the arc, and the corners between just outside, which keeps its area."""
    steps = max(math.ceil(sweep / _ARC_STEP - 1e-6), 2)
    angles, step = np.radians(np.linspace(start, start + sweep, steps + 1)), math.radians(sweep / steps)
    points, wanted = np.c_[np.cos(angles), np.sin(angles)], steps * step / math.sin(step) if step else steps
    points[1:-1] *= wanted / (1 + math.sqrt(1 + (steps - 2) * wanted))
    return np.asarray(points)


_CIRCLE = _arc_points(0, 360)[[*range(360 // _ARC_STEP), 0]]


class Piece(NamedTuple):
    """It is closed if its last point is its first. A whole circle has only its centre, and so has each hatched area."""

    kind: str
    points: Array
    diameter: float = 0.0  #: Of a whole circle, to the middle of its line.
    width: float = 0.0  #: Of that line.

    @property
    def outline(self) -> Array:
        return self.points + self.diameter / 2 * _CIRCLE if self.diameter else self.points

    def placed(self, matrix: Array) -> Piece:
        """Moved by a block's matrix."""
        flat, shift = matrix[:2, :2], matrix[3, :2]
        if max(np.abs(matrix[:2, 2]).max(), np.abs(matrix[2, :2]).max()) > _SAME * np.abs(matrix[:3, :3]).max():
            raise ValueError("its block does not lie in the xy plane")
        (a, b), (c, d) = flat.tolist()
        scale = math.hypot(a, b)
        if self.diameter and max(abs(a * c + b * d), abs(c * c + d * d - scale * scale)) >= _SAME * scale * scale:
            return Piece(STRETCHED, self.outline @ flat + shift)
        return Piece(self.kind, self.points @ flat + shift, scale * self.diameter, scale * self.width)


def where(point: Any) -> str:
    return f"({figure(point[0])}, {figure(point[1])})"


@contextmanager
def as_bad_input(what: str) -> Iterator[None]:
    """ezdxf raises errors of nearly every type on a damaged file."""
    try:
        with np.errstate(all="ignore"):
            yield
    except (ValueError, OSError) as error:
        if getattr(error, "errno", None):
            raise
        raise ValueError(f"{what}: {error}") from None
    except Exception as error:
        raise ValueError(f"{what}: {type(error).__name__}: {error}") from None


def _flat(points: Iterable[Any]) -> Array:
    return np.array([(point[0], point[1]) for point in points], float).reshape(-1, 2)


def _centre(entity: Any) -> Array:
    if abs(entity.dxf.extrusion.normalize().z) < 1 - 1e-9:
        raise ValueError("it does not lie in the xy plane")
    return _flat([entity.dxf.center if entity.dxftype() == "ELLIPSE" else entity.ocs().to_wcs(entity.dxf.center)])


def _arc(entity: Any) -> Piece:
    kind, dxf, ocs = entity.dxftype(), entity.dxf, entity.ocs()
    sweep = (dxf.end_angle - dxf.start_angle) % 360 if kind == "ARC" else 0
    if kind == "CIRCLE" or (not sweep and dxf.end_angle != dxf.start_angle):
        return Piece(kind, _centre(entity), 2 * abs(dxf.radius))
    return Piece(
        kind, _centre(entity) + abs(dxf.radius) * _arc_points(dxf.start_angle, sweep) @ _flat([ocs.ux, ocs.uy])
    )


def _smooth(points: Array) -> Array:
    if not np.isfinite(points).all():
        return points
    return np.asarray(shapely.LineString(points).simplify(_CURVE_TOLERANCE * np.ptp(points, axis=0).max()).coords)


def _spline(entity: Any) -> Array:
    if len(entity.fit_points) > 500 or len(entity.control_points) > 2000 or entity.dxf.degree > 11:
        raise ValueError("it has more than the limit of 500 fit points, 2,000 control points or degree 11")
    curve = entity.construction_tool()
    knots = sorted(set(curve.knots()[curve.degree : curve.count + 1]))
    steps = max(64, 512 // len(knots))
    samples = [t for a, b in pairwise(knots) for t in np.linspace(a, b, steps, endpoint=False).tolist()]
    return _smooth(_flat(curve.points([*samples, knots[-1]])))


def _ellipse(entity: Any) -> Piece:
    if abs(entity.dxf.ratio - 1) < _SAME and abs(entity.construction_tool().param_span - math.tau) < _SAME:
        return Piece("ELLIPSE", _centre(entity), 2 * entity.dxf.major_axis.magnitude)
    return Piece("ELLIPSE", _smooth(_flat(entity.vertices(entity.params(1025)))))


def _widths(entity: Any) -> Array:
    """At both ends of each arc of a polyline. Those of its vertices take the place of its own."""
    if entity.dxftype() == "LWPOLYLINE":
        rows, own = np.array(entity.get_points("seb")), [entity.dxf.const_width] * 2
    else:
        rows = np.array([(each.dxf.start_width, each.dxf.end_width, each.dxf.bulge) for each in entity.vertices])
        own = [entity.dxf.default_start_width, entity.dxf.default_end_width]
    rows = rows if entity.is_closed else rows[:-1]
    widths = rows[rows[:, 2] != 0, :2]
    if entity.dxftype() == "LWPOLYLINE" and widths.any():
        return np.asarray(np.abs(widths))
    return np.abs(np.where(widths.any(-1, keepdims=True), widths, own))


def _polyline(entity: Any) -> Piece:
    kind = entity.dxftype()
    if kind == "POLYLINE" and not (entity.is_2d_polyline or entity.is_3d_polyline):
        raise ValueError("a mesh cannot be read: draw its outline")
    if len(entity) > 10_001:
        raise ValueError("it has more than the limit of 10,000 vertices")
    if kind == "POLYLINE" and entity.dxf.flags & entity.SPLINE_FIT_VERTICES_ADDED:  # Its frame is no part of the curve.
        entity = entity.copy()
        entity.vertices[:] = [vertex for vertex in entity.vertices if not vertex.dxf.flags & 16]
    chain, circles = [_flat(entity.vertices_in_wcs() if kind == "LWPOLYLINE" else entity.points_in_wcs())[:1]], []
    for segment in entity.virtual_entities():
        points, end = piece_of(segment).outline, chain[-1][-1]
        # An arc always runs anticlockwise, whichever way the polyline does.
        chain.append(points[1:] if math.dist(points[0], end) <= math.dist(points[-1], end) else points[-2::-1])
        if segment.dxftype() == "ARC":
            circles.append([*_centre(segment)[0], 2 * abs(segment.dxf.radius)])
        elif np.ptp(points, axis=0).max() > 1e-9:
            circles.append([math.nan] * 3)
    points = np.concatenate(chain)
    if entity.is_closed and len(points):
        points[-1] = points[0]
    if circles and max(np.ptp(circles, axis=0).max(), math.dist(points[0], points[-1])) < 1e-4 * circles[0][2]:
        widths = _widths(entity)
        if np.ptp(widths) > _SAME * widths.max():
            return Piece(TAPERED, points)
        return Piece(kind, _flat(circles[:1]), circles[0][2], float(widths.max()))
    return Piece(kind, points)


def piece_of(entity: Any) -> Piece:
    kind = entity.dxftype()
    if kind in UNREAD:
        raise ValueError("this kind of entity cannot be read: explode it, or move it to another layer")
    if kind == HATCH:
        paths = require("ezdxf.path", "dxf").from_hatch(entity)
        return Piece(kind, _flat(path.bbox().center for path in paths if len(path)))
    if kind == "LINE":
        return Piece(kind, _flat([entity.dxf.start, entity.dxf.end]))
    if kind == "SPLINE":
        return Piece(kind, _spline(entity))
    return _arc(entity) if kind in ("ARC", "CIRCLE") else _ellipse(entity) if kind == "ELLIPSE" else _polyline(entity)
