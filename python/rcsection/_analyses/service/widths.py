"""The crack width of EN 1992-1-1:2004, 7.3.4, for any shape. docs/service.md states the rule for the effective area.

Depths are measured across the neutral axis, from the most stretched fibre. Tensile strains are positive here.
"""

from __future__ import annotations

from itertools import compress
from typing import Any, NamedTuple, cast

import numpy as np

from ..._base import core
from ..._base.arguments import Array
from ..._base.names import Flags
from ..._model.parts import Bars, Region
from ..._model.section import SectionModel
from ..._results import stresses
from ..._results.breakdown import forces_alone
from ...laws import StressBlock
from .materials import Material, are_tendons

#: Under tension throughout, the strain counts as uniform from this ratio of its least to its greatest.
_NEARLY_UNIFORM = 0.9
#: The ends of a wall are no faces in that case: only directions whose depth is within this factor of the least count.
_THIN = 3
#: Bars at other faces may lie between neighbours, as seen across the neutral axis. So a gap is the shortest link over
#: it, among links that pass up to so many bars.
_NEIGHBOURS = 6


class Factors(NamedTuple):
    kt: float
    k1: float
    k3: float
    k4: float


class _Face(NamedTuple):
    """A face of the concrete under some strain planes. The last three have a column for each bar."""

    ways: Array  #: The unit vector (x, y) along which the face lies farthest.
    level: Array  #: How far that is from the reference point.
    most: Array  #: The concrete's greatest strain.
    least: Array
    stretched: Array  #: h - x, the depth in tension.
    depths: Array
    strains: Array
    outer: Flags  #: The stretched bars that are nearest to the face, within a diameter.

    @property
    def deepest(self) -> Array:
        """The limit on the effective area's depth."""
        return np.asarray(self.stretched / np.where(self.least < 0, 3, 2))


def _mean(values: Array, chosen: Flags, weights: Any = 1.0) -> Array:
    return np.asarray(np.sum(values * weights * chosen, -1) / np.sum(weights * chosen, -1))


def _greatest(values: Array, chosen: Flags) -> Array:
    return np.asarray(np.where(chosen, values, -np.inf).max(-1, initial=-np.inf))


def worse_of(a: dict[str, Array], b: dict[str, Array]) -> dict[str, Array]:
    """For each case, the columns of the table that has the wider crack."""
    wider = b["crack_width"] > a["crack_width"]
    return {name: np.where(wider.reshape(-1, *[1] * (a[name].ndim - 1)), b[name], a[name]) for name in a}


