"""Whether a member that has been given no length is slender by its code, if it is braced and pinned at its ends."""

from __future__ import annotations

import math

import numpy as np

from .._base.arguments import Array
from .._base.names import Flags
from .._base.units import LENGTHS
from .._model.parts import Region
from .._section import Section
from ..codes import ACI318_19, ACI318_25, AS3600_2018, CSA_A23_3_19, IS456_2000, NBR6118_2023, NZS3101_2006
from .findings import about_centroid, larger_first

#: The limits that go by neither the load nor its moments. Those of AS 3600 and NBR 6118 are their least.
_FIXED = {AS3600_2018: 25.0, IS456_2000: 12 * math.sqrt(12), NBR6118_2023: 35.0}


@np.errstate(invalid="ignore")  # A member may have one station, or none.
def is_slender(section: Section, lengths: Array, ends: Array) -> Flags:
    """For members of these `lengths`, in mm, under the loads at their `ends`, shape (members, 2, 3)."""
    assert section.code
    code, gross, mm = section.code, section.gross_properties(), LENGTHS[section.code.units.length]
    major, minor, angle = gross.principal
    radii = mm * np.sqrt(np.array([major, minor]) / gross.area)
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    regions = tuple(part for part in section.parts if isinstance(part, Region))
    concrete = section.nominal._replace(parts=regions).axial_range[1]
    n = np.maximum(ends[..., :1].max(-2), 1e-9 * concrete)
    moments = about_centroid(section, ends) @ np.array([[cos, sin], [-sin, cos]])
    larger, other = np.moveaxis(larger_first(moments) * mm / n[:, None], -2, 0)  # As eccentricities.
    larger, other, lengths = np.abs(larger), other * np.sign(larger), lengths[:, None]

    def ratio(least: Array, added: Array | float = 0.0) -> Array:
        return np.where(larger > least, (other + added) / np.maximum(larger + added, least), 1.0)

    # The Eurocode's limit, with its A = 0.7. Below the least that it can be, as in a beam, no code's limit matters.
    by_load, minimum = 20 * 0.7 / np.sqrt(n / concrete), 15 + 0.03 * math.sqrt(12) * radii
    if isinstance(code, ACI318_19 | ACI318_25 | NZS3101_2006):
        limit = np.minimum(34 - 12 * ratio(minimum), 40)
    elif isinstance(code, CSA_A23_3_19):  # The block's stress is about 0.8 phi_c f'c.
        limit = (25 - 10 * np.maximum(ratio(minimum), -0.5)) / np.sqrt(n / concrete * 0.8 * code.phi_c)
    elif type(code) in _FIXED:
        limit = np.array(_FIXED[type(code)])
    else:
        omega = max(section.nominal.axial_range[1] / concrete - 1, 0)
        limit = by_load * math.sqrt(1 + 2 * omega) * (1.7 - ratio(lengths / 400, lengths / 400))
    return np.asarray((lengths / radii > np.maximum(limit, 0.7 * by_load)).any(-1))
