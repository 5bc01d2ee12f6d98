"""A code's strength reduction as data, which the core works out for each section."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import chain
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .._value import number

if TYPE_CHECKING:
    from .._value import Array, Number

#: As the phi of a `ByForce`: what the rule's `by_strain` gives in pure bending, at the same neutral-axis angle.
PHI_OF_BENDING = 0.0


class Force(NamedTuple):
    """An axial force, as a sum of shares of forces that every section has."""

    block: Number = 0.0  #: Stress times gross area, of concrete that is a stress block.
    curved: Number = 0.0  #: Strength times gross area, of all other concrete.
    displaced: Number = 0.0  #: The greatest strength of concrete times the area of the bars.
    squash: Number = 0.0  #: N at uniform crushing, with bars that displace concrete and keep to `steel_stress`.
    steel: Number = 0.0  #: Yield stress times area, of all steel.


class ByStrain(NamedTuple):
    """Phi where the deepest bar's tensile strain is ``yields`` times the yield strain, plus `more`."""

    yields: Number
    more: Number
    phi: Number


class ByForce(NamedTuple):
    """Phi where the nominal N is `force`, plus `balanced` times the balanced N at the same neutral-axis angle."""

    force: Force
    balanced: Number
    phi: Number


@dataclass(frozen=True)
class StrengthRule:
    """Phi is linear between rising knots, and constant beyond them.

    With both kinds of knot the lesser phi counts, unless `by_force` refers to `PHI_OF_BENDING`: it then stands alone.
    The caps are on the factored N, and both positive. With `straight_to`, the nominal surface runs straight to that
    squash load once the neutral axis has left the concrete.
    """

    by_strain: tuple[ByStrain, ...] = ()
    by_force: tuple[ByForce, ...] = ()
    compression_cap: Force | None = None
    tension_cap: Force | None = None
    straight_to: Force | None = None
    steel_stress: float = np.inf

    @property
    def spec(self) -> tuple[Any, ...]:
        """As the core reads it."""
        by_force = ((*knot.force, knot.balanced, knot.phi) for knot in self.by_force)
        forces = (force or () for force in (self.compression_cap, self.tension_cap, self.straight_to))
        lists = chain(*self.by_strain), chain(*by_force), *forces
        return *(tuple(number(value, "the strength rule") for value in each) for each in lists), self.steel_stress

    def phi_at_cap(self, n: Array) -> Array:
        """That of compression where `n` is positive, and otherwise that of tension."""
        if not self.by_strain:
            return np.ones_like(n)
        return np.asarray(np.where(n > 0, self.by_strain[0].phi, self.by_strain[-1].phi))
