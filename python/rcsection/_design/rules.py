"""What a section to be designed is, and the sizes and rules that hold for it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from .._base.arguments import Array, Number
from .._base.figures import figure
from .._base.units import LENGTHS, Units
from .._model.designations import bar_area
from .._model.least_steel import under_compression
from .._model.parts import Bars, Region
from .._model.rule import Detailing
from .._model.spacing import bar_diameter
from .._section import Section
from ..codes import CSA_A23_3_19, EC2_2004
from ..laws import Law
from ..shapes import Circle, Rectangle

#: In mm, the diameters that real bars have.
_THINNEST, _THICKEST = 4, 60
_MOST_SIZES = 20


class Size(NamedTuple):
    diameter: float
    name: str = ""  #: If it was given by one.

    def __str__(self) -> str:
        return self.name or figure(self.diameter)


@dataclass(frozen=True)
class Template:
    """A section, less the choice of its bars."""

    section: Section
    region: Region
    law: Law
    cover: float  #: To the bars' surface.
    mm: float  #: One millimetre in the section's unit.

    @staticmethod
    def of(section: Section) -> Template:
        section._require_one("design_bars")
        regions = [part for part in section.parts if isinstance(part, Region)]
        steel: list[Any] = [part for part in section.parts if not isinstance(part, Region)]
        if len(regions) > 1 or regions[0].holes or type(regions[0].shape) not in (Rectangle, Circle):
            raise ValueError(
                "bars are designed for one solid Rectangle or Circle. For other shapes, use required_steel"
            )
        if not steel or any(type(each) is not Bars or each.external or np.any(each.prestrain) for each in steel):
            raise ValueError("give the section some bars, without prestress: they show its cover and its steel")
        if any(each.law != steel[0].law for each in steel):
            raise ValueError("the section's bars differ in their steel: give them one")
        xy, areas = (np.concatenate([getattr(each, name) for each in steel]) for name in ("xy", "areas"))
        diameters = np.asarray(bar_diameter(areas, None))
        if not section.units and not _THINNEST + 1 < diameters.min() <= diameters.max() <= _THICKEST:
            raise ValueError("the rules for bars need the section's units: give it units=")
        cover = _cover(regions[0].shape, xy, diameters / 2)
        return Template(section, regions[0], steel[0].law, cover, 1 / LENGTHS[(section.units or Units()).length])

    @property
    def is_imperial(self) -> bool:
        return (self.section.units or Units()).length in ("in", "ft")

    def sizes(self, given: Iterable[float | str] | None) -> list[Size]:
        if given is None and isinstance(self.section.code, CSA_A23_3_19):
            given = [f"{number}M" for number in range(10, 40, 5)]
        if given is None:
            given = [f"#{n}" for n in range(4, 12)] if self.is_imperial else [d * self.mm for d in (12, 16, 20, 25, 32)]
        listed = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
        if not 1 <= len(listed) <= _MOST_SIZES:
            raise ValueError(f"sizes must list from 1 to {_MOST_SIZES} bars")
        return sorted({size.diameter: size for size in map(self._size, listed)}.values())

    def _size(self, given: Any) -> Size:
        if isinstance(given, str):
            return Size(float(f"{bar_diameter(bar_area(given, self.section.units), None):.14g}"), given.strip())
        if not (isinstance(given, Real) and _THINNEST <= float(given) / self.mm <= _THICKEST):
            unit = (self.section.units or Units()).length
            raise ValueError(f'sizes: {given!r} is no diameter of a bar in {unit}. A name is text, such as "#8"')
        return Size(float(given))


def _cover(shape: Any, xy: Array, radii: Array) -> float:
    """Of a rectangle's faces, the greatest."""
    xy = xy - shape.centre
    if isinstance(shape, Circle):
        covers, widths = np.array([shape.diameter / 2 - (np.hypot(*xy.T) + radii).max()]), shape.diameter
    else:
        widths = np.tile([shape.width, shape.height], 2)
        covers = widths / 2 - (np.c_[xy, -xy] + radii[:, None]).max(0)
    if covers.min() <= 0:
        raise ValueError("the section's bars have no cover")
    if np.any(covers + radii.max() >= 0.499 * widths):
        raise ValueError("bars are designed all around a column, or on both faces of a wall: here a face has none")
    return float(f"{covers.max():.12g}")


@dataclass(frozen=True)
class Rules:
    """In the section's units."""

    template: Template
    is_wall: bool
    min_ratio: float
    max_ratio: float
    min_count: float
    min_diameter: float
    min_gap: float
    max_spacing: float
    gap_by_diameter: float  #: The least clear distance is also so many diameters.
    goes_by_load: bool  #: Whether the code's least steel counts, which may grow with N.

    @staticmethod
    def of(template: Template, given: Mapping[str, float | None]) -> Rules:
        section, shape, mm = template.section, template.region.shape, template.mm
        limits = (section.code or EC2_2004)._steel_limits
        own = section.code._detailing if section.code else Detailing()
        stated, is_round = getattr(section.code, "wall", None), isinstance(shape, Circle)
        is_wall = not is_round and bool(section.gross_properties()._elongation > limits.widest_column or stated)
        is_wall = is_wall and stated is not False
        thickness = min(each for each in shape._fields.values() if isinstance(each, float))
        most, by_thickness = own.wall_spacing if is_wall else own.spacing
        rules = Rules(
            template,
            is_wall,
            min_ratio=max(limits.wall, own.wall_ratio) if is_wall else limits.column,
            max_ratio=limits.most,
            min_count=4 if is_wall else max(own.bars, 6 * is_round),
            min_diameter=mm * (min(own.diameter, 8) if is_wall else own.diameter),
            min_gap=mm * own.gap[0],
            max_spacing=min(mm * most, by_thickness * thickness),
            gap_by_diameter=own.gap[1] * (given.get("min_gap") is None),
            goes_by_load=bool(section.code) and given.get("min_ratio") is None,
        )
        changes: dict[str, Any] = {name: value for name, value in given.items() if value is not None}
        for name, value in changes.items():
            is_share = name.endswith("ratio")
            if not (isinstance(value, Real) and 0 <= float(value) <= (0.2 if is_share else math.inf)):
                raise ValueError(f"{name} must be {'a share up to 0.2' if is_share else 'zero or more'}, not {value!r}")
        return replace(rules, **changes)

    def gap(self, diameter: Number) -> Number:
        return np.maximum(self.min_gap, self.gap_by_diameter * diameter)

    def least_ratio(self, n: Number) -> Number:
        """Under each of these axial forces."""
        by_code = under_compression(self.template.section, n)[1] if self.goes_by_load else 0 * n
        return np.maximum(self.min_ratio, by_code)

    def listed(self, n: float, thinnest: float) -> dict[str, float]:
        found = {"min_ratio": self.least_ratio(n), "max_ratio": self.max_ratio, "min_count": self.min_count}
        found |= {"min_diameter": self.min_diameter, "min_gap": self.gap(thinnest), "max_spacing": self.max_spacing}
        return {name: float(value) for name, value in found.items()}
