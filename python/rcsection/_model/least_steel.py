"""The least steel that a code asks of a member."""

from __future__ import annotations

from functools import reduce
from typing import Any

import numpy as np

from .._base.arguments import Array, Number
from .._base.doubts import DesignWarning, report, unintended
from . import doubts
from .parts import Region, has_only_plain_bars, has_tendons, is_composite
from .section import SectionModel

#: The steel of a member is doubted from this share of its axial strength, which is about 0.1 f'c Ag.
_COMPRESSED = 0.2
#: A load bends a beam, and does not compress a column, if its eccentricity exceeds so many times the section's size.
_FARTHEST = 3.5
#: An N below this share of the axial strength is round-off.
_NO_LOAD = 1e-6


def under_compression(section: SectionModel, n: Number, is_surely_asked: bool = False) -> tuple[Any, Number]:
    """Whether it is a column or a wall, and its least share of steel under this N.

    A stocky section with flanges or a void may be either. It counts as a column, but for what `is_surely_asked`.
    """
    assert section.code
    limits, gross, stated = section.code._steel_limits, section.gross_properties(), getattr(section.code, "wall", None)
    has_walls = np.logical_not(gross._is_solid) if is_surely_asked else gross._is_thin_walled
    is_wall = has_walls | (gross._elongation > limits.widest_column) if stated is None else stated
    fy = reduce(np.minimum, (part.law._facts.yield_stress for part in section.parts if not isinstance(part, Region)))
    column = np.maximum(limits.column, limits.by_load * n / (fy * gross.area))
    return np.where(is_wall, "wall", "column")[()], np.where(is_wall, limits.wall, column)[()]


def least_ratio(section: SectionModel, loads: Array, is_column: bool) -> tuple[Any, Number]:
    """What the member counts as under these loads, of shape (..., loads, 3), and its least share of steel.

    A beam has only what no member goes below.
    """
    if not section.code or is_composite(section.parts) or np.all(tendons := has_tendons(section.parts)):
        return "", 0.0
    gross, (n, mx, my) = section.gross_properties(), np.moveaxis(loads, (-1, -2), (0, 1))
    x, y = np.subtract(gross.centroid, section.reference)
    size = (12 * gross.principal[0] / gross.area) ** 0.5
    compresses = (n > _NO_LOAD * section.axial_range[1]) & (np.hypot(mx - n * y, my - n * x) <= _FARTHEST * size * n)
    is_beam, (name, least) = ~(is_column | compresses.any(0)), under_compression(section, n.max(0))
    least = np.where(is_beam, section.code._steel_limits.least * gross._is_solid, least)
    return np.where(is_beam, "beam", name)[()], np.where(tendons, 0.0, least)[()]


def lean_steel(section: SectionModel, n: Array) -> list[DesignWarning]:
    """The doubt about a column or a wall that has less steel than its code asks under these axial forces."""
    if section._is_stack:
        return next(filter(None, (lean_steel(member, n[cases]) for cases, member in section._by_member())), [])
    if not (section.code and has_only_plain_bars(section.parts)):
        return []
    audit = min((each for each in section._audits if each.ratio), key=lambda each: each.ratio, default=None)
    if audit is None:
        return []
    member, greatest = section._member(audit.member), float(n.max(initial=0, where=np.isfinite(n)))
    if greatest <= _COMPRESSED * (strength := member.axial_range[1]):
        return []
    name, least = under_compression(member, min(greatest, strength), is_surely_asked=True)
    if audit.ratio >= least * (1 - 1e-9):
        return []
    share = f"{doubts.place(section, audit.member)}the steel is {audit.ratio:.2%} of the gross area"
    cause = f"{share}, below the {least:.2%} that {section.code.name} asks of a {name}"
    return unintended(section.intended, [("steel_ratio", cause)])


def warn_if_lean(section: SectionModel, n: Array) -> None:
    for doubt in lean_steel(section, n):
        report(doubt)
