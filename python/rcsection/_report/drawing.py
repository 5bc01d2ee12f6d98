"""The section as a report draws it: with its dimensions and numbered bars, and in its governing state."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from .._base import core
from .._base.arguments import Array
from .._base.figures import figure
from .._model.describe import TURN, bounds, region_rings
from .._model.faces import nearest_faces
from .._model.parts import Bars, Region, SmearedLine, SmearedRing
from .._plots.axes import BLUE, GREY, RED
from .._plots.sections import FILLS, STEEL_FILL, smeared_points
from .canvas import GREEN, Canvas, Picture, path_of

if TYPE_CHECKING:
    from .._results.state import State
    from .._section import Section

#: In pixels: the page's half and whole width, the tallest drawing, and the room for dimensions on each side.
_HALF, _WHOLE, _TALLEST, _MARGIN = 420, 800, 860, 60
#: A section with more bars than this is drawn as large as the page allows.
_MANY_BARS = 24
#: With more corners than this the sides are too short to label, and with more bars the numbers would not fit.
_MOST_SIDES, _MOST_NUMBERED = 24, 1000
_COMPRESSED = "#f0c27b"


def _short(length: float) -> str:
    return figure(float(f"{length:.5g}"))


class Drawing:
    def __init__(self, section: Section) -> None:
        self._section, self._rings = section, region_rings(section)
        groups = [part for part in section.parts if isinstance(part, Bars)]
        xy = np.concatenate([np.empty((0, 2)), *(bars.xy for bars in groups)])
        corners = np.r_[bounds(section), xy, [section.reference]]
        self._low, self._high = corners.min(0), corners.max(0)
        size, many = self._high - self._low, len(xy) > _MANY_BARS
        width = _WHOLE if many and size[0] > 0.6 * size[1] else _HALF
        self._scale = min((np.array([width, _TALLEST if many else _HALF]) - 2 * _MARGIN) / size)
        self._size = np.array([width, size[1] * self._scale + 2 * _MARGIN])
        self._xy, self._bars = xy, self._at(xy)
        areas = np.concatenate([[], *(bars.areas for bars in groups)])
        self._radii = np.maximum(np.sqrt(areas / np.pi) * self._scale, 1.6)

    def _at(self, xy: Any) -> Array:
        return np.asarray(self._size / 2 + (xy - (self._low + self._high) / 2) * self._scale * np.array([1, -1]))

    def _outline(self, canvas: Canvas, overlay: Array | None = None) -> None:
        """`overlay` is a polygon, in pixels, whose part of each region is shaded."""
        regions = [part for part in self._section.parts if isinstance(part, Region)]
        laws = list(dict.fromkeys(region.law for region in regions))
        for index, (region, rings) in enumerate(zip(regions, self._rings, strict=True)):
            concrete, path = (
                region.law._facts.is_concrete,
                path_of(self._at(ring[:: 6 if len(ring) == len(TURN) else 1]) for ring in rings),
            )
            fill = FILLS[laws.index(region.law) % len(FILLS)] if concrete else STEEL_FILL
            canvas.add(f'<path d="{path}" fill="{fill}" stroke="#222"/>')
            if overlay is not None and concrete:
                canvas.add(f'<clipPath id="r{index}"><path d="{path_of([overlay])}"/></clipPath>')
                canvas.add(f'<path d="{path}" fill="{_COMPRESSED}" stroke="#222" clip-path="url(#r{index})"/>')
        for part in self._section.parts:
            if isinstance(part, SmearedLine | SmearedRing):
                canvas.line(self._at(smeared_points(part)), "#222", 3)
        canvas.reserve(self._bars, self._radii[:, None])

    def _dimensions(self, canvas: Canvas) -> None:
        low, high = bounds(self._section)
        (left, bottom), (right, top) = self._at(np.array([low, high]))
        beside, below = self._at(self._low)[0] - 42, self._at(self._low)[1] + 42
        canvas.arrow(np.array([left, below]), np.array([right, below]), GREY, both=True)
        canvas.text(((left + right) / 2, below + 10), _short(high[0] - low[0]))
        canvas.arrow(np.array([beside, bottom]), np.array([beside, top]), GREY, both=True)
        canvas.text((beside - 9, (top + bottom) / 2), _short(high[1] - low[1]), turn=-90)
        centroid = np.array(self._section.gross_properties().centroid)
        outlines = [
            np.add(each, centroid) for polygons, _ in core.region_areas(self._section._spec) for each in polygons
        ]
        for corners in outlines if sum(map(len, outlines)) <= _MOST_SIDES else ():
            for start, end in zip(corners, np.roll(corners, -1, axis=0), strict=True):
                along, length = end - start, float(np.hypot(*(end - start)))
                if (np.isclose(np.abs(along), high - low) & np.isclose(high - low, length)).any():
                    continue  # It is an overall dimension.
                turn = (90 - np.degrees(np.arctan2(along[1], along[0]))) % 180 - 90
                canvas.text(self._at(start + 0.4 * along) + 29 * along[::-1] / length, _short(length), GREY, 10, turn)

    def _numbers(self, canvas: Canvas) -> None:
        """Where bars are many, their numbers stand outside the nearest face, in one or two rows."""
        if len(self._bars) <= _MANY_BARS:
            for number, (at, radius) in enumerate(zip(self._bars, self._radii, strict=True), 1):
                canvas.label(at, str(number), radius + 1, size=11)
        elif len(self._bars) <= _MOST_NUMBERED:
            faces = self._at(nearest_faces(self._section, self._xy))
            for number, (at, face) in enumerate(zip(self._bars, faces, strict=True), 1):
                outwards = (face - at) / max(float(np.hypot(*(face - at))), 1e-9)
                canvas.label(face, str(number), 1, size=8, ways=np.array([outwards, 2.7 * outwards]))

    def _axes(self, canvas: Canvas, local: Mapping[str, tuple[float, float]]) -> None:
        origin = self._at(np.array(self._section.reference))
        arrows = [(name, way, 62, GREEN) for name, way in local.items()]
        for _, way, length, colour in [*arrows, ("x", (1, 0), 30, BLUE), ("y", (0, 1), 30, BLUE)]:
            along = np.multiply(way, (1, -1))
            canvas.arrow(origin, origin + length * along, colour)
            canvas.reserve(origin + np.linspace(0, length, 12)[:, None] * along, 3)
        for name, way, length, colour in [*arrows, ("x", (1, 0), 26, BLUE), ("y", (0, 1), 26, BLUE)]:
            tip = origin + length * np.multiply(way, (1, -1))
            canvas.label(tip, f"local {name}" if colour == GREEN and name.isalpha() else name, 4, colour, 13)
        canvas.dots(origin, 2.5, BLUE, hollow=True)

    def dimensioned(self, local_axes: Mapping[str, tuple[float, float]]) -> Picture:
        canvas = Canvas(*self._size)
        self._outline(canvas)
        canvas.dots(self._bars, self._radii, "#222")
        self._dimensions(canvas)
        self._axes(canvas, local_axes)
        self._numbers(canvas)
        return canvas.picture()

    def in_state(self, state: State, resultants: Array) -> Picture:
        """`resultants` are the points, from the reference point, at which the concrete's forces act."""
        canvas, (e0, kx, ky) = Canvas(*self._size), state.strain
        reference, reach = np.array(self._section.reference), 4 * float(np.hypot(*self._size)) / self._scale
        curvature = float(np.hypot(kx, ky))
        up = np.array([ky, kx]) / curvature if curvature else np.array([0.0, 1.0])
        distance = np.clip(-e0 / curvature, -reach / 2, reach / 2) if curvature else np.copysign(reach / 2, -e0)
        axis = reference + distance * up + reach * np.array([[up[1], -up[0]], [-up[1], up[0]]])
        self._outline(canvas, self._at(np.r_[axis, axis[::-1] + reach * up]))
        canvas.line(self._at(axis), RED, 1.3, dashed=True)
        stress = state.bar_stress
        for chosen, colour in (stress >= 0, RED), (stress < 0, BLUE):
            canvas.dots(self._bars[chosen], self._radii[chosen], colour)
        for at in self._at(reference + resultants[np.isfinite(resultants).all(-1)]):
            canvas.line(at + np.array([[-5, -5], [5, 5], [np.nan, 0], [-5, 5], [5, -5]]), "#222", 2)
            canvas.label(at, "C", 6, size=13)
        self._axes(canvas, {})
        return canvas.picture()
