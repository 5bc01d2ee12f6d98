"""What a design code adds to a section's analyses: control points, and the minimum eccentricity."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from . import _core, _stresses
from ._parts import Region
from ._value import floats

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from ._section import Section
    from ._state import State
    from ._value import Array


def control_points(section: Section, na_angle: ArrayLike, **options: Any) -> dict[str, State]:
    angle = floats(na_angle, "na_angle")
    steel = [part for part in section.parts if not isinstance(part, Region)]
    strain = max((_stresses.yield_strain(part) for part in steel), default=np.inf)
    if strain == np.inf:
        raise ValueError("control points need reinforcement whose law has a yield strain")
    # Under this plane, strains are distances.
    unit = np.stack([0 * angle, np.cos(np.radians(angle)), np.sin(np.radians(angle))], axis=-1)
    top = np.asarray(section._run("depth", *np.moveaxis(unit, -1, 0)))
    height = top + section._run("depth", *np.moveaxis(-unit, -1, 0))
    effective = top - np.min([_stresses.steel_range(section, unit, part, False)[0] for part in steel], axis=0)
    unloaded = section.ultimate(effective, angle, **options)
    crushing = effective * np.hypot(unloaded.strain[..., 1], unloaded.strain[..., 2])
    points = {"squash": section.ultimate(np.inf, angle, **options)}
    if section._rule and section._rule.compression_cap:
        points["axial_cap"] = section.capacity(section.axial_range[1], na_angle=angle, **options)
    return points | {
        "decompression": section.ultimate(height, angle, **options),
        "zero_bar_strain": unloaded,
        "balanced": section.ultimate(effective * crushing / (crushing + strain), angle, **options),
        "tension_controlled": section.ultimate(effective * crushing / (crushing + strain + 0.003), angle, **options),
        "pure_bending": section.capacity(0, na_angle=angle, **options),
        "pure_tension": section.ultimate(-np.inf, angle, **options),
    }


def eccentric_loads(section: Section, loads: Array) -> Array:
    """Shape (..., 4, 3): each load with too small a moment raised, about either axis and with either sign."""
    assert section.code
    section._require_one("the minimum eccentricity")
    points = np.array([point for outline in _core.region_outlines(section._spec) for point in outline])
    sizes = (points[:, :2] + points[:, 2:]).max(0) - (points[:, :2] - points[:, 2:]).min(0)
    offset = np.subtract(section.gross_properties().centroid, section.reference)
    variants = np.repeat(loads[..., None, :], 4, axis=-2)
    with np.errstate(invalid="ignore", over="ignore"):
        for moment, axis in ((1, 1), (2, 0)):
            least, centred = loads[..., 0] * section.code._least_eccentricity(sizes[axis]), loads[..., 0] * offset[axis]
            small = np.abs(loads[..., moment] - centred) < least
            for place, sign in enumerate((1, -1), 2 * moment - 2):
                variants[..., place, moment] = np.where(small, centred + sign * least, loads[..., moment])
    return variants
