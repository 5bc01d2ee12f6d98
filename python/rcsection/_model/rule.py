"""What a design code asks of a section. Its strength reduction is data, which the core works out for each section."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import reduce
from itertools import chain
from typing import Any, ClassVar, NamedTuple, TypeAlias

import numpy as np

from .._base.arguments import Array, Number, number
from .._base.specs import RuleSpec
from .._base.units import Units
from .._base.value import Value
from .parts import Part
from .properties import Properties

#: Gives a section's gross properties, which few codes need and which take time to find.
Gross: TypeAlias = Callable[[], Properties]

#: A marker to give as the phi of a `ByForce`. It stands for the phi that the rule's `by_strain` gives in pure bending,
#: at the same neutral-axis angle.
PHI_OF_BENDING = 0.0


class Force(NamedTuple):
    """An axial force, written as a weighted sum of five forces that the core works out for each section.

    Each field is the weight of the force that is described beside it. So ``Force(steel=0.9)`` is 0.9 fy As.
    """

    block: Number = 0.0  #: Stress times gross area, of concrete that is a stress block.
    curved: Number = 0.0  #: Strength times gross area, of all other concrete.
    displaced: Number = 0.0  #: The greatest strength of concrete times the area of the bars.
    squash: Number = 0.0  #: N at uniform crushing, with bars that displace concrete and keep to `steel_stress`.
    steel: Number = 0.0  #: Yield stress times area, of all steel.


class ByStrain(NamedTuple):
    """A knot: `phi` holds where the deepest bar's tensile strain is `yields` times the yield strain, plus `more`."""

    yields: Number
    more: Number
    phi: Number


class ByForce(NamedTuple):
    """A knot: `phi` holds where the nominal N is `force` plus `balanced` times the balanced N at that `na_angle`."""

    force: Force
    balanced: Number
    phi: Number


@dataclass(frozen=True)
class StrengthRule:
    """A code's strength reduction factor phi, and its caps on N.

    Phi is given at knots, in rising order of strain or force. It is linear between them, and constant beyond them. With
    both kinds of knot the lesser phi counts, unless `by_force` refers to `PHI_OF_BENDING`: then it alone counts.
    The caps are on the factored N, and both positive. With `straight_to`, the nominal surface runs straight to that
    squash load once the neutral axis has left the concrete. `steel_stress` limits the bars' stress in `Force.squash`.

    `depth_limit` is a force and a strain, and goes with no other phi. In pure bending, steel then counts only as far
    as the compression balances it when the deepest bar is that strain past yield. The limit acts as a phi that fades
    linearly with N, and ends at that force.

    `growth_limit` is (ratio, fixed, share): along a slender column, a moment may grow to `ratio` times that of first
    order, which counts as at least ``N*(fixed + share*h)``.
    """

    by_strain: tuple[ByStrain, ...] = ()
    by_force: tuple[ByForce, ...] = ()
    compression_cap: Force | None = None
    tension_cap: Force | None = None
    straight_to: Force | None = None
    steel_stress: float = np.inf
    depth_limit: tuple[Force, float] | None = None
    growth_limit: tuple[float, ...] = ()

    @property
    def least_phi(self) -> Number:
        knots: list[ByStrain | ByForce] = [*self.by_strain, *self.by_force]
        return number(reduce(np.minimum, (knot.phi for knot in knots if np.any(knot.phi)), 1.0), "phi")

    @property
    def spec(self) -> RuleSpec:
        def listed(values: Iterable[Number] | None) -> tuple[Number, ...]:
            return tuple(number(value, "the strength rule") for value in values or ())

        return RuleSpec(
            by_strain=listed(chain(*self.by_strain)),
            by_force=listed(chain(*((*knot.force, knot.balanced, knot.phi) for knot in self.by_force))),
            compression_cap=listed(self.compression_cap),
            tension_cap=listed(self.tension_cap),
            straight_to=listed(self.straight_to),
            steel_stress=self.steel_stress,
            depth_limit=listed(self.depth_limit and (*self.depth_limit[0], self.depth_limit[1])),
            growth_limit=listed(self.growth_limit),
        )

    def phi_at_cap(self, n: Array) -> Array:
        """The phi within a cap on N: that of compression where `n` is positive, and otherwise that of tension."""
        if not self.by_strain:
            return np.ones_like(n)
        return np.asarray(np.where(n > 0, self.by_strain[0].phi, self.by_strain[-1].phi))


class Eccentricity(NamedTuple):
    """A minimum eccentricity of ``max(least, fixed + share*h)``, where h is the depth in the plane of bending."""

    least: Number = 0.0
    fixed: Number = 0.0
    share: Number = 0.0
    ellipse: Number = 0.0  #: 1 if it holds on the ellipse between the axes too.

    def at(self, depth: float) -> Number:
        return np.maximum(self.least, self.fixed + self.share * depth)


class SteelLimits(NamedTuple):
    """The shares of the gross area between which a code keeps the steel."""

    least: float = 0.0  #: No member has less.
    wall: float = 0.0  #: The least in a wall under compression.
    column: float = 0.0  #: The least in a column.
    most: float = 1.0
    by_load: float = 0.0  #: The share of a column's N that its steel must carry at yield.
    widest_column: float = 4.0  #: A section is a wall if its sides differ by more than this factor.


class Detailing(NamedTuple):
    """Where designed bars may lie, in mm. Each default is meant to be on the safe side of the usual codes."""

    bars: int = 4  #: The least in a column. A circle has at least six.
    diameter: float = 12  #: The least in a column.
    gap: tuple[float, float] = 40, 1.5  #: The least clear distance, and the same in diameters.
    spacing: tuple[float, float] = 300, 2  #: The greatest in a column, and the same in least sides.
    wall_spacing: tuple[float, float] = 300, 2
    wall_ratio: float = 0.0  #: The least, where that of `SteelLimits` holds only under conditions.


class DesignRules(Value):
    """What a section needs from a design code. `rcsection.codes.Code` adds the methods that make laws."""

    name: ClassVar[str]
    units: Units
    _steel_limits: ClassVar = SteelLimits()
    _detailing: ClassVar = Detailing()
    _shape: tuple[int, ...] = ()  #: That of its factors, if they are arrays.

    @property
    def _basis(self) -> object:
        """What its laws depend on, other than units. Codes with the same basis may share them."""
        factors = {key: value for key, value in self._fields.items() if isinstance(value, float | np.ndarray)}
        return self.name, {key: (np.shape(value), np.asarray(value).tobytes()) for key, value in factors.items()}

    def _rule(self, parts: tuple[Part, ...], gross: Gross) -> StrengthRule | None:
        """The strength reduction for a section of these parts."""
        return None

    def _eccentricity(self, gross: Gross) -> Eccentricity | None:
        """Its minimum eccentricity, if it has one and that is on."""
        return None

    def _uncovered(self, section: Any) -> str:
        """Why its rules here do not cover one section, if that is so for more than its lack of steel."""
        return ""
