"""Where bars go along the faces of an area."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import shapely

from ..._base import arguments, core, family
from ..._base.arguments import Array
from ..._base.figures import figure
from ...shapes import Shape
from ..outlines import not_restored, to_shapely
from ..spacing import MOST_BARS, gaps

#: The line of the bars has a corner, and so a bar, where it turns by more than this many degrees.
_CORNER = 20
#: A step of that line is a straight side, and no part of a curve, if it is so many times as long as most.
_STRAIGHT = 5
#: A bar of another group counts as one of the line if it lies within so many covers of it.
_REACH = 1.5
_MITRED: dict[str, Any] = {"join_style": "mitre", "mitre_limit": 10}


class _Line:
    """A closed line through the bars' centres. A station is a distance along it."""

    def __init__(self, ring: Any) -> None:
        self._ring = shapely.remove_repeated_points(ring)
        self._points = shapely.get_coordinates(self._ring)
        steps = np.diff(self._points, axis=0)
        self._lengths, headings = np.hypot(*steps.T), np.degrees(np.arctan2(*steps.T))
        self._turns = (headings - np.roll(headings, 1) + 180) % 360 - 180  # At the start of each step.
        self._stations = np.r_[0, self._lengths.cumsum()]
        self.length = float(self._stations[-1])

    def _rounded_corners(self) -> Iterator[float]:
        """The middle of each curve that joins two straight sides without a kink."""
        straight = np.flatnonzero(self._lengths > _STRAIGHT * np.median(self._lengths)).tolist()
        turns = np.abs(np.r_[self._turns, self._turns])
        for before, after in pairwise([*straight, *(first + len(self._lengths) for first in straight[:1])]):
            if turns[before + 1 : after + 1].max() <= _CORNER < turns[before + 1 : after + 1].sum():
                start, end = self._stations[before + 1], self._stations[after % len(self._lengths)]
                yield (start + (end - start) % self.length / 2) % self.length

    def corners(self, closest: float) -> list[float]:
        """Corners that are closer than `closest`, as at a chamfer, become one."""
        stations = np.sort(np.r_[self._stations[:-1][np.abs(self._turns) > _CORNER], list(self._rounded_corners())])
        if len(stations):  # Start after the widest gap, so that no cluster is split.
            first = (np.diff(np.r_[stations, stations[0] + self.length]).argmax() + 1) % len(stations)
            stations = np.r_[stations[first:], stations[:first] + self.length]
        clusters = np.split(stations, np.flatnonzero(np.diff(stations) >= closest) + 1)
        return [float(cluster.mean() % self.length) for cluster in clusters if len(cluster)]

    def top(self) -> float:
        return float(self._stations[self._points[:-1, 1].argmax()])

    def beside(self, xy: Array, reach: float) -> list[float]:
        """The stations of those points that lie within `reach`."""
        points = shapely.points(xy)
        near = points[shapely.distance(self._ring, points) <= reach]
        return list(shapely.line_locate_point(shapely.LineString(self._ring), near).tolist())

    def at(self, stations: Array) -> Array:
        return np.stack([np.interp(stations % self.length, self._stations, each) for each in self._points.T], -1)


class _Circle(NamedTuple):
    x: float
    y: float
    radius: float

    def at(self, stations: Array) -> Array:
        angles = stations / self.radius
        return np.stack([self.x + self.radius * np.sin(angles), self.y + self.radius * np.cos(angles)], -1)


class _Run(NamedTuple):
    """A stretch that is divided into equal gaps. The bar at its end belongs to the next run."""

    line: _Line | _Circle
    start: float
    length: float
    first: int = 0  #: 1 if the bar at its start is one of another group.


def _rings(area: Any, cover: float, faces: str) -> Any:
    """The lines at the cover from the chosen faces. The other faces need no cover of their own."""
    parts = shapely.get_parts(area)
    if faces == "holes":
        holes = [shapely.Polygon(ring).buffer(cover, **_MITRED) for part in parts for ring in part.interiors]
        return [part.exterior for part in shapely.get_parts(shapely.union_all(holes))]
    if faces == "outer":
        area = shapely.union_all([shapely.Polygon(part.exterior) for part in parts])
    inner = area.buffer(-cover, **_MITRED)
    lost = max(shapely.get_parts(not_restored(area, inner, cover, **_MITRED)), key=shapely.area, default=None)
    if inner.is_empty or (lost is not None and lost.area > 2 * cover**2):
        place = shapely.get_coordinates(shapely.point_on_surface(area if inner.is_empty else lost))[0]
        x, y = (figure(value, cover) for value in place)
        raise ValueError(f"Bars.along: near ({x}, {y}) the outline is too thin for bars {figure(cover)} from each face")
    return shapely.get_rings(shapely.get_parts(inner))


