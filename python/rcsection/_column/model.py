"""A slender member: a section with its lengths."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any, Literal, get_args

import numpy as np

from .._base import core, doubts, family
from .._base.arguments import Number, flag, number, optional
from .._base.units import LENGTHS
from .._base.value import Value
from .._model.parts import Part, Region
from .._section import Section
from ..laws import _Crept

By = Literal["general", "nominal_curvature", "nominal_stiffness", "magnifier"]
#: The inclination that EN 1992-1-1:2004 recommends in 5.2(5).
_INCLINATION = 1 / 200


def _not_negative(value: Any, name: str, most: float = math.inf) -> Any:
    if value is not None and not np.all((value >= 0) & (value <= most) & np.isfinite(value)):
        limit = f" up to {most:g}" if most < math.inf else " or more"
        raise ValueError(f"Column: {name} must be a finite number, zero{limit}, not {value!r}")
    return value


class ColumnModel(Value):
    """What the methods need of a `Column`. In a pair, the first value is for bending under Mx, and the second My."""

    section: Section
    length: Number
    lx: Number | None
    ly: Number | None
    braced: tuple[bool, bool]
    creep: Number
    imperfection: Number | None
    sway: Number | None
    by: By | None

    def __init__(
        self,
        section: Section,
        length: Number,
        *,
        lx: Number | None = None,
        ly: Number | None = None,
        braced: bool | tuple[bool, bool] = True,
        creep: Number | None = None,
        imperfection: Number | None = None,
        sway: Number | None = None,
        by: By | None = None,
    ) -> None:
        if not isinstance(section, Section):
            raise ValueError(f"Column: section must be a Section, not a {type(section).__name__}")
        if section._has_code and not section.code:
            raise ValueError("Column: the sections of a stack must all be under the same code")
        if creep is None and section.code:
            raise ValueError(
                "Column: under a code, give creep: the effective creep ratio, or for ACI's magnifier beta_dns. It is 0 "
                "only if no load is sustained"
            )
        if by is not None and by not in get_args(By):
            raise ValueError(f"by must be one of {', '.join(get_args(By))}, not {by!r}")
        both = braced if isinstance(braced, tuple | list) else (braced, braced)
        if len(both) != 2:
            raise ValueError(f"Column: braced is True, False or a pair of those, not {braced!r}")
        sizes = {"length": number(length, "length"), "lx": optional(lx, "lx"), "ly": optional(ly, "ly")}
        self.__dict__.update(
            section=section._replace(column=None) if section._column_settings else section,
            **{name: _not_negative(value, name) for name, value in sizes.items()},
            braced=tuple(flag(each, "braced") for each in both),
            creep=_not_negative(number(0 if creep is None else creep, "creep"), "creep", 10),
            imperfection=_not_negative(optional(imperfection, "imperfection"), "imperfection"),
            sway=optional(sway, "sway"),
            by=by,
        )
        for name, is_braced in zip(("lx", "ly"), self.braced, strict=True):
            if not is_braced and (sizes[name] is None or np.any(sizes[name] < self.length)):
                raise ValueError(
                    f"Column: where it is not braced, give {name}, its effective length of at least length"
                )
        if self.sway is not None and (all(self.braced) or not np.all(self.sway >= 1)):
            raise ValueError("Column: sway is a factor of 1 or more, for a column that is not braced")
        self.__dict__["_shape"] = family.shape_of(self)

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of its arrays and its section's, broadcast together; ``()`` for one column."""
        shape: tuple[int, ...] = self.__dict__["_shape"]
        return shape

    @property
    def _settings(self) -> dict[str, Any]:
        """Its arguments but the section, as a section's `column` takes them."""
        return {name: value for name, value in self._fields.items() if name != "section"}

    @property
    def _lengths(self) -> tuple[Number, Number]:
        """The effective lengths."""
        return self.length if self.lx is None else self.lx, self.length if self.ly is None else self.ly

    @property
    def _inclination(self) -> Number:
        """That of a lone member, where a code sets the imperfection."""
        if self.imperfection is not None or self.section.code is None:
            return 0.0
        return _INCLINATION * 2 / np.sqrt(np.clip(self.length * LENGTHS[self.section.code.units.length] / 1000, 4, 9))

    @property
    def _eccentricities(self) -> tuple[Number, ...]:
        """Of the imperfection."""
        return tuple(
            self._inclination * each / 2 if self.imperfection is None else self.imperfection for each in self._lengths
        )

    @property
    def _member_numbers(self) -> tuple[Number, ...]:
        """Those of the core's `SlenderColumn`."""
        imperfection = 0.0 if self.imperfection is None else self.imperfection
        return *self._lengths, self.creep, imperfection, self._inclination, *(float(not each) for each in self.braced)

    @property
    def _usual_method(self) -> By:
        """Its own `by`; or else the general method, unless it has a stress block and its code another method."""
        code = self.section.code
        return self.by or (code._column_method if code and self.section._has_block else "general")

    def _require_credible(self, but: str = "") -> None:
        doubts.refuse(doubts.unintended(self.section.intended, self._doubts()))
        self.section._require_credible(but)

    def _doubts(self) -> Iterator[tuple[str, str]]:
        """Slips that would hide slenderness: a length in metres or feet, a factor k in its place, or sway left out."""
        for name, own, braced in zip(("lx", "ly"), self._lengths, self.braced, strict=True):
            if braced and np.any(own > 1.001 * self.length):
                yield "bracing", f"the column is braced, but {name} exceeds its length: if it sways, say so with braced"
        size, units = np.sqrt(self.section.gross_properties().area), self.section.units
        # A laboratory's stub is 2 to 4 sizes long. So is a building's column whose feet were taken for inches.
        may_be_feet = bool(units and units.length == "in") & (size >= 8)
        least = np.minimum(np.where(may_be_feet, 4, 1.5) * size, 1000 / LENGTHS[units.length]) if units else size
        for name, share in ("length", 1), ("lx", 0.5), ("ly", 0.5):
            if (value := getattr(self, name)) is not None and np.any((value > 0) & (value < share * least)):
                unit = units.length if units else "the section's unit"
                yield "units", f"the column's {name} is only {np.min(value):g}: give it as a length in {unit}"

    @cached_property
    def _crept(self) -> Section:
        """The section as the general method analyses it: with creep, and without a code's factors."""
        return self.section.nominal._changed(self._with_creep)

    def _with_creep(self, section: Section) -> Section:
        powers = iter(core.creep_powers(section._member(0)._spec) if np.any(self.creep) else ())

        def crept(part: Part) -> Part:
            own = next(powers, None) if isinstance(part, Region) else None
            return part._replace(law=_Crept(part.law, self.creep, tuple(own))) if own else part

        return section._replace(parts=tuple(map(crept, section.parts)))

    @cached_property
    def _at_ends(self) -> Section:
        """The section under a code whose minimum eccentricity may go by the length."""
        code = self.section.code and self.section.code._for_length(float(np.max(self.length)))
        return self.section if code is self.section.code else self.section._replace(code=code)
