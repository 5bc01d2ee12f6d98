"""What is doubtful about a section by itself. It draws a warning when the section is built, and bars a verdict."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from .._base import core
from .._base.doubts import DesignWarning, collected, report, unintended
from .._base.errors import at
from .._base.figures import figure
from .._base.names import Flags
from .._base.specs import Audit, SectionSpec
from .._base.units import LENGTHS, STRESSES, Units
from ..laws import ElasticPlastic, Law, Linear, Mander, Piecewise, Polynomial, SpallingCover, WithTension
from .built import Built, least_cover
from .parts import Part, Region, has_only_plain_bars
from .rule import DesignRules

#: The greatest share of steel that is not doubted where no code sets one.
_MOST_STEEL = 0.1
#: The strengths, in MPa, of the usual grades. Where a code has its factors in the laws, they may not be design values.
_STEEL_GRADES, _CONCRETE_GRADES = (400, 415, 420, 450, 460, 500, 550, 600), range(20, 101, 5)
#: What real sections lie within, in N and mm. A slip of units falls outside.
_USUAL = {
    "strength of concrete": (4, 250),
    "strength of concrete under a code": (4, 140),
    "yield stress": (100, 6000),
    "greatest stress": (4, 6000),
    "modulus": (1e3, 7e5),
    "gross area": (2500, 5e8),
    "bar diameter": (2, 150),
}


def place(section: Built, member: int) -> str:
    """The start of a message about the member of a family with this flat index."""
    return f"at index {list(map(int, np.unravel_index(member, section.shape)))}: " if section.shape else ""


def label(section: Built, part: Part) -> str:
    return part.name or f"part {[each is part for each in section.parts].index(True) + 1}"


def unit_clash(section: Built) -> str:
    """Why the section's answers would certainly be wrong, if a code made one of its laws in another unit."""
    if section.units:
        for part in section.parts:
            made_in = part.law._origin and part.law._origin.code.units.stress
            if made_in and STRESSES[made_in] != STRESSES[section.units.stress]:
                return (
                    f"the law of {label(section, part)} was made in {made_in}, but the section works in "
                    f"{section.units.stress}: make its laws with a code that has the section's units"
                )
    return ""


def _bars(section: Built, audits: list[Audit]) -> Iterator[tuple[str, str]]:
    for kind, fault, hint in (
        ("overlap", "coincide or overlap", "rows that share a corner double its bar, or a size is wrong"),
        (
            "protrusion",
            "protrude from the concrete, or have almost no cover,",
            "check the cover, the size and their unit",
        ),
    ):
        for audit in audits:
            if finding := getattr(audit, kind):
                count, *point = finding
                x, y = (figure(value, audit.gross**0.5) for value in point)
                others = f" and {count - 1:,} other place{'s' * (count > 2)}" if count > 1 else ""
                yield kind, f"{place(section, audit.member)}bars {fault} at ({x}, {y}){others}: {hint}"
                break


def _filled(section: Built, audits: list[Audit]) -> Iterator[tuple[str, str]]:
    for audit in [audit for audit in audits if audit.filled][:1]:
        x, y = (figure(value, audit.gross**0.5) for value in (audit.filled or ())[1:])
        cause = f"a hollow region lies inside an earlier one, whose material fills its void at ({x}, {y})"
        yield "filled", f"{place(section, audit.member)}{cause}: to leave the void empty, give both regions that hole"


def _most_steel(code: DesignRules | None, units: Units | None, deduct: bool) -> float:
    # In a dimensionless section, areas that displace nothing may be mechanical ratios.
    return code._steel_limits.most if code else _MOST_STEEL if units or deduct else 1.0


def bad_members(spec: SectionSpec, code: DesignRules | None, units: Units | None, intended: Iterable[str]) -> Flags:
    """Those of a family that cannot be built, or whose bars or voids would bar a verdict."""
    counts = [kind not in intended for kind in ("overlap", "protrusion", "filled")]
    most = math.inf if "steel_ratio" in intended else _most_steel(code, units, spec.deduct) * (1 + 1e-9)
    return core.bad_members(core.Section(spec), least_cover(units), counts, most)


def too_much_steel(section: Built, audits: list[Audit]) -> Iterator[tuple[str, str]]:
    code, most = section.code, _most_steel(section.code, section.units, section.deduct)
    for audit in audits:
        if audit.ratio > most * (1 + 1e-9):
            limit = f", above the {most:.0%} that {code.name} allows" if code else ""
            yield (
                "steel_ratio",
                f"{place(section, audit.member)}the steel is {audit.ratio:.2%} of the gross area{limit}",
            )
            return


