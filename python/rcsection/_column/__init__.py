"""Slender columns."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._analyses.required_steel import Scaling, finite, one_by_one
from .._base import family
from .._base.arguments import Array, floats, require_few, triples
from .._model.fibres import Method
from .._model.least_steel import warn_if_lean
from .._model.parts import Part
from .._results.loads import heeded
from .._results.required_steel import RequiredSteel
from ..codes import ACI318_19, ACI318_25, CSA_A23_3_19, EC2_2004, Code
from . import aci, axes, eurocode, general
from .findings import Step
from .model import By, ColumnModel
from .result import ColumnCheck

__all__ = ["Column", "ColumnCheck"]

#: The codes' own methods, each with the codes that have it.
_SIMPLIFIED: dict[str, tuple[axes.Designer, tuple[type[Code], ...]]] = {
    "nominal_curvature": (eurocode.nominal_curvature, (EC2_2004,)),
    "nominal_stiffness": (eurocode.nominal_stiffness, (EC2_2004,)),
    "magnifier": (aci.magnifier, (ACI318_19, ACI318_25)),
}
#: Those methods need some steel, so a search starts from this share of the most.
_SOME_STEEL = 5e-7
#: For each method, what its steps mean.
STEPS: dict[str, dict[str, Step]] = {"general": general.STEPS, "magnifier": aci.STEPS}
STEPS |= dict.fromkeys(("nominal_curvature", "nominal_stiffness"), eurocode.STEPS)


def _both_ends(loads: ArrayLike, other_end: ArrayLike | None) -> tuple[Array, Array]:
    first = np.stack(triples(loads, "loads"), -1)
    return first, first if other_end is None else np.stack(triples(other_end, "other_end"), -1)


class Column(ColumnModel):
    """A slender member of one section. By default it is pinned at both ends, and straight unless it has a code.

    Its numbers may be arrays, and its section a family. They broadcast with the loads.

    Parameters
    ----------
    section : Section
        With the laws for design. The general method takes any law but a stress block.
    length : float or array
        The member's real length between its supports, in the section's unit.
    lx, ly : float or array, optional
        The effective length for bending under Mx, and under My; by default `length`.
    braced : bool or (bool, bool)
        Whether its ends are held against sway; a pair is for Mx and My. Where they are not, give the effective length.
    creep : float or array, optional
        The effective creep ratio. For ACI's magnifier it is beta_dns, the sustained share of N. Under a code it must be
        given; without one there is none by default.
    imperfection : float or array, optional
        An eccentricity that is added about one principal axis at a time, with either sign. By default there is none;
        or if the section has a code, that of EN 1992-1-1:2004, 5.2. The magnifier takes none: it has a least moment.
    sway : float or array, optional
        For ACI's magnifier where the column is not braced: the story's magnifier on the end moments, or 1 if they are
        second-order moments already.
    by : str, optional
        The method: ``"general"``; under EN 1992-1-1:2004 also ``"nominal_curvature"`` or ``"nominal_stiffness"``; under
        ACI 318 also ``"magnifier"``. By default it is the general one, or for ACI's stress block the magnifier.

    Examples
    --------
    Euler's load is ``pi**2*30000*(300**4/12)/6000**2``:

    >>> elastic = rc.Section(rc.Region(rc.shapes.Rectangle(300, 300), rc.laws.Linear(30000)))
    >>> print(f"{rc.Column(elastic, 6000).capacity().n / 1e3:.0f} kN")
    5552 kN
    """

    def _checker(self, by: str) -> Any:
        if by != "magnifier" and self.sway is not None:
            raise ValueError('Column: sway is for by="magnifier". The other methods take it from the effective length')
        if by == "general":
            if self.section._has_block:
                if isinstance(self.section.code, CSA_A23_3_19):  # Its only full curve has no resistance factor.
                    raise ValueError(f"Column: slender columns under {CSA_A23_3_19.name} are not covered")
                own = [name for name, (_, codes) in _SIMPLIFIED.items() if isinstance(self.section.code, codes)]
                other = f', or take by="{own[0]}"' if own else ""
                raise ValueError(f"Column: the general method needs a full curve, not a stress block: give one{other}")
            return general.check
        if by not in _SIMPLIFIED:
            raise ValueError(f"by must be one of {', '.join(STEPS)}, not {by!r}")
        designer, codes = _SIMPLIFIED[by]
        if not isinstance(self.section.code, codes):
            raise ValueError(f"Column: {by} needs a section whose code is {' or '.join(code.name for code in codes)}")
        return partial(axes.check, designer, by)

    @np.errstate(invalid="ignore")  # A load that is not finite has no answer.
    def _measured(self, first: Array, other: Array, by: str, method: Method, threads: int | None) -> ColumnCheck:
        """`check`, without its refusals and warnings."""
        shape = np.broadcast_shapes(first.shape[:-1], other.shape[:-1], self.shape)
        require_few(shape)
        ends = np.stack([np.broadcast_to(each, (*shape, 3)) for each in (first, other)], -2)
        return ColumnCheck(self, ends, by, method, self._checker(by)(self, ends, method, threads))

    def check(
        self,
        loads: ArrayLike,
        other_end: ArrayLike | None = None,
        *,
        by: By | None = None,
        method: Method = "exact",
        threads: int | None = None,
    ) -> ColumnCheck:
        """The utilisation of each load, with its second-order effects.

        Parameters
        ----------
        loads : array_like, shape (..., 3)
            The first-order (N, Mx, My) on the section at one end, about its reference point and in its units.
        other_end : array_like, shape (..., 3), optional
            The same at the other end; by default, equal. Give the moments as they act on the section, whatever the
            code: equal signs are single curvature. The moment is linear between the ends.
        by : str, optional
            The method, in place of the column's own.
        method, threads
            As for `Section`.

        Returns
        -------
        ColumnCheck, shape (...)

        Examples
        --------
        Double curvature is the milder:

        >>> member = rc.Column(column, 9000)
        >>> member.check([2e6, 0, 250e6], [[2e6, 0, 250e6], [2e6, 0, -250e6]]).passes.tolist()
        [False, True]
        """
        self._require_credible()
        member = self._replace(by=by) if by else self

        def solve(column: Column, first: Any) -> ColumnCheck:
            return column._measured(*_both_ends(first, other_end), member._usual_method, method, threads)

        options: Any = {"method": method, "threads": threads}
        result: ColumnCheck = heeded(loads, member, solve, **options) if other_end is None else solve(member, loads)
        warn_if_lean(self.section, result.ends[..., 0].max(-1))
        return result

    def required_steel(
        self,
        loads: ArrayLike,
        other_end: ArrayLike | None = None,
        *,
        parts: Iterable[Part | str] | None = None,
        min_ratio: float | None = None,
        max_ratio: float = 0.2,
        method: Method = "exact",
        threads: int | None = None,
    ) -> RequiredSteel:
        """The least factor on the reinforcement's area, to 0.01%, with which every load passes `check`.

        In a family, each member has its own answer.

        Parameters
        ----------
        loads, other_end
            As for `check`.
        parts, min_ratio, max_ratio, method, threads
            As for `Section.required_steel`.

        Returns
        -------
        RequiredSteel
            Its `check` is a `ColumnCheck`, and its `section` has this `column`.

        Examples
        --------
        >>> load = [2e6, 0, 250e6]
        >>> column.required_steel(load).factor < 1 < rc.Column(column, 9000).required_steel(load).factor
        True
        """
        self._require_credible(but="steel_ratio")
        steel = Scaling.of(parts, min_ratio, max_ratio)

        def solve(column: Column, first: Any) -> RequiredSteel:
            return column._sized(np.stack(np.broadcast_arrays(*_both_ends(first, other_end)), -2), steel, **options)

        options: Any = {"method": method, "threads": threads}
        return heeded(loads, self, solve, sizes=True, **options) if other_end is None else solve(self, loads)

    def _sized(self, ends: Array, steel: Scaling, method: Method, threads: int | None) -> RequiredSteel:
        def check(column: Column, some: Array, section: Any) -> ColumnCheck:
            member = column._replace(section=section)
            return member._measured(some[..., 0, :], some[..., 1, :], self._usual_method, method, threads)

        def search(column: Column, own: Array) -> list[float]:
            def usage(factor: float, rows: Any) -> Array:
                return check(column, own[rows], steel.scaled(column.section, factor))._utilisation

            chosen, most, least = steel.bounds(column.section, own.reshape(-1, 3), is_column=True)
            found = column.section._engine.steel_by(chosen, most, max(least, _SOME_STEEL * most), len(own), usage)
            return [*found[:3], found[3] and least > 0]

        found = one_by_one(self, family.by_member(finite(ends), self.shape, 2), search, self.section.skipped)
        result = steel.result(self.section, found, partial(check, self, ends))
        return result if self.shape else replace(result, section=result.section._replace(column=self._settings))

    def _sized_for(self, ends: Array, **options: Any) -> RequiredSteel:
        """`required_steel` for loads of shape (loads, 2, 3)."""
        return self.required_steel(ends[:, 0], ends[:, 1], **options)

    def capacity(
        self, ex: ArrayLike = 0.0, ey: ArrayLike = 0.0, *, method: Method = "exact", threads: int | None = None
    ) -> ColumnCheck:
        """The column under its greatest load at these eccentricities, by the general method. That load is its `n`.

        Parameters
        ----------
        ex, ey : array_like, shape (...)
            Where N acts at both ends, from the section's reference point. So Mx is ``N*ey``, and My ``N*ex``.
        method, threads
            As for `Section`.

        Returns
        -------
        ColumnCheck, shape (...)

        Examples
        --------
        >>> limit = rc.Column(column, [0, 9000]).capacity(ey=60)
        >>> limit.governs.tolist(), bool(limit.n[1] < limit.n[0])
        (['section', 'stability'], True)
        """
        self._require_credible()
        unit = np.stack(np.broadcast_arrays(1.0, floats(ey, "ey"), floats(ex, "ex")), -1)
        result = self._measured(unit, unit, "general", method, threads)
        found = np.isfinite(result.n) & (np.asarray(result.n) > 0)
        scale = np.where(found, result.n, 1.0)[..., None]
        result.ends, result._imperfect = (each * scale[..., None] for each in (result.ends, result._imperfect))
        result._forces, result._utilisation = result._forces * scale, np.where(found, 1.0, result._utilisation)
        warn_if_lean(self.section, result.ends[..., 0].max(-1))
        return result
