"""Strains and stresses that follow from a State's planes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._base import core
from .._base.arguments import Array, floats
from .._base.value import Stored
from .._model.parts import TENDON_PRESTRAIN, Bars, Part, Region, SmearedRing, Steel
from .._model.section import SectionModel
from ..laws import Law, StressBlock


@dataclass(frozen=True, eq=False)
class Extremes(Stored):
    """The least and greatest strain and stress in one part, from `State.extremes`. Compression is positive.

    Attributes
    ----------
    part : Region, Bars, SmearedLine or SmearedRing
        The part of the section.
    min_strain : float or ndarray
        The least strain, prestrain included, in the State's shape.
    max_strain : float or ndarray
        The greatest strain, likewise.
    min_stress : float or ndarray
        The least stress, in the section's units and the State's shape.
    max_stress : float or ndarray
        The greatest stress, likewise.

    Examples
    --------
    >>> concrete, bars = column.capacity(1.5e6).extremes
    >>> print(f"{concrete.max_strain:.4f} {concrete.max_stress:.1f} {bars.min_stress:.1f}")
    0.0035 20.0 -434.8
    """

    part: Part
    min_strain: Any
    max_strain: Any
    min_stress: Any
    max_stress: Any


def strain_at(section: SectionModel, planes: Array, xy: Array) -> Array:
    x, y = (xy - section.reference).T
    return np.asarray(planes[..., :1] + planes[..., 1:2] * y + planes[..., 2:] * x)


def own_planes(section: SectionModel, planes: Array, region: Region) -> Array:
    """The planes less the region's initial strain."""
    if region.initial_strain is None:
        return planes
    (e0, kx, ky), (x, y) = region.initial_strain, section.reference
    return np.subtract(planes, [e0 + kx * y + ky * x, kx, ky])


def strain_in(section: SectionModel, planes: Array, steel: Steel, prestrain: bool = True) -> Array:
    """The strain at each bar, at the two ends of a smeared line, or at the centre of a smeared ring."""
    bars = steel._placed
    return strain_at(section, planes, bars.xy) - prestrain * bars.prestrains


def _extent(planes: Array, strain: Array, radius: Any) -> tuple[Array, Array]:
    swing = np.hypot(planes[..., 1:2], planes[..., 2:]) * radius
    return (strain - swing).min(-1), (strain + swing).max(-1)


def steel_range(section: SectionModel, planes: Array, steel: Steel, prestrain: bool = True) -> tuple[Array, Array]:
    radius = steel.radius if isinstance(steel, SmearedRing) else 0.0
    return _extent(planes, strain_in(section, planes, steel, prestrain), radius)


def yield_strain(steel: Steel) -> float:
    """The greatest yield strain among these bars. As in ACI 318, that of a prestressed bar is taken as 0.002."""
    tendons = steel._placed.prestrains > TENDON_PRESTRAIN
    return max(0.002 if tendons.any() else 0, 0 if tendons.all() else steel.law._facts.yield_strain)


def at_bars(section: SectionModel, planes: Array, *, stress: bool) -> Array:
    strains = [(part.law, strain_in(section, planes, part)) for part in section.parts if isinstance(part, Bars)]
    return np.concatenate([planes[..., :0], *(law.stress(e) if stress else e for law, e in strains)], axis=-1)


def ranges_of(section: SectionModel, planes: Array) -> list[tuple[Part, Array, Array]]:
    """Each part with its least and greatest strain."""
    outlines, centroid = iter(core.region_outlines(section._spec)), section.gross_properties().centroid
    ranges: list[tuple[Part, Array, Array]] = []
    for part in section.parts:
        if isinstance(part, Region):
            points, own = np.array(next(outlines)), own_planes(section, planes, part)
            ranges.append((part, *_extent(own, strain_at(section, own, points[:, :2] + centroid), points[:, 2])))
        else:
            ranges.append((part, *steel_range(section, planes, part)))
    return ranges


def least_in_regions(section: SectionModel, planes: Array) -> Array:
    return np.asarray(np.min([low for part, low, _ in ranges_of(section, planes) if isinstance(part, Region)], axis=0))


def stress_of(
    section: SectionModel, planes: Array, law: Law, strain: Array, ranges: list[tuple[Part, Array, Array]]
) -> Array:
    if not isinstance(law, StressBlock):
        return np.asarray(law.stress(strain))
    greatest = np.max([high for part, _, high in ranges if part.law == law], axis=0)[..., None]
    material = list(dict.fromkeys(region.law for region in section._spec.regions)).index(law._spec)
    stress = np.asarray(section._run("block_stress", *np.moveaxis(planes, -1, 0), material))[..., None]
    return np.asarray(stress * (strain > np.maximum((1 - law.depth_ratio) * greatest, 0)) + 0 * strain)


def stress_at(section: SectionModel, planes: Array, points: ArrayLike) -> Array:
    given = floats(points, "points")
    if given.shape[-1:] != (2,):
        raise ValueError(f"points must have shape (..., 2), not {given.shape}")
    xy, ranges = given.reshape(-1, 2), ranges_of(section, planes)
    holders, stress = core.regions_at(section._spec, xy), np.full((*planes.shape[:-1], len(xy)), np.nan)
    for index, region in enumerate(part for part in section.parts if isinstance(part, Region)):
        strain = strain_at(section, own_planes(section, planes, region), xy[holders == index])
        stress[..., holders == index] = stress_of(section, planes, region.law, strain, ranges)
    return stress.reshape(planes.shape[:-1] + given.shape[:-1])


def displaced_by(section: SectionModel, plane: Array, xy: Array, areas: Array) -> tuple[Array, Array]:
    """For bars in the regions: the mean stress that each displaces, and its share that lies in a block, or else NaN.

    A bar displaces a block as a disc, and with the block's whole stress, however its zone narrows.
    """
    stress, shares = stress_at(section, plane, xy), np.full(len(xy), np.nan)
    holders, ranges = core.regions_at(section._spec, xy), ranges_of(section, plane)
    for index, law in enumerate(part.law for part in section.parts if isinstance(part, Region)):
        if isinstance(law, StressBlock):
            own, top = holders == index, max(high for part, _, high in ranges if part.law == law)
            strain = strain_at(section, plane, xy[own])
            swing = np.minimum(np.hypot(plane[1], plane[2]) * np.sqrt(areas[own] / np.pi), top - strain)
            x = np.clip((strain - (1 - law.depth_ratio) * top) / np.maximum(swing, 1e-100), -1, 1)
            shares[own] = (top > 0) * (0.5 + (np.arcsin(x) + x * np.sqrt(1 - x * x)) / np.pi)
            stress[own] = law.fc * shares[own]
    return stress, shares


def extremes(section: SectionModel, planes: Array) -> tuple[Extremes, ...]:
    ranges, found = ranges_of(section, planes), []
    for part, low, high in ranges:
        if isinstance(part, Bars):
            strain = strain_in(section, planes, part)
        else:  # A softening law may have its greatest stress between the part's extreme strains.
            turns = np.r_[-np.inf, part.law._facts.turning_points, np.inf]
            strain = np.clip(turns, low[..., None], high[..., None])
        stress = stress_of(section, planes, part.law, strain, ranges)
        found.append(Extremes(part, low[()], high[()], stress.min(-1), stress.max(-1)))
    return tuple(found)
