"""From a section's arguments to what the core is given."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np

from .._base import core
from .._base.arguments import Pair, number, pair
from .._base.specs import SectionSpec
from .._base.units import Units
from .parts import Part, Region, Steel
from .properties import from_core
from .rule import DesignRules, StrengthRule

_COLUMN_KEYS = "length", "lx", "ly", "braced", "creep", "imperfection", "sway", "by"


def units_under(code: DesignRules | None, units: Units | None) -> Units | None:
    if units is not None and not isinstance(units, Units):
        raise ValueError(f"Section: units must be a rcsection.Units, not {units!r}")
    if code is None:
        return units
    if not isinstance(code, DesignRules):
        raise ValueError(f"Section: code must be an object from rcsection.codes, such as EC2_2004(), not {code!r}")
    if units and (units.length, units.stress) != (code.units.length, code.units.stress):
        raise ValueError(
            f"Section: the code works in {code.units.length} and {code.units.stress}, but the section in "
            f"{units.length} and {units.stress}: give the code the same units"
        )
    return units or code.units


def code_of(parts: tuple[Part, ...], units: Units | None) -> DesignRules | None:
    """The code that made the first law that any code made, in the section's units."""
    for part in parts:
        if isinstance(part, Region | Steel) and part.law._origin:
            code: DesignRules = part.law._origin.code
            return code._replace(units=units) if isinstance(units, Units) and units != code.units else code
    return None


def spec_of(parts: tuple[Part, ...], deduct: bool, reference: Pair | None) -> SectionSpec:
    regions, steel, cuts = [], [], False
    for part in parts:
        if isinstance(part, Region):
            regions.append(part._spec)
            cuts = cuts or part.cuts
        elif isinstance(part, Steel):
            steel.append(part._spec)
        else:
            raise ValueError(
                f"Section: part {len(regions) + len(steel) + 1} is a {type(part).__name__}, not a Region, "
                "Bars, SmearedLine or SmearedRing (unpack a list of parts with *)"
            )
    if not regions:
        raise ValueError("a section needs at least one region")
    if cuts:
        from .cuts import after_cuts  # Shapely is slow to import.

        regions = after_cuts([part for part in parts if isinstance(part, Region)])
    origin = None if reference is None else pair(reference, "reference")
    if origin and not (type(origin[0]) is type(origin[1]) is float):
        raise ValueError("Section: reference must be one point, not an array of them")
    return SectionSpec(regions, steel, deduct, origin, None)


def widened(spec: SectionSpec, shape: tuple[int, ...]) -> SectionSpec:
    """As a family of this shape. One of a code's arrays may change nothing that the core sees."""
    region, *rest = spec.regions
    first, *others = region.law.numbers
    law = region.law._replace(numbers=(np.broadcast_to(first, shape), *others))
    return spec._replace(regions=[region._replace(law=law), *rest])


def under(code: DesignRules, parts: tuple[Part, ...], spec: SectionSpec) -> tuple[SectionSpec, StrengthRule | None]:
    """`spec` with the code's rules, and its strength reduction."""
    gross = cache(lambda: from_core(core.Section(spec._replace(steel=[])).gross()))
    rule, least = code._rule(parts, gross), code._eccentricity(gross) or ()
    numbers = tuple(number(each, "the minimum eccentricity") for each in least)
    return spec._replace(rule=rule.spec if rule else None, min_eccentricity=numbers), rule


def settings(column: Any) -> tuple[tuple[str, Any], ...] | None:
    """The argument `column` as pairs, which are immutable."""
    if column is None:
        return None
    if not isinstance(column, Mapping | tuple) or not {"length"} <= dict(column).keys() <= set(_COLUMN_KEYS):
        raise ValueError(f"Section: column is a dict with length, and any of {', '.join(_COLUMN_KEYS[1:])}")
    given: dict[str, Any] = {key: dict(column).get(key) for key in _COLUMN_KEYS}
    if any(np.ndim(value) for key, value in given.items() if key != "braced"):
        raise ValueError("Section: column takes single numbers. For arrays, make a Column")
    return tuple((key, tuple(value) if np.ndim(value) else value) for key, value in given.items() if value is not None)
