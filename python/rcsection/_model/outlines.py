"""Between shapes and shapely, which cuts and offsets them. It is imported only when that is needed."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import shapely

from .._base import core, family
from .._base.specs import RegionSpec
from ..shapes import Circle, MultiPolygon, Rectangle, Shape
from .describe import region_rings
from .parts import Steel

if TYPE_CHECKING:
    from .._base.arguments import Array
    from .parts import Region
    from .section import SectionModel

#: Shapely has no circles, so each becomes a polygon of this many sides and of the same area.
_SIDES = 360
_ANGLES = np.linspace(0, 2 * np.pi, _SIDES, endpoint=False)
_UNIT_CIRCLE = np.c_[np.sin(_ANGLES), np.cos(_ANGLES)] * math.sqrt(_ANGLES[1] / math.sin(_ANGLES[1]))
#: An area below this share of another is rounding.
_ROUNDING = 1e-9
#: Bars within a band of this share of a wall's thickness are one layer.
_ONE_LAYER = 0.2


def to_shapely(shape: Shape, holes: Sequence[Shape] = ()) -> Any:
    polygons, discs = core.shape_area(shape._spec)
    whole = shapely.Polygon()
    for ring in (*polygons, *((x, y) + radius * _UNIT_CIRCLE for x, y, radius, _ in discs)):
        whole = whole.symmetric_difference(shapely.Polygon(ring))
    for hole in holes:
        whole = whole.difference(to_shapely(hole))
    return whole


def _from_shapely(geometry: Any) -> MultiPolygon:
    rings = shapely.get_rings(shapely.get_parts(geometry))
    kept = (ring for ring in rings if shapely.Polygon(ring).area > _ROUNDING * geometry.area)
    return MultiPolygon([shapely.get_coordinates(ring) for ring in kept])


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


def nearest_faces(section: SectionModel, xy: Array) -> Array:
    """For each point within the regions, the nearest point on a face; NaN for the others."""
    areas = []
    for rings in region_rings(section):
        areas.append(shapely.Polygon())
        for ring in rings:
            areas[-1] = areas[-1].symmetric_difference(shapely.make_valid(shapely.Polygon(ring)))
    slack = 1e-9 * section.gross_properties().area ** 0.5  # It closes the joints between regions.
    whole = shapely.union_all([area.buffer(slack, join_style="mitre") for area in areas])
    found = shapely.get_coordinates(shapely.shortest_line(shapely.points(xy), whole.boundary))[1::2]
    return np.where(shapely.contains_xy(whole, *xy.T)[:, None], found, np.nan)


def has_one_layer(section: SectionModel) -> bool:
    """Whether most bars lie in the middle of the section's thickness, or all steel on one line along its length."""
    steel = [part._placed.xy for part in section.parts if isinstance(part, Steel) and not part.external]
    if not steel:
        return False
    xy, thickness = np.concatenate(steel), least_thickness(section.parts)
    gross = section.gross_properties()
    angle = math.radians(gross.principal[2])
    if gross._is_solid and np.ptp(xy @ (math.cos(angle), math.sin(angle))) < _ONE_LAYER * thickness:
        return True
    # Each end of a smeared line counts as one bar.
    return bool(np.mean(np.hypot(*(nearest_faces(section, xy) - xy).T) > (1 - _ONE_LAYER) * thickness / 2) > 0.5)


def clear_covers(section: SectionModel, xy: Array, diameters: Array) -> Array:
    """From each bar's surface to the nearest face, of a hole too. It is NaN for a bar outside the regions."""
    return np.asarray(np.hypot(*(nearest_faces(section, xy) - xy).T) - diameters / 2)


def after_cuts(regions: Sequence[Region]) -> list[RegionSpec]:
    """The regions for the core, each less what later regions cut from it.

    A region that lies wholly inside an earlier one is left for the core to subtract, which keeps circles true.
    """
    specs, areas = [region._spec for region in regions], [to_shapely(each.shape, each.holes) for each in regions]
    for later, knife in enumerate(areas):
        for earlier in range(later) if regions[later].cuts else ():
            shared = areas[earlier].intersection(knife).area
            if not _ROUNDING < shared / knife.area < 1 - _ROUNDING:
                continue
            if shared >= (1 - _ROUNDING) * areas[earlier].area:
                names = [regions[index].name or f"region {index + 1}" for index in (later, earlier)]
                raise ValueError("{}: it cuts away all of {}".format(*names))
            areas[earlier] = areas[earlier].difference(knife)
            specs[earlier] = specs[earlier]._replace(shape=_from_shapely(areas[earlier])._spec, holes=())
    return specs