def _runs(line: _Line, others: Array, cover: float, diameter: float) -> Iterator[_Run]:
    reach, corners = _REACH * cover, np.array(line.corners(2 * diameter))
    free = (
        corners[shapely.distance(shapely.points(line.at(corners)), shapely.MultiPoint(others)) > reach]
        if len(others)
        else corners
    )
    stops = sorted([*((at, 0) for at in free.tolist()), *((at, 1) for at in line.beside(others, reach))])
    stops = stops or [(line.top(), 0)]
    for (start, first), (end, _) in pairwise([*stops, (stops[0][0] + line.length, 0)]):
        yield _Run(line, start, end - start, first)


def _all_runs(shapes: Sequence[Shape], others: Array, cover: float, diameter: float, faces: str) -> Iterator[_Run]:
    rings = _rings(to_shapely(shapes[0], shapes[1:]), cover, faces)
    outlines = [core.shape_area(shape._spec) for shape in shapes]
    if len(others) or any(polygons for polygons, _ in outlines):
        for ring in rings:
            yield from _runs(_Line(ring), others, cover, diameter)
        return
    for index, (x, y, radius, _) in enumerate(disc for _, discs in outlines for disc in discs):
        if faces != ("outer" if index else "holes"):
            circle = _Circle(x, y, radius + (cover if index else -cover))
            yield _Run(circle, 0, 2 * math.pi * circle.radius)


def _shared_out(runs: Sequence[_Run], count: int) -> list[int]:
    """The gaps of each run, if each of `count` bars goes where the gaps are widest.

    Of runs with equal gaps, that one is taken which keeps the bars' centroid nearest to the middle.
    """
    counts, least = np.ones(len(runs), int), sum(1 - run.first for run in runs)
    if count < least:
        raise ValueError(f"Bars.along: count must be at least {least}, so that each corner has a bar")
    lengths = np.array([run.length for run in runs])
    middles = np.concatenate([run.line.at(np.array([run.start + run.length / 2])) for run in runs])
    arms, offset = middles - np.average(middles, 0, lengths), np.zeros(2)
    for _ in range(count - least):
        widest = np.flatnonzero(lengths / counts >= (1 - 1e-6) * (lengths / counts).max())
        index = widest[np.hypot(*(offset + arms[widest]).T).argmin()]
        counts[index] += 1
        offset += arms[index]
    return list(counts.tolist())


def _positions(
    shapes: Sequence[Shape],
    avoid: Sequence[Array],
    cover: float,
    diameter: float,
    spacing: float | None,
    count: int | None,
    faces: str,
) -> Array:
    """The bars' centres. `shapes` are the outline and then its holes, and `avoid` the centres of other groups."""
    runs = list(_all_runs(shapes, np.concatenate([np.empty((0, 2)), *avoid]), cover, diameter, faces))
    counts = _shared_out(runs, count) if count and runs else [gaps(run.length, spacing) for run in runs]
    if sum(counts) > MOST_BARS:
        raise ValueError(f"Bars.along: this spacing gives more than the limit of {MOST_BARS:,} bars")
    placed = [
        run.line.at(run.start + run.length * np.arange(run.first, n) / n) for run, n in zip(runs, counts, strict=True)
    ]
    if not sum(map(len, placed)):
        raise ValueError("Bars.along: the faces have no place left for a bar")
    return np.concatenate(placed)


def of_members(given: tuple[Any, ...], faces: str) -> Array:
    """The centres, shape (..., bars, 2), for `given` shapes, other groups, cover, diameter, spacing and count.

    In a family, each distinct member is laid out once. Those with fewer bars are filled up with the core's `no_bar`.
    """

    @cache
    def of_one(shapes: Any, groups: Any, cover: float, diameter: float, spacing: float | None, count: Any) -> Array:
        whole = None if count is None else arguments.count(count, "count", 1, MOST_BARS)
        return _positions(shapes, [group.xy for group in groups], cover, diameter, spacing, whole, faces)

    if not (shape := family.shape_of(given)):
        return of_one.__wrapped__(*given)
    found = []
    for at in np.ndindex(shape):
        try:
            found.append(of_one(*family.pick(given, shape, at)))
        except ValueError as error:
            raise ValueError(f"at index {list(at)}: {error}") from None
    xy = np.full((len(found), max(map(len, found), default=1), 2), core.no_bar)
    for row, own in zip(xy, found, strict=True):
        row[: len(own)] = own
    return xy.reshape(*shape, *xy.shape[1:])
