"""Where bars lie with respect to a section's faces. It imports shapely, which is slow."""

from __future__ import annotations

import math

import numpy as np
import shapely

from .._base.arguments import Array
from .describe import region_rings
from .outlines import least_thickness
from .parts import Steel
from .section import SectionModel

#: Bars within a band of this share of a wall's thickness are one layer.
_ONE_LAYER = 0.2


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
