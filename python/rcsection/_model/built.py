"""A section that is built: its members, and the facts that need no search."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from .._base import core, family
from .._base.arguments import Array, Number, Pair, thread_count, triples, unlimited
from .._base.doubts import DesignWarning
from .._base.specs import Audit, SectionSpec
from .._base.units import LENGTHS, Units
from .._base.value import Value
from ..laws import StressBlock
from .fibres import Method
from .parts import Part
from .properties import Properties, from_core
from .rule import DesignRules, Eccentricity, StrengthRule

#: A family of up to this many members is audited whole.
_WHOLE = 256
#: Of a larger family, one member in this many is audited as well.
_ONE_IN = 64
#: In mm. No code allows so little, and a cover in cm or inches that is read as mm is less.
_LEAST_COVER = 8


def least_cover(units: Units | None) -> float:
    return _LEAST_COVER / LENGTHS[units.length] if units else 0.0


class Built(Value):
    """A section's parts and its compiled engine."""

    parts: tuple[Part, ...]
    deduct: bool
    code: DesignRules | None
    units: Units | None
    name: str | None
    intended: tuple[str, ...] | None
    skipped: Any = None  #: Whether `skip_invalid` has left each member out; None if there is no such member.
    _refusal: str  #: Why no analysis may run, or empty.
    _rule: StrengthRule | None
    _spec: SectionSpec
    _engine: core.Section
    _shape: tuple[int, ...] = ()
    _is_stack = False
    _of_source: tuple[DesignWarning, ...] = ()  #: The doubts about the drawing that it was read from.

    def _audited(self, whole: bool = False) -> list[Audit]:
        """The audit of one section; or those that stand out in a family.

        Unless it is audited `whole`, a large family has its corners, its extremes and an even spread looked at.
        """
        shape, cover = self.shape, least_cover(self.units)
        if not shape:
            return [Audit(*core.audit(self._spec, cover))]
        size = math.prod(shape)
        members: Iterable[int] = range(size)
        if size > _WHOLE and not whole:
            spread = np.linspace(0, size - 1, min(size, _WHOLE + size // _ONE_IN)).round().astype(int).tolist()
            corners = itertools.islice(itertools.product(*({0, length - 1} for length in shape)), _WHOLE)
            places = (int(np.ravel_multi_index(each, shape)) for each in (*corners, *family.extremes(self, shape)))
            members = sorted({*spread, *places})
        return [Audit(*each) for each in core.audit_members(self._engine, members, cover)]

    @cached_property
    def _audits(self) -> list[Audit]:
        return self._whole._audited()

    def _member(self, flat_index: int) -> Self:
        """One that is skipped gives its stand-in."""
        one = family.pick(self, self._shape, np.unravel_index(flat_index, self._shape)) if self._shape else self
        return one._whole

    def _by_member(self) -> Iterator[tuple[Any, Self]]:
        """Each member, after the index of its cases."""
        for at in np.ndindex(self._shape):
            yield family.cases_of(at, self._shape), family.pick(self, self._shape, at)

    def _stacked(self, sections: Iterable[Self]) -> Self:
        """A family of its shape, of these single sections."""
        raise NotImplementedError

    @cached_property
    def _stand_ins(self) -> Self:
        return self._replace(skipped=None)

    @property
    def _whole(self) -> Self:
        """With stand-ins for the members that are skipped."""
        return self if self.skipped is None else self._stand_ins

    def _each(self, fact: Callable[[Self], Any]) -> Any:
        """What `fact` finds from the parts: for a family, an array. A stack asks each of its sections."""
        return fact(self._whole)

    def _changed(self, change: Callable[[Self], Self]) -> Self:
        """Likewise for a change to the parts."""
        return change(self)

    @property
    def _own_sections(self) -> tuple[Self, ...]:
        """Itself; or in a stack, its sections."""
        return (self._whole,)

    def _require_sound(self) -> None:
        if self._refusal:
            raise ValueError(self._refusal)

    @property
    def _eccentricity(self) -> Eccentricity:
        """The minimum; all zeros if there is none."""
        return Eccentricity(*self._spec.min_eccentricity)

    def _run(
        self,
        analysis: str,
        *arguments: Any,
        method: Method = "exact",
        threads: int | None = None,
        points: int | None = None,
        peak: bool = False,
    ) -> Any:
        """Runs the analysis of this name in cpp/src/analyses.hpp, and gives its raw results."""
        self._require_sound()
        return self._engine.run(analysis, arguments, method, thread_count(threads), points, peak)

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of a family's arrays, broadcast together; ``()`` for one section."""
        return self._shape

    def __getitem__(self, index: Any) -> Self:
        if not self._shape:
            raise TypeError("this is one section, not a family: it has no members")
        picked = family.pick(self, self._shape, index)
        picked._require_unskipped()
        return picked

    def _require_unskipped(self) -> None:
        if self.skipped is True:
            raise ValueError("this member is invalid, and was skipped. To see why, build it alone")

    @property
    def _factored(self) -> bool:
        return any(each._rule is not None for each in self._own_sections)

    @property
    def _has_phi(self) -> bool:
        return any(each._rule and each._rule.by_strain for each in self._own_sections)

    @property
    def _has_code(self) -> bool:
        return any(each.code for each in self._own_sections)

    @property
    def _has_block(self) -> bool:
        return any(isinstance(part.law, StressBlock) for each in self._own_sections for part in each.parts)

    @property
    def nominal(self) -> Self:
        """This section without its code, so with no phi, no axial cap and no minimum eccentricity. The laws stay."""
        return self._replace(code=None) if self._has_code else self

    def _with_axis(self) -> Self:
        """This family with a last axis of length 1, to broadcast with the axis of points that a curve adds.

        A single section is returned as it is.
        """
        return self[..., None] if self._shape else self

    @property
    def _softens(self) -> bool:
        """Whether the greatest load may come before the ultimate plane."""
        return bool(np.any(self._engine.softens()))

    def _require_one(self, what: str) -> None:
        if self._shape:
            raise ValueError(f"{what} takes one section, not a family of shape {self._shape}: index it")
        self._require_unskipped()

    @property
    def reference(self) -> Pair:
        """The point (x, y) that strain planes and moments refer to, in drawing coordinates.

        For a family, x and y are arrays of its `shape`.
        """
        return self._engine.reference()

    @property
    def steel_area(self) -> Number:
        """The area of all bars and smeared steel, in the section's units; for a family, an array of its `shape`."""
        return self._engine.steel_area()

    def gross_properties(self) -> Properties:
        """Properties of the regions' area, with holes removed and reinforcement ignored.

        Returns
        -------
        Properties
            Floats in the section's units, or arrays of a family's `shape`.

        Examples
        --------
        The area is 400*600, and `ixx` is ``400*600**3/12``:

        >>> gross = column.gross_properties()
        >>> print(f"{gross.area:.0f} {gross.ixx:.2e}")
        240000 7.20e+09
        """
        return from_core(self._engine.gross())

    def transformed_properties(self, concrete_modulus: float | None = None) -> Properties:
        """Uncracked properties, with each part weighted by its modulus over that of the first concrete.

        A law's modulus is its slope at zero strain. That of a design law is far below the concrete's real one, and a
        stress block has none: give `concrete_modulus` for those.

        Parameters
        ----------
        concrete_modulus : float, optional
            Replaces the modulus of every concrete. Positive, in the section's unit of stress.

        Returns
        -------
        Properties
            Floats in the section's units, or arrays of a family's `shape`.

        Examples
        --------
        The modular ratio is 8, so the area is 240000 + 8*3769.9:

        >>> print(f"{column.transformed_properties(concrete_modulus=25e3).area:.0f}")
        270159
        """
        return from_core(self._engine.transformed(unlimited(concrete_modulus)))

    @property
    def axial_range(self) -> Pair:
        """The pair of N in pure tension and N at uniform ultimate compression; under a code with caps on N, those.

        Both are in the section's units, compression positive: floats, or arrays of a family's `shape`. Every N between
        them has a capacity at every `na_angle`.
        """
        self._require_sound()
        return self._engine.axial_range()

    def forces(self, strain: ArrayLike, *, method: Method = "exact", threads: int | None = None) -> Array:
        """The forces of each strain plane. No strain limit is enforced.

        Parameters
        ----------
        strain : array_like, shape (..., 3)
            Planes (e0, kx, ky): the strain at the reference point, compression positive, and two curvatures in
            1/length.
        method, threads
            As for `Section`.

        Returns
        -------
        ndarray, shape (..., 3)
            (N, Mx, My) about the reference point, in the section's units.

        Examples
        --------
        >>> n, mx, my = column.forces([5e-4, 6.4e-6, 4.8e-6])
        >>> print(f"{n / 1e3:.1f} kN, {mx / 1e6:.1f} kNm, {my / 1e6:.1f} kNm")
        2518.8 kN, 505.4 kNm, 130.5 kNm
        """
        return np.asarray(self._run("forces", *triples(strain, "strain"), method=method, threads=threads))

    def stiffness(self, strain: ArrayLike, *, method: Method = "exact", threads: int | None = None) -> Array:
        """The tangent d(N, Mx, My)/d(e0, kx, ky) at each strain plane.

        It is symmetric, except with a stress block, whose edge follows the extreme fibre's strain.

        Parameters
        ----------
        strain : array_like, shape (..., 3)
            Planes (e0, kx, ky): the strain at the reference point, compression positive, and two curvatures in
            1/length.
        method, threads
            As for `Section`.

        Returns
        -------
        ndarray, shape (..., 3, 3)
            A row for each force and a column for each term of the plane, in the section's units.

        Examples
        --------
        At a uniform strain of 0.001 the concrete's slope is 10000 MPa, so EA is 10000*240000 + 200000*3770:

        >>> print(f"{column.stiffness([0.001, 0, 0])[0, 0]:.3e}")
        3.154e+09
        """
        return np.asarray(self._run("stiffness", *triples(strain, "strain"), method=method, threads=threads))
