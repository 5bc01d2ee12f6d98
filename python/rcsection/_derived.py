"""The least reinforcement with which loads pass."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _core
from ._parts import Region
from ._value import Stored, floats

if TYPE_CHECKING:
    from ._check import Check
    from ._parts import Part
    from ._section import Section


@dataclass(frozen=True, eq=False)
class RequiredSteel(Stored):
    """The least `factor` on the chosen steel's area with which every load passes, and that steel's `area`.

    `section` has that steel, `check` is its check, and `governing` indexes the load with the greatest
    utilisation. If no factor is `enough`, `factor` and `area` are infinite, and the rest is for the most
    steel that was tried; or, where that is prestressed, for the steel as it was drawn.
    """

    factor: float
    area: float
    section: Section
    check: Check
    governing: Any

    @property
    def enough(self) -> bool:
        return math.isfinite(self.factor)

    def __repr__(self) -> str:
        if not self.enough:
            return f"<RequiredSteel: NONE is enough; load {self.governing} fails>"
        return f"<RequiredSteel: factor {self.factor:.6g}, area {self.area:.6g}; load {self.governing} governs>"


def _choose(section: Section, parts: Iterable[Part | str] | None) -> list[bool]:
    steel = [not isinstance(part, Region) for part in section.parts]
    chosen = steel if parts is None else [False] * len(steel)
    for wanted in (
        () if parts is None else parts if isinstance(parts, Iterable) and not isinstance(parts, str) else [parts]
    ):
        matches = [
            is_steel and wanted in (part, part.name) for part, is_steel in zip(section.parts, steel, strict=True)
        ]
        if not any(matches):
            raise ValueError(f"{wanted!r} is none of the section's bars or smeared steel")
        chosen = [old or new for old, new in zip(chosen, matches, strict=True)]
    if not any(chosen):
        raise ValueError("there is no reinforcement to scale")
    return chosen


def _scaled(part: Any, factor: float) -> Any:
    if part.area is None:
        return part._replace(diameter=part.diameter * math.sqrt(factor))
    return part._replace(area=part.area * factor)


def required_steel(
    section: Section, loads: Any, parts: Iterable[Part | str] | None, path: Any, max_ratio: float, **options: Any
) -> RequiredSteel:
    if not 0 < max_ratio <= 1:
        raise ValueError(f"max_ratio must be above 0 and at most 1, not {max_ratio}")
    section.check(loads, path, **options)  # It refuses the same arguments.
    given = floats(loads, "loads")
    if given.size == 0 or not np.isfinite(given).all():
        raise ValueError("loads must be one or more, without NaN or infinity")
    chosen = _choose(section, parts)
    pairs = list(zip(section.parts, chosen, strict=True))
    regions = tuple(part for part in section.parts if isinstance(part, Region))
    area = section._replace(parts=(*regions, *(part for part, scale in pairs if scale))).steel_area
    most = max_ratio * section.gross_properties().area / area
    mask = [scale for part, scale in pairs if not isinstance(part, Region)]
    factor = _core.required_steel(
        section._spec, mask, section._checked_loads(given), path, most, options["method"], options["threads"] or 0
    )

    def scaled_by(share: float) -> Section:
        kept = (_scaled(part, share) if scale else part for part, scale in pairs if share > 0 or not scale)
        return section._replace(parts=tuple(kept))

    result = scaled_by(min(factor, most))
    # So much prestress may leave the section no strength to check. The drawn amount has some.
    if factor > most and result.forces(np.zeros(3))[0] != 0:
        result = section
    check = result.check(given, path, **options)
    worst = tuple(map(int, np.unravel_index(np.argmax(check.utilisation), given.shape[:-1])))
    return RequiredSteel(factor, factor * area, result, check, worst[0] if len(worst) == 1 else worst)