def _too_little_steel(section: Built, audits: list[Audit]) -> Iterator[tuple[str, str]]:
    if not section.code:
        return
    least = section.code._steel_limits.least
    for audit in audits:
        if 0 < audit.ratio < least and has_only_plain_bars(section.parts):
            # In a flanged beam the least steel goes by the web alone.
            if section._member(audit.member).gross_properties()._is_solid:
                share = f"the steel is only {audit.ratio:.3%} of the gross area"
                yield "steel_ratio", f"{place(section, audit.member)}{share}, less than {section.code.name} allows"
            return


def require_one_code(section: Built) -> None:
    """For a section that took its code from a law. Codes that may share their laws can still differ in their rules."""
    codes = [part.law._origin.code for part in section.parts if part.law._origin]
    for other in codes:
        if (
            other is not codes[0]
            and other._basis == codes[0]._basis
            and other._replace(units=codes[0].units) != codes[0]
        ):
            raise ValueError(
                f"Section: its laws are from {codes[0]} and from {other}: give the one that is meant as code="
            )


def _other_codes(section: Built) -> Iterator[tuple[str, str]]:
    code = section.code
    for part in section.parts if code else ():
        origin = part.law._origin
        if origin and code and origin.code is not code and origin.code._basis != code._basis:
            yield (
                "other_code",
                f"the law of {label(section, part)} is from {origin.code}, but the section's code is {code}",
            )
            return


def _swapped(section: Built) -> Iterator[tuple[str, str]]:
    steel = [part for part in section.parts if not isinstance(part, Region)]
    for part in steel:
        if part.law._is_concrete:
            yield "materials", f"{label(section, part)} is reinforcement, but has a law of concrete"
            return
    regions = [part for part in section.parts if isinstance(part, Region)]
    is_steel = (not (isinstance(each.law, Linear) or each.law._is_concrete) for each in regions)
    if any(part.law == regions[0].law for part in steel) and all(is_steel):
        yield "materials", f"{label(section, regions[0])} has the law of its own reinforcement, and nothing is concrete"


def _stresses(law: Law, in_bars: bool, has_code: bool) -> Iterator[tuple[str, Any]]:
    """The law's telling numbers, each with its key in `_USUAL`."""
    if isinstance(law, WithTension):
        law = law.concrete
    if isinstance(law, Piecewise):
        yield "greatest stress", np.abs(law.stresses).max()
    elif isinstance(law, ElasticPlastic):
        yield "yield stress" if in_bars else "greatest stress", law.fy
    elif not isinstance(law, Linear | Polynomial):  # A polynomial's coefficients may hold part of its strength.
        yield "strength of concrete" + " under a code" * has_code, vars(law)["fc"]
    if "modulus" in vars(law):
        yield "modulus", vars(law)["modulus"]


def _absurd(name: str, values: Any, size: float) -> float | None:
    """One of `values` that lies outside the usual range, if any does. `size` is that of their unit."""
    low, high = _USUAL[name]
    if not isinstance(values, float):
        values = np.ravel(values)
        return next(iter(values[(values * size < low) | (values * size > high)]), None)
    return None if low <= values * size <= high else values


def _units(section: Built, units: Units, audits: list[Audit]) -> Iterator[tuple[str, str]]:
    for part in section.parts:
        for name, values in (
            () if part.law._origin else _stresses(part.law, not isinstance(part, Region), bool(section.code))
        ):
            if (value := _absurd(name, values, STRESSES[units.stress])) is not None:
                what = name.removesuffix(" under a code")
                found = f"the {what} in {label(section, part)} is {figure(value)} {units.stress}"
                yield "units", f"{found}, which no usual material has: check its unit"
                return
    size = LENGTHS[units.length]
    for audit in audits:
        for name, value, power in (("gross area", audit.gross, 2), ("bar diameter", audit.thickest, 1)):
            if value and _absurd(name, value, size**power):
                found = f"the {name} is {figure(value)} {units.length}{'2' * (power - 1)}"
                yield "units", f"{place(section, audit.member)}{found}, which no usual section has: check its unit"
                return


def _is_plainly_sound(section: Built) -> bool:
    """A quick test for the usual section of a study, which has no units and no code's laws. False proves nothing."""
    if section._shape or section.units:
        return False
    for part in section.parts:
        is_steel = type(part.law) is ElasticPlastic
        if part.law._origin or is_steel == isinstance(part, Region):
            return False
    _, _, ratio, _, *findings = core.audit(section._spec, 0.0)
    return ratio <= _MOST_STEEL and not any(findings)


def _of_model(section: Built, audits: list[Audit]) -> list[tuple[str, str]]:
    found = [*_bars(section, audits), *too_much_steel(section, audits), *_too_little_steel(section, audits)]
    found += [*_filled(section, audits), *_other_codes(section), *_swapped(section)]
    if section._refusal:
        return [*found, ("units", section._refusal)]
    return [*found, *_units(section, section.units, audits)] if section.units else found


