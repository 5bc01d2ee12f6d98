"""Regions that cut earlier ones."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import shapely

from .._base.specs import RegionSpec
from ..shapes import MultiPolygon
from .outlines import to_shapely
from .parts import Region

#: An area below this share of another is rounding.
_ROUNDING = 1e-9


def _from_shapely(geometry: Any) -> MultiPolygon:
    rings = shapely.get_rings(shapely.get_parts(geometry))
    kept = (ring for ring in rings if shapely.Polygon(ring).area > _ROUNDING * geometry.area)
    return MultiPolygon([shapely.get_coordinates(ring) for ring in kept])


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