class Concrete:
    """The regions of one law and initial strain, with the bonded bars in them that are not prestressed."""

    def __init__(self, section: SectionModel, materials: list[Material], index: int) -> None:
        """`index` is that of one of the regions among the section's parts."""
        from ..._model.faces import clear_covers  # Shapely is slow to import.

        self._section, self._material = section, materials[index]
        self._region = cast(Region, section.parts[index])
        regions = [part for part in section.parts if isinstance(part, Region)]
        gross = section.gross_properties()
        kind = self._region.law, self._region.initial_strain
        self._own = [(region.law, region.initial_strain) == kind for region in regions]
        outlines = list(compress(core.region_outlines(section._spec), self._own))
        self._outline = np.concatenate(outlines) + np.r_[np.subtract(gross.centroid, section.reference), 0]
        groups = [(part, each) for part, each in zip(section.parts, materials, strict=True) if isinstance(part, Bars)]
        rows = [
            np.c_[part.xy, part.areas, 0 * part.areas + each.modulus][~are_tendons(part)]
            for part, each in groups
            if not part.external
        ]
        bars = np.concatenate([np.empty((0, 4)), *rows])
        bars = bars[self._holds(bars[:, :2])]
        self._xy, self._areas, self._moduli = bars[:, :2] - section.reference, bars[:, 2], bars[:, 3]
        self._diameters = np.sqrt(4 / np.pi * self._areas)
        self._covers = np.nan_to_num(clear_covers(section, bars[:, :2], self._diameters))
        self._bare = self._bare_corners()
        angle = np.radians(gross.principal[2]) + np.pi / 2 * np.arange(4)
        ways = np.c_[np.cos(angle), np.sin(angle)]
        depths = np.add(self._reach(ways), self._reach(-ways))
        self._faces = ways[depths <= _THIN * depths.min()]

    def _bare_corners(self) -> Array:
        """For each corner of the outline, twice the distance along a face to the nearest bar."""
        squares = np.square(self._outline[:, None, :2] - self._xy).sum(-1) - (self._covers + self._diameters / 2) ** 2
        nearest = np.maximum(squares, 0).min(-1, initial=np.inf)
        return np.asarray(np.where((self._outline[:, 2] == 0) & np.isfinite(nearest), 2 * np.sqrt(nearest), 0))

    def _holds(self, xy: Array) -> Flags:
        return np.asarray(np.array([*self._own, False])[core.regions_at(self._section._spec, xy)])

    def _reach(self, ways: Array) -> Array:
        return np.asarray((ways @ self._outline[:, :2].T + self._outline[:, 2]).max(-1))

    def _spacing(self, ways: Array, depths: Array, chosen: Flags, breadth: Array) -> Array:
        """The greatest distance between neighbours with concrete between them, or the mean breadth for each bar.

        A bar that lies behind another does not count.
        """
        if not len(self._xy):
            return breadth
        across = np.where(chosen, ways[:, ::-1] * (1, -1) @ self._xy.T, np.inf)
        order = np.argsort(across, -1)
        across, depths = (np.take_along_axis(each, order, -1) for each in (across, depths))
        leads = (np.diff(across, prepend=-np.inf) > self._diameters[order] / 2) & np.isfinite(across)
        xy = self._xy[np.take_along_axis(order, np.lexsort((depths, leads.cumsum(-1) + np.isinf(across))), -1)]
        cases, places = np.nonzero(leads)
        points, gaps = xy[cases, places], np.full(len(cases), np.nan)
        for skip in range(1, _NEIGHBOURS + 1):
            rows = np.flatnonzero(cases[skip:] == cases[:-skip])
            first, second = points[rows], points[rows + skip]
            within = self._holds((first + second) / 2 + self._section.reference) if skip == 1 else 1
            for spanned in range(skip):
                gaps[rows + spanned] = np.fmin(gaps[rows + spanned], np.hypot(*(first - second).T) * within)
        found = breadth / np.maximum(leads.sum(-1), 1)
        np.fmax.at(found, cases, gaps)
        return np.asarray(found)

    def _face(self, planes: Array, ways: Array) -> _Face:
        gradient = planes[:, :0:-1]
        size = np.hypot(*gradient.T)
        rising = gradient / (size[:, None] + 1e-300)
        most, least = planes[:, 0] + size * self._reach(rising), planes[:, 0] - size * self._reach(-rising)
        level = self._reach(ways)
        height = level + self._reach(-ways)
        stretched = np.where(least < 0, height * most / (most - least), height)
        depths, strains = level[:, None] - ways @ self._xy.T, planes[:, :1] + gradient @ self._xy.T
        outer = (strains > 0) & (depths <= self._diameters - _greatest(-depths, strains > 0)[:, None])
        return _Face(ways, level, most, least, stretched, depths, strains, outer)

    def _width(self, face: _Face, layer: Flags, factors: Factors) -> dict[str, Array]:
        """With the effective depth taken to the centroid of this `layer` of bars."""
        zone, pulled = np.fmin(2.5 * _mean(face.depths, layer, self._areas), face.deepest), face.strains > 0
        cut, unit = np.c_[zone - face.level, face.ways[:, ::-1]], StressBlock(1.0, 1.0, 0.1)
        area = forces_alone(self._section, cut, [unit if own else None for own in self._own], [])[:, 0]
        within = pulled & (face.depths <= zone[:, None])
        counted, cover = face.outer | within, _greatest(self._covers, face.outer)
        at_faces = counted & (self._covers <= cover[:, None] + self._diameters / 2)
        spacing = self._spacing(face.ways, face.depths, at_faces, area / zone)
        corners = face.level[:, None] - face.ways @ self._outline[:, :2].T <= np.fmin(zone, cover)[:, None]
        spacing = np.fmax(spacing, _greatest(self._bare, corners))
        stress, modulus = _greatest(face.strains * self._moduli, counted), _greatest(self._moduli, counted)
        ratio, diameter = counted @ self._areas / area, _mean(self._diameters, counted, self._diameters)
        relief = factors.kt * self._material.fct * (1 / ratio + modulus / self._material.modulus)
        strain = np.maximum(stress - relief, 0.6 * stress) / modulus
        k2 = np.where(face.least > 0, (face.most + face.least) / (2 * face.most), 0.5)
        # Where bars are far apart, each has an area only so wide, and still has cracks of its own (Figure 7.2).
        close = 5 * (cover + diameter / 2)
        own = ratio * np.fmax(area / zone / np.maximum(at_faces.sum(-1), 1) / close, 1)
        near, far = factors.k3 * cover + factors.k1 * k2 * factors.k4 * diameter / own, 1.3 * face.stretched
        cracks = np.where(within.any(-1) & (spacing <= close), near, np.fmax(near, far))
        strain = np.select([within.any(-1), pulled.any(-1)], [strain, np.fmax(strain, 0.6 * face.most)], face.most)
        found = {"crack_spacing": cracks, "strain_difference": strain, "bar_stress": stress, "bar_spacing": spacing}
        found |= {
            "cover": cover,
            "diameter": diameter,
            "hc_eff": zone,
            "effective_area": area,
            "effective_ratio": ratio,
        }
        found = {name: np.where((face.most > 0) & np.isfinite(each), each, np.nan) for name, each in found.items()}
        return {"crack_width": np.where(face.most > 0, cracks * strain, 0), **found, "zone": cut}

    def _at_face(self, face: _Face, factors: Factors) -> dict[str, Array]:
        near = face.outer | ((face.strains > 0) & (face.depths <= face.deepest[:, None]))
        return worse_of(self._width(face, face.outer, factors), self._width(face, near, factors))

    def widths(self, planes: Array, factors: Factors) -> dict[str, Array]:
        """The columns of the widest crack under each of the section's planes, which have the shape (cases, 3)."""
        planes = -stresses.own_planes(self._section, planes, self._region)
        size = np.hypot(planes[:, 1:2], planes[:, 2:])
        face = self._face(planes, np.where(size > 0, planes[:, :0:-1] / size, self._faces[0]))
        found, rows = self._at_face(face, factors), np.flatnonzero(face.least > 0)
        found["crack_width"][face.least > _NEARLY_UNIFORM * np.abs(face.most)] = 0
        for way in self._faces if len(rows) else ():
            other = self._at_face(self._face(planes[rows], np.tile(way, (len(rows), 1))), factors)
            for name, values in worse_of({name: each[rows] for name, each in found.items()}, other).items():
                found[name][rows] = values
        return found