def review(section: Built) -> None:
    """Warns of each kind of doubt that the section raises."""
    if not _is_plainly_sound(section):
        warn(section, _of_model(section, section._audits))


def warnings_of(section: Built) -> tuple[DesignWarning, ...]:
    """What reading the section, making its laws and building it have warned of."""
    with collected() as of_grades:
        for origin in (part.law._origin for part in section.parts):
            if origin and origin.material == "steel" and origin.given is not None:
                origin.code.steel(origin.given, origin.curve)
    found = [(kind, str(doubt)) for kind, doubt in of_grades.items()]
    found += [] if _is_plainly_sound(section) else _of_model(section, section._audits)
    return *section._of_source, *unintended(section.intended, found)


def warn(section: Built, found: Iterable[tuple[str, str]]) -> None:
    """Reports each kind and message, unless the section intends that kind."""
    for doubt in unintended(section.intended, found):
        report(doubt)


def _lacks_factor(section: Built, part: Part) -> str:
    """What the part has without a safety factor; empty if nothing is known of that."""
    law, code, origin = part.law, section.code, part.law._origin
    # Where the section applies phi, the laws have nominal strengths anyway.
    if origin and not origin.is_for_design and not (section._has_phi and origin.curve == "nonlinear"):
        return f"the curve {origin.curve!r}"
    if isinstance(law, WithTension):
        return "a tension branch"
    # No code makes a law for a confined core, so its strength is the user's own where the code has made the rest.
    is_own = isinstance(law, Mander | SpallingCover) and any(
        each.law._origin and each.law._is_concrete for each in section.parts
    )
    if code and not (origin or is_own or section._has_phi) and _is_a_grade(part, code):
        return "a law of its own with the strength of a grade"
    return ""


def _is_a_grade(part: Part, code: DesignRules) -> bool:
    """Whether the part's strength looks like a characteristic value, to which the code would apply a factor."""
    law, grades = part.law, list[int]()
    if "fc" in vars(law) and np.any((factor := getattr(code, "gamma_c", None)) != 1):
        # Under a factor of 1.5, 20 MPa is the design strength of the commonest grade.
        strength, grades = vars(law)["fc"], list(_CONCRETE_GRADES[bool(np.all(factor == 1.5)) :])
    elif not isinstance(part, Region) and np.any(getattr(code, "gamma_s", None) != 1):
        grades = list(_STEEL_GRADES)
        strength = law.fy if isinstance(law, ElasticPlastic) else law._facts.yield_stress
    return bool(grades) and not set(grades).isdisjoint(
        np.ravel(strength * STRESSES[code.units.stress]).round(6).tolist()
    )


def _of_design(section: Built) -> Iterator[tuple[str, str]]:
    """What is sound in other analyses, but not in a check under a code."""
    for part in section.parts:
        origin = part.law._origin
        if what := _lacks_factor(section, part):
            yield (
                "unfactored",
                f"{label(section, part)} has {what}, which has no safety factor, so this is no design check",
            )
        if origin and origin.code._strand_strength(origin.grade) and not np.any(getattr(part, "prestrain", 0)):
            yield "materials", f"{label(section, part)} is of the strand {origin.grade}, but has no prestrain"


def _not_covered(section: Built, audits: list[Audit]) -> str:
    assert section.code
    if all(isinstance(part, Region) and part.law._is_concrete for part in section.parts):
        return (
            f"the section has no reinforcement, and the rules of {section.code.name} for plain concrete are not "
            "covered. For its strength by the laws alone, use section.nominal"
        )
    for member in dict.fromkeys(audit.member for audit in audits):
        if cause := section.code._uncovered(section._member(member)):
            return place(section, member) + cause
    return ""


def objections(section: Built) -> list[DesignWarning]:
    """Why the section may get no verdict. What is not covered has no kind, and so cannot be intended."""
    section._require_sound()
    if _is_plainly_sound(section):
        return list(section._of_source)
    audits = section._audited(whole=True) if section.shape else section._audits
    found = [*_of_model(section, audits), *(_of_design(section) if section.code else ())]
    if 0 not in section.shape and (section._rule or found):
        # These raise for what nothing can make meant: more steel than section, or laws that give a code no strength.
        first = section._member(0)
        with at("bars"):
            first.forces([0, 0, 0])
        with at("materials"):
            _ = section._rule and first.axial_range
    uncovered = _not_covered(section, audits) if section.code else ""
    return [*section._of_source, *unintended(section.intended, found), *[DesignWarning(uncovered)] * bool(uncovered)]
